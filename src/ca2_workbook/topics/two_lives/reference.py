"""Two lives in NumPy, as a chain of states: both alive, the first alone and the second alone.

An array has a row for each year and one for the year after them, and a column for each state.
"""

from functools import cached_property
from math import inf, sqrt

import numpy as np

from ca2_workbook.reference.life import Expected, Vector, survival
from ca2_workbook.topics.shared.steps import each_year
from ca2_workbook.topics.shared.timing import Timing
from ca2_workbook.topics.two_lives.policy import HOLDS_IN, RESERVES, STATES, PolicyOnTwo

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_ROUNDING = 1e-12
_UNDERFLOW = 1e-280  # a survival this small has lost its digits


def _moments(timing: Timing) -> tuple[Vector, Vector]:
    """When in the year payments fall, and the share at each time."""
    if m := timing.frequency:
        return (np.arange(m) + (not timing.in_advance)) / m, np.full(m, 1 / m)
    return (_POINTS + 1) / 2, _WEIGHTS / 2


def _holds(status: str) -> Vector:
    return np.array([state in HOLDS_IN[status] for state in STATES], dtype=float)


class ValuedByState:
    def __init__(self, policy: PolicyOnTwo) -> None:
        self.policy, self.t = policy, np.arange(policy.years + 1)
        self.v = 1 / (1 + each_year(policy.interest.effective, len(self.t)))
        self.q = q1, q2 = [life.rates(len(self.t)) for life in policy.lives]
        self.p = p1, p2 = 1 - q1, 1 - q2
        self.moves = np.zeros((len(self.t), 3, 3))
        self.moves[:, 0] = np.column_stack([p1 * p2, p1 * q2, q1 * p2])
        self.moves[:, 1, 1], self.moves[:, 2, 2] = p1, p2
        self.moves *= [state in policy.states for state in STATES]
        self.growth = 1 + policy.value("increase_rate")
        self.shares = _holds(policy.status)
        if policy.has("first_share"):
            self.shares[1:] = policy.value("first_share"), policy.value("second_share")

    def yearly(self, key: str) -> Vector:
        return each_year(self.policy.steps(key), len(self.t))

    def tail_ratio(self, power: int = 1) -> float:
        """By which the latest years' values, or their squares, fall each year at the slowest."""
        ratio = (max(1, self.growth) * self.v[-1]) ** power * self.moves[-1].diagonal().max()
        return float(ratio * self.policy.goes_on)

    def future(
        self, flows: Vector, at_end: Vector | float = 0, growth: float = 1, power: int = 1
    ) -> Vector:
        """The value of each year's flows and of all later ones."""
        onward, values = self.v[:, None, None] ** power * self.moves, np.array(flows)
        if self.policy.goes_on:
            values[-1] = np.linalg.solve(np.eye(3) - growth**power * onward[-1], flows[-1])
        else:
            values[-1] = at_end
        for t in reversed(range(self.policy.years)):
            values[t] += onward[t] @ values[t + 1]
        return values

    def _surviving(self, s: Vector) -> Vector:
        """Until each moment of each year: both lives, the first and the second."""
        if self.policy.approximation == "constant_force":
            first, second = (p[:, None] ** s for p in self.p)
        else:
            first, second = (1 - q[:, None] * s for q in self.q)
        return np.array([first * second, first, second])

    def _while_alive(self, timing: Timing) -> Vector:
        """A year's payments of 1: while both are alive, while the first is, and the second."""
        s, weights = _moments(timing)
        if self.policy.approximation == "simple":
            ahead = self.v * self._surviving(np.ones(1))[..., 0]
            return np.asarray(1 - weights @ s * (1 - ahead))
        return np.asarray(self._surviving(s) * self.v[:, None] ** s @ weights)

    def annuity(self, timing: Timing, shares: Vector) -> Vector:
        both, first, second = self._while_alive(timing)
        from_both = shares @ np.array([both, first - both, second - both])
        return np.column_stack([from_both, shares[1] * first, shares[2] * second])

    def _on_death(self, timing: Timing) -> tuple[Vector, Vector]:
        """1 on the first death and on each life's; and 1 if the first life dies first."""
        (q1, q2), (s, weights), m = self.q, _moments(timing), timing.frequency
        dying, discount = 1 - self._surviving(np.ones(1))[..., 0], self.v[:, None] ** s
        if self.policy.approximation == "simple":
            sooner = self.v ** (weights @ s)
            return dying * sooner, q1 * (1 - q2 / 2) * sooner
        if m:
            values = (-np.diff(self._surviving(np.arange(m + 1) / m)) * discount).sum(axis=2)
        else:
            values = 1 - self.v * (1 - dying) + np.log(self.v) * self._while_alive(timing)
        if self.policy.approximation == "udd":
            middles = s - (0.5 / m if m else 0)
            return values, q1 * ((1 - q2[:, None] * middles) * discount @ weights)
        first, second = (np.minimum(-np.log(p), 1e30) for p in self.p)
        return values, values[0] * np.nan_to_num(first / (first + second))

    @cached_property
    def claims(self) -> Vector:
        """1 on a death in the year that brings a claim."""
        (joint, first, second), in_order = self._on_death(self.policy.benefit_timing)
        from_both = {
            "joint": joint,
            "last_survivor": first + second - joint,
            "dies_first": in_order,
            "dies_second": first - in_order,
        }[self.policy.status]
        claims: Vector = np.column_stack([from_both, first, second]) * self.shares
        return claims * self.policy.pays_on_death

    @cached_property
    def amounts(self) -> Vector:
        rises = self.t - self.policy.deferred
        amounts = self.yearly("amount") + self.policy.value("increase_amount") * rises
        return np.where(rises >= 0, amounts * self.growth**rises, 0.0)

    @cached_property
    def maturity(self) -> float:
        if self.policy.has("maturity_amount"):
            return self.policy.value("maturity_amount")
        return float(self.amounts[-2]) * self.policy.pays_at_maturity

    @cached_property
    def guarantee(self) -> Vector:
        """The value of the guaranteed payments that are left."""
        policy, left = self.policy, np.zeros(len(self.t))
        s, weights = _moments(policy.benefit_timing)
        for t in reversed(range(policy.deferred, policy.deferred + policy.guaranteed)):
            left[t] = self.amounts[t] * (self.v[t] ** s @ weights) + self.v[t] * left[t + 1]
        return left

    @property
    def _starts(self) -> Vector:
        return np.where((self.t == self.policy.deferred) & (self.t > 0), 1.0, 0.0)

    @cached_property
    def at_risk(self) -> Vector:
        """Each year's amount, where it depends on the lives."""
        return self.amounts * (self.t >= self.policy.deferred + self.policy.guaranteed)

    @cached_property
    def cover(self) -> Vector:
        """The benefits that depend on the lives. A deferred guarantee is one sum, at its start."""
        policy = self.policy
        unit = (
            self.annuity(policy.benefit_timing, self.shares) if policy.is_annuity else self.claims
        )
        at_once = np.outer(self.guarantee * self._starts, self.shares)
        flows = unit * self.at_risk[:, None] + at_once
        return self.future(flows, self.maturity * self.shares, self.growth)

    @cached_property
    def benefits(self) -> Vector:
        left: Vector = self.guarantee * (1 - self._starts)
        return self.cover + left[:, None]

    @cached_property
    def due(self) -> Vector:
        return self.yearly("premium_pattern") * (self.t < (self.policy.premium_term or inf))

    def _instalments(self, due: Vector) -> Vector:
        unit = self.annuity(self.policy.premium_timing, _holds(self.policy.premium_status))
        return self.future(unit * due[:, None])

    @cached_property
    def premiums(self) -> Vector:
        return self._instalments(self.due)

    def _once(self, at_the_outset: float, with_a_claim: float) -> Vector:
        values = np.zeros((len(self.t), 3))
        if with_a_claim:
            claims = self.claims * (self.amounts > 0)[:, None]
            values = with_a_claim * self.future(claims, (self.maturity > 0) * self.shares)
        values[0, 0] += at_the_outset
        return values

    @cached_property
    def outgo(self) -> Vector:
        """The benefits, and the expenses that do not depend on the premium."""
        given, renewals = self.policy.value, self.yearly("renewal_expense") * (self.t > 0)
        running = self.future(np.outer(renewals, _holds(self.policy.runs_while)))
        once = self._once(given("initial_expense"), given("claim_expense"))
        return self.benefits * (1 + given("claim_amount_share")) + running + once

    @cached_property
    def income(self) -> Vector:
        """Premiums of 1, less the expenses that depend on them."""
        given, kept = self.policy.value, 1 - self.yearly("renewal_premium_share") * (self.t > 0)
        once = self._once(
            given("initial_premium_share") * self.due[0], given("claim_premium_share")
        )
        return self._instalments(self.due * kept) - once

    @property
    def variance(self) -> float:
        """By Hattendorff's theorem: the variances of what each year leaves, discounted twice."""
        policy, (q1, q2), (p1, p2) = self.policy, self.q, self.p
        later = np.vstack([self.cover[1:], self.cover[-1] * self.growth])
        if policy.paid == "in_arrears":
            later += np.outer(self.at_risk, self.shares)
        b, status = self.amounts * policy.pays_on_death, policy.status
        in_order = self._on_death(Timing())[1] / self.v - q1 * p2  # both die, the first life first
        outcomes = [
            [
                (p1 * p2, later[:, 0]),
                (p1 * q2, later[:, 1] + b * (status == "joint")),
                (q1 * p2, later[:, 2] + b * (status in ("joint", "dies_first"))),
                (in_order, b * (status != "dies_second")),
                (q1 * q2 - in_order, b * (status != "dies_first")),
            ],
            [(p1, later[:, 1]), (q1, b * self.shares[1])],
            [(p2, later[:, 2]), (q2, b * self.shares[2])],
        ]
        spreads = []
        for chances, values in (np.array(each).swapaxes(0, 1) for each in outcomes):
            spreads.append((chances * (values - (chances * values).sum(axis=0)) ** 2).sum(axis=0))
        flows = np.column_stack(spreads) * self.v[:, None] ** 2
        return float(self.future(flows, growth=self.growth, power=2)[0, 0])

    def reserves(self, prefix: str, values: Vector, size: float) -> dict[str, Expected]:
        """Each is 0 once its state cannot be. It is a difference, so is judged by its parts."""
        first, second = (survival(q[:-1]) for q in self.q)
        alive = np.column_stack([first * second, first, second])
        can_be = [np.append(True, np.cumprod(q[:-1] < 1) > 0) for q in self.q]
        is_lost = (alive < _UNDERFLOW) & np.column_stack([can_be[0] & can_be[1], *can_be])
        shown, scale = values * (alive > 0), np.where(is_lost, inf, size + np.abs(self.outgo))
        keys = enumerate(RESERVES.values())
        return {prefix + key: Expected(shown[:, n], scale[:, n]) for n, key in keys}


def expected(policy: PolicyOnTwo) -> dict[str, Expected]:
    with np.errstate(all="ignore"):
        valued = ValuedByState(policy)
        epv, outgo = valued.benefits[0, 0], valued.outgo[0, 0]
        net, gross = epv / valued.premiums[0, 0], outgo / valued.income[0, 0]
        amounts = (
            *policy.steps("amount"),
            *policy.steps("maturity_amount"),
            *policy.steps("premium"),
        )
        size = max(outgo, *(amount for _, amount in amounts))
        loss = valued.outgo - valued.income * (
            policy.value("premium") if policy.has("premium") else gross
        )
        figures = {
            "epv": epv,
            "net_premium": net,
            "gross_premium": gross,
            "expected_loss": loss[0, 0],
        }
        results = {key: Expected(figure, size) for key, figure in figures.items()}
        if policy.has_variance:
            variance = valued.variance
            deviation = sqrt(variance) if variance > _ROUNDING * (variance + epv**2) else 0.0
            results["variance"] = Expected(variance, size**2)
            results["deviation"] = Expected(deviation, 100 * size)  # a root has half the digits
        results |= valued.reserves("", valued.benefits - net * valued.premiums, size)
        return results | valued.reserves("gross_", loss, size)
