"""A column's figures, by age."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from math import isfinite
from typing import NamedTuple

from ca2_workbook.errors import InputError
from ca2_workbook.settings.limits import OLDEST_AGE
from ca2_workbook.settings.numerals import read_numeral
from ca2_workbook.spreadsheets.values import UNCALCULATED, Entry, Percentage
from ca2_workbook.tables.reading.ages import age_in
from ca2_workbook.tables.reading.blocks import AgeBlock
from ca2_workbook.tables.reading.grid import is_missing, is_number, quoted, without_sign
from ca2_workbook.tables.reading.headings import is_age_heading

RECALCULATE = (
    "it is a formula with no stored value: open the file in Excel or LibreOffice, recalculate "
    "it and save it."
)


class AgeFigure(NamedTuple):
    age: int
    value: Decimal
    row: int
    column: int
    has_own_unit: bool  # typed or formatted with % or ‰, so that no heading rescales it
    has_sign: bool

    @property
    def shown(self) -> str:
        return f"{float(self.value):.12g}"


Reading = list[AgeFigure]


class Values(NamedTuple):
    figures: Reading  # in age order, as lx or as qx
    notes: list[str]
    warnings: list[str]

    @property
    def by_age(self) -> dict[int, float]:
        return {figure.age: float(figure.value) for figure in self.figures}


@dataclass(frozen=True, eq=False)
class ColumnSection:
    """A column, or one section of it where a table is printed in several side by side."""

    block: AgeBlock
    column: int

    def readings(self, strict: bool = True) -> list[Reading]:
        """The figures with a decimal point and, if that differs, with a decimal comma."""
        cells = self.block.grid.columns[self.column]
        filled = [(row, cells[row]) for row in self.block.ages if not is_missing(cells.get(row))]
        tried = [[self._figure(row, entry, ".") for row, entry in filled]]
        if None in tried[0] or all(_could_have_a_comma(entry) for _, entry in filled):
            tried.append([self._figure(row, entry, ",") for row, entry in filled])
        fewest = min(figures.count(None) for figures in tried)
        best = [figures for figures in tried if figures.count(None) == fewest]
        if fewest and strict:
            raise self._not_a_number(*filled[best[0].index(None)])
        readings = [[figure for figure in figures if figure] for figures in best]
        return readings[:1] if readings[0] == readings[-1] else readings

    def likeliest_reading(self) -> Reading:
        """Where the column could be read both ways, the rest of the file may show which."""
        point, *comma = self.readings(strict=False)
        if not comma:
            return point
        if mark := self.block.grid.decimal_mark:
            return point if mark == "." else comma[0]
        # Survivors fall, and are large. Rates rise, and are small.
        smaller, larger = sorted((point, *comma), key=lambda reading: sum(f.value for f in reading))
        return larger if min(larger).value > max(larger).value else smaller

    def _figure(self, row: int, entry: Entry, mark: str) -> AgeFigure | None:
        if isinstance(entry, str):
            digits, divisor = without_sign(entry)
            number = read_numeral(digits, mark)
        else:
            number, divisor = Decimal(repr(float(entry))), 1
        if number is None or not isfinite(number):
            return None
        has_sign = divisor > 1
        number, has_unit = number / divisor, has_sign or isinstance(entry, Percentage)
        return AgeFigure(self.block.ages[row], number, row, self.column, has_unit, has_sign)

    def _not_a_number(self, row: int, entry: Entry) -> InputError:
        fault = f"{quoted(entry)} at age {self.block.ages[row]} is not a number: correct it."
        if is_number(entry):
            fault = (
                f"{quoted(entry)} at age {self.block.ages[row]} is not written like the rest of "
                "its column: use one decimal mark throughout."
            )
        return self.block.grid.refusal(
            row, self.column, RECALCULATE if entry == UNCALCULATED else fault
        )

    def require_ages_at_the_ends(self) -> None:
        """A first or last row whose age is mistyped must not be dropped without a word."""
        block = self.block.whole or self.block
        cells = block.grid.cells
        for row in (block.first_row - 1, block.last_row + 1):
            age, figure = cells.get((row, block.age_column)), cells.get((row, self.column))
            is_figure = is_number(figure) or figure == UNCALCULATED
            if not is_figure or (age is not None and is_number(age) and age_in(age) is not None):
                continue
            like_an_age = age == UNCALCULATED or re.search(r"\d", quoted(age or ""))
            if row > block.last_row:
                # A total is not data, and nor is the 0 of a formula that was filled too far.
                is_data = like_an_age or (is_missing(age) and figure not in (0, "0"))
            elif isinstance(age, str) and is_age_heading(age):
                is_data = False
            else:  # the figure may itself be a heading, such as a year
                is_data = like_an_age or _under_a_heading(block, row, self.column)
            if is_data:
                raise bad_age(block, row)

    def in_age_order(self, reading: Reading) -> Reading:
        """The figures from the youngest age, with none repeated and none left out."""
        figures = sorted(reading, key=lambda figure: figure.age)
        grid, ages = self.block.grid, self.block.age_column
        pairs = list(pairwise(figures))
        for one, other in pairs:
            if one.age == other.age:
                raise grid.refusal(
                    other.row,
                    ages,
                    f"age {other.age} is repeated from {grid.place(one.row, ages)}: keep one row "
                    "for each age.",
                )
        gaps = [(one, other) for one, other in pairs if other.age > one.age + 1]
        if len(gaps) > max(1, len(pairs) / 2):
            one, other = gaps[0]
            raise grid.refusal(
                other.row,
                ages,
                f"the ages jump from {one.age} to {other.age}, and so on: this is an abridged "
                "table, and single years of age are needed. Use the complete table.",
            )
        if gaps:
            raise self._gap(*gaps[0])
        return figures

    def _gap(self, one: AgeFigure, other: AgeFigure) -> InputError:
        block, age = self.block, one.age + 1
        for row in block.ages:
            if block.ages[row] == age:
                return block.grid.refusal(row, self.column, f"age {age} has no value: fill it in.")
        if abs(other.row - one.row) == 2 and (one.row + other.row) // 2 in block.grid.rows:
            return bad_age(block, (one.row + other.row) // 2, f" Age {age} is missing.")
        return block.grid.refusal(
            other.row,
            block.age_column,
            f"age {age} is missing, since the ages go from {one.age} to {other.age}: add a row "
            "for every age.",
        )


def _could_have_a_comma(entry: Entry) -> bool:
    """Whether it is a number if the decimal mark is a comma. The first "0.5" settles a column."""
    return not isinstance(entry, str) or read_numeral(without_sign(entry)[0], ",") is not None


def _under_a_heading(block: AgeBlock, row: int, column: int) -> bool:
    """Whether this cell is data: it is no year, and the heading of the ages stands higher up."""
    cells = block.grid.cells
    if re.fullmatch(r"(19|20)\d\d", quoted(cells[row, column])):
        return False
    over = (cells.get((higher, block.age_column)) for higher in block.heading_rows if higher < row)
    is_duration = age_in(cells[row, column]) is not None
    return not is_duration and any(isinstance(text, str) and is_age_heading(text) for text in over)


def bad_age(block: AgeBlock, row: int, consequence: str = "") -> InputError:
    entry = block.grid.cells.get((row, block.age_column))
    if entry == UNCALCULATED:
        fault = RECALCULATE
    elif entry is None:
        fault = "this row has a figure but no age: give it one, or leave a blank row before it."
    else:
        fault = f"{quoted(entry)} is not a whole age from 0 to {OLDEST_AGE}: correct or remove it."
    return block.grid.refusal(row, block.age_column, fault + consequence)
