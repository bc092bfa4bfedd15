"""The workbook's own checks catch faults. `benchmarks/faults.py` runs the whole sweep."""

import random

import pytest

from ca2_workbook.layout.checks import unmet
from ca2_workbook.tables.life_table import LifeTable
from tests.exam.seeding import MISTAKES, model_cells, rewritten_column, seed_each
from tests.support import exam_on


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_candidates_mistake_fails_a_check_that_names_the_place(exam, mistake):
    key, formula, check = MISTAKES[mistake]
    with exam.calculation.changed(rewritten_column(exam.plan, key, formula)):
        assert any(what.startswith(check) for what in unmet(exam.calculation, "FAIL"))
        assert exam.calculation.number("checks_failed") > 0
    assert exam.calculation.value("checks_failed") == 0


@pytest.mark.parametrize("kind", ["lx", "qx"])
def test_a_sample_of_overwritten_cells_from_every_column_is_caught(exam, kind):
    if kind == "qx":
        exam = exam_on(LifeTable("Rates", 17, "qx", exam.table.qx[:90]))
    columns = {}
    for cell in model_cells(exam):
        columns.setdefault((cell.sheet, cell.column), []).append(cell)
    chance = random.Random(kind)
    seeded = list(seed_each(exam, [chance.choice(cells) for cells in columns.values()]))
    assert sum(fault.moved_a_result for fault in seeded) > 60
    assert [str(f.cell) for f in seeded if f.moved_a_result and not f.caught] == []
