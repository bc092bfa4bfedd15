"""From a [[contract]] block to a policy that can be priced."""

from dataclasses import replace

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.topics.contract import rules
from ca2_workbook.topics.contract.features import moment_of_death
from ca2_workbook.topics.contract.horizon import horizon, rating_limits
from ca2_workbook.topics.contract.lifetime import Lifetime
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.valuation import Valuation, amount_bought, with_amount
from ca2_workbook.topics.given import Given

_LEAST_INCOME = 1e-6  # from a premium of 1


def read(given: Given) -> Policy:
    problems = given.pass_over(rules.inapplicable(given.settings), rules.says_nothing)
    interest, has_own_interest = given.interest()
    contract = rules.contract_from(given.settings | {"interest_rate": interest})
    if "show" not in given.own:
        contract = rules.showing_what_it_can(contract)
    if "durations" not in given.own and contract.end:
        durations = tuple(t for t in contract.durations if t <= contract.end)
        contract = replace(contract, durations=durations)
    if problems := [*problems, *rules.contradictions(contract, given.settings)]:
        raise InputError(*problems)
    mortality = given.life_table()
    ratings = rating_limits(contract, mortality)
    years, ending = horizon(contract, mortality, ratings)
    policy = Policy(given.identity, contract, mortality, ratings, years, ending, has_own_interest)
    with np.errstate(all="ignore"):
        if objection := _objection(policy):
            raise InputError(objection)
    return policy


def _objection(policy: Policy) -> str:
    """Why a contract that reads well cannot be priced, if it cannot."""
    contract = policy.contract
    steps = len(contract.compounding)
    if steps > 1 and steps * len(moment_of_death.moments(contract)) > moment_of_death.MOST_ROWS:
        return (
            f"interest_rate has {steps} steps, which is too many for payments made so often: "
            "use fewer steps, or a lower frequency."
        )
    valued = Valuation(with_amount(policy, 1) if contract.solves_amount else policy)
    if objection := _to_the_durations(policy, valued.life):
        return objection
    for terms in (one for one in (contract, *contract.riders) if "increase_amount" in one.inputs):
        lowest = np.minimum(valued.amounts_of(terms), valued.amounts_of(terms, 1))[: policy.years]
        if (negative := lowest < -1e-12 * contract.largest_amount).any():
            return (
                f"increase_amount = {terms.value('increase_amount'):g} takes the benefit below 0 "
                f"in policy year {negative.argmax() + 1}: lessen it, or shorten the term."
            )
    if valued.is_infinite:
        return (
            "the expected present value is infinite, since late payments grow at least as fast as "
            "mortality and interest reduce them: give a term, a lower increase or higher interest."
        )
    if valued.premiums.mean < _LEAST_INCOME:
        return "no premium is due while the life can be alive: start the premium_pattern sooner."
    if (valued.premiums - valued.refunds).mean < _LEAST_INCOME:
        return (
            "the refunds are worth as much as the premiums, so no premium is enough: lower "
            "refund_rate, or shorten the term."
        )
    if valued.income.mean < _LEAST_INCOME:
        return (
            "initial_premium_share and the other shares take the whole of the premiums, so no "
            "gross premium is enough: lower them."
        )
    if "fpt_reserve" in contract.show and not valued.due[1 : policy.years].any():
        return 'show has "fpt_reserve", which needs premiums after the first year: remove it.'
    if contract.solves_amount and not amount_bought(policy) > 0:
        return (
            f'amount = "?" has no answer, since premium = {contract.value("premium"):g} leaves '
            "nothing after expenses and riders, or nobody lives to claim: raise it, or give amount."
        )
    return ""


def _to_the_durations(policy: Policy, life: Lifetime) -> str:
    contract, last = policy.contract, int((life.alive[: policy.years + 1] > 0).sum()) - 1
    why = "the contract ends" if last == contract.end else "nobody lives to a later anniversary"
    at = contract.value("reserve_at")
    if at > policy.years or (at and not life.is_alive_at(at)):
        return f"reserve_at = {at:g} is too late: make it {last} or less, as {why}."
    if contract.value("experience_year") > (year := min(last + 1, policy.years)):
        return f"experience is of a year with no policies in force: make it year {year} or less."
    if max(contract.durations, default=0) > policy.years:
        return f"durations has {contract.durations[-1]}: keep to {last} or less, as {why}."
    return ""
