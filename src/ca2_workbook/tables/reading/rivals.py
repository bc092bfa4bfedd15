"""Columns that look like lx or qx, but do not agree with the table beside them."""

from ca2_workbook.tables.reading.columns import SourceColumn
from ca2_workbook.tables.reading.relations import Relation


def note_contradictions(columns: list[SourceColumn]) -> None:
    """Where lx and qx agree, they are the table. Any other column for the same people,
    such as a margin of error, contradicts it. So does a doubtful capital Lx beside a plain lx."""
    tables = [[c, *(f for f in c.followers if f.holds)] for c in columns if c.holds]
    agreed = [table for table in tables if {"lx"} < {column.holds for column in table}]
    headed = [t for t in tables if t[0].grounds == "heading" and t[0].claim.kind in ("lx", "qx")]
    for column in columns:
        beside = headed if column.is_doubtful_capital else agreed
        table = next((t for t in beside if not _is_for_other_people(column, t)), None)
        if not table or column.follows or any(other.holds for other in column.followers):
            continue
        if column.holds == "lx" and any(column.as_table.rate_in(c.series) for c in table[1:]):
            column.follow(table[0], Relation("lx", confirms=False))  # on another radix, as tpx is
        elif not column.is_confirmed:
            column.contradicts = table[0]


def _is_for_other_people(column: SourceColumn, table: list[SourceColumn]) -> bool:
    """Whether its labels make it a second table, as "qx female" is beside "lx male"."""
    shared = frozenset.intersection(*(member.qualifiers for member in table))
    if not shared <= column.qualifiers or column.sex not in (member.sex for member in table):
        return True
    if column.claim.kind not in ("lx", "qx"):
        return False
    # Headings of one pattern, such as "qx 2020" and "qx 2030", name tables of equal standing.
    own = column.qualifiers
    alike = [member.qualifiers for member in table if member.claim.kind == column.claim.kind]
    return any(own <= other or len(own) == len(other) for other in alike or [shared])
