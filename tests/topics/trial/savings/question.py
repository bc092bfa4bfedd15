from dataclasses import dataclass
from functools import partial

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AMOUNT, INTEREST, POSITIVE_AMOUNT, YEARS
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import read_interest


@dataclass(frozen=True)
class Withdrawal:
    at: int
    amount: float


@dataclass(frozen=True)
class Savings(Question):
    LIMITS = {"deposit": POSITIVE_AMOUNT, "interest_rate": INTEREST, "amount": AMOUNT}  # noqa: RUF012

    deposit: float
    term: int
    interest_rate: float
    has_own_interest: bool
    withdrawals: tuple[Withdrawal, ...] = ()


def _withdrawals(listed):
    return tuple(
        Withdrawal(values.number(one["at"], YEARS), values.amount(one["amount"], AMOUNT))
        for one in listed
    )


KEYS = {
    "deposit": partial(values.amount, limits=POSITIVE_AMOUNT),
    "term": partial(values.number, limits=YEARS),
    "interest_rate": read_interest,
    "withdrawals": _withdrawals,
}


def read(given):
    settings, (interest, is_own) = given.settings, given.interest()
    withdrawals = settings.get("withdrawals", ())
    if any(withdrawal.at > settings["term"] for withdrawal in withdrawals):
        raise InputError("a withdrawal is after the term: lengthen the term.")
    rate = interest.effective.steps[0][1]
    return Savings(given.identity, settings["deposit"], settings["term"], rate, is_own, withdrawals)
