"""Answers from past exams, and truths of the theory, each read from the written workbook."""

import numpy as np
import pytest
from pytest import approx

from ca2_workbook.layout.checks import every_failure
from ca2_workbook.solving.questions_file import load_questions
from tests.topics.decrements.cases import EXPENSES
from tests.topics.decrements.written import written
from tests.topics.profit_test.random_questions import drawn
from tests.topics.support import Solved, alarms, as_toml, solved

ALTAM = {"amount": 1000000, "surrender_rate": "10%", "pre_contract_premium_share": "15%"}
ALTAM |= {"initial_expense": 100, "initial_premium_share": "5%", "interest_rate": "7%"}
ALTAM |= {"renewal_expense": 100, "renewal_premium_share": "5%"}
LINKED = {"age": 55, "term": 3, "table": "AM92", "premium": 1800, "amount": 2500}
LINKED |= {"allocation": "95%", "bid_offer_spread": "3%", "growth_rate": "7%"}
LINKED |= {"management_charge": "2.5%", "initial_expense": 200, "renewal_expense": 200}
LINKED |= {"interest_rate": "5%", "risk_discount_rate": "10%"}
ENDOWMENT = {"age": 60, "term": 6, "amount": 9000, "maturity_amount": 9000, "interest_rate": 0.04}


def typed(*rates, age):
    return {"age": age, "term": len(rates), "table": {"qx": list(rates), "from": age}}


@pytest.fixture
def solve(run):
    def solved(*policies, **changes):
        text = as_toml(*(policy | changes for policy in policies), block="profit_test")
        result = written(run, text)

        def own(name, number=1):
            return result(f"profit_test{number}_{name}")

        own.warnings = result.warnings
        return own

    return solved


def test_cm1_april_2022_endowment(solve):
    result = solve(
        typed(0.003550, 0.004251, 0.005073, age=53),
        **{"premium": 5000, "amount": 20000, "maturity_amount": 20000},
        **{"surrender_rate": {1: "10%", 2: "5%"}, "surrender_value": {1: 5000, 2: 10000}},
        **{"initial_expense": 1450, "renewal_expense": 145},
        **{"interest_rate": "5%", "risk_discount_rate": "9%"},
    )
    assert result("vector") == approx([0, 3158.2750, 4514.8555, -14902.2500], abs=5e-5)
    assert result("signature")[3] == approx(-12642.220185, abs=5e-7)


def test_altam_sample_34_has_two_yields(solve):
    policy = ALTAM | typed(0.05, 0.10, age=80)
    result = solve(policy, premium=80000, pre_contract_expense=3000, risk_discount_rate="20%")
    assert result("npv") == approx(-143.947917, abs=5e-7)
    assert result("yields") == approx([-0.06746718, 0.14833385], abs=5e-9)
    assert "there are 2 yields" in result.warnings


def test_altam_sample_35_prices_for_a_margin(solve):
    policy = ALTAM | typed(0.1, 0.2, 0.3, age=90) | {"reserves": {"interest_rate": "5%"}}
    result = solve(
        policy, premium="?", margin="10%", pre_contract_expense=4000, risk_discount_rate="12%"
    )
    assert result("reserve")[2] == approx(108401.084011, abs=5e-7)
    assert result("premium") == approx(217989.670751, abs=5e-7)


def test_cm1_april_2025_unit_linked(solve):
    result = solve(LINKED)
    assert result("fund")[3] == approx(5419.077650, abs=5e-7)
    assert (result("signature")[1], result("npv")) == approx((-20.7039, 62.5964), abs=5e-5)


def test_cm1_september_2022_zeroises_a_given_vector(solve):
    policy = typed(*[0.02] * 5, age=60) | {"profits": [-22, -25, -39, 55, 70]}
    del policy["term"]
    result = solve(policy, reserves="zeroise", interest_rate="3%", risk_discount_rate="8%")
    assert result("reserve") == approx([0, 60.297860, 37.864078, 0, 0, 0], abs=5e-7)
    assert (result("npv"), result("payback")) == (approx(6.906515, abs=5e-7), 5)
    assert result("vector")[2:4] == [0, 0]


