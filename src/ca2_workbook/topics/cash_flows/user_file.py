"""Flows from a user's own spreadsheet or text file: a column of times or dates, and of amounts."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from ca2_workbook.errors import InputError
from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.reading.grid import Grid, is_missing, quoted, text_of
from ca2_workbook.topics.cash_flows import directions
from ca2_workbook.topics.cash_flows.dates import dates_in, is_date
from ca2_workbook.topics.cash_flows.entries import FlowEntry, date_of
from ca2_workbook.topics.cash_flows.keys import FIRST_DATE, TIME_UNITS
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared.payments import TIME, require_few_rows
from ca2_workbook.topics.shared.user_files import (
    UserFile,
    column_choices,
    is_amount,
    named_column,
    user_file,
)

_WHEN = re.compile(
    r"\b(dat[eu]\w*|time|t|when|(year|yr|quarter|month|week|day|period)s?|jahr|fecha|année)\b", re.I
)
_AMOUNT = re.compile(r"amount|flow|\bnet\b|payment|\bcf\b|betrag|montant|importe", re.I)
_FOOT = re.compile(r"((grand |sub-?)?totals?|sum|summe|x?npv|x?irr|yield)( (at|@) .*)?\W*", re.I)
_BALANCE = re.compile(
    r"((opening|closing|starting|ending|beginning|previous|final) balance|balance"
    r"|(balance )?((brought|carried) (forward|fwd|down)|[bc]/(f|fwd|d))"
    r"|(anfangs|end)saldo|solde (initial|final))( (at|as at|as of|on) .*)?\W*",
    re.I,
)
_CALENDAR, _DAY_NUMBERS = range(1900, 2300), range(10_000, 110_000)
_MOST_DOUBTS = 4
_DASHES = ("-", "–", "—")


class FileFlows(NamedTuple):
    entries: list[FlowEntry]
    source: str  # what was read, for the user to check
    doubts: list[str]


def flows_in_file(given: Given, settings: dict[str, Any]) -> FileFlows:
    file, left_out = _without_balances(_upright(user_file(given, settings)))
    grid = file.grid
    rows = _rows_of_flows(grid)
    require_few_rows(len(rows))
    columns = sorted(
        {c for row in rows for c, entry in grid.rows[row].items() if _is_figure(entry)}
    )
    headings = {c: _heading(grid, rows[0], c) for c in columns}
    when = _column_of_times(file, rows, headings, settings.get("dates_in"))
    of_amounts = {
        c: heading
        for c, heading in headings.items()
        if c != when and any(is_amount(grid.rows[row].get(c)) for row in rows)
    }
    if not of_amounts:
        raise _no_flows(grid)
    signs = directions.columns_of_amounts(file, of_amounts, settings)
    _require_every_flow(grid, rows, when, signs)
    by_row = directions.net_amounts(file, rows, signs)
    amounts = by_row.values()
    unit = settings.get("times_in", "")
    moments = _moments(file, rows, when, headings[when], unit, settings.get("date_order"))
    read = " and ".join(headings[c][:30] or grid.line(c) for c in signs)
    money_in, money_out = (sum(abs(a) for a in amounts if a * sign > 0) for sign in (1, -1))
    return FileFlows(
        [{"at": at, "amount": amount} for at, amount in zip(moments, amounts, strict=True)],
        f"{file.name} ({read}): {money_in:,.2f} in and {money_out:,.2f} out",
        [
            *left_out,
            *directions.doubts(grid, by_row, when, headings, set(signs)),
            *_without_an_amount(grid, rows, when)[:_MOST_DOUBTS],
        ],
    )


def _without_an_amount(grid: Grid, rows: list[int], when: int) -> list[str]:
    """A warning for each row of the list that has a time and no other figure. A dash means 0."""
    listed = set(rows)
    return [
        f"{grid.file}, {grid.place(row, when)}: this time or date has no amount, so is left out."
        for row, cells in grid.rows.items()
        if rows[0] - 1 <= row <= rows[-1] + 1 and row not in listed and _is_figure(cells.get(when))
        if not any(entry in _DASHES for entry in cells.values())
    ]


def _without_balances(file: UserFile) -> tuple[UserFile, list[str]]:
    """A statement's opening and closing balances are no flows. The first few get a warning."""
    grid = file.grid
    found = {
        row: f"{grid.file}, {grid.place(row, column)}: {quoted(entry)} is taken as a balance, and "
        "is left out. If it is a flow, describe it in other words."
        for row, cells in grid.rows.items()
        for column, entry in cells.items()
        if isinstance(entry, str) and _BALANCE.fullmatch(entry)
        if any(map(is_amount, cells.values()))
    }
    kept = {at: entry for at, entry in grid.cells.items() if at[0] not in found}
    return replace(file, grid=replace(grid, cells=kept)), list(found.values())[:_MOST_DOUBTS]


def _is_figure(entry: Entry | None) -> bool:
    return is_amount(entry) or is_date(entry)


def _is_total(cells: dict[int, Entry]) -> bool:
    """Whether a row starts with just such a word. "Total rent" describes a flow."""
    first = next(iter(cells.values()))
    return isinstance(first, str) and bool(_FOOT.fullmatch(first))


