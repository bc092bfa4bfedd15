"""Deciding what each column holds: by its neighbours, else its heading, else its shape."""

import re
from collections.abc import Callable, Iterable

from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.agreement import NEIGHBOURS, relate
from ca2_workbook.tables.reading.blocks import FEWEST_AGES
from ca2_workbook.tables.reading.claims import note_claims
from ca2_workbook.tables.reading.columns import HEADED, Grounds, Holds, SourceColumn
from ca2_workbook.tables.reading.plausibility import is_human
from ca2_workbook.tables.reading.relations import Relation
from ca2_workbook.tables.reading.rivals import note_contradictions

_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


def comparable_groups(columns: list[SourceColumn]) -> list[list[SourceColumn]]:
    """The columns that could confirm each other: those on the same ages, and in a large file
    only those of the same year."""
    found: list[list[SourceColumn]] = []
    for group in _grouped(columns, lambda column: column.block.whole or column.block):
        is_large = len(group) > 2 * NEIGHBOURS
        found += _grouped(group, _years) if is_large else [group]
    return found


def _years(column: SourceColumn) -> frozenset[str]:
    in_keys = _YEAR.findall(" ".join(column.block.keys))
    return frozenset(in_keys or _YEAR.findall(" ".join(column.labels)))


def identify(group: list[SourceColumn]) -> None:
    """Settle what each column of a group holds, and on what grounds."""
    for beside in _grouped(group, lambda column: column.block):
        note_claims(beside)
    ultimate = [column for column in group if not column.is_select]
    if len(ultimate) > 1 and max(column.length for column in ultimate) > FEWEST_AGES:
        relate(ultimate)
    for column in ultimate:
        column.holds, column.grounds = _holds_and_grounds(column)
    note_contradictions(ultimate)
    for beside in _grouped(ultimate, lambda column: (column.block, column.sex)):
        _pair_by_name(beside)


def _grouped(
    columns: list[SourceColumn], key: Callable[[SourceColumn], object]
) -> Iterable[list[SourceColumn]]:
    groups: dict[object, list[SourceColumn]] = {}
    for column in columns:
        groups.setdefault(key(column), []).append(column)
    return groups.values()


def _holds_and_grounds(column: SourceColumn) -> tuple[Holds | None, Grounds]:
    headed = HEADED.get(column.claim.kind)
    if column.follows or column.is_confirmed:
        found = HEADED.get(column.role or ("qx" if column.series.shape == "qx" else "lx"))
        found = None if column.role == "Lx" else found
        return found, "heading" if found == headed else "neighbours"
    if headed:
        return headed, "shape" if headed == "px" and column.claim.loosely else "heading"
    shape = column.series.shape if column.claim.kind == "unknown" else None
    is_ultimate = column.select and column.claim.ultimate  # only life tables have these
    if is_ultimate and len(column.series.at) == 1 and is_human(column.series.death_rates("qx")):
        shape = "qx"  # an extract for one select life has a single ultimate rate
    if not shape and not column.heading and len(column.block.columns) == 1:
        shape = column.series.shape_if_unrealistic  # a bare pair of columns is meant as a table
    if shape != "lx" and shape != "qx":
        return None, "shape"
    titles = (*column.block.titles, *column.overhead, column.block.grid.sheet)
    titled = {claim.kind for title in titles if not (claim := headings.meaning((title,))).loosely}
    return shape, "context" if is_ultimate or titled - {"unknown", "other"} == {shape} else "shape"


def _pair_by_name(beside: list[SourceColumn]) -> None:
    """An lx and a qx that disagree are still one table if they are named alike, or stand alone."""
    tables = [column for column in beside if column.holds]
    tables = [column for column in tables if not (column.follows or column.contradicts)]
    headed = [column for column in tables if column.grounds == "heading"]
    survivors = [c for c in headed or tables if c.holds == "lx" and c.claim.kind != "Sx"]
    rates = [c for c in headed or tables if c.holds == "qx"]
    alone = len(survivors) == len(rates) == 1 and (headed or survivors[0].series.starts_round)
    named = {c.qualifiers: c for c in reversed(rates)} if headed else {}
    for lives in survivors:
        partner = rates[0] if alone else named.pop(lives.qualifiers, None)
        if partner and not any(column.role == "qx" for column in lives.followers):
            partner.follow(lives, Relation("qx", confirms=False))
