"""Trial features, to show that nothing unproved and no false notation can be written."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

import openpyxl
import pytest

from ca2_workbook.exam import scenario1
from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.contract import features, reference
from ca2_workbook.topics.contract.routes.feature import Effects, Feature, require_in_order
from tests.topics.support import as_toml

WHOLE_LIFE = {"kind": "whole_life", "age": 95, "amount": 1000}


@pytest.fixture
def solve_with(run, monkeypatch):
    def solve(feature, section="Further analysis", contract=WHOLE_LIFE):
        monkeypatch.setitem(features.SECTIONS, section, (*features.SECTIONS[section], feature))
        monkeypatch.setattr(features, "FEATURES", [*features.FEATURES, feature])
        Path("a.toml").write_text(as_toml(contract, interest_rate=0.04))
        outcome = run("solve", "a.toml")
        assert Path("output").exists() == (outcome.status == 0)
        return outcome

    return solve


def surrender_value(route):
    formula = f"(1+1)*{route.figure('net_premium')}"
    route.result("surrender", "Surrender value", formula, "", "A trial.")


def test_a_result_with_no_value_in_numpy_stops_the_build(solve_with):
    status, _, err = solve_with(Feature(surrender_value, needs=["net_premium"]))
    assert status == 1 and "(Surrender value) has no independent value" in err


def test_so_does_one_that_the_second_route_leaves_out(solve_with):
    feature = Feature(
        lambda route: route.is_model and surrender_value(route), needs=["net_premium"]
    )
    status, _, err = solve_with(feature)
    assert status == 1 and "Surrender value is not worked out by the second route" in err


def test_so_does_a_column_whose_closing_row_has_none(solve_with, monkeypatch):
    whole = reference.Valuation.by_duration
    monkeypatch.setattr(reference.Valuation, "by_duration", lambda *given: whole(*given, False))
    status, _, err = solve_with(Feature(lambda route: None))
    assert status == 1 and "Net premium reserve ₜV) has no independent value" in err


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (Column("twice", "Twice", formula="[term]+[term]", style="money result"), "no independent"),
        (Column("typo", "Typo", formula="[trem]"), "[trem], which is no key (is it [term]?)"),
        (Column("typo", "Typo", formula="[term:prev]"), "[term:prev], which is no part"),
        (Column("typo", "Typo", formula="[term:999]"), "[term:999], which is no part"),
        (Column("lx", "Again", formula="[term]"), "Two cells or columns have the key scenario1.lx"),
        (Column("x", "Again", formula="[term]", name="Scenario1_term"), "Two cells have the name"),
    ],
)
def test_the_exam_workbook_is_held_to_the_same(run, monkeypatch, column, message):
    table = scenario1.Table
    monkeypatch.setattr(scenario1, "Table", lambda ages, columns: table(ages, [*columns, column]))
    status, _, err = run("build", "--no-summary")
    assert status == 1 and message in err and not Path("output").exists()


def test_two_features_may_not_give_one_key(solve_with):
    status, _, err = solve_with(Feature(lambda route: route.add("value", "Mine", "[t]", "", "")))
    assert status == 1 and "Two cells or columns have the key value" in err


def test_a_feature_takes_only_what_it_declares_and_only_once_that_is_settled(solve_with):
    status, _, err = solve_with(Feature(surrender_value))
    assert status == 1 and "uses net_premium, but has not declared it" in err
    with pytest.raises(ValueError, match="before net_premium is settled"):
        require_in_order([Feature(surrender_value, needs=["net_premium"]), *features.FEATURES])
    with pytest.raises(ValueError, match="before cover_paid is settled"):
        require_in_order([*features.FEATURES, Feature(surrender_value, gives=["cover_paid"])])


@pytest.fixture
def bonus(monkeypatch):
    """Adds the sum assured again each year, rightly in both routes and in NumPy."""

    class WithBonus(reference.Valuation):
        @cached_property
        def amounts(self):
            is_own = self.contract.value("amount") > 1  # and not the textbook's benefit of 1
            return super().amounts * (1 + self.life.t * is_own)

    def add(route):
        route.give(cover_paid=route.flow("cover_paid").times("1+[t]"))

    monkeypatch.setattr(reference, "Valuation", WithBonus)
    return Feature(add, needs=["cover_paid"], gives=["cover_paid"])


def declaring(feature, **effects):
    return replace(feature, effects=lambda contract, earlier: Effects(**effects))


def test_a_feature_that_wrongly_leaves_the_benefit_level_stops_the_build(solve_with, bonus):
    status, _, err = solve_with(bonus, "Cash flows")
    assert status == 1 and "(contract1.factor)" in err and "this check fails" not in err


def test_one_that_declares_it_gets_true_notation(solve_with, bonus):
    assert solve_with(declaring(bonus, is_level=False), "Cash flows").status == 0
    shown = [
        str(c) for row in openpyxl.load_workbook("output/a.xlsx")["Contract 1"].values for c in row
    ]
    assert "P = EPV / äₓ" in shown and not any("S Aₓ" in text for text in shown)


@pytest.mark.parametrize("is_geometric", [True, False])
def test_a_tail_is_summed_as_geometric_only_if_it_is(solve_with, bonus, is_geometric):
    contract = WHOLE_LIFE | {"table": {"law": "constant_force", "mu": 0.1}}
    feature = declaring(bonus, is_level=False, is_geometric=is_geometric)
    status, _, err = solve_with(feature, "Cash flows", contract)
    assert (status, "the NumPy model gives" in err) == (is_geometric, is_geometric)
