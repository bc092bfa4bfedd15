"""What a year's payments of 1 are worth, where they do not all fall at its start or its end.

The model uses the textbook's factors. The second route averages over the moment of death.
"""

from ca2_workbook.topics.contract.features import moment_of_death, third_term
from ca2_workbook.topics.contract.routes.flows import Flow, Payment, at_the_start
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared import timing_sheet as sheet
from ca2_workbook.topics.shared.algebra import product
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing


def of_benefit(contract: Contract) -> Payment:
    noun = "Annuity" if contract.is_annuity else "Claim"
    return Payment("benefit", noun, "", contract.benefit_timing, not contract.is_annuity)


def per_1(route: Route, payment: Payment) -> Flow:
    """1 paid on death, or 1 a year paid while the life is alive."""
    return _claim(route, payment) if payment.is_claim else _while_alive(route, payment)


def _claim(route: Route, payment: Payment) -> Flow:
    if payment.timing.is_yearly:
        return Flow("[v]*[q]", "[v]")
    value = _claim_factor(route, payment)
    return Flow(
        f"[q]*{value}", value, within={} if route.contract.is_by_woolhouse else {payment: "1"}
    )


def _claim_factor(route: Route, payment: Payment) -> str:
    timing, is_immediate = payment.timing, payment.timing.frequency == CONTINUOUS
    shares, ends = sheet.shares(timing), sheet.moments(timing)
    if route.contract.is_by_woolhouse:
        formula = f"[v]^SUMPRODUCT({shares},{ends})"
        notation = "v (1 + i)^½" if is_immediate else "v (1 + i)^((m − 1) / 2m)"
    elif route.contract.approximation == "udd" and route.is_model:
        symbol = "i / δ" if is_immediate else "i / i⁽ᵐ⁾"
        faster = route.add(
            f"{payment.key}_acceleration".removeprefix("benefit_"),
            f"{payment.noun}: factor for earlier payment",
            f"SUMPRODUCT({shares}*[v]^({ends}-1))",
            symbol,
            "What earlier payment adds to a claim, as an average so that it holds at 0% too.",
            notation="mean of (1 + i)¹⁻ˢ over the moments of payment s",
        )
        formula, notation = f"[v]*{faster}", f"v {symbol}"
    elif is_immediate and route.is_model:
        lived = _continuous(
            route, "lived", "Part of the year lived", moment_of_death.survival_rate(route), "q / μ"
        )
        annuity = _continuous_annuity(route)
        formula, notation = f"IF([q]<1,{annuity}/{lived},1)", "μ (1 − v p) / ((μ + δ) q)"
    else:
        return moment_of_death.mean(route, payment)
    method = "The value at the start of the year of 1 paid on death in it."
    key, label = f"{payment.key}_on_death", f"{payment.noun} of 1, in the year of death"
    return route.add(key, label, formula, f"v̄{payment.mark}", method, notation=notation)


def certain(route: Route, payment: Payment) -> str:
    """The value of a year's payments of 1, made whether or not the life survives."""
    timing = payment.timing
    if timing.is_yearly:
        return "1" if timing.in_advance else "[v]"
    below = "δ" if not timing.frequency else "d⁽ᵐ⁾" if timing.in_advance else "i⁽ᵐ⁾"
    return route.add(
        f"{payment.key}_certain",
        f"{payment.noun}: 1-year annuity-certain",
        f"SUMPRODUCT({sheet.shares(timing)}*[v]^{sheet.moments(timing)})",
        f"(d / {below})",
        "The value of a year's payments of 1, as a sum so that it holds at 0% too.",
        notation="mean of vˢ over the moments of payment s",
    )


def so_far(route: Route, payment: Payment) -> str:
    """The part of that which falls before the moment in the year of an interim reserve."""
    timing = payment.timing
    if not route.contract.has("reserve_at") or timing.is_yearly:
        return "1" * timing.in_advance
    formula, _ = moment_of_death.paid_by(payment, "[v]", just_before_payment(timing))
    method = "The value at the start of the year of the payments of 1 that have been made by then."
    key, label = f"{payment.key}_so_far", f"{payment.noun} of 1, paid so far"
    return route.working(key, label, formula, method)


def just_before_payment(timing: Timing) -> str:
    """An interim reserve is taken before a payment in advance, and after one in arrears."""
    return "[part]" + f"{'-' if timing.in_advance else '+'}[rounding]" * bool(timing.frequency)


