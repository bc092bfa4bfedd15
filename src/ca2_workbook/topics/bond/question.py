"""A bond's terms, with either the price paid or the interest wanted."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import ANY_INTEREST, OwnInterest
from ca2_workbook.topics.shared.payments import GROWTH
from ca2_workbook.topics.shared.yields import YieldSearch

NOMINAL = 100
TIE = 1e-9  # dates whose prices are this close are equally bad, and the earliest is taken


@dataclass(frozen=True)
class Indexation:
    inflation: float
    base_index: float = 100.0
    latest_index: float = 100.0
    index_age: float = 0.0  # years from the latest value to the purchase
    lag: float = 0.0
    is_real: bool = False  # the interest wanted is on top of inflation


@dataclass(frozen=True)
class Bond(Question):
    LIMITS: ClassVar[Mapping[str, Limits]] = {
        **dict.fromkeys(("price", "base_index", "latest_index"), POSITIVE_AMOUNT),
        **dict.fromkeys(("income_tax", "gains_tax"), Limits(0, 0.99, percent=True)),
        **dict.fromkeys(("lag", "index_age"), Limits(0, 5)),
        "coupon": Limits(0, 1, percent=True),
        "redemption": AMOUNT,
        "inflation": GROWTH,
    }

    coupon: float
    redemption: float
    earliest: int  # the first coupon at which it may be redeemed
    latest: int
    frequency: int = 1
    price: float | None = None
    interest: OwnInterest | None = None
    income_tax: float | None = None
    gains_tax: float | None = None
    elapsed: float | None = None  # years since the last coupon
    indexation: Indexation | None = None
    search: YieldSearch | None = None  # unless the yield is plainly the rate of interest

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate" and self.interest:
            return self.interest.limits(step, ANY_INTEREST)
        return Limits(0, 1 / self.frequency) if key == "elapsed" else self.LIMITS[key]

    @property
    def is_callable(self) -> bool:
        return self.earliest < self.latest

    @property
    def is_stepped(self) -> bool:
        return bool(self.interest and self.interest.is_stepped)

    @property
    def is_real(self) -> bool:
        return bool(self.indexation and self.indexation.is_real)

    @property
    def has_par_yield(self) -> bool:
        return self.elapsed is None and not self.indexation
