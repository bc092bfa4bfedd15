"""A1 addresses. Rows and columns count from 0 everywhere else."""

import re
from functools import cache
from typing import NamedTuple

Position = tuple[int, int]

LAST_ROW, LAST_COLUMN = 1_048_575, 16_383
_CORNER = r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?"
_ADDRESS = re.compile(rf"((?:'(?:[^']|'')+'|[^'!]+)!)?{_CORNER}(:\1?{_CORNER})?")


@cache
def column_letters(column: int) -> str:
    quotient, remainder = divmod(column, 26)
    return (column_letters(quotient - 1) if quotient > 0 else "") + chr(ord("A") + remainder)


@cache
def column_number(letters: str) -> int:
    return (column_number(letters[:-1]) + 1 if letters[:-1] else 0) * 26 + ord(letters[-1]) - 65


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


@cache
def sheet_prefix(sheet: str) -> str:
    plain = re.fullmatch(r"[A-Za-z]{3,}", sheet) and sheet.upper() not in ("TRUE", "FALSE")
    return f"{sheet}!" if plain else "'" + sheet.replace("'", "''") + "'!"


def sheet_named(prefix: str) -> str:
    """The name in a prefix such as 'Scenario 1'!."""
    name = prefix.removesuffix("!")
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


def scope_and_name(defined_name: str) -> tuple[str, str]:
    """The sheet that a name such as 'Contract 1'!qx is confined to, if any, and the name itself."""
    prefix, _, name = defined_name.rpartition("!")
    return sheet_named(prefix), name


def position(reference: str) -> Position:
    letters = reference.rstrip("0123456789")
    if not 0 < len(letters) <= 3:
        raise ValueError(f"{reference[:20]} is not a cell")
    return int(reference[len(letters) :]) - 1, column_number(letters)


class Corner(NamedTuple):
    """One end of an address. That of whole columns has no row, and the other way about."""

    row: int | None
    column: int | None
    row_dollar: str = ""
    column_dollar: str = ""

    def copied(self, down: int, across: int) -> "Corner":
        row, column, row_dollar, column_dollar = self
        return Corner(
            row if row is None or row_dollar else row + down,
            column if column is None or column_dollar else column + across,
            row_dollar,
            column_dollar,
        )

    def __str__(self) -> str:
        letters = "" if self.column is None else column_letters(self.column)
        digits = "" if self.row is None else self.row + 1
        return f"{self.column_dollar}{letters}{self.row_dollar}{digits}"


class Reference(NamedTuple):
    """A rectangle of cells, however its address was spelt."""

    sheet: str  # in capitals
    top: int
    left: int
    bottom: int
    right: int

    @property
    def is_one_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    def holds(self, at: Position) -> bool:
        return self.top <= at[0] <= self.bottom and self.left <= at[1] <= self.right


class Address(NamedTuple):
    """Cells as a formula spells them: B2, 'My inputs'!$B$2:$B$9, A:A or 3:5."""

    prefix: str  # the sheet, with its quotes and its !
    corners: tuple[Corner, ...]  # one or two

    @classmethod
    def parse(cls, text: str) -> "Address | None":
        if not (match := _ADDRESS.fullmatch(text)):
            return None
        parts = match.groups("")
        corners = [_corner(*parts[1:5]), *([_corner(*parts[6:])] if parts[5] else [])]
        shapes = {(corner.row is not None, corner.column is not None) for corner in corners}
        are_whole_lines = corners[1:] and shapes in ({(True, False)}, {(False, True)})
        is_on_the_sheet = all((corner.column or 0) <= LAST_COLUMN for corner in corners)
        if is_on_the_sheet and (shapes == {(True, True)} or are_whole_lines):
            return cls(parts[0], tuple(corners))
        return None

    def read_from(self, sheet: str) -> Reference:
        """The cells that it means in a formula on this sheet."""
        first, last = self.corners[0], self.corners[-1]
        return Reference(
            (sheet_named(self.prefix) or sheet).upper(),
            first.row or 0,
            first.column or 0,
            LAST_ROW if last.row is None else last.row,
            LAST_COLUMN if last.column is None else last.column,
        )

    def copied(self, down: int, across: int) -> "Address":
        return Address(self.prefix, tuple([end.copied(down, across) for end in self.corners]))

    def __str__(self) -> str:
        return self.prefix + ":".join(map(str, self.corners))


def _corner(column_dollar: str, letters: str, row_dollar: str, digits: str) -> Corner:
    column = column_number(letters.upper()) if letters else None
    return Corner(int(digits) - 1 if digits else None, column, row_dollar, column_dollar)


class Area(NamedTuple):
    """Cells in one column."""

    sheet: str
    row: int
    column: int
    rows: int = 1

    @classmethod
    def parse(cls, reference: str) -> "Area | None":
        found = Address.parse(reference.removeprefix("="))
        if not found or not found.prefix:
            return None
        _, top, left, bottom, right = found.read_from("")
        return (
            cls(sheet_named(found.prefix), top, left, bottom - top + 1) if left == right else None
        )

    @property
    def positions(self) -> list[Position]:
        return [(row, self.column) for row in range(self.row, self.row + self.rows)]

    @property
    def label(self) -> str:
        """Its first cell, as a person would name it."""
        return f"{self.sheet}!{address(self.row, self.column)}"

    def cell(self, offset: int) -> "Area":
        return Area(self.sheet, self.row + offset, self.column)

    def __str__(self) -> str:
        letters = column_letters(self.column)
        end = f":${letters}${self.row + self.rows}" if self.rows > 1 else ""
        return f"{sheet_prefix(self.sheet)}${letters}${self.row + 1}{end}"