def test_on_the_pricing_basis_every_years_profit_is_nil(run, solve):
    policy = ENDOWMENT | EXPENSES | {"premium_term": 4, "select": True, "extra_force": 0.002}
    policy |= {"bonus": {"simple": {1: 0.02, 3: 0.03}, "on_bonuses": 0.05}, "terminal_bonus": 0.1}
    contract = {key: one for key, one in policy.items() if key != "maturity_amount"}
    priced = written(run, as_toml(contract | {"kind": "endowment"}))
    premium, reserves = priced("contract1_gross_premium"), priced("contract1_gross_reserve")[1:-1]
    result = solve(policy, premium=premium, reserves=reserves, risk_discount_rate=0.1)
    assert result("vector") == [0] * 7
    assert "there is no yield" in result.warnings
    # As a student would type them. The profits are then little more than rounding error.
    rounded = {"premium": round(premium, 4), "reserves": [round(v, 4) for v in reserves]}
    assert solve(policy, **rounded)("vector") == approx([0] * 7, abs=2e-4)


def test_net_premium_reserves_leave_no_profit_on_their_own_basis(solve):
    policy = ENDOWMENT | {"bonus": {"compound": 0.02}, "terminal_bonus": 0.1, "premium": "?"}
    result = solve(policy, reserves={"interest_rate": 0.04}, risk_discount_rate=0.12)
    assert result("premium") == approx(result("net_premium"))
    assert result("vector") == [0] * 7


def test_reserves_cost_nothing_only_at_the_rate_earned(solve):
    policy = ENDOWMENT | {"premium": 1500, "surrender_rate": 0.05, "surrender_value": 900}
    kinds = ("none", "zeroise", [5, 4000, 3, 2000, 1], {"interest_rate": 0.01, "table": "SULT"})
    policies = [policy | {"reserves": kind} for kind in kinds]
    steps = {1: 0.04, 3: 0.06}
    result = solve(*policies, interest_rate=steps, risk_discount_rate=steps)
    assert [result("npv", n) for n in (2, 3, 4)] == approx([result("npv")] * 3)
    result = solve(*policies, risk_discount_rate=0.1)
    assert all(result("npv", n) < result("npv") - 1 for n in (2, 3, 4))


@pytest.mark.parametrize(
    ("bonus", "on_death", "at_maturity"),
    [
        ({"simple": 0.1}, [1, 1.1], 1.2),
        ({"compound": 0.1, "added": "start_of_year"}, [1.1, 1.21], 1.21),
        ({"simple": 0.1, "on_bonuses": 0.2}, [1, 1.1], 1.22),
    ],
)
def test_bonuses(solve, bonus, on_death, at_maturity):
    policy = typed(0.1, 0.2, age=50) | {"amount": 100, "maturity_amount": 100, "premium": 50}
    result = solve(policy, bonus=bonus, terminal_bonus=0.5, interest_rate=0)
    assert result("vector") == approx(
        [0, 50 - 10 * on_death[0], 50 - 20 * on_death[1] - 120 * at_maturity]
    )


def test_reserves_may_allow_for_past_bonuses_alone(solve):
    policy = typed(0, 0, age=50) | {"maturity_amount": 100, "premium": 70, "interest_rate": 0}
    reserves = {"interest_rate": 0, "future_bonuses": False}
    assert solve(policy, bonus={"simple": 0.1}, reserves=reserves)("reserve") == approx([0, 60, 0])


