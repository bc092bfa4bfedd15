"""Any single-life contract, by adding up what is paid at each moment of death times its chance."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import inf, nan, sqrt
from statistics import NormalDist

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.contract.lifetime import Lifetime, Stream
from ca2_workbook.topics.contract.policy import Ending, Policy
from ca2_workbook.topics.contract.terms import Contract

_ROUNDING = 1e-12  # losses, or chances, that are this close are equal
_UNDERFLOW = 1e-280  # a survival this small has lost its digits

# All that a contract's symbol depends on.
_BASIS = ("interest_rate", "age_rating", "mortality_multiple", "extra_force")
_SYMBOL = (
    *("kind", "age", "paid", "term", "deferred", "guaranteed", "frequency", "premium_frequency"),
    *("approximation", "select", "compounding"),
)

Results = Iterator[tuple[str, Expected]]


class Valuation:
    def __init__(self, policy: Policy) -> None:
        self.policy, self.contract = policy, policy.contract
        self.life = Lifetime(policy)
        self.nothing = np.zeros(len(self.life.t))
        self.growth = 1 + self.contract.value("increase_rate")

    @cached_property
    def amounts(self) -> Vector:
        rises = self.life.t - self.contract.deferred
        amounts = self.life.yearly("amount") + self.contract.value("increase_amount") * rises
        return np.where(rises >= 0, amounts * self.growth**rises, 0.0)

    @cached_property
    def maturity(self) -> float:
        if self.contract.has("maturity_amount"):
            return self.contract.value("maturity_amount")
        return float(self.amounts[-2]) * self.contract.pays_at_maturity

    @cached_property
    def cover(self) -> Stream:
        """The benefits, apart from any refund."""
        contract, life, timing = self.contract, self.life, self.contract.benefit_timing
        if not contract.is_annuity:
            claims = self.amounts[:, None] * life.claim(timing) * contract.pays_on_death
            return life.stream(claims, self.nothing, self.maturity, self.growth)
        on_death, on_survival = life.while_alive(timing)
        on_death, on_survival = on_death * self.amounts[:, None], on_survival * self.amounts
        certain = self.amounts * life.paid_by(timing, np.ones(1))[:, 0]
        end = contract.deferred + contract.guaranteed
        for t in range(contract.deferred, end):
            on_death[t] = certain[t:end] @ life.discount[t:end] / life.discount[t]
            on_survival[t] = certain[t]
        return life.stream(on_death, on_survival, growth=self.growth)

    @cached_property
    def due(self) -> Vector:
        """Each year's premium, for a premium of 1."""
        return self.life.yearly("premium_pattern") * (
            self.life.t < (self.contract.premium_term or inf)
        )

    def instalments(self, due: Vector) -> Stream:
        on_death, on_survival = self.life.while_alive(self.contract.premium_timing)
        return self.life.stream(on_death * due[:, None], on_survival * due)

    @cached_property
    def refunded(self) -> Vector:
        """What death in each year returns at its end, for a premium of 1."""
        contract, t = self.contract, self.life.t
        if not contract.refund:
            return self.nothing
        accumulation = 1 + contract.value("refund_rate")
        paid: Vector = np.cumsum(self.due / accumulation**t) * accumulation ** (t + 1)
        return paid * (t < contract.deferred) if contract.is_annuity else paid

    @cached_property
    def premiums(self) -> Stream:
        return self.instalments(self.due)

    @cached_property
    def refunds(self) -> Stream:
        return self.life.stream(self.refunded * self.life.v, self.nothing)

    @cached_property
    def claims(self) -> Stream:
        """1 with each death or maturity benefit."""
        is_paid = (self.amounts * self.contract.pays_on_death > 0) | (self.refunded > 0)
        on_death = is_paid[:, None] * self.life.claim(self.contract.benefit_timing)
        return self.life.stream(on_death, self.nothing, self.maturity > 0)

    def at_each_start(self, first: float, later: Vector) -> Stream:
        paid = np.where(self.life.t == 0, first, later)
        return self.life.stream(paid, paid)

    @cached_property
    def outgo(self) -> Stream:
        """The benefits and expenses that do not depend on the premium."""
        given = self.contract.value
        running = self.at_each_start(given("initial_expense"), self.life.yearly("renewal_expense"))
        return self.cover + running + self.claims * given("claim_expense")

    @cached_property
    def income(self) -> Stream:
        """A premium of 1, less the expenses and refunds that depend on it."""
        given, life = self.contract.value, self.life
        kept = self.due * (1 - life.yearly("renewal_premium_share") * (life.t > 0))
        initial = self.at_each_start(given("initial_premium_share") * self.due[0], self.nothing)
        claims = self.claims * given("claim_premium_share")
        return self.instalments(kept) - initial - claims - self.refunds

    @cached_property
    def net_premium(self) -> float:
        return _ratio(self.cover.mean, (self.premiums - self.refunds).mean)

    @cached_property
    def gross_premium(self) -> float:
        return _ratio(self.outgo.mean, self.income.mean)

    @cached_property
    def benefits(self) -> Stream:
        return self.cover + self.refunds * self.net_premium

    @cached_property
    def net_loss(self) -> Stream:
        return self.benefits - self.premiums * self.net_premium

    @cached_property
    def loss(self) -> Stream:
        is_given = self.contract.has("premium")
        charged = self.contract.value("premium") if is_given else self.gross_premium
        return self.outgo - self.income * charged

    @cached_property
    def size(self) -> float:
        """What a difference in a sum of money is judged against."""
        return max(self.contract.largest_amount, self.outgo.mean)

    @property
    def is_infinite(self) -> bool:
        """Whether what is paid in the far future falls too slowly to have a finite value."""
        contract = self.contract
        law = self.policy.mortality.endless_law
        if contract.end is not None or not law:
            return False
        final_rate = law.qx(0) if self.policy.mortality.is_constant else 1
        p = max(0, 1 - contract.value("mortality_multiple") * final_rate)
        growths = [1.0, self.growth * bool(self.amounts[-1])]
        if contract.refund and not contract.is_annuity:
            growths.append(1 + contract.value("refund_rate"))
        ratio = self.life.v[-1] * p * np.exp(-contract.value("extra_force")) * max(growths)
        return bool(ratio >= 1 - _ROUNDING)

    def by_duration(self, values: Vector, has_closing_row: bool = True) -> Expected:
        """A column for lives then alive. It is a difference, so is judged by its parts."""
        years, alive = self.policy.years + has_closing_row, self.life.alive
        scale = self.size + np.abs(self.benefits.future) + np.abs(self.outgo.future)
        is_lost = np.minimum(alive, alive * self.life.discount) < _UNDERFLOW
        is_lost &= np.append(True, np.cumprod(self.life.q[:-1] < 1) > 0)
        scale = np.where(is_lost | np.roll(is_lost, -1), inf, scale)
        return Expected(np.where(alive > 0, values, 0.0)[:years], scale[:years])


