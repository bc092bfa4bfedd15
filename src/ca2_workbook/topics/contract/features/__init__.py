"""What a contract's sheets are made of. Each feature gives its inputs, columns and results.

A feature is written once, against a `Route`, and adds nothing to a contract that does not use it.
It is run along the model's route and along the second route, and each of its results is then
checked by comparing the two.
"""

from typing import TypeVar

from ca2_workbook.topics.contract.features import (
    amounts,
    apportioned,
    benefits,
    bonus,
    claim_share,
    death_strain,
    expenses,
    factors,
    gross_premium,
    guarantee,
    instalment,
    interest,
    interim,
    interim_line,
    loss,
    loss_within_year,
    mortality,
    mortality_profit,
    natural_premium,
    net_premium,
    percentile_premium,
    preliminary_term,
    premiums,
    refund,
    reserve_returned,
    rest_of_life,
    retrospective,
    riders,
    rising,
    terminal_bonus,
    unknown_amount,
    variance,
)
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.feature import Effects, require_in_order
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract

AnyRoute = TypeVar("AnyRoute", bound=Route)

# In the order of their columns, under the heading that the columns share.
SECTIONS = {
    "Mortality and interest": (mortality.FEATURE, interest.FEATURE, interim.MOMENT),
    "Cash flows": (
        *(amounts.FEATURE, bonus.FEATURE, rising.AMOUNTS, terminal_bonus.FEATURE),
        *(benefits.FEATURE, rising.FEATURE, apportioned.FEATURE, guarantee.FEATURE),
        *(riders.FEATURE, premiums.FEATURE, refund.FEATURE, reserve_returned.FEATURE),
    ),
    "Value and reserve": (
        rest_of_life.FEATURE,
        unknown_amount.FEATURE,
        riders.JOINED,
        net_premium.FEATURE,
    ),
    "Gross premium basis": (
        *(expenses.FEATURE, claim_share.FEATURE, gross_premium.FEATURE),
        *(instalment.FEATURE, terminal_bonus.RESULT),
    ),
    "Between anniversaries": (interim.FEATURE, interim_line.FEATURE),
    "Mortality profit": (mortality_profit.FEATURE,),
    "Variance": (variance.FEATURE,),
    "For checking by hand": (factors.FEATURE,),
    "The loss": (loss.FEATURE, loss_within_year.FEATURE, percentile_premium.FEATURE),
    "Further analysis": (
        *(preliminary_term.FEATURE, death_strain.FEATURE),
        *(retrospective.FEATURE, natural_premium.FEATURE),
    ),
}
FEATURES = [feature for features in SECTIONS.values() for feature in features]
require_in_order(FEATURES)


def effects_on(contract: Contract) -> Effects:
    effects = Effects()
    for feature in FEATURES:
        if feature.is_used(contract):
            effects = effects.with_those_of(feature.effects(contract, effects))
    return effects


def worked_out(kind: type[AnyRoute], policy: Policy) -> AnyRoute:
    route = kind(policy, effects_on(policy.contract))
    for route.section, features in SECTIONS.items():
        for feature in features:
            if feature.is_used(policy.contract):
                route.run(feature)
    return route
