"""What death in a year costs beyond the net premium reserve at its end."""

from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow, in_row
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import bracketed, subtracted


def at_risk(route: Route, key: str, payments: Flow, reserve: str) -> str:
    paid = route.tidied(key, "Benefits", "B", payments)
    cost = subtracted(paid.dies, paid.lives) if paid.dies != paid.lives else ""
    # At the end of the year, a claim that is paid then needs no interest.
    cost = "[benefit]" if cost == "[v]*[benefit]" else cost and f"{bracketed(cost)}/[v]"
    return subtracted(cost, in_row(reserve, "next"))


def add(route: Route) -> None:
    route.by_duration(
        "death_strain",
        "Death strain",
        at_risk(route, "strain", route.flow("benefits"), route.figure("reserve")),
        "DSAR",
        "The benefits on death less those on survival, valued at the end of the year, less the "
        "net premium reserve then.",
        closing=None,
    )


FEATURE = Feature(
    add, needs=["benefits", "reserve"], is_used=lambda contract: "death_strain" in contract.show
)
