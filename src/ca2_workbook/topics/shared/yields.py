"""Every rate at which some flows are worth nothing, in NumPy, and the rates to try in a sheet."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, expm1, floor

import numpy as np

from ca2_workbook.reference.life import Expected, Vector

# At each rate: money in less money out, over money in plus money out. It lies between -1 and 1.
Balance = Callable[[Vector], Vector]

NIL = 1e-13  # a balance this small is rounding error
ABOVE_GROWTH = 1e-6  # how far above its rate of growth a perpetuity is first valued
_LOWEST, _HIGHEST = -0.999, 10.0
_LARGEST_POWER = 600  # of e, which leaves a spreadsheet room to multiply by the amounts
_USUAL_PERCENTAGES = (
    *(-99.5, -98, -95, -90, -80, -70, -60, -50, -40, -30, -20, -15, -10, -5, -2, *range(11)),
    *(12, 14, 17, 20, 25, 30, 40, 50, 75, 100, 150, 200, 300, 500),
)
_SCANNED, _ZOOMED = 800, 17  # rates tried at once
_FLANK = 1e-4  # how far to either side of a turning point the sheet looks
_SCALE = 100.0  # with the floor of 1%, yields must agree to the tolerance as plain differences


@dataclass(frozen=True)
class YieldSearch:
    """What a workbook fixes about its search when it is built."""

    count: int  # the yields that there were
    years: float  # until the last flow
    extra_rates: tuple[float, ...] = ()  # to be tried too, where the value turns back
    may_be_several: bool = True

    @property
    def rates(self) -> list[float]:
        lowest, highest = searched(self.years)
        usual = (percent / 100 for percent in _USUAL_PERCENTAGES)
        inside = {rate for rate in (*usual, *self.extra_rates) if lowest < rate < highest}
        return [lowest, *sorted(inside), highest]

    @property
    def keys(self) -> list[str]:
        """Of the single figures that hold the yields."""
        return ["yield"] if self.count == 1 else [f"yield{n + 1}" for n in range(self.count)]

    def expected(self, balance: Balance, growth: float = -1.0) -> dict[str, Expected]:
        """For those figures and the column `yields`. One that has since vanished is NaN."""
        found = [
            *_scan(balance, self.years, growth, self.may_be_several)[0],
            *[np.nan] * self.count,
        ]
        figures = {key: Expected(rate, _SCALE) for key, rate in zip(self.keys, found, strict=False)}
        return figures | {"yields": Expected(np.array(found[: self.count]), _SCALE)}


def searched(years: float) -> tuple[float, float]:
    """From -99.9% to 1,000%, unless the flows last so long that discounting would overflow."""
    force = _LARGEST_POWER / max(years, 1)
    return (
        max(_LOWEST, ceil(expm1(-force) * 1e3) / 1e3),
        min(_HIGHEST, floor(expm1(force) * 1e2) / 1e2),
    )


def balance_of(times: Vector, amounts: Vector) -> Balance:
    def balance(rates: Vector) -> Vector:
        discounts = (np.exp(-np.log1p(rate) * times) for rate in rates)
        return np.array([amounts @ each / (np.abs(amounts) @ each) for each in discounts])

    return balance


def search_for(
    balance: Balance, years: float, growth: float = -1.0, may_be_several: bool = True
) -> YieldSearch:
    """`growth` is that of any perpetuity, which has no value at a lower rate."""
    found, turns = _scan(balance, years, growth, may_be_several)
    extra = [turn + side * _FLANK * (1 + turn) for turn in turns for side in (-1, 0, 1)]
    for one, other in pairwise(found):  # close yields need close brackets
        if (half := (other - one) / 2) < (1 + one) / 100:
            extra += [one - half, other + half]
    for rate in found:  # and so does one where a perpetuity's value is about to become infinite
        if growth > -1 and (half := (rate - growth) / 2) < (1 + rate) / 200:
            extra += [rate - half, rate + half]
    return YieldSearch(len(found), years, tuple(round(r, 9) for r in extra), may_be_several)


def _scan(
    balance: Balance, years: float, growth: float, may_be_several: bool
) -> tuple[list[float], list[float]]:
    """The yields, and the rates at which the balance turns back anywhere near nil."""
    lowest, highest = searched(years)
    lowest = max(lowest, growth + ABOVE_GROWTH)
    rates, turns = np.array([lowest, highest]), []
    if may_be_several:
        # Evenly spaced in this measure, the rates are closest together near 0%.
        ends = np.arcsinh(np.log1p(rates) * 50)
        rates = np.expm1(np.sinh(np.linspace(ends[0], ends[1], _SCANNED)) / 50)
        slopes = np.diff(balances := balance(rates))
        is_turn = (slopes[:-1] * slopes[1:] < 0) & (np.abs(slopes[1:] - slopes[:-1]) > NIL)
        turns = [
            _turning_point(balance, rates[n], rates[n + 2], np.sign(slopes[n]))
            for n in np.flatnonzero(is_turn & (np.abs(balances[1:-1]) < 0.5))
        ]
        rates = np.unique([*rates, *turns])
    balances = balance(rates)
    signs = np.sign(balances) * (np.abs(balances) > NIL)
    return [
        float(rates[n]) if not signs[n] else _root(balance, rates[n - 1], rates[n], signs[n])
        for n in range(1, len(rates))
        if signs[n - 1] and signs[n] != signs[n - 1]
    ], turns


def _root(balance: Balance, low: float, high: float, sign_at_high: float) -> float:
    for _ in range(60):
        middle = (low + high) / 2
        is_below = np.sign(balance(np.array([middle]))[0]) == sign_at_high
        low, high = (low, middle) if is_below else (middle, high)
    return float(high)


def _turning_point(balance: Balance, low: float, high: float, rising: float) -> float:
    while high - low > 1e-9:
        rates = np.linspace(low, high, _ZOOMED)
        best = int(np.argmax(rising * balance(rates)))
        low, high = rates[max(best - 1, 0)], rates[min(best + 1, _ZOOMED - 1)]
    return round(float(low), 7)  # a curve is too flat at its turn to place it more closely
