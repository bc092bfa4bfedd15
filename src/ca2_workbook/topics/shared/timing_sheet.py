"""The Timing sheet: when in the year each payment falls, for those that are not yearly."""

from functools import cache

import numpy as np

from ca2_workbook.layout.blocks import Beside, Column, Sheet, Table
from ca2_workbook.layout.checks import Check
from ca2_workbook.topics.shared.timing import CONTINUOUS, FREQUENCY_WORDS, Timing, frequency_words

_GAUSS_POINTS = 6  # exact to 15 digits at any allowed rate of interest


@cache
def gauss(count: int) -> list[tuple[float, float]]:
    """Gauss's points in a stretch of length 1, each with its weight."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return [(float(p + 1) / 2, float(w) / 2) for p, w in zip(points, weights, strict=True)]


def _key(frequency: int) -> str:
    if frequency == CONTINUOUS:
        return "instant"
    return FREQUENCY_WORDS.get(frequency, f"times{frequency}").replace("half-", "half")


def moments(timing: Timing) -> str:
    """The reference to the times of payment, as fractions of a year."""
    return f"[timing.{_key(timing.frequency)}_{'start' if timing.in_advance else 'end'}:all]"


def shares(timing: Timing) -> str:
    return f"[timing.{_key(timing.frequency)}_share:all]"


def sheet(frequencies: list[int]) -> Sheet:
    stacks, left = {}, 0
    for frequency in frequencies:
        stacks[left] = [table := _table(frequency)]
        left += len(table.columns) + 1
    return Sheet(
        "Timing",
        "Timing of payments within a year",
        "Each way of paying 1 over a year is a list of moments, with the share paid at each. Sums "
        "over them give the usual factors in i, d and δ and, unlike those, also hold at 0% "
        "interest. For continuous payment the moments are Gauss's six points, exact to 15 digits.",
        [Beside(stacks)],
        key="timing",
        landscape=len(frequencies) > 2,
    )


def _table(frequency: int) -> Table:
    key, numbers = _key(frequency), range(1, (frequency or _GAUSS_POINTS) + 1)
    number, count = f"[{key}_number]", f"MAX([{key}_number:all])"

    def column(part: str, heading: str, method: str, formula: str, typed: int = 0) -> Column:
        values = [] if frequency else [round(pair[typed], 15) for pair in gauss(_GAUSS_POINTS)]
        return Column(
            f"{key}_{part}",
            heading,
            unit="of 1" if part == "share" else "of a year",
            formula=formula,
            values=values,
            method=method,
            name=f"{key}_{part}",
        )

    counter = Column(
        f"{key}_number",
        "Period" if frequency else "Moment",
        values=numbers,
        method="Counts the payments in a year.",
        style="whole",
        group=frequency_words(frequency).capitalize(),
        width=9,
    )
    start = column(
        "start", "Starts at", "When a payment in advance falls.", f"({number}-1)/{count}"
    )
    end = column(
        "end",
        "Ends at" if frequency else "Falls at",
        "When a claim, or any payment that is not in advance, falls.",
        f"{number}/{count}",
    )
    share = column("share", "Share", "The share of the year's total.", f"1/{count}", typed=1)
    return Table(numbers, [counter, *[start] * bool(frequency), end, share])


def checks(frequencies: list[int]) -> list[Check]:
    found = []
    for frequency in frequencies:
        ends, weights = moments(Timing(frequency)), shares(Timing(frequency))
        starts = moments(Timing(frequency, in_advance=bool(frequency)))
        # Each payment's share is its period's length, so Σ w (start + end) is 1² - 0².
        faults = {
            "shares sum to 1": f"ABS(SUM({weights})-1)",
            "moments are spread evenly": f"ABS(SUMPRODUCT({weights}*({starts}+{ends}))-1)",
        }
        if frequency:
            faults["last period ends with the year"] = f"ABS(MAX({ends})-1)"
        words, where = frequency_words(frequency), f"timing.{_key(frequency)}_share"
        found += [
            Check(f"Timing, {words}: the {what}", f, where=where) for what, f in faults.items()
        ]
    return found
