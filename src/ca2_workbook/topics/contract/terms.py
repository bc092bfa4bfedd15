"""A single-life contract, and the limits on its live inputs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from ca2_workbook.settings.limits import (
    AMOUNT,
    INTEREST,
    MULTIPLE,
    OLDEST_AGE,
    POSITIVE_AMOUNT,
    SHARE,
    YEARS,
    Limits,
)
from ca2_workbook.topics.shared.benefit_terms import BenefitTerms
from ca2_workbook.topics.shared.interest import Interest, quoted_limits
from ca2_workbook.topics.shared.steps import Steps
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing

KINDS = ("whole_life", "term", "pure_endowment", "endowment", "annuity")
ASSURANCE_TIMINGS = ("end_of_year", "end_of_period", "immediately")
APPORTIONED = ("apportionable", "complete")  # in advance and in arrears, squared up at death
ANNUITY_TIMINGS = ("in_advance", "in_arrears", "continuously", *APPORTIONED)
APPROXIMATIONS = ("udd", "simple", "constant_force", "woolhouse3")
ANALYSES = ("loss", "fpt_reserve", "death_strain", "retrospective_reserve", "natural_premium")


class Live(NamedTuple):
    """An input that can be changed in the workbook."""

    limits: Limits
    default: float = 0.0
    is_money: bool = False
    can_step: bool = False


_BONUS = Live(Limits(0, 0.25, percent=True), can_step=True)
# These are typed within the braces of `bonus` and `experience`.
BONUSES = dict.fromkeys(("simple_bonus", "compound_bonus", "bonus_on_bonuses"), _BONUS)
EXPERIENCE = {
    "experience_year": Live(YEARS),
    "in_force": Live(POSITIVE_AMOUNT),
    "deaths": Live(AMOUNT),
}
LIVE = {
    "interest_rate": Live(INTEREST, can_step=True),
    "amount": Live(AMOUNT, is_money=True, can_step=True),
    "maturity_amount": Live(AMOUNT, is_money=True),
    "increase_amount": Live(Limits(-inf), is_money=True),
    "increase_rate": Live(Limits(-0.25, 0.25, percent=True)),
    "terminal_bonus": Live(Limits(0, 2, percent=True)),
    "age_rating": Live(Limits(-OLDEST_AGE, OLDEST_AGE, whole=True)),
    "force_multiple": Live(MULTIPLE, 1.0, can_step=True),
    "mortality_multiple": Live(MULTIPLE, 1.0, can_step=True),
    "extra_force": Live(Limits(0, 1), can_step=True),
    "premium": Live(AMOUNT, is_money=True),
    "premium_pattern": Live(Limits(0, 1000), 1.0, can_step=True),
    "refund_rate": Live(INTEREST),
    "initial_expense": Live(AMOUNT, is_money=True),
    "initial_premium_share": Live(Limits(0, 2, percent=True)),
    "first_instalment_share": Live(Limits(0, 2, percent=True)),
    "renewal_expense": Live(AMOUNT, is_money=True, can_step=True),
    "renewal_premium_share": Live(SHARE, can_step=True),
    "claim_expense": Live(AMOUNT, is_money=True),
    "claim_premium_share": Live(SHARE),
    "claim_amount_share": Live(SHARE),
    "policies": Live(Limits(1, whole=True), 1),
    "confidence": Live(Limits(0.001, 0.9999, percent=True), 0.95),
    "reserve_at": Live(Limits(0, OLDEST_AGE)),
    **BONUSES,
    **EXPERIENCE,
}
CLAIM_EXPENSES = ("claim_expense", "claim_premium_share", "claim_amount_share")
EXPENSES = (
    *("initial_expense", "initial_premium_share", "first_instalment_share"),
    *("renewal_expense", "renewal_premium_share", *CLAIM_EXPENSES),
)
INCREASES = ("increase_amount", "increase_rate")


@dataclass(frozen=True)
class Contract(BenefitTerms):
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
    durations: tuple[int, ...] = ()  # for the terminal
    solves_amount: bool = False  # it then has no input for the amount
    increase_frequency: int = 1
    bonus_added: str = "end_of_year"
    plus_reserve: bool = False
    renewal_from: str = "second_year"
    riders: tuple["Contract", ...] = ()  # of which only the benefits count

    @property
    def riders_by_prefix(self) -> dict[str, "Contract"]:
        """By what the keys of their inputs start with."""
        return {f"riders{number}_": rider for number, rider in enumerate(self.riders, start=1)}

    @cached_property
    def all_inputs(self) -> dict[str, Steps]:
        riders = self.riders_by_prefix.items()
        theirs = {start + key: one for start, rider in riders for key, one in rider.inputs.items()}
        return {**self.inputs, **theirs}

    def has(self, *keys: str) -> bool:
        """Whether it gives any of these inputs."""
        return any(key in self.all_inputs for key in keys)

    def steps(self, key: str) -> Steps:
        return self.all_inputs.get(key) or ((1, _live(key).default),)

    def is_stepped(self, key: str) -> bool:
        return len(self.steps(key)) > 1

    def value(self, key: str) -> float:
        """An input's only value, or that of its last step."""
        return self.steps(key)[-1][1]

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate":
            return quoted_limits(self.compounding[step])
        pays_otherwise = self.is_stepped(key) or self.has("maturity_amount") or self.refund
        is_only_benefit = key == "amount" and not pays_otherwise and not self.riders
        return POSITIVE_AMOUNT if is_only_benefit else _live(key).limits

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
    def benefit_timing(self) -> Timing:
        """An annuity that is squared up at death is worth a multiple of a continuous one."""
        at_any_moment = self.paid in ("immediately", "continuously", *APPORTIONED)
        return Timing(CONTINUOUS if at_any_moment else self.frequency, self.paid == "in_advance")

    @property
    def is_yearly(self) -> bool:
        """Whether everything is paid at the start or the end of a year."""
        return all(timing.is_yearly for timing in self.timings)

    @cached_property
    def timings(self) -> list[Timing]:
        return [self.premium_timing, *(one.benefit_timing for one in (self, *self.riders))]

    @property
    def is_by_woolhouse(self) -> bool:
        """Claims are then accelerated, and the moment of death plays no part."""
        return self.approximation in ("simple", "woolhouse3")

    @property
    def rises_continuously(self) -> bool:
        return self.increase_frequency == CONTINUOUS

    @property
    def has_variance(self) -> bool:
        """Woolhouse's formula gives an annuity's mean, but no distribution to go with it."""
        annuities = (one for one in (self, *self.riders) if one.is_annuity)
        return not self.is_by_woolhouse or all(one.benefit_timing.is_yearly for one in annuities)

    @property
    def has_loss_variance(self) -> bool:
        return self.has_variance and (self.premium_timing.is_yearly or not self.is_by_woolhouse)

    @property
    def has_loss_distribution(self) -> bool:
        """Within a year, it is found for one level benefit against the premiums."""
        has_more = self.rises_continuously or not all(t.is_yearly for t in self.timings[2:])
        return self.is_yearly or not (self.is_by_woolhouse or has_more)

    @property
    def has_gross_reserve(self) -> bool:
        return self.has("premium", *EXPENSES)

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
        own = max(amount for _, amount in amounts) + abs(self.value("increase_amount"))
        return max([own, *(rider.largest_amount for rider in self.riders)])


def _live(key: str) -> Live:
    return LIVE.get(key) or LIVE[re.sub(r"riders\d+_", "", key)]
