"""Cash flows as formula templates, which can be added and scaled. An empty template is 0."""

import re
from collections.abc import Callable
from typing import NamedTuple

REFERENCE = re.compile(r"\[([\w.]+)(?::(\w+))?\]")
_COMPARISON = re.compile(r"\([^()]*[<=>][^()]*\)")
_INNERMOST_BRACKETS = re.compile(r"\([^()]*\)")


class Flow(NamedTuple):
    """A year's cash flows, valued at its start for a life then alive."""

    mean: str = ""
    dies: str = ""  # their mean if the life dies in the year
    lives: str = ""  # their value if it does not
    at_end: str = ""  # in the closing row: whatever is paid then or later
    # Where the moment of death matters: how much of a benefit of 1, and of a premium of 1, it has.
    benefit: str = ""
    premium: str = ""
    # Once a route has valued it:
    total: str = ""  # its expected present value at the outset
    future: str = ""  # the value of this year's and all later cash flows, if the route has that

    def times(self, factor: str) -> "Flow":
        return Flow(*(product(factor, part) for part in self))

    def plus(self, other: "Flow") -> "Flow":
        return self._with(other, added)

    def less(self, other: "Flow") -> "Flow":
        return self._with(other, subtracted)

    def _with(self, other: "Flow", join: Callable[[str, str], str]) -> "Flow":
        return Flow(*map(join, self, other))


def at_the_start(amount: str) -> Flow:
    return Flow(amount, amount, amount)


def product(*factors: str) -> str:
    if not all(factors):
        return ""
    formula = "*".join(bracketed(factor) for factor in factors if factor != "1") or "1"
    # Left as TRUE or FALSE, a column would count as 0 in Excel's sums.
    return f"1*{formula}" if _COMPARISON.fullmatch(formula) else formula


def added(*terms: str) -> str:
    return "+".join(filter(None, terms)).replace("+-", "-")


def subtracted(one: str, other: str) -> str:
    return f"{one}-{bracketed(other)}" if other else one


def bracketed(formula: str) -> str:
    """In brackets, if it is a sum."""
    outside, found = formula, 1
    while found:
        outside, found = _INNERMOST_BRACKETS.subn("", outside)
    return f"({formula})" if "+" in outside or "-" in outside else formula


def in_row(formula: str, row: str) -> str:
    """The formula on the cells of another row, such as "next". Single cells are unaffected."""
    return REFERENCE.sub(lambda match: match[0] if match[2] else f"[{match[1]}:{row}]", formula)
