"""Which columns a request could mean. Nothing here guesses between two."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from ca2_workbook.errors import InputError
from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.blocks import FEWEST_AGES, AgeBlock
from ca2_workbook.tables.reading.columns import HEADED, Holds, SourceColumn
from ca2_workbook.tables.reading.durations import is_by_duration
from ca2_workbook.tables.reading.figures import ColumnSection
from ca2_workbook.tables.reading.plausibility import FEWEST_REAL_AGES, heaviness, is_human
from ca2_workbook.tables.reading.words import plain, words

HOLDS_WORDS = 'lx, qx, "qx per 1000", px, mx or mu'
_HELD: dict[str, Holds] = {**HEADED, "mx": "mx", "mu": "mu"}
_UNHEADED = 2
_LONGEST_FRAGMENT = 12
_HEAVIEST_EXTRACT = 30  # times modern mortality, for a few unheaded figures
_SHAPES = {"lx": ("lx",), "px": ("px",)}
_RATE_SHAPES = ("qx", "scaled qx")


@dataclass(frozen=True)
class Request:
    """What the user has said of where the table is, and of what it holds."""

    sheet: str | None = None
    column: str | None = None
    holds: str | None = None


class TableChoice(NamedTuple):
    named: list[SourceColumn]  # every column that matches the request
    tables: list[SourceColumn]  # one for each table among them
    passed_over: list[SourceColumn]  # others with the right shape, which nothing names or explains


def choose(columns: list[SourceColumn], request: Request) -> TableChoice:
    first = None
    for named in matching_columns(columns, request.column):
        if (choice := _among(named, request)).tables:
            return choice
        first = first or choice
    return first or TableChoice([], [], [])


def stated_holds(words_for_it: str) -> Holds:
    """What `--holds` says, which is read as a heading would be."""
    claim = headings.meaning((words_for_it,)).kind
    if claim in _HELD:
        return _HELD[claim]
    raise InputError(f'holds "{words_for_it[:60]}" is not understood: give {HOLDS_WORDS}.')


def matching_columns(
    columns: list[SourceColumn], wanted: str | None
) -> Iterator[list[SourceColumn]]:
    """By a whole label, then by some of its words, then by a column letter or first cell."""
    if wanted is None:
        yield columns
        return
    text, some = plain(wanted), words(wanted)

    def place(column: SourceColumn) -> tuple[str, str]:
        grid, number = column.block.grid, column.section.column
        return grid.line(number), grid.address(column.block.first_row, number)

    tests: tuple[Callable[[SourceColumn], object], ...] = (
        lambda column: wanted in column.labels,
        lambda column: text in map(plain, column.labels),
        lambda column: some and len(text) > 1 and some <= column.words,
        lambda column: wanted.upper() in place(column),
    )
    yield from filter(None, (list(filter(test, columns)) for test in tests))


def is_plausible(column: SourceColumn) -> bool:
    """Whether it is fit to offer. An SOA table or a short exercise need not be realistic."""
    if column.contradicts or is_by_duration(column):
        return False
    if column.length < FEWEST_REAL_AGES:
        rates = column.death_rates if column.holds else {}
        return column.grounds != "shape" or heaviness(rates) < _HEAVIEST_EXTRACT
    if column.block.grid.name or column.series.shape:
        return True
    units = (column.unit, column.series.likely_unit)
    return any(is_human(column.series.death_rates(column.holds, unit)) for unit in units)


def _among(named: list[SourceColumn], request: Request) -> TableChoice:
    if request.holds:
        tables = [
            _with_stated_holds(column, request.holds)
            for column in _described_by(named, request.holds)
        ]
    else:
        tables = _tables(named)
        if request.column and not tables:
            tables = [column for column in map(_as_named, named) if column.holds]
    longest = max((table.length for table in tables), default=0)
    tables = [table for table in tables if not _is_fragment(table, longest)]
    taken = {table.root for table in tables}
    others = [column for column in named if column.root not in taken and _could_be_meant(column)]
    others = [column for column in others if not _is_fragment(column, longest)]
    return TableChoice(named, tables, _one_of_each(others))


def _is_fragment(table: SourceColumn, longest: int) -> bool:
    """Whether it is a few rows beside a real table, such as the weeks and months of infancy."""
    is_short = table.length <= min(_LONGEST_FRAGMENT, longest / 3)
    is_uneven = is_short and {b - a for a, b in pairwise(sorted(table.block.ages.values()))} != {1}
    return is_uneven or table.length < FEWEST_AGES <= longest


def _could_be_meant(column: SourceColumn) -> bool:
    if column.is_select or column.length < FEWEST_AGES:
        return False
    is_unexplained = column.holds == "px" or (column.claim.kind == "unknown" and not column.role)
    return bool(column.series.shape if is_unexplained else column.holds) and is_plausible(column)


def _tables(columns: list[SourceColumn]) -> list[SourceColumn]:
    """In each block, the tables that are most plainly headed. The others are passed over."""
    usable = [column for column in columns if column.holds]
    usable = [c for c in usable if c.length >= FEWEST_AGES and is_plausible(c)] or usable
    usable = [column for column in usable if not column.block.is_secondary] or usable
    plainest: dict[AgeBlock, int] = {}
    for column in usable:
        plainest[column.block] = min(plainest.get(column.block, _UNHEADED), _plainness(column))
    roots = {column.root for column in usable if _plainness(column) == plainest[column.block]}
    return _one_of_each([column for column in usable if column.root in roots])


def _plainness(column: SourceColumn) -> int:
    """0 if it is headed lx or qx, 1 if it is headed S(x) or px, and 2 if it is not headed."""
    is_headed = column.grounds == "heading" and not column.is_doubtful_capital
    return _UNHEADED if not is_headed else int(column.claim.kind in ("Sx", "px"))


def _one_of_each(columns: list[SourceColumn]) -> list[SourceColumn]:
    """Of one table's columns, the one to read: px last, then the plainest, and lx before qx."""

    def rank(column: SourceColumn) -> tuple[int, ...]:
        return column.holds == "px", _plainness(column), column.holds != "lx"

    best: dict[ColumnSection, SourceColumn] = {}
    for column in columns:
        best[column.root] = min(best.get(column.root, column), column, key=rank)
    return list(best.values())


