"""The columns of a block that could be a life table."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from ca2_workbook.tables.life_table import Kind
from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.blocks import Block
from ca2_workbook.tables.reading.figures import Reading, Strand
from ca2_workbook.tables.reading.grid import UNCALCULATED, is_number
from ca2_workbook.tables.reading.headings import Meaning

_LONGEST_GROUP_LABEL = 30
_SEXES = ({"male", "males", "men", "m"}, {"female", "females", "women", "f"})


@dataclass
class Candidate:
    strand: Strand
    meaning: Meaning
    continuations: list[Strand] = field(default_factory=list)  # more ages, printed alongside
    select: list["Candidate"] = field(default_factory=list)  # by duration
    rates: "Candidate | None" = None  # the qx printed beside this lx
    passed_over: tuple[str, ...] = ()  # its neighbours that could not be made out

    @cached_property
    def heading(self) -> tuple[str, ...]:
        return self.strand.block.heading(self.strand.column)

    @cached_property
    def overhead(self) -> tuple[str, ...]:
        return self.strand.block.overhead(self.strand.column)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Whatever a person might call this column."""
        block = self.strand.block
        return (*block.keys, *self.heading, *self.overhead, *filter(None, [block.grid.description]))

    @property
    def is_headed(self) -> bool:
        return self.meaning.kind in ("lx", "qx")

    @cached_property
    def kind(self) -> Kind | None:
        """What its heading says that it holds or, failing that, what its figures look like."""
        if self.meaning.kind == "lx" or self.meaning.kind == "qx":
            return self.meaning.kind
        groups = tuple(text for text in self.overhead[:1] if len(text) <= _LONGEST_GROUP_LABEL)
        if "other" in (self.meaning.kind, headings.meaning(groups).kind) or self.is_something_else:
            return None
        divisor = headings.unit(self.labels)
        shapes = (_shape(reading, divisor) for reading in self.strand.readings(strict=False))
        return next(filter(None, shapes), None)

    @property
    def is_something_else(self) -> bool:
        return any(map(headings.is_something_else, (*self.labels, *self.strand.block.titles)))

    @property
    def ages(self) -> tuple[int, int]:
        blocks = [strand.block for strand in (self.strand, *self.continuations)]
        ages = [block.age(row) for block in blocks for row in block.rows]
        return min(ages), max(ages)


def columns_of(block: Block) -> list[Candidate]:
    """Every column that holds figures, with select columns put under their ultimate one."""
    columns = [
        Candidate(Strand(block, column), _meaning(block, column))
        for column in block.columns
        if any(
            is_number(entry := block.grid.cells.get((row, column))) or entry == UNCALCULATED
            for row in block.rows
        )
    ]
    _tell_person_years_from_survivors(columns)
    _number_durations(columns)
    found, waiting = [], []
    for column in columns:
        if column.meaning.duration is not None:
            waiting.append(column)
        elif column.meaning.kind != "other" and waiting:
            column.select, waiting = waiting, []
            found.append(column)
        elif not column.meaning.ages_later:  # lx+1 is no table of its own
            found.append(column)
    return found + waiting


def _meaning(block: Block, column: int) -> Meaning:
    headed = headings.meaning(block.heading(column))
    if headed.kind != "unknown":
        return headed
    cells = block.grid.cells
    throughout = (
        text
        for other, text in block.grid.rows[block.rows[0]].items()
        if isinstance(text, str) and cells.get((block.rows[-1], other)) == text
    )
    return headings.measure(list(throughout)) or headed


def _tell_person_years_from_survivors(columns: list[Candidate]) -> None:
    """Lx is person-years in a table that also has a small lx, or Tx; otherwise it is lx."""

    def written(column: Candidate, letter: str) -> bool:
        return any(f"{letter}x" in headings.letters_only(part) for part in column.heading)

    if any(written(c, "T") or (c.meaning.kind == "lx" and written(c, "l")) for c in columns):
        capitals = [c for c in columns if c.meaning.kind == "lx" and written(c, "L")]
        if len(capitals) < sum(c.meaning.kind in ("lx", "qx") for c in columns):
            for column in capitals:
                column.meaning = Meaning("other")


def _number_durations(columns: list[Candidate]) -> None:
    """Columns headed 0, 1, 2 or 1, 2, 3 are durations."""
    numbered = [
        c for c in columns if c.heading and c.heading[0].isdecimal() and len(c.heading[0]) < 3
    ]
    numbers = [int(column.heading[0]) for column in numbered]
    enough = len(numbers) > 1 or any(column.meaning.ultimate for column in columns)
    if enough and numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1))):
        for column, number in zip(numbered, numbers, strict=True):
            column.meaning = Meaning("unknown", number)


def _shape(reading: Reading, divisor: int) -> Kind | None:
    """Survivors fall from a radix; rates start small and rise. One slip does not hide either."""
    figures = sorted(reading, key=lambda figure: figure.age)
    values = [float(figure.value) for figure in figures]
    if not values:
        return None
    falls = sum(later <= now for now, later in pairwise(values))
    # An expectation of life or an annuity falls too, but never from so high or so round a start.
    from_a_radix = values[0] >= 200 or values[0] in (1, 100)
    if (
        from_a_radix
        and values[0] > values[-1]
        and falls >= 0.9 * (len(values) - 1) - (len(values) > 9)
    ):
        return "lx"
    rates = [
        value / (1 if f.has_own_unit else divisor) for f, value in zip(figures, values, strict=True)
    ]
    in_range = sum(0 <= rate <= 1 for rate in rates) >= 0.98 * len(rates)
    starts_small = min(rates) < 0.06 or figures[0].age >= 60
    rises = max(rates[-3:]) > 1.05 * sorted(rates)[len(rates) // 3] or len(rates) == 1
    return "qx" if in_range and starts_small and rises else None


def paired(columns: list[Candidate]) -> list[Candidate]:
    """Tables from columns: continuations are joined, and a qx is put with its own lx."""
    groups: dict[object, list[Candidate]] = {}
    for column in _joined(columns):
        sexes = tuple(bool(headings.qualifiers(column.labels) & sex) for sex in _SEXES)
        groups.setdefault((id(column.strand.block), sexes), []).append(column)
    tables = []
    for neighbours in groups.values():
        survivors = [replace(column) for column in neighbours if column.kind == "lx"]
        rates = [column for column in neighbours if column.kind != "lx"]
        alone = len(survivors) == len(rates) == 1
        for lives in survivors:
            lives.rates = next((q for q in rates if alone or _named_alike(lives, q)), None)
            rates = [q for q in rates if q is not lives.rates]
        tables += sorted([*survivors, *rates], key=lambda table: table.strand.column)
    return tables


def _named_alike(lives: Candidate, rates: Candidate) -> bool:
    same = headings.qualifiers(lives.labels) == headings.qualifiers(rates.labels)
    return same and lives.is_headed and rates.is_headed


def _joined(columns: list[Candidate]) -> list[Candidate]:
    """A book prints ages 17 to 60 and 61 to 120 side by side, under the same headings."""
    joined: list[Candidate] = []
    latest: dict[object, Candidate] = {}
    for column in columns:
        block = column.strand.block
        key = (id(block.grid), block.keys, column.heading, column.kind, tuple(block.heading_rows))
        earlier = latest.get(key)
        if (
            earlier
            and earlier.ages[1] + 1 == column.ages[0]
            and set(column.overhead) <= set(earlier.overhead)
        ):
            earlier.continuations.append(column.strand)
        else:
            latest[key] = replace(column, continuations=[])
            joined.append(latest[key])
    return joined
