"""Every run of figures by age in an attempt, down or across, whatever it is headed."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf

import numpy as np

from ca2_workbook.marking.reading.attempt import Attempt, SheetCell, prefix
from ca2_workbook.reference.life import Vector
from ca2_workbook.settings.limits import OLDEST_AGE
from ca2_workbook.settings.numerals import read_numeral
from ca2_workbook.spreadsheets.addresses import Position, Reference, address
from ca2_workbook.spreadsheets.values import Entry, ErrorValue, Percentage
from ca2_workbook.spreadsheets.worksheet import Worksheet

FEWEST_AGES = 3
_WIDEST_STEP = 10  # in years, between one row and the next
_WIDEST_GAP = 3  # in rows, so that groups of ages may be set apart
_MOST_SPECIMEN_AGES = 12  # a longer run of ages must step evenly
_EVEN_SHARE = 0.7  # of the steps in such a run
_COUNTING_SHARE = 0.9  # of the steps in a count that starts again now and then
_LABEL_LINES = (-3, -2, -1, 1, 2, 3)  # where a list may name its products, from its ages
_HEADING_ROWS = 4
_WIDEST_TITLE = 40  # in columns
_LONGEST_LABEL = 90  # anything longer is commentary
_AGE_IN_WORDS = re.compile(r"(?:(?:entry )?aged?|x)?[ =:]*(\d{1,3})(?: ?(?:years?|yrs?))?", re.I)

SeriesPlace = tuple[str, bool, int, int]  # a sheet, whether across, a line and its first row
FiguresByLine = dict[int, dict[int, float]]  # each column's by row, or each row's by column


@dataclass(frozen=True, eq=False)
class Axis:
    """A run of ages, and so a table. If it runs across, read "row" for line and the reverse."""

    sheet: str
    across: bool
    line: int
    ages: dict[int, int]  # by row
    opens_table: bool = True  # no figures lie against its left side
    label: str = ""  # in a list of several products, the one that these rows are for
    list_top: int | None = None

    @cached_property
    def top(self) -> int:
        return min(self.ages)

    @cached_property
    def table_top(self) -> int:
        return self.top if self.list_top is None else self.list_top

    @cached_property
    def bottom(self) -> int:
        return max(self.ages)

    def position(self, line: int, row: int) -> Position:
        return (line, row) if self.across else (row, line)


@dataclass(frozen=True, eq=False)
class Series:
    axis: Axis
    line: int
    rows: dict[int, int]  # by age
    values: Vector  # for each age of the life table: NaN if not shown, infinite for an error
    sheet: Worksheet

    @cached_property
    def run(self) -> SeriesPlace:
        """The same for the same cells, when a table has two columns of ages to read them by."""
        return self.axis.sheet, self.axis.across, self.line, self.axis.top

    @cached_property
    def table(self) -> SeriesPlace:
        """The run of its ages."""
        return self.axis.sheet, self.axis.across, self.axis.line, self.axis.table_top

    @cached_property
    def is_one_cell(self) -> bool:
        """Whether each age was put in to get its figure."""
        return len(self.axis.ages) == 1

    def meets(self, area: Reference) -> bool:
        """Whether any of its cells lies in an area of its own sheet."""
        rows, lines = (area.top, area.bottom), (area.left, area.right)
        (first, last), (left, right) = (lines, rows) if self.axis.across else (rows, lines)
        return left <= self.line <= right and any(
            row in self.axis.ages
            for row in range(max(first, self.axis.top), min(last, self.axis.bottom) + 1)
        )

    def cell(self, age: int) -> SheetCell:
        return SheetCell(self.axis.sheet, self.axis.position(self.line, self.rows[age]))

    def ages_in(self, ages: range) -> list[int]:
        return sorted(age for age in self.rows if age in ages)

    def cells(self, ages: range) -> str:
        cells = sorted(self.cell(age).at for age in self.ages_in(ages))
        return ":".join(dict.fromkeys((address(*cells[0]), address(*cells[-1]))))

    def label(self, ages: range) -> str:
        return prefix(self.axis.sheet) + self.cells(ages)

    @cached_property
    def heading(self) -> str:
        """The labels that stand directly before it."""
        labels: list[str] = []
        for row in range(self.axis.table_top - 1, self.axis.table_top - 1 - _HEADING_ROWS, -1):
            entry = self.sheet.values.get(self.axis.position(self.line, row))
            if labels and not isinstance(entry, str | Percentage):
                break
            labels += _label(entry)
        return " ".join([*reversed(labels), self.axis.label]).strip()

    @cached_property
    def title(self) -> str:
        """The labels over its table, as far along as itself."""
        top, left = self.axis.position(self.axis.line, self.axis.table_top)
        if self.axis.across:
            columns = range(left - _HEADING_ROWS, left + 3)
        else:
            top, columns = top - 1, range(min(left, self.line) - 1, self.line + 1)
        labels: list[str] = []
        for row in range(top - 1, top - 1 - _HEADING_ROWS, -1):
            entries = [self.sheet.values.get((row, column)) for column in columns[-_WIDEST_TITLE:]]
            if sum(isinstance(entry, float) for entry in entries) > 1:
                break  # the foot of another table
            labels += [text for e in entries if isinstance(e, str) for text in _label(e)][-1:]
        return " ".join(reversed(labels))


def _label(entry: Entry | None) -> list[str]:
    if isinstance(entry, str):
        return [entry] if len(entry) <= _LONGEST_LABEL else []
    return [] if entry is None else [f"{entry:g}"]


def find_series(attempt: Attempt, table_ages: range, asked: Sequence[range]) -> list[Series]:
    """The series that cover some of the ages asked for."""
    wanted = {age for ages in asked for age in ages}
    found = []
    for name, sheet in attempt.sheets.items():
        figures = {
            at: figure
            for at, entry in sheet.values.items()
            if (figure := figure_in(entry)) is not None
        }
        pairs = []
        for across in (False, True):
            lines = _lines(figures, across)
            axes = [axis for axis in _axes(sheet, across, lines) if _covers(axis, wanted)]
            pairs += [(axis, line, lines[line]) for axis, line in _under(axes, lines)]
        for axis, line, _ in pairs:
            for row in axis.ages:
                figures.pop(axis.position(line, row), None)
        for across in (False, True):
            lines = _lines(figures, across)
            supposed = _supposed_axes(name, across, lines, [*asked, table_ages])
            pairs += [(axis, axis.line, lines[axis.line]) for axis in supposed]
        for axis, line, column in pairs:
            rows = {
                age: row for row, age in axis.ages.items() if row in column and age in table_ages
            }
            shown = [column[row] for row in rows.values()]
            if len(wanted & rows.keys()) >= FEWEST_AGES and not steps_evenly(shown):
                values = np.full(len(table_ages), np.nan)
                values[np.array(list(rows)) - table_ages[0]] = shown
                found.append(Series(axis, line, rows, values, sheet))
    return found


def figure_in(entry: Entry) -> float | None:
    if not isinstance(entry, str):
        return entry
    if isinstance(entry, ErrorValue):
        return inf
    if age := _AGE_IN_WORDS.fullmatch(entry):
        return float(age[1])
    number = read_numeral(entry.lstrip("£$€' "), ".")
    return None if number is None else float(number)


def _lines(figures: dict[Position, float], across: bool) -> FiguresByLine:
    lines: FiguresByLine = {}
    for at in sorted(figures):
        row, line = at[::-1] if across else at
        lines.setdefault(line, {})[row] = figures[at]
    return dict(sorted(lines.items()))


def _axes(sheet: Worksheet, across: bool, lines: FiguresByLine) -> Iterator[Axis]:
    for line, column in lines.items():
        whole = {row: int(n) for row, n in column.items() if 0 <= n <= OLDEST_AGE and n % 1 == 0}
        if products := _listed_products(sheet, Axis(sheet.name, across, line, whole)):
            top = min(min(ages) for ages in products.values())
            for label, ages in products.items():
                yield Axis(sheet.name, across, line, ages, label=label, list_top=top)
            continue
        for run in _runs_of_ages(list(whole.items())):
            beside = sum(row in lines.get(line - 1, ()) for row in run)
            yield Axis(sheet.name, across, line, run, opens_table=beside < len(run) / 2)


def _listed_products(sheet: Worksheet, axis: Axis) -> dict[str, dict[int, int]]:
    """Where ages repeat, and words beside them tell the repeats apart: the ages for each label."""
    if len(axis.ages) - len(set(axis.ages.values())) < FEWEST_AGES:
        return {}
    products: dict[str, dict[int, int]] = {}
    for row, age in axis.ages.items():
        beside = (sheet.values.get(axis.position(axis.line + n, row)) for n in _LABEL_LINES)
        if label := " ".join(e for e in beside if type(e) is str and figure_in(e) is None):
            products.setdefault(label, {})[row] = age
    products = {label: ages for label, ages in products.items() if len(ages) >= FEWEST_AGES}
    is_told_apart = all(len(set(ages.values())) == len(ages) for ages in products.values())
    is_most = sum(map(len, products.values())) > len(axis.ages) / 2
    return products if is_told_apart and is_most and len(products) > 1 else {}


def _runs_of_ages(cells: list[tuple[int, int]]) -> Iterator[dict[int, int]]:
    """Ages rise or fall by one step, or are a short list of specimens such as 50, 60, 67, 75."""
    runs, direction = [cells[:1]], 0
    for (row, age), (next_row, next_age) in pairwise(cells):
        step = next_age - age
        is_near = next_row - row <= _WIDEST_GAP and 0 < abs(step) <= _WIDEST_STEP
        if is_near and step * direction >= 0:
            runs[-1].append((next_row, next_age))
            direction = step
        else:
            runs.append([(next_row, next_age)])
            direction = 0
    for run in runs:
        if len(run) >= FEWEST_AGES:
            steps = Counter(later - age for (_, age), (_, later) in pairwise(run))
            is_even = max(steps.values()) >= _EVEN_SHARE * steps.total()
            if is_even or len(run) <= _MOST_SPECIMEN_AGES:
                yield dict(run)


def _covers(axis: Axis, wanted: set[int]) -> bool:
    return len(wanted.intersection(axis.ages.values())) >= FEWEST_AGES


def _under(axes: list[Axis], lines: FiguresByLine) -> list[tuple[Axis, int]]:
    """Each line of figures, with each axis that could be its own."""
    by_row: dict[int, list[Axis]] = {}
    for axis in axes:
        for row in axis.ages:
            by_row.setdefault(row, []).append(axis)
    groups: dict[tuple[Axis, ...], tuple[Axis, ...]] = {}
    beside = {row: groups.setdefault(tuple(found), tuple(found)) for row, found in by_row.items()}
    pairs: dict[tuple[Axis, int], None] = {}
    for line, column in lines.items():
        for row in {id(beside[row]): row for row in column if row in beside}.values():
            pairs |= {(axis, line): None for axis in _owners(beside[row], line, row)}
    return list(pairs)


def _owners(axes: tuple[Axis, ...], line: int, row: int) -> list[Axis]:
    """The first two axes of the line's table, and the two nearest; or else the next right."""
    place = bisect_left(axes, line, key=lambda axis: axis.line)
    if place == 0:
        return [axis for axis in axes[:2] if axis.line != line][:1]
    start = next((n for n in range(place - 1, -1, -1) if axes[n].opens_table), 0)
    first = axes[start]
    owners = {first.ages[row]: first}
    others = axes[start + 1 : place]
    for axis in others[:1] + others[-2:]:
        # Beside a column of x, one of x+1 would hide ages that are out by one.
        if abs(axis.ages[row] - first.ages[row]) > 1 or axis.top != first.top:
            owners.setdefault(axis.ages[row], axis)
    return list(owners.values())


def _supposed_axes(
    sheet: str, across: bool, lines: FiguresByLine, spans: list[range]
) -> Iterator[Axis]:
    """Ages for figures that have none beside them, where their number says which they must be."""
    usual = {len(ages): ages for span in spans for ages in (span[::5], span)}
    for line, column in lines.items():
        starts = [row for row in column if row - 1 not in column]
        ends = [row for row in column if row + 1 not in column]
        for start, end in zip(starts, ends, strict=True):
            if ages := usual.get(end - start + 1):
                yield Axis(sheet, across, line, dict(enumerate(ages, start)))


def steps_evenly(figures: list[float]) -> bool:
    """Whether a line is constant or counts, as another of ages or row numbers does.

    A count in ones may start again now and then.
    """
    steps = Counter(later - figure for figure, later in pairwise(figures))
    ((step, times),) = steps.most_common(1)
    return step % 1 == 0 and times >= steps.total() * (_COUNTING_SHARE if abs(step) == 1 else 1)
