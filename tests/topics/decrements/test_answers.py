"""Answers from past exams and from first principles, each read from the written workbook."""

from math import exp, log
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.topics.decrements.cases import EXPENSES
from tests.topics.decrements.random_questions import drawn
from tests.topics.decrements.written import written
from tests.topics.support import alarms, as_toml


@pytest.fixture
def solve(run):
    def solved(*causes, **question):
        result = written(
            run, as_toml({"age": 50, "causes": [*causes]} | question, block="decrements")
        )

        def own(name):
            return result(f"decrements1_{name}")

        own.warnings, own.book = result.warnings, result.book
        return own

    return solved


def test_cm1_april_2023_lighter_mortality(solve):
    result = solve({"dependent_rate": 0.25, "rate_multiple": 0.7}, {"dependent_rate": 0.35}, term=1)
    assert [result("rate1"), result("rate2")] == approx([0.174003, 0.370208], abs=5e-7)
    assert result.warnings == ""


def test_cm1_september_2023_surrenders_beside_am92(solve):
    result = solve({"table": "AM92"}, {"rate": {1: "15%", 2: "10%"}}, age=67, term=2)
    assert result("rate2") == [approx(0.148695, abs=5e-7), approx(0.09901849, abs=5e-9)]


def test_cm1_april_2025_critical_illness(solve):
    illness = {"force": 0.002, "amount": {3: 100000, 11: 150000}}
    timing = {"paid": "immediately", "premium_frequency": "continuously"}
    result = solve(
        {"force": 0.005}, illness, age=35, term=30, interest_rate={"force": 0.06}, **timing
    )
    assert result("net_premium") == approx(214.653392, abs=5e-7)
    assert result("reserve")[11] == approx(917.169823, abs=5e-7)


def test_uniform_causes_follow_the_textbook_and_convert_back(solve):
    result = solve({"rate": 0.1}, {"rate": 0.2}, {"rate": 0.3}, term=1, approximation="udd")
    assert result("rate1") == approx(0.1 * (1 - (0.2 + 0.3) / 2 + 0.2 * 0.3 / 3))
    result = solve({"dependent_rate": 0.09}, {"dependent_rate": 0.19}, term=1, approximation="udd")
    assert [result("independent1"), result("independent2")] == approx([0.1, 0.2])


def test_causes_at_the_years_end_take_their_turns(solve):
    late = {"rate": 0.5, "at": "end_of_year"}
    result = solve(late, {"rate": 0.2}, late, term=1)
    assert [result(f"leaves{n}") for n in (1, 2, 3)] == approx([0.4, 0.2, 0.2])


@pytest.mark.parametrize("approximation", ["constant_force", "udd"])
@pytest.mark.parametrize(
    "timing",
    [
        {},
        {"paid": "immediately", "premium_frequency": 12},
        {"premium_frequency": "continuously", "interest_rate": {1: 0, 3: -0.02}},
    ],
)
def test_one_cause_is_a_contract(run, approximation, timing):
    life = {"table": "AM92", "select": True, "age_rating": 2, "mortality_multiple": {1: 2, 4: 1.5}}
    life |= {"force_multiple": 3, "extra_force": 0.003, "amount": {1: 9000, 3: 7000}}
    both = {"age": 60, "term": 6, "maturity_amount": 5000, "premium": 800, "premium_term": 4}
    both |= {"approximation": approximation, "interest_rate": 0.04, **EXPENSES, **timing}
    text = as_toml(both | life | {"kind": "endowment"})
    result = written(run, text + as_toml(both | {"causes": [life]}, block="decrements"))
    for name in (
        "epv",
        "net_premium",
        "gross_premium",
        "expected_loss",
        "reserve",
        "gross_reserve",
    ):
        assert result(f"decrements1_{name}") == approx(result(f"contract1_{name}"), 1e-9, 1e-7)


def test_with_no_term_it_is_a_whole_life_contract(run):
    cover, both = {"table": "AM92", "amount": 1000}, {"age": 80, "interest_rate": 0.04}
    text = as_toml(both | cover | {"kind": "whole_life"})
    result = written(run, text + as_toml(both | {"causes": [cover]}, block="decrements"))
    assert result("decrements1_reserve") == approx(result("contract1_reserve")[:38], abs=1e-7)


