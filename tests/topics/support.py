"""Files of questions, and their workbooks short of being written."""

import json
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ca2_workbook.layout.checks import every_failure
from ca2_workbook.layout.plan import Plan, calculate, lay_out
from ca2_workbook.solving.expected import expected_results
from ca2_workbook.solving.questions_file import QuestionsFile, load_questions
from ca2_workbook.solving.solution import Solution
from ca2_workbook.solving.workbook import questions_book
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.topics import example
from tests.support import disagreements


class Solved(NamedTuple):
    file: QuestionsFile
    solutions: list[Solution]
    plan: Plan
    calculation: Calculation

    @classmethod
    def of(cls, file):
        solutions = list(map(Solution.of, file.questions))
        plan = lay_out(questions_book(file, solutions))
        return cls(file, solutions, plan, calculate(plan))

    @property
    def expected(self):
        return expected_results(self.file.effective_rate, self.file.tables, self.file.questions)


def own_cases(block):
    """The module of a topic's own cases, if it has one. They replace its example in the tests."""
    has_them = (Path(__file__).parent / block / "cases.py").exists()
    return import_module(f"tests.topics.{block}.cases") if has_them else None


def cases_file(block, folder):
    cases, path = own_cases(block), folder / f"{block}.toml"
    path.write_text(cases.as_text(folder) if cases else example(block), encoding="utf-8")
    return path


def as_toml(*questions, block="contract", **defaults):
    def spelt(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {spelt(item)}" for key, item in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(spelt, value)) + "]"
        if isinstance(value, date):
            return str(value)
        return json.dumps(value, ensure_ascii=False)

    def lines(settings):
        return "".join(f"{key} = {spelt(value)}\n" for key, value in settings.items())

    return lines(defaults) + "".join(f"[[{block}]]\n" + lines(one) for one in questions)


def named(book, name):
    """What a defined name holds in an openpyxl workbook: a value, or a list for a column."""
    ((sheet, cells),) = book.defined_names[name].destinations
    found = book[sheet][cells]
    return [row[0].value for row in found] if isinstance(found, tuple) else found.value


def loaded(folder, *questions, **defaults):
    path = folder / "contracts.toml"
    path.write_text(as_toml(*questions, **{"interest_rate": 0.04} | defaults), encoding="utf-8")
    return load_questions(path)


def solved(folder, *questions, **defaults):
    return Solved.of(loaded(folder, *questions, **defaults))


def alarms(folder, text):
    """The checks that fail on these questions, and the results that differ from NumPy's."""
    (path := folder / "drawn.toml").write_text(text, encoding="utf-8")
    book = Solved.of(load_questions(path))
    return every_failure(book.calculation) + disagreements(book.calculation, book.expected)
