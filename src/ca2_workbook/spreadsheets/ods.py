"""An OpenDocument spreadsheet, with its formulas and addresses respelt as Excel's."""

import re

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import MOST_CELLS, Archive, local, parse_xml, too_large
from ca2_workbook.spreadsheets.values import UNCALCULATED, Entry, ErrorValue, Percentage
from ca2_workbook.spreadsheets.worksheet import ChartLine, DrawnChart, Spreadsheet, Worksheet

_MANIFEST = "META-INF/manifest.xml"
_QUOTED_SHEET = r"'(?:[^']|'')*'"
_CELL = rf"\$?({_QUOTED_SHEET}|[^.:'\[\] ]*)\.([$\w]+)"
_RANGE = re.compile(rf"{_CELL}(?::{_CELL})?")
_SPELT_OTHERWISE = re.compile(rf'"[^"]*"|\[((?:{_QUOTED_SHEET}|[^\]])*)\]|;|COM\.MICROSOFT\.')
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
# In any language: #NV, #ЗНАЧ! or Fehler:502. But ### is a number that is short of room.
_ERROR_OVER_ZERO = re.compile(r"#[^#].*|[^\W\d]+: ?5\d\d")


def read_ods(archive: Archive, in_full: bool) -> Spreadsheet:
    if b"encryption-data" in archive.read(_MANIFEST):
        raise InputError(f"{archive.name} is password-protected: save a copy without it.")
    if archive.read("content.xml").count(b":table-cell") > 2 * MOST_CELLS:
        raise too_large(archive.name, f"has more than {MOST_CELLS:,} cells")
    reader = _OdsReader(archive.name)
    archive.stream("content.xml", reader.start, reader.end, reader.text.append)
    return Spreadsheet(reader.sheets, reader.names, _charts(archive) if in_full else None)


def _charts(archive: Archive) -> list[DrawnChart]:
    listed = (e.get("full-path", "") for e in parse_xml(archive.read(_MANIFEST), archive.name))
    objects = (archive.read(p) for p in listed if p.endswith("/content.xml") and p in archive)
    charts = (parse_xml(xml, archive.name) for xml in objects if b"<chart:chart" in xml)
    values = "values-cell-range-address"
    return [
        DrawnChart("", [ChartLine("", _address(s.get(values, ""))) for s in chart.iter("series")])
        for chart in charts
    ]


def _formula(text: str) -> str:
    def respelt(piece: re.Match[str]) -> str:
        if piece[1] is not None:
            return _address(piece[1])
        return {";": ",", "COM.MICROSOFT.": ""}.get(piece[0], piece[0])

    if not text.startswith("of:"):
        return text.removeprefix("msoxl:")
    return _SPELT_OTHERWISE.sub(respelt, text.removeprefix("of:"))


def _address(text: str) -> str:
    """$Data.$B$2:.$B$9 as Data!$B$2:$B$9."""
    if not (match := _RANGE.fullmatch(text)):
        return text
    sheet, first, _, last = match.groups()
    return (f"{sheet}!" if sheet else "") + first + (f":{last}" if last else "")


class _OdsReader:
    """Repeated blank rows and cells are skipped over, never expanded."""

    def __init__(self, name: str) -> None:
        self.sheets: list[Worksheet] = []
        self.names: dict[str, str] = {}
        self.text: list[str] = []
        self._style = ""
        self._hiding_styles: set[str] = set()
        self._name = name
        self._sheet = Worksheet("")
        self._cell: dict[str, str] = {}
        self._row = self._column = self._rows = self._filled = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, given = local(tag), {local(key): value for key, value in attributes.items()}
        if tag == "style":
            self._style = given.get("name", "")
        elif tag == "table-properties" and given.get("display") == "false":
            self._hiding_styles.add(self._style)
        elif tag == "table":
            is_hidden = given.get("style-name") in self._hiding_styles
            self._sheet, self._row = Worksheet(given.get("name", ""), is_hidden), 0
            self.sheets.append(self._sheet)
        elif tag == "named-range":
            self.names[given.get("name", "")] = _address(given.get("cell-range-address", ""))
        elif tag == "named-expression":
            self.names[given.get("name", "")] = _formula(given.get("expression", ""))
        elif tag == "table-row":
            self._column, self._rows = 0, int(given.get("number-rows-repeated", 1))
        elif tag.endswith("table-cell"):
            self._cell = given
            self.text.clear()
        elif tag in ("s", "p", "tab", "line-break"):
            self.text.append(" ")

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "annotation":
            self.text.clear()
        elif tag == "table-row":
            self._row += self._rows
        elif tag.endswith("table-cell"):
            columns = int(self._cell.get("number-columns-repeated", 1))
            if (entry := self._entry()) != "" or "formula" in self._cell:
                self._fill(entry, columns)
            self._column += columns

    def _entry(self) -> Entry:
        text, kind = "".join(self.text).strip(), self._cell.get("value-type")
        # LibreOffice gives an error a type of its own. Excel stores 0, and only shows the error.
        is_over_zero = self._cell.get("value") == "0" and _ERROR_OVER_ZERO.fullmatch(text)
        if kind == "error" or is_over_zero or _ERROR.fullmatch(text):
            return ErrorValue(text or self._cell.get("string-value", "#VALUE!"))
        if "value" in self._cell:
            return (Percentage if kind == "percentage" else float)(self._cell["value"])
        blank_result = kind is not None or bool(self.text)
        return UNCALCULATED if "formula" in self._cell and not blank_result else text

    def _fill(self, entry: Entry, columns: int) -> None:
        self._filled += abs(self._rows * columns)
        if self._filled > MOST_CELLS:
            raise too_large(self._name, f"has more than {MOST_CELLS:,} cells")
        for row in range(self._row, self._row + self._rows):
            for column in range(self._column, self._column + columns):
                self._sheet.values[row, column] = entry
                if "formula" in self._cell:
                    self._sheet.formulas[row, column] = _formula(self._cell["formula"])
