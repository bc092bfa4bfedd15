"""The rules of the workbook standard that a program can judge, for any written workbook."""

import re
import zipfile

import openpyxl
import pytest
from openpyxl.formula import Tokenizer
from openpyxl.formula.translate import Translator
from openpyxl.worksheet.cell_range import CellRange
from openxml_audit import OpenXmlValidator

from ca2_workbook.spreadsheets.addresses import address
from tests.engines import sdk_errors

# All are in Excel 2010 and in LibreOffice, and none is volatile or hides an error.
FUNCTIONS = {
    *("ABS", "AND", "CHOOSE", "COUNT", "COUNTIF", "EXP", "FIXED", "IF", "INDEX", "INT", "ISERROR"),
    *("ISNUMBER", "LN", "LOOKUP", "MATCH", "MAX", "MIN", "N", "NORMSINV", "OR", "ROUND", "ROWS"),
    *("SQRT", "SUM", "SUMPRODUCT", "SIGN", "MOD", "SUMIF", "NORMSDIST", "PRODUCT", "AVERAGE"),
    *("PMT", "PV", "FV", "NPV", "ROUNDUP"),
}


class WorkbookStandard:
    """Subclasses give a `built` fixture: the plan, and the path that it was written to."""

    @pytest.fixture(scope="class")
    @classmethod
    def book(cls, built):
        return openpyxl.load_workbook(built[1])

    @pytest.fixture(scope="class")
    @classmethod
    def values(cls, built):
        return openpyxl.load_workbook(built[1], data_only=True)

    @pytest.fixture(scope="class")
    @classmethod
    def formulas(cls, book):
        cells = [
            c for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "f"
        ]
        assert cells
        return cells

    def test_formulas_are_short_plain_and_free_of_numbers(self, formulas):
        for cell in formulas:
            assert len(cell.value) <= 120, f"{cell} is too long: {cell.value}"
            assert "SUMPRODUCT(MAX" not in cell.value, cell.value
            open_functions = []
            for token in Tokenizer(cell.value).items:
                if token.type == "FUNC" and token.subtype == "OPEN":
                    name = token.value[:-1]
                    assert name in FUNCTIONS, cell.value
                    assert not (name == "IF" and "IF" in open_functions), cell.value
                    open_functions.append(name)
                elif token.type == "FUNC":
                    open_functions.pop()
                elif token.subtype == "NUMBER":
                    assert token.value in ("0", "1"), cell.value

    def test_each_column_is_one_formula_copied_down(self, built, book):
        columns = [area for area in built[0].areas.values() if area.rows > 2]
        assert columns
        for area in columns:  # a recursion may have its own first row
            top, *rest = (book[area.sheet][address(*at)] for at in area.positions[1:])
            if top.data_type == "f":
                copier = Translator(top.value, top.coordinate)
                assert [c.value for c in rest] == [
                    copier.translate_formula(c.coordinate) for c in rest
                ]

    def test_every_formula_has_a_stored_value(self, formulas, values):
        for cell in formulas:
            stored = values[cell.parent.title][cell.coordinate]
            assert stored.value is not None and stored.data_type != "e", cell

    def test_nothing_is_hidden_protected_or_merged_in_a_table(self, built, book):
        for sheet in book:
            assert sheet.sheet_state == "visible" and not sheet.protection.sheet
            lines = (*sheet.row_dimensions.values(), *sheet.column_dimensions.values())
            assert not any(line.hidden for line in lines)
        for area in built[0].areas.values():
            cells = CellRange(f"{address(*area.positions[0])}:{address(*area.positions[-1])}")
            assert all(cells.isdisjoint(merged) for merged in book[area.sheet].merged_cells.ranges)

    def test_every_sheet_shows_the_status_freezes_and_prints_to_a4_width(self, book, values):
        for sheet in book:
            assert sheet["A2"].data_type == "f"
            assert values[sheet.title]["A2"].value == "Checks: OK"
            assert sheet.freeze_panes and sheet.print_title_rows
            setup = sheet.page_setup
            assert (setup.paperSize, setup.fitToHeight) == (9, 0)
            if (setup.fitToWidth or 1) > 1:  # too wide to read on one page
                assert sheet.print_title_cols == "$A:$A" and sheet.max_column > 15
            assert sheet.sheet_properties.pageSetUpPr.fitToPage

    def test_numeric_inputs_look_like_inputs_and_are_validated(self, built, book):
        inputs = [
            book[page.sheet.name][address(run.row, run.column)]
            for page in built[0].pages
            for run in page.runs
            if run.role in ("input", "data") and not run.key.endswith("currency")
        ]
        assert inputs
        for cell in inputs:
            assert cell.fill.fgColor.rgb == "FFFFF6CC"
            rules = cell.parent.data_validations.dataValidation
            assert any(cell.coordinate in rule.sqref for rule in rules), cell

    def test_subscripts_are_not_in_a_font_that_draws_them_wrongly(self, values):
        cells = [c for sheet in values for row in sheet.iter_rows() for c in row]
        subscripted = [c for c in cells if {"ₓ", "ₜ"} & {*str(c.value)}]
        assert [c.value for c in subscripted if c.font.name == "Calibri"] == []

    def test_links_lead_to_filled_cells(self, book):
        links = [
            c.hyperlink for sheet in book for row in sheet.iter_rows() for c in row if c.hyperlink
        ]
        assert len(links) >= len(book.sheetnames)
        for link in links:
            sheet, cell = link.location.rsplit("!", 1)
            assert book[sheet.strip("'").replace("''", "'")][cell].value is not None

    def test_charts_are_labelled_store_their_points_and_cover_no_cells(self, built, book, values):
        charts = [(sheet, chart) for sheet in book for chart in sheet._charts]
        assert len(charts) == sum(len(page.charts) for page in built[0].pages) > 0
        for sheet, chart in charts:
            assert chart.title.tx.strRef.strCache.pt[0].v
            assert chart.x_axis.title and chart.y_axis.title
            lines = [series.graphicalProperties.line for series in chart.series]
            dashes = [line.prstDash for line in lines if line.solidFill]
            assert len(set(dashes)) == len(dashes)
            for series in chart.series:
                plotted = (series.yVal or series.val).numRef
                source, cells = plotted.f.rsplit("!", 1)
                cells = cells.replace("$", "") if ":" in cells else f"{cells}:{cells}"
                column = values[source.strip("'").replace("''", "'")][cells]
                points = [float(point.v) for point in plotted.numCache.pt]
                assert points == [row[0].value for row in column]
            start, end = chart.anchor._from, chart.anchor.to
            covered = sheet.iter_rows(start.row + 1, end.row + 1, start.col + 1, end.col + 1)
            assert all(cell.value is None for row in covered for cell in row)

    def test_charts_have_alt_text_and_the_file_names_nobody(self, built, book):
        with zipfile.ZipFile(built[1]) as package:
            parts = {name: package.read(name).decode() for name in package.namelist()}
        drawings = "".join(xml for name, xml in parts.items() if "drawings/drawing" in name)
        assert len(re.findall(r'descr="[^"]{30,}"', drawings)) == sum(len(s._charts) for s in book)
        assert not book.properties.creator and not book.properties.lastModifiedBy
        assert not any(built[1].parent.name in xml or 't="array"' in xml for xml in parts.values())

    def test_each_colour_rule_is_written_for_the_top_left_of_its_cells(self, book):
        """That is where Excel reads it from."""
        for sheet in book:
            assert len(sheet.conditional_formatting)
            for formatting in sheet.conditional_formatting:
                ranges = formatting.sqref.ranges
                row, column = min(r.min_row for r in ranges), min(r.min_col for r in ranges)
                corner = address(row - 1, column - 1)
                assert corner in formatting.sqref
                assert all(f",{corner})" in rule.formula[0] for rule in formatting.rules)

    def test_microsofts_sdk_finds_nothing(self, built):
        assert sdk_errors(built[1]) == []

    def test_openxml_audit_finds_nothing(self, built):
        assert [str(error) for error in OpenXmlValidator().validate(built[1]).errors] == []
