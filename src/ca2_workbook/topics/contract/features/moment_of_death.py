"""A small table of the moments in a year at which death may fall, and what is paid at each.

A moment stands for each stretch between payments. Where something is paid continuously, or deaths
are not uniform over unequal stretches, each has several: Gauss's points, which make a weighted sum
an integral to well within the tolerance. With steps in interest, the rows repeat for each step.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.contract.features.interest import effective_rates
from ca2_workbook.topics.contract.routes.flows import Flow, Payment
from ca2_workbook.topics.contract.routes.quantities import SmallTable
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared import timing_sheet as sheet
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.timing import CONTINUOUS

MOST_ROWS = 5000


def stretches(contract: Contract) -> list[tuple[float, float]]:
    """The start and end of each part of a year in which no instalment falls."""
    frequencies = (timing.frequency or 1 for timing in contract.timings)
    edges = sorted({Fraction(j, m) for m in frequencies for j in range(m + 1)})
    return list(pairwise(map(float, edges)))


def points(contract: Contract, are_cut: bool = False) -> list[tuple[float, float]]:
    """Gauss's points for each stretch. If any is cut short, they cannot be of equal lengths."""
    frequencies = [timing.frequency for timing in contract.timings]
    most, count = max(*frequencies, 1), 1
    if contract.approximation == "constant_force":
        if CONTINUOUS in frequencies or len(stretches(contract)) > most or are_cut:
            count = 5 + 16 // most
    elif CONTINUOUS in frequencies:
        count = (6 if most == 1 else 4) + 2 * contract.rises_continuously
    return sheet.gauss(count)


def moments(contract: Contract) -> list[tuple[float, float]]:
    """Each moment, with the share of the year that it stands for."""
    each = points(contract)
    return [
        (round(start + (end - start) * point, 15), round((end - start) * weight, 15))
        for start, end in stretches(contract)
        for point, weight in each
    ]


def paid_by(payment: Payment, v: str, when: str) -> tuple[str, str]:
    """The formula and notation for its value at the start of the year, if death falls then."""
    timing = payment.timing
    shares, times = sheet.shares(timing), sheet.moments(timing)
    if payment.is_claim and timing.frequency:
        starts = sheet.moments(timing._replace(in_advance=True))
        return f"{v}^LOOKUP({when},{starts},{times})", "vᵘ, for payment at u"
    if timing.frequency:
        notation = "Σ vᵘ / m, for payments at u before s"
        return f"SUMPRODUCT({shares}*{v}^{times}*({times}<{when}))", notation
    grows = payment.growth != "1"
    v, notation = (f"({v}*{payment.growth})", "((1 + g) v)") if grows else (v, "v")
    if payment.is_claim and payment.is_ramp:
        return f"{when}*{v}^{when}", f"s {notation}ˢ"
    if payment.is_claim:
        return f"{v}^{when}", f"{notation}ˢ"
    terms = f"{shares}*{v}^({when}*{times})"
    if payment.is_ramp:
        return f"{when}*{when}*SUMPRODUCT({terms},{times})", f"∫ u {notation}ᵘ du, from 0 to s"
    return product(when, f"SUMPRODUCT({terms})"), f"∫ {notation}ᵘ du, from 0 to s"


def mean(route: Route, payment: Payment) -> str:
    """The mean value of a payment of 1, in the year of death."""
    timing = payment.timing
    formula = _average(route, f"[{_paid(route, payment)}:all]")
    if route.contract.approximation == "constant_force" and not payment.is_ramp:
        first = f"MAX({sheet.shares(timing)})" if timing.frequency else ""
        at_once = "1" if payment.is_claim else first * timing.in_advance
        if payment.is_claim and first:
            label, method = f"{payment.noun} of 1, on death at once", "Paid after one period."
            at_once = route.working(f"{payment.key}_at_once", label, f"[v]^{first}", method)
        formula = added(formula, product("([q]=1)", at_once))  # certain death falls at once
    return route.add(
        f"{payment.key}_on_death",
        f"{payment.noun} of 1, in the year of death",
        formula,
        f"v̄{payment.mark}" if payment.is_claim else f"a{payment.mark}†",
        "Its value at the start of the year of death, averaged over the moment of death.",
        notation="mean over the moment of death",
    )


