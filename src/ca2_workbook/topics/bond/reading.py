"""From a [[bond]] block to a bond that can be valued."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.bond.question import NOMINAL, Bond, Indexation
from ca2_workbook.topics.bond.reference import Holding
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared import payments
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.payments import or_unknown, read_years
from ca2_workbook.topics.shared.timing import read_frequency
from ca2_workbook.topics.shared.yields import search_for

_OF_THE_INDEX = ("base_index", "latest_index", "index_age", "lag")


def _term(value: object) -> tuple[float, float]:
    if "ever" in str(value).lower():
        raise ValueError(
            'is no term: value an undated bond as [[cash_flows]], with term = "for ever".'
        )
    ends = list(map(read_years, value if isinstance(value, list) else [value]))
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise ValueError("is not a term, or an earliest and a latest one such as [20, 25].")
    return ends[0], ends[-1]


def _per_hundred(key: str, value: object) -> float:
    """105 and "105%" are the same."""
    figure = value.strip().removesuffix("%") if isinstance(value, str) else value
    return values.amount(figure, Bond.LIMITS[key])


def _delay(value: object) -> float:
    return values.number(read_years(value), Bond.LIMITS["lag"])


KEYS: dict[str, Reader] = {
    **{
        key: partial(values.small_share, limits=Bond.LIMITS[key])
        for key in ("coupon", "income_tax", "gains_tax", "inflation")
    },
    **{key: partial(values.amount, limits=Bond.LIMITS[key]) for key in _OF_THE_INDEX[:2]},
    "redemption": partial(_per_hundred, "redemption"),
    "price": or_unknown(partial(_per_hundred, "price")),
    "interest_rate": or_unknown(payments.read_any_interest),
    "frequency": read_frequency,
    "term": _term,
    "elapsed": read_years,
    "index_age": _delay,
    "lag": _delay,
    "interest_is_real": values.yes_or_no,
}


def read(given: Given) -> Bond:
    settings = {key: setting for key, setting in given.settings.items() if setting != UNKNOWN}
    if "price" in settings and "interest_rate" not in given.own:
        given.passed_over.add("interest_rate")
        settings.pop("interest_rate", None)
    if problems := list(_contradictions(settings, given)):
        raise InputError(*problems)
    frequency, index = settings.get("frequency", 1), None
    if "inflation" in settings:
        parts = {key: settings[key] for key in _OF_THE_INDEX if key in settings}
        index = Indexation(
            settings["inflation"], **parts, is_real=settings.get("interest_is_real", False)
        )
    earliest, latest = (payments.count_payments("term", end, frequency) for end in settings["term"])
    bond = Bond(
        given.identity,
        settings["coupon"],
        settings.get("redemption", float(NOMINAL)),
        earliest,
        latest,
        frequency,
        interest=None if "price" in settings else OwnInterest.of(*given.interest()),
        indexation=index,
        **{
            k: settings[k] for k in ("price", "income_tax", "gains_tax", "elapsed") if k in settings
        },
    )
    years = latest / frequency
    payments.require_discountable(((1, index.inflation if index else 0),), 2 * years)
    if bond.interest:
        payments.require_discountable(bond.interest.effective, years)
        if not bond.is_stepped:
            return bond
    search = search_for(Holding(bond).balance, years, may_be_several=False)
    if not search.count:
        raise InputError(
            "no yield from -99.9% to 1,000% gives that price: give it per 100 nominal."
        )
    return replace(bond, search=search)


def _contradictions(settings: dict[str, Any], given: Given) -> Iterator[str]:
    if "price" in settings and "interest_rate" in settings:
        yield "it has both price and interest_rate, and each gives the other: keep one."
    if "price" not in settings and given.settings.get("interest_rate") == UNKNOWN:
        yield 'interest_rate = "?" needs the price: add it, as in price = 98.'
    if not settings["coupon"] and not settings.get("redemption", NOMINAL):
        yield "coupon and redemption are both 0, so it pays nothing: give one of them."
    if settings.get("elapsed", 0) * settings.get("frequency", 1) >= 1:
        yield "elapsed reaches the next coupon: count it, and the term, from the last one paid."
    earliest, latest = settings["term"]
    if earliest < latest and not settings.get("redemption", NOMINAL):
        yield "redemption is 0, so the borrower would choose the earliest date: give that term."
    if "inflation" not in settings:
        for key in (key for key in (*_OF_THE_INDEX, "interest_is_real") if key in settings):
            yield f'{key} is for an index-linked bond: add inflation, as in inflation = "3%".'
        return
    if ("base_index" in settings) != ("latest_index" in settings):
        yield "base_index and latest_index go together: give both, or neither."
    if earliest < latest or "gains_tax" in settings:
        yield "an index-linked bond has one term and no gains_tax here: leave out one or the other."
    if settings.get("interest_is_real") and "price" in settings:
        yield (
            "interest_is_real needs interest_rate: with a price, both yields are found without it."
        )
