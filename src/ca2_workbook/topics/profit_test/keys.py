"""The keys of a profit test, and how each one's value is read."""

from functools import partial
from typing import Any

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, OLDEST_AGE, YEARS, Limits
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.profit_test.terms import BONUSES, INPUTS
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared import causes
from ca2_workbook.topics.shared.interest import read_interest
from ca2_workbook.topics.shared.policy_inputs import read_premium_term, readers
from ca2_workbook.topics.shared.steps import Steps, read_part

ZEROISE = "zeroise"
_IN_BRACES = (*BONUSES, "reserve_interest_rate")
_in_the_year: Reader = partial(values.choice, options=("end_of_year", "start_of_year"))


def _or_unknown(key: str, value: object) -> Steps | str:
    return UNKNOWN if str(value).strip() == UNKNOWN else INPUTS[key].read(value)


def _effective(key: str, value: object) -> Steps:
    return read_interest(value, INPUTS[key].limits).effective.steps


def _one_a_year(key: str, value: object) -> Steps:
    if not isinstance(value, list) or not 0 < len(value) <= OLDEST_AGE:
        raise ValueError("is not a list with a figure for each year, such as [-22, 55, 70].")
    figures = (read_part("a figure", figure, INPUTS[key].figure) for figure in value)
    return tuple(enumerate(figures, start=1))


def _bonus(value: object) -> dict[str, Any]:
    """The settings that its parts give."""
    forms = ({"simple"}, {"compound"}, {"simple", "on_bonuses"})
    if not isinstance(value, dict) or set(value) - {"added"} not in forms:
        raise ValueError(
            'is not a bonus: write { simple = "2%" }, { compound = "2%" } or, if it is '
            'super-compound, { simple = "2%", on_bonuses = "4%" }.'
        )
    keys = dict(zip(("simple", "compound", "on_bonuses"), BONUSES, strict=True))
    parts = {part: BONUSES[key].read for part, key in keys.items()} | {"added": _in_the_year}
    return {keys.get(part, part): one for part, one in causes.read_keys(value, parts).items()}


_RESERVE_KEYS: dict[str, Reader] = {
    "interest_rate": partial(_effective, "reserve_interest_rate"),
    "future_bonuses": values.yes_or_no,
    **causes.LIFE_KEYS,
}


def _reserves(value: object) -> Steps | str | dict[str, Any]:
    if isinstance(value, list):
        return _one_a_year("reserves", value) if value else ()
    if isinstance(value, dict) and "interest_rate" in value:
        return causes.read_keys(value, _RESERVE_KEYS)
    if (word := str(value).strip().lower()).startswith(("zerois", "zeroiz")) or word == "none":
        return () if word == "none" else ZEROISE
    raise ValueError(
        'is not "zeroise", a list for durations 1 to n − 1, or { interest_rate = "5%" } for net '
        "premium reserves."
    )


READERS: dict[str, Reader] = {
    "age": partial(values.number, limits=AGE),
    "term": partial(values.number, limits=YEARS),
    **causes.LIFE_KEYS,
    "amount": causes.CAUSE_KEYS["amount"],
    "causes": causes.read_causes,
    "approximation": causes.read_approximation,
    "premium_term": read_premium_term,
    "interest_rate": read_interest,
    **readers({key: kind for key, kind in INPUTS.items() if key not in _IN_BRACES}),
    "risk_discount_rate": partial(_effective, "risk_discount_rate"),
    "premium": partial(_or_unknown, "premium"),
    "margin": partial(_or_unknown, "margin"),
    "profits": partial(_one_a_year, "profits"),
    "bonus": _bonus,
    "reserves": _reserves,
    "annuity_paid": partial(values.choice, options=("in_arrears", "in_advance")),
    "charge_at": _in_the_year,
    "inflation_from": partial(values.number, limits=Limits(1, 2, whole=True)),
}
