"""Further benefits on the same life, which share the contract's premium and its reserve."""

from ca2_workbook.layout.checks import Check
from ca2_workbook.topics.contract.features import within_year
from ca2_workbook.topics.contract.features.amounts import amount_label, increased
from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.flows import Flow, Payment, at_the_start
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import INCREASES, Contract
from ca2_workbook.topics.shared.algebra import product

_MARKS = "₁₂₃₄₅"


def add(route: Route) -> None:
    total = Flow()
    for number, (prefix, rider) in enumerate(route.contract.riders_by_prefix.items(), start=1):
        flow = total.plus(_paid(route, number, prefix, rider))
        words = "Rider 1" if number == 1 else f"Riders 1 to {number}"
        total = route.tidied(f"{prefix}sum", words, f"Y{_MARKS[number - 1]}", flow)
    route.give(riders_paid=total)


def _paid(route: Route, number: int, prefix: str, rider: Contract) -> Flow:
    whose, mark = f"Rider {number}: ", _MARKS[number - 1]
    amount = route.given(
        f"{prefix}amount", whose + amount_label(rider).lower(), f"S{mark}", "money"
    )
    formula = increased(route, rider, amount, prefix, whose)
    if rider.end:
        end = route.typed.term(f"{prefix}end", f"{whose}ends at duration", rider.end, f"n{mark}")
        if len(formula) > len(amount):
            method = "Before its end is allowed for."
            formula = route.add(
                f"{prefix}run", f"{whose}amount", formula, "", method, style="money"
            )
        formula = product(f"([t]<{end})", formula)
    method = "The amount for this policy year. It is 0 outside the rider's term."
    benefit = route.add(
        f"{prefix}benefit",
        f"{whose}benefit",
        formula,
        f"b{mark}",
        method,
        style="money",
        where="years",
    )
    if rider.has("increase_amount"):
        below = f"MAX(0,-MIN([{prefix}benefit:all]))/[size]"
        route.checks.append(Check(f"{whose}no benefit is negative", below))
    flow = Flow()
    if rider.kind != "pure_endowment":
        flow = within_year.per_1(route, _payment(route.contract, number, rider)).of(benefit)
    if rider.pays_at_maturity:
        matures = route.add(
            f"{prefix}matures",
            f"{whose}at maturity",
            f"([t]={end})*[{prefix}benefit:previous]",
            f"M{mark}",
            "The last year's amount, paid to a life who is alive at the rider's end.",
            style="money",
            opening=0,
            to_the_end=True,
        )
        flow = flow.plus(at_the_start(matures)._replace(at_end=matures))
    return flow


def _payment(contract: Contract, number: int, rider: Contract) -> Payment:
    its = within_year.of_benefit(rider)
    if its == within_year.of_benefit(contract):  # so that the two share their factors
        return its
    return its._replace(key=f"rider{number}", noun=f"Rider {number}", mark=_MARKS[number - 1])


def _join(route: Route) -> None:
    own = route.flow("cover_paid")
    if route.contract.riders:
        own = route.tidied("own", "The contract's own benefit", "B⁰", own)
    route.give(own_paid=own, cover_paid=own.plus(route.flow("riders_paid")))


def _effects(contract: Contract, earlier: Effects) -> Effects:
    for_life = {prefix: one for prefix, one in contract.riders_by_prefix.items() if not one.end}
    rise = any(rider.has(*INCREASES) for rider in for_life.values())
    return Effects(
        is_level=False,
        is_geometric=not (rise or (for_life and earlier.growth)),  # or they would share no ratio
        growth=tuple(filter(contract.has, (f"{prefix}increase_rate" for prefix in for_life))),
    )


FEATURE = Feature(
    add, gives=["riders_paid"], is_used=lambda contract: contract.riders, effects=_effects
)
# Apart, since an unknown amount is solved for in between.
JOINED = Feature(_join, needs=["cover_paid", "riders_paid"], gives=["cover_paid", "own_paid"])
