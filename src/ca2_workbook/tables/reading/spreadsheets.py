"""Spreadsheet files as cells."""

import io
from dataclasses import replace

from ca2_workbook.errors import InputError
from ca2_workbook.files.addresses import Area, Position
from ca2_workbook.files.reading import MOST_CELLS, Archive, damaged, local, too_large
from ca2_workbook.files.values import Percentage
from ca2_workbook.files.xlsx import Worksheet, XlsxFile, shows_percent
from ca2_workbook.tables.reading.grid import UNCALCULATED, Entry, Grid, tidied


def xlsx_grids(archive: Archive) -> list[Grid]:
    workbook = XlsxFile(archive)
    grids = [
        Grid(archive.name, sheet.name, _xlsx_cells(sheet), hidden=sheet.hidden)
        for sheet in workbook.worksheets()
    ]
    return _own_table(workbook.names, grids) or grids


def _xlsx_cells(sheet: Worksheet) -> dict[Position, Entry]:
    # Some libraries store nothing for a formula, and some store 0 for every one.
    all_zero = len(sheet.formulas) > 3 and all(sheet.values.get(at) == 0 for at in sheet.formulas)
    uncalculated = [at for at in sheet.formulas if all_zero or at not in sheet.values]
    return tidied(sheet.values | dict.fromkeys(uncalculated, UNCALCULATED))


def _own_table(names: dict[str, str], grids: list[Grid]) -> list[Grid]:
    """The typed table of a workbook that this project built, found by its defined names."""
    kind = "qx" if "table_qx" in names else "lx"
    ages, typed = (Area.parse(names.get(name, "")) for name in ("table_age", f"table_{kind}"))
    if not ages or not typed:
        return []
    headings = {(ages.row - 1, ages.column): "age", (ages.row - 1, typed.column): kind}
    return [
        replace(
            grid,
            cells={
                (row, column): entry
                for (row, column), entry in grid.cells.items()
                if row >= ages.row and column in (ages.column, typed.column)
            }
            | headings,
        )
        for grid in grids
        if grid.sheet == typed.sheet
    ]


def xls_grids(data: bytes, name: str) -> list[Grid]:
    import xlrd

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
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        words = {xlrd.XL_CELL_DATE: "a date", xlrd.XL_CELL_BOOLEAN: "TRUE or FALSE"}
        return str(words.get(cell.ctype, cell.value))

    return [
        Grid(
            name,
            sheet.name,
            tidied(
                {
                    (row, column): entry(cell)
                    for row in range(sheet.nrows)
                    for column, cell in enumerate(sheet.row(row))
                }
            ),
            hidden=bool(sheet.visibility),
        )
        for sheet in book.sheets()
    ]


def ods_grids(archive: Archive) -> list[Grid]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError(f"{archive.name} is password-protected: save a copy without it.")
    if archive.read("content.xml").count(b":table-cell") > 2 * MOST_CELLS:
        raise too_large(archive.name, f"has more than {MOST_CELLS:,} cells")
    reader = _OdsReader(archive.name)
    archive.stream("content.xml", reader.start, reader.end, reader.text.append)
    return [Grid(archive.name, name, tidied(cells)) for name, cells in reader.sheets.items()]


class _OdsReader:
    """Repeated blank rows and cells are skipped over, never expanded."""

    def __init__(self, name: str) -> None:
        self.sheets: dict[str, dict[Position, Entry]] = {}
        self.text: list[str] = []
        self._name = name
        self._cells: dict[Position, Entry] = {}
        self._cell: dict[str, str] = {}
        self._row = self._column = self._rows = self._filled = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, given = local(tag), {local(key): value for key, value in attributes.items()}
        if tag == "table":
            self._cells, self._row = self.sheets.setdefault(given.get("name", ""), {}), 0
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
            if (entry := self._entry()) != "":
                self._fill(entry, columns)
            self._column += columns

    def _entry(self) -> Entry:
        text, kind = "".join(self.text).strip(), self._cell.get("value-type")
        if "value" in self._cell and kind != "error":
            return (Percentage if kind == "percentage" else float)(self._cell["value"])
        blank_result = kind is not None or bool(self.text)
        return UNCALCULATED if "formula" in self._cell and not blank_result else text

    def _fill(self, entry: Entry, columns: int) -> None:
        self._filled += abs(self._rows * columns)
        if self._filled > MOST_CELLS:
            raise too_large(self._name, f"has more than {MOST_CELLS:,} cells")
        for row in range(self._row, self._row + self._rows):
            for column in range(self._column, self._column + columns):
                self._cells[row, column] = entry
