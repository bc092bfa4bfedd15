"""A policy on two lives, and its live inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, SHARE, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.life_at_any_age import LifeAtAnyAge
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


class PolicyInput(NamedTuple):
    label: str
    symbol: str
    style: str
    limits: Limits
    can_step: bool = False
    default: float = 0.0


_CHANGE, _TO_DOUBLE = Limits(-0.25, 0.25, percent=True), Limits(0, 2, percent=True)
INPUTS = {
    "amount": PolicyInput("Amount", "S", "money", AMOUNT, can_step=True),
    "maturity_amount": PolicyInput("Maturity amount", "M", "money", AMOUNT),
    "increase_amount": PolicyInput("Yearly increase", "Δ", "money", Limits(-inf)),
    "increase_rate": PolicyInput("Yearly rate of increase", "g", "percent", _CHANGE),
    "first_share": PolicyInput("Share if only the first is alive", "s₁", "percent", _TO_DOUBLE),
    "second_share": PolicyInput("Share if only the second is alive", "s₂", "percent", _TO_DOUBLE),
    "premium": PolicyInput("Premium charged", "G′", "money", AMOUNT),
    "premium_pattern": PolicyInput(
        "Weight of the premium", "π", "general", Limits(0, 1000), True, 1
    ),
    "initial_expense": PolicyInput("Initial expense", "I", "money", AMOUNT),
    "initial_premium_share": PolicyInput(
        "Initial, share of a year's premiums", "f₀", "percent", _TO_DOUBLE
    ),
    "renewal_expense": PolicyInput("Renewal expense, from year 2", "e", "money", AMOUNT, True),
    "renewal_premium_share": PolicyInput(
        "Renewal, share of later premiums", "f", "percent", SHARE, True
    ),
    "claim_expense": PolicyInput("Claim expense", "c", "money", AMOUNT),
    "claim_premium_share": PolicyInput("Claim, share of a year's premiums", "f′", "percent", SHARE),
}
EXPENSES = [key for key in INPUTS if key.endswith(("_expense", "_premium_share"))]


@dataclass(frozen=True)
class PolicyOnTwo(Question):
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
    def end(self) -> int | None:
        return None if self.term is None else self.deferred + self.term

    @property
    def is_annuity(self) -> bool:
        return self.kind == "annuity"

    @property
    def pays_on_death(self) -> bool:
        return self.kind in ("whole_life", "term", "endowment")

    @property
    def pays_at_maturity(self) -> bool:
        return self.kind in ("pure_endowment", "endowment")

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

    @property
    def premium_timing(self) -> Timing:
        return Timing(self.premium_frequency, self.premium_frequency != CONTINUOUS)
