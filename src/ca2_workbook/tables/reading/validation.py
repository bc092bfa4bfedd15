"""A chosen column as a life table, or a refusal that names the cell at fault."""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ca2_workbook.errors import InputError
from ca2_workbook.tables.life_table import Kind
from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.candidates import Candidate
from ca2_workbook.tables.reading.figures import Figure, Reading
from ca2_workbook.tables.reading.grid import Grid

_VERY_OLD = 90  # no table gives a rate of 1% or less at this age
_PRIME_OF_LIFE = range(5, 51)
_LARGEST_RADIX = 10**15


class Values(NamedTuple):
    figures: Reading  # in age order, with rates as fractions
    notes: list[str]
    warnings: list[str]


def read_values(table: Candidate, kind: Kind) -> Values:
    """The one valid reading of the column. "9.994" may be read two ways, but rarely validly."""
    strands = [table.strand, *table.continuations]
    block = table.strand.block
    if block.rival is not None:
        raise block.grid.refusal(
            block.rows[0],
            block.age_column,
            f"this column and {block.grid.line(block.rival)} could each be the ages: head the "
            'right one "age".',
        )
    for strand in strands:
        strand.require_ages_at_the_ends()
    valid, refusals = [], []
    readings = [strand.readings() for strand in strands]
    for which in (0, -1):
        try:
            valid.append(_validated(table, kind, [f for part in readings for f in part[which]]))
        except InputError as refusal:
            refusals.append(refusal)
    if not valid:
        raise refusals[0]
    _require_one_reading(block.grid, kind, valid[0].figures, valid[-1].figures)
    if kind == "lx":  # readings that differ only in the radix: 100,000 is not 100
        return max(valid, key=lambda values: values.figures[0].value)
    return valid[0]


def _validated(table: Candidate, kind: Kind, reading: Reading) -> Values:
    grid = table.strand.block.grid
    if not reading:
        raise grid.refusal(table.strand.block.rows[0], table.strand.column, "the column is empty.")
    values = Values(table.strand.in_age_order(reading), [], [])
    if values.figures != reading:
        values.notes.append("The ages were put in rising order.")
    youngest, start = table.ages[0], values.figures[0].age
    if youngest < start and not table.select:
        values.warnings.append(f"Age {youngest} has no {kind}, so the table starts at age {start}.")
    if kind == "lx":
        _require_survivors(grid, values.figures)
        return values
    values = as_fractions(table, values)
    require_probabilities(grid, values.figures)
    heavy = next(
        (f for f in values.figures[:-1] if f.age in _PRIME_OF_LIFE and f.value > 0.25), None
    )
    if heavy:
        values.warnings.append(
            f"qx at age {heavy.age} is {_shown(heavy)}, which is very high. If the rates are in "
            'per cent or per thousand, say so in their heading, as in "qx per 1000".'
        )
    if not any(figure.value for figure in values.figures):
        first = values.figures[0]
        raise grid.refusal(first.row, first.column, "every qx is 0: give the rates in full.")
    return values


def as_fractions(table: Candidate, values: Values) -> Values:
    """Rates divided by the unit in their heading or, if they need one, in a title."""
    plain = [figure for figure in values.figures if not figure.has_own_unit]
    above_one = any(figure.value > 1 for figure in plain)
    divisor = headings.unit([part for part in table.heading if len(part) < 60])
    titled = headings.unit([*table.heading, *table.overhead])
    if divisor == 1 and above_one:
        divisor = titled
    doubtful = next((figure for figure in plain if figure.value not in (0, 1)), None)
    if doubtful and divisor == 1 and any(figure.has_sign for figure in values.figures):
        fault = f"{_shown(doubtful)} has no % or ‰, but other rates have: give each one its sign."
        raise table.strand.block.grid.refusal(doubtful.row, doubtful.column, fault)
    if not plain or titled == 1:
        return values
    unit = "in per cent" if titled == 100 else f"per {titled:,}"
    if not above_one and divisor == 1 and plain[-1].age < _VERY_OLD:
        raise table.strand.block.grid.refusal(
            plain[0].row,
            plain[0].column,
            f"{_shown(plain[0])} could be a fraction, or {unit} as a title says: put the unit in "
            "this column's own heading, or take it out of the title.",
        )
    if not above_one and plain[-1].age >= _VERY_OLD:
        doubt = f"A heading says {unit}, but no rate is above 1, so they were read as fractions."
        return values._replace(warnings=[*values.warnings, doubt])
    figures = [f if f.has_own_unit else f._replace(value=f.value / divisor) for f in values.figures]
    note = f"The rates were divided by {divisor:,}, as their heading says."
    return Values(figures, [*values.notes, note], values.warnings)


