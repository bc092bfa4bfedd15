"""The points of spreadsheet practice that examiners give marks for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.wording import percent
from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.stated import numbers_in
from ca2_workbook.marking.reading.suspects import Suspect
from ca2_workbook.spreadsheets.formulas import tokens
from ca2_workbook.spreadsheets.values import ErrorValue


class _TypedAssumption(NamedTuple):
    """What a number in a formula gives away."""

    what: str
    beside: str  # the operators that it must stand next to
    fewest: int = 1  # cells in one line, since a whole number in a few may be anything


class Point(NamedTuple):
    kind: str
    message: str
    cells: Sequence[SheetCell] = ()


def points_of_practice(
    attempt: Attempt, basis: Basis, overtyped: Sequence[Suspect], other_rates: Sequence[float]
) -> Iterator[Point]:
    """`other_rates` are the interest rates that the attempt was found to use by mistake."""
    if attempt.charts is not None and not any(s.formulas for s in attempt.sheets.values()):
        yield Point("no_formulas", "There are no formulas, so nobody can check or rerun the work.")
    if typed := _typed_assumptions(attempt, basis, other_rates):
        where = "; ".join(f"{what} in {_some(cells)}" for what, cells in typed.items())
        yield Point(
            "typed_assumption",
            f"An assumption is typed inside formulas: {where}. Give each a cell of its own.",
            [cell for cells in typed.values() for cell in cells],
        )
    if cells := [suspect.cell for suspect in overtyped]:
        yield Point(
            "number_amid_formulas",
            f"A typed number sits amid formulas, in {_some(cells)}. It will not follow the inputs.",
            cells,
        )
    if cells := [
        SheetCell(name, at)
        for name, sheet in attempt.sheets.items()
        for at, value in sheet.values.items()
        if isinstance(value, ErrorValue)
    ]:
        yield Point(
            "error_values",
            f"Error values such as {attempt.value(cells[0])} are left in {_some(cells)}. Clear "
            "them, even where no result depends on them.",
            cells,
        )
    if attempt.charts == []:
        yield Point("no_chart", "There is no chart, and each scenario asks for one.")


def _some(cells: Sequence[SheetCell]) -> str:
    more = len(cells) - 1
    return f"{cells[0]}" + f" and {more:,} other cell{'s' * (more > 1)}" * bool(more)


def _typed_assumptions(
    attempt: Attempt, basis: Basis, other_rates: Sequence[float]
) -> dict[str, list[SheetCell]]:
    assumptions = _assumptions_by_number(attempt, basis, other_rates)
    found: dict[str, list[SheetCell]] = {}
    for cell, formula in attempt.all_formulas():
        typed = {
            assumption
            for number, before, after in numbers_in(formula)
            if (assumption := assumptions.get(round(number, 9)))
            and {before, after} & set(assumption.beside)
        }
        # A formula of numbers alone, such as =4.25/100, is an input and not a calculation.
        if typed and any(token.kind in ("cells", "name") for token in tokens(formula)):
            for assumption in typed:
                found.setdefault(assumption.what, []).append(cell)
    fewest = {assumption.what: assumption.fewest for assumption in assumptions.values()}
    return {what: cells for what, cells in found.items() if _longest_line(cells) >= fewest[what]}


def _longest_line(cells: list[SheetCell]) -> int:
    lines = Counter((sheet, axis, at[axis]) for sheet, at in cells for axis in (0, 1))
    return max(lines.values())


def _assumptions_by_number(
    attempt: Attempt, basis: Basis, other_rates: Sequence[float]
) -> dict[float, _TypedAssumption]:
    multiple, take_up = basis.mortality_multiple, basis.option_take_up
    # Where the multiple has a cell, a 2 that stops with the option's ages is for its two policies.
    has_cell = any(
        value == multiple and isinstance(sheet.values.get((row, column - 1)), str)
        for sheet in attempt.sheets.values()
        for (row, column), value in sheet.values.items()
    )
    fewest = len(basis.option_entry_ages) + 1 if has_cell else 5
    assumptions = {multiple: _TypedAssumption(f"the multiple of {multiple:g}", "*", fewest)}
    for years in (basis.option_years, basis.term_years):
        assumptions[years] = _TypedAssumption(f"the {years} years", "+^", 5)
    for share in (take_up, 1 - take_up):
        assumptions[share] = _TypedAssumption(f"the take-up of {percent(take_up)}", "*-")
    for amount in {basis.additional_sum_assured, basis.basic_sum_assured} - {basis.rate_unit}:
        assumptions[amount] = _TypedAssumption(f"the sum assured of {amount:,g}", "*", 5)
    for rate in (basis.interest_rate, *other_rates):
        for form in (rate, 1 + rate):
            assumptions[form] = _TypedAssumption(f"the interest rate of {percent(rate)}", "+-*/^(,")
    return {round(n, 9): assumption for n, assumption in assumptions.items() if n not in (0, 1)}
