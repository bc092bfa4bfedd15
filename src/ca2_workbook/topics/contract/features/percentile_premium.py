"""The premium at which a portfolio makes no loss with a given chance, by the normal approximation.

A loading D on the gross premium takes D H from the loss L, where H is a premium of 1 net of what
depends on it. So D E[H] = z √Var[L − D H], which is a quadratic in D.
"""

from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.features.loss import confidence, loss
from ca2_workbook.topics.contract.features.variance import NO_DISTRIBUTION, covariance
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import REFERENCE
from ca2_workbook.topics.contract.routes.route import Route

_STYLES = {"fair_variance": "squared"} | dict.fromkeys(
    ("of_both", "c2", "root", "loading"), "money"
)


def add(route: Route) -> None:
    contract = route.contract
    label = f"Percentile premium, {notation.premium_period(contract)}"
    if not contract.has_loss_variance:
        route.not_offered("percentile_premium", label, NO_DISTRIBUTION)
        return

    def line(key: str, words: str, formula: str, symbol: str, in_symbols: str | None = None) -> str:
        method = "A step in solving D E[H] = z √Var[L − D H] for the loading D."
        style = _STYLES.get(key, "factor")
        return route.add(key, words, formula, symbol, method, notation=in_symbols, style=style)

    fair, of_loss = loss(route), "[loss_variance]"
    if contract.has("premium"):
        fair = route.random("fair", "Loss at the gross premium", "L⁰", route.flow("fair"))
        formula = covariance(route, "fair_variance", "its variance", fair, fair)
        of_loss = line("fair_variance", "Variance of the loss at G", formula, "Var[L⁰]", "")
    mean = route.flow("income").total
    if not REFERENCE.fullmatch(mean):
        mean = line("margin", "Premiums of 1, after refunds", mean, "H")
    income = route.random("net", "Premiums of 1", "h", route.flow("income")._replace(total=mean))
    formula = covariance(route, "of_income", "their variance", income, income)
    of_income = line(
        "of_income",
        "Variance of the premiums of 1",
        formula,
        "Var[H]",
        "the variance of their present value",
    )
    formula = covariance(route, "of_both", "the covariance", fair, income)
    of_both = line("of_both", "Their covariance with the loss", formula, "Cov[L, H]", "")

    policies = route.given("policies", "Independent policies", "N", "whole")
    normal = f"NORMSINV({confidence(route)})/SQRT({policies})"
    z = line("z", "Normal percentile, per policy", normal, "z", "Φ⁻¹(γ) / √N")
    c1 = line("c1", "Quadratic: first coefficient", f"{mean}*{mean}-{z}*{z}*{of_income}", "c₁")
    c2 = line("c2", "Quadratic: second coefficient", f"{z}*{of_both}", "c₂")
    root = f"SQRT(MAX(0,{c2}*{c2}+{c1}*{of_loss}))"
    root = line("root", "Quadratic: root", root, "c₃", f"√(c₂² + c₁ {route.in_notation(of_loss)})")
    is_solved = route.condition(
        "is_solved",
        "A percentile premium can be found",
        f"{c1}>0",
        "If not, the premiums are too uncertain: add policies.",
    )
    loading = line(
        "loading", "Loading", f"IF({c1}>0,{z}*({root}-{c2})/{c1},0)", "D", "z (c₃ − c₂) / c₁"
    )
    route.result(
        "percentile_premium",
        label,
        f"{route.figure('gross_premium')}+{loading}",
        "",
        "The gross premium at which the policies together make no loss, with the confidence given.",
        notation="G + D, where N E[L] + Φ⁻¹(γ) √(N Var[L]) = 0",
        conditions=(is_solved,),
    )


FEATURE = Feature(
    add,
    needs=["fair", "income", "gross_premium", "loss"],
    is_used=lambda contract: "loss" in contract.show,
)
