"""The keys that cannot apply to a profit test, and the combinations that make no sense."""

from collections.abc import Iterator, Mapping
from typing import Any

from ca2_workbook.topics.profit_test.terms import BENEFITS, COSTS, UNITS, ProfitTest
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared.causes import cause_faults, unsuited_approximation
from ca2_workbook.topics.shared.policy_inputs import given_among, late_steps, premium_faults

_MOST_CAUSES = 4  # besides death
_OF_SURRENDERS = (
    "surrender_value",
    "surrender_penalty",
    "surrender_penalty_share",
    "surrender_expense",
)
_OF_PREMIUMS = ("premium_term", "premium_pattern", "pre_contract_premium_share")
_INFLATING = ("renewal_expense", "claim_expense", "surrender_expense")


def says_nothing(_: str, setting: object) -> bool:
    """Whether a key is harmless even where it cannot apply."""
    return setting in (UNKNOWN, ((1, 0),))


def inapplicable(settings: Mapping[str, Any]) -> dict[str, str]:
    """Each key that means nothing here, with the reason."""
    reasons = unsuited_approximation(settings)

    def unless(applies: object, reason: str, *keys: str) -> None:
        reasons.update({key: reason for key in keys if not applies and key not in reasons})

    def has(*keys: str) -> bool:
        return any(key in settings and key not in reasons for key in keys)

    replaced = "profits takes the place of the cash flows: remove one or the other"
    unless(not has("profits"), replaced, "amount", "bonus", *BENEFITS, *UNITS, *COSTS)
    reason = "only a unit-linked policy has a fund: add allocation, or remove it"
    unless(has("allocation"), reason, *UNITS, "charge_at")
    reason = "a unit-linked policy pays its fund: remove it"
    unless(not has("allocation"), reason, "bonus", "terminal_bonus", "annuity")
    reason = 'net premium reserves need a conventional policy\'s benefits: use "zeroise", or a list'
    is_net = isinstance(settings.get("reserves"), dict)
    unless(not (is_net and has("profits", "allocation")), reason, "reserves")
    reason = "the benefit is the fund: use claim_expense"
    unless(not has("allocation"), reason, "claim_amount_share")
    reason = "a surrender takes the fund: use surrender_penalty to keep some back"
    unless(not has("allocation"), reason, "surrender_value")
    unless(has("surrender_rate"), "nobody surrenders: add surrender_rate", *_OF_SURRENDERS)
    reason = "there is no annuity: add one, or remove it"
    unless(has("annuity"), reason, "annuity_increase", "annuity_paid")
    reason = "there is no amount to add it to: give amount or maturity_amount"
    unless(has("amount", "maturity_amount"), reason, "bonus")
    unless(
        has("maturity_amount"), "nothing is paid at maturity: add maturity_amount", "terminal_bonus"
    )
    reason = "there is no renewal, claim or surrender expense to inflate: add one"
    unless(has(*_INFLATING), reason, "expense_inflation")
    unless(has("expense_inflation"), "nothing inflates: add expense_inflation", "inflation_from")
    unless(has("management_charge"), "nothing is charged: add management_charge", "charge_at")
    unless(has("premium"), "there is no premium: add one, or remove it", *_OF_PREMIUMS)
    reason = 'the margin follows from the premium: write premium = "?" to aim at this one'
    unless(settings.get("premium") == UNKNOWN, reason, "margin")
    reason = "the premium is single: remove it, or give a premium_term in years"
    unless(settings.get("premium_term") != "single", reason, "premium_pattern")
    return reasons


def omissions(settings: Mapping[str, Any]) -> Iterator[str]:
    """What stops a policy being put together at all."""
    premium = settings.get("premium")
    if "profits" in settings:
        if premium == UNKNOWN:
            yield 'premium = "?", but profits do not depend on it: give the cash flows instead.'
        if (years := len(settings["profits"])) != settings.get("term", years):
            yield f"profits has {years} figures, but term = {settings['term']}: give one a year."
    elif premium is None:
        yield 'premium is missing: give it, or write premium = "?" to find it.'
    if premium == settings.get("margin") == UNKNOWN:
        yield 'premium and margin are both "?", which is one unknown too many: give one of them.'
    if "maturity_amount" in settings and "term" not in settings:
        yield "term is missing: give the years until maturity_amount is paid."
    if "allocation" in settings and "growth_rate" not in settings:
        yield 'growth_rate is missing: give what the units earn, as in growth_rate = "5%".'


def contradictions(test: ProfitTest) -> Iterator[str]:
    yield from cause_faults(test.every_cause, test.term, test.approximation)
    yield from late_steps(
        given_among((*BENEFITS, *UNITS, "surrender_rate"), test.inputs), test.term
    )
    yield from premium_faults(test.inputs, test.premium_term, test.term)
    if len(test.causes) > _MOST_CAUSES:
        yield f"causes has {len(test.causes)} besides death: combine some, to leave {_MOST_CAUSES}."
    if test.has("reserves") and (given := len(test.inputs["reserves"])) != test.term - 1:
        yield (
            f"reserves has {given} figures, but a term of {test.term} needs {test.term - 1}: give "
            "one for the end of each year but the last."
        )
    others_pay = any(cause.pays for cause in test.causes)
    if test.has("profits") and others_pay:
        yield "a cause has an amount, but profits takes the place of the cash flows: remove it."
    if not (test.death.pays or others_pay or test.has("profits", "allocation", *BENEFITS)):
        yield "nothing is paid: give amount, maturity_amount, annuity or allocation."
    if not test.reserves_future_bonuses and (others_pay or test.has("annuity")):
        yield (
            "reserves has future_bonuses = false, which is offered only where every benefit earns "
            "bonuses: remove it."
        )
