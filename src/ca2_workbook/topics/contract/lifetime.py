"""Every moment at which a contract's life might die, with its chance and what is then paid."""

from dataclasses import dataclass
from functools import cache, cached_property
from math import inf

import numpy as np

from ca2_workbook.reference.life import Vector, survival
from ca2_workbook.topics.contract.policy import Ending, Policy
from ca2_workbook.topics.shared.mortality import NEAR_CERTAINTY
from ca2_workbook.topics.shared.steps import each_year
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing

# The table is run on past the workbook's, so that a result differs if the later years were wrongly
# left out, or wrongly taken for a geometric series.
_FURTHER_YEARS = {Ending.CUT: 150, Ending.GEOMETRIC: 20}
_ROUNDING = 1e-12
_AT_ONCE = 1e-300  # when certain death falls, if its force is constant


def death_rates(policy: Policy, years: int, shift: int = 0) -> Vector:
    """With a shift, each year has its own loadings on the next or the last year's standard rate."""
    contract, table, law = policy.contract, policy.mortality.table, policy.mortality.endless_law
    age, t = contract.rated_age, np.arange(years) + shift
    of_force, multiple, extra_force = (
        each_year(contract.steps(key), years)
        for key in ("force_multiple", "mortality_multiple", "extra_force")
    )
    if law:
        rates = -np.expm1(-of_force * [law.hazard(max(0, age + int(n))) for n in t])
    elif contract.select and table.select:
        early = table.select.rates[age - table.select.first_age]
        ultimate = table.qx[max(0, age + len(early) - table.first_age) :]
        rates = np.array([*early, *ultimate, 1.0]).take(t, mode="clip")
    else:
        rates = np.array([*table.qx, 1.0]).take(age - table.first_age + t, mode="clip")
    if not law and contract.has("force_multiple"):
        rates = 1 - (1 - rates) ** of_force
    if law or contract.has("force_multiple", "mortality_multiple"):
        certain = (rates * multiple >= NEAR_CERTAINTY) | ((rates >= NEAR_CERTAINTY) & (law is None))
        rates = np.where(certain, 1.0, rates * multiple)
    spared: Vector = (1 - rates) * np.exp(-extra_force)
    return 1 - spared


def forces(policy: Policy, years: int) -> tuple[Vector, Vector]:
    """The force of mortality at the start of each year, and at its end."""
    contract, law = policy.contract, policy.mortality.law
    if law and not contract.has("mortality_multiple"):
        oldest = law.parameters.get("omega", inf) - 1
        standard = np.array(
            [law.force(min(oldest, contract.rated_age + t)) for t in range(years + 1)]
        )
        multiple, extra = (
            each_year(contract.steps(k), years) for k in ("force_multiple", "extra_force")
        )
        return multiple * standard[:-1] + extra, multiple * standard[1:] + extra
    rates = np.array([death_rates(policy, years, shift) for shift in (-1, 0, 1)])
    over_a_year = -np.ma.log(np.ma.masked_equal(1 - rates, 0))  # certain death has no force
    return over_a_year[:2].mean(axis=0).filled(0), over_a_year[1:].mean(axis=0).filled(0)


@dataclass(frozen=True)
class ValuedFlows:
    """Cash flows, each valued at the start of a year for a life then alive."""

    on_death: Vector  # the year's own, by year and by moment of death
    on_survival: Vector  # the year's own, by year
    future: Vector  # the expected value of that year's and of all that follow
    so_far: Vector  # what a survivor has had by the moment in the year that `reserve_at` gives

    def __add__(self, other: "ValuedFlows") -> "ValuedFlows":
        return ValuedFlows(
            self.on_death + other.on_death,
            self.on_survival + other.on_survival,
            self.future + other.future,
            self.so_far + other.so_far,
        )

    def __sub__(self, other: "ValuedFlows") -> "ValuedFlows":
        return self + other * -1

    def __mul__(self, factor: float) -> "ValuedFlows":
        parts = (self.on_death, self.on_survival, self.future, self.so_far)
        return ValuedFlows(*(part * factor for part in parts))

    @property
    def mean(self) -> float:
        return float(self.future[0])


