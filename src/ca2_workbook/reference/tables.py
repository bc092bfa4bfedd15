"""The columns of a life table's sheet in the contracts workbook."""

from math import inf

import numpy as np

from ca2_workbook.reference.life import Expected, Life, survival
from ca2_workbook.tables.life_table import LifeTable


def expected_table(table: LifeTable, interest_rate: float) -> dict[str, Expected]:
    life = Life.on(table, interest_rate)
    ages = np.array(table.ages, dtype=np.float64)
    lives = np.array(table.lx)
    columns = {"lx": lives, "dx": lives * life.qx, "D": lives / (1 + interest_rate) ** ages}
    columns["C"] = columns["dx"] / (1 + interest_rate) ** (ages + 1)
    for total, of in ("ND", "SN", "MC", "RM"):
        columns[total] = np.cumsum(columns[of][::-1])[::-1]
    twice_the_force = Life.on(table, (1 + interest_rate) ** 2 - 1)
    factors = {
        "qx": life.qx,
        "ex": [survival(life.rates(age))[1:].sum() for age in table.ages],
        "assurance": [life.assurance(age) for age in table.ages],
        "second_moment": [twice_the_force.assurance(age) for age in table.ages],
        "annuity": [life.annuity(age) for age in table.ages],
    }
    least = 0.01 * columns["D"][0]  # deaths are a difference, so have fewer digits if they are few
    return {key: Expected(column, max(column.max(), least)) for key, column in columns.items()} | {
        key: Expected(np.array(values)) for key, values in factors.items()
    }


def expected_at_any_age(force: float, interest_rate: float) -> dict[str, Expected]:
    """The factors under a constant force of mortality."""

    def annuity(discount_force: float) -> float:
        total = force + discount_force
        return float(-1 / np.expm1(-total)) if total > 0 else inf

    q, delta = float(-np.expm1(-force)), float(np.log1p(interest_rate))
    factors = {
        "qx": q,
        "ex": annuity(0) - 1,
        "assurance": q * annuity(delta) / (1 + interest_rate),
        "second_moment": q * annuity(2 * delta) / (1 + interest_rate) ** 2,
        "annuity": annuity(delta),
    }
    return {key: Expected(factor) for key, factor in factors.items()}
