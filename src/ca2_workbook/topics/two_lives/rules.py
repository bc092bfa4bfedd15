"""The settings that make no sense together, each with the reason and the remedy."""

from collections.abc import Iterator, Mapping
from typing import Any

from ca2_workbook.topics.two_lives.keys import ANNUITY_TIMINGS, ASSURANCE_TIMINGS
from ca2_workbook.topics.two_lives.policy import INPUTS, PolicyOnTwo

_DEFAULTS = {"deferred": 0, "guaranteed": 0, "frequency": 1, "premium_frequency": 1} | {
    key: ((1, one.default),) for key, one in INPUTS.items() if key != "maturity_amount"
}


def says_nothing(key: str, setting: object) -> bool:
    return key in _DEFAULTS and setting == _DEFAULTS[key]


def kind_of(settings: Mapping[str, Any]) -> str:
    return "annuity" if settings["status"] == "reversionary" else settings.get("kind", "")


def premium_term_of(settings: Mapping[str, Any]) -> Any:
    """An annuity is bought outright, or while it is deferred, unless it says otherwise."""
    usual = None
    if kind_of(settings) == "annuity":
        usual = settings.get("deferred") or (None if "premium_status" in settings else "single")
    return settings.get("premium_term", usual)


def inapplicable(settings: Mapping[str, Any]) -> dict[str, str]:
    """The keys that mean nothing for this policy."""
    kind, status = kind_of(settings), settings["status"]
    reasons = _of_an_annuity(settings) if kind == "annuity" else _of_an_assurance(settings)
    if settings.get("kind", kind) != kind:
        reasons["kind"] = 'a reversionary benefit is an annuity: for a sum, use "dies_first"'
    if status == "reversionary":
        reasons["guaranteed"] = "a reversionary annuity has no fixed start to count from: remove it"
    if (kind, status) != ("annuity", "last_survivor"):
        reasons["survivor_share"] = 'it needs kind = "annuity" and status = "last_survivor"'
    if kind != "endowment":
        reasons["maturity_amount"] = "only an endowment has two benefits: use amount"
    if premium_term_of(settings) == "single":
        single = "the premium is single: remove it, or give a premium_term in years"
        reasons |= dict.fromkeys(("premium_pattern", "premium_status"), single)
        reasons |= {"premium_frequency": single} if "premium_term" in settings else {}
    return reasons


def _of_an_annuity(settings: Mapping[str, Any]) -> dict[str, str]:
    no_claim = "an annuity has no claim: use renewal_expense for its yearly cost"
    reasons = dict.fromkeys(
        ("claim_expense", "claim_premium_share", "claim_amount_share"), no_claim
    )
    if settings.get("paid") in ASSURANCE_TIMINGS:
        reasons["paid"] = f"an annuity is paid {' or '.join(ANNUITY_TIMINGS)}"
    if settings.get("paid") == "continuously":
        reasons["frequency"] = "a continuous annuity has no frequency: remove one of the two"
    return reasons


def _of_an_assurance(settings: Mapping[str, Any]) -> dict[str, str]:
    kind, paid = settings["kind"], settings.get("paid")
    reasons = {"guaranteed": "only an annuity can be guaranteed: remove it"}
    if paid != "end_of_period" or kind == "pure_endowment":
        reasons["frequency"] = (
            'an assurance has a frequency only if paid = "end_of_period": for premiums, use '
            "premium_frequency"
        )
    if paid in ANNUITY_TIMINGS:
        reasons["paid"] = f"an assurance is paid {' or '.join(ASSURANCE_TIMINGS)}"
    if kind == "whole_life":
        reasons["term"] = 'whole life cover has no term: use kind = "term", or premium_term'
    if kind == "pure_endowment":
        once = "a pure endowment pays one amount, at the end of its term: remove it"
        reasons |= dict.fromkeys(("deferred", "increase_amount", "increase_rate"), once)
        reasons |= {"paid": once} if paid != "end_of_year" else {}
    return reasons


def contradictions(policy: PolicyOnTwo, settings: Mapping[str, Any]) -> Iterator[str]:
    amounts = policy.inputs["amount"]
    if policy.is_contingent and policy.kind not in ("whole_life", "term"):
        yield (
            f'status = "{policy.status}" pays only on a death, so kind = "{policy.kind}" cannot '
            'apply: use "whole_life" or "term", or another status.'
        )
    yield from policy.faults_of_terms(amounts, settings)
    if not policy.value("maturity_amount") and not any(amount for _, amount in amounts):
        yield "amount is 0 and nothing else is paid: give an amount above 0."
