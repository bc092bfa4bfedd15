"""Answers from past exams and textbooks, each read from the workbook that the command writes."""

from math import exp, log
from pathlib import Path

import pytest

from ca2_workbook.reference.life import Life
from ca2_workbook.tables.built_in import am92, sult


def test_am92_stepped_whole_life_and_continuous_annuity(price):
    result = price(
        {"kind": "whole_life", "age": 50, "amount": {1: 1, 11: 0.75}},
        {
            "kind": "annuity",
            "age": 55,
            "term": 10,
            "paid": "continuously",
            "approximation": "simple",
        },
        table="AM92",
        interest_rate="4%",
    )
    assert round(result(1, "epv"), 5) == 0.25536
    assert round(result(1, "variance"), 6) == 0.020146
    assert round(result(2, "epv"), 3) == 8.031
    assert result(2, "variance") == "not offered"


def test_sult_term_assurances(price):
    ages = ({"age": age} for age in (20, 40, 60, 80))
    result = price(*ages, kind="term", term=10, table="SULT", interest_rate="5%")
    assert [round(result(n, "epv"), 5) for n in (1, 2, 3, 4)] == [
        0.00209,
        0.00573,
        0.04252,
        0.33722,
    ]


@pytest.mark.parametrize(
    "extract",
    [
        "x,q[x],q[x]+1,qx+2\n70,0.05,0.07,0.10\n",
        "Age x,Duration 0,Duration 1,Durations 2+\n70,0.05,,\n71,,0.07,\n72,,,0.10\n",
    ],
)
def test_a_select_extract_in_either_layout(price, extract):
    Path("extract.csv").write_text(extract)
    result = price(
        {"deferred": 1, "amount": 1000},
        {"amount": {1: 1000, 2: 2000}},
        **{"kind": "term", "age": 70, "term": 2, "select": True},
        table="extract.csv",
        interest_rate="4%",
    )
    assert round(result(1, "epv"), 2) == 140.03
    assert (round(result(2, "epv"), 2), round(result(2, "variance"), 2)) == (171.04, 244_350.05)
    assert price.warnings == ""


def test_a_short_extract_serves_and_warns_only_past_its_end(price):
    Path("extract.csv").write_text("x,lx\n40,100000\n41,99200\n42,98100\n43,96700\n44,94700\n")
    kinds = ({"kind": "annuity"}, {"kind": "term"}, {"kind": "whole_life"})
    result = price(*kinds, age=40, term=4, table="extract.csv", interest_rate="5%")
    assert (round(result(1, "epv"), 4), round(result(2, "epv"), 5)) == (3.6699, 0.04614)
    assert price.warnings.count("warning") == 1 and "Contract 3" in price.warnings


@pytest.mark.parametrize("table", ["AM92", "soa:2360"])
def test_the_second_select_year_is_not_taken_one_age_out(price, table):
    second_year = {"kind": "term", "age": 50, "deferred": 1, "term": 1, "select": True}
    result = price(second_year, table=table, interest_rate=0)
    assert result(1, "epv") == pytest.approx((1 - 0.001971) * 0.002732, rel=1e-12)


def test_the_textbook_formulas_for_timing(price):
    i, m = 0.05, 12
    life, v, force = Life.on(sult(), i), 1 / (1 + i), log(1 + i)
    nominal_i, nominal_d = m * ((1 + i) ** (1 / m) - 1), m * (1 - v ** (1 / m))
    alpha, beta = i * (1 - v) / (nominal_i * nominal_d), (i - nominal_i) / (nominal_i * nominal_d)
    assurance, annuity = life.assurance(60), life.annuity(60)
    monthly, term, survival = (
        alpha * annuity - beta,
        life.assurance(60, 10),
        life.pure_endowment(60, 10),
    )
    guaranteed = (1 - v**10) / nominal_d + survival * (alpha * life.annuity(70) - beta)
    simple, immediate = {"approximation": "simple"}, {"paid": "immediately"}
    cases = [
        ({"kind": "whole_life", **immediate}, i / force * assurance),
        ({"kind": "whole_life", **immediate, **simple}, (1 + i) ** 0.5 * assurance),
        ({"kind": "endowment", "term": 10, **immediate}, i / force * term + survival),
        ({"kind": "pure_endowment", "term": 10}, survival),
        ({"frequency": m}, monthly),
        ({"frequency": m, "paid": "in_arrears"}, monthly - 1 / m),
        ({"frequency": m, **simple}, annuity - 11 / 24),
        ({"paid": "continuously"}, (1 - i / force * assurance) / force),
        ({"frequency": m, "guaranteed": 10}, guaranteed),
        ({"deferred": 10}, survival * life.annuity(70)),
        ({"increase_rate": 0.02}, Life.on(sult(), 1.05 / 1.02 - 1).annuity(60)),
        (
            {"increase_amount": 1},
            sum(life.pure_endowment(60, t) * life.annuity(60 + t) for t in range(70)),
        ),
        ({"age_rating": 5}, life.annuity(65)),
        ({"extra_force": 0.01}, Life.on(sult(), 1.05 * exp(0.01) - 1).annuity(60)),
        ({"mortality_multiple": 2}, Life.on(sult(), i, 2).annuity(60)),
        ({"kind": "whole_life", "premium_frequency": m}, assurance),
        ({}, annuity),
    ]
    result = price(*(c for c, _ in cases), kind="annuity", age=60, table="SULT", interest_rate=i)
    for number, (contract, epv) in enumerate(cases, start=1):
        assert result(number, "epv") == pytest.approx(epv, rel=1e-10), contract
    second = Life.on(sult(), (1 + i) ** 2 - 1).assurance(60)
    accelerated = (2 * i + i * i) / (2 * force) * second - (i / force * assurance) ** 2
    assert result(1, "variance") == pytest.approx(accelerated, rel=1e-10)
    assert result(2, "variance") == pytest.approx((1 + i) * (second - assurance**2), rel=1e-10)
    assert result(16, "net_premium") == pytest.approx(assurance / monthly, rel=1e-10)
    assert result(17, "variance") == pytest.approx(
        (second - assurance**2) / (1 - v) ** 2, rel=1e-10
    )


