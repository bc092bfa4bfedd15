"""Cell values that are more than a plain number or text."""

import re

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class Percentage(float):
    """A fraction that its cell displays as a percentage."""

    __slots__ = ()


class ErrorValue(str):
    """An error such as #DIV/0!."""

    __slots__ = ()


def escaped(text: str) -> str:
    """Text as a spreadsheet file holds it, where a bare _x0041_ would stand for "A"."""
    return _ESCAPE.sub(r"_x005F\g<0>", text) if "_x" in text else text


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text
