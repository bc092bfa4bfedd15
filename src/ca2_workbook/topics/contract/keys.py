"""The keys of a contract, and how each one's value is read."""

from functools import partial

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, YEARS
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.contract.terms import (
    ANALYSES,
    ANNUITY_TIMINGS,
    APPROXIMATIONS,
    ASSURANCE_TIMINGS,
    KINDS,
    LIVE,
)
from ca2_workbook.topics.shared.interest import read_interest
from ca2_workbook.topics.shared.mortality import TABLE_KEYS
from ca2_workbook.topics.shared.steps import Steps, by_year, read_part
from ca2_workbook.topics.shared.timing import (
    read_frequency,
    read_frequency_or_continuous,
)


def _live_input(key: str, value: object) -> Steps:
    if not LIVE[key].can_step:
        if isinstance(value, dict):
            stepping = ", ".join(name for name, live in LIVE.items() if live.can_step)
            raise ValueError(f"cannot have steps: give one value. These can: {stepping}.")
        return ((1, _figure(key, value)),)
    return tuple(({1: LIVE[key].default} | by_year(value, partial(_figure, key))).items())


def _figure(key: str, value: object) -> float:
    live, in_percent = LIVE[key], str(value).rstrip().endswith("%")
    if live.is_money and in_percent and key.endswith(("_expense", "increase_amount")):
        other = key.replace("expense", "premium_share").replace("amount", "rate")
        raise ValueError(f"is not an amount: for a percentage, use {other}.")
    if live.is_money or key == "policies":  # so that "1,000" policies are a thousand
        return values.amount(value, live.limits)
    number = values.number(value, live.limits)
    if key in ("renewal_premium_share", "claim_premium_share") and number == 1 and not in_percent:
        raise ValueError('could be read two ways: write "1%" or "100%".')
    return number


def _premium_term(value: object) -> object:
    try:
        return "single" if str(value).lower() == "single" else values.number(value, YEARS)
    except ValueError:
        raise ValueError(f'is not "single" or {YEARS}.') from None


def _analyses(value: object) -> tuple[str, ...]:
    read = partial(values.choice, options=ANALYSES)
    chosen = {
        read_part("an entry", v, read) for v in (value if isinstance(value, list) else [value])
    }
    return tuple(analysis for analysis in ANALYSES if analysis in chosen)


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
    "premium_term": _premium_term,
    "premium_frequency": read_frequency_or_continuous,
    "refund": values.yes_or_no,
    "show": _analyses,
    **{key: partial(_live_input, key) for key in LIVE},
    "interest_rate": read_interest,
    **TABLE_KEYS,
}