def test_gross_premium_and_reserves_by_the_textbook_formulas(price):
    expenses = {"initial_expense": 300, "initial_premium_share": "50%", "renewal_expense": 40}
    expenses |= {"renewal_premium_share": "5%", "claim_expense": 100}
    endowment = {"kind": "endowment", "age": 40, "term": 20, "amount": "£50,000"}
    result = price(endowment | expenses, interest_rate="4%")
    life = Life.on(am92(), 0.04)
    annuity = life.annuity(40, 20)
    assurance = 1 - 0.04 / 1.04 * annuity
    gross = (50_100 * assurance + 300 + 40 * (annuity - 1)) / (annuity - 0.5 - 0.05 * (annuity - 1))
    assert result(1, "gross_premium") == pytest.approx(gross, rel=1e-10)
    reserves = [50_000 * (1 - life.annuity(40 + t, 20 - t) / annuity) for t in range(21)]
    assert result(1, "reserve") == pytest.approx(reserves, abs=1e-7)


def test_laws_of_mortality(price):
    makeham = {"law": "makeham", "A": 0.00022, "B": 0.0000027, "c": 1.124}
    result = price(
        {"table": makeham},
        {"table": {"law": "de_moivre", "omega": 100}},
        {"table": {"law": "constant_force", "mu": 0.08}},
        {"table": {"law": "gompertz", "B": 0.0003, "c": 1.07}, "kind": "pure_endowment", "term": 9},
        **{"kind": "whole_life", "age": 40, "interest_rate": "5%"},
    )
    q = 1 - exp(-0.08)
    gompertz = exp(-0.0003 * 1.07**40 * (1.07**9 - 1) / log(1.07)) / 1.05**9
    closed_forms = [
        Life.on(sult(), 0.05).assurance(40),
        (1 - 1.05**-60) / 0.05 / 60,
        q / (q + 0.05),
        gompertz,
    ]
    assert [result(n, "epv") for n in (1, 2, 3, 4)] == pytest.approx(closed_forms, rel=1e-10)
    assert price.warnings == ""


def test_the_relations_shown_beside_the_yearly_factors_hold(price):
    monthly = {"kind": "annuity", "deferred": 5, "frequency": 12, "premium_frequency": 4}
    result = price(
        monthly,
        {"kind": "endowment", "paid": "immediately"},
        age=60,
        term=10,
        table="SULT",
        interest_rate=0.05,
    )
    life = Life.on(sult(), 0.05)
    start, end = life.pure_endowment(60, 5), life.pure_endowment(60, 15)
    assert result(1, "yearly_factor") == pytest.approx(start * life.annuity(65, 10))
    assert result(1, "premium_yearly_factor") == pytest.approx(life.annuity(60, 5))
    for role, yearly, often, fall in (
        ("benefit", "yearly_factor", "factor", start - end),
        ("premium", "premium_yearly_factor", "premiums", 1 - start),
    ):
        alpha, beta = result(1, f"{role}_alpha"), result(1, f"{role}_beta")
        assert result(1, often) == pytest.approx(alpha * result(1, yearly) - beta * fall)
    # As printed with the table, for monthly payments at 5%.
    assert [round(result(1, f"benefit_{n}"), 5) for n in ("alpha", "beta")] == [1.0002, 0.46651]
    accelerated = 0.05 / log(1.05) * result(2, "yearly_factor") + result(2, "pure_endowment")
    assert result(2, "factor") == pytest.approx(accelerated)
