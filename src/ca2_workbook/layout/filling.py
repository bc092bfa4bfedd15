"""Filling down long columns of formulas in a written workbook.

They are nine in ten of a large workbook's cells, and XlsxWriter takes five times as long over
them. So it writes only the first cell of each, and the rest are put into its XML here.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from html import escape

from ca2_workbook.layout.placing import Run
from ca2_workbook.spreadsheets.addresses import address, column_letters, column_number
from ca2_workbook.spreadsheets.values import ErrorValue, Value, escaped

Filled = Iterable[tuple[Run, Sequence[Value]]]  # each column, with its calculated values

_SHEET = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_ROW = re.compile(r'<row r="(\d+)"(?: spans="[\d:]+")?([^>]*?)(?:/>|>(.*?)</row>)', re.DOTALL)
_CELL = re.compile(r'(<c r="([A-Z]+)\d+"[^>]*?(?:/>|>.*?</c>))', re.DOTALL)


def filled_down(workbook: bytes, columns_on: Callable[[int], Filled]) -> bytes:
    """The workbook with these columns, given by the number of their sheet from 0, complete."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(file, "w") as new:
        for part in old.infolist():
            data = old.read(part)
            if sheet := _SHEET.fullmatch(part.filename):
                data = _filled(data.decode(), columns_on(int(sheet[1]) - 1)).encode()
            new.writestr(part, data)
    return file.getvalue()


def _filled(xml: str, columns: Filled) -> str:
    added: dict[int, list[tuple[int, str]]] = {}
    for run, values in columns:
        opening = f'<c r="{address(run.row, run.column)}" s="'
        start = xml.index(opening) + len(opening)
        style, letters = xml[start : xml.index('"', start)], column_letters(run.column)
        formulas = escape("\n".join(map(str, run.contents[1:])), quote=False).split("\n")
        for row, (formula, value) in enumerate(zip(formulas, values[1:], strict=True), run.row + 2):
            if isinstance(value, float):
                rest = f"><f>{formula[1:]}</f><v>{value!r}</v></c>"
            else:
                kind = "e" if isinstance(value, ErrorValue) else "str"
                rest = f' t="{kind}"><f>{formula[1:]}</f><v>{escape(escaped(value or ""))}</v></c>'
            added.setdefault(row, []).append(
                (run.column, f'<c r="{letters}{row}" s="{style}"{rest}')
            )

    def with_added(row: re.Match[str]) -> str:
        if not (cells := added.pop(int(row[1]), None)):
            return row[0]
        cells += [(column_number(letters), cell) for cell, letters in _CELL.findall(row[3] or "")]
        return f'<row r="{row[1]}"{row[2]}>{"".join(cell for _, cell in sorted(cells))}</row>'

    xml = _ROW.sub(with_added, xml) if added else xml
    assert not added
    return xml
