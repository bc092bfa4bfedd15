"""A user's own file of figures, as rows of cells, and the keys that choose it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.files.paths import one_path
from ca2_workbook.files.reading import decode, read_bytes
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import LARGEST_AMOUNT
from ca2_workbook.settings.numerals import read_numeral
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.values import UNCALCULATED, Entry
from ca2_workbook.tables.reading.grid import Grid, quoted
from ca2_workbook.topics.given import Given

_SIGN = r"(?:[A-Z]{0,2}[$£€¥₹₩₦₪₱฿]|GBP|USD|EUR|CHF|ZAR|INR|AUD|CAD|kr\.?|zł|R(?= ?\d))"
_CURRENCY = re.compile(rf"^([-−(]?)\s*{_SIGN}\s*|\s*{_SIGN}(?=\)?$)")
_NEGATIVE = re.compile(r"\((.*)\)|(.*\d)-")  # as accountants write it
_RUN_TOGETHER = re.compile(r"[\t;|]|\d,|,\d|\s\s\d|\d\s+[-(]?\d(?!\d?:)")
_WORDED_DATE = re.compile(r"[^\W\d]+\.? \d\d?, \d{4}")
_HEADINGS_WITH_COMMAS = re.compile(r'^[^\d\n]*\w"?,"?[^\W\d]', re.MULTILINE)
_TAIL_OF_A_NUMBER = re.compile(r"0\d\d(?:\.\d+)?")


def _decimal_mark(value: object) -> str:
    if value not in (".", ","):
        raise ValueError('is not "." or ",".')
    return str(value)


FILE_KEYS: dict[str, Reader] = {
    "file": partial(values.text, longest=1000),
    "sheet": values.text,
    "decimal_mark": _decimal_mark,
}


@dataclass(frozen=True)
class UserFile:
    """`grid.rows` has the filled cells, and `grid.refusal` makes a message that names one."""

    grid: Grid
    decimal_mark: str = ""  # if the user has said
    has_commas: bool = False  # between its columns

    @property
    def name(self) -> str:
        return self.grid.file + f", sheet {self.grid.sheet}" * bool(self.grid.sheet)

    def amounts(self, places: Iterable[Position]) -> list[float]:
        """The figures in these cells, which must all have the same decimal mark."""
        entries = {at: self.grid.cells[at] for at in places}
        for at, entry in entries.items():
            if fault := _fault(entry):
                raise self.grid.refusal(*at, fault)
        marks = self.decimal_mark or ".,"
        readings = [[amount_in(entry, mark) for entry in entries.values()] for mark in marks]
        best, *others = sorted(readings, key=lambda reading: reading.count(None))
        has_rival = bool(others) and None not in others[0] and not self.has_commas
        for n, (at, entry) in enumerate(entries.items()):
            if best[n] is None:
                fault = "has another decimal mark than the rest: write them all alike."
                raise self.grid.refusal(*at, f"{quoted(entry)} {fault}")
            if has_rival and others[0][n] != best[n]:
                raise self.grid.refusal(
                    *at,
                    f"{entry} could be {best[n]:.15g} or {others[0][n]:.15g}: "
                    'add decimal_mark = "." or decimal_mark = ",".',
                )
        return [figure or 0.0 for figure in best]


def user_file(
    given: Given, settings: Mapping[str, Any], *, one_column: bool = False, ragged: bool = False
) -> UserFile:
    """The file that `FILE_KEYS` have chosen in `settings`. Raises InputError.

    Say if it may have just `one_column`, or `ragged` rows that stop short, as a triangle's do.
    """
    # These are slow to import, and most questions have no file.
    from ca2_workbook.spreadsheets.opening import SAVE_AS, read_spreadsheet
    from ca2_workbook.tables.reading.text import text_grid

    path = one_path(settings["file"], given.shared.folder)
    if "\\" in settings["file"] and not path.exists():  # a path written on Windows
        path = one_path(settings["file"].replace("\\", "/"), given.shared.folder)
    data, name, mark = read_bytes(path), path.name, settings.get("decimal_mark", "")
    given.shared.files.append(path)
    if spreadsheet := read_spreadsheet(data, name):
        grids = [Grid(name, s.name, s.values, hidden=s.hidden) for s in spreadsheet.sheets]
        return UserFile(_chosen_sheet(grids, name, settings.get("sheet")), mark)
    if data.startswith(b"%PDF") or (text := decode(data, name)).lstrip().startswith("<"):
        raise InputError(f"{name} is a PDF, a web page or XML: copy its figures, and {SAVE_AS}")
    if "sheet" in given.own:
        raise InputError(f"{name} is a text file, which has no sheets: leave sheet out.")
    fewest = 1 if one_column and not _HEADINGS_WITH_COMMAS.search(text) else 2
    grid = text_grid(text, name, partial(_is_sound, fewest), ragged)
    if not grid.cells:
        raise InputError(f"{name} is empty: choose the file that holds the figures.")
    commas_in_cells = sum(str(entry).count(",") for entry in grid.cells.values())
    return UserFile(grid, mark, has_commas=text.count(",") > commas_in_cells)


def named_column(
    file: UserFile,
    headings: Mapping[int, str],
    columns: Sequence[int],
    wanted: str | None,
    key: str = "column",
) -> int:
    """The one of these columns that has the wanted heading or letter, or else the only one."""
    names = {column: headings.get(column) or file.grid.line(column) for column in columns}
    chosen = [c for c in columns if wanted is None or names[c].casefold() == wanted.casefold()]
    chosen = chosen or [c for c in columns if file.grid.line(c) == str(wanted).upper()]
    if len(chosen) == 1:
        return chosen[0]
    if not columns:
        raise InputError(f"{file.name} has no column of amounts: choose the file that holds them.")
    fault = "several columns of figures" if wanted is None else f'no one column "{wanted}"'
    remedy = column_choices(file.grid, headings, columns, key)
    raise InputError(f"{file.name} has {fault}: write {remedy}.")


def column_choices(
    grid: Grid, headings: Mapping[int, str], columns: Sequence[int], key: str
) -> str:
    """What to write for each column: its heading, or its letter if no heading singles it out."""
    every = [headings.get(column, "") for column in columns]
    names = (
        heading if heading and every.count(heading) == 1 else grid.line(column)
        for column, heading in zip(columns[:20], every, strict=False)
    )
    return " or ".join(f'{key} = "{name}"' for name in names)


def amount_in(entry: Entry, decimal_mark: str) -> float | None:
    """A sum of money as a cell spells it, such as "£1,200.50", "1 200,50 €" or "(300)"."""
    if not isinstance(entry, str):
        return float(entry)
    text = _CURRENCY.sub(r"\1", entry.removeprefix("'"))
    if negative := _NEGATIVE.fullmatch(text):
        text = "-" + (negative[1] or negative[2] or "").strip()
    figure = read_numeral(text, decimal_mark)
    return None if figure is None else float(figure)


@lru_cache(maxsize=2**16)  # a reader asks about each cell several times
def is_amount(entry: Entry | None) -> bool:
    return entry is not None and any(amount_in(entry, mark) is not None for mark in ".,")


def _fault(entry: Entry) -> str:
    if entry == UNCALCULATED:
        return "its formula has no stored value: open the file, and save it again."
    if not is_amount(entry):
        return f"{quoted(entry)} is not an amount: correct it."
    if isinstance(entry, str) and _TAIL_OF_A_NUMBER.fullmatch(entry):
        return f"{entry} looks like the end of a number that was split: remove its separators."
    if not abs(amount_in(entry, ".") or amount_in(entry, ",") or 0) <= LARGEST_AMOUNT:
        return f"{quoted(entry)} has more than the 15 digits that a cell keeps: use other units."
    return ""


def _is_sound(fewest: int, fields: list[str]) -> bool:
    """Whether a line has been split into an amount and perhaps more, with none run together."""
    others = [text for text in map(str.strip, fields) if not is_amount(text)]
    is_mangled = any(_RUN_TOGETHER.search(_WORDED_DATE.sub("", text)) for text in others)
    return len(fields) >= fewest and len(others) < len(fields) and not is_mangled


def _chosen_sheet(grids: list[Grid], name: str, sheet: str | None) -> Grid:
    from ca2_workbook.tables.reading.questions import on_sheet

    filled = [g for g in grids if not g.hidden and any(map(is_amount, g.cells.values()))]
    chosen = filled if sheet is None else on_sheet(grids, sheet)
    if len(chosen) == 1:
        return chosen[0]
    choices = " or ".join(f'sheet = "{grid.sheet}"' for grid in filled[:20])
    if not choices:
        raise InputError(f"{name} has no figures: choose the file that holds them.")
    fault = "figures on several sheets" if sheet is None else f'no sheet "{sheet}"'
    raise InputError(f"{name} has {fault}: write {choices}.")
