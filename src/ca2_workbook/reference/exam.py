"""Project L3 by forward cash flows."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.reference.life import Expected, Life, Vector, survival
from ca2_workbook.tables.life_table import LifeTable


class Option(NamedTuple):
    benefits: float
    premiums: float  # before the option premium
    option_premium: float
    new_policy_cost: float
    basic_policy_cost: float
    share: float


def price_option(basis: Basis, standard: Life, impaired: Life, age: int) -> Option:
    """Follow the policyholders year by year, and value what they pay and are paid."""
    rates = standard.rates(age)
    years = len(rates)
    option_date = basis.option_years
    discount = standard.discount(years + 1)

    alive = survival(rates)
    opting = np.zeros(years + 1)  # those who opt, on their true mortality
    had_they_stayed = np.zeros(years + 1)  # the same people, on standard mortality
    if option_date < years:
        takers = basis.option_take_up * alive[option_date]
        opting[option_date:] = takers * survival(impaired.rates(age + option_date))
        had_they_stayed[option_date:] = basis.option_take_up * alive[option_date:]

    def claims(lives: Vector, mortality: Life) -> float:
        return float(lives[:-1] * mortality.rates(age) @ discount[1:])

    def receipts(lives: Vector) -> float:
        return float(lives @ discount)

    basic_sum, additional_sum = basis.basic_sum_assured, basis.additional_sum_assured
    basic_premium = basic_sum * standard.premium(age)
    new_premium = additional_sum * standard.premium(age + option_date)
    others = alive - had_they_stayed
    opters_claims = claims(opting, impaired)
    benefits = basic_sum * claims(others, standard) + (basic_sum + additional_sum) * opters_claims
    premiums = basic_premium * receipts(others + opting) + new_premium * receipts(opting)
    new_loss = additional_sum * opters_claims - new_premium * receipts(opting)
    extra_claims = basic_sum * (opters_claims - claims(had_they_stayed, standard))
    basic_loss = extra_claims + basic_premium * receipts(had_they_stayed - opting)

    annuity = standard.annuity(age, option_date)
    premium = (benefits - premiums) / annuity
    parts = new_loss / annuity, basic_loss / annuity
    return Option(benefits, premiums, premium, *parts, premium / basic_premium)


def expected_results(basis: Basis, table: LifeTable) -> dict[str, Expected]:
    """Every factor and premium, under the key of the column that should hold it."""
    standard = Life.on(table, basis.interest_rate)
    impaired = Life.on(table, basis.interest_rate, basis.mortality_multiple)
    results: dict[str, Expected] = {}
    for sheet, life in (("standard", standard), ("impaired", impaired)):
        lives = table.lx[0] * survival(life.qx)
        assurance, annuity = _each(life.assurance, table.ages), _each(life.annuity, table.ages)
        results |= {
            f"{sheet}.lx": Expected(lives[:-1], table.lx[0]),
            f"{sheet}.dx": Expected(lives[:-1] * life.qx, table.lx[0]),
            f"{sheet}.qx": Expected(life.qx),
            f"{sheet}.px": Expected(1 - life.qx),
            f"{sheet}.assurance": Expected(assurance),
            f"{sheet}.annuity": Expected(annuity),
            f"{sheet}.premium": Expected(assurance / annuity),
        }
    return results | _rates(basis, standard, impaired) | _option(basis, standard, impaired)


def _rates(basis: Basis, standard: Life, impaired: Life) -> dict[str, Expected]:
    ages, term, unit = basis.entry_ages, basis.term_years, basis.rate_unit
    whole_life, loaded = _each(standard.premium, ages), _each(impaired.premium, ages)
    return {
        "scenario1.whole_life": Expected(unit * whole_life, unit),
        "scenario1.endowment": Expected(_each(standard.pure_endowment, ages, term)),
        "scenario1.term_assurance": Expected(_each(standard.assurance, ages, term)),
        "scenario1.temporary_annuity": Expected(_each(standard.annuity, ages, term)),
        "scenario1.term": Expected(unit * _each(standard.premium, ages, term), unit),
        "scenario2.whole_life": Expected(unit * loaded, unit),
        "scenario2.ratio": Expected(loaded / whole_life),
    }


def _option(basis: Basis, standard: Life, impaired: Life) -> dict[str, Expected]:
    ages, years = basis.option_entry_ages, basis.option_years
    cover = basis.basic_sum_assured + basis.additional_sum_assured
    columns = np.array([price_option(basis, standard, impaired, age) for age in ages]).T
    benefits, premiums, premium, new_part, basic_part, share = columns
    basic_premium = basis.basic_sum_assured * _each(standard.premium, ages)
    return {
        "scenario3.benefits": Expected(benefits, cover),
        "scenario3.premiums": Expected(premiums, cover),
        "scenario3.option_premium": Expected(premium, cover),
        "scenario3.new_policy_cost": Expected(new_part, cover),
        "scenario3.basic_policy_cost": Expected(basic_part, cover),
        "scenario3.share": Expected(share, cover / basic_premium),
        "scenario3.basic_premium": Expected(basic_premium, basis.basic_sum_assured),
        "option.endowment": Expected(_each(standard.pure_endowment, ages, years)),
        "option.term_assurance": Expected(_each(standard.assurance, ages, years)),
        "option.temporary_annuity": Expected(_each(standard.annuity, ages, years)),
    }


def _each(factor: Callable[..., float], ages: Iterable[int], *term: int) -> Vector:
    return np.array([factor(age, *term) for age in ages])
