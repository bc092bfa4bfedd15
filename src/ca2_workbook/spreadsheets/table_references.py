"""References to an Excel table, such as Rates[[#This Row],[Interest]]."""

import re

from ca2_workbook.spreadsheets.addresses import address, sheet_prefix
from ca2_workbook.spreadsheets.formulas import parse
from ca2_workbook.spreadsheets.xlsx import ExcelTable

_ITEM = re.compile(r"\[((?:'.|[^]['])*)\]")


def table_range(table: ExcelTable, brackets: str, row: int) -> str | None:
    """The cells that the brackets after a table's name pick out, for a formula in this row."""
    for _, top, left, bottom, right in parse(table.cells, "").references:
        first, last = top + table.heading_rows, bottom - table.total_rows
        parts = {
            "#all": (top, bottom),
            "#data": (first, last),
            "#headers": (top, first - 1),
            "#totals": (last + 1, bottom),
            "#this row": (row, row),
        }
        places = {name.lower(): number for number, name in enumerate(table.columns, start=left)}
        rows: list[tuple[int, int]] = []
        columns = []
        for item in filter(None, _ITEM.findall(brackets.lower())):
            if item in parts:
                rows.append(parts[item])
            elif (name := re.sub("'(.)", r"\1", item)) in places:
                columns.append(places[name])
            else:
                return None
        rows, columns = rows or [parts["#data"]], columns or [left, right]
        start, end = (min(rows)[0], min(columns)), (max(rows)[1], max(columns))
        if start[0] <= end[0]:
            corners = dict.fromkeys((address(*start), address(*end)))
            return sheet_prefix(table.sheet) + ":".join(corners)
    return None
