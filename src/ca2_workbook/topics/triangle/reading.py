"""A triangle in the user's own file, among its titles, labels and totals."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, takewhile
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.reading.grid import is_missing, quoted, text_of
from ca2_workbook.topics.shared.user_files import UserFile, amount_in, is_amount
from ca2_workbook.topics.triangle.long_lists import listed_claims
from ca2_workbook.topics.triangle.shape import ClaimRows, require_within_limit
from ca2_workbook.topics.triangle.words import ASIDE, DEVELOPMENT, ORIGIN, TOTAL, YEAR

Line = Mapping[int, Entry]  # the filled cells of a row, or of a column
_STEPS = ({1}, {3}, {6}, {12})  # between headings: in periods, or in months


def claims_in(file: UserFile, settings: Mapping[str, Any]) -> ClaimRows:
    if listed := listed_claims(file, settings.get("column")):
        return listed
    layout = _TriangleLayout(file)
    if "column" in settings:
        raise InputError(f"{file.grid.file} holds a triangle and not a list: leave column out.")
    return layout.claims(settings.get("origins_run"))


class _TriangleLayout:
    """Which rows and columns hold the figures, and what each is called."""

    def __init__(self, file: UserFile) -> None:
        self._file, self._grid = file, file.grid
        self._doubts: list[str] = []
        self._heading_row = _heading_row(file.grid.rows)
        self._headings = dict(file.grid.rows.get(self._heading_row, {}))
        self._body = {
            row: cells
            for row, cells in file.grid.rows.items()
            if row > self._heading_row and any(map(is_amount, cells.values()))
            if not _is_total(cells)
        }
        if not self._body:
            raise InputError(f"{file.name} has no figures: choose the triangle's file.")
        used = sorted({column for cells in self._body.values() for column in cells})
        labels = list(takewhile(self._holds_labels, used))
        self._side_column = max(labels, key=self._years_in, default=-1)
        self._side = self._side_labels()
        self._top = self._top_labels(used[len(labels) :])
        for column in labels:
            self._require_no_claims_in(column)

    def claims(self, origins_run: str | None) -> ClaimRows:
        cells = [[(row, column) for column in self._top] for row in self._side]
        if not cells or not self._top:
            raise InputError(f"{self._file.name} has labels but no triangle: check it.")
        origins, developments = list(self._side.values()), list(self._top.values())
        if (origins_run or self._direction(cells)) == "across":
            cells = list(map(list, zip(*cells, strict=True)))
            origins, developments = developments, origins
        require_within_limit(len(cells), sum(map(self._is_filled, cells[0])))
        counts = [sum(map(self._is_filled, row)) for row in cells]
        if counts == sorted(counts) and counts[0] < counts[-1]:  # the youngest is first
            cells, origins = cells[::-1], origins[::-1]
        if gap := self._indent(cells):  # its columns are calendar periods
            cells, developments = [row[gap * n :] or row[-1:] for n, row in enumerate(cells)], []
        filled = [at for row in cells for at in row if self._is_filled(at)]
        amounts = dict(zip(filled, self._file.amounts(filled), strict=True))

        def place(origin: int, age: int) -> str:
            row = cells[origin]
            return f"{self._file.name}, {self._grid.place(*row[min(age, len(row) - 1)])}"

        top, foot = min(self._side), max(self._side)
        corners = self._grid.address(top, min(self._top)), self._grid.address(foot, max(self._top))
        return ClaimRows(
            [list(map(amounts.get, row)) for row in cells],
            place,
            origins if all(origins) else (),
            developments if all(developments) else (),
            f"{self._file.name}, {':'.join(corners)}",
            self._doubts,
        )

    def _is_filled(self, at: Position) -> bool:
        return not is_missing(self._grid.cells.get(at))

    def _column(self, column: int) -> list[Entry]:
        return [cells[column] for cells in self._body.values() if column in cells]

    def _years_in(self, column: int) -> int:
        return sum(bool(YEAR.search(text_of(entry))) for entry in self._column(column))

    def _holds_labels(self, column: int) -> bool:
        entries = self._column(column)
        numbers = _numbers(entries)
        if 2 * len(numbers) < sum(not is_missing(entry) for entry in entries):
            return True
        if self._headings and not _is_period(self._headings.get(column, "")):
            return any(other > column and _is_period(h) for other, h in self._headings.items())
        is_years = all(1900 <= number <= 2100 for number in numbers)
        is_counted = _steps(numbers) in ({1}, {-1})
        if is_counted and (is_years or (min(numbers) in (0, 1) and not self._headings)):
            return True
        if not self._headings and numbers[1:] and (is_years or _steps(numbers) in _STEPS):
            raise self._grid.refusal(
                min(self._body),
                column,
                "this column could hold labels or claims: add a row of headings, with 1, 2, 3 and "
                "so on above the claims.",
            )
        return False

    def _require_no_claims_in(self, column: int) -> None:
        """Claims whose heading has been lost would pass for labels."""
        numbers = _numbers([self._body[row].get(column, "") for row in self._side])
        are_labels = column <= self._side_column and all(n == int(n) for n in numbers)
        if column != self._side_column and ASIDE.search(text_of(self._headings.get(column, ""))):
            self._leave_out(self._heading_row, column)
        elif numbers and not (are_labels and _could_be_origins(numbers)):
            fault = "the figures below are not under a period of development: give it, as 1 or 12."
            raise self._grid.refusal(max(self._heading_row, 0), column, fault)

    def _side_labels(self) -> dict[int, str]:
        """By row. Among labels with digits, one without any belongs to something else."""
        if self._side_column < 0:
            return dict.fromkeys(self._body, "")
        labels = {row: text_of(line.get(self._side_column, "")) for row, line in self._body.items()}
        are_numbered = 2 * sum(map(_is_period, labels.values())) > len(labels)
        for row, label in list(labels.items()):
            if not label:
                fault = 'this row has no label: give its origin, or "Total" if it is a total.'
                raise self._grid.refusal(row, self._side_column, fault)
            if are_numbered and not _is_period(label):
                self._leave_out(row, self._side_column)
                del labels[row]
        return labels

    def _top_labels(self, used: Sequence[int]) -> dict[int, str]:
        """By column."""
        periods = {column: text_of(h) for column, h in self._headings.items() if _is_period(h)}
        used = [c for c in used if any(self._is_filled((row, c)) for row in self._side)]
        if not periods or not used:
            self._refuse_worded_headings(used)
            return dict.fromkeys(range(min(used, default=0), max(used, default=-1) + 1), "")
        if min(periods) < used[0] and max(periods) + 1 == used[-1] not in self._headings:
            periods = {column + 1: label for column, label in periods.items()}  # as R writes them
        for column in (column for column in used if column not in periods):
            if column not in self._headings:
                raise self._grid.refusal(
                    self._heading_row,
                    column,
                    'the figures below have no heading: give their development, or "Total". If a '
                    "number has been split in two, put quotes round it.",
                )
            if not TOTAL.search(text_of(self._headings[column])):
                self._leave_out(self._heading_row, column)
        return {column: label for column, label in periods.items() if column > self._side_column}

    def _refuse_worded_headings(self, used: Sequence[int]) -> None:
        above = max((row for row in self._grid.rows if row < min(self._body)), default=-1)
        headings = self._grid.rows.get(above, {})
        for column in used:
            if len(headings) >= len(used) and ASIDE.search(text_of(headings.get(column, ""))):
                fault = "this may not be claims: head the periods of development 1, 2, 3 and so on."
                raise self._grid.refusal(above, column, fault)

    def _leave_out(self, row: int, column: int) -> None:
        label, cell = quoted(self._grid.cells[row, column]), self._grid.address(row, column)
        self._doubts.append(f"{label}, in cell {cell}, is not read as part of the triangle.")

    def _indent(self, cells: list[list[Position]]) -> int:
        """How much later each row starts than the one above, if all end in the last column."""
        firsts = [next((n for n, at in enumerate(row) if self._is_filled(at)), 0) for row in cells]
        is_flush = all(self._is_filled(row[-1]) for row in cells)
        return firsts[1] if is_flush and firsts[1:] and not firsts[0] else 0

    def _direction(self, cells: list[list[Position]]) -> str:
        """A triangle has the same shape either way round, so only its labels can tell."""
        side, top = list(self._side.values()), list(self._top.values())
        has_years = [all(map(YEAR.search, labels)) for labels in (side, top)]
        has_ages = [all(map(DEVELOPMENT.search, each)) or _in_months(each) for each in (side, top)]
        corner = text_of(self._headings.get(self._side_column, ""))
        is_down, is_across = has_years[0] or has_ages[1], has_years[1] or has_ages[0]
        if self._indent(cells) or (is_down and not is_across):
            return "down"
        if is_across and not is_down:
            return "across"
        if not is_down and ORIGIN.match(corner):
            return "down"
        choices = 'origins_run = "down" or origins_run = "across"'
        if is_down or DEVELOPMENT.search(corner) or self._is_titled_by_origin():
            raise InputError(f"{self._file.name} could be read either way: add {choices}.")
        self._doubts.append(
            f"each row is read as an origin, though no label says so: add {choices}."
        )
        return "down"

    def _is_titled_by_origin(self) -> bool:
        above = self._grid.rows.get(self._heading_row - 1, {})
        return any(column in self._top and ORIGIN.match(text_of(h)) for column, h in above.items())


def _heading_row(rows: Mapping[int, Line]) -> int:
    """The fullest row of periods, down to the first of the longest rows of figures; or -1."""
    figures = {row: sum(map(is_amount, cells.values())) for row, cells in rows.items()}
    longest = max(figures, key=figures.__getitem__, default=-1)
    periods = {
        row: count
        for row, cells in rows.items()
        if row <= longest and (count := sum(map(_is_period, cells.values()))) >= 2
        if 2 * count > figures[longest]
        if not figures[row] or _steps(_numbers(list(cells.values()))) in (*_STEPS, {-1})
    }
    return max(periods, key=periods.__getitem__, default=-1)


def _is_period(entry: Entry) -> bool:
    text = text_of(entry)
    return bool(re.search(r"\d", text)) and not ASIDE.search(text)


def _is_total(cells: Line) -> bool:
    first = next(iter(cells.values()))
    return isinstance(first, str) and bool(TOTAL.search(first))


def _numbers(entries: Sequence[Entry]) -> list[float]:
    return [amount_in(e, ".") or amount_in(e, ",") or 0 for e in entries if is_amount(e)]


def _steps(numbers: Sequence[float]) -> set[float]:
    return {later - earlier for earlier, later in pairwise(numbers)}


def _could_be_origins(numbers: Sequence[float]) -> bool:
    """They are in order, or at least go up in ones, as where a second triangle follows."""
    steps = _steps(numbers)
    return 1 in steps or len({step > 0 for step in steps}) <= 1


def _in_months(labels: Sequence[str]) -> bool:
    return _steps(_numbers(labels)) in _STEPS[1:]
