"""A question on several decrements."""

from dataclasses import dataclass

from ca2_workbook.settings.limits import POSITIVE_AMOUNT, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.causes import CAUSE_INPUTS, Cause
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.policy_inputs import (
    EXPENSES,
    PREMIUM_PATTERN,
    Inputs,
    PolicyInput,
)

INPUTS = {
    "radix": PolicyInput("Lives at the outset", "(al)ₓ", POSITIVE_AMOUNT, "general"),
    "maturity_amount": PolicyInput("Maturity amount", "M"),
    "premium": PolicyInput("Premium charged, a year", "G′"),
    "premium_pattern": PREMIUM_PATTERN,
    **EXPENSES,
}
EVERY_INPUT = CAUSE_INPUTS | INPUTS


@dataclass(frozen=True)
class Decrements(Question):
    age: int
    term: int
    causes: tuple[Cause, ...]
    inputs: Inputs
    approximation: str
    premium_term: int
    premium_frequency: int = 1
    is_paid_at_once: bool = False
    interest: OwnInterest | None = None  # None for a table alone

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate" and self.interest:
            return self.interest.limits(step)
        return EVERY_INPUT[key].limits

    @property
    def is_yearly(self) -> bool:
        return self.premium_frequency == 1 and not self.is_paid_at_once

    @property
    def has_gross_reserve(self) -> bool:
        return bool(self.inputs.keys() & {"premium", *EXPENSES})