def test_an_annuity_with_inflating_expenses(solve):
    policy = typed(0.1, 0.2, 0.5, age=70) | {"annuity": 100, "annuity_increase": 0.1}
    policy |= {"premium": 300, "renewal_expense": 10, "expense_inflation": 0.2, "interest_rate": 0}
    result = solve(policy, policy | {"annuity_paid": "in_advance", "inflation_from": 2})
    assert result("vector") == approx([0, 300 - 90, -12 - 88, -14.4 - 60.5])
    assert result("vector", 2) == approx([0, 300 - 100, -10 - 110, -12 - 121])


def test_the_charges_of_a_unit_linked_policy(solve):
    policy = typed(0.1, 0.1, age=50) | {"premium": 1000, "allocation": 0.9, "policy_fee": 100}
    policy |= {"growth_rate": 0.25, "management_charge": 0.1, "charge_at": "start_of_year"}
    policy |= {"fund_multiple": 1.5, "surrender_rate": 0.5, "surrender_penalty": 20}
    result = solve(policy, surrender_penalty_share=0.1, interest_rate=0.1)
    assert result("fund")[1] == approx(800 * 0.9 * 1.25)
    assert result("vector")[1] == approx((100 + 100 + 80) * 1.1 - 0.1 * 450 + 0.45 * (20 + 90))


def test_a_further_cause_is_priced_as_decrements_price_it(run):
    illness = {"name": "Illness", "force": 0.01, "amount": 4000}
    both = {"age": 60, "term": 5, "interest_rate": 0.04, **EXPENSES}
    text = as_toml(
        both | {"amount": 9000, "premium": "?", "causes": [illness]}, block="profit_test"
    )
    text += as_toml(
        both | {"causes": [{"table": "AM92", "amount": 9000}, illness]}, block="decrements"
    )
    result = written(run, text)
    assert result("profit_test1_premium") == approx(result("decrements1_gross_premium"), 1e-10)


def test_the_yield_is_a_root_of_the_signature(solve):
    result = solve(LINKED)
    (v,) = (root.real for root in np.roots(result("signature")[:0:-1]) if root.real > 0)
    assert result("yield") == approx(1 / v - 1)


def test_a_loss_that_is_never_repaid(solve):
    result = solve(typed(0.1, age=50), profits=[-5], risk_discount_rate=0.1)
    assert result("payback") == "not available"


def test_the_premium_follows_a_changed_guarantee_or_a_check_fails(tmp_path):
    policy = LINKED | {"term": 10, "premium": "?", "margin": 0.03, "reserves": "zeroise"}

    def book_for(**changes):
        (path := tmp_path / "one.toml").write_text(as_toml(policy | changes, block="profit_test"))
        return Solved.of(load_questions(path))

    book, wanted = book_for(), book_for(amount=30000).calculation.value("profit_test1.premium")
    cells, areas = book.calculation, book.plan.areas
    with cells.changed({areas["profit_test1.given_amount"]: [30000]}):
        assert cells.value("profit_test1.premium") == approx(wanted, 1e-10)
        assert every_failure(cells) == []
    with cells.changed({areas["profit_test1.given_margin"]: [0.9]}):
        assert any("premium" in what for what in every_failure(cells))


def test_a_typed_table_that_is_too_short_says_so(solve):
    policy = typed(0.1, 0.1, age=50) | {"amount": 100, "premium": 20, "interest_rate": 0.04}
    assert "where the table Typed qx from age 50 is closed" in solve(policy, term=3).warnings


def test_random_policies_raise_no_alarm(tmp_path):
    assert alarms(tmp_path, drawn(0, 20, tmp_path)) == []


def test_calling_small_profits_nil_fails_a_check(tmp_path):
    book = solved(
        tmp_path,
        {"age": 40, "term": 2, "amount": 1e-4, "premium": 1e-4, "initial_expense": 1.5e-4},
        block="profit_test",
    )
    with book.calculation.changed({book.plan.areas["profit_test1.all_nil"]: [1]}):
        assert book.calculation.value("checks_failed") > 0
