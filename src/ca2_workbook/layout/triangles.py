"""The cells on which Excel's error checking would put a green triangle, though they are meant.

The rules follow Microsoft's descriptions and err towards marking. Only these cells are marked as
ignored, so a triangle still appears where a user breaks a column.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.spreadsheets.addresses import Position, address, sheet_named
from ca2_workbook.spreadsheets.formulas import shifted, tokens
from ca2_workbook.spreadsheets.values import Expression, Value

_LOOKS_NUMERIC = re.compile(r"[-+£$€¥]*\d[\d,.]*%?")
_COMMON_CELL = (10_000, 500)  # copies of one formula are equal once moved to this cell

ValueAt = Callable[[str, Position], Value]


def deliberate_cases(
    page: Page, values: Sequence[Sequence[Value]], value_at: ValueAt
) -> dict[str, str]:
    """The cells to mark, under XlsxWriter's name for each rule."""
    patterns: dict[Position, str] = {}
    for run in page.runs:
        if isinstance(formula := run.contents[0], Expression):
            pattern = shifted(formula, _COMMON_CELL[0] - run.row, _COMMON_CELL[1] - run.column)
            patterns.update(((row, run.column), pattern) for row in _rows(run))

    # Excel honours only one entry for a cell, so a run is listed under its first rule alone.
    cases = defaultdict(list)
    for run, shown in zip(page.runs, values, strict=True):
        is_formula = isinstance(run.contents[0], Expression)
        if is_formula and _omits_a_neighbour(str(run.contents[0]), page.sheet.name, value_at):
            cases["formula_range"].append(run)
        elif is_formula and _breaks_a_pattern(run, patterns):
            cases["formula_differs"].append(run)
        elif any(isinstance(text, str) and _LOOKS_NUMERIC.fullmatch(text) for text in shown):
            cases["number_stored_as_text"].append(run)
    return {rule: " ".join(map(_cells, runs)) for rule, runs in cases.items()}


def _rows(run: Run) -> range:
    return range(run.row, run.row + len(run.contents))


def _cells(run: Run) -> str:
    first, last = (address(_rows(run)[end], run.column) for end in (0, -1))
    return first if first == last else f"{first}:{last}"


def _breaks_a_pattern(run: Run, patterns: dict[Position, str]) -> bool:
    """Whether it differs from two like neighbours: on each side of it, or next above or below."""
    column, first, last = run.column, run.row, _rows(run)[-1]
    pairs = [((row, column - 1), (row, column + 1)) for row in {first, last}]
    if first == last:
        steps = ((-1, 1), (1, 2), (-1, -2))
        pairs += [((first + one, column), (first + other, column)) for one, other in steps]
    return any(
        one in patterns and patterns[one] == patterns.get(other) != patterns[first, column]
        for one, other in pairs
    )


def _omits_a_neighbour(formula: str, sheet: str, value_at: ValueAt) -> bool:
    """Whether a range in the formula stops just short of another number."""
    for _, _, cells in tokens(formula) if ":" in formula else ():
        if not cells or not cells.corners[1:]:
            continue
        _, top, left, bottom, right = cells.read_from(sheet)
        beyond = [(top - 1, left), (bottom + 1, left)]
        if left != right:
            beyond += [(top, left - 1), (top, right + 1)]
        source = sheet_named(cells.prefix) or sheet
        if any(min(at) >= 0 and isinstance(value_at(source, at), float) for at in beyond):
            return True
    return False
