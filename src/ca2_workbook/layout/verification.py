"""Comparing a calculated workbook with values worked out elsewhere."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.checks import FLOOR, TOLERANCE, every_failure
from ca2_workbook.layout.plan import Plan
from ca2_workbook.spreadsheets.addresses import address
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.spreadsheets.values import ErrorValue, Expression, Value

Expectations = Mapping[str, tuple[ArrayLike, ArrayLike]]  # by key: values, and their scale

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


def relative_differences(found: ArrayLike, expected: ArrayLike, scale: ArrayLike) -> np.ndarray:
    base = np.maximum(np.abs(expected), FLOOR * np.asarray(scale))
    with np.errstate(invalid="ignore"):  # infinity over infinity, which is no match
        sizes = np.abs(np.subtract(found, expected)) / np.maximum(base, np.finfo(float).tiny)
    rightly_words = np.isnan(found) & np.isnan(expected)
    return np.where(rightly_words, 0, np.where(np.isnan(sizes), np.inf, sizes))


def differences(calculation: Calculation, expectations: Expectations) -> list[Difference]:
    """The worst difference in each column, largest first."""
    worst = []
    for key, (values, scale) in expectations.items():
        expected = np.atleast_1d(values)
        area = calculation.areas[key]
        sizes = relative_differences(calculation.numbers(key), expected, scale)
        row = int(np.argmax(sizes))
        place = area.cell(row).label
        found = calculation.read(area.cell(row))[0]
        worst.append(Difference(float(sizes[row]), key, place, found, float(expected[row])))
    return sorted(worst, key=lambda difference: -difference.size)


def verify(plan: Plan, calculation: Calculation, expectations: Expectations) -> float:
    """The worst difference from the NumPy model. Raises CheckError if anything is amiss."""
    worst = differences(calculation, expectations)
    faults = [str(difference) for difference in worst if difference.size > TOLERANCE]
    checks = [f"this check fails: {what}" for what in every_failure(calculation)]
    errors = [
        f"{page.sheet.name}!{address(run.row, run.column)} ({run.meaning}) is {value}"
        for page in plan.pages
        for run in page.runs
        if isinstance(run.contents[0], Expression) and not run.key
        if isinstance(value := calculation.at(page.sheet.name, (run.row, run.column)), ErrorValue)
    ]
    if faults or checks or errors or calculation.value("checks_failed") != 0:
        listed = [*checks[:_MOST_LISTED], *faults[:_MOST_LISTED], *errors[:_MOST_LISTED]]
        raise CheckError("\n  ".join(["The workbook is wrong, so nothing was written.", *listed]))
    return worst[0].size
