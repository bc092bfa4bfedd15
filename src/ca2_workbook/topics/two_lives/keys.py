"""The keys of a [[two_lives]] block, and how each one's value is read."""

import re
from functools import partial
from typing import Any

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, YEARS
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.shared.interest import read_interest
from ca2_workbook.topics.shared.life_keys import MORTALITY_KEYS
from ca2_workbook.topics.shared.steps import Steps, by_year, read_part
from ca2_workbook.topics.shared.timing import read_frequency, read_frequency_or_continuous
from ca2_workbook.topics.two_lives.policy import INPUTS

ASSURANCE_TIMINGS = ("end_of_year", "end_of_period", "immediately")
ANNUITY_TIMINGS = ("in_advance", "in_arrears", "continuously")
_CHOICES = {
    "status": ("joint", "last_survivor", "reversionary", "dies_first", "dies_second"),
    "premium_status": ("joint", "last_survivor", "first", "second"),
    "kind": ("whole_life", "term", "pure_endowment", "endowment", "annuity"),
    "paid": (*ASSURANCE_TIMINGS, *ANNUITY_TIMINGS),
    "approximation": ("udd", "constant_force", "simple"),
}


def _pair(read: Reader, value: object, serves_both: bool = True) -> tuple[Any, Any]:
    if serves_both and not isinstance(value, list):
        return (one := read(value)), one
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError("is not a pair: give the first life's and then the second's, in [ , ].")
    return read_part("the first", value[0], read), read_part("the second", value[1], read)


def _input(key: str, value: object) -> Steps:
    if INPUTS[key].can_step:
        return tuple(({1: INPUTS[key].default} | by_year(value, partial(_figure, key))).items())
    if isinstance(value, dict):
        raise ValueError("cannot have steps: give one value.")
    return ((1, _figure(key, value)),)


def _figure(key: str, value: object) -> float:
    limits, in_percent = INPUTS[key].limits, str(value).rstrip().endswith("%")
    if in_percent and key.endswith(("_expense", "increase_amount")):
        other = key.replace("expense", "premium_share").replace("amount", "rate")
        raise ValueError(f"is not an amount: for a percentage, use {other}.")
    if INPUTS[key].style == "money":
        return values.amount(value, limits)
    number = values.number(value, limits)
    if key in ("renewal_premium_share", "claim_premium_share") and number == 1 and not in_percent:
        raise ValueError('could be read two ways: write "1%" or "100%".')
    return number


def _share(value: object) -> Steps:
    """Two thirds has no exact percentage, so "2/3" serves too."""
    fraction = re.fullmatch(r"(\d{1,3}) */ *([1-9]\d{0,2})", str(value).strip())
    return _input("first_share", int(fraction[1]) / int(fraction[2]) if fraction else value)


def _premium_term(value: object) -> object:
    try:
        return "single" if str(value).lower() == "single" else values.number(value, YEARS)
    except ValueError:
        raise ValueError(f'is not "single" or {YEARS}.') from None


_WHOLE = partial(values.number, limits=AGE)
READERS: dict[str, Reader] = {
    "ages": partial(_pair, _WHOLE, serves_both=False),
    "tables": partial(_pair, MORTALITY_KEYS["table"], serves_both=False),
    **{key: partial(_pair, read) for key, read in MORTALITY_KEYS.items()},
    **{key: partial(values.choice, options=options) for key, options in _CHOICES.items()},
    "term": partial(values.number, limits=YEARS),
    "deferred": _WHOLE,
    "guaranteed": _WHOLE,
    "frequency": read_frequency,
    "survivor_share": partial(_pair, _share),
    "premium_term": _premium_term,
    "premium_frequency": read_frequency_or_continuous,
    "interest_rate": read_interest,
    **{key: partial(_input, key) for key in INPUTS if key not in ("first_share", "second_share")},
}
