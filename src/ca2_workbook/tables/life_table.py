"""A life table, however it arrived."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Literal

Kind = Literal["lx", "qx"]

RADIX = 100_000.0
MOST_CUT_OFF = 0.001  # closing a table may cut off this share of lives without a warning


@dataclass(frozen=True)
class SelectRates:
    """`rates[k][t]` is q[x]+t for a life selected at age x = first_age + k."""

    first_age: int
    rates: tuple[tuple[float, ...], ...]

    @property
    def ages(self) -> range:
        return range(self.first_age, self.first_age + len(self.rates))

    @property
    def period(self) -> int:
        return len(self.rates[0])


@dataclass(frozen=True)
class LifeTable:
    name: str
    first_age: int
    kind: Kind
    values: tuple[float, ...]  # lx or qx as the source gave them, one for each age
    source: tuple[tuple[str, str], ...] = ()  # where it came from, as (label, text)
    notes: tuple[str, ...] = ()  # what was done to it
    warnings: tuple[str, ...] = ()
    select: SelectRates | None = None
    why_no_select: str = "it has no select rates"

    @cached_property
    def lx(self) -> tuple[float, ...]:
        """Lives at each age. A last rate below 1 gives lives at one age further."""
        if self.kind == "lx":
            return self.values
        lives = tuple(accumulate(self.values, lambda alive, q: alive * (1 - q), initial=RADIX))
        return lives[:-1] if self.values[-1] == 1 else lives

    @cached_property
    def qx(self) -> tuple[float, ...]:
        """The rate at each age: 1 at the last, and wherever nobody is alive."""
        if self.kind == "qx":
            rates = zip(self.lx, (*self.values, 1.0), strict=False)
            return tuple(q if alive else 1.0 for alive, q in rates)
        return tuple(1 - later / now if now else 1.0 for now, later in pairwise((*self.lx, 0.0)))

    @property
    def ages(self) -> range:
        return range(self.first_age, self.first_age + len(self.lx))

    @cached_property
    def living_ages(self) -> range:
        return self.ages[: sum(alive > 0 for alive in self.lx)]

    @property
    def closes_itself(self) -> bool:
        """Whether the source runs to its own end, so that closing it cuts nobody off."""
        return self.values[-1] == (1 if self.kind == "qx" else 0)

    def lives(self, age: int) -> float:
        return self.lx[age - self.first_age] if age in self.ages else 0.0

    def warnings_at(self, age: int) -> tuple[str, ...]:
        """Its warnings, with one more if closing it cuts off too many of the lives at this age."""
        share = 0.0 if self.closes_itself else self.lx[-1] / self.lives(age)
        if share <= MOST_CUT_OFF:
            return self.warnings
        return (
            *self.warnings,
            f"The table is closed at age {self.ages[-1]}: everyone alive then is taken to die "
            f"within the year. That cuts off {share:.2%} of the lives aged {age}, and so "
            "overstates mortality at the oldest ages.",
        )
