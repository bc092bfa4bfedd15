"""The premium that would pay for each year on its own, beside the level premium."""

from dataclasses import replace

from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import in_row
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import added, product


def add(route: Route) -> None:
    benefits = route.tidied("natural", "Benefits", "B", route.flow("benefits"))
    matures = ""
    if route.policy.ending is Ending.TERM and any(
        one.pays_at_maturity for one in (route.contract, *route.contract.riders)
    ):
        matures = route.add(
            "last_cost",
            "Cost of the maturity benefit",
            product("([t]+1=MAX([t:closed]))", "[v]", "1-[q]", in_row(benefits.at_end, "closing")),
            "",
            "It falls on the last year.",
            notation="v p bₙ",
            style="money",
        )
    route.by_duration(
        "natural_premium",
        "Natural premium",
        added(route.mean(benefits), matures),
        "NP",
        "Paid at the start of the year, it meets that year's benefits and leaves no reserve.",
        closing=None,
        notation="the value of the benefits of policy year t + 1",
    )
    route.result(
        "level_premium",
        "Net premium",
        product(route.figure("net_premium"), route.figure("due")),
        "P",
        "What the contract charges for this policy year, to compare with its natural premium.",
        where="years",
    )
    level = route.quantities["level_premium"]
    level.declared = replace(level.declared, closing=None)


FEATURE = Feature(
    add,
    needs=["benefits", "net_premium", "due"],
    is_used=lambda contract: "natural_premium" in contract.show,
)
