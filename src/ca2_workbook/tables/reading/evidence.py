"""Deciding what each column holds: by its neighbours, else its heading, else its shape."""

import re
from collections.abc import Callable, Iterable

from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.blocks import FEWEST_AGES
from ca2_workbook.tables.reading.claims import note_claims
from ca2_workbook.tables.reading.columns import HEADED, Grounds, Holds, SourceColumn
from ca2_workbook.tables.reading.relations import Relation
from ca2_workbook.tables.reading.rivals import note_contradictions

_NEIGHBOURS = 24  # tried on each side, so that a file of many tables takes time in proportion
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


def comparable_groups(columns: list[SourceColumn]) -> list[list[SourceColumn]]:
    """The columns that could confirm each other: those on the same ages, and in a large file
    only those of the same year."""
    found: list[list[SourceColumn]] = []
    for group in _grouped(columns, lambda column: column.block.whole or column.block):
        is_large = len(group) > 2 * _NEIGHBOURS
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
        _relate(ultimate)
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


def _relate(group: list[SourceColumn]) -> None:
    """Attach each column to a neighbour that it follows from, by the surest relations first.

    The order matters. Lx is the difference of Tx, as dx is of lx, and falls by about dx, as Tx
    does by about lx. So each must be set aside before it can pass for survivors.
    """
    near = {
        column: sorted(
            group[max(0, at - _NEIGHBOURS) : at][::-1] + group[at + 1 : at + 1 + _NEIGHBOURS],
            key=lambda other: -len(column.words & other.words),
        )
        for at, column in enumerate(group)
    }
    for could_be_source, relation in (
        (_falls, _person_years),
        (_could_be_qx, _rate_from_qx),
        (_could_be_qx, _person_years_from_qx),
        (_could_be_lx, _rate_from_lx),
        (_could_be_lx, _deaths),
        (_could_be_qx, _counts_from_qx),
        (_could_be_lx, _total_years),
    ):
        sources = set(filter(could_be_source, group))
        for column in group if sources else ():
            for source in near[column]:
                if column.follows:
                    break
                if source in sources and source.root is not column.section:
                    relation(source, column)


def _falls(column: SourceColumn) -> bool:
    return column.series.falls and not column.follows


def _could_be_lx(column: SourceColumn) -> bool:
    if column.follows:
        return column.role == "Lx"  # some offices print the ratio of one Lx to the last
    is_shaped = column.claim.kind == "unknown" and column.series.shape == "lx"
    is_shaped &= column.series.starts_round or 0 not in column.series.at  # l0 is a round number
    is_claimed = column.is_confirmed or HEADED.get(column.claim.kind) == "lx"
    return column.series.falls and column.series.shape != "qx" and (is_shaped or is_claimed)


def _could_be_qx(column: SourceColumn) -> bool:
    is_free = not column.follows and column.claim.kind in ("qx", "unknown")
    return is_free and column.series.shape == "qx"


def _person_years(lives: SourceColumn, column: SourceColumn) -> None:
    could_be = _falls(lives) and _falls(column) and not column.series.starts_round
    if could_be and not column.select and lives.as_lx.person_years_in(column.series):
        _attach(column, Relation("Lx"), lives)


def _rate_from_qx(rates: SourceColumn, column: SourceColumn) -> None:
    if not rates.follows and (found := rates.as_qx.rate_in(column.series)):
        _attach(column, found, rates)


def _person_years_from_qx(rates: SourceColumn, column: SourceColumn) -> None:
    """lx relates to a force of mortality much as Lx does to qx, so the pair can be mistaken.
    A heading must tell them apart, or else a round number of lives at age 0."""
    is_known = rates.claim.kind == "qx" or rates.is_confirmed or column.claim.kind == "Lx"
    if (is_known or 0 in column.series.at) and _are_person_years_of(column, rates):
        _attach(column, Relation("Lx"), rates, confirms=False)


def _are_person_years_of(column: SourceColumn, rates: SourceColumn) -> bool:
    could_be = _falls(column) and column.may_be_person_years and rates.series.shape == "qx"
    return could_be and rates.as_qx.person_years_in(column.series)


def _rate_from_lx(lives: SourceColumn, column: SourceColumn) -> None:
    found = lives.as_lx.rate_in(column.series)
    if not found or (lives.follows and found.role != "px") or _are_person_years_of(lives, column):
        return
    if found.unit > column.series.unit and lives.as_lx.deaths_in(column.series):
        return  # while few have died, dx is much like qx per 100,000
    is_central = found.role == "qx" and column.claim.kind in headings.NEVER_QX  # near qx when young
    _attach(column, found._replace(role="mx") if is_central else found, lives)


def _deaths(lives: SourceColumn, column: SourceColumn) -> None:
    """dx is the difference of lx, but lx is that of its own sum, so more evidence is needed."""
    is_sure = not (lives.may_be_person_years and column.series.falls) and not lives.follows
    if (
        is_sure
        and HEADED.get(column.claim.kind) in (None, "qx")
        and lives.as_lx.deaths_in(column.series)
    ):
        _attach(column, Relation("dx"), lives)


def _counts_from_qx(rates: SourceColumn, column: SourceColumn) -> None:
    """On a radix of 1, dx is a deferred probability of death."""
    if column.claim.kind not in ("unknown", "qx") or column.is_confirmed:
        return
    if rates.as_qx.deaths_in(column.series):
        _attach(column, Relation("dx"), rates, confirms=False)
    elif column.series.falls and rates.as_qx.total_years_in(column.series):
        _attach(column, Relation("Tx"), rates, confirms=False)


def _total_years(lives: SourceColumn, column: SourceColumn) -> None:
    if _falls(lives) and _falls(column) and lives.as_lx.total_years_in(column.series):
        _attach(column, Relation("Tx"), lives, confirms=lives.series.starts_round)


def _attach(
    column: SourceColumn, relation: Relation, source: SourceColumn, confirms: bool = True
) -> None:
    column.follows, column.role = source, relation.role
    source.followers.append(column)
    if confirms:
        column.is_confirmed = source.is_confirmed = True
        column.unit = relation.unit


def _holds_and_grounds(column: SourceColumn) -> tuple[Holds | None, Grounds]:
    headed = HEADED.get(column.claim.kind)
    if column.follows or column.is_confirmed:
        found = _shown_by_neighbours(column)
        return found, "heading" if found == headed else "neighbours"
    if headed:
        return headed, "shape" if headed == "px" and column.claim.loosely else "heading"
    shape = column.series.shape if column.claim.kind == "unknown" else None
    if shape != "lx" and shape != "qx":
        return None, "shape"
    titles = (*column.block.titles, *column.overhead, column.block.grid.sheet)
    titled = {claim.kind for title in titles if not (claim := headings.meaning((title,))).loosely}
    is_ultimate = column.select and column.claim.ultimate  # only life tables have these
    return shape, "context" if is_ultimate or titled - {"unknown", "other"} == {shape} else "shape"


def _shown_by_neighbours(column: SourceColumn) -> Holds | None:
    if not column.follows:
        return "qx" if column.series.shape == "qx" else "lx"
    if column.role in ("qx", "px") and column.follows.role != "Lx":
        return HEADED[column.role]
    return None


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
            _attach(partner, Relation("qx"), lives, confirms=False)
