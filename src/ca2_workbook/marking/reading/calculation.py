"""Calculating a student's formulas, and trusting the engine no further than it deserves."""

from collections.abc import Mapping, Sequence

from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.engine import Calculation, CannotCalculateError, understands
from ca2_workbook.spreadsheets.values import UNCALCULATED, Entry, ErrorValue
from ca2_workbook.spreadsheets.workarounds import for_the_engine

# Any other error may be the engine's own shortcoming, and is not held against the student.
_THEIR_ERRORS = ("#DIV/0!", "#N/A", "#REF!")


def calculate(
    values: dict[str, dict[Position, Entry]],
    formulas: Sequence[tuple[tuple[str, Position], str]],
    names: Mapping[str, str],
) -> int:
    """Put these formulas' results among the values. Return how many failed, and were left blank."""
    cells = {name: dict(held) for name, held in values.items()}
    for (name, at), formula in formulas:
        if plain := for_the_engine(formula):
            cells[name][at] = plain
        elif cells[name].get(at, UNCALCULATED) == UNCALCULATED:
            cells[name][at] = ErrorValue("#NAME?")
    try:
        engine = Calculation(cells, {n: t for n, t in names.items() if understands(f"={t}")}, {})
    except CannotCalculateError:
        engine = None
    failures = 0
    for (name, at), _ in formulas:
        value = engine.at(name, at) if engine else ErrorValue("#VALUE!")
        has_failed = isinstance(value, ErrorValue) and value not in _THEIR_ERRORS
        failures += has_failed
        if has_failed or value is None or value == "":
            values[name].pop(at, None)
        else:
            values[name][at] = value
    return failures
