"""A column of rates as qx: divided by their unit, and converted if they are px, mx or mu."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from math import expm1

from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.columns import SourceColumn
from ca2_workbook.tables.reading.figures import AgeFigure, Reading, Values
from ca2_workbook.tables.reading.grid import Grid

_VERY_OLD = 90  # no table gives a rate of 1% or less at this age
_ZERO_IS_SUSPECT_ABOVE = 0.002  # below this, a small country may have no deaths at an age
_HIGHEST_FORCE = 10  # a central rate or a force may pass 1, but not by much
_LONGEST_HEADING = 60  # any longer may be a title
_CONVERSIONS = {
    "px": "The column holds px, the chance of surviving the year, so qx = 1 − px exactly.",
    "mx": "The column holds central death rates, mx. They were converted by "
    "qx = mx / (1 + mx / 2), to at most 1, which assumes that deaths are spread evenly over each "
    "year of age.",
    "mu": "The column holds the force of mortality at each exact age, μ(x). It was converted by "
    "qx = 1 − exp(−(μ(x) + μ(x+1)) / 2), which assumes that the force is linear between whole "
    "ages. So the last age has no rate of its own.",
}


def as_qx(column: SourceColumn, values: Values) -> Values:
    grid, holds = column.block.grid, column.holds
    figures, notes, warnings = _as_fractions(column, values)
    highest = _HIGHEST_FORCE if holds in ("mx", "mu") else 1
    require_probabilities(grid, figures, f"{holds}", highest, other_reading(column))
    if holds in _CONVERSIONS:
        figures = _converted(column, figures)
        notes.append(_CONVERSIONS[holds])
    if not any(figure.value for figure in figures):
        raise column.refusal("every qx is 0: give the rates in full.")
    last = next(figure for figure in reversed(figures) if figure.value)
    if last != figures[-1] and last.value > _ZERO_IS_SUSPECT_ABOVE and not grid.name:
        figures = figures[: figures.index(last) + 1]
        notes.append(f"The zeros after age {last.age} were ignored.")
    return Values(figures, notes, [*warnings, *_suspect_zeros(column, figures)])


def _suspect_zeros(column: SourceColumn, figures: Reading) -> Iterator[str]:
    if not figures[0].value and not figures[1].value:
        start = next(figure.age for figure in figures if figure.value)
        yield (
            f"qx is 0 before age {start}, so nobody dies until then. If the table really starts "
            "there, clear those zeros."
        )
    for before, figure, after in zip(figures, figures[1:], figures[2:], strict=False):
        if not figure.value and min(before.value, after.value) > _ZERO_IS_SUSPECT_ABOVE:
            yield (
                f"In {column.name}, qx is 0 at age {figure.age}, between {before.shown} and "
                f"{after.shown}. If that stands for a missing rate, fill it in."
            )
            break


def require_probabilities(
    grid: Grid, figures: Reading, holds: str = "qx", highest: int = 1, remedy: str = ""
) -> None:
    for figure in figures:
        if not 0 <= figure.value <= highest:
            fault = f"{holds} at age {figure.age} is {figure.shown}, outside 0 to {highest}"
            raise grid.refusal(figure.row, figure.column, f"{fault}: correct it.{remedy}")


def likely_holds(column: SourceColumn) -> str:
    """What to give --holds for this column, going by its figures, or "" if they suggest nothing."""
    series = column.series
    if series.shape in ("lx", "px"):
        return series.shape
    kind = column.holds if column.grounds == "user" else column.claim.kind
    rate = kind if kind in ("mx", "mu") else "mx" if column.role == "mx" else "qx"
    if series.falls:
        unit = 10 ** len(str(int(series.values[0])))
        return f"px per {unit}" if kind == "px" and unit > 10 else ""
    unit = series.unit if series.unit > 1 else series.likely_unit
    return rate if unit == 1 else f"{rate} per {unit}"


def other_reading(column: SourceColumn) -> str:
    """A sentence that suggests --holds, if the figures look unlike what they were taken for."""
    holds = likely_holds(column)
    if holds in ("", column.holds):
        return ""
    flag = f'"{holds}"' if " " in holds else holds
    return f" If the column holds {holds}, as its figures suggest, say so with --holds {flag}."


def _converted(column: SourceColumn, figures: Reading) -> Reading:
    if column.holds == "px":
        return [figure._replace(value=1 - figure.value) for figure in figures]
    if column.holds == "mx":
        rates = [_with(f, min(Decimal(1), f.value / (1 + f.value / 2))) for f in figures]
        last = figures[-1]
        # The rate of an open last age is for all later ages.
        is_open = column.sections[-1].block.unusual_wording(last.row)
        return [*rates[:-1], _with(last, 1)] if is_open else rates
    if len(figures) < 2:
        raise column.refusal("the force at one age gives no rate: add the next age.")
    return [_with(a, -expm1(-(a.value + b.value) / 2)) for a, b in pairwise(figures)]


def _with(figure: AgeFigure, rate: float | Decimal) -> AgeFigure:
    return figure._replace(value=Decimal(f"{rate:.15g}"))  # the digits that a spreadsheet keeps


def _as_fractions(column: SourceColumn, values: Values) -> Values:
    bare = [figure for figure in values.figures if not figure.has_own_unit]
    if not bare:
        return values
    unit, because = _unit(column, bare, values.warnings)
    unsigned = next((figure for figure in bare if figure.value not in (0, 1)), None)
    if unsigned and unit == 1 and any(figure.has_sign for figure in values.figures):
        fault = f"{unsigned.shown} has no % or ‰, but other rates have: give each one its sign."
        raise column.block.grid.refusal(unsigned.row, unsigned.column, fault)
    if unit == 1:
        return values
    figures = [f if f.has_own_unit else f._replace(value=f.value / unit) for f in values.figures]
    values.notes.append(f"The rates were divided by {unit:,}, as {because}.")
    return values._replace(figures=figures)


def _unit(column: SourceColumn, bare: Reading, warnings: list[str]) -> tuple[int, str]:
    """What the rates are divided by, and why. A title's unit is used only if a rate is above 1."""
    own = headings.unit([line for line in column.heading if len(line) < _LONGEST_HEADING])
    claim = headings.unit([*column.heading, *column.block.keys, *column.overhead])
    words = "in per cent" if claim == 100 else f"per {claim:,}"
    if column.unit and (column.grounds == "user" or column.unit != claim):
        return column.unit, "instructed" if column.grounds == "user" else "their neighbours show"
    if column.unit or claim == 1:
        return claim, "their heading says"
    if any(figure.value > 1 for figure in bare):
        return own if own > 1 else claim, "their heading says"
    if column.grounds == "user" or bare[-1].age >= _VERY_OLD:
        if column.grounds != "user" or own > 1:
            warnings.append(
                f"A heading says {words}, but no rate is above 1, so they were read as fractions."
            )
        return 1, ""
    if own == 1:
        raise column.block.grid.refusal(
            bare[0].row,
            bare[0].column,
            f"{bare[0].shown} could be a fraction, or {words} as a title says: settle it with "
            f'--holds {column.holds} or --holds "{column.holds} per {claim}".',
        )
    return own, "their heading says"
