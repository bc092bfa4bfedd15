"""Cash flows as formula templates, which can be added and scaled. An empty template is 0."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ca2_workbook.topics.shared.algebra import added, product, subtracted
from ca2_workbook.topics.shared.timing import Timing

REFERENCE = re.compile(r"\[([\w.]+)(?::(\w+))?\]")


class Payment(NamedTuple):
    """A way of paying 1 whose value depends on the moment of death."""

    key: str
    noun: str
    mark: str  # tells its symbols from the others'
    timing: Timing
    is_claim: bool = False  # paid on death, and not until death
    growth: str = "1"  # what it is multiplied by over the year, as it compounds continuously
    is_ramp: bool = False  # it rises evenly from 0 to 1 over the year


class Flow(NamedTuple):
    """A year's cash flows, valued at its start for a life then alive."""

    mean: str = ""
    dies: str = ""  # their mean if the life dies in the year
    lives: str = ""  # their value if it does not
    at_end: str = ""  # in the closing row: whatever is paid then or later
    so_far: str = ""  # the part of `lives` that is paid before the moment given by `reserve_at`
    # Once a route has valued it:
    total: str = ""  # its expected present value at the outset
    future: str = ""  # the value of this year's and all later cash flows, if the route has that
    within: Mapping[Payment, str] = {}  # how much it has of each, if the moment of death matters

    def times(self, factor: str) -> "Flow":
        return self._with(Flow(), lambda part, _: product(factor, part))

    def of(self, amount: str) -> "Flow":
        """For a flow that is per 1. The amount comes last, as in v q b."""
        return self._with(Flow(), lambda part, _: product(part, amount))

    def plus(self, other: "Flow") -> "Flow":
        return self._with(other, added)

    def less(self, other: "Flow") -> "Flow":
        return self._with(other, subtracted)

    def _with(self, other: "Flow", join: Callable[[str, str], str]) -> "Flow":
        mine, theirs = self.within, other.within
        both = {one: join(mine.get(one, ""), theirs.get(one, "")) for one in {**mine, **theirs}}
        within = {payment: amount for payment, amount in both.items() if amount}
        return Flow._make([*map(join, self[:-1], other[:-1]), within])


def at_the_start(amount: str) -> Flow:
    return Flow(amount, amount, amount, so_far=amount)


def in_row(formula: str, row: str) -> str:
    """The formula on the cells of another row, such as "next". Single cells are unaffected."""
    return REFERENCE.sub(lambda match: match[0] if match[2] else f"[{match[1]}:{row}]", formula)
