"""A model that prices one age at a time, read by putting each age in and calculating."""

from collections.abc import Iterator, Sequence

import numpy as np

from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.series import Axis, Series, steps_evenly


def age_cell(attempt: Attempt, asked: Sequence[int]) -> SheetCell | None:
    """The cell in which an age at entry is typed, if there is one."""
    typed = (
        cell
        for cell, label, _ in _labelled_numbers(attempt)
        if not attempt.formula(cell) and attempt.value(cell) in asked and labels.is_entry_age(label)
    )
    return next(typed, None)


def tabulated(
    attempt: Attempt, entry: SheetCell, asked: Sequence[int], table_ages: range
) -> Iterator[Series]:
    """A series for each labelled cell that changes with the age in `entry`."""
    from ca2_workbook.marking.reading.calculation import what_if  # seldom needed, and slow

    outputs = {cell: across for cell, _, across in _labelled_numbers(attempt)}
    rows = np.array(list(what_if(attempt, [{entry: float(age)} for age in asked], list(outputs))))
    for (cell, across), figures in zip(outputs.items(), rows.T, strict=False):
        if np.isfinite(figures).any() and not steps_evenly(figures.tolist()):
            row, line = cell.at[::-1] if across else cell.at
            values = np.full(len(table_ages), np.nan)
            values[np.array(asked) - table_ages[0]] = figures
            axis = Axis(cell.sheet, across, line, {row: asked[0]})
            yield Series(axis, line, dict.fromkeys(asked, row), values, attempt.sheets[cell.sheet])


def _labelled_numbers(attempt: Attempt) -> Iterator[tuple[SheetCell, str, bool]]:
    """Each lone number that follows a label, the label, and whether it is to the left."""
    for name, sheet in attempt.sheets.items():
        for (row, column), label in sheet.values.items():
            for down, across in ((0, 1), (1, 0)) if isinstance(label, str) else ():
                at, beyond = ((row + n * down, column + n * across) for n in (1, 2))
                if isinstance(sheet.values.get(at), float) and not isinstance(
                    sheet.values.get(beyond), float
                ):
                    yield SheetCell(name, at), str(label), bool(across)
