"""A triangle kept as a list, with a row for each origin and development."""

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise

from ca2_workbook.errors import InputError
from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.reading.grid import is_missing, text_of
from ca2_workbook.topics.shared.user_files import UserFile, is_amount, named_column
from ca2_workbook.topics.triangle.shape import ClaimRows, require_within_limit
from ca2_workbook.topics.triangle.words import DEVELOPMENT, ORIGIN, TOTAL, YEAR

_WHOLE = re.compile(r"\d+(\.0+)?")


def listed_claims(file: UserFile, column: str | None) -> ClaimRows | None:
    """None if the file is no such list."""
    grid = file.grid
    if not (found := _columns(file, column)):
        return None
    heading_row, origin, development, amount = found
    rows: dict[tuple[str, str], int] = {}  # by origin and development
    for row, cells in grid.rows.items():
        labels = text_of(cells.get(origin, "")), text_of(cells.get(development, ""))
        is_note = not is_amount(cells.get(amount)) and not re.search(r"\d", labels[1])
        is_total = TOTAL.search(" ".join([*labels, text_of(next(iter(cells.values())))]))
        if row <= heading_row or is_note or is_total:
            continue
        if not all(labels):
            fault = 'this row lacks its origin or its development: give both, or "Total".'
            raise grid.refusal(row, development if labels[0] else origin, fault)
        if labels in rows:
            fault = f"row {rows[labels] + 1} has the same origin and development: add them up."
            raise grid.refusal(row, origin, fault)
        if not is_missing(cells.get(amount)):
            rows[labels] = row
    if not rows:
        raise InputError(f"{file.name} has no figures under its headings: check it.")
    origins, developments = (_in_order(labels) for labels in zip(*rows, strict=True))
    require_within_limit(len(origins), len(developments))
    amounts = dict(zip(rows, file.amounts((row, amount) for row in rows.values()), strict=True))
    are_dates = all(map(YEAR.match, developments))
    # A date of payment or valuation counts from its origin's first.
    own = [
        developments[_first_date(developments, one, amounts) if are_dates else 0 :]
        for one in origins
    ]

    def place(n: int, age: int) -> str:
        at = own[n][age] if age < len(own[n]) else f"after {own[n][-1]}"
        return f"{file.name}, origin {origins[n]}, development {at}"

    return ClaimRows(
        [[amounts.get((one, d)) for d in ages] for one, ages in zip(origins, own, strict=True)],
        place,
        origins,
        () if are_dates else developments,
        f"{file.name}, column {grid.line(amount)}",
    )


def _columns(file: UserFile, column: str | None) -> tuple[int, int, int, int] | None:
    """The row of headings, and the columns of the origin, the development and the amount."""
    grid = file.grid
    body = [row for row, cells in grid.rows.items() if _is_an_entry(cells)]
    if not body:
        return None
    heading_row = max((row for row in grid.rows if row < body[0]), default=-1)
    headings = {c: text_of(entry) for c, entry in grid.rows.get(heading_row, {}).items()}
    listed = {c: [grid.cells.get((row, c)) for row in body] for c in grid.rows[body[0]]}
    repeating = [c for c, cells in listed.items() if 1 < len({*cells} - {None}) < _count(cells)]
    developments = [c for c in repeating if DEVELOPMENT.search(headings.get(c, ""))]
    origins = [c for c in repeating if ORIGIN.search(headings.get(c, "")) and c not in developments]
    labels = {*origins, *developments}
    if len(developments) > 1 and len(origins) == 1:  # a lag, and the date that it gives
        developments = [c for c in developments if not YEAR.match(text_of(listed[c][0] or ""))]
    if len(developments) != 1 or len(origins) != 1:
        first, second, *rest = listed
        if not {first, second} <= {*repeating} or any(None in cells for cells in listed.values()):
            return None
        has_years = [all(YEAR.search(text_of(e or "")) for e in listed[c]) for c in (first, second)]
        if len(rest) > 1 or has_years != [True, False]:
            fault = 'say which column is which: head them "origin", "development" and "amount".'
            raise grid.refusal(body[0], first, fault)
        origins, developments, labels = [first], [second], {first, second}
    others = [c for c in listed if c not in labels and any(map(is_amount, listed[c]))]
    return (
        heading_row,
        origins[0],
        developments[0],
        named_column(file, headings, others, column),
    )


def _is_an_entry(cells: Mapping[int, Entry]) -> bool:
    figures = sum(bool(re.search(r"\d", text_of(entry))) for entry in cells.values())
    return figures >= 3 and any(map(is_amount, cells.values()))


def _count(cells: list[Entry | None]) -> int:
    return len(cells) - cells.count(None)


def _in_order(labels: Iterable[str]) -> list[str]:
    """Sorted if they are numbers or start with a year, and otherwise as they come."""
    distinct = list(dict.fromkeys(labels))
    if all(map(_WHOLE.fullmatch, distinct)):
        distinct.sort(key=float)
        gaps = [float(later) - float(earlier) for earlier, later in pairwise(distinct)]
        if gaps and min(gaps) < max(gaps) <= 24:  # wider gaps are between dates
            after = distinct[gaps.index(max(gaps))]
            raise InputError(f"the list skips the period after {after}: give its rows, 0 if nil.")
    elif all(map(YEAR.match, distinct)):
        distinct.sort(key=lambda label: list(map(int, re.findall(r"\d+", label))))
    return distinct


def _first_date(dates: list[str], origin: str, amounts: Mapping[tuple[str, str], float]) -> int:
    listed = next(n for n, date in enumerate(dates) if (origin, date) in amounts)
    return min(listed, dates.index(origin)) if origin in dates else listed
