"""What each column is claimed to hold: by its heading, its row labels, or the titles above it."""

import re

from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.columns import SourceColumn
from ca2_workbook.tables.reading.headings import UNKNOWN, Meaning

_LONGEST_GROUP_LABEL = 60
_ONWARDS = re.compile(r"\D\d{1,2} ?\+\Z")


def note_claims(columns: list[SourceColumn]) -> None:
    """Say what one block's columns claim to be, and put select columns under their ultimate one."""
    for column in columns:
        column.claim = _checked_against_figures(_claimed(column), column)
    _number_durations(columns)
    _word_durations(columns)
    _attach_select_columns(columns)


def _claimed(column: SourceColumn) -> Meaning:
    """By its own heading, else by the label on its rows, else by the label over its group."""
    if (own := headings.meaning(column.heading)) != UNKNOWN:
        return own
    block, rows = column.block, column.block.grid.rows
    entries = set(map(block.grid.columns[column.section.column].get, block.ages))
    if len(block.columns) > 1 and len(block.ages) > 2 and len(entries) == 1:
        return Meaning("other")  # a year or a code, the same on every row
    throughout = [
        text
        for other, text in rows[block.first_row].items()
        if isinstance(text, str) and rows[block.last_row].get(other) == text
        if text in block.keys or headings.is_symbol(text)
    ]
    measures = (text for text in (*throughout, *block.keys) if len(text) > 2 or not text.isupper())
    if (measure := headings.meaning(tuple(measures))) != UNKNOWN:  # TX and MX are places
        return measure
    over = [text for text in column.overhead if column.heading and text not in block.titles]
    group = tuple(text for text in over[:1] if len(text) <= _LONGEST_GROUP_LABEL)
    claim = headings.meaning(group)
    return UNKNOWN if claim.kind in ("lx", "qx") and claim.kind != column.series.shape else claim


def _checked_against_figures(claim: Meaning, column: SourceColumn) -> Meaning:
    """What is left of a heading that could mean two things, once the figures have been seen."""
    if claim.kind == "unknown":
        titles = (*column.labels, *column.block.titles, column.block.grid.sheet)
        rate = next(filter(None, map(_other_rate, titles)), None)
        is_meant = rate == "not_mortality" or (rate and column.series.shape != "lx")
        return claim._replace(kind=rate) if rate and is_meant else claim
    series = column.series
    if claim.kind == "px":
        if series.shape == "lx" or (claim.loosely and series.shape != "px"):
            return UNKNOWN  # it may be the chance of surviving from the first age
        is_premium = not series.falls and not 0.5 <= next(iter(series.values), 1) / series.unit <= 1
        return Meaning("other") if is_premium else claim
    if claim.kind == "mx" and series.falls and series.values[0] >= 200:
        return Meaning("other")  # a commutation column
    are_fractions = max(series.values, default=0) <= series.unit
    if claim.kind == "Sx":
        is_survival = series.shape == "lx" or (are_fractions and series.shape is None)
        return claim if is_survival else Meaning("other")
    if claim.loosely and claim.kind == "lx" and not series.falls:
        return UNKNOWN
    could_be_rates = series.shape != "lx" if series.shape else are_fractions
    return UNKNOWN if claim.loosely and claim.kind == "qx" and not could_be_rates else claim


def _other_rate(title: str) -> headings.ClaimedKind | None:
    symbol = headings.symbol_in(title) if len(title) > 2 or not title.isupper() else None
    in_symbols = symbol.kind if symbol and symbol.kind in headings.NEVER_QX else None
    return headings.other_rate(title) or in_symbols


def _number_durations(columns: list[SourceColumn]) -> None:
    """Columns headed 0, 1, 2 or 1, 2, 3 are durations."""
    numbered = [
        c for c in columns if c.heading and c.heading[0].isdecimal() and len(c.heading[0]) < 3
    ]
    numbers = [int(column.heading[0]) for column in numbered]
    enough = len(numbers) > 1 or any(column.claim.ultimate for column in columns)
    if enough and numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1))):
        for column, number in zip(numbered, numbers, strict=True):
            kind = column.claim.kind if column.claim.kind in headings.NEVER_QX else "unknown"
            column.claim = Meaning(kind, number)


def _word_durations(columns: list[SourceColumn]) -> None:
    """Columns headed "Durée 0", "Durée 1", "Durée 2+" are the CMI's layout, whatever the word."""
    for last in columns:
        if last.claim != UNKNOWN or not last.heading or not _ONWARDS.search(last.heading[0]):
            continue
        select = [c for c in columns if c.section.column in last.numbered_before]
        if select and all(column.claim == UNKNOWN for column in select):
            last.claim = Meaning("unknown", ultimate=True, ages_later=0)
            for duration, column in enumerate(select):
                column.claim = Meaning("unknown", duration)


def _attach_select_columns(columns: list[SourceColumn]) -> None:
    """They belong to the ultimate column that follows them or, failing that, to the qx before."""
    waiting: list[SourceColumn] = []
    for column in columns:
        if column.is_select:
            column.years_since_selection = len(waiting)
            waiting.append(column)
        elif column.claim.kind != "other" and waiting:
            column.select, waiting = waiting, []
        elif column.claim.ages_later:  # lx+1 is no table of its own
            column.claim = column.claim._replace(kind="other")
    rates = [column for column in columns if column.claim[:2] == ("qx", None) and not column.select]
    if waiting and len(rates) == 1 and all(column.claim.kind == "qx" for column in waiting):
        rates[0].select = waiting
