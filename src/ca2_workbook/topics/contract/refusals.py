"""Contracts that read well but cannot be priced."""

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.solving.questions_file import Portfolio
from ca2_workbook.topics.contract.features import moment_of_death
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.reference import Valuation

_LEAST_INCOME = 1e-6  # from a premium of 1


def ensure_priceable(portfolio: Portfolio) -> None:
    with np.errstate(all="ignore"):
        problems = [f"{p.place}: {why}" for p in portfolio.policies if (why := _objection(p))]
    if problems:
        raise InputError(*problems)


def _objection(policy: Policy) -> str:
    contract = policy.contract
    steps = len(contract.compounding)
    if steps > 1 and steps * len(moment_of_death.moments(contract)) > moment_of_death.MOST_ROWS:
        return (
            f"interest_rate has {steps} steps, which is too many for payments made so often: "
            "use fewer steps, or a lower frequency."
        )
    valued = Valuation(policy)
    negative = valued.amounts[: policy.years] < -1e-12 * contract.largest_amount
    if negative.any():
        return (
            f"increase_amount = {contract.value('increase_amount'):g} takes the benefit below 0 "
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
    return ""
