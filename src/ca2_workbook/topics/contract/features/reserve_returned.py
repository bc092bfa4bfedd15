"""A death benefit that includes the net premium reserve at the end of the year of death.

The reserve is then paid whether the life dies or not, so it grows by interest alone, and bears
only the cost of the sum assured: (ₜV + P)(1 + i) = q b + ₜ₊₁V.
"""

from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.flows import Flow
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import added


def add(route: Route) -> None:
    cover, style = route.flow("cover_paid"), route.benefit_style
    premiums = route.tidied("instalments", "Premiums of 1", "π", route.flow("premiums_paid"))

    def to_come(key: str, label: str, symbol: str, flow: Flow, style: str) -> str:
        formula = added(route.mean(flow), f"[v]*[{key}:next]")
        method = "This year's and all later years', discounted for interest alone."
        return route.add(key, label, formula, symbol, method, style=style, closing=flow.at_end)

    to_come("costs", "Cost of the sum assured, to come", "K", cover, style)
    to_come("dues", "Premiums of 1, to come", "k", premiums, "factor")
    premium = route.add(
        "savings_premium",
        "Premium that meets that cost",
        "IF(INDEX([dues:closed],1)>0,INDEX([costs:closed],1)/INDEX([dues:closed],1),0)",
        "P",
        "It is the net premium, found before the reserve is known.",
        notation="K₀ / k₀",
        style=style,
        where="foot",
    )
    returned = route.add(
        "returned",
        "Reserve paid on death",
        f"[costs:next]-{premium}*[dues:next]",
        "ₜ₊₁V",
        "The net premium reserve at the end of the year.",
        style=style,
    )
    cover = cover.plus(Flow(f"[v]*[q]*{returned}", f"[v]*{returned}"))
    route.give(cover_paid=cover, claimed="1")


FEATURE = Feature(
    add,
    needs=["cover_paid", "premiums_paid"],
    gives=["cover_paid", "claimed"],
    is_used=lambda contract: contract.plus_reserve,
    effects=lambda contract, earlier: Effects(is_level=False),
)
