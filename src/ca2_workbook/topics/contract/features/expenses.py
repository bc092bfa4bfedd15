"""Expenses: those that are fixed, and those that a premium of 1 brings."""

from ca2_workbook.topics.contract.features import within_year
from ca2_workbook.topics.contract.features.net_premium import summed
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import (
    Flow,
    added,
    at_the_start,
    product,
)
from ca2_workbook.topics.contract.routes.route import Route


def add(route: Route) -> None:
    initial = route.given("initial_expense", "Initial expense", "I", "money")
    initial_share = route.given(
        "initial_premium_share", "Initial, share of a year's premiums", "f₀", "percent", "once"
    )
    renewal = route.given("renewal_expense", "Renewal expense, from year 2", "e", "money")
    renewal_share = route.given(
        "renewal_premium_share", "Renewal, share of later premiums", "f", "percent", "each"
    )
    claim = route.given("claim_expense", "Claim expense", "c", "money")
    claim_share = route.given(
        "claim_premium_share", "Claim, share of a year's premiums", "f′", "percent", "a claim"
    )
    claims = _claims(route) if claim or claim_share else Flow()
    fixed = at_the_start(added(product("([t]=0)", initial), product("([t]>0)", renewal)))
    shares = at_the_start(product("([t]=0)", initial_share, route.figure("due")))
    if renewal_share:
        instalments = route.tidied("instalments", "Premiums of 1", "π", route.flow("premiums_paid"))
        shares = shares.plus(instalments.times(product("([t]>0)", renewal_share)))

    def with_claims(key: str, label: str, symbols: tuple[str, str], flow: Flow, each: str) -> Flow:
        if each:
            flow = route.tidied(
                f"running_{key}", f"{label}, before claims,", symbols[1] + "′", flow
            )
            flow = flow.plus(claims.times(each))
        return summed(route, key, label, *symbols, flow) if any(flow) else flow

    route.give(
        expenses=with_claims("expenses", "Fixed expenses", ("E", "E"), fixed, claim),
        shares=with_claims("shares", "Expenses on premiums of 1", ("F", "f̄"), shares, claim_share),
    )


def _claims(route: Route) -> Flow:
    """1 with each payment on death or at maturity, a refund included."""
    contract = route.contract
    paid = "[benefit]+[refund]" if contract.refund else "[benefit]"
    is_paid = route.add(
        "is_claim",
        "Claim is paid",
        f"1*({paid}>0)",
        "χ",
        "1 if death in the year, or survival to the closing row, brings a payment.",
        style="whole",
        unit="1 if so",
        closing="1*([benefit]>0)" if contract.pays_at_maturity else None,
    )
    per_1 = within_year.claim(route)._replace(at_end="1" * contract.pays_at_maturity)
    return route.tidied("claims", "Claims of 1", "χ̄", per_1.times(is_paid))


FEATURE = Feature(add, needs=["due", "premiums_paid"], gives=["expenses", "shares"])
