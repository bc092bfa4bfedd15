"""A policy on two lives, and its live inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

from ca2_workbook.settings.limits import POSITIVE_AMOUNT, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.benefit_terms import BenefitTerms
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.life_at_any_age import LifeAtAnyAge
from ca2_workbook.topics.shared.policy_inputs import EXPENSES, PREMIUM_PATTERN, PolicyInput
from ca2_workbook.topics.shared.steps import Steps
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing

STATES = ("both", "first", "second")  # who is alive
# The states in which a status holds. For an assurance, those from which a claim can still arise.
HOLDS_IN = {
    "joint": ("both",),
    "last_survivor": STATES,
    "reversionary": ("second",),
    "dies_first": ("both",),
    "dies_second": ("both", "first"),
    "first": ("both", "first"),
    "second": ("both", "second"),
}
RESERVES = {"both": "reserve", "first": "reserve_first", "second": "reserve_second"}


_CHANGE, _TO_DOUBLE = Limits(-0.25, 0.25, percent=True), Limits(0, 2, percent=True)
INPUTS = {
    "amount": PolicyInput("Amount", "S", can_step=True),
    "maturity_amount": PolicyInput("Maturity amount", "M"),
    "increase_amount": PolicyInput(
        "Yearly increase", "Δ", Limits(-inf), as_a_share="increase_rate"
    ),
    "increase_rate": PolicyInput("Yearly rate of increase", "g", _CHANGE, "percent"),
    "first_share": PolicyInput("Share if only the first is alive", "s₁", _TO_DOUBLE, "percent"),
    "second_share": PolicyInput("Share if only the second is alive", "s₂", _TO_DOUBLE, "percent"),
    "premium": PolicyInput("Premium charged", "G′"),
    "premium_pattern": PREMIUM_PATTERN,
    **EXPENSES,
}


@dataclass(frozen=True)
class PolicyOnTwo(Question, BenefitTerms):
    lives: tuple[LifeAtAnyAge, ...]
    interest: OwnInterest
    inputs: Mapping[str, Steps]  # the amount, and any other that was given
    status: str
    kind: str
    paid: str
    premium_status: str
    runs_while: str  # the status that renewal expenses follow
    term: int | None = None  # None for the whole of life
    deferred: int = 0
    guaranteed: int = 0
    frequency: int = 1
    approximation: str = "udd"
    premium_term: int | None = None
    premium_frequency: int = 1
    years: int = 0  # the rows of its table
    goes_on: bool = False  # later years are all like the closing row's, and sum in closed form
    has_variance: bool = False

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate":
            return self.interest.limits(step)
        if key == "amount" and not self.inputs[key][1:] and not self.has("maturity_amount"):
            return POSITIVE_AMOUNT
        return INPUTS[key].limits if key in INPUTS else self.lives[0].limits(key)

    def has(self, *keys: str) -> bool:
        """Whether it gives any of these inputs."""
        return any(key in self.inputs for key in keys)

    def steps(self, key: str) -> Steps:
        return self.inputs.get(key, ((1, INPUTS[key].default),))

    def value(self, key: str) -> float:
        """An input's only value, or that of its last step."""
        return self.steps(key)[-1][1]

    @property
    def states(self) -> list[str]:
        """Those in which anything is paid or received."""
        statuses = ("joint", self.status, self.premium_status)
        return [state for state in STATES if any(state in HOLDS_IN[one] for one in statuses)]

    @property
    def is_contingent(self) -> bool:
        """Whether the order of the deaths matters."""
        return self.status in ("dies_first", "dies_second")

    @property
    def is_level(self) -> bool:
        """Whether its value is its amount times a standard factor."""
        varies = self.has("maturity_amount", "increase_amount", "increase_rate")
        return not (varies or self.guaranteed or self.inputs["amount"][1:])

    @property
    def is_single_premium(self) -> bool:
        return self.premium_term == self.premium_frequency == 1 and not self.has("premium_pattern")

    @property
    def has_gross_reserve(self) -> bool:
        return self.has("premium", *EXPENSES)

    @property
    def benefit_timing(self) -> Timing:
        at_any_moment = self.paid in ("immediately", "continuously")
        return Timing(CONTINUOUS if at_any_moment else self.frequency, self.paid == "in_advance")
