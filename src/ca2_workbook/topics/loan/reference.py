"""A loan in NumPy."""

from dataclasses import dataclass
from functools import cached_property
from math import copysign, floor

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.loan.question import CLEARED, ROUNDING_DIGITS, Loan
from ca2_workbook.topics.shared.payments import (
    discount_factors,
    effective,
    equivalent_rates,
    nominal_frequency,
)
from ca2_workbook.topics.shared.steps import Steps
from ca2_workbook.topics.shared.yields import Balance, balance_of


@dataclass(frozen=True)
class Repayment:
    """Every column has the outset first, and then a row for each payment."""

    loan: Loan

    def times(self, count: int) -> Vector:
        return np.maximum(np.arange(count + 1) - self.loan.in_advance, 0) / self.loan.frequency

    def rounded(self, amount: float) -> float:
        if not (unit := self.loan.round_to):
            return amount
        return unit * copysign(floor(round(abs(amount) / unit, ROUNDING_DIGITS) + 0.5), amount)

    def planned(self, first: float, count: int) -> Vector:
        loan, numbers = self.loan, np.arange(count + 1)
        rises = np.maximum(numbers - 1, 0) // loan.increase_every
        payments: Vector = first * (1 + (loan.increase_rate or 0)) ** rises
        return np.where(numbers > 0, payments + (loan.increase_amount or 0) * rises, 0.0)

    @property
    def end(self) -> float:
        return (self.loan.payments or 0) / self.loan.frequency

    def lender(self, payments: Vector, amount: float, residual: float) -> Balance:
        amounts = np.array([(self.loan.fee or 0) - amount, *payments[1:], residual])
        return balance_of(np.append(self.times(len(payments) - 1), self.end), amounts)

    @cached_property
    def balance(self) -> Balance:
        """Of the flows that the yield is found from."""
        loan = self.loan
        if loan.interest:
            return self.lender(self.schedule["paid"] + self.lump_sums, self.amount, self.residual)
        planned = np.array(list(map(self.rounded, self.planned(loan.payment or 0, loan.rows))))
        return self.lender(planned, loan.amount or 0, loan.residual or 0)

    @cached_property
    def found_yield(self) -> float:
        assert self.loan.search
        return float(np.ravel(self.loan.search.expected(self.balance)["yield"].values)[0])

    @cached_property
    def steps(self) -> Steps:
        return self.loan.interest.effective if self.loan.interest else ((1, self.found_yield),)

    def per_period(self, rate: float) -> float:
        return float(np.expm1(np.log1p(rate) / self.loan.frequency))

    @cached_property
    def fund_rate(self) -> float:
        return self.per_period(
            effective(self.loan.sinking_fund_rate or 0, self.loan.fund_compounding)
        )

    def value(self, first: float) -> float:
        """Of the payments agreed at the outset, to a lender at the loan's own rate."""
        count = self.loan.payments or 0
        if self.loan.has_sinking_fund:
            fund = np.sum((1 + self.fund_rate) ** np.arange(count))
            return float(first / (self.per_period(self.steps[0][1]) + 1 / fund))
        return float(self.planned(first, count) @ discount_factors(self.steps, self.times(count)))

    @property
    def end_discount(self) -> float:
        return float(discount_factors(self.steps, np.array([self.end]))[0])

    @cached_property
    def amount(self) -> float:
        later = (self.loan.residual or 0) * self.end_discount
        return self.loan.amount or self.value(self.loan.payment or 0) + later

    @cached_property
    def payment(self) -> float:
        if self.loan.payment is not None:
            return self.loan.payment
        owed = self.amount - (self.loan.residual or 0) * self.end_discount - self.value(0)
        return self.rounded(owed / (self.value(1) - self.value(0)))

    @cached_property
    def residual(self) -> float:
        if self.loan.unknown != "residual":
            return self.loan.residual or 0
        return self.rounded((self.amount - self.value(self.payment)) / self.end_discount)

    @property
    def lump_sums(self) -> Vector:
        sums = np.zeros(self.loan.rows + 1)
        sums[[c.after for c in self.loan.changes]] = [c.lump_sum for c in self.loan.changes]
        return sums

    @cached_property
    def discounts(self) -> Vector:
        return discount_factors(self.steps, self.times(self.loan.rows))

    @cached_property
    def schedule(self) -> dict[str, Vector]:
        loan, discounts = self.loan, self.discounts
        paid, interest = self.planned(self.payment, loan.rows), np.zeros(loan.rows + 1)
        rates = np.expm1(-np.diff(np.log(discounts), prepend=0))
        left = self.residual * self.end_discount / discounts[-1]  # just after the last payment
        if loan.is_prospective:
            later = np.cumsum((paid * discounts)[::-1])[::-1] - paid * discounts
            balance = (later + left * discounts[-1]) / discounts
            return {"paid": paid, "balance": balance, "interest": rates * np.roll(balance, 1)}
        balance = np.full(loan.rows + 1, self.amount - (loan.fee or 0) * (not loan.interest))
        changes, lump_sums = {change.after: change for change in loan.changes}, self.lump_sums
        for k in range(1, loan.rows + 1):
            if change := changes.get(k - 1):
                if change.new_rate is not None:
                    rates[k:] = self.per_period(effective(change.new_rate, change.compounding))
                if change.last:
                    annuity = np.sum((1 + rates[k]) ** -np.arange(1.0, change.last - k + 2))
                    paid[k:] = balance[k - 1] / annuity
            earned = (self.amount - balance[k - 1]) * (self.fund_rate - rates[k])
            interest[k] = self.rounded(balance[k - 1] * rates[k]) - earned * loan.has_sinking_fund
            owed, due = balance[k - 1] + interest[k], self.rounded(paid[k])
            paid[k] = due
            if loan.round_to and k == loan.rows and not loan.runs_until_repaid:
                paid[k] = owed - self.rounded(left)
            elif (loan.round_to or loan.runs_until_repaid) and owed - due < CLEARED * self.amount:
                paid[k] = owed
            balance[k] = owed - paid[k] - lump_sums[k]
        return {"paid": paid, "balance": balance, "interest": interest}

    @property
    def count(self) -> int:
        """The payments that are made."""
        if not self.loan.runs_until_repaid:
            return self.loan.rows
        return int(np.sum(self.schedule["balance"][:-1] > CLEARED * self.amount))


def expected(loan: Loan) -> dict[str, Expected]:
    repayment = Repayment(loan)
    amount, (paid, balance, interest) = repayment.amount, repayment.schedule.values()
    # A balance that is worked forward is the difference of two accumulations, and has their digits.
    size = amount * (1 if loan.is_prospective else max(1, 1 / repayment.discounts.min()))
    repaid = paid + repayment.lump_sums
    money: dict[str, Vector | float] = {
        "balance": balance,
        "interest": interest,
        "capital": repaid - interest,
        "fund": amount - balance,
        "last_payment": paid[repayment.count],
        "total_interest": repaid.sum() + repayment.residual - balance[0],
        "first_year": paid[: loan.frequency + 1].sum(),
        "residual": repayment.residual,
        **{key: paid[loan.changes[n - 1].after + 1] for key, n in loan.new_payments.items()},
    }
    rate = repayment.steps[0][1]
    return {
        **{key: Expected(figures, size) for key, figures in money.items()},
        "amount": Expected(amount, amount),
        "payment": Expected(repayment.payment, amount / loan.rows),
        "term": Expected(repayment.count / loan.frequency),
        "yield": Expected(rate, 100.0),
        **equivalent_rates(rate, nominal_frequency(loan.frequency)),
        **(loan.search.expected(repayment.balance) if loan.search else {}),
    }
