"""From a [[decrements]] block to a question that can be solved."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, YEARS
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.tables.life_table import RADIX
from ca2_workbook.topics.decrements import leavers
from ca2_workbook.topics.decrements.reference import DecrementValues
from ca2_workbook.topics.decrements.terms import INPUTS, Decrements
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared import causes
from ca2_workbook.topics.shared.interest import OwnInterest, read_interest
from ca2_workbook.topics.shared.policy_inputs import (
    EXPENSES,
    given_among,
    premium_faults,
    read_premium_term,
    readers,
    years_of_premiums,
)
from ca2_workbook.topics.shared.timing import read_frequency_or_continuous

_TIMINGS = ("end_of_year", "immediately")
_OF_A_CONTRACT = ("end_of_period", "in_advance", "in_arrears", "continuously")  # in a default
_OF_PREMIUMS = ("premium", "premium_term", "premium_frequency", "premium_pattern")
_LEAST_INCOME = 1e-6  # from a premium of 1

KEYS: dict[str, Reader] = {
    "age": partial(values.number, limits=AGE),
    "term": partial(values.number, limits=YEARS),
    "causes": partial(
        causes.read_causes, keys=causes.CAUSE_KEYS | {"leavers": leavers.read_column}
    ),
    "lives": leavers.read_lives,
    "approximation": causes.read_approximation,
    "interest_rate": read_interest,
    "paid": partial(values.choice, options=(*_TIMINGS, *_OF_A_CONTRACT)),
    "premium_term": read_premium_term,
    "premium_frequency": read_frequency_or_continuous,
    **readers(INPUTS),
}


def read(given: Given) -> Decrements:
    problems = given.pass_over(_inapplicable(given.settings), lambda key, _: key == "interest_rate")
    settings = leavers.with_table(given)
    listed, age = causes.listed_causes(given, settings["causes"]), settings["age"]
    term = settings.get("term") or causes.years_for_life(listed, age)
    question = Decrements(
        given.identity,
        age,
        term,
        listed,
        {"radix": ((1, RADIX),)} | given_among(INPUTS, settings),
        settings.get("approximation", "constant_force"),
        years_of_premiums(settings, term),
        settings.get("premium_frequency", 1),
        settings.get("paid") == "immediately",
        OwnInterest.of(*given.interest()) if _pays(settings) else None,
    )
    if "maturity_amount" in settings and "term" not in settings:
        problems.append("term is missing: give the years until maturity_amount is paid.")
    if problems := [*problems, *_faults(question)] or list(_objections(question)):
        raise InputError(*problems)
    return question


def _pays(settings: Mapping[str, Any]) -> bool:
    return "maturity_amount" in settings or any("amount" in one for one in settings["causes"])


def _inapplicable(settings: Mapping[str, Any]) -> dict[str, str]:
    reasons = causes.unsuited_approximation(settings)
    if settings.get("paid") in _OF_A_CONTRACT:
        reasons["paid"] = f"a benefit on leaving is paid {' or '.join(_TIMINGS)}"
    if settings.get("premium_term") == "single":
        single = "the premium is single: remove it, or give a premium_term in years"
        reasons |= dict.fromkeys(("premium_pattern", "premium_frequency"), single)
    if not _pays(settings):
        unpriced = "nothing is paid: give a cause an amount, or remove it"
        reasons |= dict.fromkeys(("interest_rate", "paid", *_OF_PREMIUMS, *EXPENSES), unpriced)
    return reasons


def _faults(question: Decrements) -> Iterator[str]:
    yield from causes.cause_faults(question.causes, question.term, question.approximation)
    yield from premium_faults(question.inputs, question.premium_term, question.term)
    during = sum(not cause.at_end for cause in question.causes)
    if question.approximation == "udd" and question.premium_frequency != 1 and during > 3:
        yield (
            'under approximation = "udd", premiums within the year are offered for up to 3 causes: '
            'use "udd_multiple" or "constant_force", or remove premium_frequency.'
        )


def _objections(question: Decrements) -> Iterator[str]:
    """Why a question that reads well has no premium."""
    if not question.interest:
        return
    valued = DecrementValues(question)
    if valued.premiums[0] < _LEAST_INCOME:
        yield (
            "everyone leaves before any premium is paid: lower the first rates, or take premiums "
            "yearly from the outset."
        )
    elif valued.income[0] < _LEAST_INCOME:
        yield (
            "initial_premium_share and the other shares take the whole of the premiums, so no "
            "gross premium is enough: lower them."
        )
