"""Inputs that may change with the policy year, and a contract's keys for premiums and expenses."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ca2_workbook.reference.life import Vector
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AMOUNT, SHARE, YEARS, Limits
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.shared.steps import Steps, by_year, each_year

Inputs = Mapping[str, Steps]  # only those that were given, by key


class PolicyInput(NamedTuple):
    """How a key is read, and how its cell is shown."""

    label: str
    symbol: str
    limits: Limits = AMOUNT
    style: str = "money"
    can_step: bool = False
    default: float = 0.0  # before its first step
    as_a_share: str = ""  # the key for a percentage, if one is typed for this amount
    is_usually_small: bool = False  # so a bare 1 may mean 1%

    def read(self, value: object) -> Steps:
        if self.can_step:
            return tuple(({1: self.default} | by_year(value, self.figure)).items())
        if isinstance(value, dict):
            raise ValueError("cannot have steps: give one value.")
        return ((1, self.figure(value)),)

    def figure(self, value: object) -> float:
        in_percent = str(value).rstrip().endswith("%")
        if in_percent and self.as_a_share:
            raise ValueError(f"is not an amount: for a percentage, use {self.as_a_share}.")
        if self.style == "money":
            return values.amount(value, self.limits)
        read = values.small_share if self.is_usually_small else values.number
        return read(value, self.limits)


def share(label: str, symbol: str, can_step: bool = False) -> PolicyInput:
    return PolicyInput(label, symbol, SHARE, "percent", can_step, is_usually_small=True)


PREMIUM_PATTERN = PolicyInput("Premium pattern", "w", Limits(0, 1000), "general", True, 1.0)
EXPENSES = {
    "initial_expense": PolicyInput("Initial expense", "I", as_a_share="initial_premium_share"),
    "initial_premium_share": PolicyInput(
        "Initial, share of a year's premiums", "f₀", Limits(0, 2, percent=True), "percent"
    ),
    "renewal_expense": PolicyInput(
        "Renewal expense, from year 2", "e", can_step=True, as_a_share="renewal_premium_share"
    ),
    "renewal_premium_share": share("Renewal, share of later premiums", "f", can_step=True),
    "claim_expense": PolicyInput(
        "Claim expense", "c", as_a_share="claim_premium_share or claim_amount_share"
    ),
    "claim_premium_share": share("Claim, share of a year's premiums", "f′"),
    "claim_amount_share": share("Claim, share of the benefit", "c″"),
}


def readers(kinds: Mapping[str, PolicyInput]) -> dict[str, Reader]:
    return {key: kind.read for key, kind in kinds.items()}


def given_among(kinds: Iterable[str], settings: Mapping[str, Any]) -> dict[str, Steps]:
    return {key: settings[key] for key in kinds if key in settings}


def read_premium_term(value: object) -> int | str:
    try:
        return "single" if str(value).lower() == "single" else int(values.number(value, YEARS))
    except ValueError:
        raise ValueError(f'is not "single" or {YEARS}.') from None


def years_of_premiums(settings: Mapping[str, Any], usual: int) -> int:
    given = settings.get("premium_term", usual)
    return 1 if given == "single" else int(given)


def premium_faults(inputs: Inputs, premium_term: int, term: int) -> Iterator[str]:
    if premium_term > term:
        yield f"premium_term = {premium_term} outlasts the cover: make it {term} or less."
    elif not premiums_due(inputs, premium_term, term).any():
        yield "no premium is ever due: start the premium_pattern sooner."


def late_steps(inputs: Inputs, term: int) -> Iterator[str]:
    """Steps after the term were most likely meant as ages."""
    for key, steps in inputs.items():
        if (year := steps[-1][0]) > term:
            yield (
                f"{key} has a step in policy year {year}, after the last ({term}): remove it. "
                "Steps count policy years from 1, not ages."
            )


def yearly(inputs: Inputs, key: str, years: int, default: float = 0.0) -> Vector:
    """An input's value in each policy year."""
    return each_year(inputs.get(key, ()), years, default)


def premiums_due(inputs: Inputs, premium_term: int, term: int) -> Vector:
    return yearly(inputs, "premium_pattern", term, 1.0) * (np.arange(term) < premium_term)
