"""The test of plainness: Gnumeric and IronCalc evaluate few array idioms, and must still agree."""

import pytest

from ca2_workbook.reference.exam import expected_results
from ca2_workbook.tables.life_table import LifeTable
from tests.engines import by_gnumeric, by_ironcalc, edited
from tests.exam.cases import BASES, CASES, assert_right, changes
from tests.support import as_file, disagreements, exam_on

# IronCalc takes a name for a blank cell as a number, and fewer than 1e-16 lives as none.
IRONCALC_DIFFERS = ("inputs not numbers", "other lx pasted in")


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("engine", [by_gnumeric, by_ironcalc])
def test_they_agree(engine, exam, exam_file, case, tmp_path):
    results = engine(
        edited(exam_file, tmp_path / "case.xlsx", changes(exam, case)), exam.plan.areas
    )
    if engine is by_ironcalc and case in IRONCALC_DIFFERS:
        assert (results.value("checks_failed") == 0) == (case in BASES)
    else:
        assert_right(exam, case, results)


@pytest.mark.parametrize("engine", [by_gnumeric, by_ironcalc])
def test_they_agree_on_a_single_age_and_typed_rates(engine, exam, tmp_path):
    small = exam_on(LifeTable("Rates", 17, "qx", exam.table.qx[:95]), ages=60, option_ages=55)
    (tmp_path / "small.xlsx").write_bytes(as_file(small.plan, small.calculation))
    path = edited(tmp_path / "small.xlsx", tmp_path / "case.xlsx", {})
    results = engine(path, small.plan.areas)
    assert disagreements(results, expected_results(small.basis, small.table)) == []
    assert results.value("status_banner") == "Checks: OK"
