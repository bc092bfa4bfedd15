"""Single amounts and streams of payments, and what is asked about them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import ANY_INTEREST, OwnInterest
from ca2_workbook.topics.shared.life_at_any_age import LifeAtAnyAge
from ca2_workbook.topics.shared.payments import ANY_AMOUNT, ANY_QUOTED_RATE, GROWTH, TIME
from ca2_workbook.topics.shared.yields import YieldSearch

DAYS_A_YEAR = 365
MATCHED = 0.001  # Redington's values and durations count as equal within this share
NEGLIGIBLE = 1e-9  # of all the flows' worth: a balance this near 0 has reached it
# The sides of a question on immunisation. Any other question's flows are all on the side "".
ASSETS, LIABILITIES = "asset_", "liability_"


@dataclass(frozen=True)
class SingleAmount:
    at: float
    amount: float | None = None  # None if it is the unknown
    side: str = ""


@dataclass(frozen=True)
class PaymentStream:
    paid: str
    payment: float | None = None  # None if it is the unknown
    term: float | None = None  # None if it is paid for ever
    deferred: float = 0.0
    frequency: float = 1.0
    increase_amount: float | None = None
    increase_rate: float | None = None
    increase_every: float = (
        1.0  # payments, or years if it is continuous; 0 if it rises all the time
    )
    side: str = ""
    is_for_life: bool = False  # its term runs until nobody is left

    @property
    def is_continuous(self) -> bool:
        return self.paid == "continuously"

    @property
    def rises(self) -> bool:
        return self.increase_amount is not None or self.increase_rate is not None

    @property
    def cycle(self) -> float:
        """The years in which it rises by one increase."""
        return (self.increase_every or 1) / self.frequency


@dataclass(frozen=True)
class CashFlows(Question):
    LIMITS: ClassVar[Mapping[str, Limits]] = {
        **dict.fromkeys(("amount", "amounts", "payment", "increase_amount"), ANY_AMOUNT),
        **dict.fromkeys(("borrowing_rate", "reinvestment_rate"), ANY_QUOTED_RATE),
        **dict.fromkeys(("increase_rate", "inflation"), GROWTH),
        "times": TIME,
        "dates": Limits(61, 2_958_465, whole=True),  # as a spreadsheet counts days
        "index": POSITIVE_AMOUNT,
        "fund": AMOUNT,
    }

    # Either these, each with inputs of its own,
    singles: tuple[SingleAmount, ...] = ()
    streams: tuple[PaymentStream, ...] = ()
    # or a list in order of time, which is typed in the schedule.
    times: tuple[float, ...] = ()
    dates: tuple[float, ...] = ()
    amounts: tuple[float, ...] = ()
    index: tuple[float, ...] = ()  # of prices, at each flow
    fund: tuple[float, ...] = ()  # its value just before each flow

    interest: OwnInterest | None = None
    borrowing_rate: float | None = None
    reinvestment_rate: float | None = None
    other_compounding: int = 1  # of whichever of those two is given
    inflation: float | None = None
    life: LifeAtAnyAge | None = None
    is_fund: bool = False  # its last flow is the closing value of a fund
    value_at: float | None = None
    value_row: int | None = None  # the row of the schedule at that time
    horizon: float = 0.0  # until when the schedule lists every perpetuity
    has_payback: bool = False
    search: YieldSearch | None = None  # if money goes both ways
    source: str = ""  # what was read from the user's file
    doubts: tuple[str, ...] = ()  # about that reading

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate" and self.interest:
            return self.interest.limits(step, ANY_INTEREST)
        return self.life.limits(key) if self.life and key not in self.LIMITS else self.LIMITS[key]

    @property
    def sides(self) -> tuple[str, ...]:
        flows: tuple[SingleAmount | PaymentStream, ...] = (*self.singles, *self.streams)
        return (ASSETS, LIABILITIES) if any(flow.side for flow in flows) else ("",)

    @property
    def is_immunisation(self) -> bool:
        return len(self.sides) > 1

    @property
    def has_unknown(self) -> bool:
        return None in (*(s.amount for s in self.singles), *(s.payment for s in self.streams))

    @property
    def is_stepped(self) -> bool:
        return bool(self.interest and self.interest.is_stepped)

    @property
    def has_value(self) -> bool:
        """With two rates of interest, the flows have an accumulation but no one present value."""
        return (
            bool(self.interest) and self.borrowing_rate is None and self.reinvestment_rate is None
        )

    @property
    def has_duration(self) -> bool:
        return self.has_value and (self.is_immunisation or not self.has_unknown)

    @property
    def perpetuities(self) -> dict[int, PaymentStream]:
        return {n: stream for n, stream in enumerate(self.streams, 1) if stream.term is None}

    @property
    def unknown_frequency(self) -> float:
        """How often the unknown is paid, if it is one stream's and no other flow's."""
        unknown = [stream.frequency for stream in self.streams if stream.payment is None]
        return (
            unknown[0] if len(unknown) == 1 and None not in [s.amount for s in self.singles] else 1
        )

    @property
    def frequency(self) -> float:
        return max((stream.frequency for stream in self.streams), default=1)

    def is_sampled(self, stream: PaymentStream) -> bool:
        """Whether a continuous stream is valued at instants, as it varies between the rows."""
        return stream.is_continuous and bool(self.life or not stream.increase_every)

    def is_spread(self, stream: PaymentStream) -> bool:
        """Whether it is paid continuously at a rate that is level from each row to the next."""
        return stream.is_continuous and not self.is_sampled(stream)

    @property
    def has_spread(self) -> bool:
        return any(map(self.is_spread, self.streams))
