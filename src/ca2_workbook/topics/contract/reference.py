"""Any single-life contract, by adding up what is paid at each moment of death times its chance."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, isfinite, nan, sqrt
from statistics import NormalDist

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.contract.lifetime import ValuedFlows
from ca2_workbook.topics.contract.policy import Ending, Policy
from ca2_workbook.topics.contract.terms import APPORTIONED, Contract
from ca2_workbook.topics.contract.valuation import (
    ROUNDING,
    UNDERFLOW,
    Valuation,
    amount_bought,
    with_amount,
)

_LEAST_TO_SHARE = 1e-4  # of survival times discount, for a retrospective reserve

# All that a contract's symbol depends on.
_BASIS = ("interest_rate", "age_rating", "force_multiple", "mortality_multiple", "extra_force")
_SYMBOL = (
    *("kind", "age", "paid", "term", "deferred", "guaranteed", "frequency", "premium_frequency"),
    *("approximation", "select", "compounding"),
)

_NEGLIGIBLE_LAST_YEAR = 1e-12  # as a share of the value of them all

Results = Iterator[tuple[str, Expected]]


def expected_contract(policy: Policy) -> dict[str, Expected]:
    """Each result by its key. One that has no value is NaN, or infinite."""
    parts = (
        *(_net, _factors, _gross, _loss, _full_preliminary_term, _death_strain),
        *(_retrospective, _natural_premium, _interim, _mortality_profit),
    )
    with np.errstate(all="ignore"):
        solved = {"amount": amount_bought(policy)} if policy.contract.solves_amount else {}
        valued = Valuation(with_amount(policy, **solved) if solved else policy)
        results = {key: expected for part in parts for key, expected in part(valued)}
    if solved and policy.ending is Ending.CUT:
        yearly = np.asarray(results["value"].values)
        # This working rests on the amount, which is too rough if the rows stop this soon.
        if yearly[-1] > _NEGLIGIBLE_LAST_YEAR * yearly.sum():
            del results["value"]
    return results | {key: Expected(amount, valued.size) for key, amount in solved.items()}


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
    if (times := valued.contract.premium_frequency) > 1:
        yield "net_instalment", Expected(valued.net_premium / times, size)
        yield "gross_instalment", Expected(valued.gross_premium / times, size)
    if valued.contract.pays_at_maturity:
        yield "maturity_value", Expected(valued.maturity, size)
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
    per_1 = Valuation(replace(policy, contract=unit))
    of_1 = per_1.cover
    yield "factor", Expected(of_1.mean)
    if not contract.is_annuity:
        yield "second_factor", Expected(per_1.life.covariance(of_1, of_1) + of_1.mean * of_1.mean)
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
        is_enough = np.cumsum(chances[order]) >= contract.value("confidence") - ROUNDING
        yield "chance_of_loss", Expected(chances[losses > ROUNDING * size].sum())
        yield "loss_percentile", Expected(losses[order][is_enough.argmax()], size)
    elif contract.has_loss_distribution:
        yield from _loss_within_years(valued)


def _loss_within_years(valued: Valuation) -> Results:
    """Between two payments, the loss is a straight line in the value of an annuity-certain."""
    life, size = valued.life, valued.size
    losses, _ = life.outcomes(valued.loss)
    at_once, stretches = losses[:, :1], len(life.edges) - 1
    is_constant = valued.contract.approximation == "constant_force"
    moments = life.moments[is_constant:].reshape(stretches, -1)
    losses = losses[:, is_constant:].reshape(len(life.t), stretches, -1)
    if is_constant:
        losses = np.where(life.q[:, None, None] == 1, at_once[:, :, None], losses)
    delta = -np.log(life.v)[:, None]

    def annuity(times: Vector) -> Vector:
        return np.where(delta == 0, times, -np.expm1(-delta * times) / delta)

    early, late = annuity(moments[:, 0]), annuity(moments[:, -1])
    slope = (losses[:, :, -1] - losses[:, :, 0]) / (late - early)
    ends = (life.edges[:-1], life.edges[1:])
    before, after = map(life.dying_by, ends)
    dying = life.alive * np.append(life.q[:-1], 1.0)

    def chance_above(level: float) -> float:
        reached = np.clip(early + (level - losses[:, :, 0]) / slope, *map(annuity, ends))
        crossing = life.dying_by(np.where(delta == 0, reached, -np.log1p(-delta * reached) / delta))
        shares = np.where(slope < 0, crossing - before, after - crossing)
        shares = np.where(slope == 0, (after - before) * (losses[:, :, 0] > level), shares)
        return float(dying @ shares.sum(axis=1))

    yield "chance_of_loss", Expected(chance_above(ROUNDING * size))
    allowed = 1 - valued.contract.value("confidence") + ROUNDING
    low, high = -size, size
    while isfinite(high) and not chance_above(low) > allowed >= chance_above(high):
        low, high = low * 16, high * 16
    for _ in range(54):
        level = (low + high) / 2
        low, high = (level, high) if chance_above(level) > allowed else (low, level)
    yield "loss_percentile", Expected(high, size)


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
    if life.alive[years] * life.discount[years] < UNDERFLOW:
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


def _strain(valued: Valuation, payments: ValuedFlows, loss: ValuedFlows) -> Vector:
    life = valued.life
    on_death = (life.given_death * payments.on_death).sum(axis=1)
    strain: Vector = (on_death - payments.on_survival) / life.v - np.roll(loss.future, -1)
    return strain


def _death_strain(valued: Valuation) -> Results:
    if "death_strain" in valued.contract.show:
        strain = _strain(valued, valued.benefits, valued.net_loss)
        yield "death_strain", valued.by_duration(strain, has_closing_row=False)


def _mortality_profit(valued: Valuation) -> Results:
    contract, given = valued.contract, valued.contract.value
    if not contract.has("deaths"):
        return
    payments, loss = valued.benefits, valued.net_loss
    if contract.has("premium"):
        on_premium = valued.refunds + valued.claims * given("claim_premium_share")
        payments, loss = valued.outgo + on_premium * given("premium"), valued.loss
    t = int(given("experience_year")) - 1
    strain, scale = _at(valued, _strain(valued, payments, loss), t)
    expected, actual = given("in_force") * valued.life.q[t], given("deaths")
    yield "strain_at_risk", Expected(strain, scale)
    yield "expected_strain", Expected(expected * strain, scale * given("in_force"))
    yield "actual_strain", Expected(actual * strain, scale * given("in_force"))
    yield "mortality_profit", Expected((expected - actual) * strain, scale * given("in_force"))


def _at(valued: Valuation, column: Vector, duration: int) -> tuple[float, float]:
    values, scales = (np.asarray(each) for each in valued.by_duration(column))
    return values[duration], scales[duration]


def _retrospective(valued: Valuation) -> Results:
    """The prospective reserve, less what was expected to be lost at the outset."""
    if "retrospective_reserve" in valued.contract.show:
        endowments = valued.life.alive * valued.life.discount
        for key, loss in (("reserve", valued.net_loss), ("gross_reserve", valued.loss)):
            reserves, scale = valued.by_duration(loss.future - loss.mean / endowments)
            turnover = max(valued.size, valued.gross_premium * valued.premiums.mean)
            accumulated = turnover / np.maximum(endowments, _LEAST_TO_SHARE)
            yield f"retrospective_{key}", Expected(reserves, scale + accumulated[: np.size(scale)])


def _natural_premium(valued: Valuation) -> Results:
    if "natural_premium" in valued.contract.show:
        life, benefits = valued.life, valued.benefits
        costs = life.yearly_means(benefits.on_death, benefits.on_survival)
        if valued.contract.end:
            costs[-2] += life.v[-2] * (1 - life.q[-2]) * benefits.future[-1]
        yield "natural_premium", valued.by_duration(costs, has_closing_row=False)
        level = (valued.net_premium * valued.due)[: valued.policy.years]
        yield "level_premium", Expected(level, valued.size)


def _interim(valued: Valuation) -> Results:
    contract, life = valued.contract, valued.life
    if not contract.has("reserve_at"):
        return
    t, r = int(contract.value("reserve_at")), life.interim
    for key, loss in (("reserve", valued.net_loss), ("gross", valued.loss)):
        reserve, scale = _at(valued, loss.future, t)
        if r:
            dead = life.q[t] * life.dying_by(np.array([r]))[t, 0]
            later = life.given_death[t] * ((life.moments > r) | contract.is_yearly)
            on_death = later @ loss.on_death[t] / later.sum()
            on_survival = loss.on_survival[t] + life.v[t] * loss.future[t + 1]
            lives = (1 - life.q[t]) / (1 - dead)
            value = (1 - lives) * on_death + lives * on_survival - loss.so_far[t]
            reserve = value / life.v[t] ** r
        yield f"interim_{key}", Expected(reserve, scale)
    linear, scale = _at(valued, valued.net_loss.future, t)
    if r:
        linear += r * (_at(valued, valued.net_loss.future, t + 1)[0] - linear)
        linear += valued.net_premium * valued.due[t] * _prepaid(contract.premium_frequency, True, r)
        if contract.is_annuity and contract.paid != "continuously":
            in_advance = contract.paid in ("in_advance", APPORTIONED[0])
            linear -= valued.amounts[t] * _prepaid(contract.frequency, in_advance, r)
    yield "linear_reserve", Expected(linear, scale)


def _prepaid(times: int, in_advance: bool, moment: float) -> float:
    """How much of a year's 1 has been paid by then, less the part of the year that has passed."""
    dates = (np.arange(times) + (not in_advance)) / max(times, 1)
    is_paid = dates < moment + (-ROUNDING if in_advance else ROUNDING)
    return float(is_paid.mean()) - moment if times else 0.0


def _root(variance: float) -> float:
    return sqrt(max(variance, 0.0))
