"""A single-life contract, and the limits on its live inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from ca2_workbook.settings.limits import (
    AMOUNT,
    INTEREST,
    MULTIPLE,
    OLDEST_AGE,
    POSITIVE_AMOUNT,
    SHARE,
    Limits,
)
from ca2_workbook.topics.shared.interest import Interest, quoted_limits
from ca2_workbook.topics.shared.steps import Steps
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing

KINDS = ("whole_life", "term", "pure_endowment", "endowment", "annuity")
ASSURANCE_TIMINGS = ("end_of_year", "end_of_period", "immediately")
ANNUITY_TIMINGS = ("in_advance", "in_arrears", "continuously")
APPROXIMATIONS = ("udd", "simple", "constant_force")
ANALYSES = ("loss", "fpt_reserve", "death_strain")


class Live(NamedTuple):
    """An input that can be changed in the workbook."""

    limits: Limits
    default: float = 0.0
    is_money: bool = False
    can_step: bool = False


LIVE = {
    "interest_rate": Live(INTEREST, can_step=True),
    "amount": Live(AMOUNT, is_money=True, can_step=True),
    "maturity_amount": Live(AMOUNT, is_money=True),
    "increase_amount": Live(Limits(-inf), is_money=True),
    "increase_rate": Live(Limits(-0.25, 0.25, percent=True)),
    "age_rating": Live(Limits(-OLDEST_AGE, OLDEST_AGE, whole=True)),
    "mortality_multiple": Live(MULTIPLE, 1.0, can_step=True),
    "extra_force": Live(Limits(0, 1), can_step=True),
    "premium": Live(AMOUNT, is_money=True),
    "premium_pattern": Live(Limits(0, 1000), 1.0, can_step=True),
    "refund_rate": Live(INTEREST),
    "initial_expense": Live(AMOUNT, is_money=True),
    "initial_premium_share": Live(Limits(0, 2, percent=True)),
    "renewal_expense": Live(AMOUNT, is_money=True, can_step=True),
    "renewal_premium_share": Live(SHARE, can_step=True),
    "claim_expense": Live(AMOUNT, is_money=True),
    "claim_premium_share": Live(SHARE),
    "policies": Live(Limits(1, whole=True), 1),
    "confidence": Live(Limits(0.001, 0.9999, percent=True), 0.95),
}
FIXED_EXPENSES = ("initial_expense", "renewal_expense", "claim_expense")
PREMIUM_SHARES = ("initial_premium_share", "renewal_premium_share", "claim_premium_share")


@dataclass(frozen=True)
class Contract:
    kind: str
    age: int
    paid: str
    inputs: Mapping[str, Steps]  # interest, the amount, and any other live input that was given
    compounding: tuple[int, ...] = (1,)  # how each step of the interest rate is quoted
    term: int | None = None  # None for the whole of life
    deferred: int = 0
    guaranteed: int = 0
    frequency: int = 1
    approximation: str = "udd"
    select: bool = False
    premium_term: int | None = None  # None for as long as the contract lasts
    premium_frequency: int = 1
    refund: bool = False
    show: tuple[str, ...] = ()

    def has(self, *keys: str) -> bool:
        """Whether it gives any of these inputs."""
        return any(key in self.inputs for key in keys)

    def steps(self, key: str) -> Steps:
        return self.inputs.get(key, ((1, LIVE[key].default),))

    def is_stepped(self, key: str) -> bool:
        return len(self.steps(key)) > 1

    def value(self, key: str) -> float:
        """An input's only value, or that of its last step."""
        return self.steps(key)[-1][1]

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate":
            return quoted_limits(self.compounding[step])
        pays_otherwise = self.is_stepped(key) or self.has("maturity_amount") or self.refund
        return POSITIVE_AMOUNT if key == "amount" and not pays_otherwise else LIVE[key].limits

    @property
    def interest(self) -> Interest:
        return Interest(self.steps("interest_rate"), self.compounding)

    @property
    def effective_interest(self) -> Steps:
        return self.interest.effective.steps

    @property
    def rated_age(self) -> int:
        return self.age + int(self.value("age_rating"))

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
    def end(self) -> int | None:
        """Years from the outset to the end of the term."""
        return None if self.term is None else self.deferred + self.term

    @property
    def benefit_timing(self) -> Timing:
        at_any_moment = self.paid in ("immediately", "continuously")
        return Timing(CONTINUOUS if at_any_moment else self.frequency, self.paid == "in_advance")

    @property
    def premium_timing(self) -> Timing:
        return Timing(self.premium_frequency, self.premium_frequency != CONTINUOUS)

    @property
    def is_yearly(self) -> bool:
        """Whether everything is paid at the start or the end of a year."""
        return self.benefit_timing.is_yearly and self.premium_timing.is_yearly

    @property
    def has_variance(self) -> bool:
        """Woolhouse's formula gives an annuity's mean, but no distribution to go with it."""
        return self.approximation != "simple" or self.benefit_timing.is_yearly or self.pays_on_death

    @property
    def has_loss_variance(self) -> bool:
        by_woolhouse = self.approximation == "simple" and not self.premium_timing.is_yearly
        return self.has_variance and not by_woolhouse

    @property
    def has_gross_reserve(self) -> bool:
        return self.has("premium", *FIXED_EXPENSES, *PREMIUM_SHARES)

    @property
    def is_single_premium(self) -> bool:
        return self.premium_term == 1 and self.premium_frequency == 1

    @property
    def has_small_amounts(self) -> bool:
        """Whether two decimals would be too few, as for a benefit of 1."""
        return self.largest_amount < 100

    @property
    def largest_amount(self) -> float:
        amounts = (*self.steps("amount"), *self.steps("maturity_amount"), *self.steps("premium"))
        return max(amount for _, amount in amounts) + abs(self.value("increase_amount"))
