"""How the columns of one life table follow from each other, whatever their headings say.

Each relation gives the range in which one column's figure must lie, from another column. It holds
if the figures lie there, give or take their rounding, at a spread of ages.
"""

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import Literal, NamedTuple

from ca2_workbook.tables.reading.shapes import UNITS, FiguresByAge

LifeFunction = Literal["lx", "Lx", "Tx", "dx", "qx", "px", "mx"]

_AGES_TRIED = 12
_FEWEST_AGES = 3
_COARSEST = 0.2  # at an age where rounding could move q by this share, anything would fit
_MID_YEAR = (0.35, 0.65)  # the share of the year that those who die in it live, after infancy


class Relation(NamedTuple):
    role: LifeFunction
    unit: int = 1
    confirms: bool = True  # whether it proves what both columns are


class _Year(NamedTuple):
    """A year of age, with the most that rounding can have moved each figure."""

    age: int
    q: float
    q_error: float
    lives: float
    lives_error: float


_Expected = Callable[[_Year], tuple[float, float]]  # the lowest and highest that a figure can be


class AssumedTable:
    """A column assumed to be lx, or else qx, so that its neighbours can be tried against it."""

    def __init__(self, series: FiguresByAge, is_lx: bool) -> None:
        self._series, self._is_lx = series, is_lx

    def rate_in(self, other: FiguresByAge) -> Relation | None:
        """qx follows from lx, and px and mx follow from qx, in whatever unit."""
        for unit in dict.fromkeys((other.unit, *UNITS)):
            if self._fits(other, _death_rate, unit):
                return Relation("qx", unit) if self._is_lx else None  # a copy of qx proves nothing
            if self._fits(other, _survival_rate, unit):
                return Relation("px", unit)
            if self._fits(other, _central_rate, unit):
                return Relation("mx", unit)
        return None

    def deaths_in(self, other: FiguresByAge) -> bool:
        """dx is the difference of lx. A mere multiple of the rates is another table."""
        is_multiple = not self._is_lx and self._fits(other, _death_rate, unit=None)
        return not is_multiple and self._fits(other, _deaths, self._count_unit)

    def person_years_in(self, other: FiguresByAge) -> bool:
        """Lx lies between one lx and the next."""
        unit = self._count_unit
        return self._fits(other, _years_lived, unit) and not self._fits(other, _lives, unit)

    def total_years_in(self, other: FiguresByAge) -> bool:
        """Tx falls by Lx."""
        return self._fits(other.differences, _years_lived, self._count_unit)

    def is_quotient_of(self, deaths: FiguresByAge, exposed: FiguresByAge) -> bool:
        """A crude rate is the deaths divided by those exposed to risk."""

        def expected(year: _Year) -> tuple[float, float]:
            (lowest, highest), at_risk = _death_rate(year), exposed.at.get(year.age, 0)
            return lowest * (at_risk - 0.5), highest * (at_risk + 0.5)

        return max(exposed.values, default=0) > 1 and self._fits(deaths, expected, unit=1)

    @property
    def _count_unit(self) -> int | None:
        return 1 if self._is_lx else None  # qx does not fix the radix

    @cached_property
    def _years(self) -> list[_Year]:
        """A spread of ages, leaving out infancy, the open last age and any too coarse to tell."""
        series, years = self._series, []
        lives, lives_error = 1.0, 0.0
        for age, value in series.at.items():
            if not age or age + 1 not in series.at or value <= 0:
                continue
            error = series.error(age)
            if self._is_lx:
                year = _Year(age, 1 - series.at[age + 1] / value, 2 * error / value, value, error)
            else:
                year = _Year(age, value / series.unit, error / series.unit, lives, lives_error)
                lives_error = lives_error * (1 - year.q) + lives * year.q_error
                lives *= 1 - year.q
            if year.q_error < _COARSEST * year.q and year.q < 1 and year.lives > year.lives_error:
                years.append(year)
        return years[:: -1 - len(years) // (_AGES_TRIED + 1)]

    def _fits(self, other: FiguresByAge, expected: _Expected, unit: int | None) -> bool:
        """Whether the figures are as expected, but for a slip, in this unit or in any one unit."""
        least, most = float(unit or 0), unit or inf
        precise_ages, slips = 0, len(self._years) // 5
        for year in self._years:
            (low, high), value = expected(year), other.at.get(year.age, -inf)
            error = other.error(year.age) if value >= 0 else 0
            if low * least <= value + error and value - error <= high * most and value >= 0:
                precise_ages += error < _COARSEST * value
                least = max(least, (value - error) / high)
                most = min(most, (value + error) / low) if low > 0 else most
            elif (slips := slips - 1) < 0:
                return False
        return precise_ages >= _FEWEST_AGES


def _lives(year: _Year) -> tuple[float, float]:
    return year.lives - year.lives_error, year.lives + year.lives_error


def _years_lived(year: _Year) -> tuple[float, float]:
    (fewest, most), (early, late) = _lives(year), _MID_YEAR
    return fewest * (1 - (1 - early) * year.q), most * (1 - (1 - late) * year.q)


def _deaths(year: _Year) -> tuple[float, float]:
    (fewest, most), (lowest, highest) = _lives(year), _death_rate(year)
    return fewest * lowest, most * highest


def _death_rate(year: _Year) -> tuple[float, float]:
    return year.q - year.q_error, year.q + year.q_error


def _survival_rate(year: _Year) -> tuple[float, float]:
    lowest, highest = _death_rate(year)
    return 1 - highest, 1 - lowest


def _central_rate(year: _Year) -> tuple[float, float]:
    (lowest, highest), (early, late) = _death_rate(year), _MID_YEAR
    return lowest / (1 - (1 - late) * lowest), highest / (1 - (1 - early) * highest)
