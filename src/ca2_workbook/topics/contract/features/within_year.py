"""What a year's payments of 1 are worth, where they do not all fall at its start or its end.

The model uses the textbook's factors. The second route averages over the moment of death.
"""

from ca2_workbook.topics.contract.features import moment_of_death
from ca2_workbook.topics.contract.features.moment_of_death import Payment
from ca2_workbook.topics.contract.routes.flows import Flow, at_the_start, product
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared import timing_sheet as sheet
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing

_NOUNS = {"benefit": "Annuity", "premium": "Premiums"}


def claim(route: Route) -> Flow:
    """1 paid on death."""
    timing, approximation = route.contract.benefit_timing, route.contract.approximation
    if timing.is_yearly:
        return Flow("[v]*[q]", "[v]")
    value = "[benefit_on_death]"
    _claim_factor(route, timing)
    return Flow(f"[q]*{value}", value, benefit="" if approximation == "simple" else "1")


def _claim_factor(route: Route, timing: Timing) -> None:
    approximation, is_immediate = route.contract.approximation, timing.frequency == CONTINUOUS
    shares, ends = sheet.shares(timing), sheet.moments(timing)
    if approximation == "simple":
        formula = f"[v]^SUMPRODUCT({shares},{ends})"
        notation = "v (1 + i)^½" if is_immediate else "v (1 + i)^((m − 1) / 2m)"
    elif approximation == "udd" and route.is_model:
        symbol = "i / δ" if is_immediate else "i / i⁽ᵐ⁾"
        method = "What earlier payment adds to a claim, as an average so that it holds at 0% too."
        mean = f"SUMPRODUCT({shares}*[v]^({ends}-1))"
        in_symbols = "mean of (1 + i)¹⁻ˢ over the moments of payment s"
        faster = route.add(
            "acceleration", "Acceleration", mean, symbol, method, notation=in_symbols
        )
        formula, notation = f"[v]*{faster}", f"v {symbol}"
    elif is_immediate and route.is_model:
        lived = _continuous(
            route, "lived", "Part of the year lived", moment_of_death.survival_rate(route), "q / μ"
        )
        annuity = _continuous_annuity(route)
        formula, notation = f"IF([q]<1,{annuity}/{lived},1)", "μ (1 − v p) / ((μ + δ) q)"
    else:
        moment_of_death.mean(route, "benefit")
        return
    method = "The value at the start of the year of 1 paid on death in it."
    route.add("benefit_on_death", "Claim factor", formula, "v̄", method, notation=notation)


def certain(route: Route, role: Payment, timing: Timing) -> str:
    """The value of a year's payments of 1, made whether or not the life survives."""
    if timing.is_yearly:
        return "1" if timing.in_advance else "[v]"
    below = "δ" if not timing.frequency else "d⁽ᵐ⁾" if timing.in_advance else "i⁽ᵐ⁾"
    return route.add(
        f"{role}_certain",
        f"{_NOUNS[role]}: a year's, if certain",
        f"SUMPRODUCT({sheet.shares(timing)}*[v]^{sheet.moments(timing)})",
        f"(d / {below})",
        "The value of a year's payments of 1, as a sum so that it holds at 0% too.",
        notation="mean of vˢ over the moments of payment s",
    )


def while_alive(route: Route, role: Payment, timing: Timing) -> Flow:
    """1 a year, paid while the life is alive."""
    if timing.is_yearly:
        return at_the_start("1") if timing.in_advance else Flow("[v]*(1-[q])", "", "[v]")
    approximation = route.contract.approximation
    if approximation == "simple":
        return _by_woolhouse(route, role, timing)
    lives = certain(route, role, timing)
    if not route.is_model:
        flow = Flow("", moment_of_death.mean(route, role), lives)
    elif approximation == "udd":
        flow = _with_deaths_uniform(route, role, timing, lives)
    else:
        mean = _with_force_constant(route, role, timing)
        flow = Flow(mean, moment_of_death.mean(route, role), lives)
    return flow._replace(**{role: "1"})


