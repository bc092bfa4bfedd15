"""The shared life gives the same chances in both routes and in NumPy, at any times at all."""

from dataclasses import replace

from pytest import approx

from ca2_workbook.layout.blocks import Column, Table
from ca2_workbook.layout.plan import calculate, lay_out
from ca2_workbook.solving.questions_file import load_questions
from ca2_workbook.solving.solution import Solution
from ca2_workbook.solving.workbook import questions_book
from ca2_workbook.topics.shared.life_cells import LifeCells
from ca2_workbook.topics.shared.life_cells_again import LifeCellsAgain
from ca2_workbook.topics.shared.working_sheet import working_sheet
from tests.topics.support import Solved, as_toml
from tests.topics.survival.random_questions import drawn

TIMES = [7.3, 0, 1 / 12, 0.1, 0.25, 0.5, 0.9, 1, 2.75, 40, 151.5, 400.2]


def with_chances(solution):
    question, model, route = solution.question, solution.model, solution.second_route

    def table(cells):
        chances = cells(question, question.life).alive_at("[when]", "chance")
        return Table(range(len(TIMES)), [Column("when", "Time", values=TIMES), *chances])

    sheet = working_sheet(question, "times", "times", "Any times.", [[table(LifeCells)]])
    return replace(
        solution,
        model=replace(model, sheets=[*model.sheets, sheet]),
        second_route=replace(route, tables=[*route.tables, table(LifeCellsAgain)]),
    )


def test_the_chance_of_being_alive_at_any_time(tmp_path):
    named = '[[survival]]\nname = "A name of quite thirty letters"'
    (path := tmp_path / "lives.toml").write_text(
        drawn(1, 25, tmp_path).replace("[[survival]]", named)
    )
    file = load_questions(path)
    plan = lay_out(questions_book(file, [with_chances(Solution.of(q)) for q in file.questions]))
    results = calculate(plan)
    assert any(question.life.goes_on for question in file.questions)
    for question in file.questions:
        expected = approx(question.life.alive(TIMES), abs=1e-12)
        assert results.numbers(f"{question.key}.chance") == expected
        assert results.numbers(f"{question.check_key}.chance") == expected
    runs = (run for page in plan.pages for run in page.runs if ".chance" in run.key)
    assert max(len(run.contents[-1]) for run in runs) <= 120


def test_every_topic_applies_its_loadings_in_one_order(tmp_path):
    life = {"age": 60, "term": 5, "force_multiple": 3, "mortality_multiple": 9, "extra_force": 0.1}
    contract = as_toml(life | {"kind": "pure_endowment", "interest_rate": 0})
    (path := tmp_path / "both.toml").write_text(contract + as_toml(life, block="survival"))
    value = Solved.of(load_questions(path)).calculation.value
    assert value("contract1.epv") == approx(value("survival1.p"), rel=1e-12, abs=0) != 0
