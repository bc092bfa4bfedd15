"""From a [[two_lives]] block to a policy that can be priced."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.life_at_any_age import LifeAtAnyAge
from ca2_workbook.topics.shared.life_keys import MORTALITY_KEYS, read_life
from ca2_workbook.topics.two_lives import rules
from ca2_workbook.topics.two_lives.policy import INPUTS, PolicyOnTwo
from ca2_workbook.topics.two_lives.reference import ValuedByState

_TERMS = ("term", "deferred", "guaranteed", "frequency", "approximation", "premium_frequency")
_OF_EACH_LIFE = {key: key for key in MORTALITY_KEYS} | {"tables": "table", "ages": "age"}
_RUNS_WHILE = {"reversionary": "second", "dies_first": "joint", "dies_second": "first"}
_LEAST_INCOME = 1e-6  # from a premium of 1
_HIGHEST_RATIO = 1 - 1e-6  # of a geometric series that is summed


def read(given: Given) -> PolicyOnTwo:
    if not rules.kind_of(given.settings):
        raise InputError('kind is missing: add it, as in kind = "whole_life" or "annuity".')
    # Only its own premium_status turns an annuity's single premium into regular ones.
    settings = {
        k: one for k, one in given.settings.items() if k != "premium_status" or k in given.own
    }
    problems = given.pass_over(rules.inapplicable(settings), rules.says_nothing)
    policy = _policy(given)
    if problems := [*problems, *rules.contradictions(policy, given.settings)]:
        raise InputError(*problems)
    policy = _with_its_years(replace(policy, lives=_lives(given)))
    valued = ValuedByState(policy)
    with np.errstate(all="ignore"):
        if objection := _objection(valued):
            raise InputError(objection)
    is_finite = valued.tail_ratio(power=2) < _HIGHEST_RATIO
    return replace(policy, has_variance=policy.benefit_timing.is_yearly and is_finite)


def _policy(given: Given) -> PolicyOnTwo:
    settings = given.settings
    status, kind = settings["status"], rules.kind_of(settings)
    inputs = {"amount": ((1, 1.0),)} | {key: settings[key] for key in INPUTS if key in settings}
    runs_while = _RUNS_WHILE.get(status, status)
    if shares := settings.get("survivor_share"):
        inputs["first_share"], inputs["second_share"] = shares
        first, second = (share > 0 for ((_, share),) in shares)
        runs_while = (("joint", "second"), ("first", "last_survivor"))[first][second]
    policy = PolicyOnTwo(
        given.identity,
        (),
        OwnInterest.of(*given.interest()),
        inputs,
        status,
        kind,
        settings.get("paid", "in_advance" if kind == "annuity" else "end_of_year"),
        settings.get("premium_status", "joint" if status == "reversionary" else runs_while),
        runs_while,
        premium_term=rules.premium_term_of(settings),
        **{key: settings[key] for key in _TERMS if key in settings},
    )
    if rules.premium_term_of(settings) == "single" or policy.is_single_premium:
        return replace(policy, premium_term=1, premium_frequency=1, premium_status="joint")
    return policy


def _lives(given: Given) -> tuple[LifeAtAnyAge, ...]:
    if {"table", "tables"} <= given.own.keys():
        raise InputError("table and tables are both given: keep tables if the lives' differ.")

    def own(settings: Mapping[str, Any], life: int) -> dict[str, Any]:
        return {its: settings[key][life] for key, its in _OF_EACH_LIFE.items() if key in settings}

    lives, problems = [], []
    for life, whose in enumerate(("first", "second")):
        alone = Given(
            given.identity, {}, own(given.own, life), own(given.defaults, life), given.shared
        )
        try:
            lives.append(read_life(alone, is_age_live=False))
        except InputError as error:
            problems += [f"for the {whose} life, {problem}" for problem in error.problems]
    if len(lives) < 2:
        raise InputError(*problems)
    return tuple(lives)


def _with_its_years(policy: PolicyOnTwo) -> PolicyOnTwo:
    """For life, its table runs until everyone who matters is dead, or all years are alike."""
    years, goes_on = policy.end, False
    if years is None:
        alone = [
            life
            for life, state in zip(policy.lives, ("first", "second"), strict=True)
            if state in policy.states
        ]
        mortal = [life for life in policy.lives if not life.goes_on]
        lasting = alone + (sorted(mortal, key=lambda life: life.years)[:1] or list(policy.lives))
        years = max(policy.deferred + max(1, policy.guaranteed), *(one.years for one in lasting))
        goes_on = any(life.goes_on for life in lasting)
        if goes_on:
            stepped = [*policy.inputs.values(), policy.interest.interest_rate]
            years = max(years, policy.premium_term or 0, *(steps[-1][0] for steps in stepped))
        if policy.has("increase_amount") and any(one.mortality.is_constant for one in lasting):
            raise InputError(
                "increase_amount is not offered for ever under a constant force: give a term of "
                "up to 150 years, or use increase_rate."
            )
    lives = tuple(replace(life, years=max(life.years, years)) for life in policy.lives)
    return replace(policy, lives=lives, years=years, goes_on=goes_on)


def _objection(valued: ValuedByState) -> str:
    """Why a policy that reads well cannot be priced, if it cannot."""
    policy = valued.policy
    negative = valued.amounts[: policy.years] < -1e-12 * valued.amounts.max()
    if negative.any():
        return (
            f"increase_amount = {policy.value('increase_amount'):g} takes the benefit below 0 in "
            f"policy year {negative.argmax() + 1}: lessen it, or shorten the term."
        )
    if valued.tail_ratio() >= _HIGHEST_RATIO:
        return (
            "the expected present value is infinite, since late payments grow at least as fast as "
            "mortality and interest reduce them: give a term, a lower increase or higher interest."
        )
    if valued.premiums[0, 0] < _LEAST_INCOME:
        return "no premium is due while the lives can be alive: start the premium_pattern sooner."
    if valued.income[0, 0] < _LEAST_INCOME:
        return (
            "initial_premium_share and the other shares take the whole of the premiums, so no "
            "gross premium is enough: lower them."
        )
    return ""
