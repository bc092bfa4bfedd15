"""Interest, however it is quoted, and discounting."""

from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import CONTINUOUS

_KEY, _LABEL = "interest_rate", "Rate of interest"


def quotation(compounding: int) -> tuple[str, str]:
    """What a rate that is quoted this way is called, and its symbol."""
    if compounding == CONTINUOUS:
        return "Force of interest", "δ"
    return (_LABEL, "i") if compounding == 1 else ("Nominal rate of interest", "i⁽ᵐ⁾")


def conversion(quoted: str, times: str) -> tuple[str, str]:
    """The effective rate for a force, or a rate convertible `times` a year, and its notation."""
    if not times:
        return f"EXP({quoted})-1", "exp(δ) − 1"
    return f"(1+{quoted}/{times})^{times}-1", "(1 + i⁽ᵐ⁾ / m)ᵐ − 1"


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
