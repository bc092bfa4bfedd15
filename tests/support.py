"""Small helpers shared by the tests."""

import io
import zipfile
from pathlib import Path
from typing import NamedTuple

from ca2_workbook.basis import Basis, load_basis
from ca2_workbook.exam.workbook import exam_book
from ca2_workbook.layout.checks import TOLERANCE
from ca2_workbook.layout.plan import Plan, calculate, lay_out, snapshot
from ca2_workbook.layout.record import as_properties
from ca2_workbook.layout.verification import differences
from ca2_workbook.layout.writer import write
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.spreadsheets.values import Expression
from ca2_workbook.tables.built_in import am92
from ca2_workbook.tables.life_table import LifeTable

ROOT = Path(__file__).parents[1]


class Exam(NamedTuple):
    basis: Basis
    table: LifeTable
    plan: Plan
    calculation: Calculation

    def typed(self, **inputs):
        """The changes that type these inputs into the workbook."""
        return {self.plan.areas[key]: [value] for key, value in inputs.items()}


def exam_on(table=None, **settings):
    basis, table = load_basis(**settings), table or am92()
    plan = lay_out(exam_book(basis, table))
    return Exam(basis, table, plan, calculate(plan))


def as_file(plan, calculation):
    return write(plan, as_properties(plan), snapshot(plan, calculation))


def cells_on(page):
    return {
        (row, run.column): content
        for run in page.runs
        for row, content in enumerate(run.contents, start=run.row)
        if content is not None
    }


def cells_of(plan):
    return {page.sheet.name: cells_on(page) for page in plan.pages}


def shown_in(plan, calculation):
    """What every filled cell shows."""
    return [
        calculation.at(sheet, at) if isinstance(content, Expression) else content
        for sheet, cells in cells_of(plan).items()
        for at, content in cells.items()
    ]


def disagreements(results, expected):
    return [str(found) for found in differences(results, expected) if found.size > TOLERANCE]


def rewritten(data, part, change):
    """A zip file with one part changed."""

    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w", 8) as new:
        for name in old.namelist():
            text = old.read(name)
            if name == part:
                changed = change(text.decode()).encode()
                assert changed != text
                text = changed
            new.writestr(name, text)
    return result.getvalue()
