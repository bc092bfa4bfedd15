"""A contract's second route, with the checks that are its own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ca2_workbook.layout.checks import Check, count_check, review_check
from ca2_workbook.topics.contract.features import worked_out
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.flows import REFERENCE
from ca2_workbook.topics.contract.routes.layout import RouteLayout
from ca2_workbook.topics.contract.routes.quantities import Quantity
from ca2_workbook.topics.contract.routes.second import BackwardRoute
from ca2_workbook.topics.topic import SecondRoute

# The least that a difference is measured against.
_LEAST = {"price": "[floor]*[least]", "money": "[least]", "squared": "[least]*[least]"}
# A reserve is a difference, which is only as exact as the benefits are.
_LEAST_BY_DURATION = {"money": "[floor]*[cover_future],[least]", "accumulated": "[least_shared]"}


def second_route(policy: Policy) -> SecondRoute:
    route = worked_out(BackwardRoute, policy)
    method = "A difference in a smaller sum of money is measured against this."
    route.add("least", "Least that counts", "[floor]*[size]", "", method, style="money")
    used = (key for check in route.checks for key, _ in REFERENCE.findall(check.difference))
    route.kept |= {"least", *used} & route.quantities.keys()
    needed = route.needed()
    layout = RouteLayout(route, needed, _names(policy, needed))
    figures = layout.figures("results", "conditions", "working", "foot", "moments_foot")
    return SecondRoute(
        "Values recurse backward, reserves are prospective, and variances follow Hattendorff's "
        "theorem.",
        [figure for figure in figures if figure.formula],
        layout.tables(),
        [*_conditions(needed), *route.checks],
        {
            key: (_LEAST_BY_DURATION if quantity.is_column else _LEAST).get(scale, "[floor]")
            for key, quantity in needed.items()
            if (scale := quantity.scale)
        },
    )


def _names(policy: Policy, needed: Mapping[str, Quantity]) -> dict[str, str]:
    """Names for the single cells that the tables use, which are out of sight from most rows."""
    columns = {key: q for key, q in needed.items() if q.is_column}
    used = {"least"}.union(*(quantity.uses for quantity in columns.values()))
    return {key: f"{policy.check_key}_{key}" for key in needed if key in used - columns.keys()}


def _conditions(needed: Mapping[str, Quantity]) -> Iterator[Check]:
    for condition in sorted(set().union(*(quantity.conditions for quantity in needed.values()))):
        what, unmet = needed[condition.key].declared.heading, f"1-[{condition.key}]"
        if condition.is_of_inputs:
            yield count_check(what, unmet)
        else:
            warning = f'a result has no value, as this condition on its sheet fails: "{what}".'
            yield replace(review_check(what, unmet, tolerance=""), warning=warning)
