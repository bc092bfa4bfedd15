"""Finding each run of ages in a grid, with the columns and headings that belong to it."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count, pairwise, takewhile

from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.reading.ages import age_in, ages_down, numbered
from ca2_workbook.tables.reading.grid import Grid, is_number, text_of
from ca2_workbook.tables.reading.headings import is_age_heading, meaning
from ca2_workbook.tables.reading.long_files import split_into_tables
from ca2_workbook.tables.reading.words import plain, says

FEWEST_AGES = 3  # anything shorter is taken for a table only if there is no other
_CONVINCING_RUN = 10  # so many numbers do not count steadily by chance
_MOST_HEADING_ROWS = 6


@dataclass(eq=False)
class AgeBlock:
    grid: Grid
    age_column: int
    ages: dict[int, int]  # by row
    heading_rows: list[int]  # nearest the figures first
    columns: list[int] = field(default_factory=list)
    keys: tuple[str, ...] = ()  # such as the year, where several tables share the columns
    whole: "AgeBlock | None" = None  # the block that those tables share
    rival: int | None = None  # an unheaded column that could equally be the ages
    is_secondary: bool = False  # its ages are unheaded, on a sheet where others are headed

    @property
    def first_row(self) -> int:
        return next(iter(self.ages))

    @property
    def last_row(self) -> int:
        return next(reversed(self.ages))

    @cached_property
    def age_heading(self) -> tuple[str, ...]:
        return self.heading(self.age_column)

    def unusual_wording(self, row: int) -> str:
        """The row's age as typed, if it has words that no other age has, as "80 ou mais" does."""
        cells = self.grid.columns[self.age_column]
        wordings = {r: found.wording for r in self.ages if (found := numbered(cells[r]))}
        wording = wordings.pop(row)
        return text_of(cells[row]) if wording and wording not in wordings.values() else ""

    def heading(self, column: int) -> tuple[str, ...]:
        """The column's own heading, nearest line first."""
        cells = self.grid.columns[column]
        return tuple(text_of(cells[row]) for row in self.heading_rows if row in cells)

    def overhead(self, column: int) -> tuple[str, ...]:
        """Group labels and titles that stand over the column, though typed in another."""
        cells = self.grid.columns[column]
        lowest = next((row for row in self.heading_rows if row in cells), self.first_row)
        rows = (row for row in self.heading_rows if row < lowest and row not in cells)
        found = (self._label_over(row, column) for row in rows)
        return tuple(text for text in found if text and not is_age_heading(text))

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """Text above the headings that starts at or before the ages."""
        rows = [self.grid.rows[row] for row in self.heading_rows]
        above = rows[1:] if rows and len(rows[0]) > 1 else rows
        return tuple(text_of(row[c]) for row in above for c in row if c <= self.age_column)

    def _label_over(self, row: int, column: int) -> str:
        cells = self.grid.rows[row]
        left, right = min(self.age_column, *self.columns), max(self.age_column, *self.columns)
        labels = [c for c in cells if left <= c <= right and not is_age_heading(text_of(cells[c]))]
        # Where the headings repeat once for each label, a label may sit anywhere over its group.
        if (
            row != self.heading_rows[0]
            and len(cells) > 1
            and len(labels) == len(self._group_starts)
        ):
            group = max(0, bisect_right(self._group_starts, column) - 1)
            return text_of(cells[labels[group]])
        nearest = max((c for c in cells if c < column), default=None)
        if nearest is None or (nearest < left and len(cells) > 1):
            return ""
        return text_of(cells[nearest])

    @cached_property
    def _group_starts(self) -> list[int]:
        first = self.heading(self.columns[0])[:1]
        return [column for column in self.columns if self.heading(column)[:1] == first]


def find_blocks(grid: Grid) -> list[AgeBlock]:
    """Ages under a heading that says so are preferred, and then ages that run down the page."""
    grid = _without_column_numbers(grid)
    blocks = _headed(grid) or _headed(grid.transposed())
    if not blocks:
        blocks = _unheaded(grid)
        if _longest(blocks) < _CONVINCING_RUN:
            blocks = max(blocks, _unheaded(grid.transposed()), key=_longest)
    elif _longest(blocks) < FEWEST_AGES:  # perhaps only an input, such as the age at entry
        unheaded = _unheaded(grid)
        blocks = unheaded if _longest(unheaded) >= _CONVINCING_RUN else blocks
    return [part for block in blocks for part in _divided(block)]


