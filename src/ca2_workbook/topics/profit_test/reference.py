"""A profit test in NumPy. Each array is by policy year, unless it says that it starts at time 0."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.reference.life import Expected, Vector, survival
from ca2_workbook.topics.profit_test.terms import ProfitTest
from ca2_workbook.topics.shared.cause_rates import CauseRates
from ca2_workbook.topics.shared.policy_inputs import premiums_due, yearly

_ROUNDING, _TOLERANCE = 1e-12, 1e-9  # of the largest cash flow
_MULTIPLES_TRIED = np.geomspace(1e-3, 1e6, 94)  # of the first guess at the premium


class ProfitOutcome(NamedTuple):
    """Each starts at time 0."""

    cash_flow: Vector  # before reserves
    fund: Vector
    reserve: Vector
    vector: Vector


def expected(test: ProfitTest) -> dict[str, Expected]:
    projection = Projection(test)
    premium, outcome = projection.premium, projection.outcome
    size = max(premium, *(np.abs(column).max() for column in outcome))
    so_far = np.cumsum(projection.signature * projection.discount)
    repaid = np.flatnonzero(so_far[1:] >= -_TOLERANCE * projection.largest)
    figures = {
        "premium": premium,
        "npv": so_far[-1],
        "vector": outcome.vector,
        "signature": projection.signature,
        "reserve": outcome.reserve,
        "fund": outcome.fund,
    }
    results = {key: Expected(figure, size) for key, figure in figures.items()}
    results["payback"] = Expected(repaid[0] + 1.0 if repaid.size else np.inf)
    if income := premium * projection.annuity:
        results["margin"] = Expected(so_far[-1] / income, size / income)
    if test.has_net_reserves:
        results["net_premium"] = Expected(projection.net_basis[0], size)
    for key, (rates, scale) in test.search.expected(projection.balance).items():
        results[key] = Expected(rates, np.fmax(scale, size * projection.sensitivity(rates)))
    return results


class Projection:
    def __init__(self, test: ProfitTest) -> None:
        self._test, self._term = test, test.term
        given, term = self._given, test.term
        self._rates = CauseRates(test.every_cause, test.age, term, test.approximation)
        self._times = np.arange(term + 1.0)
        self._is_last = self._times[1:] == term
        self._surrenders = self._rates.staying * given("surrender_rate") * ~self._is_last
        self._staying = self._rates.staying - self._surrenders
        self._in_force = np.append(1, np.cumprod(np.append(1, self._staying[:-1])))  # from time 0
        self._i = yearly({"i": test.interest.effective} if test.interest else {}, "i", term)
        risk = given("risk_discount_rate") if test.has("risk_discount_rate") else self._i
        self.discount = 1 / np.append(1, np.cumprod(1 + risk))
        self._due = premiums_due(test.inputs, test.premium_term, term)
        self.annuity = float(self._due * self._in_force[1:] @ self.discount[:-1])

        self._bonuses = np.ones(term + 1)
        compound, on_bonuses = given("compound_bonus"), given("bonus_on_bonuses")
        for t, simple in enumerate(given("simple_bonus")):
            added = (self._bonuses[t] - 1) * (1 + compound[t] + on_bonuses[t])
            self._bonuses[t + 1] = 1 + simple + compound[t] + added
        on_death = self._bonuses[1:] if test.is_bonus_at_start else self._bonuses[:-1]
        self._basic = np.array([yearly(cause.inputs, "amount", term) for cause in test.every_cause])
        self._amounts = np.vstack([self._basic[0] * on_death, *self._basic[1:]])
        final = self._bonuses[-1] * (1 + given("terminal_bonus")[0])
        self._maturity = given("maturity_amount") * self._is_last * final
        annuity = given("annuity") * (1 + given("annuity_increase")) ** self._years_in_payment
        self._in_advance = annuity * test.is_annuity_in_advance
        self._in_arrears = annuity - self._in_advance

    def _given(self, key: str, default: float = 0.0) -> Vector:
        return yearly(self._test.inputs, key, self._term, default)

    @property
    def _years_in_payment(self) -> Vector:
        years: Vector = np.maximum(0, np.cumsum(self._given("annuity") > 0) - 1.0)
        return years

    @cached_property
    def premium(self) -> float:
        """Raises InputError if none gives the margin."""
        if not self._test.has("margin"):
            return float(self._given("premium")[0])
        if not self.first_guess:
            raise InputError(
                'premium = "?", but nothing here fixes its size, since no cost is a set amount: '
                "give the premium."
            )
        tried, at_nil = self.first_guess * _MULTIPLES_TRIED, self.gap(0)
        if self._test.bends:
            for low, high in pairwise((0, *tried)):
                if self.gap(high) * at_nil <= 0:
                    return self._bisected(low, high, at_nil)
        elif (fall := at_nil - self.gap(self.first_guess)) / at_nil > 1 / _MULTIPLES_TRIED[-1]:
            return self.first_guess * at_nil / fall
        wanted = self._given("margin")[0]
        nearest = wanted + min((self.gap(one) / one / self.annuity for one in tried), key=abs)
        raise InputError(
            f"no premium gives a margin of {wanted:.2%}, since the nearest that any comes is about "
            f"{nearest:.2%}: {'lower' if at_nil < 0 else 'raise'} margin, or change the expenses "
            "or the charges."
        )

    def _bisected(self, low: float, high: float, at_low: float) -> float:
        while low < (middle := (low + high) / 2) < high:
            low, high = (middle, high) if self.gap(middle) * at_low > 0 else (low, middle)
        return high

    @cached_property
    def first_guess(self) -> float:
        return abs(self.gap(0)) / self.annuity

    def gap(self, premium: float) -> float:
        """The net present value at this premium, less what the margin asks for."""
        value = self._at(premium).vector * self._in_force @ self.discount
        return float(value - self._given("margin")[0] * premium * self.annuity)

    @cached_property
    def outcome(self) -> ProfitOutcome:
        return self._at(self.premium)

    @cached_property
    def largest(self) -> float:
        return float(max(self.premium, np.abs(self.outcome.cash_flow).max()))

    @cached_property
    def signature(self) -> Vector:
        vector = self.outcome.vector
        return np.where(np.abs(vector) > _ROUNDING * self.largest, vector * self._in_force, 0)

    def balance(self, rates: Vector) -> Vector:
        """For the search for yields. If every profit is nil, no rate is one."""
        flows = self.signature if self.signature.any() else 1.0 * (self._times == 0)
        discounts = np.power.outer(1 + rates, -self._times)
        balances: Vector = discounts @ flows / (discounts @ np.abs(flows))
        return balances

    def sensitivity(self, yields: Vector | float) -> Vector:
        """A scale for each yield, which is only as exact as the profits: some are all but nil."""
        discounts = np.power.outer(1 + np.atleast_1d(yields), -self._times)
        slopes = np.abs(discounts @ (self._times * self.signature)) / (1 + yields)
        moved: Vector = discounts @ (self._in_force * (self.signature != 0)) / slopes
        return moved / 1000

    def _at(self, premium: float) -> ProfitOutcome:
        test, given = self._test, self._given
        fund, kept, charges = self._units(premium * self._due)
        each_year = given("profits")
        if not test.has("profits"):
            start = kept - self._expenses(premium) - self._in_advance
            each_year = start * (1 + self._i) + charges - self._claims(premium, fund[1:])
        before = (
            given("pre_contract_expense")
            + given("pre_contract_premium_share") * premium * self._due
        )
        cash_flow, reserve = np.append(-before[0], each_year), self._reserves(each_year)
        released = reserve[:-1] * (1 + self._i) - self._staying * reserve[1:]
        return ProfitOutcome(cash_flow, fund, reserve, cash_flow + np.append(0, released))

    def _units(self, premiums: Vector) -> tuple[Vector, Vector, Vector]:
        """The fund from time 0, and the company's income at each year's start and at its end."""
        given, fund = self._given, np.zeros(self._term + 1)
        if not self._test.is_unit_linked:
            return fund, premiums, fund[1:]
        growth, charge = 1 + given("growth_rate"), given("management_charge")
        allocated = premiums * given("allocation") * (1 - given("bid_offer_spread"))
        bought = allocated - given("policy_fee")
        for t, factor in enumerate(growth * (1 - charge)):
            fund[t + 1] = max(0, fund[t] + bought[t]) * factor
        charges = fund[1:] / (1 - charge) * charge
        kept = premiums + fund[:-1] - (fund[1:] + charges) / growth
        if self._test.is_charged_at_start:
            return fund, kept + charges / growth, 0 * charges
        return fund, kept, charges

    @cached_property
    def _prices(self) -> Vector:
        """The index of expenses, from time 0."""
        inflation = self._given("expense_inflation")[0]
        index: Vector = (1 + inflation) ** (self._times + 1 - self._test.inflation_from)
        return index

    def _expenses(self, premium: float) -> Vector:
        given, paid = self._given, premium * self._due
        initial = given("initial_expense") + given("initial_premium_share") * paid
        renewal = (
            given("renewal_expense") * self._prices[:-1] + given("renewal_premium_share") * paid
        )
        return np.append(initial[0], renewal[1:])

    def _claims(self, premium: float, fund: Vector) -> Vector:
        """What leavers and survivors cost the company at each year's end, with their expenses."""
        given, rates, is_linked = self._given, self._rates, self._test.is_unit_linked
        each = given("claim_expense") * self._prices[1:] + given("claim_premium_share") * premium
        promised = self._amounts.copy()
        promised[0] = np.maximum(promised[0], fund * given("fund_multiple", 1.0))
        loading = 1 + given("claim_amount_share")
        leaving = np.maximum(0, promised - fund) * loading + each * ((promised > 0) | is_linked)
        matures = self._is_last & ((self._maturity > 0) | is_linked)
        surviving = (
            np.maximum(0, self._maturity - fund) * loading + each * matures + self._in_arrears
        )
        penalty = np.minimum(
            fund, given("surrender_penalty") + given("surrender_penalty_share") * fund
        )
        surrendering = (
            given("surrender_value") + given("surrender_expense") * self._prices[1:] - penalty
        )
        costs: Vector = (rates.dependent * leaving).sum(axis=0) + rates.staying * surviving
        costs += self._surrenders * surrendering
        return costs

    def _reserves(self, cash_flow: Vector) -> Vector:
        if self._test.has_net_reserves:
            return self.net_basis[1]
        reserve = np.append(0, self._given("reserves") * ~self._is_last)
        for t in range(self._term - 1, 0, -1) if self._test.is_zeroised else ():
            short = self._staying[t] * reserve[t + 1] - cash_flow[t]
            reserve[t] = max(0, short / (1 + self._i[t])) * (self._in_force[t + 1] > 0)
        return reserve

    @cached_property
    def net_basis(self) -> tuple[float, Vector]:
        """The net premium, and its reserves from time 0."""
        test, term = self._test, self._term
        rates = CauseRates(test.reserve_causes, test.age, term, test.approximation)
        v = 1 / (1 + self._given("reserve_interest_rate"))
        amounts, maturity, declared = self._amounts, self._maturity, np.ones(term + 1)
        if not test.reserves_future_bonuses:
            amounts, declared = self._basic, self._bonuses
            maturity = self._given("maturity_amount") * self._is_last
        to_survivors = maturity + self._in_arrears
        at_end = (rates.dependent * amounts).sum(axis=0) + rates.staying * to_survivors

        def to_come(each_year: Vector) -> Vector:
            reach = (survival(1 - (v * rates.staying)[t:])[:-1] for t in range(term + 1))
            return np.array([each_year[t:] @ weights for t, weights in enumerate(reach)])

        benefits, premiums = to_come(v * at_end + self._in_advance), to_come(self._due)
        net = benefits[0] / premiums[0]
        return net, np.append(0, (declared * benefits - net * premiums)[1:])