def require_probabilities(grid: Grid, figures: Reading) -> None:
    for figure in figures:
        if not 0 <= figure.value <= 1:
            raise grid.refusal(
                figure.row,
                figure.column,
                f"qx at age {figure.age} is {_shown(figure)}, outside 0 to 1: correct it or, if "
                'the rates have a unit, put it in the heading, as in "qx (%)" or "qx per 1000".',
            )


def _require_survivors(grid: Grid, figures: Reading) -> None:
    first = figures[0]
    for figure in figures:
        if figure.value < 0:
            fault = f"lx at age {figure.age} is {_shown(figure)}, which is negative: correct it."
            raise grid.refusal(figure.row, figure.column, fault)
    for now, later in pairwise(figures):
        if later.value > now.value:
            raise grid.refusal(
                later.row,
                later.column,
                f"lx rises to {_shown(later)} at age {later.age}, from {_shown(now)} at age "
                f"{now.age}. Survivors can only fall: correct whichever of the two is mistyped.",
            )
    if not 1 / _LARGEST_RADIX < first.value < _LARGEST_RADIX:
        fault = f"lx starts at {_shown(first)}: start it from a radix such as 100,000."
        raise grid.refusal(first.row, first.column, fault)


def _require_one_reading(grid: Grid, kind: Kind, one: Reading, other: Reading) -> None:
    scale = other[0].value / one[0].value if kind == "lx" else 1
    for mine, theirs in zip(one, other, strict=True):
        if mine.value * scale != theirs.value:
            doubtful = next(pair for pair in zip(one, other, strict=True) if pair[0] != pair[1])
            raise grid.refusal(
                doubtful[0].row,
                doubtful[0].column,
                f"this could be {_shown(doubtful[0])} or {_shown(doubtful[1])}, and the rest of "
                "the column does not settle it: save the figures without grouping marks.",
            )


def disagreement(lives: Reading, rates: Reading) -> str:
    """A warning if the printed qx differ from those that lx implies by more than rounding."""
    printed = {figure.age: figure.value for figure in rates}
    lives_rounding, rates_rounding = _rounding(lives), _rounding(rates)
    odd = []
    for now, later in pairwise(lives):
        if now.value and now.age in printed:
            implied, rate = 1 - later.value / now.value, printed[now.age]
            allowed = rates_rounding(rate) + 2 * lives_rounding(now.value) / now.value
            if abs(implied - rate) > allowed + Decimal("1e-12"):
                odd.append((now.age, implied, rate))
    if not odd:
        return ""
    age, implied, rate = odd[0]
    return (
        f"The file's lx and qx disagree beyond rounding at {len(odd)} age{'s' * (len(odd) > 1)}: "
        f"at age {age}, lx implies {implied:.6f} but qx is {rate:.6f}. The lx were used."
    )


def _rounding(figures: Reading) -> Callable[[Decimal], Decimal]:
    """Half the last digit, whether the column is rounded to decimals or significant figures."""
    tidy = [figure.value.normalize() for figure in figures if figure.value] or [Decimal(1)]
    last_place = min(0, *(value.adjusted() - len(value.as_tuple().digits) + 1 for value in tidy))
    digits = max(len(value.as_tuple().digits) for value in tidy)
    return lambda value: Decimal(5).scaleb(max(last_place, value.adjusted() - digits + 1) - 1)


def _shown(figure: Figure) -> str:
    return f"{float(figure.value):.12g}"