def _without_column_numbers(grid: Grid) -> Grid:
    """Some offices number their columns, in a row of its own under the headings."""
    rows = list(grid.rows.values())
    numbering = {
        row
        for at, row in enumerate(grid.rows)
        if _numbers_the_columns(rows[at], above=rows[max(0, at - _MOST_HEADING_ROWS) : at])
    }
    if not numbering:
        return grid
    return replace(grid, cells={at: e for at, e in grid.cells.items() if at[0] not in numbering})


def _numbers_the_columns(cells: dict[int, Entry], above: list[dict[int, Entry]]) -> bool:
    """It counts across the page, as durations do, but each column already has its own heading."""
    first, *others = cells
    if len(others) < 2 or (last := age_in(cells[others[-1]])) not in (len(others), len(cells)):
        return False
    headings = {tuple(line.get(column) for line in above) for column in cells}
    return (
        all(age_in(cells[column]) == n for column, n in zip(others[::-1], count(last or 0, -1)))
        and len(headings) == len(cells)
        and not any(map(is_number, chain(*headings)))
        and not is_age_heading(text_of(cells[first]))
        and any(first in line for line in above)
    )


def _longest(blocks: list[AgeBlock]) -> int:
    return max((len(block.ages) for block in blocks), default=0)


def _headed(grid: Grid) -> list[AgeBlock]:
    """The runs that are headed as ages. Unheaded ones above or below are marked secondary."""
    blocks = _with_columns(
        [
            block
            for column, cells in grid.columns.items()
            if any(isinstance(e, str) and is_age_heading(e) for e in set(cells.values()))
            for block in _runs(grid, column)
            if any(map(is_age_heading, block.heading(column)))
        ]
    )
    taken = {row for block in blocks if len(block.ages) >= FEWEST_AGES for row in block.ages}
    if not taken:
        return blocks
    taken.update(*map(_numbers_after, blocks))
    rest = {(r, c): e for r, row in grid.rows.items() if r not in taken for c, e in row.items()}
    unheaded = _unheaded(replace(grid, cells=rest))
    return [*blocks, *(replace(block, is_secondary=True) for block in unheaded)]


def _numbers_after(block: AgeBlock) -> Iterator[int]:
    """The rows just after a block whose numbers are not ages, and so start no new table."""
    cells = block.grid.columns[block.age_column]
    return takewhile(lambda row: is_number(cells.get(row)), count(block.last_row + 1))


def _unheaded(grid: Grid) -> list[AgeBlock]:
    """Columns that count like ages. Row numbers do too: a heading may rule one out."""
    by_first_row: dict[int, list[AgeBlock]] = {}
    for column, cells in grid.columns.items():
        for block in _runs(grid, column) if len(cells) >= FEWEST_AGES else ():
            if _could_be_ages(block):
                by_first_row.setdefault(block.first_row, []).append(block)
    chosen = []
    for side_by_side in by_first_row.values():
        side_by_side = [block for block in side_by_side if not _labels_tables(block, side_by_side)]
        first, *others = (
            [block for block in side_by_side if says("age", "".join(block.age_heading[:1]))]
            or [block for block in side_by_side if _is_named(block)]
            or side_by_side
        )
        chosen.append(first)
        for other in others:
            if len(_steps(other)) > len(_steps(first)) or _step(other) != _step(first):
                continue  # deaths may count too, but unsteadily, and de Moivre's lx does downward
            same = other.ages[other.first_row] == first.ages[first.first_row]
            if same or other.age_column > first.age_column + 1:
                chosen.append(other)
            elif is_number(grid.cells[first.first_row, first.age_column]):
                first.rival = other.age_column
    return _with_columns(chosen)


def _labels_tables(block: AgeBlock, side_by_side: list[AgeBlock]) -> bool:
    """Whether its few values each last for a whole table, as durations do in a long file."""
    kinds = len(set(block.ages.values()))
    return 2 * kinds <= len(block.ages) and any(
        len({*b.ages.values()}) > kinds for b in side_by_side
    )


def counts_in(grid: Grid) -> list[AgeBlock]:
    """Runs that count like ages, under a heading that says they are something else."""
    runs = (block for column in grid.columns for block in _runs(grid, column))
    return _with_columns([run for run in runs if _step(run) == 1 and not _could_be_ages(run)])


def _could_be_ages(block: AgeBlock) -> bool:
    if not (step := _step(block)):
        return False
    heading = block.age_heading[:1]
    claim = meaning(heading).kind
    if claim == "other":  # across a row, the corner cell may label the rows instead, as "Year" does
        return says("age", heading[0]) or (block.grid.across and says("just_a_label", heading[0]))
    return claim == "unknown" or step > 0


def _is_named(block: AgeBlock) -> bool:
    """Whether it has a heading that row numbers would not have."""
    heading = plain("".join(block.age_heading[:1]))
    return heading not in ("", "n") and not heading.startswith("unnamed") and heading[-4:] != "year"


