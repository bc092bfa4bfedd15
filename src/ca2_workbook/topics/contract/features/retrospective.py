"""The reserve as past premiums less past outgo, accumulated and shared among the survivors."""

from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow, in_row
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import product, subtracted


def add(route: Route) -> None:
    method = "The value at the outset of 1 paid to each life who is alive at this duration."
    formula = "[survival]*[discount]"
    route.add("endowment", "Pure endowment of 1", formula, "ₜEₓ", method, to_the_end=True)
    route.working(
        "is_shared",
        "Pure endowment is large enough",
        "1*([endowment]>[floor]*[floor])",
        "Dividing by a smaller one would magnify rounding, so the reserve is then withheld.",
        "whole",
        unit="1 if so",
        to_the_end=True,
    )
    label, method = "Divisor", "The pure endowment, or a stand-in once that is too small."
    formula = "MAX([endowment],[floor]*[floor])"
    route.working("divisor", label, formula, method, to_the_end=True)
    if not route.is_model:  # for judging a difference, since the fund is premiums less outgo
        premiums = product(route.figure("gross_premium"), route.flow("premiums").total)
        label, method = "Premiums or outgo, if more", "Their expected present value."
        route.working("turnover", label, f"MAX([size],{premiums})", method, "money")
        method = "Sharing a fund among few survivors magnifies its rounding."
        formula = "[floor]*MAX([turnover],[floor]*[turnover]/[divisor])"
        route.working(
            "least_shared", "Least that counts", formula, method, "money", to_the_end=True
        )
        route.kept.add("least_shared")
    _reserve(route, "reserve", "", "ₜVʳ", route.flow("net_loss"))
    if route.contract.has_gross_reserve:
        _reserve(route, "gross_reserve", " gross", "ₜVʳᵍ", route.flow("loss"))


def _reserve(route: Route, key: str, basis: str, symbol: str, loss: Flow) -> None:
    loss = route.tidied(f"past_{key}", f"Outgo less{basis} premiums", "X", loss)
    fund = route.add(
        f"{key}_fund",
        f"Earlier{basis} premiums less outgo",
        in_row(subtracted(f"[{key}_fund]", product("[endowment]", route.mean(loss))), "previous"),
        "Φ",
        "The expected present value, at the outset, of the years before this one.",
        style="money",
        opening=0,
        to_the_end=True,
    )
    formula = f"{fund}/[divisor]"
    route.by_duration(
        f"retrospective_{key}",
        f"Retrospective{basis} reserve",
        formula,
        symbol,
        "It equals the prospective reserve if the premium is by equivalence.",
        formula,
        notation="Φₜ / ₜEₓ",
        only_if="[is_shared]",
    )
    route.quantities[f"retrospective_{key}"].scale = "accumulated"


FEATURE = Feature(
    add,
    needs=["net_loss", "loss", "gross_premium", "premiums"],
    is_used=lambda contract: "retrospective_reserve" in contract.show,
)
