"""A sheet or a text file as sparse cells."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from ca2_workbook.errors import InputError
from ca2_workbook.settings.numerals import read_numeral
from ca2_workbook.spreadsheets.addresses import Position, address, column_letters
from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.life_table import SelectRates

_MISSING = re.compile(r"#?n/?a|n\.a\.|nan|null|none|[-–—－.…:]{1,3}", re.IGNORECASE)
_FRACTION = re.compile(r"0([.,])\d+|\d[\d .,]*([.,])(?:\d\d?|\d{4,})")
_UNIT_SIGN = re.compile(r"(?<=[\d\s])[%‰]$")


@dataclass(frozen=True)
class Grid:
    file: str
    sheet: str  # "" for a text file
    cells: dict[Position, Entry]  # text is stripped, and blanks are left out
    across: bool = False  # rows and columns are swapped, to read ages that run along a row
    hidden: bool = False
    # What the format itself says of the table:
    name: str = ""
    description: str = ""
    notes: tuple[str, ...] = ()
    select: SelectRates | None = None
    why_no_select: str = ""
    by_age: bool = False  # the file is XML, so a message can name no row or column

    @cached_property
    def columns(self) -> dict[int, dict[int, Entry]]:
        columns: defaultdict[int, dict[int, Entry]] = defaultdict(dict)
        for row, entries in self.rows.items():
            for column, entry in entries.items():
                columns[column][row] = entry
        return dict(sorted(columns.items()))

    @cached_property
    def rows(self) -> dict[int, dict[int, Entry]]:
        rows: defaultdict[int, dict[int, Entry]] = defaultdict(dict)
        for row, column in sorted(self.cells):
            rows[row][column] = self.cells[row, column]
        return dict(rows)

    @cached_property
    def decimal_mark(self) -> str:
        """The one that its figures show, or "" if they leave that open or show both."""
        texts = (entry for entry in self.cells.values() if isinstance(entry, str))
        marks = {found[1] or found[2] for found in map(_FRACTION.fullmatch, texts) if found}
        return marks.pop() if len(marks) == 1 else ""

    def transposed(self) -> "Grid":
        cells = {(column, row): entry for (row, column), entry in self.cells.items()}
        return replace(self, cells=cells, across=not self.across)

    def address(self, row: int, column: int) -> str:
        return address(column, row) if self.across else address(row, column)

    def line(self, column: int) -> str:
        """What a person would call a column: its letter, or its number if it is really a row."""
        return str(column + 1) if self.across else column_letters(column)

    def place(self, row: int, column: int) -> str:
        if self.by_age:
            return "its values"
        return f"row {(column if self.across else row) + 1} (cell {self.address(row, column)})"

    def refusal(self, row: int, column: int, fault: str) -> InputError:
        sheet = f", sheet {self.sheet}" if self.sheet else ""
        return InputError(f"{self.file}{sheet}, {self.place(row, column)}: {fault}")


def text_of(entry: Entry) -> str:
    return " ".join(entry.split()) if isinstance(entry, str) else f"{entry:.15g}"


def quoted(entry: Entry) -> str:
    text = text_of(entry)
    return f'"{text[:40]}"' if isinstance(entry, str) and not is_number(entry) else text


def is_missing(entry: Entry | None) -> bool:
    return entry is None or (isinstance(entry, str) and _MISSING.fullmatch(entry) is not None)


def without_sign(text: str) -> tuple[str, int]:
    """A figure's digits, and what its % or ‰ divides them by."""
    text = text.removeprefix("'")  # left behind when a cell was forced to be text
    if _UNIT_SIGN.search(text):
        return text[:-1].rstrip(), 100 if text[-1] == "%" else 1000
    return text, 1


@lru_cache(maxsize=4096)
def is_number(entry: Entry | None) -> bool:
    if not isinstance(entry, str):
        return entry is not None
    if entry.replace(".", "", 1).isdecimal():  # the usual case, and much quicker
        return True
    digits = without_sign(entry)[0]
    return any(read_numeral(digits, mark) is not None for mark in ".,")
