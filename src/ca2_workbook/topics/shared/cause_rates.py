"""Independent and dependent rates of leaving, in NumPy. Each array has a row for each cause."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ca2_workbook.reference.life import Vector, survival
from ca2_workbook.topics.shared.causes import Cause, require_rates
from ca2_workbook.topics.shared.mortality import NEAR_CERTAINTY
from ca2_workbook.topics.shared.policy_inputs import yearly

_AT_ONCE = 1e30  # the force of a rate of 1
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(12)
INSTANTS, INSTANT_SHARES = (_POINTS + 1) / 2, _WEIGHTS / 2


@dataclass(frozen=True)
class CauseRates:
    causes: Sequence[Cause]
    age: int
    term: int
    approximation: str
    radix: float = 0.0  # of a table of leavers

    @cached_property
    def during(self) -> Vector:
        """1 for each cause that acts within the year."""
        return np.array([[float(not cause.at_end)] for cause in self.causes])

    @cached_property
    def forces(self) -> Vector:
        return np.array([self._loaded(*pair) for pair in zip(self.causes, self._base, strict=True)])

    @cached_property
    def independent(self) -> Vector:
        return -np.expm1(-self.forces)

    @cached_property
    def total_force(self) -> Vector:
        total: Vector = (self.forces * self.during).sum(axis=0)
        return total

    @cached_property
    def staying(self) -> Vector:
        staying: Vector = np.prod(1 - self.independent, axis=0)
        return staying

    @cached_property
    def survival(self) -> Vector:
        return survival(1 - self.staying)

    @cached_property
    def dependent(self) -> Vector:
        if self.approximation == "udd":
            rates = self.uniform_exits(np.ones(self.term))
        else:
            rates = ratio(self.forces, self.total_force) * -np.expm1(-self.total_force)
        left = np.exp(-self.total_force)
        for n in np.flatnonzero(self.during == 0):
            rates[n], left = left * self.independent[n], left * (1 - self.independent[n])
        return rates

    def uniform_exits(self, v: Vector) -> Vector:
        """The value of 1 on leaving by each cause, when each is uniform in its own table."""
        spared = 1 - (self.independent * self.during)[..., None] * INSTANTS
        others = spared.prod(axis=0) / spared
        lasting: Vector = (others * v[:, None] ** INSTANTS) @ INSTANT_SHARES
        return self.independent * lasting

    @cached_property
    def given_dependent(self) -> Vector:
        """The dependent rates as typed, or as a table of leavers implies them."""
        leavers, typed = (
            np.array([yearly(cause.inputs, key, self.term) for cause in self.causes])
            for key in ("leavers", "dependent_rate")
        )
        gone = leavers.sum(axis=0)
        return typed + ratio(leavers, self.radix - (np.cumsum(gone) - gone))

    @cached_property
    def _base(self) -> Vector:
        """Each cause's force before any loading."""
        given, during = self.given_dependent, self.during
        total = (given * during).sum(axis=0)
        forces = ratio(given, total) * _force_of(total)
        if self.approximation == "udd":
            # With p and p' for the two causes, p p' = 1 - total, and p' - p is the rates' gap.
            gap = 2 * given - total
            forces = _force_of(1 - (np.sqrt(gap**2 + 4 * np.maximum(0, 1 - total)) - gap) / 2)
        for n, cause in enumerate(self.causes):
            if not cause.is_dependent:
                forces[n] = self._typed_force(cause)
            elif cause.at_end:
                forces[n], total = _force_of(ratio(given[n], 1 - total)), total + given[n]
        return forces

    def _typed_force(self, cause: Cause) -> Vector:
        mortality, term = cause.mortality, self.term
        if not mortality:
            return yearly(cause.inputs, "force", term) + _force_of(
                yearly(cause.inputs, "rate", term)
            )
        if mortality.law and mortality.is_constant:
            return np.full(term, mortality.law.parameters["mu"])
        require_rates(cause, self.age)  # an audit may find any rating
        table, age = mortality.table, cause.rated(self.age)
        select = table.select if cause.select else None
        early = select.rates[age - select.first_age] if select else ()
        ultimate = table.qx[age + len(early) - table.first_age :]
        return _force_of(np.array([*early, *ultimate, *[1.0] * term][:term]))

    def _loaded(self, cause: Cause, force: Vector) -> Vector:
        inputs, term = cause.inputs, self.term
        force = force * yearly(inputs, "force_multiple", term, 1.0)
        for key in inputs.keys() & {"rate_multiple", "mortality_multiple"}:
            rate = -np.expm1(-force)
            scaled = _force_of(rate * yearly(inputs, key, term))
            force = np.where((rate == 1) & bool(cause.mortality), _AT_ONCE, scaled)
        return force + yearly(inputs, "extra_force", term)


def ratio(top: Vector, bottom: Vector) -> Vector:
    """It is 0 where there is nothing to divide by."""
    return top / np.where(bottom > 0, bottom, np.inf)


def _force_of(rates: Vector) -> Vector:
    return np.where(rates < NEAR_CERTAINTY, -np.log1p(-np.clip(rates, 0, NEAR_CERTAINTY)), _AT_ONCE)