def _factor(route: Route, role: Payment, formula: str, notation: str | None = None) -> str:
    return route.add(
        f"{role}_factor",
        f"{_NOUNS[role]}: a year's, of 1",
        formula,
        "a" if role == "benefit" else "a′",
        "The value at the start of the year of its payments of 1, for a life then alive.",
        notation=notation,
    )


def _beta(timing: Timing) -> str:
    if timing.frequency == CONTINUOUS:
        return "β(∞)"
    return "β(m)" if timing.in_advance else "(β(m) + 1/m)"


def _with_deaths_uniform(route: Route, role: Payment, timing: Timing, lives: str) -> Flow:
    noun, moments = _NOUNS[role], sheet.moments(timing)
    textbook = ("i d / δ²", "(i − δ) / δ²")
    if timing.frequency:
        arrears = "" if timing.in_advance else " + 1/m"
        textbook = ("i d / (i⁽ᵐ⁾ d⁽ᵐ⁾)", f"(i − i⁽ᵐ⁾) / (i⁽ᵐ⁾ d⁽ᵐ⁾){arrears}")
    method = "The textbook's factor for deaths that are uniform, as a sum so that it holds at 0%."
    lost = f"SUMPRODUCT({sheet.shares(timing)}*{moments}*[v]^({moments}-1))"
    beta = route.add(
        f"{role}_beta", f"{noun}: beta", lost, _beta(timing), method, notation=textbook[1]
    )
    symbol = "α(m)" if timing.frequency else "α(∞)"
    whole = f"{lives}+{beta}*(1-[v])"
    alpha = route.add(
        f"{role}_alpha", f"{noun}: alpha", whole, symbol, method, notation=textbook[0]
    )
    dies = route.add(
        f"{role}_on_death",
        f"{noun}: a year's, on death",
        f"{alpha}-{beta}",
        "a†" if role == "benefit" else "a′†",
        "The mean value of the payments of 1 that are made in the year of death.",
    )
    return Flow(_factor(route, role, f"{alpha}-{beta}*(1-[v]*(1-[q]))"), dies, lives)


def _by_woolhouse(route: Route, role: Payment, timing: Timing) -> Flow:
    sign = "−" if timing.in_advance else "+"
    delay = route.add(
        f"{role}_delay",
        f"{_NOUNS[role]}: Woolhouse's term",
        f"SUMPRODUCT({sheet.shares(timing)},{sheet.moments(timing)})",
        f"((m {sign} 1) / 2m)" if timing.frequency else "½",
        "The average delay of a payment after the start of the year.",
        notation="",
    )
    mean = _factor(route, role, f"1-{delay}*(1-[v]*(1-[q]))")
    return Flow(mean, f"1-{delay}", f"1-{delay}*(1-[v])")


def _with_force_constant(route: Route, role: Payment, timing: Timing) -> str:
    if timing.frequency == CONTINUOUS:
        return _continuous_annuity(route)
    shares = sheet.shares(timing)
    formula = f"SUMPRODUCT({shares}*{_year_ahead(route)}^{sheet.moments(timing)})"
    if timing.in_advance:  # certain death falls just after the first payment
        formula = f"IF([q]<1,{formula},MAX({shares}))"
    return _factor(route, role, formula, "mean of (v p)ˢ over the moments of payment s")


def _year_ahead(route: Route) -> str:
    method = "The value of 1 paid at the end of the year to a survivor."
    return route.add("year_ahead", "One-year endowment", product("[v]", "1-[q]"), "₁E", method)


def _continuous_annuity(route: Route) -> str:
    label, notation = "A year's continuous annuity", "(1 − v p) / (μ + δ)"
    return _continuous(route, "continuous", label, _year_ahead(route), notation)


def _continuous(route: Route, key: str, label: str, ratio: str, notation: str) -> str:
    """The mean over the year of something that falls at a constant force, from 1 to `ratio`."""
    return route.add(
        key,
        label,
        f"IF({ratio}*(1-{ratio})=0,{ratio},({ratio}-1)/LN({ratio}))",
        "",
        "The force of mortality μ is constant through the year, at −ln p.",
        notation=notation,
    )
