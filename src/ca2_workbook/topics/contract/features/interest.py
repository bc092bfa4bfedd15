"""Interest, however it is quoted, and discounting."""

from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.interest import (
    SPOT,
    conversion,
    forward_rate,
    quotation,
    times_a_year,
)

_KEY, _LABEL = "interest_rate", "Rate of interest"


def add(route: Route) -> None:
    rate = route.by_step(_KEY, effective_rates(route), _LABEL, "i", "percent")
    route.add("v", "Discount factor", f"1/(1+{rate})", "v", "Discounts for one year.")
    method = "From the start of the year to the outset."
    if route.is_column("v"):
        formula = "[discount:previous]*[v:previous]"
        route.add("discount", "Discount", formula, "v(t)", method, opening=1, to_the_end=True)
    else:
        route.add("discount", "Discount", "[v]^[t]", "vᵗ", method, notation="", to_the_end=True)


def force_of_interest(route: Route) -> str:
    method = "The rate, compounded continuously."
    return route.add("delta", "Force of interest", "-LN([v])", "δ", method, notation="ln(1 + i)")


def effective_rates(route: Route) -> list[str]:
    """The keys of neighbouring cells that hold the effective rate of each step."""
    compounding = route.contract.compounding
    typed = route.typed.steps(_KEY, *quotation(1), "percent", "a year")
    if set(compounding) == {1}:
        return typed
    keys = []
    for number, (cell, times) in enumerate(zip(typed, compounding, strict=True), start=1):
        route.typed.relabel(cell, *quotation(times))
        label = f"Interest is convertible, times a year{f' (step {number})' * bool(typed[1:])}"
        often = times_a_year(times)
        its_cell = route.typed.term(f"convertible{number}", label, often, "m") if often else ""
        formula, notation = conversion(times, f"[{cell}]", its_cell)
        if times == SPOT and number > 1:
            formula, notation = forward_rate(*typed[number - 2 : number])
        keys.append(f"effective_rate{number}")
        label = "Effective rate of interest" + f", step {number}" * bool(typed[1:])
        method = "The yearly rate that is equivalent to the rate quoted."
        route.add(keys[-1], label, formula, "i", method, notation=notation, style="rate")
    route.kept.update(keys)
    return keys


FEATURE = Feature(add)
