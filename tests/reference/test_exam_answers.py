import csv

import pytest

from ca2_workbook.basis import load_basis
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.reference.life import Life
from ca2_workbook.tables.built_in import AM92_PUBLISHED, am92
from tests.support import ROOT


@pytest.mark.parametrize("printed", AM92_PUBLISHED, ids=str)
def test_am92_in_formulae_and_tables(printed):
    rate = (1 + printed.interest) ** 2 - 1 if printed.factor == "²A" else printed.interest
    life = Life.on(am92(), rate)
    value = life.annuity(printed.age) if printed.factor == "ä" else life.assurance(printed.age)
    assert round(value, printed.decimals) == printed.value


def test_the_exact_answers_to_project_l3():
    results = expected_results(load_basis(), am92())
    with (ROOT / "tests/data/project_l3_answers.csv").open(newline="") as file:
        answers = list(csv.DictReader(file))
    names = list(answers[0])[1:]
    assert len(names) == 5
    for name in names:
        exact = [float(row[name]) for row in answers if row[name]]
        found = results[name.replace("_", ".", 1)].values
        assert list(found) == pytest.approx(exact, abs=0.5e-8, rel=0)  # printed to 8 decimals
