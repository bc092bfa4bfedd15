"""Dates as people write them in a file. One that could be read two ways is asked about."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache

from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.reading.grid import Grid, quoted
from ca2_workbook.topics.cash_flows.entries import date_of
from ca2_workbook.topics.cash_flows.keys import FIRST_DATE

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_PART = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_DATE = re.compile(
    rf"'?{_PART}[-/., ]+{_PART}[-/., ]+(\d{{4}}|\d\d?)(?:[ t]\d\d?:[\d:.]+ ?(?:[ap]m|z)?)?", re.I
)
_GROUPED_NUMBER = re.compile(r"[\d]{1,3}(?:[., ]\d{3})+[.,]\d+")
_LAST_OF_THIS_CENTURY = 69  # for a year of two digits


@lru_cache(maxsize=2**16)
def is_date(entry: Entry | None) -> bool:
    is_text = isinstance(entry, str) and not _GROUPED_NUMBER.fullmatch(entry)
    return is_text and any(_reading(entry, is_day_first) for is_day_first in (True, False))


def _reading(entry: Entry | None, is_day_first: bool) -> date | None:
    if isinstance(entry, float):  # a spreadsheet's own date, among others that are text
        return date_of(entry) if 10_000 <= entry < 110_000 else None
    found = _DATE.fullmatch(entry or "")
    if not found:
        return None
    first, second, year = (part.lower() for part in found.groups())
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, year
    elif not first.isdigit() or (second.isdigit() and not is_day_first):
        month, day = first, second
    else:
        day, month = first, second
    with suppress(ValueError):
        century = 0 if len(year) == 4 else 2000 if int(year) <= _LAST_OF_THIS_CENTURY else 1900
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        if (
            len(year) in (2, 4)
            and (read := date(century + int(year), number, int(day))) >= FIRST_DATE
        ):
            return read
    return None


def dates_in(grid: Grid, places: Sequence[Position], order: str | None) -> list[date]:
    """`order` is what the user has said, if anything. All must be in the same order."""
    orders = (True, False) if order is None else (order == "day_first",)
    readings = [
        [_reading(grid.cells[at], is_day_first) for at in places] for is_day_first in orders
    ]
    best, *others = sorted(readings, key=lambda reading: reading.count(None))
    has_rival = bool(others) and None not in others[0]
    for n, at in enumerate(places):
        written = quoted(grid.cells[at])
        if best[n] is None:
            how = f'with date_order = "{order}"' if order else "written as the others are"
            raise grid.refusal(*at, f"{written} is not a date {how}: correct it.")
        if has_rival and others[0][n] != best[n]:
            raise grid.refusal(
                *at,
                f"{written} could be {best[n]:%d %B %Y} or {others[0][n]:%d %B %Y}: add "
                'date_order = "day_first" or date_order = "month_first".',
            )
    return [day for day in best if day]
