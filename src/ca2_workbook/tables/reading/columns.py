"""The columns beside the ages, and all that is known of each."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import dropwhile
from typing import Literal

from ca2_workbook.errors import InputError
from ca2_workbook.spreadsheets.values import UNCALCULATED
from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.ages import Numbered, numbered
from ca2_workbook.tables.reading.blocks import AgeBlock
from ca2_workbook.tables.reading.figures import ColumnSection
from ca2_workbook.tables.reading.grid import is_number
from ca2_workbook.tables.reading.headings import UNKNOWN, Meaning
from ca2_workbook.tables.reading.relations import AssumedTable, LifeFunction, Relation
from ca2_workbook.tables.reading.shapes import FiguresByAge
from ca2_workbook.tables.reading.words import says, words

Holds = Literal["lx", "qx", "px", "mx", "mu"]
Grounds = Literal["user", "heading", "context", "neighbours", "shape"]

# What a heading is taken to hold, with no word from the user.
HEADED: dict[str, Holds] = {"lx": "lx", "Lx": "lx", "Sx": "lx", "qx": "qx", "px": "px"}
_NUMBER = re.compile(r"\d{1,4}")


@dataclass(eq=False)
class SourceColumn:
    section: ColumnSection
    continuations: list[ColumnSection] = field(default_factory=list)  # more ages, printed alongside
    # What its headings claim:
    claim: Meaning = UNKNOWN
    select: list["SourceColumn"] = field(default_factory=list)  # if this is their ultimate column
    years_since_selection: int = 0  # if this is a select column, whether they count from 0 or 1
    # What its neighbours show:
    follows: "SourceColumn | None" = None  # the column that this one is worked out from
    role: LifeFunction | None = None  # and as what
    followers: list["SourceColumn"] = field(default_factory=list)
    confirms: bool = False  # whether that proves what both columns are
    contradicts: "SourceColumn | None" = None  # the table beside it, which it is no part of
    # What it is taken to hold, and why:
    holds: Holds | None = None
    grounds: Grounds = "shape"
    unit: int | None = None  # where the user or its neighbours have settled it

    @property
    def block(self) -> AgeBlock:
        return self.section.block

    @property
    def sections(self) -> list[ColumnSection]:
        return [self.section, *self.continuations]

    @cached_property
    def heading(self) -> tuple[str, ...]:
        return self.block.heading(self.section.column)

    @cached_property
    def overhead(self) -> tuple[str, ...]:
        return self.block.overhead(self.section.column)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Whatever a person might call this column."""
        claim = (*self.block.keys, *self.heading, *self.overhead, self.block.grid.description)
        return tuple(filter(None, claim))

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset().union(*map(words, self.labels))

    @cached_property
    def qualifiers(self) -> frozenset[str]:
        return headings.qualifiers(self.labels)

    @cached_property
    def sex(self) -> tuple[bool, bool]:
        """Whether its labels say male, and whether female. The m of "m.e." says neither."""
        labels = " ".join(self.labels).replace(".", "")
        return says("male", labels), says("female", labels) or "qy" in self.words

    @cached_property
    def caption(self) -> str:
        """The few labels that best tell it from the others."""
        group = [text for text in self.overhead[:1] if len(text) < 25]
        return ", ".join(
            text[:60] for text in (*self.block.keys, *group, *self.heading[:1]) if text
        )

    @property
    def name(self) -> str:
        """As a message names it: column B ("Males, lx")."""
        grid = self.block.grid
        place = f"{'row' if grid.across else 'column'} {grid.line(self.section.column)}"
        return f'{place} ("{self.caption}")' if self.caption else place

    @property
    def root(self) -> ColumnSection:
        """The same for every column of one life table."""
        return self.follows.root if self.follows else self.section

    @property
    def is_select(self) -> bool:
        return self.claim.duration is not None

    @property
    def is_by_selection(self) -> bool:
        """Whether each row is an age at selection, by the headings or by a column of x + 2."""
        row = self.block.first_row
        attained = Numbered(self.block.ages[row] + len(self.select), "")
        after = (e for other, e in self.block.grid.rows[row].items() if other > self.section.column)
        return (
            self.ages_are("at_selection")
            or any(column.claim.ages_later for column in self.select)
            or (bool(self.select) and attained in map(numbered, after))
        )

    @cached_property
    def numbered_before(self) -> list[int]:
        """The columns just before it, if they are worded alike and count from 0 or 1, as the years
        of a select period do in any language."""
        columns, wordings = self.block.columns, set()
        run: dict[int, int] = {}
        for column in reversed(columns[: columns.index(self.section.column)]):
            heading = "".join(self.block.heading(column)[:1])
            wordings.add(_NUMBER.sub("#", heading))
            if len(wordings) > 1 or len(numbers := _NUMBER.findall(heading)) != 1:
                break
            run = {column: int(numbers[0])} | run
        counts = list(run.values()) in (list(range(len(run))), list(range(1, len(run) + 1)))
        return list(run) if counts else []

    @property
    def is_vaguely_headed(self) -> bool:
        """Survivors and person-years are both "the living", and in capitals both are LX."""
        is_capital = self.claim.kind == "lx" and "".join(self.heading[:1]).isupper()
        return self.claim.loosely or is_capital

    @property
    def is_doubtful_capital(self) -> bool:
        return self.claim.kind == "Lx" and self.may_be_person_years

    @property
    def may_be_person_years(self) -> bool:
        is_named = self.claim.kind == "lx" and not self.is_vaguely_headed
        is_confirmed = self.is_confirmed or self.series.starts_round or is_named
        return self.role == "Lx" or not is_confirmed

    def ages_are(self, topic: str) -> bool:
        return says(topic, " ".join(self.block.age_heading[:2]))

    @cached_property
    def length(self) -> int:
        return sum(len(section.block.ages) for section in self.sections)

    @cached_property
    def series(self) -> FiguresByAge:
        """Its figures as far as they can be made out, from a cohort's first living age."""
        figures = sorted(
            figure for section in self.sections for figure in section.likeliest_reading()
        )
        living = list(dropwhile(lambda figure: not figure.value, figures))
        unit = headings.unit(self.labels)
        own = {
            figure.age: float(figure.value) * (unit if figure.has_own_unit else 1)
            for figure in living
        }
        return FiguresByAge(own, unit if any(value > 1 for value in own.values()) else 1)

    @cached_property
    def death_rates(self) -> dict[int, float]:
        return self.series.death_rates(self.holds, self.unit)

    @cached_property
    def as_table(self) -> AssumedTable:
        return AssumedTable(self.series, is_lx=self.series.falls and self.series.shape != "qx")

    def follow(self, source: "SourceColumn", relation: Relation) -> None:
        if self.follows:
            self.follows.followers.remove(self)
        self.follows, self.role, self.confirms = source, relation.role, relation.confirms
        self.unit = relation.unit if relation.confirms else None
        source.followers.append(self)

    @property
    def is_confirmed(self) -> bool:
        return any(column.confirms for column in (self, *self.followers))

    def refusal(self, fault: str) -> InputError:
        return self.block.grid.refusal(self.block.first_row, self.section.column, fault)


def columns_of(blocks: list[AgeBlock]) -> list[SourceColumn]:
    """Every column of figures. One printed in halves, side by side, is joined up."""
    columns: list[SourceColumn] = []
    latest: dict[object, SourceColumn] = {}
    for block in blocks:
        seen: Counter[tuple[str, ...]] = Counter()
        for number in block.columns:
            entries = map(block.grid.columns[number].get, block.ages)
            if not any(is_number(entry) or entry == UNCALCULATED for entry in entries):
                continue
            column = SourceColumn(ColumnSection(block, number))
            seen[column.heading] += 1
            key = (block.keys, tuple(block.heading_rows), column.heading, seen[column.heading])
            earlier = latest.get(key)
            if (
                earlier
                and max(earlier.sections[-1].block.ages.values()) + 1 == min(block.ages.values())
                and set(column.overhead) <= set(earlier.overhead)
            ):
                earlier.continuations.append(column.section)
            else:
                latest[key] = column
                columns.append(column)
    return columns