def _upright(file: UserFile) -> UserFile:
    """Flows that run along the rows are turned to run down the columns."""
    grid = file.grid
    across, down = (
        max((sum(map(_is_figure, line.values())) for line in lines.values()), default=0)
        for lines in (grid.rows, grid.columns)
    )
    is_labelled = any(
        _WHEN.search(text_of(first))
        and sum(map(_is_figure, rest)) > 1
        and all(map(_is_figure, rest))
        for first, *rest in (row.values() for row in grid.rows.values())
        if isinstance(first, str) and not _is_figure(first)
    )
    is_headed = any(
        isinstance(e, str) and _WHEN.search(e) and _is_figure(grid.cells.get((r + 1, c)))
        for (r, c), e in grid.cells.items()
        if not _is_figure(e)
    )
    return (
        replace(file, grid=grid.transposed())
        if not is_headed and (is_labelled or across > down > 0)
        else file
    )


def _rows_of_flows(grid: Grid) -> list[int]:
    """Those that have two figures or more, and are not called a total."""
    rows = [
        row
        for row, cells in grid.rows.items()
        if sum(map(_is_figure, cells.values())) > 1 and not _is_total(cells)
    ]
    if not rows:
        raise _no_flows(grid)
    return rows


def _no_flows(grid: Grid) -> InputError:
    for at, entry in sorted(grid.cells.items()):
        if text_of(entry)[:1].isdigit() and not _is_figure(entry):
            fault = "is not a date or an amount: write it like 2025-03-31 or -1200.50."
            return grid.refusal(*at, f"{quoted(entry)} {fault}")
    return InputError(
        f"{grid.file} has no rows with both a time or a date and an amount: give it a column of "
        "each."
    )


def _heading(grid: Grid, first_row: int, column: int) -> str:
    above = [e for row, e in grid.columns[column].items() if row < first_row and not _is_figure(e)]
    return text_of(above[-1]) if above else ""


def _column_of_times(
    file: UserFile, rows: list[int], headings: dict[int, str], wanted: str | None
) -> int:
    if wanted is not None:
        return named_column(file, headings, list(headings), wanted, "dates_in")
    grid = file.grid
    dated = [c for c in headings if any(is_date(grid.rows[row].get(c)) for row in rows)]
    named = [
        c
        for c, heading in headings.items()
        if _WHEN.search(heading) and not _AMOUNT.search(heading)
    ]
    called_dates = [c for c in named if headings[c].lower().startswith("dat")]
    found = dated or called_dates or named or ([min(headings)] if len(headings) == 2 else [])
    if len(found) != 1:
        remedy = column_choices(grid, headings, found or list(headings), "dates_in")
        raise InputError(
            f"{grid.file}: it is not clear which column holds the times or dates: write {remedy}."
        )
    return found[0]


def _require_every_flow(grid: Grid, rows: list[int], when: int, signs: dict[int, int]) -> None:
    """A row that has only a time, or only an amount, must not be lost."""
    listed = set(rows)
    for row, cells in grid.rows.items():
        has_time = _is_figure(cells.get(when))
        # Further off, it is a note or an input, such as the rate of interest.
        is_near = rows[0] - 1 <= row <= rows[-1] + 1
        if _is_total(cells) or not (is_near or (has_time and row > rows[0])):
            continue
        if not has_time and any(is_amount(cells.get(column)) for column in signs):
            fault = "this amount has no time or date: give it one, or label it Total."
            if when in cells:
                fault = f"{quoted(cells[when])} is not a time or a date: correct it."
            raise grid.refusal(row, when, fault)
        for column in signs if has_time else ():
            if not is_missing(cells.get(column)) and not is_amount(cells[column]):
                raise grid.refusal(
                    row, column, f"{quoted(cells[column])} is not an amount: correct it."
                )
        if not has_time and row in listed:
            raise grid.refusal(row, when, "this row has no time or date: correct it.")


def _moments(
    file: UserFile, rows: list[int], column: int, heading: str, unit: str, order: str | None
) -> list[float] | list[date]:
    grid, places = file.grid, [(row, column) for row in rows]
    if any(is_date(grid.cells[at]) for at in places):
        return dates_in(grid, places, order)
    times = file.amounts(places)
    if not unit:
        with suppress(ValueError):  # as 20250331
            days = [date.fromisoformat(f"{time:.15g}") for time in times]
            if all(day.year in _CALENDAR and day >= FIRST_DATE for day in days):
                return days
    are_days = all(time >= _DAY_NUMBERS.start and int(time) in _DAY_NUMBERS for time in times)
    if are_days and not unit and not re.search("day", heading, re.I):
        return [date_of(time) for time in times]
    unit = unit or next((u for u in TIME_UNITS if re.search(rf"\b{u}?\b", heading, re.I)), "")
    if not unit and re.search("period", heading, re.I):
        choices = " or ".join(f'times_in = "{u}"' for u in list(TIME_UNITS)[:3])
        raise grid.refusal(
            rows[0], column, f'"{heading}" does not say how long a period is: write {choices}.'
        )
    start = (
        min(times) if unit in ("", "years") and all(int(time) in _CALENDAR for time in times) else 0
    )
    years = [(time - start) / TIME_UNITS[unit or "years"] for time in times]
    for at, time in zip(places, years, strict=True):
        if not TIME.allow(time):
            raise grid.refusal(
                *at,
                f"{quoted(grid.cells[at])} is not a date, or a time from 0 to {TIME.highest:,g} "
                "years: correct it.",
            )
    return years
