"""A table of lives and leavers as a textbook prints it, typed or read from a file."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AMOUNT, OLDEST_AGE
from ca2_workbook.tables.reading.grid import Grid, is_missing, text_of
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared.causes import read_keys
from ca2_workbook.topics.shared.steps import read_part
from ca2_workbook.topics.shared.user_files import FILE_KEYS, is_amount, user_file

_PRINTED_ROUNDING = 1e-4  # the share by which a printed table's lives may miss its own subtraction
Figures = list[float]


def read_column(value: object) -> Figures | str:
    """Figures from the first age on, or else words: a heading, or a file's name."""
    if isinstance(value, str) and not is_amount(value):
        return values.text(value, longest=1000)
    listed = value if isinstance(value, list) else [value]
    if isinstance(value, dict) or not 0 < len(listed) <= OLDEST_AGE + 1:
        raise ValueError("is not a list with a figure for each age, such as [80, 70, 65].")
    return [read_part("a figure", one, partial(values.amount, limits=AMOUNT)) for one in listed]


def read_lives(value: object) -> Figures | dict[str, Any]:
    if isinstance(value, dict) and "file" in value:
        return read_keys(value, FILE_KEYS)
    column = read_column(value)
    return {"file": column} if isinstance(column, str) else column


def with_table(given: Given) -> dict[str, Any]:
    """Its settings, with the radix, the term and the leavers' steps that such a table gives."""
    settings = given.settings
    counted = [cause for cause in settings["causes"] if "leavers" in cause]
    lives: Any = settings.get("lives") or [radix for _, radix in settings.get("radix", ())]
    if {"lives", "radix"} <= given.own.keys():
        raise InputError("lives and radix both give the lives at the outset: keep one.")
    if not lives:
        if counted:
            raise InputError("leavers need the lives that they leave: add lives = 10000, say.")
        return settings
    columns = [cause["leavers"] for cause in counted]
    is_read = isinstance(lives, dict)
    if any(isinstance(one, str) != is_read for one in columns) or (is_read and not columns):
        raise InputError(
            'with lives = "a file", give each of its causes leavers = "its heading". '
            "Otherwise, give lives and leavers as lists of figures."
        )
    if is_read:
        lives, *columns = _from_file(given, lives, columns)
    years = _years(lives, columns, settings)
    steps = iter(tuple(enumerate(column[:years], start=1)) for column in columns)
    listed = [c | {"leavers": next(steps)} if "leavers" in c else c for c in settings["causes"]]
    return (
        settings
        | {"causes": listed, "radix": ((1, lives[0]),)}
        | ({"term": years} if years else {})
    )


def _years(lives: Figures, columns: Sequence[Figures], settings: Mapping[str, Any]) -> int:
    """The term, or 0 if nothing gives it. Raises InputError if the table does not add up."""
    age, left, lengths = settings["age"], lives[0], {len(column) for column in columns}
    if not left:
        raise InputError(f"there are no lives at age {age}: start from an age that has some.")
    if len(lengths) > 1:
        raise InputError("the lists of leavers differ in length: give 0 where nobody leaves.")
    rows = max(lengths, default=0)
    if len(lives) > rows + 1:
        raise InputError(f"lives has {len(lives)} ages, but leavers {rows}: give the rest of them.")
    years: int = settings.get("term", rows)
    if columns and years > rows:
        raise InputError(
            f"term = {years}, but there are leavers only to age {age + rows - 1}: make it {rows} "
            "or less, or give more."
        )
    for t, leaving in enumerate(zip(*(column[:years] for column in columns), strict=True)):
        if sum(leaving) > left * (1 + 1e-12):
            raise InputError(
                f"{sum(leaving):,.10g} leave at age {age + t}, but only {left:,.10g} are there: "
                "correct the leavers, or the lives."
            )
        slack, left = _PRINTED_ROUNDING * left, left - sum(leaving)
        if lives[t + 1 :] and abs(lives[t + 1] - left) > slack:
            raise InputError(
                f"lives has {lives[t + 1]:,.10g} at age {age + t + 1}, but the leavers leave "
                f"{left:,.10g}: add any cause that is missing, or correct the figures."
            )
    return years


def _from_file(given: Given, choice: Mapping[str, Any], headings: Sequence[str]) -> list[Figures]:
    """The lives and then each cause's leavers, from the question's age on."""
    file, age = user_file(given, choice), given.settings["age"]
    grid = file.grid
    top, columns = _headed(grid, headings)
    body = {row: cells for row, cells in grid.rows.items() if row > top}
    ages, lives = [*sorted({column for cells in body.values() for column in cells}), -1, -1][:2]
    by_age = {text_of(cells[ages]): row for row, cells in reversed(body.items()) if ages in cells}
    rows: list[int] = []
    while (row := by_age.get(str(age + len(rows)))) and len(rows) < OLDEST_AGE:
        rows.append(row)
    if not rows or {ages, lives} & {*columns} or (rows[0], lives) not in grid.cells:
        raise InputError(
            f"{grid.file} has no lives at age {age}: its first column must hold the ages and its "
            "second the lives, with the leavers after them."
        )
    if str(age + len(rows) + 1) in by_age:
        raise InputError(f"{grid.file} has no row for age {age + len(rows)}: add it.")
    places = [[(row, column) for row in rows] for column in (lives, *columns)]
    filled = [at for column in places for at in column if not is_missing(grid.cells.get(at))]
    figures = dict(zip(filled, file.amounts(filled), strict=True))
    for at in (at for at, figure in figures.items() if figure < 0):
        raise grid.refusal(*at, "a number of lives cannot be negative: correct it.")
    # A last row with lives alone only closes the table.
    years = len(rows) - (len(rows) > 1 and all(column[-1] not in figures for column in places[1:]))
    table = [[figures.get(at, 0.0) for at in column] for column in places]
    return [table[0], *(column[:years] for column in table[1:])]


def _headed(grid: Grid, headings: Sequence[str]) -> tuple[int, list[int]]:
    """The row that has all these headings, and the column of each."""

    def plain(text: str) -> str:
        return re.sub(r"\s", "", text).casefold()

    for row, cells in grid.rows.items():
        found = {plain(text_of(entry)): column for column, entry in cells.items()}
        if all(plain(heading) in found for heading in headings):
            return row, [found[plain(heading)] for heading in headings]
    wanted = " and ".join(map(values.shown, headings))
    raise InputError(
        f"no row of {grid.file} has the headings {wanted}: give leavers as the file spells them."
    )
