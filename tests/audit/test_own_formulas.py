"""Inputs that users work out for themselves, on a sheet of their own."""

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from ca2_workbook.audit.inspection import audit
from ca2_workbook.audit.report import as_text
from ca2_workbook.spreadsheets.table_references import table_range
from ca2_workbook.spreadsheets.xlsx import ExcelTable
from tests.audit.support import kinds
from tests.support import rewritten

NAMES = {
    "bases": "Mine!$A$2:$B$3",
    "my_rate": "0.05",
    "doubled": "2*halved",
    "halved": "Mine!$B$3/2",
    "column": "Mine!$B:$B",
}


@pytest.fixture
def mine(book):
    sheet = book.create_sheet("Mine")
    for row in (("Basis", "Rate", "Use"), ("Low", 0.03, False), ("High", "=B2+0.02", True)):
        sheet.append(row)
    sheet.add_table(Table(displayName="Rates", ref="A1:C3"))
    sheet["E1"] = ArrayFormula("E1:E3", "=_xlfn.SEQUENCE(3)*0.025")
    sheet["G30000"] = "=B3"
    sheet.defined_names["local"] = DefinedName("local", attr_text="Mine!$B$3")
    for name, meaning in NAMES.items():
        book.defined_names[name] = DefinedName(name, attr_text=meaning)
    return sheet


@pytest.mark.parametrize(
    "formula",
    [
        'VLOOKUP("High",bases,2,FALSE)',
        "(My_Rate+doubled+MAX(column)+Mine!local)/4",
        'INDEX(Rates[Rate],MATCH("High",Rates[[#Data],[Basis]],0))',
        "_xlfn.XLOOKUP(TRUE,Rates[Use],Rates[Rate])",
        "AVERAGE(_xlfn.ANCHORARRAY(Mine!E1))",
        "Mine!E2",
        "_xlfn.SINGLE(Mine!G30000)",
        'INDIRECT("Mine!B"&3)',
        "_xlfn.LET(_xlpm.low,Mine!B2,_xlpm.low+0.02)",
    ],
)
def test_what_the_engine_can_calculate_needs_no_stored_value(audited, cell, mine, formula):
    cell("interest_rate").value = f"={formula}"
    cell("mortality_multiple").value = "=IF(ABS(interest_rate-0.05)<1E-9,2,-1)"
    report = audited()
    assert (report.findings, report.recalculation.stored_values) == ([], [])
    assert report.recalculation.agrees


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("MYRATE(1)", "calls MYRATE"),
        ("IFERROR(_xludf.MyRate(),0)", "calls MYRATE"),
        ("[1]Rates!$A$1", "links to another file"),
        ("'[2]My rates'!A1+0", "links to another file"),
        ("0.0425+0*RAND()", "calls RAND"),
        ("Lost[Rate]", "refers to Lost[Rate]"),
        ("PV(0,1,-0.05)", "is beyond the engine"),
        ("SUM(About:Parameters!Z1)+0.0425", "is beyond the engine"),
    ],
)
def test_otherwise_the_stored_value_is_taken_and_the_report_says_so(
    built, tmp_path, formula, reason
):
    path = built.patched(
        "interest_rate", 0, lambda xml: xml.replace("<v>", f"<f>{formula}</f><v>"), tmp_path
    )
    report = audit(path)
    assert report.findings == [] and report.recalculation.agrees
    (stored,) = report.recalculation.stored_values
    assert f"{stored.sheet}!{stored.address}" == built.areas["interest_rate"].label
    assert reason in stored.message and "taken at its stored value" in as_text(report)


def test_only_the_cell_beyond_the_engine_is_taken_on_trust(audited, cell, mine, book, tmp_path):
    mine["B2"] = "=MYRATE()"
    cell("interest_rate").value = "=Mine!B3"
    report = audited()
    assert report.findings == [] and report.recalculation.agrees is None
    assert "Mine!B2 calls MYRATE" in report.recalculation.detail

    path, part = tmp_path / "edited.xlsx", f"xl/worksheets/sheet{len(book.worksheets)}.xml"
    stored = rewritten(
        path.read_bytes(), part, lambda xml: xml.replace("MYRATE()</f>", "MYRATE()</f><v>0.01</v>")
    )
    path.write_bytes(stored)
    outcome = audit(path).recalculation
    assert outcome.agrees and [(i.sheet, i.address) for i in outcome.stored_values] == [
        ("Mine", "B2")
    ]


def test_a_formula_that_the_engine_can_calculate_is_not_taken_on_trust(built, tmp_path):
    path = built.patched("interest_rate", 0, lambda x: x.replace("<v>", "<f>5%</f><v>"), tmp_path)
    assert kinds(audit(path).findings) == ["stale"]


def test_a_macro_in_place_of_the_models_formula_is_one_finding(built, tmp_path):
    path = built.patched(
        "standard.assurance",
        9,
        lambda xml: xml.replace("<f>", "<f>MINE(").replace("</f>", ")</f>"),
        tmp_path,
    )
    report = audit(path)
    assert kinds(report.findings) == ["altered"] and report.recalculation.agrees


def test_names_tables_and_arrays_as_libreoffice_saves_them(built, edit):
    rows = (("Key", "Value"), ("rate", 0.05), ("term", 4))
    edits = [
        ("add_sheet", "My data"),
        *(("type", "My data", r, c, v) for r, row in enumerate(rows) for c, v in enumerate(row)),
        ("define", "pairs", "$'My data'.$A$2:$B$3"),
        ("define", "heavy", "3"),
        ("table", "My data", "A1:B3", "Given"),
        ("array", "My data", "D2:D3", "=B2:B3*10"),
        ("array", "My data", "F1", "=MMULT(D2:D2;B3:B3)"),
        ("type", *built.place("interest_rate"), '=VLOOKUP("rate";pairs;2;0)'),
        ("type", *built.place("mortality_multiple"), "=heavy"),
        ("type", *built.place("term_years"), "=MAX(Given[Value])"),
        ("type", *built.place("option_take_up"), "=$'My data'.D3/100"),
        ("type", *built.place("option_years"), "=$'My data'.F1"),
        ("insert", "Parameters", "row", 1, 2),
    ]
    report = audit(edit(built.path, edits))
    assert report.findings == [] and report.recalculation.agrees
    assert [item.address for item in report.recalculation.stored_values] == ["F1"]


@pytest.mark.parametrize(
    ("brackets", "cells"),
    [
        ("", "B3:D5"),
        ("[]", "B3:D5"),
        ("[#All]", "B2:D6"),
        ("[q'[x']]", "C3:C5"),
        ("[[#This Row],[AGE]]", "B4"),
        ("[[#Headers],[#Data],[q'[x']]:[lx]]", "C2:D5"),
        ("[[#Totals],[lx]]", "D6"),
    ],
)
def test_table_references(brackets, cells):
    table = ExcelTable("Life", "My table", "B2:D6", ["Age", "q[x]", "lx"], 1, 1)
    assert table_range(table, brackets, 3) == f"'My table'!{cells}"
