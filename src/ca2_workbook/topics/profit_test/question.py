"""From a [[profit_test]] block to a policy that can be tested."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.profit_test import rules
from ca2_workbook.topics.profit_test.keys import ZEROISE
from ca2_workbook.topics.profit_test.reference import Projection
from ca2_workbook.topics.profit_test.terms import INPUTS, ProfitTest
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared import causes
from ca2_workbook.topics.shared.causes import LIFE_KEYS, Cause
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.mortality import TABLE_KEYS
from ca2_workbook.topics.shared.policy_inputs import given_among, years_of_premiums
from ca2_workbook.topics.shared.steps import Steps
from ca2_workbook.topics.shared.yields import YieldSearch, search_for

_LEAST_INCOME = 1e-6  # from a premium of 1
_MOST_TRIALS, _SPARE_TRIALS = 20, 3  # the spare ones let the inputs be changed


def read(given: Given) -> ProfitTest:
    problems = given.pass_over(rules.inapplicable(given.settings), rules.says_nothing)
    if problems := [*problems, *rules.omissions(given.settings)]:
        raise InputError(*problems)
    test = _policy(given)
    if problems := list(rules.contradictions(test)):
        raise InputError(*problems)
    projection = Projection(test)
    if test.has_premium and projection.annuity < _LEAST_INCOME:
        raise InputError("everyone leaves before any premium is due: start premium_pattern sooner.")
    search = search_for(projection.balance, test.term)
    return replace(test, search=search, trials=_trials(test, projection))


def _policy(given: Given) -> ProfitTest:
    settings = given.settings
    death = causes.cause_from(given, settings, "", "Death")
    others = causes.listed_causes(given, settings.get("causes", ()))
    term = settings.get("term") or len(settings.get("profits", ()))
    term = term or causes.years_for_life([death], settings["age"])
    reserves = settings.get("reserves")
    net = reserves if isinstance(reserves, dict) else {}
    earns = reserves or "profits" not in settings or "risk_discount_rate" not in settings
    return ProfitTest(
        given.identity,
        settings["age"],
        term,
        death,
        _inputs(settings, net),
        years_of_premiums(settings, _usual_premium_term(settings, term)),
        YieldSearch(0, term),
        OwnInterest.of(*given.interest()) if earns else None,
        others,
        settings.get("approximation", "constant_force"),
        is_bonus_at_start=settings.get("bonus", {}).get("added") == "start_of_year",
        is_annuity_in_advance=settings.get("annuity_paid") == "in_advance",
        is_charged_at_start=settings.get("charge_at") == "start_of_year",
        inflation_from=settings.get("inflation_from", 1),
        is_zeroised=reserves == ZEROISE,
        reserve_life=_reserve_life(given, net),
        reserves_future_bonuses=net.get("future_bonuses", True) or "bonus" not in settings,
    )


def _inputs(settings: Mapping[str, Any], net: Mapping[str, Any]) -> dict[str, Steps]:
    aim = {"margin": ((1, 0.0),)} if settings.get("premium") == UNKNOWN else {}
    unpacked = {"reserve_interest_rate": net.get("interest_rate"), **settings.get("bonus", {})}
    given = given_among(INPUTS, aim | dict(settings) | unpacked)
    return {key: steps for key, steps in given.items() if steps and isinstance(steps, tuple)}


def _usual_premium_term(settings: Mapping[str, Any], term: int) -> int:
    """An annuity is bought outright, or paid for until it starts."""
    starts = [year for year, amount in settings.get("annuity", ()) if amount]
    return min(term, max(1, starts[0] - 1)) if starts else term


def _reserve_life(given: Given, net: Mapping[str, Any]) -> tuple[Cause, ...]:
    """Its keys replace the policy's. Another table comes with no selection or loadings."""
    if not net.keys() & LIFE_KEYS.keys():
        return ()
    kept = {} if "table" in net else given_among(LIFE_KEYS, given.settings)
    life = kept | given_among(LIFE_KEYS, net)
    if "table" not in net and net.keys() & TABLE_KEYS.keys():
        raise InputError("reserves chooses part of a table without naming it: add table.")
    return (causes.cause_from(given, life, "reserve_life1_", "Death, for reserves"),)


def _trials(test: ProfitTest, projection: Projection) -> int:
    """How many the sheet needs, to find the premium by drawing a line through the last two."""
    if not test.has("margin"):
        return 0
    if not test.bends:
        return 2
    wanted, trials = projection.premium, [0.0, projection.first_guess]
    gaps = list(map(projection.gap, trials))
    while len(trials) <= _MOST_TRIALS and gaps[-1] != gaps[-2]:
        trials.append(trials[-1] - gaps[-1] * (trials[-1] - trials[-2]) / (gaps[-1] - gaps[-2]))
        gaps.append(projection.gap(trials[-1]))
        if abs(trials[-1] - wanted) < 1e-11 * wanted:
            return len(trials) - 1 + _SPARE_TRIALS
    raise InputError(
        f'premium = "?", but the profits bend too sharply for a few trials to find it: write '
        f"premium = {wanted:.10g} in place of the margin, which that gives."
    )
