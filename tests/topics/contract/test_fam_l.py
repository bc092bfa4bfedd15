"""Premiums, reserves and losses, each read from the workbook that the command writes.

A number such as 7.10 is that of one of the Society of Actuaries' FAM-L sample questions (2022).
"""

from math import exp, sqrt
from statistics import NormalDist

import numpy as np
import pytest

from ca2_workbook.reference.life import Life, survival
from ca2_workbook.tables.built_in import sult

BASIS = {"table": "SULT", "interest_rate": "5%"}
LIFE = Life.on(sult(), 0.05)


def whole_life(amount, age, **more):
    return {"kind": "whole_life", "amount": amount, "age": age, **more}


def expenses(initial, initial_share, renewal, renewal_share):
    return {
        "initial_expense": initial,
        "initial_premium_share": initial_share,
        "renewal_expense": renewal,
        "renewal_premium_share": renewal_share,
    }


def constant_force(mu, **more):
    return {"table": {"law": "constant_force", "mu": mu}, "approximation": "constant_force", **more}


# Each question's contract, and its answers by defined name, or by name and duration.
QUESTIONS = {
    "7.10": (
        whole_life(100_000, 45, premium=977.60, **expenses(500, "60%", 50, "2%")),
        {("expense_reserve", 5): -971.890930},
    ),
    "6.14": (
        whole_life(100_000, 40, premium_pattern={1: 1, 11: 0.5}, premium_term=20),
        {"net_premium": 1148.580056},
    ),
    "6.28": (
        whole_life(1000, 40, premium_term=5, **expenses(10, "20%", {2: 5, 6: 0}, "5%")),
        {"gross_premium": 35.726342},
    ),
    "6.27": (
        whole_life({1: 1_000_000, 21: 500_000}, 40, premium_pattern={1: 3, 21: 1})
        | constant_force(0.03, paid="immediately", premium_frequency="continuously")
        | {"interest_rate": {"force": 0.06}},
        {"net_premium": 10_309.617799},
    ),
    "6.54": (
        whole_life(200_000, 45, policies=600),
        {
            "loss_deviation": 25_441.694848,
            "chance_of_loss": 0.317258,
            "loss_percentile": 48_876.858856,
            "percentile_premium": 1798.638832,
        },
    ),
    "6.1": (
        {
            "kind": "term",
            "term": 2,
            "amount": 1000,
            "age": 80,
            "interest_rate": "3%",
            "refund": True,
        },
        {"net_premium": 35.359223},
    ),
    "6.7": (
        {"kind": "pure_endowment", "term": 20, "amount": 100_000, "age": 40}
        | {"refund": True, "refund_rate": "5%"},
        {"net_premium": 2880.246399},
    ),
    "a maturity amount": (
        {"kind": "endowment", "term": 2, "amount": 100_000, "maturity_amount": 30_000, "age": 40}
        | constant_force(0.1, interest_rate="8%"),
        {"net_premium": 20_269.478043},
    ),
    "4.19": (whole_life(100_000, 80, mortality_multiple={1: 0.8, 2: 1}), {"epv": 59_050.599733}),
    "4.8": (whole_life(1000, 50, interest_rate={1: "4%", 2: "5%"}), {"epv": 191.128128}),
    "7.13": (
        {"kind": "endowment", "term": 30, "amount": 1000, "age": 40}
        | {"show": ["fpt_reserve", "death_strain"]},
        {("fpt_reserve", 10): 180.107179, ("death_strain", 9): 807.203944},
    ),
    "a monthly annuity": (
        {"kind": "annuity", "age": 65, "frequency": 12},
        {"epv": 13.085951, "variance": 12.515641},
    ),
    "a continuous annuity": (
        {"kind": "annuity", "age": 40, "paid": "continuously"}
        | constant_force(0.02, interest_rate={"force": 0.05}),
        {"variance": 34.013605},
    ),
    "claims at the end of the quarter": (
        whole_life(1, 30, paid="end_of_period", frequency=4, interest_rate="6%")
        | {"table": {"law": "makeham", "A": 0.0007, "B": 0.00005, "c": 10**0.04}},
        {"epv": 0.104761},
    ),
}


def test_worked_answers(price):
    result = price(*(contract for contract, _ in QUESTIONS.values()), **BASIS)
    assert price.warnings == ""
    for number, (question, (_, answers)) in enumerate(QUESTIONS.items(), start=1):
        for key, answer in answers.items():
            found = result(number, key) if isinstance(key, str) else result(number, key[0])[key[1]]
            assert found == pytest.approx(answer, abs=5e-7), (question, key)


