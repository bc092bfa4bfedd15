"""A contract's cash flows in NumPy: what is paid at each moment of death, and on survival."""

from dataclasses import replace
from functools import cached_property
from math import inf, nan

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.contract.lifetime import Lifetime, ValuedFlows, gauss_points
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.terms import APPORTIONED, BONUSES, Contract
from ca2_workbook.topics.shared.steps import each_year
from ca2_workbook.topics.shared.timing import Timing

ROUNDING = 1e-12  # losses, or chances, that are this close are equal
UNDERFLOW = 1e-280  # a survival this small has lost its digits


class Valuation:
    def __init__(self, policy: Policy) -> None:
        self.policy, self.contract = policy, policy.contract
        self.life = Lifetime(policy)
        self.nothing = np.zeros(len(self.life.t))
        self.growth = 1 + self.contract.value("increase_rate")

    def amounts_of(self, terms: Contract, moments: Vector | float = 0.0) -> Vector:
        """A benefit's amount in each year, or by year and moment, before any bonus."""
        t = self.life.t.reshape(-1, *[1] * np.ndim(moments))
        steps = each_year(terms.steps("amount"), len(t)).reshape(t.shape)
        rises = t - terms.deferred + moments * terms.rises_continuously
        amounts = steps + terms.value("increase_amount") * rises
        in_force = (t >= terms.deferred) & (t < (terms.end or inf))
        return np.where(in_force, amounts * (1 + terms.value("increase_rate")) ** rises, 0.0)

    @cached_property
    def bonuses(self) -> Vector:
        """Those that have been added by the end of each year."""
        if not self.contract.has(*BONUSES):
            return self.nothing
        simple, compound, on_bonuses = map(self.life.yearly, BONUSES)
        growth = np.cumprod(1 + compound + on_bonuses)
        on_the_sum = (simple + compound) * self.amounts_of(self.contract)
        bonuses: Vector = growth * np.cumsum(on_the_sum / growth)
        return bonuses

    @cached_property
    def amounts(self) -> Vector:
        is_early = self.contract.bonus_added == "start_of_year"
        earned = self.bonuses if is_early else np.append(0.0, self.bonuses[:-1])
        return self.amounts_of(self.contract) + earned

    @cached_property
    def maturity(self) -> float:
        contract = self.contract
        amount = contract.value("maturity_amount")
        if contract.pays_at_maturity and not contract.has("maturity_amount"):
            amount = float(self.amounts_of(contract, 1)[-2] + self.bonuses[-2])
        return amount * (1 + contract.value("terminal_bonus"))

    @cached_property
    def own_cover(self) -> ValuedFlows:
        """The benefits, apart from any refund or riders."""
        contract, life = self.contract, self.life
        if contract.is_annuity:
            return self._annuity(contract, self.amounts)
        amounts = self.amounts[:, None] * contract.pays_on_death
        if contract.rises_continuously:
            amounts = self.amounts_of(contract, life.moments)
        elif contract.plus_reserve:
            amounts = amounts + self._reserves_returned()[:, None]
        claims = amounts * life.claim(contract.benefit_timing)
        return life.stream(claims, self.nothing, self.maturity, self.growth)

    def _reserves_returned(self) -> Vector:
        """At each year's end: premiums less the cost of the sum assured, with interest alone."""
        life, premiums = self.life, self.premiums
        costs = np.cumsum(life.discount * life.v * life.q * self.amounts)
        paid = np.cumsum(life.discount * life.yearly_means(premiums.on_death, premiums.on_survival))
        premium = _ratio(costs[-2] + self.maturity * life.discount[-1], paid[-2])
        reserves: Vector = (premium * paid - costs) / (life.discount * life.v)
        return reserves

    def _annuity(self, terms: Contract, amounts: Vector) -> ValuedFlows:
        life, timing, year = self.life, terms.benefit_timing, np.ones(1)
        certain, so_far = life.paid_by(timing, year)[:, 0], amounts * life.so_far(timing)
        if terms.paid in APPORTIONED:
            instalments = Timing(terms.frequency, terms.paid == "apportionable")
            so_far = amounts * life.so_far(instalments)
            amounts = amounts * life.paid_by(instalments, year)[:, 0] / certain
        on_death, on_survival = life.while_alive(timing)
        on_death, on_survival = on_death * amounts[:, None], on_survival * amounts
        certain = certain * amounts
        if terms.rises_continuously:
            on_death = np.column_stack([self._rising_until(s) for s in life.moments])
            certain, on_survival = self._rising_until(1), self._rising_until(1)
            so_far = self._rising_until(life.interim)
        end = terms.deferred + terms.guaranteed
        for t in range(terms.deferred, end):
            on_death[t] = certain[t:end] @ life.discount[t:end] / life.discount[t]
            on_survival[t] = certain[t]
        growth = 1 + terms.value("increase_rate")
        return life.stream(on_death, on_survival, growth=growth, so_far=so_far)

    def _rising_until(self, moment: float) -> Vector:
        """The value of an annuity that is paid, and rises, continuously."""
        times, weights = (moment * each for each in gauss_points(10))
        paid: Vector = self.amounts_of(self.contract, times) * self.life.v[:, None] ** times
        return paid @ weights

    @cached_property
    def riders(self) -> ValuedFlows:
        life = self.life
        total = life.stream(self.nothing, self.nothing)
        for rider in self.contract.riders:
            amounts = self.amounts_of(rider)
            if rider.is_annuity:
                total += self._annuity(rider, amounts)
            if rider.pays_on_death:
                claims = amounts[:, None] * life.claim(rider.benefit_timing)
                total += life.stream(claims, self.nothing)
            if rider.pays_at_maturity:
                matures = np.roll(amounts, 1) * (life.t == rider.end)
                total += life.stream(matures, matures, matures[-1], so_far=matures)
        return total

    @cached_property
    def cover(self) -> ValuedFlows:
        """The benefits, apart from any refund."""
        return self.own_cover + self.riders if self.contract.riders else self.own_cover

    @cached_property
    def due(self) -> Vector:
        """Each year's premium, for a premium of 1."""
        return self.life.yearly("premium_pattern") * (
            self.life.t < (self.contract.premium_term or inf)
        )

    def instalments(self, due: Vector) -> ValuedFlows:
        life, timing = self.life, self.contract.premium_timing
        on_death, on_survival = life.while_alive(timing)
        so_far = life.so_far(timing) * due
        return life.stream(on_death * due[:, None], on_survival * due, so_far=so_far)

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
    def premiums(self) -> ValuedFlows:
        return self.instalments(self.due)

    @cached_property
    def refunds(self) -> ValuedFlows:
        return self.life.stream(self.refunded * self.life.v, self.nothing)

    @cached_property
    def claims(self) -> ValuedFlows:
        """1 with each death or maturity benefit."""
        contract = self.contract
        amounts = np.maximum(self.amounts, self.amounts_of(contract, 1))
        is_paid = (
            (amounts * contract.pays_on_death > 0) | (self.refunded > 0) | contract.plus_reserve
        )
        on_death = is_paid[:, None] * self.life.claim(contract.benefit_timing)
        return self.life.stream(on_death, self.nothing, self.maturity > 0)

    def at_each_start(self, first: float, later: Vector) -> ValuedFlows:
        paid = np.where(self.life.t == 0, first, later)
        return self.life.stream(paid, paid, so_far=paid)

    @cached_property
    def fixed_expenses(self) -> ValuedFlows:
        given = self.contract.value
        running = self.at_each_start(given("initial_expense"), self.life.yearly("renewal_expense"))
        return running + self.claims * given("claim_expense")

    @cached_property
    def outgo(self) -> ValuedFlows:
        """The benefits and expenses that do not depend on the premium."""
        outgo, share = self.cover + self.fixed_expenses, self.contract.value("claim_amount_share")
        return outgo + self.own_cover * share if share else outgo

    @cached_property
    def income(self) -> ValuedFlows:
        """A premium of 1, less the expenses and refunds that depend on it."""
        given, life = self.contract.value, self.life
        is_renewal = (life.t > 0) | (self.contract.renewal_from == "second_instalment")
        renewal = life.yearly("renewal_premium_share") * is_renewal
        kept = self.due * (1 - renewal)
        first = (given("first_instalment_share") - renewal[0]) / (
            self.contract.premium_frequency or 1
        )
        at_outset = (given("initial_premium_share") + first) * self.due[0]
        initial = self.at_each_start(at_outset, self.nothing)
        claims = self.claims * given("claim_premium_share")
        return self.instalments(kept) - initial - claims - self.refunds

    @cached_property
    def net_premium(self) -> float:
        return _ratio(self.cover.mean, (self.premiums - self.refunds).mean)

    @cached_property
    def gross_premium(self) -> float:
        return _ratio(self.outgo.mean, self.income.mean)

    @cached_property
    def benefits(self) -> ValuedFlows:
        return self.cover + self.refunds * self.net_premium

    @cached_property
    def net_loss(self) -> ValuedFlows:
        return self.benefits - self.premiums * self.net_premium

    @cached_property
    def loss(self) -> ValuedFlows:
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
        final_rate = 1 - (1 - final_rate) ** contract.value("force_multiple")
        p = max(0, 1 - contract.value("mortality_multiple") * final_rate)
        growths = [1.0, self.growth * bool(self.amounts[-1])]
        growths += [1 + contract.value(key) for key in ("compound_bonus", "bonus_on_bonuses")]
        growths += [1 + one.value("increase_rate") for one in contract.riders if not one.end]
        if contract.refund and not contract.is_annuity:
            growths.append(1 + contract.value("refund_rate"))
        ratio = self.life.v[-1] * p * np.exp(-contract.value("extra_force")) * max(growths)
        return bool(ratio >= 1 - ROUNDING)

    def by_duration(self, values: Vector, has_closing_row: bool = True) -> Expected:
        """A column for lives then alive. It is a difference, so is judged by its parts."""
        years, alive = self.policy.years + has_closing_row, self.life.alive
        scale = self.size + np.abs(self.benefits.future) + np.abs(self.outgo.future)
        is_lost = np.minimum(alive, alive * self.life.discount) < UNDERFLOW
        is_lost &= np.append(True, np.cumprod(self.life.q[:-1] < 1) > 0)
        scale = np.where(is_lost | np.roll(is_lost, -1), inf, scale)
        return Expected(np.where(alive > 0, values, 0.0)[:years], scale[:years])


def _ratio(cost: float, income: float) -> float:
    return cost / income if income > 0 else nan


def with_amount(policy: Policy, amount: float) -> Policy:
    inputs = {**policy.contract.inputs, "amount": ((1, amount),)}
    return replace(policy, contract=replace(policy.contract, inputs=inputs, solves_amount=False))


def amount_bought(policy: Policy) -> float:
    """The amount at which the premium given is the gross premium."""
    of_1, given = Valuation(with_amount(policy, 1)), policy.contract.value
    spare = of_1.income * given("premium") - of_1.fixed_expenses - of_1.riders
    return _ratio(spare.mean, of_1.own_cover.mean * (1 + given("claim_amount_share")))
