"""A student's spreadsheet as values, formulas and charts, whatever its format."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import read_bytes
from ca2_workbook.spreadsheets.addresses import Position, address, sheet_prefix
from ca2_workbook.spreadsheets.opening import read_spreadsheet
from ca2_workbook.spreadsheets.values import UNCALCULATED, Entry
from ca2_workbook.spreadsheets.worksheet import DrawnChart, Worksheet


def prefix(sheet: str) -> str:
    """A sheet's name before a cell, quoted only where a reader needs it to be."""
    return f"{sheet}!" if re.fullmatch(r"\w+", sheet) else sheet_prefix(sheet)


class SheetCell(NamedTuple):
    sheet: str
    at: Position

    def __str__(self) -> str:
        return prefix(self.sheet) + address(*self.at)


@dataclass(frozen=True)
class Attempt:
    sheets: dict[str, Worksheet]
    names: dict[str, str]
    charts: list[DrawnChart] | None  # None if neither they nor the formulas can be read
    uncalculated: int = 0  # formulas with no stored value, which the engine could not give one

    def formula(self, cell: SheetCell) -> str | None:
        return self.sheets[cell.sheet].formulas.get(cell.at)

    def value(self, cell: SheetCell) -> Entry | None:
        return self.sheets[cell.sheet].values.get(cell.at)

    def all_formulas(self) -> Iterator[tuple[SheetCell, str]]:
        for name, sheet in self.sheets.items():
            yield from ((SheetCell(name, at), formula) for at, formula in sheet.formulas.items())

    def calculated(self, formulas: Mapping[SheetCell, str]) -> "Attempt":
        """The attempt with these formulas entered and calculated, and other cells as stored."""
        from ca2_workbook.marking.reading.calculation import calculated  # seldom needed, and slow

        return calculated(self, formulas)


def read_attempt(path: Path) -> Attempt:
    data = read_bytes(path)
    if not (spreadsheet := read_spreadsheet(data, path.name, in_full=True)):
        raise InputError(
            f"{path.name} is {'not a spreadsheet' if data else 'empty'}: save the attempt as "
            ".xlsx, .xlsm, .xls or .ods."
        )
    sheets, names, charts = spreadsheet
    attempt = Attempt({sheet.name: sheet for sheet in sheets}, names, charts)
    waiting = {
        cell: formula
        for cell, formula in attempt.all_formulas()
        if attempt.value(cell) == UNCALCULATED
    }
    return attempt.calculated(waiting) if waiting else attempt
