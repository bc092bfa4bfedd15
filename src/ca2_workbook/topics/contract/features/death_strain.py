"""What death in a year costs beyond the net premium reserve at its end."""

from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import bracketed, in_row, subtracted
from ca2_workbook.topics.contract.routes.route import Route


def add(route: Route) -> None:
    benefits = route.tidied("strain", "Benefits", "B", route.flow("benefits"))
    cost = subtracted(benefits.dies, benefits.lives) if benefits.dies != benefits.lives else ""
    # At the end of the year, a claim that is paid then needs no interest.
    cost = "[benefit]" if cost == "[v]*[benefit]" else cost and f"{bracketed(cost)}/[v]"
    route.by_duration(
        "death_strain",
        "Death strain",
        subtracted(cost, in_row(route.figure("reserve"), "next")),
        "DSAR",
        "The benefits on death less those on survival, valued at the end of the year, less the "
        "net premium reserve then.",
        closing=None,
    )


FEATURE = Feature(
    add, needs=["benefits", "reserve"], is_used=lambda contract: "death_strain" in contract.show
)
