"""A figure or a column of a contract's calculation, and how its formula reads in notation."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.contract.routes.flows import REFERENCE

# The year table, and the small tables beside it; the cells at the foot of the year table, and of
# the table of moments of death; and the three lists of single cells on the first sheet.
SmallTable = Literal["moments", "rest", "search"]
Where = Literal["years", SmallTable, "foot", "moments_foot", "results", "conditions", "working"]
SMALL_TABLES: dict[Where, str] = {
    "moments": "Within the year of death",
    "rest": "The rest of the year, after the interim reserve",
    "search": "Finding the moment of death at which the loss is 0",
}
# How small a figure must be before a difference in it is judged against the contract's size.
Magnitude = Literal["price", "money", "squared", "factor", "accumulated"]

_SHIFTS = {"next": ("₊₁", "⁺¹"), "previous": ("₋₁", "⁻¹")}
_KEY = r"\[[^]]*\]"
_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (rf"\bN\(({_KEY})\)", r"\1"),
        (rf"/({_KEY})/\1", r"/\1²"),
        (rf"({_KEY}|\([^()]*\))\*\1", r"\1²"),
        (rf"SQRT\(({_KEY})\)", r"√\1"),
        (r"SUM(?:PRODUCT)?\((.*)\)", r"Σ \1"),
        (r"([-+/<>=]+)", r" \1 "),
        ("-", "−"),
        (">=", "≥"),
        ("[*,]", " "),
    )
]


class Condition(NamedTuple):
    """What must hold for a result to have a value."""

    key: str
    is_of_inputs: bool  # if so, a file that broke it would be refused
    otherwise: str  # shown in the place of a mean or a variance that rests on it


@dataclass
class Quantity:
    declared: Column  # its formula, heading, notation and method
    where: Where
    uses: set[str]
    conditions: frozenset[Condition] = frozenset()
    section: str = ""
    scale: Magnitude | None = None  # given if the two routes must agree on it
    is_result: bool = False
    is_residual: bool = False  # it may turn on rounding, so that programs need not agree on it

    @property
    def is_column(self) -> bool:
        return self.where == "years" or self.where in SMALL_TABLES


def with_all_they_use(
    keys: Iterable[str], quantities: Mapping[str, Quantity]
) -> dict[str, Quantity]:
    """These quantities and those that they depend on, in the order in which they were declared."""
    wanted = list(keys)
    found = set(wanted)
    while wanted:
        fresh = quantities[wanted.pop()].uses - found
        found |= fresh
        wanted += fresh
    return {key: quantity for key, quantity in quantities.items() if key in found}


def in_notation(formula: str, symbols: Mapping[str, str]) -> str:
    """The formula with a symbol for each key, so that what is said of it cannot drift from it."""

    def symbol(match: re.Match[str]) -> str:
        low, high = _SHIFTS.get(match[2], ("", ""))
        letters = symbols.get(match[1], "").replace("(t)", f"(t{low.replace('₋₁', ' − 1')})")
        return letters.replace("ₜ", f"ₜ{low}").replace("ᵗ", f"ᵗ{high}")

    return REFERENCE.sub(symbol, _respelt(formula)).strip()


@lru_cache(maxsize=1024)
def _respelt(formula: str) -> str:
    for pattern, replacement in _RESPELLINGS:
        formula = pattern.sub(replacement, formula)
    return formula


def style_of(symbol: str) -> str:
    """A cash flow has a capital letter if it is money, and a small one if it is per 1."""
    return "money" if symbol[0].isupper() else "factor"
