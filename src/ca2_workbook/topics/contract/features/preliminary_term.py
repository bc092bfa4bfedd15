"""The full preliminary term reserve: the first net premium pays for the first year alone."""

from ca2_workbook.layout.checks import count_check
from ca2_workbook.topics.contract.features.net_premium import summed
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route


def add(route: Route) -> None:
    cover, premiums = (
        route.tidied(f"{key}_all", label, symbol, route.flow(f"{key}_paid")).times("([t]>0)")
        for key, label, symbol in (("cover", "Benefits", "B"), ("premiums", "Premiums of 1", "π"))
    )
    cover = summed(
        route, "later_cover", "Benefits after year 1", "B₁", "B′", cover, is_benefit=True
    )
    premiums = summed(route, "later_due", "Premiums of 1 after year 1", "ä₁", "π′", premiums)
    route.result(
        "first_year_cost",
        "Cost of the first year",
        f"{route.flow('cover').total}-{cover.total}",
        "α",
        "What the first year's net premiums pay for, under full preliminary term.",
        where="working",
    )
    method = "The net premium for the later years, as if the contract began a year later."
    formula = f"IF({premiums.total}>0,{cover.total}/{premiums.total},0)"
    route.add(
        "renewal", "Renewal net premium", formula, "β", method, notation="B₁ / ä₁", style="money"
    )
    label = "FPT premium, from year 2"
    renewal = route.result("fpt_premium", label, "[renewal]", "β", method, notation="B₁ / ä₁")
    route.reserve(
        "fpt_reserve",
        "FPT reserve",
        "ₜVᶠ",
        "Full preliminary term: it is 0 at durations 0 and 1.",
        cover.less(premiums.times(renewal)),
    )
    unpaid = f"({premiums.total}=0)*({cover.total}>0)"
    route.checks.append(count_check("Premiums are due after the first year", unpaid))


FEATURE = Feature(
    add,
    needs=["cover", "cover_paid", "premiums_paid"],
    is_used=lambda contract: "fpt_reserve" in contract.show,
)
