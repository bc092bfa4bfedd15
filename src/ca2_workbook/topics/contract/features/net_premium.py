"""The expected present value, the net premium and the net premium reserve."""

from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow
from ca2_workbook.topics.contract.routes.quantities import Condition, style_of
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import bracketed, subtracted


def add(route: Route) -> None:
    contract, is_level = route.contract, route.effects.is_level
    cover = route.valued("cover", "Benefits", "B", route.flow("cover_paid"), is_benefit=True)
    relation = notation.expected_value(contract, is_level)
    if contract.refund:
        method = "The expected present value of the benefits, apart from the refund."
        label = "Benefits, before the refund"
        total = route.add(
            "cover", label, cover.total, "B", method, notation=relation, style="money"
        )
    else:
        total = _epv(route, cover.total, relation)
    cover = cover._replace(total=total)
    annuity = notation.premium_annuity(contract)
    premiums, refunds = of_premiums(route)

    income = subtracted(premiums.total, refunds.total)
    net_premium = route.result(
        "net_premium",
        f"Net premium, {notation.premium_period(contract)}",
        f"{cover.total}/{bracketed(income)}",
        "P",
        "By the equivalence principle: it pays for the benefits alone.",
        notation=f"B / ({annuity} − R)"
        if contract.refund
        else notation.net_premium(contract, is_level),
        scale="price",
        conditions=_are_worth_something(route, income),
    )
    benefits = cover.plus(refunds.times(net_premium))
    if contract.refund:
        benefits = benefits._replace(total=_epv(route, benefits.total, "B + P R"))
    route.give(cover=cover, premiums=premiums, refunds=refunds, benefits=benefits)
    net_loss = cover.less(premiums.less(refunds).times(net_premium))
    reserve = route.reserve(
        "reserve",
        "Net premium reserve",
        "ₜV",
        "For a life then alive, just before the year's premium and annuity payment.",
        net_loss,
    )
    route.give(net_premium=net_premium, reserve=reserve, net_loss=net_loss)


def of_premiums(route: Route) -> tuple[Flow, Flow]:
    """Premiums of 1 and their refunds, valued."""
    annuity, refunds = notation.premium_annuity(route.contract), route.flow("refunds_paid")
    premiums = summed(route, "premiums", "Premiums of 1", annuity, "π", route.flow("premiums_paid"))
    if route.contract.refund:
        refunds = summed(route, "refunds", "Refunds of premiums of 1", "R", "ρ̄", refunds)
    return premiums, refunds


def summed(
    route: Route,
    key: str,
    label: str,
    total: str,
    yearly: str,
    flow: Flow,
    *,
    is_benefit: bool = False,
) -> Flow:
    """A flow valued, with a line of working for its expected present value."""
    flow = route.valued(key, label, yearly, flow, is_benefit=is_benefit)
    line = route.add(
        key,
        f"EPV of {label[0].lower()}{label[1:]}",
        flow.total,
        total,
        "Their expected present value at the outset.",
        style=style_of(yearly),
        conditions=route.for_means,
    )
    return flow._replace(total=line)


def _epv(route: Route, formula: str, relation: str) -> str:
    method = "Of the benefits, which include any refund of net premiums."
    label = "Expected present value"
    return route.result(
        "epv", label, formula, "EPV", method, notation=relation, scale="price", can_be_infinite=True
    )


def _are_worth_something(route: Route, income: str) -> tuple[Condition, ...]:
    contract = route.contract
    is_level = not contract.refund and not contract.has("premium_pattern")
    if is_level and (
        contract.premium_timing.in_advance or contract.approximation != "constant_force"
    ):
        return ()
    label = "Premiums are worth more than " + ("their refunds" if contract.refund else "nothing")
    if_not = "If not, no premium is enough."
    return (route.condition("has_income", label, f"{income}>0", if_not, is_of_inputs=True),)


FEATURE = Feature(
    add,
    needs=["cover_paid", "premiums_paid", "refunds_paid"],
    gives=["cover", "premiums", "refunds", "benefits", "net_premium", "reserve", "net_loss"],
)