def _as_named(column: SourceColumn) -> SourceColumn:
    """A column that the user names is read by its shape, unless headed as something else."""
    if column.claim.kind in headings.NEVER_QX or column.role == "mx":
        return column
    shape, headed = column.series.shape, HEADED.get(column.claim.kind)
    holds = shape if shape == "lx" or shape == "qx" else headed
    return replace(column, holds=holds, grounds="heading" if holds == headed else "shape")


def _described_by(named: list[SourceColumn], words_for_it: str) -> list[SourceColumn]:
    """The columns that `--holds` most likely describes."""
    holds = stated_holds(words_for_it)
    ultimate = [column for column in named if not column.is_select] or named
    shaped = [c for c in ultimate if c.series.shape in _SHAPES.get(holds, _RATE_SHAPES)]
    if headings.unit([words_for_it]) == 1:  # deaths could be mistaken for rates per 100,000
        shaped = [c for c in shaped if c.series.shape == "qx"] or shaped
    return (
        _tables([column for column in ultimate if column.holds == holds])
        or [column for column in ultimate if column.claim.kind == holds]
        or [column for column in ultimate if column.role == holds]
        or [column for column in shaped if column.claim.kind == "unknown" and not column.role]
        or shaped
        or ultimate
    )


def _with_stated_holds(column: SourceColumn, words_for_it: str) -> SourceColumn:
    told, unit = headings.meaning((words_for_it,)), headings.unit([words_for_it])
    holds, claim = stated_holds(words_for_it), column.claim
    # "qx+2" moves the ages, and "qx" settles them where the heading has left them open.
    is_open = column.select and claim.ages_later is None and not column.is_by_selection
    if told.ages_later or is_open:
        claim = told._replace(duration=claim.duration, ages_later=told.ages_later or 0)
    known_unit = column.unit if holds == (column.role or column.holds) else None
    return replace(
        column, claim=claim, holds=holds, grounds="user", unit=unit if unit > 1 else known_unit
    )
