"""Points and weights for an integral from 0 to 1, by the tanh-sinh rule.

They crowd towards both ends, so they stay accurate where survival drops at once or ends sharply.
"""

from functools import cache

import numpy as np

from ca2_workbook.reference.life import Vector

_REACH = 3.1  # further out, a weight is below 1e-14


@cache
def tanh_sinh(per_unit: int) -> tuple[Vector, Vector]:
    """There are about six times `per_unit` of them."""
    count = int(_REACH * per_unit)
    z = np.arange(-count, count + 1) / per_unit
    u = np.pi * np.sinh(z)
    return 1 / (1 + np.exp(-u)), np.pi * np.cosh(z) / (2 + 2 * np.cosh(u)) / per_unit


def as_typed(numbers: Vector) -> list[float]:
    """To the 15 digits that a spreadsheet keeps."""
    return [float(f"{number:.15g}") for number in numbers]
