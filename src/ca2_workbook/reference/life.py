"""Survival and the standard factors, each as a sum over future years."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ca2_workbook.tables.life_table import LifeTable

Vector = NDArray[np.float64]


class Expected(NamedTuple):
    """What a cell or a column should hold, and the size that a difference in it is judged by."""

    values: Vector | float
    scale: Vector | float = 1.0


def survival(rates: Vector) -> Vector:
    """The chance of living 0, 1, 2 ... years through these rates, to the end of the last."""
    return np.concatenate(([1.0], np.cumprod(1 - rates)))


def multiplied(rates: Vector, multiple: float) -> Vector:
    return np.where(rates < 1, np.minimum(1, multiple * rates), 1.0)


@dataclass(frozen=True)
class Life:
    """Mortality and interest. Every factor is 0 past the table's last age."""

    first_age: int
    qx: Vector
    interest_rate: float

    @classmethod
    def on(cls, table: LifeTable, interest_rate: float, multiple: float = 1.0) -> "Life":
        return cls(table.first_age, multiplied(np.array(table.qx), multiple), interest_rate)

    def rates(self, age: int) -> Vector:
        return self.qx[age - self.first_age :]

    def discount(self, years: int) -> Vector:
        return (1 + self.interest_rate) ** -np.arange(years, dtype=np.float64)

    def assurance(self, age: int, term: int | None = None) -> float:
        rates = self.rates(age)[:term]
        return float(survival(rates)[:-1] * rates @ self.discount(len(rates) + 1)[1:])

    def annuity(self, age: int, term: int | None = None) -> float:
        rates = self.rates(age)[:term]
        return float(survival(rates)[:-1] @ self.discount(len(rates)))

    def pure_endowment(self, age: int, term: int) -> float:
        return float(np.prod(1 - self.rates(age)[:term]) / (1 + self.interest_rate) ** term)

    def premium(self, age: int, term: int | None = None) -> float:
        annuity = self.annuity(age, term)
        return self.assurance(age, term) / annuity if annuity else 0.0