def _ratio(cost: float, income: float) -> float:
    return cost / income if income > 0 else nan


def expected_contract(policy: Policy) -> dict[str, Expected]:
    """Each result by its key. One that has no value is NaN, or infinite."""
    parts = (_net, _factors, _gross, _loss, _full_preliminary_term, _death_strain)
    with np.errstate(all="ignore"):
        valued = Valuation(policy)
        return {key: expected for part in parts for key, expected in part(valued)}


def weighted_columns(policy: Policy) -> dict[str, Expected]:
    """Each year's benefits and reserve, times survival and discount, as layout 1 shows them."""
    valued = Valuation(policy)
    life = valued.life
    weights, total = life.alive * life.discount, valued.size + valued.cover.mean / 0.01
    return {
        "benefits": Expected(-np.diff(weights * valued.cover.future), total),
        "recursive": Expected((weights * valued.net_loss.future)[:-1], total),
    }


def _net(valued: Valuation) -> Results:
    life, benefits, size = valued.life, valued.benefits, valued.size
    yield "epv", Expected(benefits.mean, size)
    yield "net_premium", Expected(valued.net_premium, size)
    yield "survival", Expected(life.alive[: valued.policy.years])
    yearly = life.yearly_means(valued.cover.on_death, valued.cover.on_survival)
    yield "value", Expected((life.alive * life.discount * yearly)[: valued.policy.years], size)
    yield "reserve", valued.by_duration(valued.net_loss.future)
    if valued.contract.has_variance:
        variance = life.covariance(benefits, benefits, valued.growth)
        yield "variance", Expected(variance, size**2)
        yield "deviation", Expected(_root(variance), size)
        yield "second_moment", Expected(variance + benefits.mean * benefits.mean, size**2)


def _factors(valued: Valuation) -> Results:
    """What each symbol stands for, from its own definition and not from the contract's benefits.

    So a feature that wrongly leaves the benefit called level makes them differ from the workbook.
    """
    policy, contract, life = valued.policy, valued.contract, valued.life
    basis = {key: steps for key, steps in contract.inputs.items() if key in _BASIS}
    unit = Contract(
        inputs=basis | {"amount": ((1, 1.0),)}, **{k: getattr(contract, k) for k in _SYMBOL}
    )
    of_1 = Valuation(replace(policy, contract=unit)).cover
    yield "factor", Expected(of_1.mean)
    if not contract.is_annuity:
        yield "second_factor", Expected(life.covariance(of_1, of_1) + of_1.mean * of_1.mean)
    if not contract.is_yearly:
        kind = "term" if contract.kind == "endowment" else contract.kind
        paid = "in_advance" if contract.is_annuity else "end_of_year"
        yearly = replace(unit, kind=kind, paid=paid, frequency=1, premium_frequency=1)
        yield "yearly_factor", Expected(Valuation(replace(policy, contract=yearly)).cover.mean)
        yield "premium_yearly_factor", Expected(life.stream(valued.due, valued.due).mean)
    yield "pure_endowment", Expected(float(life.alive[policy.years] * life.discount[policy.years]))


