"""Saying which ages or durations some rows of a table are for."""

from collections.abc import Iterator, Sequence
from math import isfinite

from ca2_workbook.audit.report import runs_of, some_of
from ca2_workbook.layout.record import Record
from ca2_workbook.spreadsheets.engine import Calculated


class Ages:
    def __init__(self, record: Record, calculation: Calculated) -> None:
        self._areas, self._calculation = record.areas, calculation
        self._keys = {area[:3]: key for key, area in record.areas.items()}

    def of(self, key: str, rows: Sequence[int]) -> str:
        """Such as " at ages 50 to 62, 70" or " at duration 3 (age 43)"; or "" outside a table."""
        phrases = []
        for word, index in self._indices(key):
            if rows[-1] < len(index) and all(isfinite(index[row]) for row in rows):
                runs = runs_of(sorted({index[row] for row in rows}))
                spans = [f"{run[0]:g}" + f" to {run[-1]:g}" * (len(run) > 1) for run in runs]
                phrases.append(f"{word}{'s' * (len(rows) > 1)} {some_of(spans)}")
        return "".join(f" ({words})" if n else f" at {words}" for n, words in enumerate(phrases))

    def held(self, key: str) -> list[float]:
        """The age in each row of its table, if the table has ages."""
        return dict(self._indices(key)).get("age", [])

    def _indices(self, key: str) -> Iterator[tuple[str, list[float]]]:
        """A table starts with its ages, or with its durations and perhaps then the ages."""
        sheet, top, left, _ = self._areas[key]
        while (sheet, top, left - 1) in self._keys:
            left -= 1
        first, second = (self._keys.get((sheet, top, column), "") for column in (left, left + 1))
        if first.endswith((".t", ".year", ".duration")):
            yield "duration", self._calculation.numbers(first)
            first = second
        if first.endswith("age"):
            yield "age", self._calculation.numbers(first)
