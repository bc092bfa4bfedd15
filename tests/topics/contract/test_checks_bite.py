"""Any cell that moves a result trips a check. The benchmark seeds many more."""

import pytest

from ca2_workbook.layout.checks import every_failure
from tests.topics.contract.cases import CASES, write_tables
from tests.topics.seeding import model_cells, seed_each
from tests.topics.support import solved


@pytest.fixture(autouse=True)
def tables(tmp_path):
    write_tables(tmp_path)


@pytest.mark.parametrize("case", CASES)
def test_every_overwritten_cell_that_moves_a_result_is_caught(tmp_path, case):
    book = solved(tmp_path, CASES[case], table="old.csv", interest_rate={"force": 0.04})
    assert every_failure(book.calculation) == []
    mattered = [fault for fault in seed_each(book, model_cells(book)) if fault.moved_a_result]
    assert len(mattered) > 100
    assert [fault.cell.label for fault in mattered if not fault.caught] == []


@pytest.mark.parametrize(
    ("case", "key", "typed", "check"),
    [
        ("plain whole life", "given_amount", "text", "Every input is in range"),
        ("plain whole life", "fixed_entry_age", 100, "Nobody outlives the last row"),
        ("plain whole life", "age", "text", "(years) holds an error"),
        ("select term, paid at once", "given_increase_amount", -400, "No benefit is negative"),
        ("pure endowment with a refund", "given_refund_rate", 9, "worth more than their refunds"),
        ("with profits, amount unknown", "given_premium", 0, "The premium buys something"),
        ("riders, between anniversaries", "given_deaths", 101, "No more die than are in force"),
        ("rising continuously", "given_increase_amount", -40, "by any year's end"),
    ],
)
def test_the_other_checks_can_fail(tmp_path, case, key, typed, check):
    results = solved(tmp_path, CASES[case], table="old.csv").calculation
    with results.changed({results.areas[f"contract1.{key}"].cell(0): [typed]}):
        failures = every_failure(results)
    assert any(check in failure for failure in failures)


def test_a_preliminary_term_with_no_later_premiums_fails(tmp_path):
    contract = {"kind": "whole_life", "age": 100, "premium_pattern": {2: 1}, "show": "fpt_reserve"}
    results = solved(tmp_path, contract).calculation
    with results.changed({results.areas["contract1.given_premium_pattern2"]: [0]}):
        assert "Contract 1 (check): Premiums are due after the first year" in every_failure(results)
