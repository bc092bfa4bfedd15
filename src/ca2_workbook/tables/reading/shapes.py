"""What a column's figures look like, taken alone. A single mistyped one is tolerated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import exp, log
from statistics import median
from typing import Literal

from ca2_workbook.tables.precision import SINGLE_PRECISION, rounding

Shape = Literal["lx", "qx", "px", "scaled qx"]

UNITS = (1, 100, 1000, 10_000, 100_000)
_ADULT = range(40, 96)
_HEAVIEST = 30
_CALENDAR_YEARS = range(1800, 2200)


@dataclass(frozen=True)
class FiguresByAge:
    at: Mapping[int, float]  # by age, youngest first
    unit: int = 1  # what a heading says that they are divided by, if they are rates
    differences_of: "FiguresByAge | None" = None

    @cached_property
    def values(self) -> list[float]:
        return list(self.at.values())

    @cached_property
    def rates(self) -> dict[int, float]:
        return {age: value / self.unit for age, value in self.at.items()}

    def error(self, age: int) -> float:
        """The most that rounding and storage can have moved the figure at this age."""
        if self.differences_of:
            return 2 * self.differences_of.error(age)
        return self._rounding(self.at[age]) + abs(self.at[age]) * SINGLE_PRECISION

    @cached_property
    def differences(self) -> "FiguresByAge":
        falls = {age: now - self.at[age + 1] for age, now in self.at.items() if age + 1 in self.at}
        return FiguresByAge(falls, differences_of=self)

    @cached_property
    def _rounding(self) -> Callable[[float], float]:
        return rounding(self.values[:: 1 + len(self.values) // 25])

    @cached_property
    def shape(self) -> Shape | None:
        if not self.at:
            return None
        if self.falls and self._is_from_a_radix and not self._is_something_else_that_falls:
            return "lx"
        if _are_death_rates(self.rates):
            return "qx"
        if self._is_px:
            return "px"
        scaled = {age: value / self.likely_unit for age, value in self.at.items()}
        is_scaled = _are_death_rates(scaled) and 0.1 < _heaviness(scaled) < 10
        rises = _share(self.values, lambda now, later: later > now) > 0.7
        return "scaled qx" if is_scaled and rises and set(self.differences.values) != {-1} else None

    @property
    def is_human(self) -> bool:
        """Whether, taken by its shape, it is light enough to be the mortality of people."""
        if self.shape == "lx":
            falls = self.differences.at
            return _heaviness({x: falls[x] / self.at[x] for x in falls if self.at[x]}) < _HEAVIEST
        return self.shape != "qx" or self.are_human_rates

    @property
    def are_human_rates(self) -> bool:
        return _heaviness(self.rates) < _HEAVIEST

    @cached_property
    def falls(self) -> bool:
        rises = sum(later > now for now, later in pairwise(self.values))
        slips = (len(self.values) - 1) / 10 + (len(self.values) > 9)
        return bool(self.values) and self.values[0] > max(0, self.values[-1]) and rises <= slips

    @property
    def starts_round(self) -> bool:
        """Whether it starts from a radix such as 1 or 100,000, as person-years never do."""
        return bool(self.values) and self.values[0] == float(f"{self.values[0]:.1g}") >= 1

    @cached_property
    def likely_unit(self) -> int:
        """The unit in which the figures would be most like human mortality."""
        heaviness = _heaviness(self.at)
        return min(UNITS, key=lambda unit: abs(log(heaviness / unit))) if heaviness > 0 else 1

    @property
    def starts_from_certainty(self) -> bool:
        """The chance of surviving from the first age starts at 1. That of one year does not."""
        first, second, *_ = [*self.rates.values(), 1, 1]
        return first == 1 and (1 - second) * self.unit > 3 * self._rounding(second * self.unit)

    @property
    def _is_from_a_radix(self) -> bool:
        # An expectation of life or an annuity falls too, but not from so high or round a start.
        return self.values[0] >= 200 or self.values[0] in (1, 100)

    @property
    def _is_something_else_that_falls(self) -> bool:
        """Years of birth fall by one. A sum such as Tx or Nx falls ever more slowly, whereas
        deaths rise until about age 70."""
        falls = self.differences.values
        if set(falls) == {1} and self.values[0] in _CALENDAR_YEARS:
            return True
        slows = len(falls) > 5 and _share(falls, lambda a, b: b < a or a == b == 0) == 1
        return slows and min(self.at) < 70 and not self.starts_round

    @property
    def _is_px(self) -> bool:
        deaths = {age: 1 - chance for age, chance in self.rates.items()}
        before_old_age = [rate for age, rate in deaths.items() if age in _ADULT]
        return (
            _are_death_rates(deaths) and _heaviness(deaths) < 5 and max([0, *before_old_age]) < 0.6
        )


def _share(values: list[float], test: Callable[[float, float], bool]) -> float:
    """The share of the steps from one value to the next that pass the test."""
    return sum(test(*step) for step in pairwise(values)) / max(1, len(values) - 1)


def _are_death_rates(by_age: Mapping[int, float]) -> bool:
    """They start small and rise. The share of a year lived by those who die in it stays at half."""
    rates = list(by_age.values())
    in_range = sum(0 <= rate <= 1 for rate in rates) >= 0.98 * len(rates)
    starts_small = min(rates) < 0.06 or min(by_age) >= 60
    rises = max(rates[-3:]) > 1.05 * sorted(rates)[len(rates) // 3] or len(rates) == 1
    is_ax = len(rates) > 5 and sum(abs(rate - 0.5) < 0.02 for rate in rates) > len(rates) / 2
    return in_range and starts_small and rises and not is_ax


def _heaviness(rates: Mapping[int, float]) -> float:
    """Roughly, the rates as a multiple of a modern population's."""
    ages = [age for age in rates if age in _ADULT] or list(rates)
    if not ages:
        return 0
    return median(rates[age] / min(0.5, 0.0004 + 0.01 * exp(0.095 * (age - 60))) for age in ages)