def test_the_fully_continuous_loss_has_its_closed_form(price):
    mu, delta, premium, policies = 0.04, 0.06, 0.05, 100
    contract = whole_life(1, 50, paid="immediately", premium_frequency="continuously")
    contract |= constant_force(mu, premium=premium, policies=policies)
    result = price(contract, interest_rate={"force": delta})
    mean, annuity = mu / (mu + delta), 1 / (mu + delta)
    deviation = sqrt(mu / (mu + 2 * delta) - mean**2)
    assert result(1, "gross_reserve") == pytest.approx([mean - premium * annuity] * 101)
    assert result(1, "loss_deviation") == pytest.approx(
        (1 + premium / delta) * deviation, rel=1e-10
    )
    margin = NormalDist().inv_cdf(0.95) * deviation / sqrt(policies)
    solved = (mean + margin) / (annuity - margin / delta)
    assert result(1, "percentile_premium") == pytest.approx(solved, rel=1e-10)


def test_a_loss_with_monthly_premiums_and_quarterly_claims_by_listing_each_month(price):
    contract = {"kind": "endowment", "age": 80, "term": 3, "amount": 1000, "premium": 360}
    contract |= {"paid": "end_of_period", "frequency": 4, "premium_frequency": 12, "show": "loss"}
    result = price(contract | {"claim_expense": 20}, table="SULT", interest_rate={1: 0.03, 3: 0.08})
    alive = np.interp(np.arange(37) / 12, range(4), survival(LIFE.rates(80)[:3]))
    discount = np.cumprod([1, *[1.03 ** (-1 / 12)] * 24, *[1.08 ** (-1 / 12)] * 12])
    paid = 30 * np.cumsum(discount[:-1])
    losses = [1020 * discount[month // 3 * 3 + 3] - paid[month] for month in range(36)]
    losses, chances = np.append(losses, 1020 * discount[-1] - paid[-1]), -np.diff(alive, append=0)
    mean = chances @ losses
    assert result(1, "expected_loss") == pytest.approx(mean, rel=1e-10)
    assert result(1, "loss_deviation") == pytest.approx(
        sqrt(chances @ (losses - mean) ** 2), rel=1e-10
    )


def test_a_deferred_annuity_refunds_gross_premiums_and_only_while_deferred(price):
    contract = {"kind": "annuity", "age": 55, "deferred": 10, "amount": 100, "refund": True}
    result = price(contract | {"initial_expense": 50}, **BASIS)
    cost = 100 * LIFE.pure_endowment(55, 10) * LIFE.annuity(65)
    refunds = sum(LIFE.assurance(55, 10) - LIFE.assurance(55, t) for t in range(10))
    income = LIFE.annuity(55, 10) - refunds
    assert result(1, "net_premium") == pytest.approx(cost / income, rel=1e-10)
    assert result(1, "gross_premium") == pytest.approx((cost + 50) / income, rel=1e-10)
    assert result(1, "epv") == pytest.approx(cost + refunds * cost / income, rel=1e-10)


def test_a_guaranteed_annuitys_renewal_expense_stops_at_death(price):
    result = price({"kind": "annuity", "age": 90, "guaranteed": 10, "renewal_expense": 3}, **BASIS)
    loading = result(1, "gross_premium") - result(1, "net_premium")
    assert loading == pytest.approx(3 * (LIFE.annuity(90) - 1), rel=1e-10)


def test_an_amount_of_0_is_allowed_beside_another_benefit(price):
    result = price(
        {"kind": "endowment", "age": 40, "term": 9, "amount": 0, "maturity_amount": 7}, **BASIS
    )
    assert result(1, "epv") == pytest.approx(7 * LIFE.pure_endowment(40, 9), rel=1e-10)


def test_interest_may_be_quoted_at_the_top_of_the_file_or_in_each_step(price):
    endowment = {"kind": "pure_endowment", "age": 40, "term": 2}
    steps = ({1: {"force": 0.05}, 2: "3%"}, {"force": {1: 0.05, 2: 0.07}})
    own = (endowment | {"interest_rate": rates} for rates in steps)
    result = price(endowment, *own, table="SULT", interest_rate={"nominal": "6%", "frequency": 12})
    alive = survival(LIFE.rates(40))[2]
    discounts = [1.005**-24, exp(-0.05) / 1.03, exp(-0.12)]
    assert [result(n, "epv") / alive for n in (1, 2, 3)] == pytest.approx(discounts, rel=1e-12)


def test_the_death_strain_of_an_annuity_in_arrears_includes_the_years_payment(price):
    annuity = {"kind": "annuity", "age": 70, "show": ["death_strain"]}
    result = price(annuity, annuity | {"paid": "in_arrears"}, **BASIS)
    strains = [result(n, "death_strain")[0] for n in (1, 2)]
    assert strains == pytest.approx([-LIFE.annuity(71)] * 2, rel=1e-10)


def test_breaking_even_is_no_loss_and_a_percentile_may_fall_on_a_step(price):
    contract = whole_life(0.3, 90, premium=0.1, confidence="90%", interest_rate=0)
    result = price(contract, table={"law": "de_moivre", "omega": 100})
    assert result(1, "chance_of_loss") == pytest.approx(0.2)
    assert result(1, "loss_percentile") == pytest.approx(0.1)
