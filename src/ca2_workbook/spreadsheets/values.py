"""Cell values that are more than a plain number or text."""

import re

from ca2_workbook.spreadsheets.addresses import Position

Entry = float | str  # what a filled cell shows
Value = Entry | None
Cells = dict[str, dict[Position, Entry]]  # by sheet; an Expression is a formula
UNCALCULATED = "=(a formula with no stored value)"

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class Percentage(float):
    """A fraction that its cell displays as a percentage."""

    __slots__ = ()


class ErrorValue(str):
    """An error such as #DIV/0!."""

    __slots__ = ()


class Boolean(str):
    """TRUE or FALSE as a logical value, and not as text."""

    __slots__ = ()


class Expression(str):
    """A formula as Excel shows it. Any other str is text."""

    __slots__ = ()


def tidied(cells: dict[Position, Entry]) -> dict[Position, Entry]:
    """Without blanks, or spaces around text."""
    stripped = (
        (at, entry.replace("\u200b", "").strip() if type(entry) is str else entry)
        for at, entry in cells.items()
    )
    return {at: entry for at, entry in stripped if entry != ""}


def escaped(text: str) -> str:
    """Text as a spreadsheet file holds it, where a bare _x0041_ would stand for "A"."""
    return _ESCAPE.sub(r"_x005F\g<0>", text) if "_x" in text else text


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text
