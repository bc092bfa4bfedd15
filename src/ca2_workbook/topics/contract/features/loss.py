"""One policy's loss as a random variable: its standard deviation and its distribution."""

from ca2_workbook.topics.contract.features.variance import NO_DISTRIBUTION, covariance
from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.quantities import Condition
from ca2_workbook.topics.contract.routes.route import Random, Route
from ca2_workbook.topics.contract.terms import Contract

_DEVIATION, _CHANCE = "Standard deviation of the loss", "Chance of a loss"
_PERCENTILE = "Percentile of the loss"
_TOO_MANY_PAYMENTS = "It needs riders that are paid yearly, and no continuous increase."


def add(route: Route) -> None:
    contract = route.contract
    if contract.has_loss_variance:
        variance = route.add(
            "loss_variance",
            "Variance of the loss",
            covariance(route, "of_loss", "the loss's variance", loss(route), loss(route)),
            "Var[L]",
            "The loss L is the present value of benefits and expenses, less premiums charged.",
            notation="Σ ₜpₓ qₓ₊ₜ (Lₜ − E[L])²" + " + spread" * (not contract.is_yearly),
            style="squared",
        )
        root, method = f"SQRT(MAX(0,{variance}))", "For one policy."
        route.result("loss_deviation", _DEVIATION, root, "σ[L]", method, notation="√Var[L]")
        _outcomes(route)
    else:
        route.not_offered("loss_deviation", _DEVIATION, NO_DISTRIBUTION)
    if contract.is_yearly:
        _distribution(route)
    elif not contract.has_loss_distribution:
        reason = NO_DISTRIBUTION if contract.is_by_woolhouse else _TOO_MANY_PAYMENTS
        route.not_offered("chance_of_loss", _CHANCE, reason)
        route.not_offered("loss_percentile", _PERCENTILE, reason)


def loss(route: Route) -> Random:
    return route.random("loss", "Loss", "L", route.flow("loss"))


def confidence(route: Route) -> str:
    return route.given("confidence", "Confidence", "γ", "percent")


def _outcomes(route: Route) -> None:
    """The two columns that the chart plots, which the routes must therefore agree on."""
    outcome = route.outcomes("loss", "Loss", "L", loss(route).flow)
    route.quantities["loss_outcome"].conditions |= {*route.for_means}
    if route.goes_on:  # the premium may then have no value, and nor has the loss
        label, method = "Loss, if it has a value", "Words, unless the conditions hold."
        route.result("loss_shown", label, outcome, "", method, notation="", where="years")
    else:
        route.quantities["loss_outcome"].scale = "money"
    route.add(
        "chance",
        "Chance of death in the year",
        "[survival]*[q]",
        "ₜ|qₓ",
        "Of death in this year. The closing row holds the chance of outliving the table.",
        unit="chance",
        closing="[survival]",
        scale="factor",
    )


def _distribution(route: Route) -> None:
    chance_of_loss(route, whole_years(route, "loss_outcome"), "Σ ₜ|qₓ, over the years with Lₜ > 0")
    percentile(route, least_enough(route, "loss_outcome"))


def noise(route: Route) -> str:
    label, method = "Rounding in a loss", "Losses that differ by no more than this are equal."
    formula = "[rounding]*[size]"
    return route.working("noise", label, formula, method, "difference", where="foot")


def flag(route: Route, key: str, label: str, formula: str, method: str) -> str:
    return route.working(key, label, formula, method, "whole", unit="1 if so", to_the_end=True)


def whole_years(route: Route, lowest: str) -> str:
    """The chance of dying in a year in which this column is a loss."""
    flag(
        route, "is_loss", "Is a loss", f"1*([{lowest}]>{noise(route)})", "1 if the loss is above 0."
    )
    return "SUMPRODUCT([chance:closed],[is_loss:closed])"


def chance_of_loss(route: Route, formula: str, notation: str, *conditions: Condition) -> None:
    route.result(
        "chance_of_loss",
        _CHANCE,
        f"MIN(1,{formula})",
        "Pr[L > 0]",
        "Exact, for one policy. It is capped at 1, which rounding in the sum could pass.",
        notation=notation,
        style="factor",
        scale="factor",
        conditions=(*_is_listed(route), *conditions),
    )


def least_enough(route: Route, highest: str) -> str:
    """The least figure in this column that is not exceeded, with the confidence given."""
    at_most = route.add(
        "at_most",
        "Distribution function",
        f"MIN(1,SUMPRODUCT([chance:closed]*([{highest}:closed]<=[{highest}]+{noise(route)})))",
        "F",
        "The distribution function of the loss, at this row's loss.",
        notation="Pr[L ≤ Lₜ]",
        to_the_end=True,
    )
    route.quantities["at_most"].is_residual = True
    route.add(
        "candidate",
        "Loss, from the percentile up",
        f"IF({at_most}>={confidence(route)}-[rounding],[{highest}],MAX([{highest}:closed]))",
        "",
        "The percentile is the least of these. A row with too small a chance shows the worst loss.",
        notation="Lₜ if Fₜ ≥ γ",
        style="money",
        to_the_end=True,
    )
    return "MIN([candidate:closed])"


def percentile(route: Route, formula: str, *conditions: Condition) -> None:
    route.result(
        "loss_percentile",
        _PERCENTILE,
        formula,
        "",
        "Exact, for one policy, at the confidence given.",
        notation="the least ℓ with Pr[L ≤ ℓ] ≥ γ",
        conditions=(*_is_listed(route), *conditions),
    )


def _is_listed(route: Route) -> tuple[Condition, ...]:
    is_bounded = route.policy.ending is Ending.GEOMETRIC and not route.contract.is_yearly
    if not route.goes_on or is_bounded:
        return ()
    method = "Their losses are not listed year by year."
    label = "Chance of outliving the table"
    left = route.working("outlive", label, "[survival:closing]", method, "difference")
    label, if_not = "The table lists the whole distribution", "If not, too many lives outlast it."
    return (route.condition("is_listed", label, f"{left}<[rounding]", if_not),)


def _effects(contract: Contract, earlier: Effects) -> Effects:
    """The loss is benefits less premiums, so has no one ratio if only the benefits grow."""
    return Effects(is_geometric=not earlier.growth)


FEATURE = Feature(
    add, needs=["loss"], is_used=lambda contract: "loss" in contract.show, effects=_effects
)
