"""Comparing a calculated workbook with values worked out elsewhere. No result goes without one."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.blocks import needs_proof
from ca2_workbook.layout.checks import FLOOR, TOLERANCE, every_failure
from ca2_workbook.layout.plan import Plan
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.engine import Calculated, Snapshot, as_numbers
from ca2_workbook.spreadsheets.values import ErrorValue, Expression, Value

Expectations = Mapping[str, tuple[ArrayLike, ArrayLike]]  # by key: values, and their scale
NOT_AVAILABLE, INFINITE, NOT_OFFERED = "not available", "infinite", "not offered"
_ALL_BUT_INFINITE = 1e5
_MOST_LISTED = 12


class Difference(NamedTuple):
    size: float  # relative; infinite where the cell holds no number
    key: str
    place: str
    found: Value
    expected: float

    def __str__(self) -> str:
        found = f"{self.found:.12g}" if isinstance(self.found, float) else self.found or "blank"
        return f"{self.place} ({self.key}) is {found}; the NumPy model gives {self.expected:.12g}"


def relative_differences(cells: list[Value], expected: ArrayLike, scale: ArrayLike) -> np.ndarray:
    """For each cell. One may withhold its figure in words, but say "infinite" only if it is."""
    values, scales = (np.atleast_1d(each)[: len(cells)] for each in (expected, scale))
    base = np.maximum(np.maximum(np.abs(values), FLOOR * scales), np.finfo(float).tiny)
    with np.errstate(invalid="ignore"):  # infinity over infinity, which is no match
        sizes = np.abs(np.subtract(as_numbers(cells), values)) / base
    is_vast = not np.all(np.abs(values) < _ALL_BUT_INFINITE)
    allowed = (NOT_AVAILABLE, NOT_OFFERED, *[INFINITE] * is_vast)
    return np.where(
        [cell in allowed for cell in cells], 0, np.where(np.isnan(sizes), np.inf, sizes)
    )


def differences(results: Calculated, expectations: Expectations) -> list[Difference]:
    """The worst difference in each column that the workbook has, largest first."""
    worst = []
    for key, (values, scale) in expectations.items():
        if key in results.areas:
            expected = np.atleast_1d(values)
            area = results.areas[key]._replace(rows=len(expected))  # with any closing row
            cells = results.read(area)
            sizes = relative_differences(cells, expected, scale)
            row = int(sizes.argmax())
            place = area.cell(row).label
            worst.append(Difference(float(sizes[row]), key, place, cells[row], expected[row]))
    return sorted(worst, key=lambda difference: -difference.size)


def verify(plan: Plan, results: Snapshot, expectations: Expectations) -> float:
    """The worst difference from the NumPy model. Raises CheckError if anything is amiss."""
    worst = differences(results, expectations)
    kinds_of_fault = (
        list(_unproved(plan, expectations)),
        list(_errors(results)),
        [f"this check fails: {what}" for what in every_failure(results)],
        [str(difference) for difference in worst if difference.size > TOLERANCE],
    )
    if any(kinds_of_fault) or results.value("checks_failed") != 0:
        listed = [fault for faults in kinds_of_fault for fault in faults[:_MOST_LISTED]]
        raise CheckError("\n  ".join(["The workbook is wrong, so nothing was written.", *listed]))
    return worst[0].size


def _unproved(plan: Plan, expectations: Expectations) -> Iterator[str]:
    """The results that lack an independent value, in any of their rows."""
    for page in (page for page in plan.pages if page.sheet.tab != "check"):
        for run in page.runs:
            # A column's first and closing rows are judged with the rest of it.
            is_judged = isinstance(run.contents[0], Expression) and "closing" not in run.style
            if is_judged and needs_proof(run.style):
                rows = plan.places[run.key].named_area.rows if run.key else 1
                if run.key not in expectations or np.size(expectations[run.key][0]) != rows:
                    where = Area(page.sheet.name, run.row, run.column).label
                    yield (
                        f"{where} ({run.meaning}) has no independent value in the NumPy model"
                        + f", which must give {rows} for {run.key}" * bool(run.key)
                    )


def _errors(results: Snapshot) -> Iterator[str]:
    for sheet, columns in results.sheets.items():
        for column, values in enumerate(columns):
            if ErrorValue in map(type, values):
                row = list(map(type, values)).index(ErrorValue)
                yield f"{Area(sheet, row, column).label} is {values[row]}"
