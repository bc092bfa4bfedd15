"""Years of an annuity that are paid regardless, once it has started."""

from ca2_workbook.topics.contract.features.amounts import deferred
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import added, product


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
    usual, certain = route.flow("cover_paid"), route.figure("certain")
    if contract.rises_continuously:  # whose formulas are too long to write twice
        usual = route.tidied("unguaranteed", "Payments, with no guarantee,", "B″", usual)
        certain = usual.lives
    left = route.add(
        "guarantee",
        "Guaranteed payments left",
        f"{is_sure}*({certain}+[v]*[guarantee:next])",
        "Γ",
        "Their value at the start of the year. It is what death in the year is worth.",
        style=route.benefit_style,
        closing=0,
    )

    def in_or_after(during: str, after: str) -> str:
        return during if during == after else f"IF({is_sure}=1,{during},{after or 0})"

    mean = in_or_after(added(f"[q]*{left}", product("1-[q]", certain)), usual.mean)
    method = "A guaranteed year pays in full to a survivor, and pays all that is left on death."
    notation = "q Γₜ + p × the year's payments, if guaranteed"
    guaranteed = Flow(
        route.add(
            "paid",
            "Payments in the year",
            mean,
            "B",
            method,
            notation=notation,
            style=route.benefit_style,
        ),
        _column(route, "dies", "on death", "†", in_or_after(left, usual.dies)),
        _column(route, "lives", "on survival", "°", in_or_after(certain, usual.lives)),
        so_far=usual.so_far,
        within=usual.times(f"1-{is_sure}").within,
    )
    route.give(cover_paid=guaranteed)


def _column(route: Route, key: str, words: str, mark: str, formula: str) -> str:
    if not formula.startswith("IF("):
        return formula
    method = "Valued at the start of the year, allowing for the guarantee."
    label = f"Payments, {words}"
    return route.add(
        f"paid_{key}", label, formula, f"B{mark}", method, notation="", style=route.benefit_style
    )


FEATURE = Feature(
    add,
    needs=["cover_paid", "certain"],
    gives=["cover_paid"],
    is_used=lambda contract: contract.guaranteed,
)
