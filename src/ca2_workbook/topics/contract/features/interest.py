"""Interest, however it is quoted, and discounting."""

from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.interest import conversion, quotation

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


def effective_rates(route: Route) -> list[str]:
    """The keys of neighbouring cells that hold the effective rate of each step."""
    compounding = route.contract.compounding
    typed = [
        route.typed.step(_KEY, step, *quotation(times), "percent", "a year")
        for step, times in enumerate(compounding)
    ]
    if set(compounding) == {1}:
        return typed
    keys = []
    for number, (cell, times) in enumerate(zip(typed, compounding, strict=True), start=1):
        formula, notation = f"[{cell}]", ""
        if times != 1:
            label = f"Interest is convertible, times a year{f' (step {number})' * bool(typed[1:])}"
            often = route.typed.term(f"convertible{number}", label, times, "m") if times else ""
            formula, notation = conversion(formula, often)
        keys.append(f"effective_rate{number}")
        label = "Effective rate of interest" + f", step {number}" * bool(typed[1:])
        method = "The yearly rate that is equivalent to the rate quoted."
        route.add(keys[-1], label, formula, "i", method, notation=notation, style="rate")
    route.kept.update(keys)
    return keys


FEATURE = Feature(add)
