"""The cells on which Excel's error checking would put a green triangle, though they are meant.

The rules follow Microsoft's descriptions and err towards marking. Only these cells are marked as
ignored, so a triangle still appears where a user breaks a column.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from string import ascii_uppercase, digits

from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.spreadsheets.addresses import Position, address, sheet_named
from ca2_workbook.spreadsheets.formulas import shifted, tokens
from ca2_workbook.spreadsheets.values import Expression, Value

_LOOKS_NUMERIC = re.compile(r"[-+£$€¥]*\d[\d,.]*%?")
_CELL_CHARACTERS = (ascii_uppercase + digits).encode()
_COMMON_CELL = (10_000, 500)

ValueAt = Callable[[str, Position], Value]


def deliberate_cases(
    page: Page, values: Sequence[Sequence[Value]], value_at: ValueAt
) -> dict[str, str]:
    """The cells to mark, under XlsxWriter's name for each rule."""
    formulas = [_Formulas(run) for run in page.runs if isinstance(run.contents[0], Expression)]
    cells = {(row, one.column): one for one in formulas for row in one.rows}
    # Excel honours only one entry for a cell, so a run is listed under its first rule alone.
    cases = defaultdict(list)
    for one in formulas:
        if ":" in one.first and _omits_a_neighbour(one.first, page.sheet.name, value_at):
            cases["formula_range"].append(one.run)
        elif _breaks_a_pattern(one, cells):
            cases["formula_differs"].append(one.run)
    marked = {id(run) for runs in cases.values() for run in runs}
    for run, shown in zip(page.runs, values, strict=True):
        if type(shown[0]) is str and _LOOKS_NUMERIC.fullmatch(shown[0]) and id(run) not in marked:
            cases["number_stored_as_text"].append(run)
    return {rule: " ".join(map(_cells, runs)) for rule, runs in cases.items()}


class _Formulas:
    def __init__(self, run: Run) -> None:
        self.run, self.column, self.first = run, run.column, str(run.contents[0])
        self.rows = range(run.row, run.row + len(run.contents))
        self._outline = self.first.encode().translate(None, _CELL_CHARACTERS)

    def is_copy_of(self, other: "_Formulas") -> bool:
        return self._outline == other._outline and self._pattern == other._pattern

    @cached_property
    def _pattern(self) -> str:
        """Copies of one formula are equal once moved to the same cell. This is the slower test."""
        return shifted(self.first, _COMMON_CELL[0] - self.rows[0], _COMMON_CELL[1] - self.column)


def _cells(run: Run) -> str:
    first, rows = address(run.row, run.column), len(run.contents)
    return f"{first}:{address(run.row + rows - 1, run.column)}" if rows > 1 else first


def _breaks_a_pattern(own: _Formulas, cells: dict[Position, _Formulas]) -> bool:
    """Whether it differs from two like neighbours: on each side of it, or next above or below."""
    column, first, last = own.column, own.rows[0], own.rows[-1]
    pairs = [((row, column - 1), (row, column + 1)) for row in {first, last}]
    if first == last:
        steps = ((-1, 1), (1, 2), (-1, -2))
        pairs += [((first + one, column), (first + other, column)) for one, other in steps]
    return any(
        cells[one].is_copy_of(cells[other]) and not cells[one].is_copy_of(own)
        for one, other in pairs
        if one in cells and other in cells
    )


def _omits_a_neighbour(formula: str, sheet: str, value_at: ValueAt) -> bool:
    """Whether a range in the formula stops just short of another number."""
    for _, _, cells in tokens(formula):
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
