"""Points and weights for an integral from 0 to 1, by the tanh-sinh rule.

They crowd towards both ends, so they stay accurate where survival drops at once or ends sharply.
"""

from functools import cache
from math import ceil, log

import numpy as np

from ca2_workbook.reference.life import Vector, survival
from ca2_workbook.topics.shared.life_at_any_age import LifeAtAnyAge

_REACH = 3.1  # further out, a weight is below 1e-14
_NEGLIGIBLE = 1e-24


@cache
def tanh_sinh(per_unit: int) -> tuple[Vector, Vector]:
    """There are about six times `per_unit` of them."""
    count = int(_REACH * per_unit)
    z = np.arange(-count, count + 1) / per_unit
    u = np.pi * np.sinh(z)
    return 1 / (1 + np.exp(-u)), np.pi * np.cosh(z) / (2 + 2 * np.cosh(u)) / per_unit


def per_unit_for(life: LifeAtAnyAge) -> int:
    """Enough to integrate over a whole life. The more steeply a law's force rises, the more."""
    given = life.mortality.law.parameters if life.mortality.law else {}
    span = 2 + (survival(life.rates(life.years)) > _NEGLIGIBLE).sum()
    rise = log(given.get("c", 1))
    if "n" in given:  # at the age where Weibull's deaths are thickest
        rise = (given["n"] + 1) / max(life.rated_age, given["u"] ** (-1 / (given["n"] + 1)))
    return max(20, ceil(2.6 * span * rise))


def as_typed(numbers: Vector) -> list[float]:
    """To the 15 digits that a spreadsheet keeps."""
    return [float(f"{number:.15g}") for number in numbers]
