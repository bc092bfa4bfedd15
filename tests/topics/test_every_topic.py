"""The tests that every topic gets, on its example or on its own cases, with no code of its own."""

import json
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from ca2_workbook.audit.inspection import audit
from ca2_workbook.layout.checks import every_failure
from ca2_workbook.solving.expected import expected_now, questions_now
from ca2_workbook.solving.questions_file import load_questions
from ca2_workbook.topics import BLOCKS, topic_of
from tests.engines import (
    FormulasModel,
    by_formualizer,
    by_gnumeric,
    by_ironcalc,
    by_libreoffice,
    edited,
    stored,
)
from tests.standard import WorkbookStandard
from tests.support import as_file, disagreements
from tests.topics.seeding import model_cells, seed_each
from tests.topics.support import Solved, cases_file, own_cases

STATES = ("as built", "inputs changed", "faults")


@pytest.fixture(
    scope="module", params=[pytest.param(b, marks=pytest.mark.xdist_group(b)) for b in BLOCKS]
)
def block(request):
    return request.param


@pytest.fixture(scope="module")
def workbook(block, tmp_path_factory):
    folder = tmp_path_factory.mktemp(f"folder_of_{block}")  # a name that no cell can have
    book, path = Solved.of(load_questions(cases_file(block, folder))), folder / f"{block}.xlsx"
    path.write_bytes(as_file(book.plan, book.calculation))
    return book, path


def random_inputs(book, seed):
    """Each typed input moved by up to a tenth, where its limits allow."""
    draws, runs = random.Random(seed), (run for page in book.plan.pages for run in page.runs)
    inputs = (r for r in runs if r.role == "input" and isinstance(r.contents[0], int | float))
    moved = ((run, round(run.contents[0] * draws.uniform(0.9, 1.1), 6)) for run in inputs)
    return {r.key: value for r, value in moved if r.limits.allow(value) and value != r.contents[0]}


def typed(book, values):
    return {book.plan.areas[key].cell(0): [value] for key, value in values.items()}


def changes(book, state):
    usual = {
        "inputs changed": random_inputs(book, 0),
        "faults": {f"{s.question.key}.{next(iter(s.proved))}": 7 for s in book.solutions},
    }
    return typed(book, getattr(own_cases(*book.file.blocks), "CHANGES", usual).get(state, {}))


def assert_right(book, state, results, is_compared=lambda key: True):
    with book.calculation.changed(changes(book, state)):
        assert every_failure(results) == every_failure(book.calculation)
        if state != "faults":
            expected = expected_now(book.plan.book.recipe, book.calculation)
            assert (
                disagreements(results, {k: e for k, e in expected.items() if is_compared(k)}) == []
            )
    assert (results.value("checks_failed") > 0) == (state == "faults")


@pytest.mark.parametrize(
    "engine", [by_formualizer, pytest.param(by_gnumeric, marks=pytest.mark.thorough)]
)
def test_each_engine_agrees(workbook, engine, tmp_path):
    book, path = workbook
    for state in STATES:
        copy = edited(path, tmp_path / "copy.xlsx", changes(book, state))
        assert_right(book, state, engine(copy, book.plan.areas))


def test_ironcalc_fails_the_same_checks_and_agrees_on_each_single_figure(workbook, tmp_path):
    """It takes a chance below 1e-16 for none, so a column may end early."""
    (book, path), areas = workbook, workbook[0].plan.areas
    for state in STATES:
        results = by_ironcalc(edited(path, tmp_path / "copy.xlsx", changes(book, state)), areas)
        assert_right(book, state, results, lambda key: key in areas and areas[key].rows == 1)


@pytest.mark.thorough
def test_formulas_agrees(workbook):
    (book, path), state = workbook, "inputs changed"
    assert_right(book, state, FormulasModel(path, book.plan.areas).calculate(changes(book, state)))


