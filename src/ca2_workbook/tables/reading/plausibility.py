"""Whether death rates could be those of people, at the ages that they are given for.

The limits are wide: they admit the oldest national tables and the lightest insured lives.
"""

from collections.abc import Mapping
from math import exp, inf, log
from statistics import median

Rates = Mapping[int, float]  # qx by age, youngest first

FEWEST_REAL_AGES = 10  # a shorter table may be an exercise, with rates chosen for easy arithmetic
_ADULT = range(40, 101)
_SHARE_OUTSIDE = 0.2
_FEWEST_TO_SHOW_GROWTH = 15
_SLOWEST_GROWTH = 0.02  # a year; modern mortality grows by about 0.1


def typical_rate(age: int) -> float:
    """Roughly, qx in a modern population."""
    return min(0.5, 0.0004 + 0.01 * exp(0.095 * (age - 60)))


def _is_possible(age: int, rate: float) -> bool:
    lightest = min(0.1, 0.0005 * exp(0.12 * (age - 60))) if age >= _ADULT.start else 0
    heaviest = 0.02 + 0.1 * exp(0.065 * (age - 60)) if age >= 5 else 0.4
    return lightest <= rate <= heaviest or rate == 1


def impossible_ages(rates: Rates) -> list[int]:
    """The ages whose rates are too heavy or too light, unless they are few enough to be slips."""
    ages = [age for age, rate in rates.items() if not _is_possible(age, rate)]
    return ages if len(ages) > _SHARE_OUTSIDE * len(rates) else []


def is_human(rates: Rates) -> bool:
    """Human rates lie within limits, and grow throughout adult life."""
    rates = {age: rate for age, rate in rates.items() if rate != 1}
    values = list(rates.values())
    if not values or median(values) <= 0:
        return False
    if values[1:] and 0.002 < min(values) <= max(values) < min(0.3, 1.02 * min(values)):
        return False  # a steady rate of this size is interest, or the like
    if len(values) < FEWEST_REAL_AGES:
        is_exercise = values == sorted(values) and 0 < values[0] <= 0.25 and values[-1] < 1
        return is_exercise or not impossible_ages(rates)
    adult = {age: rate for age, rate in rates.items() if age in _ADULT}
    grows = len(adult) < _FEWEST_TO_SHOW_GROWTH or growth(adult) > _SLOWEST_GROWTH
    return grows and not impossible_ages(rates)


def growth(rates: Rates) -> float:
    """The yearly growth of the rates, from the youngest third of the ages to the oldest."""
    ages = list(rates)
    if len(ages) < 2:
        return 0
    young, old = ages[: 1 + len(ages) // 3], ages[-1 - len(ages) // 3 :]
    early, late = (median(rates[age] for age in third) for third in (young, old))
    if early <= 0 or late <= 0:  # coarse figures may show no deaths
        return inf if late > 0 else 0
    return log(late / early) / (median(old) - median(young))


def heaviness(rates: Rates) -> float:
    """The rates as a multiple of a modern population's, at adult ages if there are any."""
    ages = [age for age in rates if age in _ADULT] or list(rates)
    return median([rates[age] / typical_rate(age) for age in ages] or [0])
