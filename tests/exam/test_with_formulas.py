"""The harness: the written file, recalculated by `formulas`."""

import pytest

from tests.engines import FormulasModel
from tests.exam.cases import CASES, assert_right, changes


@pytest.fixture(scope="module")
def model(exam, exam_file):
    return FormulasModel(exam_file, exam.plan.areas)


@pytest.mark.parametrize("case", CASES)
def test_formulas_agrees(exam, model, case):
    assert_right(exam, case, model.calculate(changes(exam, case)))