@pytest.mark.thorough
def test_libreoffice_agrees_and_its_copies_audit_as_they_should(workbook, tmp_path):
    book, path = workbook
    files = [edited(path, tmp_path / f"{n}.xlsx", changes(book, s)) for n, s in enumerate(STATES)]
    saved = by_libreoffice(files, tmp_path / "saved")
    for state, copy in zip(STATES, saved, strict=True):
        assert_right(book, state, stored(copy, book.plan.areas))
    untouched, new_inputs, faulty = map(audit, saved)
    assert untouched.findings == new_inputs.findings == []
    changed = sum(item.cells for item in new_inputs.changed_inputs)  # neighbours are one item
    assert changed == len(changes(book, "inputs changed"))
    assert new_inputs.recalculation.agrees
    assert "overwritten" in {finding.kind for finding in faulty.findings}


def test_an_audit_rebuilds_each_question_from_the_record_and_the_cells(workbook):
    book, _ = workbook
    recipe = json.loads(json.dumps(book.plan.book.recipe))
    *_, questions = questions_now(recipe, book.calculation)

    def as_text(question):
        """A life table is rebuilt without its source, and a rate to within rounding."""
        text = re.sub(r"LifeTable\(.*?is_open_ended=", "", repr(replace(question, identity=None)))
        return re.sub(r"\d[\d.]*(e[-+]?\d+)?", lambda n: f"{float(n[0]):.12g}", text)

    assert list(map(as_text, questions)) == list(map(as_text, book.file.questions))


@pytest.mark.parametrize("seed", range(5))
def test_on_random_inputs_the_routes_and_numpy_agree(workbook, seed):
    book, _ = workbook
    results = book.calculation
    with results.changed(typed(book, random_inputs(book, seed))):
        assert disagreements(results, expected_now(book.plan.book.recipe, results)) == []
        assert [what for what in every_failure(results) if "the routes agree" in what] == []


def test_every_overwritten_cell_that_moves_a_result_is_caught(workbook):
    book, _ = workbook
    cells = model_cells(book)
    faults = list(seed_each(book, random.Random(0).sample(cells, min(300, len(cells)))))
    assert sum(fault.moved_a_result for fault in faults) > 30  # most trial rates move none
    assert [f.cell.label for f in faults if f.moved_a_result and not f.caught] == []


def test_the_overview_is_compared_with_numpy_too(workbook):
    book, _ = workbook
    key = next(key for key in book.plan.areas if key.startswith("overview."))
    with book.calculation.changed({book.plan.areas[key]: [-9]}):
        (difference,) = disagreements(book.calculation, book.expected)
    assert difference.startswith("Overview!")


def test_each_result_is_named_after_its_question_and_is_in_the_audit_trail(workbook):
    book, _ = workbook
    trail = {run.contents[0] for run in book.plan.pages[-1].runs}
    for solution in book.solutions:
        for key, result in solution.results.items():
            assert f"{solution.question.key}_{key}" in book.plan.names
            assert result.heading in trail and result.method in trail and result.method


def test_each_headline_is_a_result_of_some_question(workbook, block):
    book, _ = workbook
    given = {key for solution in book.solutions for key in solution.headlines}
    assert given == set(topic_of(block).headlines)


def test_the_example_is_solved_and_audited_from_the_command_line(block, run):
    status, out, _ = run("init", "--example", block)
    assert status == 0 and out.endswith(f"ca2-workbook solve {block}.toml\n")
    status, out, err = run("solve", f"{block}.toml")
    assert (status, err) == (0, "") and "Checks: OK\n" in out
    assert all(heading in out for heading in topic_of(block).headlines.values())
    assert run("audit", Path("output", f"{block}.xlsx")).status == 0


class TestTheWorkbook(WorkbookStandard):
    @pytest.fixture(scope="class")
    @classmethod
    def built(cls, workbook):
        return workbook[0].plan, workbook[1]
