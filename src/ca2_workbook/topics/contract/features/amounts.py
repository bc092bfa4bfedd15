"""Each year's amount, with its deferment and increases."""

from ca2_workbook.layout.checks import Check
from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import INCREASES, Contract
from ca2_workbook.topics.shared.algebra import added, product


def add(route: Route) -> None:
    contract = route.contract
    amount = route.given("amount", amount_label(contract), "S", "money") or "1"
    if contract.term:
        route.typed.term("term", "Term", contract.term, "n")
    maturity = route.given("maturity_amount", "Maturity amount", "M", "money")
    if contract.kind == "pure_endowment":
        maturity = amount
    if contract.has("increase_amount"):
        route.checks.append(Check("No benefit is negative", "MAX(0,-MIN([benefit:all]))/[size]"))
    route.give(amount=route.typed.cells("amount"), maturity=maturity)
    route.give(yearly_amount=increased(route, contract, amount))


def amount_label(contract: Contract) -> str:
    return "Annuity a year" if contract.is_annuity else "Sum assured"


def deferred(route: Route) -> str:
    years = route.contract.deferred
    return route.typed.term("deferred", "Years deferred", years, "u") if years else ""


def increases(route: Route, prefix: str = "", whose: str = "") -> tuple[str, str]:
    """The fixed increase and the compound one. A rider's keys have a prefix."""
    fixed, rate = (f"{whose}{kind} increase a year".capitalize() for kind in ("fixed", "compound"))
    return (
        route.given(f"{prefix}increase_amount", fixed, "Δ", "money"),
        route.given(f"{prefix}increase_rate", rate, "g", "percent", "a year"),
    )


def increased(route: Route, terms: Contract, amount: str, prefix: str = "", whose: str = "") -> str:
    fixed, rate = increases(route, prefix, whose)
    rises, in_force = "[t]", "1"
    if terms.deferred:
        label = f"{whose}years deferred".capitalize()
        waiting = route.typed.term(f"{prefix}deferred", label, terms.deferred, "u")
        in_force = f"([t]>={waiting})"
        if fixed or rate:
            label = f"{whose}years since benefits start".capitalize()
            method = "Increases start a year after benefits do."
            rises = route.add(f"{prefix}rises", label, f"[t]-{waiting}", "τ", method, style="whole")
            in_force = f"({rises}>=0)"
    compound = f"(1+{rate})^{rises}" if rate else "1"
    return product(in_force, added(amount, product(fixed, rises)), compound)


def _effects(contract: Contract, earlier: Effects) -> Effects:
    varies = contract.has(*INCREASES, "maturity_amount")
    return Effects(
        is_level=not varies and not contract.is_stepped("amount"),
        is_geometric=not contract.has("increase_amount"),
        growth=("increase_rate",) * contract.has("increase_rate"),
    )


# `maturity` is empty if that is simply the last year's amount.
FEATURE = Feature(add, gives=["amount", "yearly_amount", "maturity"], effects=_effects)
