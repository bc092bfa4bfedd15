"""The flows of a block, from their entries as they are read to single amounts and streams."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.topics.cash_flows.keys import FOR_EVER, SINGLE_KEYS, STREAM_KEYS
from ca2_workbook.topics.cash_flows.question import DAYS_A_YEAR, PaymentStream, SingleAmount
from ca2_workbook.topics.cash_flows.timeline import tidy
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared.payments import TIME, count_payments

FlowEntry = dict[str, Any]
_DAY_0 = date(1899, 12, 30)  # as a spreadsheet counts


def day_number(day: date) -> float:
    return float((day - _DAY_0).days)


def date_of(number: float) -> date:
    return date.fromordinal(_DAY_0.toordinal() + int(number))


def faults(key: str, entries: Sequence[FlowEntry]) -> Iterator[str]:
    for number, entry in enumerate(entries, start=1):
        yield from (f"{key}, entry {number}: {fault}" for fault in _faults(entry))


def _faults(entry: FlowEntry) -> Iterator[str]:
    of_single, of_stream = ([k for k in entry if k in keys] for keys in (SINGLE_KEYS, STREAM_KEYS))
    if of_single and of_stream:
        yield (
            f"{of_single[0]} is for a single amount, and {of_stream[0]} for a stream: write at and "
            "amount, or else payment, term and paid, with deferred for a later start."
        )
        return
    examples = {"at": "at = 0", "amount": "amount = -100"}
    if of_stream:
        examples = {"payment": "payment = 100", "term": "term = 10"}
        examples["paid"] = 'paid = "in_advance", "in_arrears" or "continuously"'
    yield from (
        f"{k} is missing: add {example}." for k, example in examples.items() if k not in entry
    )
    rises = [key for key in ("increase_amount", "increase_rate") if key in entry]
    if rises[1:]:
        yield "it has both increase_amount and increase_rate: keep one."
    every, is_continuous = entry.get("increase_every"), entry.get("paid") == "continuously"
    if every is not None and not rises:
        yield "increase_every has nothing to apply to: add increase_amount or increase_rate."
    elif every is not None and not is_continuous and (not every or every % 1):
        yield "increase_every counts the payments between rises: give a whole number."
    if is_continuous and "frequency" in entry:
        yield "a continuous payment has no frequency: leave it out, and give the amount a year."
    if is_continuous and entry.get("term") == 0:
        yield "term is 0, so nothing is paid: lengthen it."


def origin_of(moments: Sequence[float | date]) -> date | None:
    """The earliest date, if the flows have dates. Raises InputError if only some do."""
    dates = [moment for moment in moments if isinstance(moment, date)]
    if dates and len(dates) < len(moments):
        raise InputError(
            "some single amounts have dates and some have times: use one or the other."
        )
    return min(dates, default=None)


def years_to(moment: float | date, origin: date | None, key: str = "at") -> float:
    if not isinstance(moment, date):
        return float(tidy(moment)[0])
    if origin is None:
        raise InputError(f"{key} is a date, but the flows have none: give it in years.")
    if not TIME.allow(years := (moment - origin).days / DAYS_A_YEAR):
        raise InputError(
            f"{key} = {moment} is not within {TIME.highest:,g} years after the first flow: "
            "correct it."
        )
    return float(tidy(years)[0])


def single(entry: FlowEntry, origin: date | None, side: str) -> SingleAmount:
    amount = entry["amount"]
    return SingleAmount(years_to(entry["at"], origin), None if amount == UNKNOWN else amount, side)


def stream(entry: FlowEntry, place: str, side: str) -> PaymentStream:
    given = {key: value for key, value in entry.items() if value not in (UNKNOWN, FOR_EVER)}
    frequency = given.get("frequency", 1)
    if "term" in given and given["paid"] != "continuously":
        given["term"] = count_payments(f"{place}: term", given["term"], frequency) / frequency
    return PaymentStream(**{"increase_every": max(frequency, 1)} | given, side=side)
