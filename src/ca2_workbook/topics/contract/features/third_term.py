"""The third term of Woolhouse's formula, and the force of mortality that it needs."""

from ca2_workbook.topics.contract.features.interest import force_of_interest
from ca2_workbook.topics.contract.features.mortality import (
    RateYear,
    death_rate,
    extra_force,
    force_multiple,
)
from ca2_workbook.topics.contract.routes.flows import Payment
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.shared import timing_sheet as sheet
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.table_sheets import force_at

_NEIGHBOURS = {"start": "a year before", "end": "a year after"}


def at_each_end(route: Route, payment: Payment, delay: str) -> tuple[str, str]:
    """(m² − 1)(μ + δ) / 12m², at the start of the year and at its end."""
    timing, moments = payment.timing, sheet.moments(payment.timing)
    weight = route.add(
        f"{payment.key}_third",
        f"{payment.noun}: Woolhouse's third term",
        f"SUMPRODUCT({sheet.shares(timing)}*{moments}*{moments})-{delay}*{delay}",
        "((m² − 1) / 12m²)" if timing.frequency else "(1 / 12)",
        "It is the variance of the moments of payment within a year.",
        notation="",
    )
    by_law = route.policy.mortality.law and not route.contract.has("mortality_multiple")
    start, end = (
        route.add(
            f"{payment.key}_third_{side}",
            f"{payment.noun}: third term, at the year's {side}",
            product(weight, added(force, force_of_interest(route))),
            f"w{payment.mark}{'⁺' * (side == 'end')}",
            "Summed over the years, all but the first and the last of these cancel.",
            where="years",
        )
        for side in ("start", "end")
        for force in [_by_law(route, side) if by_law else _from_rates(route, side)]
    )
    return start, end


def _force(route: Route, side: str, formula: str, method: str, notation: str) -> str:
    label, symbol = f"Force of mortality, at the year's {side}", "μₓ₊ₜ" + "₊₁" * (side == "end")
    return route.add(f"mu_{side}", label, formula, symbol, method, notation=notation, where="years")


def _by_law(route: Route, side: str) -> str:
    mortality = route.policy.mortality
    age = "[age]" if side == "start" else "([age]+1)"
    if not mortality.endless_law:  # de Moivre's force is infinite at omega, when nobody is alive
        age = f"MIN({age},[{mortality.key}.omega]-1)"
    force, notation = force_at(mortality, age)
    loaded = added(product(force_multiple(route) or "1", force), extra_force(route))
    return _force(route, side, loaded, "From the law, with this year's loadings.", notation)


def _from_rates(route: Route, side: str) -> str:
    rates = [_neighbour(route, side), "[q]"]
    forces = [
        route.add(
            f"{rate[1:-1]}_force",
            f"Its force, {words}",
            f"IF({rate}<1,-LN(1-{rate}),0)",
            "",
            "The force of mortality over that year of age. Certain death is left out.",
            notation="−ln p",
        )
        for rate, words in zip(rates, (_NEIGHBOURS[side], "this year"), strict=True)
    ]
    formula = f"({added(*forces)})/MAX(1,({rates[0]}<1)+({rates[1]}<1))"
    method = "The mean of the forces over the years on each side, or the one force if there is one."
    return _force(route, side, formula, method, "−½ ln(lₓ₊₁ / lₓ₋₁), at that age")


def _neighbour(route: Route, side: str) -> str:
    """The death rate of the year before or after, with this year's loadings."""
    mortality, words = route.policy.mortality, _NEIGHBOURS[side]
    if side == "end":
        return death_rate(route, RateYear("_after", f", {words}", "qₓ₊ₜ₊₁", "[t]+1", "([age]+1)"))
    method = "At selection, or at the table's first age, this year stands for the one before."
    t, youngest = "", "0" if mortality.law else f"MIN([{mortality.key}.age:all])"
    if route.contract.select:
        label, youngest = f"Duration, {words}", "[age]-[t]"
        t = route.working("t_before", label, "MAX([t]-1,0)", method, "whole")
    label, formula = f"Age, {words}", f"MAX([age]-1,{youngest})"
    age = route.working("age_before", label, formula, method, "whole")
    return death_rate(route, RateYear("_before", f", {words}", "qₓ₊ₜ₋₁", t, age))
