"""Values that may change from one policy year to another, as in { 1 = 5, 11 = 4 }."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ca2_workbook.reference.life import Vector
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import YEARS

Setting = TypeVar("Setting")
Steps = tuple[tuple[int, float], ...]  # (from this policy year, value), starting at year 1


def read_part(name: str, value: object, read: Callable[[object], Setting]) -> Setting:
    """One part of a value in braces, named in any complaint about it."""
    try:
        return read(value)
    except ValueError as error:
        raise ValueError(f"has {name} = {values.shown(value)} that {error}") from None


def by_year(value: object, read: Callable[[object], Setting]) -> dict[int, Setting]:
    """One value from year 1, or a value from each policy year on."""
    if isinstance(value, list):
        some = ", ".join(f"{n} = {values.shown(one)}" for n, one in enumerate(value[:2], 1))
        raise ValueError(
            f"is a list: give it from each policy year on, as {{ {some or '1 = 5, 11 = 4'} }}."
        )
    if not isinstance(value, dict):
        return {1: read(value)}
    if not value:
        raise ValueError("has no steps: give it from a policy year on, as in { 1 = 5 }.")
    steps: dict[int, Setting] = {}
    for typed, given in value.items():
        try:
            year = int(values.number(typed, YEARS))
        except ValueError as error:
            raise ValueError(f"has a step {typed} whose policy year {error}") from None
        if year in steps:
            raise ValueError(f"has two steps in policy year {year}: keep one.")
        steps[year] = read_part(f"a step {typed}", given, read)
    return dict(sorted(steps.items()))


def each_year(steps: Steps, years: int, default: float = 0.0) -> Vector:
    """The value in each of the first so many years."""
    figures = np.full(years, default)
    for from_year, value in steps:
        figures[from_year - 1 :] = value
    return figures
