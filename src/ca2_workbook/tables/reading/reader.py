"""From a file's bytes to a life table."""

import hashlib
from dataclasses import replace
from itertools import chain
from pathlib import PurePath

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import decode
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.opening import SAVE_AS, read_spreadsheet
from ca2_workbook.tables.life_table import LifeTable
from ca2_workbook.tables.reading import remarks, soa
from ca2_workbook.tables.reading.blocks import find_blocks
from ca2_workbook.tables.reading.choosing import (
    Request,
    TableChoice,
    choose,
    matching_columns,
    stated_holds,
)
from ca2_workbook.tables.reading.columns import SourceColumn, columns_of
from ca2_workbook.tables.reading.evidence import comparable_groups, identify
from ca2_workbook.tables.reading.grid import Grid
from ca2_workbook.tables.reading.questions import Questions, on_sheet
from ca2_workbook.tables.reading.select import by_attained_age, select_rates
from ca2_workbook.tables.reading.text import text_grid

__all__ = ["Request", "read_table"]


def read_table(data: bytes, file: str, request: Request) -> LifeTable:
    choice = _chosen(_grids(data, file), file, request)
    (column,) = choice.tables
    grid, values = column.block.grid, by_attained_age(column)
    name = " ".join(filter(None, (PurePath(file).stem, request.sheet, request.column)))
    source = [*remarks.source(column), ("SHA-256", hashlib.sha256(data).hexdigest())]
    table = LifeTable(
        _printable(grid.name or name),
        values.figures[0].age,
        "lx" if column.holds == "lx" else "qx",
        tuple(float(figure.value) for figure in values.figures),
        source=tuple((label, _printable(text)) for label, text in source if text),
        notes=tuple(map(_printable, remarks.notes(choice, values))),
        warnings=tuple(map(_printable, remarks.warnings(choice, values))),
        select=grid.select,
        is_open_ended=bool(remarks.open_age(column, values)),
    )
    if ultimate := next((c for c in (column, *column.followers) if c.select and c.holds), None):
        return _with_select_rates(table, ultimate)
    return replace(table, why_no_select=grid.why_no_select or table.why_no_select)


def _grids(data: bytes, file: str) -> list[Grid]:
    """The format is told from the content, since the name may be wrong."""
    if spreadsheet := read_spreadsheet(data, file):
        grids = [Grid(file, s.name, s.values, hidden=s.hidden) for s in spreadsheet.sheets]
        grids = _own_table(grids, spreadsheet.names) or grids
    elif data.startswith(b"%PDF"):
        raise InputError(f"{file} is a PDF: copy the table into a spreadsheet, and {SAVE_AS}")
    else:
        text = decode(data, file)
        if not text.strip():
            raise InputError(f"{file} is empty: choose the file that holds the table.")
        if text.lstrip().startswith("<"):
            return soa.xtbml_grids(text, file)
        grids = [text_grid(text, file)]
    downloads = [grid for grid in grids if soa.is_download(grid)]
    return soa.download_grids(downloads[0]) if len(downloads) == len(grids) == 1 else grids


def _own_table(grids: list[Grid], names: dict[str, str]) -> list[Grid]:
    """The typed table of a workbook that this project built, found by its defined names."""
    kind = "qx" if "table_qx" in names else "lx"
    ages, typed = (Area.parse(names.get(name, "")) for name in ("table_age", f"table_{kind}"))
    if not ages or not typed:
        return []
    headings = {(ages.row - 1, ages.column): "age", (ages.row - 1, typed.column): kind}
    sheet = next((grid for grid in grids if grid.sheet == typed.sheet), None)
    if not sheet:
        return []
    wanted = (ages.column, typed.column)
    cells = {
        at: entry for at, entry in sheet.cells.items() if at[0] >= ages.row and at[1] in wanted
    }
    return [replace(sheet, cells=cells | headings)]


def _chosen(grids: list[Grid], file: str, request: Request) -> TableChoice:
    if request.holds is not None:
        stated_holds(request.holds)  # a slip in it is reported before any fault in the file
    sheets = on_sheet(grids, request.sheet)
    columns = [column for grid in sheets or grids for column in columns_of(find_blocks(grid))]
    # In a large file, only the columns near those asked for are identified, unless that fails.
    named = set(chain(*matching_columns(columns, request.column)))
    groups = comparable_groups(columns)
    for group in filter(named.intersection, groups):
        identify(group)
    choice = choose(columns, request)
    if sheets and len(choice.tables) == 1:
        return choice
    for group in filter(named.isdisjoint, groups):
        identify(group)
    questions = Questions(file, grids, columns, request)
    raise questions.no_such_sheet() if grids and not sheets else questions.refusal(choice)


def _with_select_rates(table: LifeTable, ultimate: SourceColumn) -> LifeTable:
    """A fault in the select columns stops only the contracts that ask for them."""
    try:
        rates, warnings = select_rates(ultimate)
    except InputError as fault:
        return replace(table, why_no_select=f"its select rates cannot be read: {fault}".rstrip("."))
    return replace(
        table,
        select=rates,
        why_no_select="its select rates are incomplete",
        warnings=(*table.warnings, *warnings),
    )


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text[:1000])
