"""Cells as the XML of an .xlsx sheet, for the engine and for the written workbook alike.

XlsxWriter takes five times as long over them, so it writes all of a workbook but its cells.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

from ca2_workbook.spreadsheets.addresses import column_letters
from ca2_workbook.spreadsheets.formulas import CopiedDown
from ca2_workbook.spreadsheets.values import ErrorValue, Expression, Value, escaped

NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Strip(NamedTuple):
    """Cells one under another, which are all formulas or all typed."""

    column: int
    row: int
    contents: Sequence[object]
    style: int = 0  # the number of their format
    values: Sequence[Value] | None = None  # what the formulas give, to be stored beside them


class SharedStrings(dict[str, int]):
    """Each piece of text in a workbook, with the number by which its cells refer to it."""

    def __missing__(self, text: str) -> int:
        number = self[text] = len(self)
        return number

    def xml(self) -> str:
        items = "".join(f'<si><t xml:space="preserve">{_text(text)}</t></si>' for text in self)
        return f'<sst xmlns="{NAMESPACE}" uniqueCount="{len(self)}">{items}</sst>'


def sheet_data(
    strips: Iterable[Strip], strings: SharedStrings, heights: Mapping[int, float] | None = None
) -> str:
    """The <sheetData> element. With `heights`, it has just those rows, in that order."""
    rows: defaultdict[int, list[str]] = defaultdict(list)
    for column, top, contents, style, values in sorted(strips, key=itemgetter(0)):
        start, styled = f'<c r="{column_letters(column)}', f'" s="{style}"' if style else '"'
        row = top
        if not isinstance(contents[0], Expression):
            for content in contents:
                row += 1
                rows[row].append(f"{start}{row}{styled}{_typed(content, strings)}")
            continue
        for formula, value in zip(_formulas(contents), values or repeat(None), strict=False):
            row += 1
            if value is None:
                cell = f"{start}{row}{styled}><f>{formula}</f></c>"
            elif isinstance(value, float):
                cell = f"{start}{row}{styled}><f>{formula}</f><v>{value!r}</v></c>"
            else:
                kind = "e" if isinstance(value, ErrorValue) else "str"
                cell = f'{start}{row}{styled} t="{kind}"><f>{formula}</f><v>{_text(value)}</v></c>'
            rows[row].append(cell)
    settings = dict.fromkeys(sorted(rows), "")
    if heights is not None:
        settings = {row + 1: f' ht="{size:g}" customHeight="1"' for row, size in heights.items()}
    lines = (f'<row r="{row}"{more}>{"".join(rows[row])}</row>' for row, more in settings.items())
    return f"<sheetData>{''.join(lines)}</sheetData>"


def _formulas(contents: Sequence[object]) -> Iterable[str]:
    if isinstance(contents, CopiedDown):
        return contents.spelt(_markup(contents.pattern[1:]))
    return [_markup(str(formula)[1:]) for formula in contents]


def _typed(content: object, strings: SharedStrings) -> str:
    if isinstance(content, str) and content:
        return f' t="s"><v>{strings[content]}</v></c>'
    return f"><v>{content}</v></c>" if isinstance(content, float | int) else "/>"


@lru_cache(maxsize=1024)
def _text(text: str) -> str:
    return _markup(escaped(_NOT_XML.sub(" ", text)))


def _markup(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
