"""Sums and products of formula templates. An empty template is 0."""

import re

_COMPARISON = re.compile(r"\([^()]*[<=>][^()]*\)")
_INNERMOST_BRACKETS = re.compile(r"\([^()]*\)")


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


def product_of_given(*factors: str) -> str:
    """Here an empty factor is one that the question has not got, and is left out."""
    return "*".join(filter(None, factors))
