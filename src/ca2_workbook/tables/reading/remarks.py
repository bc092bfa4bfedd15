"""What is said of a table that has been read: its source, its treatment, and any doubt left."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, permutations
from statistics import median

from ca2_workbook.errors import InputError
from ca2_workbook.tables.precision import rounding
from ca2_workbook.tables.reading.choosing import TableChoice, is_plausible
from ca2_workbook.tables.reading.columns import SourceColumn
from ca2_workbook.tables.reading.durations import may_be_by_duration
from ca2_workbook.tables.reading.figures import ColumnSection, Values
from ca2_workbook.tables.reading.grid import quoted
from ca2_workbook.tables.reading.headings import qualifiers
from ca2_workbook.tables.reading.plausibility import FEWEST_REAL_AGES, impossible_ages, typical_rate
from ca2_workbook.tables.reading.rates import other_reading
from ca2_workbook.tables.reading.select import ULTIMATE_NOTE, by_attained_age
from ca2_workbook.tables.reading.shapes import FiguresByAge
from ca2_workbook.tables.reading.words import says

_MOST_NAMED = 8
_NEAR = 3  # columns on each side
_NOISE = 1e-6  # a difference in q too small to show in six decimals, as single precision leaves
_ROLES = {
    "lx": "survivors",
    "Lx": "person-years",
    "Tx": "total person-years",
    "dx": "deaths",
    "qx": "death rates",
    "px": "survival rates",
    "mx": "central rates",
}
_LOOK_ALIKES = {
    "lx": "Person-years have the same shape. If it does hold lx, confirm that with --holds lx.",
    "qx": "Central rates and forces of mortality have the same shape. Say which it holds with "
    "--holds qx, --holds mx or --holds mu.",
    "px": "If it is the chance of surviving one year, confirm that with --holds px. If it is the "
    "chance of surviving from the first age, use --holds lx.",
}


def source(column: SourceColumn) -> list[tuple[str, str]]:
    grid, named = column.block.grid, column.caption
    place = "" if grid.by_age else grid.line(column.section.column)
    label = f"{place} ({named})" if place and named else place or named
    return [("File", grid.file), ("Sheet", grid.sheet), ("Row" if grid.across else "Column", label)]


def notes(choice: TableChoice, values: Values) -> Iterator[str]:
    (column,) = choice.tables
    first, last = values.figures[0], values.figures[-1]
    yield f"Read {column.holds} for ages {first.age} to {last.age + (column.holds == 'mu')}."
    if column.grounds == "user":
        yield f"It was read as {column.holds} on request."
    elif column.grounds == "neighbours":
        other = column.follows or column.followers[0]
        yield f"No heading names it as {column.holds}, but its figures agree with {other.name}."
    elif column.claim.kind == "Sx":
        yield "It is headed as the survival function S(x), which is lx on another radix."
    if column.select:
        yield ULTIMATE_NOTE
    if rates := _rates_beside(column):
        yield (
            "The file also gives qx, which was used only to check lx. Choose "
            f"{rates.name} to use it instead."
        )
    for other in choice.named:
        if other.holds and other.contradicts and other.contradicts.root is column.root:
            yield f"{_opening(other.name)} does not agree with this table, and was not used."
    yield from (*column.block.grid.notes, *values.notes)
    if typed := column.block.unusual_wording(first.row):
        yield f'The first age, "{typed}", was read as {column.block.ages[first.row]}.'
    if typed := open_age(column, values):
        yield f'The last age, "{typed}", is open, and was read as {last.age}.'
    if column.holds != "lx" and all(figure.value < 1 for figure in values.figures):
        yield f"The last rate is below 1, so the table is closed at age {last.age + 1}."
    elif column.holds == "lx" and last.value:
        yield f"Lives remain at the last age, so the table is closed at {last.age}."


def open_age(column: SourceColumn, values: Values) -> str:
    """The last age as typed, if words mark it as open."""
    typed = column.sections[-1].block.unusual_wording(values.figures[-1].row)
    return typed if len(values.figures) > 2 else ""


def warnings(choice: TableChoice, values: Values) -> Iterator[str]:
    (column,) = choice.tables
    yield from values.warnings
    yield from _doubts(column)
    yield from _implausibility(column, values)
    yield from _row_left_out(column, values)
    if rates := _rates_beside(column):
        yield from _disagreement(column, rates, f"The lx were used, and not {rates.name}.")
    elif column.follows and column.role == "qx" and not column.confirms:
        yield from _disagreement(column.follows, column, "The qx were used, as asked.")
    others = [*choice.passed_over, *(c for c in choice.named if _may_be_damaged(c, beside=column))]
    if others:
        more = f" and {len(others) - _MOST_NAMED} more" * (len(others) > _MOST_NAMED)
        named = ", ".join(_name(other, beside=column) for other in others[:_MOST_NAMED])
        yield (
            f"{_opening(column.name)} was read, but {named}{more} could be meant instead. "
            "Settle it with --column."
        )


def _doubts(column: SourceColumn) -> Iterator[str]:
    name = _opening(column.name)
    lacks_a_radix = column.may_be_person_years and 0 in column.series.at and not column.select
    if column.follows and column.role and column.role != column.holds:
        yield (
            f"{name} was read as {column.holds}, as asked, but its figures are the "
            f"{_ROLES[column.role]} of {column.follows.name}."
        )
    elif column.contradicts:
        yield (
            f"{name} was read as {column.holds}, but it contradicts the table in "
            f"{column.contradicts.name}. Check that it is the column you mean."
        )
    elif column.grounds == "shape":
        advice = _LOOK_ALIKES[str(column.holds)]
        yield f"{name} was read as {column.holds} by its shape alone. {advice}"
        is_numbered = any(map(str.isdigit, "".join(column.heading[:1])))
        if (period := len(column.numbered_before)) > 1 and not is_numbered:
            yield (
                f"{name} was read at the age on each row. If the numbered columns before it are "
                "select rates, and each row is an age at selection, say so with "
                f'--holds "{column.holds}+{period}".'
            )
    elif column.holds == "qx" and column.grounds == "heading" and column.claim.loosely:
        yield from _central_rate_doubt(column)
    elif column.grounds == "heading" and column.is_doubtful_capital:
        yield (
            f"{name} was read as lx, but a capital L often means person-years. If it does hold "
            "lx, confirm that with --holds lx."
        )
    elif column.holds == "lx" and column.grounds != "user" and lacks_a_radix:
        yield f"{name} was read as lx, but has no round radix at age 0. {_LOOK_ALIKES['lx']}"
    for other in column.followers:
        kind = other.claim.kind
        if other.role and kind in ("lx", "qx") and kind != other.role and _is_plain(other):
            yield (
                f"{name} was read. Despite its heading, the figures in {other.name} are its "
                f"{_ROLES[other.role]}, not {kind}."
            )


def _implausibility(column: SourceColumn, values: Values) -> Iterator[str]:
    if may_be_by_duration(column):
        yield (
            f"The numbers beside {column.name} were taken for ages, but could be durations. If "
            'they are ages, head them "age".'
        )
    rates = FiguresByAge(values.by_age).death_rates("lx" if column.holds == "lx" else "qx")
    ages = impossible_ages(rates)
    if len(rates) < FEWEST_REAL_AGES:  # an exercise, unless its rates suggest an unknown unit
        ages = [age for age in ages[:-1] if column.holds != "lx" and 5 <= age <= 50]
        ages = [age for age in ages if rates[age] > 0.25]
    if ages and column.grounds != "user" and not column.contradicts:
        age = ages[len(ages) // 2]
        yield (
            f"In {column.name}, qx at age {age} is {rates[age]:.3g}, which is very "
            f"{'high' if rates[age] > typical_rate(age) else 'low'} for people of that age."
            + other_reading(column)
        )


def _is_plain(column: SourceColumn) -> bool:
    """Whether its heading leaves no doubt. "Probability of death" may fairly be said of dx."""
    is_deferred = column.role == "dx" and qualifiers(column.heading[:1])
    return not (column.is_vaguely_headed or is_deferred)


def _central_rate_doubt(column: SourceColumn) -> Iterator[str]:
    """A heading such as "mortality" is used of mx too, and no lx beside it has told which."""
    if column.is_confirmed or column.select:
        return
    block, at = column.block, column.block.columns.index(column.section.column)
    near = block.columns[max(0, at - _NEAR) : at + _NEAR + 1]
    counts = [SourceColumn(ColumnSection(block, other)) for other in near]
    why = "a death rate is often a central rate" * says("qx_or_mx", " ".join(column.heading[:1]))
    for deaths, exposed in permutations(counts, 2):
        if column.as_table.is_quotient_of(deaths.series, exposed.series):
            why = f"it is {deaths.name} divided by {exposed.name}, as a central rate would be"
    if why:
        yield (
            f"{_opening(column.name)} was read as qx, but {why}. Say which it holds with "
            "--holds qx or --holds mx."
        )


def _row_left_out(column: SourceColumn, values: Values) -> Iterator[str]:
    """A last row with words for its age is taken for a total, unless its figure carries on."""
    block, last = column.sections[-1].block, values.figures[-1]
    words = block.grid.cells.get((last.row + 1, block.age_column))
    if last.row != (block.whole or block).last_row or words is None:
        return
    with_it = replace(block, ages=block.ages | {last.row + 1: last.age + 1})
    *before, after = ColumnSection(with_it, last.column).likeliest_reading()
    step = after.value / before[-1].value if after.row > last.row and before[-1].value else 0
    if 0 < step < 2 and (step <= 1) == column.series.falls:
        place = block.grid.place(after.row, block.age_column)
        yield f"{quoted(words)} in {place} was left out. If it is an age, write it in digits."


def _may_be_damaged(other: SourceColumn, beside: SourceColumn) -> bool:
    """Whether it is unlike mortality, yet is headed as a table or matches this one in size."""
    if other.role or other.contradicts or other.is_select or other.block is not beside.block:
        return False
    if other.holds:
        return not is_plausible(other) and other is not beside and other.root is not beside.root
    if beside.grounds != "shape" or other.claim.kind != "unknown":
        return False
    size, usual = (median(column.series.values or [0]) for column in (other, beside))
    return not other.series.shape and usual / 5 < size < usual * 5


def _rates_beside(column: SourceColumn) -> SourceColumn | None:
    """The qx of an lx. At young ages mx fits too, but it is always the higher."""
    rates = [c for c in column.followers if c.holds == "qx" and column.holds == "lx"]
    return min(
        rates,
        key=lambda c: (c.grounds != "heading", sum(c.series.values) / (c.unit or 1)),
        default=None,
    )


def _disagreement(lives: SourceColumn, rates: SourceColumn, outcome: str) -> Iterator[str]:
    """A warning if the printed qx differ from those that lx implies by more than rounding."""
    try:
        alive, printed = (by_attained_age(column).by_age for column in (lives, rates))
    except InputError as fault:
        yield f"The file's lx and qx could not be checked against each other. {fault}"
        return
    lives_rounding, rates_rounding = rounding(alive.values()), rounding(printed.values())
    odd = []
    for (age, now), (_, later) in pairwise(alive.items()):
        if now and age in printed:
            implied, rate = 1 - later / now, printed[age]
            if abs(implied - rate) > rates_rounding(rate) + 2 * lives_rounding(now) / now + _NOISE:
                odd.append((age, implied, rate))
    if odd:
        age, implied, rate = odd[0]
        yield (
            f"The file's lx and qx disagree beyond rounding at {len(odd)} age{'s' * (len(odd) > 1)}"
            f": at age {age}, lx implies {implied:.6f} but qx is {rate:.6f}. {outcome}"
        )


def _name(other: SourceColumn, beside: SourceColumn) -> str:
    if other.block is beside.block:
        return other.name
    grid = other.block.grid
    sheet = f" on sheet {grid.sheet}" * (grid.sheet != beside.block.grid.sheet)
    return (
        f"{other.name} from cell {grid.address(other.block.first_row, other.section.column)}{sheet}"
    )


def _opening(text: str) -> str:
    return text[0].upper() + text[1:]
