"""The years after the table's last, for a contract for life on a law that has no last age.

Where each of those years is a fixed multiple of the one before, the closing row holds their exact
sum, which may be infinite. Otherwise they are left out, and a result stands only if a bound on
them shows that they cannot move it.
"""

from ca2_workbook.layout.checks import Check
from ca2_workbook.layout.verification import INFINITE, NOT_AVAILABLE
from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import product


def add(route: Route) -> None:
    if route.policy.ending is Ending.GEOMETRIC:
        _summed(route)
    elif route.policy.ending is Ending.CUT:
        _bounded(route)
    elif route.policy.ending is Ending.DEATH:
        route.checks.append(Check("Nobody outlives the last row", "[survival:closing]"))


def _ratio(route: Route, key: str, words: str, *factors: str) -> str:
    return route.add(
        f"{key}_ratio",
        f"Yearly ratio of {words}",
        product("(1-[q:closing])", *(f.replace("[v]", "[v:closing]") for f in factors)),
        "y",
        "From the closing row on, each year's term is this multiple of the one before.",
    )


def _summed(route: Route) -> None:
    growth = route.growth
    of_level = "The expected value" if growth == "1" else "The value of level payments"
    series = {
        "level": ("level payments", of_level, "[v]"),
        "growing": ("benefits", "The expected value", "[v]", growth),
        "squared": ("squares", "The variance", "[v]", "[v]", growth, growth),
    }
    # A series with no sum makes a result infinite, unless the last step's amount can be 0.
    can_stop = not route.policy.limits("amount").above_lowest
    words = NOT_AVAILABLE if can_stop else INFINITE
    for key, (terms, result, *factors) in series.items():
        total = _sum(route, key, terms, _ratio(route, key, terms, *factors), "0")
        if_not = "If not, its terms do not fall away fast enough to be summed."
        label = f"{result} is finite"
        has_stopped = "+([benefit:closing]=0)" * (can_stop and growth != "1" and key != "level")
        test = f"{total}{has_stopped}>0"
        is_finite = route.condition(f"{key}_ends", label, test, if_not, otherwise=words)
        route.quantities[f"rest_{key}"].conditions = frozenset([is_finite])


def _bounded(route: Route) -> None:
    rates = list(map(route.typed.cells, route.effects.growth))
    growth = "1"
    if rates:
        method = "No cash flow compounds faster than this."
        fastest = f"1+MAX(0,{','.join(rates)})"
        growth = route.add("fastest", "Fastest growth", fastest, "λ", method, notation="")
    first, second = (
        _sum(route, key, words, _ratio(route, key, words, *factors), "[vast]")
        for key, words, factors in (
            ("level", "payments, at most", ("[v]", growth)),
            ("squared", "squares, at most", ("[v]", "[v]", growth, growth)),
        )
    )
    # Fixed increases and refunds add at most a factor of t, and the same again for each later year.
    bound = route.add(
        "beyond",
        "Left out, at most",
        product("[v]", "1-[q]", growth, "[beyond:next]"),
        "ε",
        "A bound on the value of the years after the table, as a share of this year's amounts.",
        style="difference",
        closing=f"[t]*{first}*{first}",
    )
    route.working(
        "is_settled",
        "Cannot move a result",
        f"1*(([survival]>0)*{bound}<[rounding])",
        "1 while the years left out are too few to move this row's reserves.",
        "whole",
        unit="1 if so",
    )
    scale = route.add(
        "scale",
        "Last year's amounts, discounted, at most",
        product("[t:closing]", "[discount:closing]", f"{growth}^[t:closing]" if rates else "1"),
        "",
        "As a multiple of the first year's.",
        notation="t vᵗ λᵗ",
        style="difference",
    )
    last = route.add(
        "last_weight",
        "Times survival",
        f"[survival:closing]*{scale}",
        "",
        "To that row.",
        style="difference",
    )
    left_out = {
        "mean": ("expected value", product(last, first, first)),
        "variance": ("variance", product(last, scale, second, second, second)),
    }
    conditions = []
    for key, (words, formula) in left_out.items():
        label, method = f"Left out of the {words}, at most", "As a share of the contract's size."
        share = route.working(f"{key}_left", label, formula, method, "difference")
        if_not = "If not, too much of it falls after the table's last year."
        label = f"The table is long enough for the {words}"
        conditions.append(route.condition(f"has_{key}", label, f"{share}<[rounding]", if_not))
    route.for_means, route.for_variances = tuple(conditions[:1]), tuple(conditions)


def _sum(route: Route, key: str, words: str, ratio: str, if_none: str) -> str:
    return route.add(
        f"rest_{key}",
        f"Sum of all later {words}",
        f"IF({ratio}<1-[slowest_fall],1/(1-{ratio}),{if_none})",
        "(1 + y + y² + …)",
        "The sum of a series that starts at 1 and has that ratio, if it has a sum.",
        notation="1 / (1 − y)",
        where="foot",
    )


FEATURE = Feature(add)
