"""The column of benefits, and when they are paid."""

from ca2_workbook.topics.contract.features import within_year
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Flow
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared.algebra import product


def add(route: Route) -> None:
    contract, maturity = route.contract, route.figure("maturity")
    label, style = "Benefit" + ", per 1 of S" * contract.solves_amount, route.benefit_style
    if contract.kind == "pure_endowment":
        formula = product(
            f"([t]={route.typed.term('term', 'Term', contract.term or 0, 'n')})", maturity
        )
        method = "Nothing is paid until the end of the term."
        paid = route.add("benefit", label, formula, "b", method, style=style, to_the_end=True)
        route.give(cover_paid=Flow(paid, paid, at_end=paid), claimed=paid)
        return
    method = "The amount for this policy year."
    if contract.pays_at_maturity:
        method += " The closing row holds the maturity benefit, which is never accelerated."
    formula, notation = route.figure("yearly_amount"), None
    if route.is_column(formula[1:-1]):  # only stepped, which needs no second column
        stepped = route.quantities[formula[1:-1]].declared
        formula, notation = stepped.formula, "S, from its step for year t + 1"
    benefit = route.add(
        "benefit",
        label,
        formula,
        "b",
        method,
        notation=notation,
        style=style,
        where="years",
        closing=(maturity or "[benefit:previous]") if contract.pays_at_maturity else None,
    )
    payment = within_year.of_benefit(contract)
    per_1 = within_year.per_1(route, payment)._replace(at_end="1" * contract.pays_at_maturity)
    route.give(cover_paid=per_1.of(benefit), claimed=benefit)
    if contract.guaranteed:
        route.give(certain=product(within_year.certain(route, payment), benefit))


# `claimed` is above 0 in any year in which death brings a payment.
FEATURE = Feature(
    add, needs=["yearly_amount", "maturity"], gives=["cover_paid", "certain", "claimed"]
)
