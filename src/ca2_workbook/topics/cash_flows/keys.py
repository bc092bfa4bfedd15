"""The keys of a [[cash_flows]] block and of each flow in it, and how each one's value is read."""

from datetime import date, datetime
from functools import partial
from typing import Any

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, Limits
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared import payments
from ca2_workbook.topics.shared.life_keys import LIFE_KEYS
from ca2_workbook.topics.shared.payments import or_unknown, read_years
from ca2_workbook.topics.shared.timing import FREQUENCY_WORDS, read_frequency
from ca2_workbook.topics.shared.user_files import FILE_KEYS

FOR_EVER = "for ever"
TIME_UNITS = {"years": 1, "quarters": 4, "months": 12, "weeks": 52, "days": 365}  # in a year
FIRST_DATE = date(1900, 3, 1)  # spreadsheets count earlier days wrongly
_AMOUNT = or_unknown(partial(values.amount, limits=payments.ANY_AMOUNT))


def _moment(value: object) -> float | date:
    """A time in years, or a date."""
    if isinstance(value, str) and value.count("-") == 2:
        try:
            value = date.fromisoformat(value.strip())
        except ValueError:
            raise ValueError("is not a date: write the year first, as in 2025-03-31.") from None
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
        if day < FIRST_DATE:
            raise ValueError(
                f"is before {FIRST_DATE}, where a spreadsheet's dates start: use years."
            )
        return day
    try:
        return read_years(value)
    except ValueError:
        raise ValueError(
            'is not a time from the outset, or a date: write 2.5, "30 months" or 2025-03-31.'
        ) from None


def _term(value: object) -> float | str:
    words = str(value).lower().replace(" ", "").replace("_", "")
    return FOR_EVER if words in ("forever", "forlife") else read_years(value)


def _frequency(value: object) -> float:
    """As for a contract; or less than 1, as 0.5 is every two years."""
    if isinstance(value, str) and (not value[:1].isdigit() or value in FREQUENCY_WORDS.values()):
        return read_frequency(value)
    often = read_years(value) if "/" in str(value) else values.number(value, Limits(0.01, 365))
    return often if 0 < often < 1 else read_frequency(often)


def _increase_every(value: object) -> float:
    is_continuous = str(value).lower().startswith("continuous")
    return 0 if is_continuous else values.number(read_years(value), Limits(0, above_lowest=True))


SINGLE_KEYS: dict[str, Reader] = {
    "at": _moment,
    "amount": _AMOUNT,
    "index": partial(values.amount, limits=POSITIVE_AMOUNT),
    "fund": partial(values.amount, limits=AMOUNT),
}
STREAM_KEYS: dict[str, Reader] = {
    "payment": _AMOUNT,
    "term": _term,
    "deferred": read_years,
    "paid": partial(values.choice, options=("in_advance", "in_arrears", "continuously")),
    "frequency": _frequency,
    "increase_amount": payments.read_increase_amount,
    "increase_rate": partial(values.number, limits=payments.GROWTH),
    "increase_every": _increase_every,
}
_FLOWS = partial(
    payments.read_entries, readers=SINGLE_KEYS | STREAM_KEYS, example="{ at = 0, amount = -100 }"
)


def _closing_fund(value: object) -> dict[str, Any]:
    entries = _FLOWS(value)
    if entries[1:] or set(entries[0]) != {"at", "amount"} or entries[0]["amount"] == UNKNOWN:
        raise ValueError("is not a time and a value, such as { at = 1, amount = 1560 }.")
    return entries[0]


KEYS: dict[str, Reader] = {
    "flows": _FLOWS,
    "liabilities": _FLOWS,
    "closing_fund": _closing_fund,
    "interest_rate": or_unknown(payments.read_any_interest),
    "borrowing_rate": payments.read_one_rate,
    "reinvestment_rate": payments.read_one_rate,
    "inflation": partial(values.number, limits=payments.GROWTH),
    "value_at": _moment,
    **FILE_KEYS,
    **dict.fromkeys(("amounts_in", "amounts_out", "dates_in"), values.text),
    "times_in": partial(values.choice, options=TIME_UNITS),
    "date_order": partial(values.choice, options=("day_first", "month_first")),
    **LIFE_KEYS,
}
