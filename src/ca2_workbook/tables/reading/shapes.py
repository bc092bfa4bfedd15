"""What a column's figures look like, taken alone. A few mistyped ones are tolerated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import log
from typing import Literal

from ca2_workbook.settings.limits import OLDEST_AGE
from ca2_workbook.tables.precision import SINGLE_PRECISION, rounding
from ca2_workbook.tables.reading.plausibility import growth, heaviness, is_human, typical_rate

Shape = Literal["lx", "qx", "px", "scaled qx"]

UNITS = (1, 100, 1000, 10_000, 100_000)
_LEAST_GROWTH_IF_SCALED = 0.05  # in an unknown unit the level says nothing, so the growth must


@dataclass(frozen=True)
class FiguresByAge:
    at: Mapping[int, float]  # by age, youngest first
    unit: int = 1  # what a heading says that they are divided by, if they are rates
    differences_of: "FiguresByAge | None" = None

    @cached_property
    def values(self) -> list[float]:
        return list(self.at.values())

    def death_rates(self, holds: str | None, unit: int | None = None) -> dict[int, float]:
        """The qx that the figures give, if they are lx, px or rates."""
        if holds != "lx":
            rates = {age: value / (unit or self.unit) for age, value in self.at.items() if value}
            return {age: 1 - p for age, p in rates.items()} if holds == "px" else rates
        return {
            age: 1 - (later / now) ** (1 / (next_age - age))
            for (age, now), (next_age, later) in pairwise(self.at.items())
            if now > 0 and later >= 0
            if later != now or now * typical_rate(age) > 2 * self.error(age)  # else rounded away
        }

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
        """The way of reading the figures, if any, that makes them human mortality."""
        if len(self.at) < 2:
            return None
        if self._could_count_lives and is_human(self.death_rates("lx")):
            return "lx"
        if is_human(self.death_rates("qx")):
            return "qx"
        if is_human(self.death_rates("px")):
            return "px"
        scaled = self.death_rates("qx", self.likely_unit)
        adult = {age: rate for age, rate in scaled.items() if 30 <= age <= 100}
        return "scaled qx" if growth(adult) > _LEAST_GROWTH_IF_SCALED and is_human(scaled) else None

    @property
    def shape_if_unrealistic(self) -> Shape | None:
        """The same for a table made up for study, such as one of a constant force."""
        if self._could_count_lives:
            return "lx"
        rates = list(self.death_rates("qx").values())
        rises = rates[1:] and rates == sorted(rates) and rates[0] < rates[-1]
        return "qx" if rises and 0 < rates[0] < 0.06 and rates[-1] <= 1 else None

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
        multiple = heaviness(self.at)
        return min(UNITS, key=lambda unit: abs(log(multiple / unit))) if multiple > 0 else 1

    @property
    def _could_count_lives(self) -> bool:
        """An expectation of life falls too, but not from so high or round a start. A sum such as
        Tx or Nx falls ever more slowly, whereas deaths rise until about age 70."""
        if not self.falls or (self.values[0] < 200 and self.values[0] not in (1, 100)):
            return False
        falls = self.differences.values
        if len(falls) > 5 and min(falls) > 0 and max(falls) < 1.001 * min(falls):
            end = min(self.at) + self.values[0] / falls[0]  # as in de Moivre's law, or in a loan
            return end >= 90 and (end <= OLDEST_AGE or self.starts_round)
        slows = len(falls) > 5 and all(b < a or a == b == 0 for a, b in pairwise(falls))
        return self.starts_round or not slows or min(self.at) >= 70