def _gross(valued: Valuation) -> Results:
    yield "gross_premium", Expected(valued.gross_premium, valued.size)
    if valued.contract.has_gross_reserve:
        yield "gross_reserve", valued.by_duration(valued.loss.future)
        yield "expense_reserve", valued.by_duration((valued.loss - valued.net_loss).future)
    if valued.contract.has("premium"):
        yield "expected_loss", Expected(valued.loss.mean, valued.size)


def _loss(valued: Valuation) -> Results:
    contract, life, size = valued.contract, valued.life, valued.size
    if "loss" not in contract.show or not contract.has_loss_variance:
        return
    yield "loss_deviation", Expected(_root(life.covariance(valued.loss, valued.loss)), size)
    yield "percentile_premium", Expected(_percentile_premium(valued), size)
    yield from _by_year_of_death(valued)
    if contract.is_yearly:
        losses, chances = (by_year[:, 0] for by_year in life.outcomes(valued.loss))
        order = np.argsort(losses)
        is_enough = np.cumsum(chances[order]) >= contract.value("confidence") - _ROUNDING
        yield "chance_of_loss", Expected(chances[losses > _ROUNDING * size].sum())
        yield "loss_percentile", Expected(losses[order][is_enough.argmax()], size)


def _by_year_of_death(valued: Valuation) -> Results:
    """The last row is for all who outlive the table."""
    life, loss, years = valued.life, valued.loss, valued.policy.years
    earlier = np.append(0.0, np.cumsum(life.discount * loss.on_survival))[: years + 1]
    ending = valued.policy.ending
    outlived = 0.0 if ending is Ending.CUT else loss.future[years]  # a cut values nothing later
    in_the_year = np.append((life.given_death * loss.on_death).sum(axis=1)[:years], outlived)
    losses = earlier + life.discount[: years + 1] * in_the_year
    key = "loss_outcome" if ending in (Ending.TERM, Ending.DEATH) else "loss_shown"
    scale = valued.size + np.abs(earlier)
    if life.alive[years] * life.discount[years] < _UNDERFLOW:
        scale[-1] = inf  # nobody outlives the table, so there is no such loss
    yield key, Expected(losses, scale)
    yield "chance", Expected(life.alive[: years + 1] * np.append(life.q[:years], 1.0))


def _percentile_premium(valued: Valuation) -> float:
    """By bisection on the normal approximation, where the workbook solves a quadratic."""
    contract, life, income = valued.contract, valued.life, valued.income
    deviations = NormalDist().inv_cdf(contract.value("confidence")) / sqrt(
        contract.value("policies")
    )
    fair = valued.outgo - income * valued.gross_premium
    pairs = ((fair, fair), (fair, income), (income, income))
    of_loss, of_both, of_income = (life.covariance(*pair) for pair in pairs)
    headroom = income.mean - abs(deviations) * _root(of_income)
    if not headroom > 0:
        return nan
    high = abs(deviations) * _root(of_loss) / headroom  # the loading can be no larger
    low = -high
    for _ in range(100):
        loading = (low + high) / 2
        spread = _root(of_loss - 2 * loading * of_both + loading * loading * of_income)
        low, high = (
            (low, loading) if loading * income.mean > deviations * spread else (loading, high)
        )
    return valued.gross_premium + high


def _full_preliminary_term(valued: Valuation) -> Results:
    if "fpt_reserve" in valued.contract.show:
        cover, premiums = valued.cover.future, valued.premiums.future
        renewal = cover[1] / premiums[1] if premiums[1] else 0.0
        reserves = (cover - renewal * premiums) * (valued.life.t > 0)
        later = valued.life.alive[1] * valued.life.discount[1] * cover[1]
        yield "first_year_cost", Expected(cover[0] - later, valued.size)
        yield "fpt_premium", Expected(renewal, valued.size)
        yield "fpt_reserve", valued.by_duration(reserves)


def _death_strain(valued: Valuation) -> Results:
    if "death_strain" in valued.contract.show:
        life, benefits = valued.life, valued.benefits
        on_death = (life.given_death * benefits.on_death).sum(axis=1)
        next_reserve = np.roll(valued.net_loss.future, -1)
        strain = (on_death - benefits.on_survival) / life.v - next_reserve
        yield "death_strain", valued.by_duration(strain, has_closing_row=False)


def _root(variance: float) -> float:
    return sqrt(max(variance, 0.0))
