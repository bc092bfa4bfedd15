"""A run-off triangle, and what is asked of it. Origins, ages and periods count from 1."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import inf
from string import digits
from typing import ClassVar

from ca2_workbook.settings.limits import AMOUNT, SHARE, Limits
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.interest import ANY_INTEREST, OwnInterest
from ca2_workbook.topics.shared.steps import Steps

_FACTOR = Limits(0, 1000, above_lowest=True)
_INFLATION = Limits(-0.5, 1, percent=True)
_LOSS_RATIO = Limits(0, 3, percent=True)


@dataclass(frozen=True)
class RunOff(Question):
    LIMITS: ClassVar = {
        "claims": Limits(-inf),
        "selected": _FACTOR,
        "tail": _FACTOR,
        "past_inflation": _INFLATION,
        "future_inflation": _INFLATION,
        "paid_at": SHARE,
        "premiums": AMOUNT,
        "loss_ratio": _LOSS_RATIO,
        "loss_ratios": _LOSS_RATIO,
        "paid_to_date": AMOUNT,
    }

    claims: tuple[tuple[float, ...], ...]  # as typed: a column for each age, from the oldest origin
    is_cumulative: bool
    origins: tuple[str, ...]  # their labels
    developments: tuple[str, ...]
    source: str = ""  # the file and its cells
    frequency: int = 1  # development periods in a year
    selected: tuple[float | None, ...] = ()  # the factor from each age, if the user gives it
    tail: float | None = None
    past_inflation: Steps = ()
    future_inflation: Steps = ()
    interest: OwnInterest | None = None
    paid_at: float | None = None  # how far through its period a payment falls
    premiums: tuple[float, ...] = ()
    loss_ratio: float | None = None
    loss_ratios: tuple[float, ...] = ()  # or else one for each origin
    paid_to_date: float | None = None
    doubts: tuple[str, ...] = ()  # about how it was read

    def limits(self, key: str, step: int = 0) -> Limits:
        if key == "interest_rate" and self.interest:
            return self.interest.limits(step, ANY_INTEREST)
        return self.LIMITS[key.rstrip(digits)]

    @cached_property
    def ages(self) -> tuple[int, ...]:
        """How many periods of development each origin has shown."""
        return tuple(sum(len(column) >= i for column in self.claims) for i in self.rows)

    @property
    def rows(self) -> range:
        return range(1, len(self.origins) + 1)

    @property
    def last_age(self) -> int:
        return len(self.claims)

    @property
    def final_age(self) -> int:
        """At which claims have run off."""
        return self.last_age + (self.tail is not None)

    @property
    def links(self) -> range:
        """The ages from which a factor leads to the next."""
        return range(1, self.last_age)

    @property
    def future(self) -> range:
        """The calendar periods in which something is still to be paid."""
        return range(1, self.final_age - self.ages[-1] + 1)

    def seen(self, age: int) -> range:
        """The origins that have reached this age."""
        return range(1, len(self.claims[age - 1]) + 1)

    def is_selected(self, age: int) -> bool:
        return age <= len(self.selected) and self.selected[age - 1] is not None

    @property
    def starts(self) -> list[int]:
        """The calendar periods that pass before each origin's first."""
        gap = max((older - younger for older, younger in pairwise(self.ages)), default=0)
        return [(gap or 1) * n for n in range(len(self.origins))]

    @property
    def past(self) -> range:
        """The calendar periods up to the latest."""
        return range(1, self.starts[-1] + self.ages[-1] + 1)

    @property
    def has_inflation(self) -> bool:
        return bool(self.past_inflation)

    @property
    def is_adjusted(self) -> bool:
        """Whether it goes beyond the plain chain ladder, for which Mack's errors are derived."""
        return bool(self.selected) or self.tail is not None or self.has_inflation

    @property
    def has_errors(self) -> bool:
        """Mack's rule for a variance needs two before it, each from at least two origins."""
        return not self.is_adjusted and all(len(column) > 1 for column in self.claims[1:3])

    @property
    def cumulative_rows(self) -> list[list[float]]:
        """In the money that was paid."""
        rows = [[column[i] for column in self.claims[:age]] for i, age in enumerate(self.ages)]
        return rows if self.is_cumulative else [list(accumulate(row)) for row in rows]
