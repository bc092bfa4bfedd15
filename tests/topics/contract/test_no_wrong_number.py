"""Each result is right, or is shown as having no value, also after an input is changed."""

from math import exp
from pathlib import Path

import pytest

from ca2_workbook.errors import InputError
from ca2_workbook.layout.checks import every_failure
from ca2_workbook.solving.expected import expected_now
from tests.support import disagreements
from tests.topics.support import loaded, solved

MAKEHAM = {"law": "makeham", "A": 0.00022, "B": 0.0000027, "c": 1.124}


def for_life(kind, mu, interest, **more):
    table = {"law": "constant_force", "mu": mu}
    return {"kind": kind, "age": 40, "table": table, "interest_rate": interest, **more}


def test_a_slowly_converging_variance_is_exact_and_a_diverging_one_is_infinite(price):
    result = price(
        for_life("whole_life", 0.04, 0.04, increase_rate=0.06),
        for_life("whole_life", 0.05, 0.05, increase_rate=0.08),
        for_life("annuity", 0.001, 0),
    )
    assert result(1, "variance") == pytest.approx(15.755555, abs=5e-7)
    assert (result(2, "variance"), result(2, "deviation")) == ("infinite", "infinite")
    p = exp(-0.05)
    assert result(2, "epv") == pytest.approx((1 - p) / (1.05 - 1.08 * p), rel=1e-10)
    assert result(3, "reserve")[1:] == pytest.approx([1 / (1 - exp(-0.001))] * 110, rel=1e-10)
    assert price.warnings.count("warning") == 1 and "Contract 2" in price.warnings


@pytest.mark.parametrize(
    "contract",
    [
        for_life("annuity", 0.04, 0.05, increase_rate=0.1),
        for_life("whole_life", 0.01, -0.02),
        for_life("annuity", 1, 0, increase_rate=0.2, mortality_multiple=0.1) | {"table": MAKEHAM},
    ],
)
def test_an_infinite_expected_value_is_refused(tmp_path, contract):
    with pytest.raises(InputError, match="expected present value is infinite"):
        loaded(tmp_path, contract)


def test_a_reserve_is_right_or_withheld_at_every_duration(price):
    result = price(for_life("annuity", 0.1, 0.05, increase_amount=1))
    x = exp(-0.1) / 1.05
    reserves = list(enumerate(result(1, "reserve")))[1:]
    shown = {t: reserve for t, reserve in reserves if reserve != "not available"}
    assert 100 < len(shown) < len(reserves)
    assert shown == pytest.approx(
        {t: (1 + t) / (1 - x) + x / (1 - x) ** 2 for t in shown}, rel=1e-10
    )


@pytest.mark.parametrize(
    ("more", "changes", "shown"),
    [
        ({}, {"interest_rate": 0}, (float, float)),
        ({}, {"interest_rate": -0.03}, (float, "infinite")),
        ({}, {"interest_rate": -0.05}, ("infinite", "infinite")),
        ({"mortality_multiple": 1}, {"mortality_multiple": 0.01}, (float, float)),
        ({"increase_amount": 1}, {"interest_rate": 0.08}, (float, float)),
        ({"increase_amount": 1}, {"interest_rate": -0.03}, ("not available", "not available")),
    ],
)
def test_after_a_live_input_changes(tmp_path, more, changes, shown):
    asked = {
        "show": ["loss", "fpt_reserve", "death_strain"],
        "premium_frequency": 2,
        "policies": 99,
    }
    book = solved(tmp_path, for_life("whole_life", 0.04, 0.05, **more, **asked))
    results = book.calculation
    with results.changed({results.areas[f"contract1.given_{k}"]: [v] for k, v in changes.items()}):
        found = [results.value(f"contract1.{key}") for key in ("epv", "variance")]
        assert tuple(float if isinstance(value, float) else value for value in found) == shown
        found += [
            results.value(f"contract1.{key}") for key in ("chance_of_loss", "loss_percentile")
        ]
        assert (results.value("checks_to_review") == 0) == all(isinstance(x, float) for x in found)
        assert every_failure(results) == []
        assert disagreements(results, expected_now(book.plan.book.recipe, results)) == []


