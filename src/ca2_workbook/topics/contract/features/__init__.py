"""What a contract's sheets are made of. Each feature gives its inputs, columns and results.

A feature is written once, against a `Route`, and adds nothing to a contract that does not use it.
It is run along the model's route and along the second route, and each of its results is then
checked by comparing the two.
"""

from typing import TypeVar

from ca2_workbook.topics.contract.features import (
    benefits,
    death_strain,
    expenses,
    factors,
    gross_premium,
    guarantee,
    interest,
    loss,
    mortality,
    net_premium,
    percentile_premium,
    preliminary_term,
    premiums,
    refund,
    rest_of_life,
    variance,
)
from ca2_workbook.topics.contract.routes.route import Route

AnyRoute = TypeVar("AnyRoute", bound=Route)

# In the order of their columns, under the heading that the columns share.
SECTIONS = {
    "Mortality and interest": (mortality, interest),
    "Cash flows": (benefits, guarantee, premiums, refund),
    "Value and reserve": (rest_of_life, net_premium),
    "Gross premium basis": (expenses, gross_premium),
    "Variance": (variance,),
    "For checking by hand": (factors,),
    "The loss": (loss, percentile_premium),
    "Further analysis": (preliminary_term, death_strain),
}


def worked_out(route: AnyRoute) -> AnyRoute:
    for route.section, features in SECTIONS.items():
        for feature in features:
            feature.add(route)
    return route
