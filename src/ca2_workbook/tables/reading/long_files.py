"""Splitting a long file's rows into tables, wherever the ages start again."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.reading.grid import Grid, text_of


class Parts(NamedTuple):
    label_columns: list[int]
    tables: list[tuple[tuple[str, ...], list[int]]]  # the labels and the rows of each


def split_into_tables(
    grid: Grid, ages: Mapping[int, int], age_column: int, columns: Sequence[int]
) -> Parts:
    """By labels such as year or sex if there are any, and else at each return to the first age."""
    run = list(ages.values())
    if len(set(run)) < 2 or 2 * len(run) < 3 * len(set(run)):
        return Parts([], _restarts(ages))
    entries = {column: _entries(grid, column, ages, column < age_column) for column in columns}
    candidates = [column for column in columns if _is_label(entries[column], run)]

    def distinct_rows(labels: Sequence[int]) -> int:
        return len(set(zip(run, *(entries[column] for column in labels), strict=True)))

    # A column is a label only if ages would repeat without it, which rules out ax or a flag.
    needed, most = list(candidates), distinct_rows(candidates)
    for column in sorted(candidates, key=lambda c: (_has_fractions(entries[c]), c), reverse=True):
        if distinct_rows(fewer := [other for other in needed if other != column]) == most:
            needed = fewer
    if not needed or 2 * most < len(run) + len(set(run)):
        return Parts([], _restarts(ages))

    def count(labels: Sequence[int]) -> int:
        return len(set(zip(*(entries[column] for column in labels), strict=True)))

    # A column that changes only when the labels do, like a country beside its code, is one too.
    labels = [column for column in candidates if count([*needed, column]) == count(needed)]
    tables: dict[tuple[Entry, ...], list[int]] = {}
    keys = zip(*(entries[column] for column in labels), strict=True)
    for row, key in zip(ages, keys, strict=True):
        tables.setdefault(key, []).append(row)
    return Parts(labels, [(tuple(map(text_of, key)), rows) for key, rows in tables.items()])


def _entries(grid: Grid, column: int, rows: Mapping[int, int], carried_down: bool) -> list[Entry]:
    """A label before the ages may be written only once, at the top of its rows."""
    entries = [grid.columns[column].get(row, "") for row in rows]
    for at in range(1, len(entries)) if carried_down else ():
        if entries[at] == "":
            entries[at] = entries[at - 1]
    return entries


def _is_label(entries: list[Entry], run: list[int]) -> bool:
    """A label keeps its value from one age to the next, whereas a figure changes."""
    kinds = len(set(entries))
    if not 1 < kinds <= len(run) / 2:
        return False
    following, pairs = dict(pairwise(sorted(set(run)))), set(zip(entries, run, strict=True))
    return 2 * sum((entry, following.get(age)) in pairs for entry, age in pairs) >= len(pairs)


def _has_fractions(entries: list[Entry]) -> bool:
    return any(mark in text_of(entry) for entry in set(entries) for mark in ".,")


def _restarts(ages: Mapping[int, int]) -> list[tuple[tuple[str, ...], list[int]]]:
    rows, run = list(ages), list(ages.values())
    starts = [at for at in range(len(run)) if run[at] == run[0] and run[at : at + 3] == run[:3]]
    if len(set(run[:3])) < 3:
        starts = [0]
    return [((), rows[start:end]) for start, end in pairwise([*starts, len(rows)])]