def _steps(block: AgeBlock) -> Counter[int]:
    steps = Counter(later - age for age, later in pairwise(block.ages.values()))
    if len(set(Counter(block.ages.values()).values())) == 1:
        del steps[0]  # a long file may give every age several rows running
    return steps


def _step(block: AgeBlock) -> int:
    """The step between nearly all of a block's ages, or 0 if they do not count steadily."""
    steps = _steps(block)
    step, times = steps.most_common(1)[0] if steps else (0, 0)
    return step if abs(step) in (1, 5, 10) and times >= max(2, 0.7 * steps.total()) else 0


def _runs(grid: Grid, column: int) -> list[AgeBlock]:
    """The column's ages, split wherever a new table starts."""

    def has_figures(row: int) -> bool:
        return any(is_number(entry) for other, entry in grid.rows[row].items() if other != column)

    ages = ages_down(grid.columns[column], has_figures)
    filled = list(grid.rows) if ages and len(grid.columns[column]) > 1 else []
    blocks: list[AgeBlock] = []
    for row, age in ages.items():
        after = blocks[-1].last_row if blocks else -2
        if row == after + 1:
            blocks[-1].ages[row] = age
            continue
        at = bisect_left(filled, row)
        above = [r for r in reversed(filled[max(0, at - _MOST_HEADING_ROWS) : at]) if r > after]
        if blocks and _continues(blocks[-1], age, above):
            blocks[-1].ages[row] = age
            continue
        if blocks and not any(len(grid.rows[r]) > 1 for r in above):
            # Only a subtitle such as "Females": the headings above still hold.
            above += [r for r in blocks[-1].heading_rows if len(grid.rows[r]) > 1]
        blocks.append(AgeBlock(grid, column, {row: age}, above))
    for block in blocks:
        _drop_footnotes(block.ages, has_figures)
    return [block for block in blocks if block.ages]


def _continues(block: AgeBlock, age: int, between: list[int]) -> bool:
    """Whether an age after a gap is more of the same table, as after a page break."""
    rows = [block.grid.rows[row] for row in between]
    if all(len(row) > 1 and any(map(is_number, row.values())) for row in rows) and not any(
        is_age_heading(text_of(row.get(block.age_column, ""))) for row in rows
    ):
        return True  # nothing but blank rows, or rows whose age is mistyped
    headings = [block.grid.rows[row] for row in block.heading_rows]
    same_headings = all(row in headings for row in rows if len(row) > 1)
    return same_headings and abs(age - block.ages[block.last_row]) == 1


def _drop_footnotes(ages: dict[int, int], has_figures: Callable[[int], bool]) -> None:
    """Last rows that start with a number, but neither hold any figures nor follow on."""
    rows = list(ages)
    end = next((at for at in range(len(rows), 0, -1) if has_figures(rows[at - 1])), None)
    if end is None:
        end = int(len(rows) > 1)
    while 0 < end < len(rows) and abs(ages[rows[end]] - ages[rows[end - 1]]) == 1:
        end += 1
    for row in rows[end:]:
        del ages[row]


def _with_columns(blocks: list[AgeBlock]) -> list[AgeBlock]:
    """Give each column of figures to the nearest ages on its left, or else on its right."""
    ages_in_row: dict[int, list[int]] = {}
    for block in blocks:
        for row in block.ages:
            ages_in_row.setdefault(row, []).append(block.age_column)
    for block in blocks:
        beside = {c for row in block.ages for c in ages_in_row[row]}
        end = min((c for c in beside if c > block.age_column), default=None)
        start = block.age_column if min(beside) < block.age_column else -1
        used = {c for row in block.ages for c in block.grid.rows[row]} - beside
        block.columns = sorted(c for c in used if c > start and (end is None or c < end))
        named = [c for c in block.columns if c > block.age_column or block.heading(c)]
        block.columns = named or block.columns
    return [block for block in blocks if block.columns]


def _divided(block: AgeBlock) -> list[AgeBlock]:
    """The tables that share a block's columns, told apart by labels such as year or sex."""
    before = (c for c in block.grid.rows[block.first_row] if c < block.age_column)
    could_label = [
        column
        for column in sorted({*before, *block.columns})
        if meaning(block.heading(column)[:1]).kind not in ("lx", "qx")
    ]
    label_columns, tables = split_into_tables(block.grid, block.ages, block.age_column, could_label)
    columns = [column for column in block.columns if column not in label_columns]
    if len(tables) == 1 or not columns:
        return [block]
    return [
        replace(
            block, ages={r: block.ages[r] for r in rows}, columns=columns, keys=keys, whole=block
        )
        for keys, rows in tables
    ]
