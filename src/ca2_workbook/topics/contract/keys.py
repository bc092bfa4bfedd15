"""The keys of a contracts file, and how each one's value is read."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, TypeVar

from ca2_workbook.basis import TABLE_READERS
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, OLDEST_AGE, Limits
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.tables.laws import PARAMETERS, Law
from ca2_workbook.topics.contract.terms import (
    ANALYSES,
    ANNUITY_TIMINGS,
    APPROXIMATIONS,
    ASSURANCE_TIMINGS,
    CONTINUOUS,
    FREQUENCY_WORDS,
    KINDS,
    LIVE,
    Steps,
    quoted_limits,
)

Setting = TypeVar("Setting")

_YEARS = Limits(1, OLDEST_AGE, whole=True)
_TIMES_A_YEAR = Limits(1, 365, whole=True)
_LAW_LIMITS = {
    "A": Limits(0, 1),
    "B": Limits(0, 1, above_lowest=True),
    "c": Limits(1.001, 2),
    "omega": _YEARS,
    "mu": Limits(0, 5, above_lowest=True),
}


class Interest(NamedTuple):
    steps: Steps
    compounding: tuple[int, ...]


def _part(name: str, value: object, read: Callable[[object], Setting]) -> Setting:
    """One part of a value in braces, named in any complaint about it."""
    try:
        return read(value)
    except ValueError as error:
        raise ValueError(f"has {name} = {values.shown(value)} that {error}") from None


def _by_year(value: object, read: Callable[[object], Setting]) -> dict[int, Setting]:
    """One value from year 1, or a value from each policy year on."""
    if isinstance(value, list):
        raise ValueError("is a list: give it from each policy year on, as { 1 = 5, 11 = 4 }.")
    if not isinstance(value, dict):
        return {1: read(value)}
    if not value:
        raise ValueError("has no steps: give it from a policy year on, as in { 1 = 5 }.")
    steps: dict[int, Setting] = {}
    for typed, given in value.items():
        try:
            year = int(values.number(typed, _YEARS))
        except ValueError as error:
            raise ValueError(f"has a step {typed} whose policy year {error}") from None
        if year in steps:
            raise ValueError(f"has two steps in policy year {year}: keep one.")
        steps[year] = _part(f"a step {typed}", given, read)
    return dict(sorted(steps.items()))


def _live_input(key: str, value: object) -> Steps:
    if not LIVE[key].can_step:
        if isinstance(value, dict):
            stepping = ", ".join(name for name, live in LIVE.items() if live.can_step)
            raise ValueError(f"cannot have steps: give one value. These can: {stepping}.")
        return ((1, _figure(key, value)),)
    return tuple(({1: LIVE[key].default} | _by_year(value, partial(_figure, key))).items())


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


def _interest(value: object) -> Interest:
    is_quote = isinstance(value, dict) and not all(str(key)[:1].isdigit() for key in value)
    quoted = _quoted(value) if is_quote else _by_year(value, _one_rate)
    if 1 not in quoted:
        raise ValueError('must start at policy year 1: add a step such as 1 = "4%".')
    steps = tuple((year, rate) for year, (rate, _) in quoted.items())
    return Interest(steps, tuple(compounding for _, compounding in quoted.values()))


def _one_rate(value: object) -> tuple[float, int]:
    rate, *others = _quoted(value).items()
    if others or rate[0] != 1:
        raise ValueError("has steps of its own: give one rate.")
    return rate[1]


def _quoted(value: object) -> dict[int, tuple[float, int]]:
    """By policy year: the rate as quoted, and how often it compounds."""
    if not isinstance(value, Mapping):
        return {1: (values.number(value, quoted_limits(1)), 1)}
    if set(value) == {"force"}:
        word, compounding = "force", CONTINUOUS
    elif set(value) == {"nominal", "frequency"}:
        word, compounding = "nominal", _part("frequency", value["frequency"], _premium_frequency)
    else:
        raise ValueError(
            'is not a rate: write "4%", { force = 0.05 }, { nominal = "6%", frequency = 12 } '
            'or steps such as { 1 = "4%", 11 = "5%" }.'
        )
    read = partial(_by_year, read=partial(values.number, limits=quoted_limits(compounding)))
    return {year: (rate, compounding) for year, rate in _part(word, value[word], read).items()}


def _table(value: object) -> object:
    if not isinstance(value, dict):
        return TABLE_READERS["table"](value)
    name = _part("law", value.get("law", ""), partial(values.choice, options=PARAMETERS))
    if set(value) != {"law", *PARAMETERS[name]}:
        raise ValueError(f"must give {', '.join(PARAMETERS[name])} for {name}, and nothing else.")
    readers = {key: partial(values.number, limits=_LAW_LIMITS[key]) for key in PARAMETERS[name]}
    return Law(name, {key: _part(key, value[key], read) for key, read in readers.items()})


def _premium_term(value: object) -> object:
    try:
        return "single" if str(value).lower() == "single" else values.number(value, _YEARS)
    except ValueError:
        raise ValueError(f'is not "single" or {_YEARS}.') from None


def _frequency(value: object) -> int:
    named = {word: times for times, word in FREQUENCY_WORDS.items()} | {"annual": 1, "annually": 1}
    if _is_continuous(value):
        raise ValueError('is not a number of times: use paid = "continuously" or "immediately".')
    return int(values.number(named.get(str(value).lower(), value), _TIMES_A_YEAR))


def _premium_frequency(value: object) -> int:
    return CONTINUOUS if _is_continuous(value) else _frequency(value)


def _is_continuous(value: object) -> bool:
    return str(value).strip().lower() in ("continuously", "continuous")


def _analyses(value: object) -> tuple[str, ...]:
    read = partial(values.choice, options=ANALYSES)
    chosen = {_part("an entry", v, read) for v in (value if isinstance(value, list) else [value])}
    return tuple(analysis for analysis in ANALYSES if analysis in chosen)


READERS: dict[str, Reader] = {
    "name": partial(values.text, longest=1000),
    "kind": partial(values.choice, options=KINDS),
    "age": partial(values.number, limits=AGE),
    "term": partial(values.number, limits=_YEARS),
    "deferred": partial(values.number, limits=AGE),
    "guaranteed": partial(values.number, limits=AGE),
    "paid": partial(values.choice, options=(*ASSURANCE_TIMINGS, *ANNUITY_TIMINGS)),
    "frequency": _frequency,
    "approximation": partial(values.choice, options=APPROXIMATIONS),
    "select": values.yes_or_no,
    "premium_term": _premium_term,
    "premium_frequency": _premium_frequency,
    "refund": values.yes_or_no,
    "show": _analyses,
    **{key: partial(_live_input, key) for key in LIVE},
    "interest_rate": _interest,
    **TABLE_READERS,
    "table": _table,
}
