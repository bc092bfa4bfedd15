"""What a with-profits policy pays at maturity, with any terminal bonus."""

from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import BONUSES, Contract
from ca2_workbook.topics.shared.algebra import product


def add(route: Route) -> None:
    if not (before := route.figure("maturity")):
        method = "Its last row is the maturity benefit, before the terminal bonus."
        amounts = route.figure("yearly_amount")
        route.add(
            "basic", "Sum assured", amounts, "S", method, style=route.benefit_style, where="years"
        )
        before = "[basic:last]"
    share = route.given("terminal_bonus", "Terminal bonus", "TB", "percent", "at maturity")
    value = route.add(
        "with_bonuses",
        "Maturity benefit" + ", per 1 of S" * route.contract.solves_amount,
        product(before, f"1+{share}" if share else "1"),
        "bₙ",
        "The sum assured with all of its bonuses.",
        notation=("(S + RBₙ)" if route.contract.has(*BONUSES) else "S") + " (1 + TB)" * bool(share),
        style=route.benefit_style,
        where="foot",
    )
    route.give(maturity=value)


def _report(route: Route) -> None:
    scale = route.figure("amount") if route.contract.solves_amount else "1"
    route.result(
        "maturity_value",
        "Maturity value",
        product(scale, route.figure("maturity")),
        "",
        "The sum assured with all of its bonuses.",
        notation="",
    )


def _is_used(contract: Contract) -> bool:
    return contract.pays_at_maturity and contract.has("terminal_bonus", *BONUSES)


FEATURE = Feature(
    add,
    needs=["yearly_amount", "maturity"],
    gives=["maturity"],
    is_used=_is_used,
    effects=lambda contract, earlier: Effects(is_level=False),
)
RESULT = Feature(_report, needs=["amount", "maturity"], is_used=_is_used)