def spread(route: Route, key: str, one: Flow, other: Flow) -> str:
    """The covariance of two flows, given death in the year. Empty if the moment is immaterial."""
    if not one.within or not other.within:
        return ""
    label, terms = "Variance within the year", []
    for first, amount in one.within.items():
        parts = (
            product(b, _covariance(route, first, second)) for second, b in other.within.items()
        )
        part = route.added_up(f"{key}_with_{first.key}_", label, parts, "money")
        terms.append(product(amount, part))
    return route.add(
        f"{key}_spread",
        label,
        route.added_up(f"{key}_spread_", label, terms, "squared"),
        "σ²",
        "The variance or covariance that comes from the moment of death, given death in the year.",
        style="squared",
        where="years",
    )


def _covariance(route: Route, *payments: Payment) -> str:
    one, other = sorted(payments)
    gaps = (f"([{_paid(route, each)}:all]-[{each.key}_on_death])" for each in (one, other))
    letters = [each.key[0] + each.key[-1] * each.key[-1].isdigit() for each in (one, other)]
    nouns = f"{one.noun} of 1" if one == other else f"{one.noun} and {other.noun.lower()}"
    return route.add(
        "cov_" + "".join(letters),
        f"{nouns}: {'co' * (one != other)}variance",
        _average(route, "*".join(gaps)),
        f"Var({letters[0]})" if one == other else f"Cov({', '.join(letters)})",
        "For payments of 1, over the moment of death within the year.",
        notation="",
    )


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


def _paid(route: Route, payment: Payment) -> str:
    """The key of the column of what a payment of 1 is worth, by moment of death."""
    return paid_column(route, payment, _table(route), "node", "moments")[1:-1]


def paid_column(route: Route, payment: Payment, v: str, prefix: str, table: SmallTable) -> str:
    formula, notation = paid_by(payment, v, f"[{prefix}_moment]")
    return route.add(
        f"{prefix}_{payment.key}",
        f"{payment.noun}, discounted" if payment.is_claim else f"{payment.noun} paid by then",
        formula,
        "",
        "The value at the start of the year, per 1, if death falls at this moment.",
        notation=notation,
        unit="per 1",
        where=table,
    )


def typed_columns(
    route: Route, table: SmallTable, columns: Iterable[tuple[str, str, str, Sequence[float], str]]
) -> None:
    """Each is a key, a heading, a symbol, the figures and a method."""
    for key, label, symbol, values, method in columns:
        style = "whole" if isinstance(values[0], int) else "factor"
        column = Column(key, label, symbol=symbol, values=values, method=method, style=style)
        route.typed_column(column, table)


def _table(route: Route) -> str:
    """The typed columns of the table, and the reference to v in its rows."""
    steps = len(route.contract.compounding)
    if "node" not in route.quantities:
        rows = [(step + 1, *pair) for step in range(steps) for pair in moments(route.contract)]
        step, moment, share = zip(*rows, strict=True)
        typed = (
            ("node", "Row", "", range(1, len(rows) + 1), "Counts the moments of death."),
            ("node_step", "Step of interest", "", step, "The step that the row is for."),
            ("node_moment", "Moment", "s", moment, "How far into the year death falls."),
            ("node_share", "Weight", "", share, "The share of the year it stands for."),
        )
        typed_columns(route, "moments", typed)
        route.quantities["node_moment"].uses.add("node")
    if steps == 1:
        return "[v]"
    first, *_, last = effective_rates(route)
    found = f"MATCH([t]+1,{route.typed.step_years('interest_rate')},1)"
    method = "Which step of interest applies."
    route.working("step", "Step of interest", found, method, "whole")
    formula, method = f"1/(1+INDEX([{first}..{last}],[node_step]))", "At that step's interest."
    return route.add(
        "node_v", "Discount factor", formula, "v", method, notation="1 / (1 + i)", where="moments"
    )
