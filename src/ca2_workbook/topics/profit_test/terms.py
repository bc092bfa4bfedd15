"""A policy to be profit-tested, and its live inputs."""

from dataclasses import dataclass
from math import inf

from ca2_workbook.settings.limits import INTEREST, POSITIVE_AMOUNT, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.causes import CAUSE_INPUTS, Cause
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.policy_inputs import (
    EXPENSES,
    PREMIUM_PATTERN,
    Inputs,
    PolicyInput,
    share,
)
from ca2_workbook.topics.shared.yields import YieldSearch


def _rate(
    label: str, symbol: str, lowest: float, highest: float, can_step: bool = False
) -> PolicyInput:
    limits = Limits(lowest, highest, percent=True)
    return PolicyInput(label, symbol, limits, "percent", can_step, is_usually_small=True)


BONUSES = {  # which are typed within the braces of `bonus`
    "simple_bonus": _rate("Simple bonus", "b", 0, 0.25, can_step=True),
    "compound_bonus": _rate("Compound bonus", "b", 0, 0.25, can_step=True),
    "bonus_on_bonuses": _rate("Bonus on earlier bonuses", "b″", 0, 0.25, can_step=True),
}
BENEFITS = {
    "maturity_amount": PolicyInput("Maturity amount", "M"),
    **BONUSES,
    "terminal_bonus": _rate("Terminal bonus", "b′", 0, 2),
    "annuity": PolicyInput("Annuity, a year", "a", can_step=True),
    "annuity_increase": _rate("Its increase, a year", "j", -0.25, 0.25),
    "surrender_value": PolicyInput("Surrender value", "SV", can_step=True),
}
UNITS = {
    "allocation": PolicyInput("Allocation", "α", Limits(0, 2, percent=True), "percent", True),
    "bid_offer_spread": _rate("Bid-offer spread", "β", 0, 0.5),
    "growth_rate": _rate("Growth of units", "g", -0.5, 0.5, can_step=True),
    "management_charge": _rate("Management charge", "m", 0, 0.5, can_step=True),
    "policy_fee": PolicyInput("Policy fee", "φ", can_step=True),
    "fund_multiple": PolicyInput(
        "On death, times the fund", "k", Limits(1, 20), "general", True, 1
    ),
    "surrender_penalty": PolicyInput(
        "Surrender penalty", "z", can_step=True, as_a_share="surrender_penalty_share"
    ),
    "surrender_penalty_share": share("Penalty, share of the fund", "z′", can_step=True),
}
COSTS = {
    **EXPENSES,
    "surrender_expense": PolicyInput("Surrender expense", "c′"),
    "expense_inflation": _rate("Inflation of expenses", "h", -0.25, 0.25),
}
INPUTS = {
    "risk_discount_rate": _rate("Risk discount rate", "r", INTEREST.lowest, 2, can_step=True),
    "premium": PolicyInput("Premium", "P", POSITIVE_AMOUNT),
    "margin": _rate("Margin wanted", "", -1, 1),
    "premium_pattern": PREMIUM_PATTERN,
    "profits": PolicyInput("Profit, before any reserves", "CF", Limits(-inf), can_step=True),
    **BENEFITS,
    "surrender_rate": PolicyInput(
        "Surrender rate", "w", Limits(0, 1, percent=True), "percent", True
    ),
    **UNITS,
    "pre_contract_expense": PolicyInput(
        "Pre-contract expense", "E₀", as_a_share="pre_contract_premium_share"
    ),
    "pre_contract_premium_share": _rate("Pre-contract, share of the premium", "f″", 0, 2),
    **COSTS,
    "reserves": PolicyInput("Reserve at the year's end", "V", Limits(-inf), can_step=True),
    "reserve_interest_rate": PolicyInput("Interest for reserves", "i′", INTEREST, "percent", True),
}
EVERY_INPUT = CAUSE_INPUTS | INPUTS


@dataclass(frozen=True)
class ProfitTest(Question):
    age: int
    term: int
    death: Cause  # with the `amount`
    inputs: Inputs
    premium_term: int
    search: YieldSearch
    interest: OwnInterest | None = None  # None if given profits have no use for it
    causes: tuple[Cause, ...] = ()
    approximation: str = "constant_force"
    trials: int = 0  # of the premium, if that is to be found
    is_bonus_at_start: bool = False
    is_annuity_in_advance: bool = False
    is_charged_at_start: bool = False
    inflation_from: int = 1  # the policy year whose expenses are as typed
    is_zeroised: bool = False
    reserve_life: tuple[Cause, ...] = ()  # one, if net premium reserves have their own mortality
    reserves_future_bonuses: bool = True

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate" and self.interest:
            return self.interest.limits(step)
        return EVERY_INPUT[key].limits

    def has(self, *keys: str) -> bool:
        """Whether it gives any of these inputs."""
        return any(key in self.inputs for key in keys)

    @property
    def every_cause(self) -> tuple[Cause, ...]:
        return (self.death, *self.causes)

    @property
    def reserve_causes(self) -> tuple[Cause, ...]:
        return (*(self.reserve_life or [self.death]), *self.causes)

    @property
    def is_unit_linked(self) -> bool:
        return self.has("allocation")

    @property
    def has_bonuses(self) -> bool:
        return self.has(*BONUSES)

    @property
    def has_premium(self) -> bool:
        return self.has("premium", "margin")

    @property
    def has_net_reserves(self) -> bool:
        return self.has("reserve_interest_rate")

    @property
    def has_reserves(self) -> bool:
        return self.is_zeroised or self.has_net_reserves or self.has("reserves")

    @property
    def bends(self) -> bool:
        """Whether its profits are other than a straight line in the premium."""
        guarantees = any(cause.pays for cause in self.every_cause) or self.has("maturity_amount")
        is_capped = guarantees or self.has("policy_fee", "surrender_penalty")
        return self.is_zeroised or (self.is_unit_linked and is_capped)
