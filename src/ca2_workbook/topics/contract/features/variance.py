"""The variance of the present value of the benefits."""

from ca2_workbook.topics.contract.features import moment_of_death
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Random, Route

NO_DISTRIBUTION = 'Woolhouse gives only a mean: use approximation = "udd".'


def add(route: Route) -> None:
    if not route.contract.has_variance:
        route.not_offered("variance", "Variance", NO_DISTRIBUTION)
        route.not_offered("deviation", "Standard deviation", NO_DISTRIBUTION)
        return
    value = route.random("benefits", "Present value", "Z", route.flow("benefits"))
    variance = route.result(
        "variance",
        "Variance",
        covariance(route, "variance", "variance", value, value),
        "Var[Z]",
        "Of the present value of the benefits, Z.",
        notation="E[Z²] − EPV² = Σ ₜpₓ qₓ₊ₜ (Zₜ − EPV)²" + " + spread" * bool(value.flow.within),
        style="squared",
        scale="squared",
        can_be_infinite=True,
    )
    route.give(variance=variance)
    route.result(
        "deviation",
        "Standard deviation",
        f"SQRT({variance})",
        "σ",
        "Its square root.",
        can_be_infinite=True,
    )


def covariance(route: Route, key: str, label: str, one: Random, other: Random) -> str:
    spread = moment_of_death.spread(route, key, one.flow, other.flow)
    return route.covariance(key, label, one, other, spread)


FEATURE = Feature(add, needs=["benefits"], gives=["variance"])
