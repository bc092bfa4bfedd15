import re
import zipfile
from collections import defaultdict

import pytest

from ca2_workbook.basis import INPUT_LIMITS
from ca2_workbook.spreadsheets.addresses import address
from tests.standard import WorkbookStandard
from tests.support import cells_of

FETCH = re.compile(r"=(INDEX\(.*,MATCH\(.*,0\)\)|LOOKUP\(.*\)|[^!]+!\$?[A-Z]+\$?\d+)")
PUBLIC_NAMES = {
    *INPUT_LIMITS,
    *("discount_factor", "discount_rate", "table_age", "table_lx"),
    *("scenario1_age", "scenario1_whole_life", "scenario1_term"),
    *("scenario2_age", "scenario2_whole_life"),
    *("scenario3_age", "scenario3_option_premium", "scenario3_basic_policy_cost"),
    *("checks_failed", "checks_to_review"),
    *("check_tolerance", "check_floor", "rounding_noise", "total_sum_assured"),
}


class TestExamWorkbook(WorkbookStandard):
    @pytest.fixture(scope="class")
    @classmethod
    def built(cls, exam, exam_file):
        return exam.plan, exam_file

    def test_the_defined_names_are_exactly_those_promised(self, book):
        assert set(book.defined_names) == PUBLIC_NAMES

    def test_sheets_run_as_the_work_does(self, book):
        assert book.sheetnames == [
            *("About", "Parameters", "Data", "Standard", "Impaired", "Scenario 1", "Scenario 2"),
            *("Option factors", "Scenario 3", "Results", "Checks", "Reasonableness"),
            *("Commutation", "Second route", "Funds", "Audit trail"),
        ]

    def test_it_is_small_enough_to_audit(self, formulas):
        assert len(formulas) <= 12_500

    def test_the_audit_trail_explains_and_links_every_column(self, exam, book):
        rows = [row for row in book["Audit trail"].iter_rows() if row[0].hyperlink]
        explained = {row[0].hyperlink.location for row in rows if row[3].value}
        for place in exam.plan.places.values():
            if place.first_index is not None:
                assert str(place.area.cell(0)).replace("$", "") in explained

    def test_the_models_formulas_can_be_read_aloud(self, exam, formulas):
        """Each either fetches or calculates, and none needs an array or passes 80 characters."""
        model = {sheet.name for sheet in exam.plan.book.sheets if sheet.tab == "calculation"}
        in_tables = [cell for cell in formulas if cell.parent.title in model and cell.row > 7]
        assert len(in_tables) > 3500
        for cell in in_tables:
            assert len(cell.value) <= 80 and "SUM" not in cell.value, cell.value
            assert "!" not in cell.value or FETCH.fullmatch(cell.value), cell.value

    def test_an_age_keeps_its_row_and_the_headings_stay_in_view(self, exam, book):
        rows = defaultdict(set)
        for key, place in exam.plan.places.items():
            if key.endswith((".age", ".option_age", ".year")):
                rows[place.first_index].add(place.area.row)
                assert book[place.area.sheet].sheet_view.pane.ySplit == place.area.row
        assert [len(found) for found in rows.values()] == [1, 1, 1]

    def test_a_first_or_closing_row_that_differs_is_flagged_in_words(self, exam, values):
        for sheet in exam.plan.book.sheets:
            for column in sheet.columns:
                area = exam.plan.areas[sheet.qualified(column.key)]
                cells = values[sheet.name]
                unit = cells.cell(area.row, area.column + 1).value or ""
                assert ("first row differs" in unit) == (column.opening is not None)
                if column.closing is not None and sheet.tables[0].closing_note:
                    assert "closing row" in cells.cell(area.row + area.rows + 2, 1).value

    def test_the_checks_open_with_a_line_for_each_kind_and_then_the_figures(self, values):
        rows = list(values["Checks"].iter_rows(min_row=5, values_only=True))
        assert [row[0] for row in rows[:6]] == [
            *("Inputs and data", "Accuracy", "Published values", "Reasonableness"),
            *("Completeness", "All checks"),
        ]
        assert rows[5][1] == sum(row[3] == "OK" for row in rows[6:])
        ratio = next(row for row in rows if row[5] == "Impaired rate over standard rate")
        assert ratio[6:8] == pytest.approx((1.418, 1.787), abs=5e-4)

    def test_only_the_deliberate_green_triangles_are_ignored(self, exam, built):
        def ignored(sheet):
            with zipfile.ZipFile(built[1]) as package:
                xml = package.read(
                    f"xl/worksheets/sheet{[*cells_of(exam.plan)].index(sheet) + 1}.xml"
                )
            found = re.findall(r'<ignoredError sqref="(.*?)" (\w+)=', xml.decode())
            return {rule: cells.split() for cells, rule in found}

        interest = address(*exam.plan.areas["interest_words"].positions[0])
        assert interest in ignored("Parameters")["numberStoredAsText"]
        for sheet in ("Scenario 1", "Scenario 3"):  # so a triangle still shows a broken column
            assert not any(":" in cells for rule in ignored(sheet).values() for cells in rule)
        assert "formulaRange" in ignored("Checks")
