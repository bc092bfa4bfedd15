"""Expenses: those that are fixed, and those that a premium of 1 brings."""

from ca2_workbook.topics.contract.features import premiums, within_year
from ca2_workbook.topics.contract.features.net_premium import summed
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow, at_the_start
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import added, product, subtracted


def add(route: Route) -> None:
    fixed, shares, on_claims = valued(route)
    route.give(expenses=fixed, shares=shares, claim_shares=on_claims)


def valued(route: Route) -> tuple[Flow, Flow, Flow]:
    """The fixed expenses, those on premiums of 1, and the part of those which claims bring."""
    initial = route.given("initial_expense", "Initial expense", "I", "money")
    initial_share = route.given(
        "initial_premium_share", "Initial, share of a year's premiums", "f₀", "percent", "once"
    )
    first_share = route.given(
        "first_instalment_share", "Initial, share of the first instalment", "f₁", "percent", "once"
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
    is_from_year_1 = route.contract.renewal_from == "second_instalment"
    if on_first := subtracted(first_share, renewal_share * is_from_year_1):
        label, method = "Extra share of the first instalment", "Its own, less any renewal share."
        on_first = route.add("on_first", label, on_first, "f₁′", method, style="rate")
        initial_share = route.add(
            "outset_share",
            "Initial, for premiums of 1 a year",
            added(initial_share, f"{on_first}/{premiums.instalments(route)}".removesuffix("/1")),
            "f₀′",
            "The share of a year's premiums, and that of the first instalment.",
        )
    shares = at_the_start(product("([t]=0)", initial_share, route.figure("due")))
    if renewal_share:
        instalments = route.tidied("instalments", "Premiums of 1", "π", route.flow("premiums_paid"))
        is_renewal = "1" if is_from_year_1 else "([t]>0)"
        shares = shares.plus(instalments.times(product(is_renewal, renewal_share)))

    def with_claims(key: str, label: str, symbols: tuple[str, str], flow: Flow, each: str) -> Flow:
        if each:
            flow = route.tidied(
                f"running_{key}", f"{label}, before claims,", symbols[1] + "′", flow
            )
            flow = flow.plus(claims.times(each))
        return summed(route, key, label, *symbols, flow) if any(flow) else flow

    return (
        with_claims("expenses", "Fixed expenses", ("E", "E"), fixed, claim),
        with_claims("shares", "Expenses on premiums of 1", ("F", "f̄"), shares, claim_share),
        claims.times(claim_share),
    )


def _claims(route: Route) -> Flow:
    """1 with each payment on death or at maturity, a refund included."""
    contract = route.contract
    is_paid = route.add(
        "is_claim",
        "Claim is paid",
        f"1*({route.figure('claimed')}>0)",
        "χ",
        "1 if death in the year, or survival to the closing row, brings a payment.",
        style="whole",
        unit="1 if so",
        where="years",
        closing="1*([benefit]>0)" if contract.pays_at_maturity else None,
    )
    per_1 = within_year.per_1(route, within_year.of_benefit(contract))
    per_1 = per_1._replace(at_end="1" * contract.pays_at_maturity)
    return route.tidied("claims", "Claims of 1", "χ̄", per_1.times(is_paid))


FEATURE = Feature(
    add, needs=["due", "premiums_paid", "claimed"], gives=["expenses", "shares", "claim_shares"]
)
