"""An .xls file: its values from xlrd, and the formulas and charts that xlrd passes over."""

import io
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import xlrd
from xlrd import compdoc, formula

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import damaged
from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.formulas import Token, respelt
from ca2_workbook.spreadsheets.values import Entry, ErrorValue, Percentage
from ca2_workbook.spreadsheets.worksheet import DrawnChart, Spreadsheet, Worksheet
from ca2_workbook.spreadsheets.xlsx import shows_percent

_START, _END, _SHEET, _FORMULA, _SHARED_FORMULA = 0x0809, 0x000A, 0x0085, 0x0006, 0x04BC
_CHART_STREAM, _WORKSHEET = 0x0020, 0
_POINTS_TO_SHARED = 0x01
_EXCEL_97 = 80
_DAYS_TO_1904 = 1462
_UNREADABLE = "=?"


def read_xls(data: bytes, name: str, in_full: bool) -> Spreadsheet:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        percent = [
            shows_percent(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list
        ]
    except Exception as error:  # xlrd lets every kind of error out of a damaged file
        if "encrypted" in str(error):
            raise InputError(f"{name} is password-protected: save a copy without it.") from None
        raise damaged(name, error) from None

    def entry(cell: xlrd.sheet.Cell) -> Entry:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return (Percentage if percent[cell.xf_index] else float)(cell.value)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return ErrorValue(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_DATE:  # a number of days, as in the other formats
            return float(cell.value + _DAYS_TO_1904 * book.datemode)
        return "TRUE or FALSE" if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value)

    sheets = [Worksheet(sheet.name, bool(sheet.visibility)) for sheet in book.sheets()]
    for sheet, source in zip(sheets, book.sheets(), strict=True):
        for row in range(source.nrows):
            sheet.values |= {(row, n): entry(cell) for n, cell in enumerate(source.row(row))}
    if in_full and book.biff_version >= _EXCEL_97:
        with suppress(Exception):  # the values were read, and are of use without the formulas
            return _with_formulas(book, data, sheets)
    return Spreadsheet(sheets, {}, None)


def _with_formulas(book: Any, data: bytes, sheets: list[Worksheet]) -> Spreadsheet:
    """What a chart plots is not read: only whether there is one."""
    stream = compdoc.CompDoc(data, logfile=io.StringIO()).get_named_stream("Workbook")
    listed = [body for code, body in _records(stream, 0) if code == _SHEET]
    has_chart = any(body[5] != _WORKSHEET for body in listed)
    starts = [struct.unpack_from("<I", body)[0] for body in listed if body[5] == _WORKSHEET]
    for sheet, start in zip(sheets, starts, strict=True):
        cells: dict[Position, bytes] = {}
        shared: dict[bytes, bytes] = {}
        for code, body in _records(stream, start):
            if code == _FORMULA:
                latest = struct.unpack_from("<HH", body)
                cells[latest] = _compiled(body, 20)
            elif code == _SHARED_FORMULA:
                shared[cells[latest]] = _compiled(body, 8)
            elif code == _START:
                has_chart |= struct.unpack_from("<H", body, 2)[0] == _CHART_STREAM
        sheet.formulas = {
            at: _spelt(book, shared.get(compiled, b""), at)
            if compiled[0] == _POINTS_TO_SHARED
            else _spelt(book, compiled)
            for at, compiled in cells.items()
        }
    names = {
        name.name: _spelt(book, name.raw_formula[: name.basic_formula_len])[1:]
        for name in book.name_obj_list
        if not name.builtin
    }
    return Spreadsheet(sheets, names, [DrawnChart("", [])] * has_chart)


def _spelt(book: Any, compiled: bytes, origin: Position = (0, 0)) -> str:
    # A shared formula counts from its cell. Any other counts from A1, and xlrd can read its
    # references to other sheets only if it is taken as shared there.
    kind = formula.FMLA_TYPE_SHARED
    try:
        text = formula.decompile_formula(book, compiled, len(compiled), kind, *origin)
    except Exception:  # xlrd lets every kind of error out of a token that it does not know
        return _UNREADABLE
    return respelt(f"={text}", _as_typed) if text else _UNREADABLE


def _as_typed(token: Token) -> str:
    """xlrd spells B2*10 as B2:B2*10.0."""
    if token.address:
        return str(token.address._replace(corners=tuple(dict.fromkeys(token.address.corners))))
    return token.text.removesuffix(".0") if token.kind == "number" else token.text


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts here, with those of any chart inside it."""
    depth = 0
    while True:
        code, size = struct.unpack_from("<HH", stream, start)
        yield code, stream[start + 4 : start + 4 + size]
        depth += (code == _START) - (code == _END)
        if depth == 0:
            return
        start += 4 + size


def _compiled(body: bytes, offset: int) -> bytes:
    size = struct.unpack_from("<H", body, offset)[0]
    return body[offset + 2 : offset + 2 + size]