def test_a_rate_of_1_acts_at_once_unless_it_is_uniform(solve):
    causes, basis = [{"rate": 0.1}, {"rate": {2: 1}, "amount": 100}], {"interest_rate": 0.05}
    result = solve(*causes, term=3, paid="immediately", **basis)
    assert result("survival") == approx([1, 0.9, 0, 0])
    assert (result("epv"), result("reserve")[2:]) == (approx(90 / 1.05), [0, 0])
    assert solve(*causes, term=2, approximation="udd", **basis)("rate1") == approx([0.1, 0.05])


def test_dependent_rates_that_add_up_to_1_keep_their_shares(solve):
    result = solve(*({"dependent_rate": rate} for rate in (0.1, 0.2, 0.7)), term=1)
    assert [result(f"leaves{n}") for n in (1, 2, 3)] == approx([0.1, 0.2, 0.7])
    assert result("stays") == 0


def test_a_cause_with_no_exits_changes_nothing(solve):
    result = solve({"dependent_rate": 0}, {"dependent_rate": {2: 0.3}}, {"force": 0}, term=2)
    assert [result(f"rate{n}") for n in (1, 2, 3)] == [[0, 0], approx([0, 0.3]), [0, 0]]


def test_interest_that_cancels_the_force_divides_by_nothing(solve):
    timing = {"paid": "immediately", "interest_rate": {"force": -0.02}}
    assert solve({"force": 0.02, "amount": 100}, term=5, **timing)("epv") == approx(10)


def test_the_shorter_table_ends_it_and_says_so(solve):
    short = {"name": "Illness", "table": {"qx": [0.1, 0.1], "from": 50}}
    assert solve({"table": "AM92"}, short, term=2).warnings == ""
    result = solve({"table": "AM92"}, short, term=4)
    assert result("survival")[3:] == [0, 0]
    assert "runs on to age 52, where the table Typed qx from age 50 is closed" in result.warnings


def test_a_cause_added_to_dependent_rates_competes_and_says_so(solve):
    result = solve({"name": "Lapse", "dependent_rate": 0.2}, {"name": "Ill", "force": 0.1}, term=1)
    lapse = -log(0.8)
    assert result("rate1") == approx(lapse / (lapse + 0.1) * (1 - exp(-lapse - 0.1)))
    assert "dependent_rate of Lapse is taken to come from a table without Ill" in result.warnings


def test_a_typed_table_is_printed_back_and_names_stay_text(solve):
    causes = {"name": '=1+1 "d"', "leavers": [80, 70]}, {"leavers": [1500, "1,400"]}
    result = solve(*causes, lives=[10000, 8420], name="Staff")
    assert result("lives") == approx([10000, 8420, 6950])
    assert (result("leavers1"), result("leavers2")) == (approx([80, 70]), approx([1500, 1400]))
    assert '=1+1 "d": leavers' in [c.value for row in result.book["Staff (table)"] for c in row]


ROWS = [["Age", "(al)x", "Deaths", "Ill health"], [49, 10100, 100, "-"], [50, 10000, 80, "-"]]
ROWS += [[51, 9920, 70, 1400], [52, 8450]]


@pytest.mark.parametrize("file", ["commas.csv", "semicolons.csv", "book.xlsx"])
def test_a_table_is_read_from_a_file(solve, file):
    book = openpyxl.Workbook()
    for row in (["Service table"], [], *ROWS):
        book.active.append(row)
    book.save("book.xlsx")
    for name, mark in (("commas.csv", ","), ("semicolons.csv", ";")):
        lines = (mark.join(map(str, row + [""] * (4 - len(row)))) for row in ROWS)
        Path(name).write_text("Service table\n\n" + "\n".join(lines))
    result = solve({"leavers": "deaths"}, {"leavers": "Ill health"}, lives=file)
    assert result("lives") == approx([10000, 9920, 8450])
    assert result("leavers2") == approx([0, 1400])


def test_random_questions_raise_no_alarm(tmp_path):
    assert alarms(tmp_path, drawn(0, 25, tmp_path)) == []
