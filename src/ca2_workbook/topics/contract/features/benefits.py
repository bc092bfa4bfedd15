"""Each year's amount, with its deferment and increases, and when that is paid."""

from ca2_workbook.layout.checks import Check
from ca2_workbook.topics.contract.features import within_year
from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.flows import Flow, added, product
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract


def add(route: Route) -> None:
    contract = route.contract
    label = "Annuity a year" if contract.is_annuity else "Sum assured"
    amount = route.given("amount", label, "S", "money")
    if contract.kind == "pure_endowment":
        formula = product(
            f"([t]={route.typed.term('term', 'Term', contract.term or 0, 'n')})", amount
        )
        method = "Nothing is paid until the end of the term."
        paid = route.add("benefit", "Benefit", formula, "b", method, style="money", to_the_end=True)
        route.give(cover_paid=Flow(paid, paid, at_end=paid))
        return
    if contract.term:
        route.typed.term("term", "Term", contract.term, "n")
    maturity = route.given("maturity_amount", "Maturity amount", "M", "money")
    method = "The amount for this policy year."
    if contract.pays_at_maturity:
        method += " The closing row holds the maturity benefit, which is never accelerated."
    formula, notation = _increased(route, amount), None
    if route.is_column(formula[1:-1]):  # only stepped, which needs no second column
        stepped = route.quantities[formula[1:-1]].declared
        formula, notation = stepped.formula, "S, from its step for year t + 1"
    benefit = route.add(
        "benefit",
        "Benefit",
        formula,
        "b",
        method,
        notation=notation,
        style="money",
        where="years",
        closing=(maturity or "[benefit:previous]") if contract.pays_at_maturity else None,
    )
    if contract.is_annuity:
        per_1 = within_year.while_alive(route, "benefit", contract.benefit_timing)
    else:
        per_1 = within_year.claim(route)._replace(at_end="1" * contract.pays_at_maturity)
    route.give(cover_paid=Flow(*(product(part, benefit) for part in per_1)))


def deferred(route: Route) -> str:
    years = route.contract.deferred
    return route.typed.term("deferred", "Years deferred", years, "u") if years else ""


def _increased(route: Route, amount: str) -> str:
    fixed = route.given("increase_amount", "Fixed increase each year", "Δ", "money")
    rate = route.given("increase_rate", "Compound increase each year", "g", "percent", "a year")
    rises, in_force = "[t]", "1"
    if waiting := deferred(route):
        in_force = f"([t]>={waiting})"
        if fixed or rate:
            method = "Increases start a year after benefits do."
            rises = route.add(
                "rises", "Years since benefits start", f"[t]-{waiting}", "τ", method, style="whole"
            )
            in_force = f"({rises}>=0)"
    if fixed:
        route.checks.append(Check("No benefit is negative", "MAX(0,-MIN([benefit:all]))/[size]"))
    compound = f"(1+{rate})^{rises}" if rate else "1"
    return product(in_force, added(amount, product(fixed, rises)), compound)


def _effects(contract: Contract, earlier: Effects) -> Effects:
    varies = contract.has("increase_amount", "increase_rate", "maturity_amount")
    return Effects(
        is_level=not varies and not contract.is_stepped("amount"),
        is_geometric=not contract.has("increase_amount"),
        growth=("increase_rate",) * contract.has("increase_rate"),
    )


FEATURE = Feature(add, gives=["cover_paid"], effects=_effects)
