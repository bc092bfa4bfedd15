"""The variance of yearly benefits in the model, from a second moment for each part of a status."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.two_lives.benefits import BenefitsOnTwo
from ca2_workbook.topics.two_lives.notation import WHOSE
from ca2_workbook.topics.two_lives.years import PLUS, OnAStatus, P, TwoLivesYears

_BY_SQUARES = {"x": ("+[wx]*", " + s₁² "), "y": ("+[wy]*", " + s₂² "), "xy": PLUS}


def second_moment(years: TwoLivesYears, benefits: BenefitsOnTwo) -> OnAStatus:
    """An assurance's is its value at twice the force of interest."""
    policy, b = years.policy, benefits.at_risk
    years.group, method = "For the variance", "The discount at twice the force of interest."
    twice = years.of_interest(worked("vv", "Discount, squared", "[v]*[v]", method, "factor", "v²"))
    symbol = "E[Y{}²]" if policy.is_annuity else f"²{benefits.value.symbol}"
    square = replace(benefits.value, key="square", heading="Second moment", symbol=symbol)
    if policy.has("first_share") or policy.status == "reversionary":
        # Its joint part has the cross terms, so is no second moment in itself.
        square = replace(square, heading="Expected squares", symbol="Q{}")
    growth = product(benefits.growth, benefits.growth)
    if policy.has("increase_rate") and policy.goes_on:
        method = "By which each late year's squared payments exceed the last's."
        growth = years.figure(worked("gg", "Growth, squared", growth, method, "factor"))
    if policy.has("first_share"):
        square = replace(square, signs=_BY_SQUARES)
        _add_cross_terms(years)
    flows = {part: product(b, b, "[v]", factor) for part, factor in benefits.factors.items()}
    if policy.is_annuity:
        flows = {part: years.add(_squared_payments(years, benefits, part)) for part in flows}
    at_end = product(benefits.maturity, benefits.maturity)
    return years.value(square, flows.__getitem__, at_end, growth, twice)


def _add_cross_terms(years: TwoLivesYears) -> None:
    for key, heading, formula, symbol in (
        ("wx", "The first share, squared", "[given_first_share]*[given_first_share]", "s₁²"),
        ("wy", "The second share, squared", "[given_second_share]*[given_second_share]", "s₂²"),
        ("wxy", "What those leave of 1", "1-[wx]-[wy]", "1 − s₁² − s₂²"),
    ):
        years.figure(worked(key, heading, formula, "For the variance.", "factor", symbol))
    cross = Column(
        "cross",
        "Joint part of the value",
        formula="[cover_both]-[wx]*[cover_x]-[wy]*[cover_y]",
        notation="B − s₁² Bₓ − s₂² Bᵧ",
        method="What the squares on each life alone leave out.",
    )
    years.add(cross, to_the_end=True)


def _squared_payments(years: TwoLivesYears, benefits: BenefitsOnTwo, part: str) -> Column:
    """The square of a sum is each payment times itself, and times twice all that follow it."""
    policy, value, weight = years.policy, f"cover_{part}", "1"
    if part == "xy" and policy.status == "reversionary":
        value = "cover_y"
    elif part == "xy" and policy.has("first_share"):
        value, weight = "cross", "[wxy]"
    b, in_advance = benefits.at_risk, policy.paid == "in_advance"
    first = added(benefits.at_once, b * in_advance)
    first = f"({first})" if "+" in first else first
    at_start = product(first, f"([{value}]+[{value}]-{product(weight, first)})")

    def formula(later: str) -> str:
        at_end = product("[vv]", P[part], b, f"({product(weight, b)}+[two]*{later})")
        return added(at_start, at_end * (not in_advance))

    return Column(
        f"squares_{part}",
        f"The year's squares, {WHOSE[part]}",
        formula=formula(f"[{value}:next]"),
        closing=Formula(formula(product(benefits.growth, f"[{value}]")))
        if policy.goes_on
        else None,
        notation="the payment × (itself + 2 × the value of later ones)",
        method="What the year's payment adds to the expected square of the present value.",
        style=benefits.value.style,
    )


def results(benefits: BenefitsOnTwo, square: OnAStatus) -> list[Column]:
    """A guarantee from the outset is certain, so has no part in them."""
    formula = product(benefits.scale, benefits.scale, "([square]-[cover]*[cover])")
    relation = f"{square.own_symbol} − ({benefits.value.own_symbol})²"
    if benefits.scale != "1":
        relation = f"S² ({relation})"
    root = "IF([variance]>[rounding]*[epv]*[epv],SQRT([variance]),0)"
    method = "Of the present value of the benefits."
    return [
        worked("variance", "Variance", formula, method, "money", "Var", relation),
        worked("deviation", "Standard deviation", root, method, "money", "σ", "√Var"),
    ]
