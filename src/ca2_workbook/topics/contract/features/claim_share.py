"""A claim expense that is a share of the benefit paid on death or at maturity."""

from ca2_workbook.topics.contract.features.net_premium import summed
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route


def share(route: Route) -> str:
    return route.given(
        "claim_amount_share", "Claim, share of the benefit", "c′", "percent", "a claim"
    )


def add(route: Route) -> None:
    costs = route.tidied("claimed", "Claims", "B‴", route.flow("own_paid")).times(share(route))
    label = "Expenses on the amounts claimed"
    route.give(claim_costs=summed(route, "claim_costs", label, "C", "C", costs, is_benefit=True))


FEATURE = Feature(
    add,
    needs=["own_paid"],
    gives=["claim_costs"],
    is_used=lambda contract: contract.has("claim_amount_share"),
)
