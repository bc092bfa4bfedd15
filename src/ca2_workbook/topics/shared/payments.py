"""The keys that loans, bonds and cash flows share, and the NumPy discounting that they rest on."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from typing import Any, TypeVar

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import Limits
from ca2_workbook.settings.toml_file import Reader, read_settings
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared.interest import ANY_INTEREST, SPOT, Interest, read_interest
from ca2_workbook.topics.shared.steps import Steps

Known = TypeVar("Known")

MOST_ROWS = 20_000  # a 50-year loan repaid daily has 18,250
TIME = Limits(0, 1000)
ANY_AMOUNT = Limits(-inf)
GROWTH = Limits(-0.5, 2, percent=True)
ANY_QUOTED_RATE = Limits(-1, 2, percent=True)  # whether of interest or discount, or a force
_LARGEST_POWER = 500  # of e, in a discount factor
_TIME_IN_WORDS = re.compile(
    r"(?P<count>[\d.,]+)\s*(?:/\s*(?P<parts>\d+)|(?P<unit>month|week|quarter)s?)"
)
_IN_A_YEAR = {"quarter": 4, "month": 12, "week": 52}

read_any_interest = partial(read_interest, limits=ANY_INTEREST)


def or_unknown(read: Callable[[object], Known]) -> Callable[[object], Known | str]:
    return lambda value: UNKNOWN if str(value).strip() == UNKNOWN else read(value)


def read_years(value: object) -> float:
    """A time: 2.5, "5/12" or "30 months"."""
    found = _TIME_IN_WORDS.fullmatch(str(value).strip().lower())
    if not found:
        return values.number(re.sub(r"year$", "", value) if isinstance(value, str) else value, TIME)
    parts = int(found["parts"] or _IN_A_YEAR[found["unit"]])
    years = values.number(found["count"], Limits(0)) / parts if parts else inf
    if not TIME.allow(years):
        raise ValueError(f"is not {TIME} years.")
    return years


def read_one_rate(value: object) -> Interest:
    interest = read_any_interest(value)
    if interest.steps[1:] or SPOT in interest.compounding:
        raise ValueError("cannot have steps: give one rate.")
    return interest


def read_increase_amount(value: object) -> float:
    if str(value).rstrip().endswith("%"):
        raise ValueError("is not an amount: for a percentage, use increase_rate.")
    return values.amount(value, ANY_AMOUNT)


def read_entries(
    value: object, readers: Mapping[str, Reader], example: str
) -> list[dict[str, Any]]:
    """A list of entries in braces, each with some of these keys."""
    entries = [value] if isinstance(value, dict) else value
    if (
        not isinstance(entries, list)
        or not entries
        or not all(isinstance(e, dict) for e in entries)
    ):
        raise ValueError(f"is not a list of entries in braces, such as [{example}].")
    problems: list[str] = []
    read = [read_settings(e, readers, f"entry {n}", problems) for n, e in enumerate(entries, 1)]
    if problems:
        raise ValueError(f"has a fault in {' And in '.join(problems[:5])}")
    return read


def count_payments(key: str, years: float, frequency: float) -> int:
    """Raises InputError unless the years hold a whole number of payments, and not too many."""
    count = round(exact := years * frequency)
    if abs(exact - count) > 1e-6 or not count:
        fewer = max(int(exact), 1)
        spelt = [
            f'"{n}/{frequency:g}"' if n % frequency else f"{n / frequency:g}"
            for n in (fewer, fewer + 1)
        ]
        raise InputError(
            f"{key} = {years:g} years is {exact:.6g} payments, which is no whole number of them: "
            f"write {spelt[0]} or {spelt[1]}, or change frequency."
        )
    require_few_rows(count)
    return count


def require_few_rows(count: float) -> None:
    if count > MOST_ROWS:
        raise InputError(
            f"its schedule would have {count:,.0f} rows, and the limit is {MOST_ROWS:,}: shorten "
            "the term, or lower the frequency."
        )


def require_discountable(steps: Steps, years: float) -> None:
    if max(abs(np.log1p(rate)) for _, rate in steps) * years > _LARGEST_POWER:
        raise InputError(
            f"interest_rate over {years:g} years passes the largest number that a spreadsheet "
            "holds: shorten the term, or bring the rate nearer to 0%."
        )


def discount_factors(steps: Steps, times: Vector) -> Vector:
    """At effective rates that each hold from the start of a year."""
    starts = np.array([year - 1.0 for year, _ in steps])
    lengths = np.clip(times[:, None] - starts, 0, np.diff(starts, append=inf))
    factors: Vector = np.exp(-lengths @ np.log1p([rate for _, rate in steps]))
    return factors


def effective(rate: float, compounding: int) -> float:
    return Interest(((1, rate),), (compounding,)).effective.steps[0][1]


def equivalent_rates(rate: float, frequency: int) -> dict[str, Expected]:
    force = np.log1p(rate)
    figures = {
        "d": -np.expm1(-force),
        "v": np.exp(-force),
        "force": force,
        "nominal_i": frequency * np.expm1(force / frequency),
        "nominal_d": -frequency * np.expm1(-force / frequency),
    }
    return {key: Expected(float(figure), 100.0) for key, figure in figures.items()}


def nominal_frequency(frequency: float) -> int:
    """For which a sheet shows the nominal rates: its own payments', or else monthly."""
    return int(frequency) if frequency > 1 else 12
