"""The factors that a hand calculation would look up, or find on its way."""

from dataclasses import replace

from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow, at_the_start
from ca2_workbook.topics.contract.routes.quantities import Magnitude
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import APPORTIONED

_METHOD = "Shown for checking a hand calculation."


def add(route: Route) -> None:
    contract, amount = route.contract, route.figure("amount")
    is_per_1, unit = route.effects.is_level, notation.symbol(contract)
    if is_per_1:
        _factor(
            route, "factor", f"{_noun(route)} factor", f"{route.flow('cover').total}/{amount}", unit
        )
    if contract.approximation != "constant_force" and not route.is_column("v"):
        is_plain = is_per_1 and not contract.guaranteed and contract.paid not in APPORTIONED
        if is_plain and not contract.benefit_timing.is_yearly:
            _yearly_benefit(route, amount)
        if not contract.premium_timing.is_yearly and not contract.has("premium_pattern"):
            _yearly_premiums(route)
    if contract.end and contract.kind != "pure_endowment":
        label, symbol = "Pure endowment of 1", "ᵤ₊ₙEₓ" if contract.deferred else "ₙEₓ"
        method = "Survival to the end of the term, discounted."
        at_the_end = route.add(
            "end_value", label, "[survival:closing]*[discount:closing]", "", method
        )
        in_symbols = "survival × discount, in the closing row"
        _factor(route, "pure_endowment", label, at_the_end, symbol, in_symbols)
    if contract.has_variance:
        mean = route.flow("benefits").total
        second = f"{route.figure('variance')}+{mean}*{mean}"
        second = _factor(route, "second_moment", "Second moment", second, "E[Z²]", scale="squared")
        if is_per_1 and not contract.is_annuity:
            label = "Second moment, for a benefit of 1"
            _factor(route, "second_factor", label, f"{second}/{amount}/{amount}", f"²{unit}")


def _noun(route: Route) -> str:
    return "Annuity" if route.contract.is_annuity else "Assurance"


def _factor(
    route: Route,
    key: str,
    label: str,
    formula: str,
    symbol: str,
    in_symbols: str | None = None,
    scale: Magnitude = "factor",
) -> str:
    return route.result(
        key,
        label,
        formula,
        symbol,
        _METHOD,
        notation=in_symbols,
        style=scale,
        scale=scale,
        where="working",
    )


def _yearly_benefit(route: Route, amount: str) -> None:
    """The factor in the printed tables, from which the textbook reaches this contract's."""
    contract = route.contract
    if contract.is_annuity:
        flow = at_the_start("[benefit]")
        yearly = notation.symbol(replace(contract, paid="in_advance", frequency=1))
        ends = ("ᵤEₓ", "ᵤ₊ₙEₓ") if contract.deferred else ("1", "ₙEₓ")
        relation = _more_often(route, "benefit", yearly, *ends[: 1 + bool(contract.term)])
    else:
        flow, kind = (
            Flow("[v]*[q]*[benefit]", "[v]*[benefit]"),
            "term" if contract.term else "whole_life",
        )
        yearly = notation.symbol(replace(contract, kind=kind, paid="end_of_year", frequency=1))
        maturity = " + ᵤ₊ₙEₓ" if contract.deferred else " + ₙEₓ"
        relation = f"(v̄ / v) {yearly}" + maturity * contract.pays_at_maturity
    flow = flow.times(amount if contract.solves_amount else "1")
    total = route.valued("yearly", "Yearly benefits", "B″", flow, is_benefit=True).total
    total = route.add(
        "yearly_total",
        "Yearly benefits",
        total,
        "",
        _METHOD,
        style="money",
        conditions=route.for_means,
        where="foot",
    )
    in_symbols = f"{yearly}, and {notation.symbol(contract)} = {relation}"
    _factor(
        route,
        "yearly_factor",
        f"{_noun(route)} factor, if paid yearly",
        f"{total}/{amount}",
        "",
        in_symbols,
    )


def _yearly_premiums(route: Route) -> None:
    contract = route.contract
    yearly = notation.premium_annuity(replace(contract, premium_frequency=1))
    ends = ["ₕEₓ" if "ₕ" in yearly else "ₙEₓ"] * bool(contract.premium_term or contract.end)
    relation = _more_often(route, "premium", yearly, "1", *ends)
    total = route.valued(
        "yearly_due", "Yearly premiums of 1", "π″", at_the_start(route.figure("due"))
    ).total
    total = route.add(
        "yearly_annuity",
        "Yearly premiums of 1",
        total,
        "",
        _METHOD,
        conditions=route.for_means,
        where="foot",
    )
    in_symbols = f"{yearly}, and {notation.premium_annuity(contract)} = {relation}"
    _factor(
        route, "premium_yearly_factor", "EPV of premiums of 1, if yearly", total, "", in_symbols
    )


def _more_often(route: Route, role: str, yearly: str, start: str, end: str = "") -> str:
    """The textbook's relation, by uniform deaths or by Woolhouse, to a yearly annuity-due."""
    alpha = route.symbols.get(f"{role}_alpha", "")
    beta = route.symbols.get(f"{role}_beta") or route.symbols.get(f"{role}_delay", "")
    fall = f" ({start} − {end})" if end else f" {start}" * (start != "1")
    third = " − the third term" * (f"{role}_third" in route.symbols)
    return f"{alpha} {yearly} − {beta}{fall}{third}".strip()


FEATURE = Feature(add, needs=["amount", "cover", "benefits", "variance", "due"])
