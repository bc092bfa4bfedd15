"""What a contract's sheets show. The standard tests of every topic cover the rest."""

import re

import openpyxl
import pytest

from ca2_workbook.solving.questions_file import load_questions
from tests.support import as_file, cells_on
from tests.topics.support import Solved, cases_file


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("contracts")
    book = Solved.of(load_questions(cases_file("contract", folder)))
    (folder / "contracts.xlsx").write_bytes(as_file(book.plan, book.calculation))
    return book, folder / "contracts.xlsx"


@pytest.fixture(scope="module")
def values(workbook):
    return openpyxl.load_workbook(workbook[1], data_only=True)


def test_no_calculation_points_to_a_far_off_cell(workbook):
    book, _ = workbook
    for page in (page for page in book.plan.pages if page.sheet.key.startswith("contract")):
        for at, content in cells_on(page).items():
            if isinstance(book.calculation.at(page.sheet.name, at), float):
                rows = re.findall(r"(?<!:)\$[A-Z]+\$(\d+)\b(?!:)", str(content))
                assert all(abs(int(row) - at[0] - 1) < 20 for row in rows), content


def test_a_plain_whole_life_policy_shows_only_what_it_uses(values):
    assert [cell.value for cell in values["plain whole life (years)"][5]][:8] == [
        *("Duration", "Age", "Death rate", "Survival", "Discount", "Benefit"),
        *("EPV of the year's benefits", "Net premium reserve"),
    ]
    assert values["plain whole life (years)"].max_column == 10
    yellow = [
        c for row in values["plain whole life"] for c in row if c.fill.fgColor.rgb == "FFFFF6CC"
    ]
    assert [values["plain whole life"].cell(cell.row, 1).value for cell in yellow] == [
        "Rate of interest",
        "Sum assured",
    ]


def test_the_year_tables_keep_their_headings_and_durations_in_view(values):
    assert {sheet.freeze_panes for sheet in values if sheet.title.endswith("(years)")} == {"B8"}


def test_every_figure_of_a_contract_has_an_entry_in_the_audit_trail(workbook, values):
    entries = {row[1].value: row[3].value for row in values["Audit trail"] if row[3].value}
    years = (sheet for sheet in workbook[0].plan.book.sheets if sheet.name.endswith("(years)"))
    assert {column.heading for sheet in years for column in sheet.columns} <= entries.keys()
    assert {"Percentile premium, a year", "Chance of a loss", "Expected loss"} <= entries.keys()
