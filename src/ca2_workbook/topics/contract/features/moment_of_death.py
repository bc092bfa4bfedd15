"""A small table of the moments in a year at which death may fall, and what is paid at each.

A moment stands for each stretch between payments. Where something is paid continuously, or deaths
are not uniform over unequal stretches, each has several: Gauss's points, which make a weighted sum
an integral to well within the tolerance. With steps in interest, the rows repeat for each step.
"""

from fractions import Fraction
from itertools import pairwise
from typing import Literal

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.contract.features.interest import effective_rates
from ca2_workbook.topics.contract.routes.flows import Flow, added, product
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared import timing_sheet as sheet
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing

Payment = Literal["benefit", "premium"]

MOST_ROWS = 5000
_ROLES: tuple[Payment, ...] = ("benefit", "premium")


def moments(contract: Contract) -> list[tuple[float, float]]:
    """Each moment, with the share of the year that it stands for."""
    frequencies = (contract.benefit_timing.frequency, contract.premium_frequency)
    edges = sorted({Fraction(j, m or 1) for m in frequencies for j in range((m or 1) + 1)})
    most = max(*frequencies, 1)
    points = 1
    if contract.approximation == "constant_force":
        if CONTINUOUS in frequencies or len(edges) > most + 1:
            points = 5 + 16 // most
    elif CONTINUOUS in frequencies:
        points = 6 if most == 1 else 4
    return [
        (round(start + (end - start) * point, 15), round((end - start) * weight, 15))
        for start, end in pairwise(map(float, edges))
        for point, weight in sheet.gauss(points)
    ]


def mean(route: Route, role: Payment) -> str:
    """The mean value of the benefit or premium of 1, in the year of death."""
    timing, key = _timing(route.contract, role), f"{role}_on_death"
    formula = _average(route, f"[{_paid(route, role)}:all]")
    is_claim = role == "benefit" and not route.contract.is_annuity
    if route.contract.approximation == "constant_force":  # certain death falls at once
        first = f"MAX({sheet.shares(timing)})" if timing.frequency else ""
        at_once = (f"[v]^{first}" if first else "1") if is_claim else first * timing.in_advance
        formula = added(formula, product("([q]=1)", at_once))
    return route.add(
        key,
        f"{role.capitalize()} of 1, on death",
        formula,
        "v̄" if is_claim else "a†" if role == "benefit" else "a′†",
        "Its value at the start of the year of death, averaged over the moment of death.",
        notation="mean over the moment of death",
    )


def spread(route: Route, key: str, one: Flow, other: Flow) -> str:
    """The covariance of two flows, given death in the year. Empty if the moment is immaterial."""
    terms = []
    for role in _ROLES:
        if getattr(one, role):
            parts = (_term(route, role, second, getattr(other, second)) for second in _ROLES)
            terms.append(product(getattr(one, role), added(*parts)))
    if not any(terms):
        return ""
    return route.add(
        f"{key}_spread",
        "Spread within the year",
        added(*terms),
        "σ²",
        "The variance or covariance that comes from the moment of death, given death in the year.",
        style="squared",
        where="years",
    )


def _term(route: Route, role: Payment, second: Payment, amount: str) -> str:
    if not amount:
        return ""
    gaps = (f"([{_paid(route, each)}:all]-[{each}_on_death])" for each in sorted((role, second)))
    covariance = route.add(
        "cov_" + "".join(sorted(role[0] + second[0])),
        f"Variance of the {role}" if role == second else "Covariance of the two",
        _average(route, "*".join(gaps)),
        f"Var({role[0]})" if role == second else "Cov(b, p)",
        "For a benefit and a premium of 1, over the moment of death within the year.",
        notation="",
    )
    return product(amount, covariance)


def survival_rate(route: Route) -> str:
    method = "The chance of living through the year."
    return route.add("p", "Survival rate", "1-[q]", "pₓ₊ₜ", method, unit="a year")


def _average(route: Route, values: str) -> str:
    weights = "[node_share:all]"
    if route.is_column("v"):
        weights += "*([node_step:all]=[step])"
    if route.contract.approximation != "constant_force":
        return f"SUMPRODUCT({weights}*{values})"
    weights += f"*{survival_rate(route)}^[node_moment:all]"
    route.add(
        "density",
        "Density of death",
        f"IF([q]<1,1/SUMPRODUCT({weights}),0)",
        "",
        "Given death in the year, its density at moment s is this times pˢ.",
        notation="μ / q",
    )
    return f"[density]*SUMPRODUCT({weights}*{values})"


def _timing(contract: Contract, role: Payment) -> Timing:
    return contract.benefit_timing if role == "benefit" else contract.premium_timing


def _paid(route: Route, role: Payment) -> str:
    """The key of the column of what a benefit or premium of 1 is worth, by moment of death."""
    key, timing = f"node_{role}", _timing(route.contract, role)
    v, when = _table(route), "[node_moment]"
    shares, times = sheet.shares(timing), sheet.moments(timing)
    label, notation = f"{role.capitalize()} paid by then", "Σ vᵘ / m, for payments at u before s"
    if role == "benefit" and not route.contract.is_annuity:
        starts = sheet.moments(timing._replace(in_advance=True))
        formula = f"{v}^LOOKUP({when},{starts},{times})" if timing.frequency else f"{v}^{when}"
        label, notation = "Claim, discounted", "vᵘ, for payment at u"
    elif timing.frequency:
        formula = f"SUMPRODUCT({shares}*{v}^{times}*({times}<{when}))"
    else:
        formula, notation = f"{when}*SUMPRODUCT({shares}*{v}^({when}*{times}))", "(1 − vˢ) / δ"
    method = "The value at the start of the year, per 1, if death falls at this moment."
    route.add(key, label, formula, "", method, notation=notation, unit="per 1", where="moments")
    return key


def _table(route: Route) -> str:
    """The typed columns of the table, and the reference to v in its rows."""
    steps = len(route.contract.compounding)
    if "node" not in route.quantities:
        rows = [(step + 1, *pair) for step in range(steps) for pair in moments(route.contract)]
        step, moment, share = zip(*rows, strict=True)
        typed = (
            ("node", "Row", "", range(1, len(rows) + 1), "whole", "Counts the moments of death."),
            ("node_step", "Step of interest", "", step, "whole", "The step that the row is for."),
            ("node_moment", "Moment", "s", moment, "factor", "How far into the year death falls."),
            ("node_share", "Weight", "", share, "factor", "The share of the year it stands for."),
        )
        for key, label, symbol, values, style, method in typed:
            column = Column(key, label, symbol=symbol, values=values, method=method, style=style)
            route.typed_column(column, "moments")
        route.quantities["node_moment"].uses.add("node")
    if steps == 1:
        return "[v]"
    first, *_, last = effective_rates(route)
    found = f"MATCH([t]+1,{route.typed.step_years('interest_rate')},1)"
    method = "Which step of interest applies."
    route.add("step", "Step of interest", found, "", method, notation="", style="whole")
    formula, method = f"1/(1+INDEX([{first}..{last}],[node_step]))", "At that step's interest."
    return route.add(
        "node_v", "Discount factor", formula, "v", method, notation="1 / (1 + i)", where="moments"
    )
