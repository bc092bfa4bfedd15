"""A contract from its settings, and the combinations of them that make no sense."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from math import inf
from typing import Any

from ca2_workbook.topics.contract.terms import (
    ANNUITY_TIMINGS,
    ASSURANCE_TIMINGS,
    BONUSES,
    CLAIM_EXPENSES,
    INCREASES,
    LIVE,
    Contract,
)
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared.timing import CONTINUOUS

_DEFAULTS = {field.name: field.default for field in fields(Contract)}


def says_nothing(key: str, setting: object) -> bool:
    """Whether the setting is only the default, so that it is harmless where it cannot apply."""
    if key in LIVE:
        return key != "maturity_amount" and setting == ((1, LIVE[key].default),)
    return setting == _DEFAULTS.get(key)


def inapplicable(settings: Mapping[str, Any]) -> dict[str, str]:
    """The keys that mean nothing for this kind of contract, each with the reason."""
    reasons = _of_benefits(settings)
    if _premium_term(settings) == "single":
        single = "the premium is single: remove it, or give a premium_term in years"
        reasons["premium_pattern"] = single
        if "premium_term" in settings:
            reasons["premium_frequency"] = single
    if settings.get("premium_frequency") == CONTINUOUS:
        no_instalment = "continuous premiums have no instalments: remove it"
        reasons |= dict.fromkeys(("first_instalment_share", "renewal_from"), no_instalment)
    if "renewal_premium_share" not in settings:
        reasons["renewal_from"] = "it says when renewal_premium_share starts: add that"
    if settings["kind"] == "annuity" and not settings.get("deferred"):
        reasons["refund"] = (
            "an annuity refunds only while it is deferred: add deferred, or remove it"
        )
    if not settings.get("refund") or "refund" in reasons:
        reasons["refund_rate"] = "nothing is refunded: add refund = true, or remove it"
    return reasons


def _of_benefits(settings: Mapping[str, Any]) -> dict[str, str]:
    kind, paid = settings["kind"], settings.get("paid")
    reasons: dict[str, str] = {}
    if kind == "annuity":
        no_claim = "an annuity has no claim: use renewal_expense for its yearly cost"
        reasons |= dict.fromkeys(CLAIM_EXPENSES, no_claim)
        if paid in ASSURANCE_TIMINGS:
            reasons["paid"] = f"an annuity is paid {' or '.join(ANNUITY_TIMINGS)}"
        if paid == "continuously":
            reasons["frequency"] = "a continuous annuity has no frequency: remove one of the two"
    else:
        reasons["guaranteed"] = "only an annuity can be guaranteed: remove it"
        if paid != "end_of_period" or kind == "pure_endowment":
            reasons["frequency"] = (
                'an assurance has a frequency only if paid = "end_of_period": for premiums, use '
                "premium_frequency"
            )
        if paid in ANNUITY_TIMINGS:
            reasons["paid"] = f"an assurance is paid {' or '.join(ASSURANCE_TIMINGS)}"
    if kind != "endowment":
        reasons["maturity_amount"] = "only an endowment has two benefits: use amount"
    if kind not in ("endowment", "pure_endowment"):
        reasons["terminal_bonus"] = "it is paid at maturity, which only an endowment has: remove it"
    if kind not in ("term", "endowment"):
        reasons["plus_reserve"] = 'it needs kind = "term" or "endowment": remove it'
    if not any(key in settings for key in INCREASES):
        reasons["increase_frequency"] = "nothing rises: add increase_amount or increase_rate"
    if kind == "whole_life":
        reasons["term"] = 'whole life cover has no term: use kind = "term", or premium_term'
    if kind == "pure_endowment":
        once = "a pure endowment pays one amount, at the end of its term: remove it"
        reasons |= dict.fromkeys(("deferred", "increase_frequency", *INCREASES), once)
        reasons |= {"paid": once} if paid != "end_of_year" else {}
    return reasons


def _premium_term(settings: Mapping[str, Any]) -> object:
    """An annuity is bought outright, or paid for while it is deferred, unless it says otherwise."""
    usual = (settings.get("deferred") or "single") if settings["kind"] == "annuity" else None
    return settings.get("premium_term", usual)


def contract_from(settings: Mapping[str, Any]) -> Contract:
    settings = {**settings, **settings.get("bonus", {}), **settings.get("experience", {})}
    given = {key: setting for key, setting in settings.items() if key in _DEFAULTS}
    given.setdefault("paid", "in_advance" if given["kind"] == "annuity" else "end_of_year")
    given["premium_term"] = _premium_term(settings)
    if given["premium_term"] == "single":
        given |= {"premium_term": 1, "premium_frequency": 1}
    inputs = {"amount": ((1, 1.0),)} | {key: settings[key] for key in LIVE if key in settings}
    if "interest_rate" in settings:  # which a rider has not
        inputs["interest_rate"], given["compounding"] = settings["interest_rate"]
    if settings.get("amount") == UNKNOWN:
        given["solves_amount"] = bool(inputs.pop("amount"))
    riders = ({"age": given["age"], **rider} for rider in given.get("riders", ()))
    given["riders"] = tuple(map(contract_from, riders))
    show = given.get("show", ())
    if "loss" in show or "policies" in inputs or "confidence" in inputs:
        given["show"] = ("loss", *(analysis for analysis in show if analysis != "loss"))
        inputs = {key: ((1, LIVE[key].default),) for key in ("policies", "confidence")} | inputs
    return Contract(**given, inputs=inputs)


def contradictions(contract: Contract, settings: Mapping[str, Any]) -> Iterator[str]:
    amounts = contract.steps("amount")
    yield from contract.faults_of_terms(amounts, settings)
    others = contract.value("maturity_amount") or contract.refund or contract.solves_amount
    if not others and not any(amount for _, amount in amounts):
        yield "amount is 0 and nothing else is paid: give an amount above 0."
    if contract.value("deaths") > contract.value("in_force"):
        yield "experience has more deaths than policies in force: count both in the same way."
    yield from _of_riders(contract, settings.get("riders", ()))
    yield from _of_an_unknown_amount(contract)
    yield from _of_growth(contract)
    yield from _not_offered(contract)


def _of_riders(contract: Contract, typed: tuple[Mapping[str, Any], ...]) -> Iterator[str]:
    for number, (rider, settings) in enumerate(zip(contract.riders, typed, strict=True), start=1):
        faults = [
            f"it has {key}, but {reason}."
            for key, reason in _of_benefits(settings).items()
            if key in settings and not says_nothing(key, settings[key])
        ]
        faults = faults or list(contradictions(rider, settings))
        if not faults and contract.end and (rider.end or inf) > contract.end:
            faults = ["it outlasts the contract: make the longest benefit the contract's own."]
        yield from (f"riders, number {number}: {fault}" for fault in faults)


def _of_an_unknown_amount(contract: Contract) -> Iterator[str]:
    if not contract.solves_amount:
        return
    if not contract.has("premium"):
        yield 'amount = "?" is the sum that a premium buys: add premium, as a year\'s total.'
    for key in filter(contract.has, ("increase_amount", "maturity_amount")):
        yield f'amount = "?" scales the whole benefit, but {key} is fixed: put that part in riders.'


def _of_growth(contract: Contract) -> Iterator[str]:
    if contract.has(*BONUSES):
        others = [*filter(contract.has, (*INCREASES, "maturity_amount"))]
        for key in [*others, *["deferred"] * bool(contract.deferred)]:
            yield f"bonus with {key} leaves it unclear what earns the bonus: remove one of the two."
    if contract.rises_continuously:
        if contract.paid not in ("immediately", "continuously"):
            yield (
                'increase_frequency = "continuously" needs a benefit that is paid "immediately" '
                'or "continuously": change paid.'
            )
        if contract.is_by_woolhouse:
            yield _needs_the_moment_of_death('increase_frequency = "continuously"', contract)


def _needs_the_moment_of_death(what: str, contract: Contract) -> str:
    return (
        f"{what} needs the spread of deaths within a year, which approximation = "
        f'"{contract.approximation}" does not give: use "udd" or "constant_force".'
    )


def _not_offered(contract: Contract) -> Iterator[str]:
    yearly_claims = contract.is_annuity or contract.benefit_timing.is_yearly
    if contract.refund and not (contract.premium_timing.is_yearly and yearly_claims):
        yield (
            "refund = true is offered only with yearly premiums and claims at the end of the "
            "year: remove premium_frequency and paid, or set refund = false."
        )
    if contract.plus_reserve and (
        contract.refund or contract.deferred or contract.riders or not yearly_claims
    ):
        yield (
            "plus_reserve = true is offered only with claims at the end of the year, and with no "
            "refund, deferred or riders: remove those, or it."
        )
    if contract.has("reserve_at") and contract.is_by_woolhouse and not contract.is_yearly:
        yield _needs_the_moment_of_death("reserve_at", contract)
    if objection := _to_preliminary_term(contract):
        yield f'show has "fpt_reserve", which {objection}: remove it.'


def _to_preliminary_term(contract: Contract) -> str:
    if "fpt_reserve" not in contract.show:
        return ""
    if (contract.premium_term or contract.end) == 1:
        return "needs premiums after the first year"
    if contract.plus_reserve:
        return "would change the reserve that plus_reserve pays"
    return "is not offered with a refund of premiums" if contract.refund else ""


def showing_what_it_can(contract: Contract) -> Contract:
    """For a `show` at the top of the file, which is a default only where it can apply."""
    if not _to_preliminary_term(contract):
        return contract
    return replace(contract, show=tuple(a for a in contract.show if a != "fpt_reserve"))
