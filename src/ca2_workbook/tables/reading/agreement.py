"""Grouping columns into life tables, by which of them follow from which."""

from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.columns import HEADED, SourceColumn
from ca2_workbook.tables.reading.relations import Relation

NEIGHBOURS = 24  # tried on each side, so that a file of many tables takes time in proportion


def relate(columns: list[SourceColumn]) -> None:
    """A table's lx or qx is the column that explains the most of its neighbours.

    Lx can pass for survivors and mx for qx, but each explains less than the real thing does.
    """
    near = {
        source: [c for c in columns[max(0, at - NEIGHBOURS) : at + 1 + NEIGHBOURS] if c != source]
        for at, source in enumerate(columns)
        if _could_be_lx(source) or _could_be_qx(source)
    }
    known_qx = {  # by its heading, or by its own px or mx
        rates
        for rates in filter(_could_be_qx, near)
        if rates.claim.kind == "qx" or any(rates.as_table.rate_in(c.series) for c in near[rates])
    }
    explained = {
        source: {c: found for c in near[source] if (found := _relation(source, c, known_qx))}
        for source in near
    }
    for source in sorted(explained, key=lambda c: (-len(explained[c]), c.may_be_person_years)):
        if source.role not in (None, "qx"):
            continue
        for column, relation in explained[source].items():
            is_closer = not column.follows or _closeness(column, source) > _closeness(
                column, column.follows
            )
            if is_closer and source.root is not column.section:
                column.follow(source, relation)


def _closeness(column: SourceColumn, source: SourceColumn) -> tuple[int, bool]:
    """Where two sources explain a column, it goes with the one labelled like it, or headed lx."""
    return len(column.words & source.words), source.claim.kind == "lx"


def _could_be_lx(column: SourceColumn) -> bool:
    series = column.series
    if HEADED.get(column.claim.kind) == "lx":
        return series.falls and series.shape != "qx"
    is_extract = column.claim.kind == "unknown" and 0 not in series.at  # so it needs no radix
    return series.shape == "lx" and (series.starts_round or is_extract)


def _could_be_qx(column: SourceColumn) -> bool:
    return column.claim.kind in ("qx", "unknown") and column.series.shape == "qx"


def _relation(
    source: SourceColumn, column: SourceColumn, known_qx: set[SourceColumn]
) -> Relation | None:
    table, figures, is_lx = source.as_table, column.series, source.series.shape != "qx"
    if _are_person_years(column, source, known_qx):
        return Relation("Lx", confirms=is_lx)
    rate = table.rate_in(figures)
    if rate and _could_be_qx(column) and _are_person_years(source, column, known_qx):
        return None
    # lx is the difference of Tx as dx is of lx, and while few have died dx is like qx per 100,000.
    is_sum = is_lx and source.may_be_person_years and figures.falls
    could_be_deaths = not rate or rate.unit > figures.unit
    if could_be_deaths and not is_sum and table.deaths_in(figures):
        # Any sum has its differences, as Mx has Cx, so proof needs a radix or a heading too.
        is_unheaded = source.claim.kind == column.claim.kind == "unknown"
        return Relation("dx", confirms=is_lx and (source.series.starts_round or not is_unheaded))
    if rate:
        is_central = rate.role == "qx" and column.claim.kind in headings.NEVER_QX  # close, if young
        return rate._replace(role="mx") if is_central else rate
    if figures.falls and table.total_years_in(figures):
        return Relation("Tx", confirms=source.series.starts_round)
    return None


def _are_person_years(
    column: SourceColumn, source: SourceColumn, known_qx: set[SourceColumn]
) -> bool:
    """lx relates to a force of mortality much as Lx does to qx, so that pair needs more proof."""
    figures = column.series
    if not figures.falls or figures.starts_round or column.select:
        return False
    is_known = source in known_qx or column.claim.kind == "Lx" or 0 in figures.at
    could_be = source.series.shape != "qx" or (is_known and column.may_be_person_years)
    return could_be and source.as_table.person_years_in(figures)
