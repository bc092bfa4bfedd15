"""The keys of a contract, and how each one's value is read."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, YEARS
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.contract.terms import (
    ANALYSES,
    ANNUITY_TIMINGS,
    APPROXIMATIONS,
    ASSURANCE_TIMINGS,
    BONUSES,
    EXPERIENCE,
    KINDS,
    LIVE,
)
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared.interest import read_interest
from ca2_workbook.topics.shared.mortality import TABLE_KEYS
from ca2_workbook.topics.shared.policy_inputs import read_premium_term
from ca2_workbook.topics.shared.steps import Steps, by_year, read_part
from ca2_workbook.topics.shared.timing import (
    CONTINUOUS,
    read_frequency,
    read_frequency_or_continuous,
)

_MOST_RIDERS = 5
_OF_A_RIDER = (
    *("kind", "amount", "term", "deferred", "paid", "frequency"),
    *("increase_amount", "increase_rate"),
)
# For keys whose value is in braces: the setting that each part gives.
_OF_A_BONUS = {
    "simple": "simple_bonus",
    "compound": "compound_bonus",
    "on_bonuses": "bonus_on_bonuses",
}
_OF_EXPERIENCE = {"year": "experience_year", "in_force": "in_force", "deaths": "deaths"}
_SHARES = ("renewal_premium_share", "claim_premium_share", "claim_amount_share", "terminal_bonus")


def _live_input(key: str, value: object) -> Steps:
    if not LIVE[key].can_step:
        if isinstance(value, dict):
            stepping = ", ".join(name for name in READERS if name in LIVE and LIVE[name].can_step)
            raise ValueError(f"cannot have steps: give one value. These can: {stepping}.")
        return ((1, _figure(key, value)),)
    return tuple(({1: LIVE[key].default} | by_year(value, partial(_figure, key))).items())


def _figure(key: str, value: object) -> float:
    live, in_percent = LIVE[key], str(value).rstrip().endswith("%")
    if live.is_money and in_percent and key.endswith(("_expense", "increase_amount")):
        other = key.replace("expense", "premium_share").replace("amount", "rate")
        others = " or claim_amount_share" * (key == "claim_expense")
        raise ValueError(f"is not an amount: for a percentage, use {other}{others}.")
    is_a_count = key in ("policies", "in_force", "deaths")  # so that "1,000" is a thousand
    if live.is_money or is_a_count:
        return values.amount(value, live.limits)
    read = values.small_share if key in _SHARES else values.number
    return read(value, live.limits)


def _analyses(value: object) -> tuple[str, ...]:
    read = partial(values.choice, options=ANALYSES)
    chosen = {
        read_part("an entry", v, read) for v in (value if isinstance(value, list) else [value])
    }
    return tuple(analysis for analysis in ANALYSES if analysis in chosen)


def _amount(value: object) -> object:
    return UNKNOWN if str(value).strip() == UNKNOWN else _live_input("amount", value)


def _parts(value: Mapping[str, object], keys: Mapping[str, str]) -> dict[str, object]:
    given = (part for part in keys if part in value)
    return {keys[p]: read_part(p, value[p], partial(_live_input, keys[p])) for p in given}


def _bonus(value: object) -> dict[str, object]:
    forms = ({"simple"}, {"compound"}, {"simple", "on_bonuses"})
    if not isinstance(value, dict) or set(value) - {"added"} not in forms:
        raise ValueError(
            'is not a bonus: write { simple = "2%" }, { compound = "2%" } or, if it is '
            'super-compound, { simple = "2%", on_bonuses = "4%" }.'
        )
    when = partial(values.choice, options=("end_of_year", "start_of_year"))
    added = read_part("added", value.get("added", "end_of_year"), when)
    return _parts(value, _OF_A_BONUS) | {"bonus_added": added}


def _experience(value: object) -> dict[str, object]:
    if not isinstance(value, dict) or set(value) != set(_OF_EXPERIENCE):
        raise ValueError("must have three parts, as in { year = 6, in_force = 1000, deaths = 2 }.")
    return _parts(value, _OF_EXPERIENCE)


def _increase_frequency(value: object) -> int:
    if (times := read_frequency_or_continuous(value)) not in (1, CONTINUOUS):
        raise ValueError('is not offered: a benefit rises "yearly" or "continuously".')
    return times


def _durations(value: object) -> tuple[int, ...]:
    listed = value if isinstance(value, list) else [value]
    if any(isinstance(one, float) and not one.is_integer() for one in listed):
        raise ValueError("has a fraction: for a reserve between anniversaries, use reserve_at.")
    read = partial(values.number, limits=AGE)
    return tuple(sorted({int(read_part("an entry", one, read)) for one in listed}))


def _riders(value: object) -> tuple[dict[str, object], ...]:
    listed: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(one, dict) and {"kind", "amount"} <= set(one) for one in listed):
        raise ValueError(
            'needs a kind and an amount for each, as in [{ kind = "term", term = 10, '
            "amount = 5000 }]."
        )
    if len(listed) > _MOST_RIDERS:
        raise ValueError(f"has more than {_MOST_RIDERS}: join some, by giving an amount steps.")
    for key in (key for rider in listed for key in rider if key not in _OF_A_RIDER):
        raise ValueError(
            f"has {key[:70]}, which a rider cannot have: {values.nearest(key, _OF_A_RIDER)}"
        )
    readers = READERS | {"amount": partial(_live_input, "amount")}
    return tuple({k: read_part(k, v, readers[k]) for k, v in rider.items()} for rider in listed)


READERS: dict[str, Reader] = {
    "kind": partial(values.choice, options=KINDS),
    "age": partial(values.number, limits=AGE),
    "term": partial(values.number, limits=YEARS),
    "deferred": partial(values.number, limits=AGE),
    "guaranteed": partial(values.number, limits=AGE),
    "paid": partial(values.choice, options=(*ASSURANCE_TIMINGS, *ANNUITY_TIMINGS)),
    "frequency": read_frequency,
    "approximation": partial(values.choice, options=APPROXIMATIONS),
    "select": values.yes_or_no,
    "premium_term": read_premium_term,
    "premium_frequency": read_frequency_or_continuous,
    "refund": values.yes_or_no,
    "show": _analyses,
    "durations": _durations,
    **{key: partial(_live_input, key) for key in LIVE if key not in BONUSES | EXPERIENCE},
    "amount": _amount,
    "bonus": _bonus,
    "increase_frequency": _increase_frequency,
    "plus_reserve": values.yes_or_no,
    "riders": _riders,
    "renewal_from": partial(values.choice, options=("second_year", "second_instalment")),
    "experience": _experience,
    "interest_rate": read_interest,
    **TABLE_KEYS,
}
