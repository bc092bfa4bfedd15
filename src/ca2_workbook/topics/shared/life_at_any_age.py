"""A life of any age, whole or not, and its chances in NumPy.

`life_keys` reads one from a question, `life_cells` gives its inputs and the model's columns, and
`life_cells_again` gives a second route's.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import floor, log

import numpy as np
from numpy.typing import ArrayLike

from ca2_workbook.reference.life import Vector, survival
from ca2_workbook.settings.limits import MULTIPLE, Limits
from ca2_workbook.tables.laws import Law
from ca2_workbook.topics.shared.mortality import NEAR_CERTAINTY, Mortality
from ca2_workbook.topics.shared.steps import Steps, each_year

WITHIN_A_YEAR = {
    "udd": "Uniform deaths",
    "constant_force": "Constant force",
    "balducci": "Balducci",
    "exact": "The law itself",
}
# Each with its limits and the value that changes nothing, in the order in which they apply.
LOADINGS = {
    "force_multiple": (MULTIPLE, 1.0),
    "mortality_multiple": (MULTIPLE, 1.0),
    "extra_force": (Limits(0, 1), 0.0),
}
_ROUNDING = 1e-12  # an age this near a birthday is that birthday


@dataclass(frozen=True)
class LifeAtAnyAge:
    """Its years are years of age, of which the first is the one that it is now in."""

    age: float
    mortality: Mortality
    loadings: Mapping[str, Steps]  # those that were given
    ages: Limits  # those for which the workbook has rows
    years: int  # after which it is dead, unless it `goes_on`
    approximation: str = "udd"
    age_rating: int = 0
    select: bool = False
    selected_at: int | None = None  # if not at its last birthday

    def limits(self, key: str) -> Limits:
        return self.ages if key == "age" else LOADINGS[key][0]

    @property
    def rated_age(self) -> float:
        return self.age + self.age_rating

    @property
    def is_multiplied(self) -> bool:
        return any(key.endswith("multiple") for key in self.loadings)

    @property
    def goes_on(self) -> bool:
        """Whether some may outlive its years. The last rate then stands for all later ones."""
        return bool(self.mortality.endless_law) and (
            self.is_multiplied or self.mortality.is_cut_short
        )

    @property
    def exact_obstacle(self) -> str:
        """Why its law cannot be followed within a year, with the remedy, if it cannot."""
        if not self.mortality.law:
            return "a table has only whole ages: give a law, or choose udd"
        if "mortality_multiple" in self.loadings:
            return "mortality_multiple scales only a whole year's rate: use force_multiple"
        if any(steps[1:] for steps in self.loadings.values()):
            return "a loading has steps: give it one value, or choose constant_force"
        return ""

    def loading(self, key: str, years: int) -> Vector:
        return each_year(self.loadings.get(key, ((1, LOADINGS[key][1]),)), years)

    def rates(self, years: int) -> Vector:
        """The loaded death rate in each of so many years of age."""
        known = min(years, self.years + 1)
        power, multiple, extra = (self.loading(key, known) for key in LOADINGS)
        if law := self.mortality.endless_law:
            rates = -np.expm1(
                -power * [law.hazard(floor(self.rated_age) + k) for k in range(known)]
            )
        else:
            rates = 1 - (1 - self._table_rates(known)) ** power
        if law or self.is_multiplied:
            highest = rates * (multiple if law else np.maximum(1, multiple))
            rates = np.where(highest < NEAR_CERTAINTY, multiple * rates, 1.0)
        return np.pad(1 - (1 - rates) * np.exp(-extra), (0, years - known), "edge")

    def _table_rates(self, years: int) -> Vector:
        table, age = self.mortality.table, floor(self.rated_age)
        early: tuple[float, ...] = ()
        if self.select and table.select:
            since = 0 if self.selected_at is None else floor(self.age) - self.selected_at
            early = table.select.rates[age - since - table.select.first_age][since:]
        ultimate = table.qx[age + len(early) - table.first_age :]
        return np.array([*early, *ultimate, *[1.0] * years][:years])

    def alive(self, times: ArrayLike) -> Vector:
        """The chance of being alive so many years from now."""
        times = np.asarray(times, dtype=float)
        if self.approximation == "exact":
            return self._by_its_law(times)
        chances: Vector = self.survivors(self.age % 1 + times) / self.survivors(self.age % 1)
        return chances

    def survivors(self, since_birthday: ArrayLike) -> Vector:
        """Out of 1 alive at its last birthday. Not for `exact`."""
        whole = np.floor(np.add(since_birthday, _ROUNDING)).astype(int)
        rates = self.rates(int(whole.max(initial=0)) + 1)
        s, q = np.subtract(since_birthday, whole), rates[whole]
        with np.errstate(all="ignore"):
            if self.approximation == "udd":
                within = 1 - s * q
            else:
                within = (
                    (1 - q) / (1 - q + s * q) if self.approximation == "balducci" else (1 - q) ** s
                )
        lives: Vector = survival(rates)[whole] * np.where(s < _ROUNDING, 1.0, within)
        return lives

    def _by_its_law(self, times: Vector) -> Vector:
        assert self.mortality.law
        power, extra = (self.loading(key, 1)[0] for key in ("force_multiple", "extra_force"))
        hazard = _hazard(self.mortality.law, self.rated_age, times)
        chances: Vector = np.exp(-power * hazard - extra * times)
        return chances


def _hazard(law: Law, age: float, times: Vector) -> Vector:
    """The law's force of mortality, summed from this age for so many years."""
    given, ages = law.parameters, age + times
    total: Vector = (given.get("A", 0.0) + given.get("mu", 0.0)) * times
    if law.name in ("makeham", "gompertz"):
        growth = log(given["c"])
        total = total + given["B"] * given["c"] ** age * np.expm1(growth * times) / growth
    elif law.name == "weibull":
        total = given["u"] * (ages ** (given["n"] + 1) - age ** (given["n"] + 1))
    elif law.name == "de_moivre":
        left = np.where(ages < given["omega"] - _ROUNDING, given["omega"] - ages, 0.0)
        with np.errstate(divide="ignore"):
            total = given.get("alpha", 1) * np.log((given["omega"] - age) / left)
    return total
