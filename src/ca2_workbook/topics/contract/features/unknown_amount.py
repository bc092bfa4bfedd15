"""The amount that a given premium buys. Until now, the benefits have been per 1 of it."""

from ca2_workbook.topics.contract.features import claim_share, expenses, gross_premium, net_premium
from ca2_workbook.topics.contract.features.amounts import amount_label
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import product, subtracted


def add(route: Route) -> None:
    per_1 = route.tidied("per_1", "Benefits of 1", "b̄", route.flow("cover_paid"))
    cost = net_premium.summed(
        route, "unit", "Benefits of 1", "B(1)", "b̄", per_1, is_benefit=True
    ).total
    if share := claim_share.share(route):
        label, method = "That, with its claim expense", "The cost of each 1 of the amount."
        cost = route.add("unit_cost", label, product(cost, f"1+{share}"), "B′(1)", method)
    premiums, refunds = net_premium.of_premiums(route)
    fixed, shares, _ = expenses.valued(route)
    riders = route.flow("riders_paid")
    if any(riders):
        riders = net_premium.summed(route, "riders", "Riders", "Y", "Y", riders, is_benefit=True)
    income = premiums.less(shares).less(refunds).total
    if shares.total or refunds.total:
        income = route.add("kept", "Premiums of 1, after their costs", income, "H", "What is left.")
    spare = product(gross_premium.charged(route), income)
    spare = route.add(
        "spare",
        "Left to pay for the benefit",
        subtracted(subtracted(spare, fixed.total), riders.total),
        "W",
        "The expected present value of the premiums, less all that they must pay for besides.",
        style="money",
    )
    label, method = amount_label(route.contract), "By the equivalence principle."
    formula, notation = f"IF({cost}>0,{spare}/{cost},0)", route.in_notation(f"{spare}/{cost}")
    amount = route.add("bought", label, formula, "S", method, notation=notation, style="money")
    if_not = "If not, expenses take all of it."
    is_enough = route.condition(
        "buys", "The premium buys something", f"{amount}>0", if_not, is_of_inputs=True
    )
    route.result("amount", label, amount, "S", method, notation=notation, conditions=(is_enough,))
    route.give(amount=amount, cover_paid=per_1.times(amount))


FEATURE = Feature(
    add,
    needs=["cover_paid", "riders_paid", "refunds_paid", *expenses.FEATURE.needs],
    gives=["amount", "cover_paid"],
    is_used=lambda contract: contract.solves_amount,
)
