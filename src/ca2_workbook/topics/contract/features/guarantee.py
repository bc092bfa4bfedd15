"""Years of an annuity that are paid regardless, once it has started."""

from ca2_workbook.topics.contract.features import within_year
from ca2_workbook.topics.contract.features.benefits import deferred
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow, added, product
from ca2_workbook.topics.contract.routes.route import Route


def add(route: Route) -> None:
    contract = route.contract
    start = deferred(route)
    end = added(start, route.typed.term("guaranteed", "Years guaranteed", contract.guaranteed, "k"))
    is_sure = route.add(
        "is_guaranteed",
        "Guaranteed",
        product(f"([t]>={start})" if start else "1", f"([t]<{end})"),
        "ι",
        "1 in each year of the guarantee.",
        style="whole",
        unit="1 if so",
    )
    certain = product(within_year.certain(route, "benefit", contract.benefit_timing), "[benefit]")
    left = route.add(
        "guarantee",
        "Guaranteed payments left",
        f"{is_sure}*({certain}+[v]*[guarantee:next])",
        "Γ",
        "Their value at the start of the year. It is what death in the year is worth.",
        style="money",
        closing=0,
    )
    usual = route.flow("cover_paid")

    def in_or_after(during: str, after: str) -> str:
        return during if during == after else f"IF({is_sure}=1,{during},{after or 0})"

    mean = in_or_after(f"[q]*{left}+(1-[q])*{certain}", usual.mean)
    method = "A guaranteed year pays in full to a survivor, and pays all that is left on death."
    notation = "q Γₜ + p × the year's payments, if guaranteed"
    guaranteed = Flow(
        route.add(
            "paid", "Payments in the year", mean, "B", method, notation=notation, style="money"
        ),
        _column(route, "dies", "on death", "†", in_or_after(left, usual.dies)),
        _column(route, "lives", "on survival", "°", in_or_after(certain, usual.lives)),
        benefit=product(f"1-{is_sure}", usual.benefit),
    )
    route.give(cover_paid=guaranteed)


def _column(route: Route, key: str, words: str, mark: str, formula: str) -> str:
    if not formula.startswith("IF("):
        return formula
    method = "Valued at the start of the year, allowing for the guarantee."
    label = f"Payments, {words}"
    return route.add(f"paid_{key}", label, formula, f"B{mark}", method, notation="", style="money")


FEATURE = Feature(
    add, needs=["cover_paid"], gives=["cover_paid"], is_used=lambda contract: contract.guaranteed
)
