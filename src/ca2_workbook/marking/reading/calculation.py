"""Calculating a student's formulas, and trusting the engine no further than it deserves."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.reference.life import Vector
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.engine import (
    Calculation,
    CannotCalculateError,
    as_numbers,
    understands,
)
from ca2_workbook.spreadsheets.values import UNCALCULATED, ErrorValue
from ca2_workbook.spreadsheets.workarounds import for_the_engine

# Any other error may be the engine's own shortcoming, and is not held against the student.
_THEIR_ERRORS = ("#DIV/0!", "#N/A", "#REF!")
_SAME_FIGURE = 1e-6  # how closely the engine must reproduce a stored value
_for_the_engine = lru_cache(maxsize=500_000)(for_the_engine)  # each repair enters them all again


def calculated(attempt: Attempt, formulas: Mapping[SheetCell, str]) -> Attempt:
    """The attempt with these formulas entered and calculated. Any that fail are left blank."""
    engine = _engine(attempt, formulas)
    sheets = {name: replace(s, values=dict(s.values)) for name, s in attempt.sheets.items()}
    failures = 0
    for name, at in formulas:
        value = engine.at(name, at) if engine else ErrorValue("#VALUE!")
        has_failed = isinstance(value, ErrorValue) and value not in _THEIR_ERRORS
        failures += has_failed
        if has_failed or value is None or value == "":
            sheets[name].values.pop(at, None)
        else:
            sheets[name].values[at] = value
    return replace(attempt, sheets=sheets, uncalculated=failures)


def what_if(
    attempt: Attempt, trials: Iterable[Mapping[SheetCell, float]], cells: Sequence[SheetCell]
) -> Iterator[Vector]:
    """For each trial, the cells' figures once its numbers are typed in.

    A cell whose stored value the engine does not reproduce is always NaN.
    """
    if not (engine := _engine(attempt, dict(attempt.all_formulas()))):
        return
    stored = as_numbers(map(attempt.value, cells))
    is_reproduced = np.isclose(as_numbers(engine.at(*c) for c in cells), stored, _SAME_FIGURE, 0)
    for trial in trials:
        with engine.changed({Area(sheet, *at): [typed] for (sheet, at), typed in trial.items()}):
            figures = as_numbers(engine.at(*cell) for cell in cells)
        yield np.where(is_reproduced, figures, np.nan)


def _engine(attempt: Attempt, formulas: Mapping[SheetCell, str]) -> Calculation | None:
    cells = {name: dict(sheet.values) for name, sheet in attempt.sheets.items()}
    for (name, at), formula in formulas.items():
        if plain := _for_the_engine(formula):
            cells[name][at] = plain
        elif cells[name].get(at, UNCALCULATED) == UNCALCULATED:
            cells[name][at] = ErrorValue("#NAME?")
    names = {name: target for name, target in attempt.names.items() if understands(f"={target}")}
    try:
        return Calculation(cells, names, {})
    except CannotCalculateError:
        return None