def _while_alive(route: Route, payment: Payment) -> Flow:
    timing = payment.timing
    if timing.is_yearly:
        return at_the_start("1") if timing.in_advance else Flow("[v]*(1-[q])", "", "[v]")
    if route.contract.is_by_woolhouse:
        return _by_woolhouse(route, payment)
    lives = certain(route, payment)
    if not route.is_model:
        flow = Flow("", moment_of_death.mean(route, payment), lives)
    elif route.contract.approximation == "udd":
        flow = _with_deaths_uniform(route, payment, lives)
    else:
        mean = _with_force_constant(route, payment)
        flow = Flow(mean, moment_of_death.mean(route, payment), lives)
    return flow._replace(within={payment: "1"}, so_far=so_far(route, payment))


def _factor(route: Route, payment: Payment, formula: str, notation: str | None = None) -> str:
    return route.add(
        f"{payment.key}_factor",
        f"{payment.noun}: 1-year life annuity",
        formula,
        f"a{payment.mark}",
        "The value at the start of the year of its payments of 1, for a life then alive.",
        notation=notation,
    )


def _beta(timing: Timing) -> str:
    if timing.frequency == CONTINUOUS:
        return "β(∞)"
    return "β(m)" if timing.in_advance else "(β(m) + 1/m)"


def _with_deaths_uniform(route: Route, payment: Payment, lives: str) -> Flow:
    key, noun, timing = payment.key, payment.noun, payment.timing
    textbook, moments = ("i d / δ²", "(i − δ) / δ²"), sheet.moments(timing)
    if timing.frequency:
        arrears = "" if timing.in_advance else " + 1/m"
        textbook = ("i d / (i⁽ᵐ⁾ d⁽ᵐ⁾)", f"(i − i⁽ᵐ⁾) / (i⁽ᵐ⁾ d⁽ᵐ⁾){arrears}")
    method = "The textbook's factor for deaths that are uniform, as a sum so that it holds at 0%."
    lost = f"SUMPRODUCT({sheet.shares(timing)}*{moments}*[v]^({moments}-1))"
    label = f"{noun}: UDD factor beta"
    beta = route.add(f"{key}_beta", label, lost, _beta(timing), method, notation=textbook[1])
    symbol = "α(m)" if timing.frequency else "α(∞)"
    label, whole = f"{noun}: UDD factor alpha", f"{lives}+{beta}*(1-[v])"
    alpha = route.add(f"{key}_alpha", label, whole, symbol, method, notation=textbook[0])
    dies = route.add(
        f"{key}_on_death",
        f"{noun} of 1, in the year of death",
        f"{alpha}-{beta}",
        f"a{payment.mark}†",
        "The mean value of the payments of 1 that are made in the year of death.",
    )
    return Flow(_factor(route, payment, f"{alpha}-{beta}*(1-[v]*(1-[q]))"), dies, lives)


def _by_woolhouse(route: Route, payment: Payment) -> Flow:
    timing, sign = payment.timing, "−" if payment.timing.in_advance else "+"
    delay = route.add(
        f"{payment.key}_delay",
        f"{payment.noun}: Woolhouse's second term",
        f"SUMPRODUCT({sheet.shares(timing)},{sheet.moments(timing)})",
        f"((m {sign} 1) / 2m)" if timing.frequency else "½",
        "The average delay of a payment after the start of the year.",
        notation="",
    )
    flow = Flow(f"1-{delay}*(1-[v]*(1-[q]))", f"1-{delay}", f"1-{delay}*(1-[v])")
    if route.contract.approximation == "woolhouse3":
        start, end = third_term.at_each_end(route, payment, delay)
        flow = flow.less(Flow(start, start, start)).plus(
            Flow(f"[v]*(1-[q])*{end}", "", f"[v]*{end}")
        )
        flow = flow._replace(mean=_factor(route, payment, flow.mean))
        return route.tidied(f"{payment.key}_of_1", f"{payment.noun} of 1", f"a{payment.mark}", flow)
    return flow._replace(mean=_factor(route, payment, flow.mean))


def _with_force_constant(route: Route, payment: Payment) -> str:
    timing = payment.timing
    if timing.frequency == CONTINUOUS:
        return _continuous_annuity(route)
    shares = sheet.shares(timing)
    formula = f"SUMPRODUCT({shares}*{_year_ahead(route)}^{sheet.moments(timing)})"
    if timing.in_advance:  # certain death falls just after the first payment
        formula = f"IF([q]<1,{formula},MAX({shares}))"
    return _factor(route, payment, formula, "mean of (v p)ˢ over the moments of payment s")


def _year_ahead(route: Route) -> str:
    method = "The value of 1 paid at the end of the year to a survivor."
    return route.add("year_ahead", "1-year pure endowment", product("[v]", "1-[q]"), "₁E", method)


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
