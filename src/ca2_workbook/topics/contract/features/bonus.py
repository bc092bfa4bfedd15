"""Reversionary bonuses: simple, compound or super-compound."""

from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.flows import in_row
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import BONUSES, Contract
from ca2_workbook.topics.shared.algebra import added, product


def add(route: Route) -> None:
    simple = route.given("simple_bonus", "Bonus on the sum assured", "ϱ", "percent", "a year")
    compound = route.given("compound_bonus", "Compound bonus", "ϱ", "percent", "a year")
    on_bonuses = route.given("bonus_on_bonuses", "Bonus on bonuses", "ϱ′", "percent", "a year")
    basic, style = route.figure("yearly_amount"), route.benefit_style
    earlier = route.add(
        "bonuses",
        "Bonuses of earlier years",
        "[bonuses:previous]+[bonus:previous]",
        "RB",
        "The reversionary bonuses that were added in earlier policy years.",
        notation="RBₜ₋₁ + rbₜ₋₁",
        style=style,
        opening=0,
        to_the_end=True,
    )
    is_early = route.contract.bonus_added == "start_of_year"
    this_year = route.add(
        "bonus",
        "This year's bonus",
        added(
            product(compound, added(basic, earlier)),
            product(simple, basic),
            product(on_bonuses, earlier),
        ),
        "rb",
        "It is added at the start of the year, so death in the year earns it."
        if is_early
        else "It is added at the end of the year, so death in the year does not earn it.",
        style=style,
        where="years",
    )
    route.quantities["bonuses"].uses.add("bonus")
    route.give(yearly_amount=added(basic, earlier, this_year * is_early))
    if route.contract.pays_at_maturity:
        last = in_row(basic, "last") if route.is_column(basic[1:-1]) else basic
        route.give(maturity=added(last, "[bonuses:closing]"))


def _effects(contract: Contract, earlier: Effects) -> Effects:
    growth = tuple(filter(contract.has, ("compound_bonus", "bonus_on_bonuses")))
    return Effects(is_level=False, is_geometric=False, growth=growth)


FEATURE = Feature(
    add,
    needs=["yearly_amount"],
    gives=["yearly_amount", "maturity"],
    is_used=lambda contract: contract.has(*BONUSES),
    effects=_effects,
)