def test_shares_that_take_the_whole_premium_give_no_gross_premium(tmp_path):
    contract = {"kind": "term", "age": 40, "term": 1, "initial_premium_share": 0.5}
    results = solved(tmp_path, contract).calculation
    with results.changed({results.areas["contract1.given_initial_premium_share"]: [1.5]}):
        assert results.value("contract1.gross_premium") == "not available"
        assert "Contract 1 (check): Premiums cover their share of expenses" in every_failure(
            results
        )


def test_a_law_with_lighter_mortality_runs_on_for_ever(price):
    result = price(
        {"kind": "annuity", "age": 65, "mortality_multiple": 0.5}, table=MAKEHAM, interest_rate=0.04
    )
    assert result(1, "reserve")[-1] == pytest.approx(1 / (1 - 0.5 / 1.04), rel=1e-9)
    assert price.warnings == ""


def test_closing_a_table_is_reported_only_where_it_moves_a_result(price):
    Path("three.csv").write_text("x,qx\n60,0.1\n61,0.2\n62,0.3\n")
    timings = ({}, {"paid": "in_arrears"}, {"frequency": 12})
    result = price(*timings, kind="annuity", age=60, term=4, table="three.csv", interest_rate=0)
    assert result(1, "epv") == pytest.approx(1 + 0.9 + 0.72 + 0.504)
    assert [f"Contract {n}:" in price.warnings for n in (1, 2, 3)] == [False, True, True]


def test_coarsely_rounded_survivors_are_reported(price):
    price({"kind": "annuity", "age": 115}, {"kind": "annuity", "age": 65}, interest_rate=0.04)
    assert price.warnings.count("warning") == 1 and "lx is rounded" in price.warnings


def test_a_refund_that_stops_when_an_annuity_vests_leaves_it_a_price(price):
    more = {"age": 50, "deferred": 15, "increase_amount": 100, "refund": True, "refund_rate": "5%"}
    result = price(for_life("annuity", 0.02, 0.03) | more)
    p = exp(-0.02)
    x = p / 1.03
    cover = x**15 * (1 / (1 - x) + 100 * x / (1 - x) ** 2)
    refunds = sum(x**t * (1 - p) / 1.03 * 1.05 * (1.05 ** (t + 1) - 1) / 0.05 for t in range(15))
    premium = cover / ((1 - x**15) / (1 - x) - refunds)
    assert result(1, "net_premium") == pytest.approx(premium, rel=1e-10)
    assert result(1, "epv") == pytest.approx(cover + premium * refunds, rel=1e-10)
    assert isinstance(result(1, "variance"), float) and price.warnings == ""


def test_so_does_a_steep_increase_in_a_benefit_that_stops(price):
    rising = for_life("whole_life", 0.04, 0.05, increase_rate=0.25)
    result = price(
        rising | {"amount": {1: 100, 11: 0}}, rising | {"kind": "term", "term": 10, "amount": 100}
    )
    for key in ("epv", "variance"):
        assert result(1, key) == pytest.approx(result(2, key), rel=1e-10)


def test_no_chance_is_above_1(tmp_path):
    certain_losses = ({"age": age} for age in range(20, 80, 3))
    book = solved(tmp_path, *certain_losses, kind="whole_life", premium=0, show="loss")
    keys = [key for key in book.plan.areas if key.endswith(("chance_of_loss", "at_most"))]
    assert {round(max(book.calculation.numbers(key)), 12) for key in keys} == {1}
    assert max(chance for key in keys for chance in book.calculation.numbers(key)) <= 1


def test_the_loss_is_withheld_by_both_routes_where_the_table_is_too_short(tmp_path):
    more = {"increase_rate": 0.055, "premium": 3, "premium_term": 5, "show": "loss"}
    results = solved(tmp_path, for_life("annuity", 0.04, 0.018, **more)).calculation
    assert results.value("contract1.loss_shown") == "not available"
    assert every_failure(results) == []
