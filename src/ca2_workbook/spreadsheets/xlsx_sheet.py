"""One sheet of an .xlsx file, read as a stream of XML."""

from ca2_workbook.files.reading import local
from ca2_workbook.spreadsheets.addresses import Position, column_number, position
from ca2_workbook.spreadsheets.formulas import shifted
from ca2_workbook.spreadsheets.values import Boolean, ErrorValue, Percentage, unescaped
from ca2_workbook.spreadsheets.worksheet import Worksheet

_TRUE = ("1", "true")


class SheetReader:
    def __init__(self, sheet: Worksheet, strings: list[str], percent_styles: set[str]) -> None:
        self.text: list[str] = []
        self._sheet, self._strings, self._percent_styles = sheet, strings, percent_styles
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._formula: dict[str, str] = {}
        self._inline: list[str] = []  # the pieces of an inline string, which outranks any <v>
        self._shared: dict[str, tuple[str, Position]] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text.clear()
        if len(tag) > 1:
            tag = local(tag)
        if tag == "c":
            self._cell = attributes
            if "r" in attributes:
                self._row, self._column = position(attributes["r"])
            else:
                self._column += 1
        elif tag == "f":
            self._formula = attributes
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if _is_hidden(attributes, "ht"):
                self._sheet.hidden_rows.append(self._row)
        elif tag == "col" and _is_hidden(attributes, "width"):
            last = min(int(attributes["max"]), column_number("XFD") + 1)
            self._sheet.hidden_columns += range(int(attributes["min"]) - 1, last)
        elif tag == "drawing":
            self._sheet.drawing = next((v for k, v in attributes.items() if local(k) == "id"), "")

    def end(self, tag: str) -> None:
        if len(tag) > 1:
            tag = local(tag)
        if tag == "c":
            if self._inline:
                self._sheet.values[self._row, self._column] = unescaped("".join(self._inline))
                self._inline.clear()
            self._cell = {"t": "outside"}  # <f> also appears in the sheet's extensions
        elif self._cell.get("t") == "outside":
            return
        elif tag == "v":
            self._store("".join(self.text))
        elif tag == "f":
            self._store_formula("".join(self.text))
        elif tag == "t":
            self._inline.append("".join(self.text))
        elif tag == "rPh" and self._inline:
            self._inline.pop()  # a guide to pronunciation, which the cell does not show

    def _store(self, text: str) -> None:
        kind = self._cell.get("t", "n")
        value: float | str
        if kind == "str":
            value = unescaped(text)
        elif not text:
            return
        elif kind == "n":
            value = (Percentage if self._cell.get("s") in self._percent_styles else float)(text)
        elif kind == "s":
            value = self._strings[int(text)]
        elif kind == "b":
            value = Boolean("TRUE" if text in _TRUE else "FALSE")
        else:
            value = ErrorValue(text) if kind == "e" else text
        self._sheet.values[self._row, self._column] = value

    def _store_formula(self, text: str) -> None:
        here, kind = (self._row, self._column), self._formula.get("t")
        if kind == "shared":
            first, (row, column) = self._shared.setdefault(self._formula["si"], (text, here))
            text = text or shifted(first, self._row - row, self._column - column)
        elif kind == "array":
            self._sheet.arrays[here] = self._formula.get("ref", "")
        elif kind == "dataTable":
            text = "TABLE()"
        if text:  # Excel puts an empty formula in the cells that a volatile one spills into
            self._sheet.formulas[here] = f"={text}"


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in _TRUE or float(attributes.get(size, 1)) == 0
