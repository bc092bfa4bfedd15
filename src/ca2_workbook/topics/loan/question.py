"""A loan's terms, of which one is unknown."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import ANY_INTEREST, OwnInterest
from ca2_workbook.topics.shared.payments import ANY_AMOUNT, ANY_QUOTED_RATE, GROWTH
from ca2_workbook.topics.shared.yields import YieldSearch

ROUNDING_DIGITS = 6  # to which a number of pence is tidied before it is rounded
CLEARED = 1e-9  # a balance below this share of the loan is none


@dataclass(frozen=True)
class LoanChange:
    after: int  # this payment
    last: int  # the last payment from then on; 0 if the payment is kept until the loan is repaid
    lump_sum: float = 0.0
    new_rate: float | None = None
    compounding: int = 1


@dataclass(frozen=True)
class Loan(Question):
    LIMITS: ClassVar[Mapping[str, Limits]] = {
        **dict.fromkeys(("amount", "payment", "round_to"), POSITIVE_AMOUNT),
        **dict.fromkeys(("residual", "fee", "lump_sum"), AMOUNT),
        **dict.fromkeys(("new_rate", "sinking_fund_rate"), ANY_QUOTED_RATE),
        "increase_amount": ANY_AMOUNT,
        "increase_rate": GROWTH,
    }

    unknown: str
    rows: int  # of payments in the schedule, with some to spare if their number is unknown
    frequency: int = 1
    in_advance: bool = False
    amount: float | None = None
    payment: float | None = None
    payments: int | None = None  # in the term, as it is agreed at the outset
    interest: OwnInterest | None = None
    increase_amount: float | None = None
    increase_rate: float | None = None
    increase_every: int = 1
    round_to: float | None = None
    residual: float | None = None
    fee: float | None = None
    sinking_fund_rate: float | None = None
    fund_compounding: int = 1
    changes: tuple[LoanChange, ...] = ()
    is_prospective: bool = False  # its balances are worked back from the end, to keep their digits
    search: YieldSearch | None = None  # unless the yield is plainly the rate of interest

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate" and self.interest:
            return self.interest.limits(step, ANY_INTEREST)
        return self.LIMITS[key]

    @property
    def rises(self) -> bool:
        return self.increase_amount is not None or self.increase_rate is not None

    @property
    def has_residual(self) -> bool:
        return self.residual is not None or self.unknown == "residual"

    @property
    def has_sinking_fund(self) -> bool:
        return self.sinking_fund_rate is not None

    @property
    def is_stepped(self) -> bool:
        return bool(self.interest and self.interest.is_stepped)

    @property
    def runs_until_repaid(self) -> bool:
        return self.unknown == "term" or any(not change.last for change in self.changes)

    @property
    def new_payments(self) -> dict[str, int]:
        """The key of each payment that a change sets afresh, with the change's number."""
        numbers = [n for n, change in enumerate(self.changes, start=1) if change.last]
        return {f"new_payment{n if numbers[1:] else ''}": n for n in numbers}
