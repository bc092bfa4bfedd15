"""Ages: whole numbers that make a run, whatever is written beside them."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ca2_workbook.settings.limits import OLDEST_AGE
from ca2_workbook.settings.numerals import read_numeral
from ca2_workbook.spreadsheets.values import Entry
from ca2_workbook.tables.reading.grid import is_number
from ca2_workbook.tables.reading.words import says

_LONGEST_SELECT_PERIOD = 25  # lx+2 for age 0 stands on the row x = -2
_LONGEST_WORDING = 50
# One number or a range, among anything but separators: "60세", "Y_GE85", "0 bis unter 1", "[0,1)".
_WORDS = r"[^\d;|\t%‰]"
_WORDED = re.compile(
    rf"(?P<before>{_WORDS}*)(?P<age>\d{{1,3}})(?:[.,]0+)?"
    rf"(?P<range>(?:(?![\s.,·']*\d){_WORDS}+|, ?(?=\d+[)\[]))\d{{1,3}}){{0,2}}{_WORDS}*"
    r"(?: \d\))?"  # a footnote
)
_SLIP = re.compile(r"#[A-Za-z]#|#[OoIlZS]|[OoIlZS]#")  # as in 6O


class Numbered(NamedTuple):
    number: int
    wording: str  # with # for each number, or "" for a bare one


def age_in(entry: Entry) -> int | None:
    """The age that a cell could hold: 50, "50 ans", "110+", or the start of "20-24"."""
    found = numbered(entry)
    return found.number if found and found.number >= 0 else None


@lru_cache(maxsize=4096)
def numbered(entry: Entry) -> Numbered | None:
    if isinstance(entry, str) and not is_number(entry):
        return _worded(entry) if len(entry) <= _LONGEST_WORDING else None
    number = _number(entry) if isinstance(entry, str) else entry
    if number is None or not -_LONGEST_SELECT_PERIOD <= number <= OLDEST_AGE or number % 1:
        return None
    return Numbered(int(number), "-#" if number < 0 else "")


def _number(text: str) -> float | None:
    if text.replace(".", "", 1).isdecimal():  # the usual case, and much quicker
        return float(text)
    number = read_numeral(text.removeprefix("'").replace(",", "."), ".")
    return None if number is None else float(number)


def _worded(text: str) -> Numbered | None:
    match = None if text.endswith("½") else _WORDED.fullmatch(text)
    if not match or int(match["age"]) > OLDEST_AGE:
        return None
    if says("duration", match["before"]) or match["before"].rstrip().endswith("+"):
        return None  # "Year 2" and "q[x]+1" count something else
    number, wording = int(match["age"]), re.sub(r"\d+", "#", text)
    if not match["range"] and says("under", text):
        return Numbered(0, wording) if number == 1 else None
    return Numbered(number, wording)


def ages_down(cells: Mapping[int, Entry], has_figures: Callable[[int], bool]) -> dict[int, int]:
    """The age on each row of a column that has one.

    A number among words may be a title, a page number or a slip. It is an age if the cell next to
    it is worded alike, or if it takes its place in the run that the others make.
    """
    found = {entry: each for entry in set(cells.values()) if (each := numbered(entry))}
    ages = {entry: each.number for entry, each in found.items() if not each.wording}
    if len(ages) < len(found):
        with_figures = {e for row, e in cells.items() if e in found and has_figures(row)}
        neighbours = list(pairwise(entry for entry, _ in groupby(cells.values())))
        alike = {
            found[one].wording
            for one, other in neighbours
            if one in with_figures and other in found
            if found[one].wording == found[other].wording
        }
        ages |= {entry: each.number for entry, each in found.items() if each.wording in alike}
        odd = {entry: found[entry] for entry in with_figures - ages.keys()}
        after_an_age = {other for one, other in neighbours if one in ages}
        ages |= _other_ages_in_run(odd, set(ages.values()), after_an_age)
    return {row: ages[entry] for row, entry in cells.items() if entry in ages}


def _other_ages_in_run(
    odd: dict[Entry, Numbered], run: set[int], after_an_age: set[Entry]
) -> dict[Entry, int]:
    """Those worded unlike the rest that belong all the same: "1 year", or "100 and over"."""
    ages = {entry: each.number for entry, each in odd.items() if not _SLIP.fullmatch(each.wording)}
    ones = sorted((entry for entry in ages if ages[entry] == 1), key=lambda entry: len(str(entry)))
    if len(ones) + (1 in run) == 2 and 0 not in {*run, *ages.values()}:
        ages[ones[-1]] = 0  # where two rows say 1, the longer is "under 1"
    every = {*run, *ages.values()}
    return {
        entry: age
        for entry, age in ages.items()
        if (run and age not in run and every & {age - 5, age - 1, age + 1})
        or (entry in after_an_age and age - 1 in run)
    }
