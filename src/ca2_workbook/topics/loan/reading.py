"""From a [[loan]] block to a loan that can be repaid."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, Limits
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.loan.question import CLEARED, Loan, LoanChange
from ca2_workbook.topics.loan.reference import Repayment
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared import payments
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.payments import MOST_ROWS, or_unknown
from ca2_workbook.topics.shared.timing import read_frequency
from ca2_workbook.topics.shared.yields import search_for

_COUNT = partial(values.number, limits=Limits(1, MOST_ROWS, whole=True))
_MONEY, _POSITIVE = (partial(values.amount, limits=each) for each in (AMOUNT, POSITIVE_AMOUNT))
_CHANGE_KEYS: dict[str, Reader] = {
    "after": _COUNT,
    "lump_sum": _MONEY,
    "interest_rate": payments.read_one_rate,
    "term": or_unknown(payments.read_years),
}
KEYS: dict[str, Reader] = {
    "amount": or_unknown(_POSITIVE),
    "payment": or_unknown(_POSITIVE),
    "term": or_unknown(payments.read_years),
    "interest_rate": or_unknown(payments.read_any_interest),
    "frequency": read_frequency,
    "paid": partial(values.choice, options=("in_arrears", "in_advance")),
    "increase_amount": payments.read_increase_amount,
    "increase_rate": partial(values.number, limits=payments.GROWTH),
    "increase_every": _COUNT,
    "round_to": _POSITIVE,
    "residual": or_unknown(_MONEY),
    "fee": _MONEY,
    "sinking_fund_rate": payments.read_one_rate,
    "changes": partial(
        payments.read_entries, readers=_CHANGE_KEYS, example="{ after = 10, lump_sum = 1000 }"
    ),
}
_SOLVABLE = ("amount", "payment", "term", "interest_rate", "residual")
_LIVE = ("amount", "payment", "increase_amount", "increase_rate", "round_to", "residual", "fee")
_FEE_TOO_HIGH = "fee takes the whole of the amount: lower it."
_MOST_CHANGES = 40
_MOST_GROWTH = 1e3  # of 1 over the term, beyond which a balance worked forward loses its pence


def read(given: Given) -> Loan:
    settings: dict[str, Any] = {"payment": UNKNOWN} | given.settings
    unknowns = [key for key in _SOLVABLE if settings.get(key) == UNKNOWN]
    if problems := list(_contradictions(settings, unknowns)):
        raise InputError(*problems)
    known = {key: setting for key, setting in settings.items() if key not in unknowns}
    frequency = known.get("frequency", 1)
    count = payments.count_payments("term", known["term"], frequency) if "term" in known else None
    changes = tuple(_changes(known.get("changes", []), count or 0, frequency))
    loan = Loan(
        given.identity,
        unknowns[0],
        changes[-1].last if changes else count or 0,
        frequency,
        known.get("paid") == "in_advance",
        payments=count,
        interest=None if unknowns == ["interest_rate"] else OwnInterest.of(*given.interest()),
        increase_every=known.get("increase_every", frequency),
        changes=changes,
        **{key: known[key] for key in _LIVE if key in known},
    )
    if fund := known.get("sinking_fund_rate"):
        loan = replace(
            loan, sinking_fund_rate=fund.steps[0][1], fund_compounding=fund.compounding[0]
        )
    if loan.is_stepped and (changes or fund):
        key = "changes" if changes else "sinking_fund_rate"
        raise InputError(f"interest_rate has steps, which cannot go with {key}: give one rate.")
    with np.errstate(all="ignore"):
        return _repayable(_with_rows(loan) if loan.runs_until_repaid else loan)


def _contradictions(settings: dict[str, Any], unknowns: list[str]) -> Iterator[str]:
    if not unknowns:
        yield 'nothing is left to find: write "?" for amount, payment, term or interest_rate.'
    if unknowns[1:]:
        yield f"{' and '.join(unknowns)} are unknown, and only one can be found: give all but one."
    rises = [key for key in ("increase_amount", "increase_rate") if key in settings]
    if rises[1:]:
        yield "it has both increase_amount and increase_rate: keep one."
    if "increase_every" in settings and not rises:
        yield "increase_every has nothing to apply to: add increase_amount or increase_rate."
    if "term" in unknowns and "residual" in settings:
        yield "a residual falls due at the end of the term, which is unknown: give the term."
    others = [*rises, *{"residual"} & {*settings}]
    others += ['paid = "in_advance"'] * (settings.get("paid") == "in_advance")
    others += [f'{key} = "?"' for key in ("term", "interest_rate") if key in unknowns]
    for key, more in (("changes", ["sinking_fund_rate"]), ("sinking_fund_rate", ["round_to"])):
        if key in settings and (clashes := [*others, *(k for k in more if k in settings)]):
            yield f"{key} needs level payments in arrears, on known terms: leave out {clashes[0]}."


def _changes(entries: list[dict[str, Any]], last: int, frequency: int) -> Iterator[LoanChange]:
    if len(entries) > _MOST_CHANGES:
        raise InputError(f"changes has {len(entries)} entries: keep to {_MOST_CHANGES}.")
    earlier = 0
    for number, entry in enumerate(entries, start=1):
        place, after = f"changes, entry {number}", entry.get("after")
        if after is None or len(entry) == 1:
            raise InputError(f"{place}: give after, with a lump_sum, an interest_rate or a term.")
        if not last:
            raise InputError(f'{place}: only the last change may have term = "?".')
        if not earlier < after < last:
            raise InputError(
                f"{place}: after = {after} is not a payment from {earlier + 1} to {last - 1}."
            )
        if (term := entry.get("term")) is not None:
            is_kept = term == UNKNOWN
            last = (
                0 if is_kept else after + payments.count_payments(f"{place}: term", term, frequency)
            )
        payments.require_few_rows(last)
        change, earlier = LoanChange(after, last, entry.get("lump_sum", 0.0)), after
        if rate := entry.get("interest_rate"):
            change = replace(change, new_rate=rate.steps[0][1], compounding=rate.compounding[0])
        yield change


def _with_rows(loan: Loan) -> Loan:
    """Enough to repay it, and half as many again in case the inputs are changed."""
    assert loan.interest
    most = min(MOST_ROWS, int(payments.TIME.highest) * loan.frequency)
    least = loan.changes[-1].after + 1 if loan.changes else 1
    for rows in (min(max(60 * loan.frequency, least), most), most):
        trial = Repayment(replace(loan, rows=rows))
        owing = ~(trial.schedule["balance"] <= CLEARED * trial.amount)
        if not owing.all():
            return replace(loan, rows=min(max(int(owing.argmin()), least) * 3 // 2 + 2, most))
    interest = trial.schedule["interest"][least + loan.in_advance]
    raise InputError(
        f"a payment of {trial.schedule['paid'][least]:,.2f} never repays the loan"
        + (f", whose interest is {interest:,.2f} a period" if not loan.rises else "")
        + f", or not within {most:,} payments: raise the payment, or lower amount or interest_rate."
    )


def _repayable(loan: Loan) -> Loan:
    years = max(loan.rows, loan.payments or 0) / loan.frequency
    if loan.amount and loan.amount <= (loan.fee or 0):
        raise InputError(_FEE_TOO_HIGH)
    if not loan.interest:
        loan = _with_yield(loan, years)
    repayment = Repayment(loan)
    payments.require_discountable(repayment.steps, years)
    if 1 / repayment.discounts.min() > _MOST_GROWTH:
        is_plain = not (
            loan.round_to or loan.runs_until_repaid or loan.changes or loan.has_sinking_fund
        )
        repayment = Repayment(loan := replace(loan, is_prospective=is_plain))
    if objection := _objection(repayment):
        raise InputError(objection)
    differs = loan.is_stepped or loan.fee is not None or loan.has_sinking_fund
    if loan.interest and (differs or any(c.new_rate is not None for c in loan.changes)):
        return _with_yield(loan, years)
    return loan


def _with_yield(loan: Loan, years: float) -> Loan:
    search = search_for(Repayment(loan).balance, years, may_be_several=False)
    if not search.count:
        raise InputError(
            "no rate of interest from -99.9% to 1,000% makes the payments worth the amount: check "
            "amount, payment, term and frequency."
        )
    return replace(loan, search=search)


def _objection(repayment: Repayment) -> str:
    loan, schedule = repayment.loan, repayment.schedule
    if repayment.payment <= 0 or repayment.amount <= 0:
        cause = (
            "round_to"
            if loan.round_to and not loan.rises and not loan.residual
            else "the increases or the residual"
        )
        return f"the {loan.unknown} comes to 0 or less, because of {cause}: lower that."
    if repayment.amount <= (loan.fee or 0):
        return _FEE_TOO_HIGH
    if repayment.residual < 0:
        return "the payments more than repay the loan, so there is no residual: shorten the term."
    planned = repayment.planned(repayment.payment, repayment.count)
    if planned.min() < 0:
        return (
            f"increase_amount takes payment {int((planned < 0).argmax())} below 0: lessen it, or "
            "shorten the term."
        )
    for number, change in enumerate(loan.changes, start=1):
        if (left := schedule["balance"][change.after]) <= 0:
            return (
                f"changes, entry {number}: lump_sum is not less than the "
                f"{left + change.lump_sum:,.2f} "
                "then owed: lower it."
            )
    return ""