class Lifetime:
    """Each array has a row for every year, and a last one for the year after them."""

    def __init__(self, policy: Policy) -> None:
        self.policy, self.contract = policy, policy.contract
        contract = policy.contract
        self.goes_on = policy.ending is Ending.GEOMETRIC
        rows = policy.years + 1 + _FURTHER_YEARS.get(policy.ending, 0)
        self.t = np.arange(rows)
        self.v = 1 / (1 + each_year(contract.effective_interest, rows))
        self.discount = np.append(1.0, np.cumprod(self.v[:-1]))
        self.q = death_rates(policy, rows)
        self.alive = survival(self.q[:-1])
        self.interim = contract.value("reserve_at") % 1
        self._frequencies = [timing.frequency or 1 for timing in contract.timings]
        self.moments, self.given_death = self._moments_of_death()

    @cached_property
    def edges(self) -> Vector:
        """Of the stretches between payments. An interim reserve splits one of them."""
        dates: Vector = np.unique(np.concatenate([np.arange(m + 1) / m for m in self._frequencies]))
        is_a_date = np.abs(dates - self.interim).min() <= _ROUNDING
        return dates if is_a_date else np.union1d(dates, [self.interim])

    def dying_by(self, moments: Vector) -> Vector:
        """The share of each year's deaths that falls before these moments."""
        q = self.q[:, None]
        if self.contract.approximation != "constant_force":
            return moments + 0 * q
        shares: Vector = (1 - (1 - q) ** moments) / np.where(q > 0, q, 1)
        return shares

    def is_alive_at(self, duration: float) -> bool:
        year, moment = int(duration), np.array([duration % 1])
        return bool(self.alive[year] and self.q[year] * self.dying_by(moment)[year, 0] < 1)

    def yearly(self, key: str) -> Vector:
        return each_year(self.contract.steps(key), len(self.t))

    def _moments_of_death(self) -> tuple[Vector, Vector]:
        """Moments in the year and, by year, the share of its deaths that falls at each."""
        contract = self.contract
        if contract.is_yearly or contract.is_by_woolhouse:
            return np.array([0.5]), np.ones((len(self.t), 1))
        edges, (points, weights) = self.edges, gauss_points(6 + 24 // max(self._frequencies))
        moments = (edges[:-1, None] + np.outer(np.diff(edges), points)).ravel()
        shares = np.tile(np.outer(np.diff(edges), weights).ravel(), (len(self.t), 1))
        if contract.approximation == "udd":
            return moments, shares
        shares = np.column_stack([self.q == 1, shares * (1 - self.q[:, None]) ** moments])
        return np.append(_AT_ONCE, moments), shares / shares.sum(axis=1, keepdims=True)

    def claim(self, timing: Timing) -> Vector:
        """The value of 1 paid on death, by year and moment."""
        m = timing.frequency
        if self.contract.is_by_woolhouse:  # at the average time of payment
            return self.v[:, None] ** ((m + 1) / (2 * m) if m else 0.5)
        return self.v[:, None] ** (np.ceil(self.moments * m) / m if m else self.moments)

    def paid_by(self, timing: Timing, moments: Vector) -> Vector:
        """The value of payments at the rate of 1 a year until each moment, by year."""
        m = timing.frequency
        if m == CONTINUOUS:
            force = -np.log(self.v)[:, None]
            paid: Vector = -np.expm1(-force * moments) / np.where(force == 0, 1, force)
            return np.where(force == 0, moments, paid)
        times = (np.arange(m) + (not timing.in_advance)) / m
        return self.v[:, None] ** times @ (times[:, None] <= moments) / m

    def while_alive(self, timing: Timing) -> tuple[Vector, Vector]:
        """The value of 1 over the year: on death at each moment, and on survival."""
        if not self.contract.is_by_woolhouse:
            return self.paid_by(timing, self.moments), self.paid_by(timing, np.ones(1))[:, 0]
        # Woolhouse: discounted survival falls evenly through the year.
        m = timing.frequency
        delay = 0.5 + ((-0.5 if timing.in_advance else 0.5) / m if m else 0)
        at_start, at_end = np.full(len(self.t), 1 - delay), np.full(len(self.t), delay)
        if self.contract.approximation == "woolhouse3" and m != 1:
            third, delta = (m * m - 1) / (12 * m * m) if m else 1 / 12, -np.log(self.v)
            first, last = forces(self.policy, len(self.t))
            at_start, at_end = at_start - third * (first + delta), at_end + third * (last + delta)
        return at_start[:, None], at_start + at_end * self.v

    def so_far(self, timing: Timing) -> Vector:
        """Of 1 over the year. A payment at that very moment has been made only if in arrears."""
        if not self.interim:
            return np.zeros(len(self.t))
        nudge = (-_ROUNDING if timing.in_advance else _ROUNDING) * bool(timing.frequency)
        return self.paid_by(timing, np.array([self.interim + nudge]))[:, 0]

    def stream(
        self,
        on_death: Vector,
        on_survival: Vector,
        maturity: float = 0,
        growth: float = 1,
        so_far: Vector | float = 0.0,
    ) -> ValuedFlows:
        """Cash flows with their expected values. Past the last row they grow by `growth` a year."""
        on_death = np.broadcast_to(on_death.reshape(len(self.t), -1), self.given_death.shape)
        means = self.yearly_means(on_death, on_survival)
        if not self.goes_on:
            means[-1] = maturity
        elif means[-1]:
            ratio = self.v[-1] * (1 - self.q[-1]) * growth
            means[-1] *= 1 / (1 - ratio) if ratio < 1 else inf
        weights = self.alive * self.discount
        to_come = np.cumsum((weights * means)[::-1])[::-1]
        future = to_come / np.where(weights > 0, weights, 1)
        return ValuedFlows(on_death, on_survival, future, so_far + np.zeros(len(self.t)))

    def yearly_means(self, on_death: Vector, on_survival: Vector) -> Vector:
        means: Vector = self.q * (self.given_death * on_death).sum(axis=1)
        return means + (1 - self.q) * on_survival

    def outcomes(self, stream: ValuedFlows) -> tuple[Vector, Vector]:
        """The present value at the outset, by year and moment of death, and the chance of each.

        The last row is for those who outlive the others, and holds their expected value.
        """
        earlier = np.append(0.0, np.cumsum(self.discount * stream.on_survival)[:-1])
        in_the_year = np.array(stream.on_death)
        in_the_year[-1] = stream.future[-1]
        dying = self.alive * np.append(self.q[:-1], 1.0)
        values = earlier[:, None] + self.discount[:, None] * in_the_year
        return values, dying[:, None] * self.given_death

    def covariance(self, one: ValuedFlows, other: ValuedFlows, growth: float = 1) -> float:
        (first, chances), (second, _) = self.outcomes(one), self.outcomes(other)
        total = float((chances * (first - one.mean) * (second - other.mean)).sum())
        if self.goes_on and self.alive[-1]:
            weight = self.alive[-1] * self.discount[-1] ** 2
            total += weight * self._later_covariance(one, other, growth)
        return total

    def _later_covariance(self, one: ValuedFlows, other: ValuedFlows, growth: float) -> float:
        """For a life alive at the last row, who then lives a geometric number of whole years.

        Either value is its value on death in that first year, plus a multiple of an annuity
        certain for those whole years.
        """
        p, v = 1 - self.q[-1], self.v[-1] * growth
        if not any(stream.on_death[-1].any() or stream.on_survival[-1] for stream in (one, other)):
            return 0.0
        if p * v * v >= 1:
            return inf
        annuity = p / (1 - p * v)
        squared = p * (1 + 2 * v * annuity) / (1 - p * v * v)
        a, c = (stream.on_death[-1] - stream.future[-1] for stream in (one, other))
        b, d = (stream.on_survival[-1] - (1 - v) * stream.on_death[-1] for stream in (one, other))
        return float(self.given_death[-1] @ (a * c + (a * d + b * c) * annuity + b * d * squared))


@cache
def gauss_points(count: int) -> tuple[Vector, Vector]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2
