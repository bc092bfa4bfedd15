from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, YEARS
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import OwnInterest, read_interest
from ca2_workbook.topics.shared.payments import read_entries


@dataclass(frozen=True)
class Withdrawal:
    at: int
    amount: float


@dataclass(frozen=True)
class Savings(Question):
    LIMITS: ClassVar = {"deposit": POSITIVE_AMOUNT, "amount": AMOUNT}

    deposit: float
    term: int
    interest: OwnInterest
    withdrawals: tuple[Withdrawal, ...] = ()

    def limits(self, key, step=0):
        return self.interest.limits(step) if key == "interest_rate" else self.LIMITS[key]


_YEARS = partial(values.number, limits=YEARS)
_WITHDRAWAL = {"at": _YEARS, "amount": partial(values.amount, limits=AMOUNT)}
KEYS = {
    "deposit": partial(values.amount, limits=POSITIVE_AMOUNT),
    "term": _YEARS,
    "interest_rate": read_interest,
    "withdrawals": partial(read_entries, readers=_WITHDRAWAL, example="{ at = 2, amount = 40 }"),
}


def read(given):
    settings = given.settings
    listed = settings.get("withdrawals", ())
    if any(set(one) != set(_WITHDRAWAL) or one["at"] > settings["term"] for one in listed):
        raise InputError("each withdrawal needs an amount, and a time within the term: give both.")
    interest, withdrawals = OwnInterest.of(*given.interest()), (Withdrawal(**w) for w in listed)
    return Savings(given.identity, settings["deposit"], settings["term"], interest, (*withdrawals,))
