"""Several decrements in NumPy. Every value is a direct sum over the years that remain."""

from functools import cached_property

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.decrements.terms import Decrements
from ca2_workbook.topics.shared.cause_rates import INSTANT_SHARES, INSTANTS, CauseRates
from ca2_workbook.topics.shared.policy_inputs import premiums_due, yearly
from ca2_workbook.topics.shared.timing import CONTINUOUS


def expected(question: Decrements) -> dict[str, Expected]:
    valued = DecrementValues(question)
    rates, radix = valued.rates, valued.rates.radix
    results = {
        "survival": Expected(rates.survival),
        "stays": Expected(rates.survival[-1]),
        "lives": Expected(radix * rates.survival, radix),
    }
    for n, leaving in enumerate(rates.survival[:-1] * rates.dependent, start=1):
        results |= {
            f"independent{n}": Expected(rates.independent[n - 1]),
            f"rate{n}": Expected(rates.dependent[n - 1]),
            f"leavers{n}": Expected(radix * leaving, radix),
            f"leaves{n}": Expected(leaving.sum()),
        }
    return results | valued.prices() if question.interest else results


class DecrementValues:
    """Each value is by duration, from the outset to maturity, for a life then in force."""

    def __init__(self, question: Decrements) -> None:
        self._question, self._term = question, question.term
        radix = self._given("radix")[0]
        self.rates = CauseRates(
            question.causes, question.age, self._term, question.approximation, radix
        )
        steps = question.interest.effective if question.interest else ()
        self._v = 1 / (1 + yearly({"i": steps}, "i", self._term))
        self._amounts = np.array([yearly(c.inputs, "amount", self._term) for c in question.causes])
        self._maturity = self._given("maturity_amount")[0]
        self._due = premiums_due(question.inputs, question.premium_term, self._term)

    def prices(self) -> dict[str, Expected]:
        costs = self._amounts * self._claims_of_1
        benefits = self._to_come(costs.sum(axis=0), self._maturity)
        running = np.append(self._given("initial_expense")[0], self._given("renewal_expense")[1:])
        outgo = benefits + self._to_come(running) + self._given("claim_expense")[0] * self._claims
        outgo += self._given("claim_amount_share")[0] * benefits
        net, gross = benefits[0] / self.premiums[0], outgo[0] / self.income[0]
        charged = self._given("premium")[0] if "premium" in self._question.inputs else gross
        loss = outgo - charged * self.income
        any_left = np.append(1, np.cumprod(self.rates.staying > 0))
        figures = {
            "epv": benefits[0],
            "net_premium": net,
            "gross_premium": gross,
            "expected_loss": loss[0],
            "reserve": any_left * (benefits - net * self.premiums),
            "gross_reserve": any_left * loss,
            **{f"epv{n}": self._to_come(cost)[0] for n, cost in enumerate(costs, start=1)},
        }
        size = max(benefits.max(), outgo[0], charged)
        return {key: Expected(figure, size) for key, figure in figures.items()}

    @cached_property
    def premiums(self) -> Vector:
        return self._to_come(self._due * self._premiums_of_1)

    @cached_property
    def income(self) -> Vector:
        """Premiums of 1, less the expenses that they bring."""
        shares = self._given("renewal_premium_share") * self._due * self._premiums_of_1
        shares[0] = self._given("initial_premium_share")[0] * self._due[0]
        on_claims: Vector = self._given("claim_premium_share")[0] * self._claims
        return self.premiums - self._to_come(shares) - on_claims

    def _given(self, key: str) -> Vector:
        return yearly(self._question.inputs, key, self._term)

    def _to_come(self, each_year: Vector, at_maturity: float = 0.0) -> Vector:
        flows, carried = np.append(each_year, at_maturity), self._v * self.rates.staying
        later = (flows[t + 1 :] @ np.cumprod(carried[t:]) for t in range(self._term + 1))
        values: Vector = flows + np.fromiter(later, float)
        return values

    @cached_property
    def _claims(self) -> Vector:
        paid = ((self._amounts > 0) * self._claims_of_1).sum(axis=0)
        return self._to_come(paid, float(self._maturity > 0))

    @cached_property
    def _claims_of_1(self) -> Vector:
        rates, approximation = self.rates, self._question.approximation
        at_year_end: Vector = rates.dependent * self._v
        if not self._question.is_paid_at_once:
            return at_year_end
        if approximation == "constant_force":
            at_once = rates.forces * self._under_constant_forces
        elif approximation == "udd":
            at_once = rates.uniform_exits(self._v)
        else:
            at_once = rates.dependent * (self._v[:, None] ** INSTANTS @ INSTANT_SHARES)
        return np.where(rates.during, at_once, at_year_end)

    @cached_property
    def _under_constant_forces(self) -> Vector:
        """A year's continuous annuity."""
        decay = self.rates.total_force - np.log(self._v)
        decay[decay == 0] = 1e-300
        annuity: Vector = -np.expm1(-decay) / decay
        return annuity

    @cached_property
    def _premiums_of_1(self) -> Vector:
        rates, question = self.rates, self._question
        moments, shares = INSTANTS, INSTANT_SHARES
        if (often := question.premium_frequency) != CONTINUOUS:
            moments, shares = np.arange(often) / often, np.full(often, 1 / often)
        if question.approximation == "udd":
            lasting = np.prod(1 - (rates.independent * rates.during)[..., None] * moments, axis=0)
        elif question.approximation == "udd_multiple":
            lasting = 1 + np.outer(np.expm1(-rates.total_force), moments)
        elif often == CONTINUOUS:
            return self._under_constant_forces
        else:
            lasting = np.exp(-np.outer(rates.total_force, moments))
        value: Vector = (lasting * self._v[:, None] ** moments) @ shares
        return value
