"""Every kind and feature of contract, in each engine, as built and with its inputs changed."""

import re

import pytest

from ca2_workbook.audit.inspection import audit
from ca2_workbook.layout.checks import every_failure
from ca2_workbook.layout.writer import write
from ca2_workbook.solving.expected import expected_now
from tests.contracts.cases import CASES, write_tables
from tests.contracts.support import priced
from tests.engines import FormulasModel, by_formualizer, by_gnumeric, by_libreoffice, edited, stored
from tests.standard import WorkbookStandard
from tests.support import disagreements

CHANGES = {
    "as built": {},
    "inputs changed": {
        "interest_rate": 0.0,
        "contract2.given_amount2": 100,
        "contract2.given_age_rating": -3,
        "contract2.given_confidence": 0.9,
        "contract3.given_mortality_multiple2": 20,
        "contract3.given_interest_rate": -0.02,
        "contract4.given_refund_rate": 0.05,
        "contract6.given_increase_rate": -0.05,
        "contract7.given_interest_rate2": 0.0,
        "contract11.given_extra_force": 0,
    },
    "faults": {
        "contract1.q": 0.3,
        "contract2.given_initial_premium_share": 50,
        "contract3.given_increase_amount": -1000,
        "contract4.epv": 5,
        "contract5.reserve": 7,
        "contract6.node_benefit": 9,
        "contract7.benefit": "text",
        "overview.contract8_net_premium": 1,
        "table1.annuity": 9,
        "select2.year0": -1,
        "timing.halfyearly_share": 0.4,
    },
}


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("contracts")
    write_tables(folder)
    book = priced(folder, *CASES.values(), table="old.csv")
    path = folder / "contracts.xlsx"
    path.write_bytes(write(book.plan, book.calculation))
    return book, path


def changes(book, case):
    return {book.plan.areas[key].cell(0): [value] for key, value in CHANGES[case].items()}


def assert_right(book, case, results):
    with book.calculation.changed(changes(book, case)):
        assert every_failure(results) == every_failure(book.calculation)
        if case != "faults":
            expected = expected_now(book.plan.book.recipe, book.calculation)
            assert disagreements(results, expected) == []
    assert (results.value("checks_failed") > 0) == (case == "faults")


def test_formualizer_agrees(workbook):
    book, path = workbook
    for case in CHANGES:
        assert_right(book, case, by_formualizer(path, book.plan.areas, changes(book, case)))


def test_formulas_agrees(workbook):
    book, path = workbook
    case = "inputs changed"
    assert_right(book, case, FormulasModel(path, book.plan.areas).calculate(changes(book, case)))


def test_gnumeric_agrees(workbook, tmp_path):
    book, path = workbook
    for case in CHANGES:
        copy = edited(path, tmp_path / "copy.xlsx", changes(book, case))
        assert_right(book, case, by_gnumeric(copy, book.plan.areas, tmp_path))


def test_libreoffice_agrees_and_its_copies_audit_as_they_should(workbook, tmp_path):
    book, path = workbook
    files = [edited(path, tmp_path / f"{n}.xlsx", changes(book, c)) for n, c in enumerate(CHANGES)]
    saved = by_libreoffice(files, tmp_path / "saved")
    for case, copy in zip(CHANGES, saved, strict=True):
        assert_right(book, case, stored(copy, book.plan.areas))
    untouched, new_inputs, faulty = map(audit, saved)
    assert untouched.findings == new_inputs.findings == []
    assert len(new_inputs.changed_inputs) == len(CHANGES["inputs changed"])
    assert new_inputs.recalculation.agrees
    found = [(finding.sheet, finding.meaning) for finding in faulty.findings]
    assert ("Contract 4", "Expected present value") in found


def test_the_overview_is_compared_with_numpy_too(workbook):
    book, _ = workbook
    with book.calculation.changed({book.plan.areas["overview.contract2_epv"]: [9]}):
        (difference,) = disagreements(book.calculation, book.expected)
    assert difference.startswith("Overview!")


class TestContractsWorkbook(WorkbookStandard):
    @pytest.fixture(scope="class")
    @classmethod
    def built(cls, workbook):
        return workbook[0].plan, workbook[1]

    def test_every_sheet_shows_the_status_freezes_and_prints_to_a4_width(self, book, values):
        """Except that a wide year table takes more pages, each with the durations."""
        wide = [sheet for sheet in book if (sheet.page_setup.fitToWidth or 1) > 1]
        assert {sheet.title.split()[0] for sheet in wide} == {"Years", "Check"}
        assert all(sheet.print_title_cols == "$A:$A" and sheet.max_column > 15 for sheet in wide)
        narrow = [sheet for sheet in book if sheet not in wide]
        super().test_every_sheet_shows_the_status_freezes_and_prints_to_a4_width(narrow, values)

    def test_a_plain_whole_life_policy_shows_only_what_it_uses(self, book):
        assert [cell.value for cell in book["Years 1"][5]][:8] == [
            *("Duration", "Age", "Death rate", "Survival", "Discount", "Benefit", "Value"),
            "Net premium reserve",
        ]
        assert book["Years 1"].max_column == 10
        yellow = [c for row in book["Contract 1"] for c in row if c.fill.fgColor.rgb == "FFFFF6CC"]
        assert [book["Contract 1"].cell(cell.row, 1).value for cell in yellow] == [
            "Rate of interest",
            "Sum assured",
        ]

    def test_no_calculation_points_to_a_far_off_cell(self, formulas, values):
        for cell in formulas:
            is_figure = not isinstance(values[cell.parent.title][cell.coordinate].value, str)
            if is_figure and cell.parent.title.startswith(("Contract", "Years")):
                rows = re.findall(r"(?<!:)\$[A-Z]+\$(\d+)\b(?!:)", cell.value)
                assert all(abs(int(row) - cell.row) < 20 for row in rows), cell.value

    def test_the_year_tables_keep_their_headings_and_durations_in_view(self, book):
        assert {sheet.freeze_panes for sheet in book if sheet.title.startswith("Years")} == {"B8"}

    def test_every_figure_of_a_contract_has_an_entry_in_the_audit_trail(self, built, values):
        entries = {row[1].value: row[3].value for row in values["Audit trail"] if row[3].value}
        years = (sheet for sheet in built[0].book.sheets if sheet.name.startswith("Years"))
        assert {column.heading for sheet in years for column in sheet.columns} <= entries.keys()
        assert {"Percentile premium, a year", "Chance of a loss", "Expected loss"} <= entries.keys()
