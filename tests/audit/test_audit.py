"""Auditing workbooks that have been through other hands."""

import json
import re

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName

from ca2_workbook.audit.inspection import audit
from ca2_workbook.audit.spelling import canonical
from ca2_workbook.files.addresses import address
from ca2_workbook.layout.record import LAYOUT_VERSION, VERSION_PROPERTY
from ca2_workbook.layout.writer import write
from ca2_workbook.tables.life_table import LifeTable
from tests.engines import by_libreoffice
from tests.support import exam_on, rewritten
from tests.tables.files import xlsx

STANDARD = "xl/worksheets/sheet4.xml"


@pytest.fixture(scope="module")
def small(exam):
    """A short table keeps each audit quick."""
    table = LifeTable("Old ages", 88, "lx", exam.table.lx[88 - 17 :])
    return exam_on(table, ages="88-95", option_ages="88-92", term_years=3, option_years=2)


@pytest.fixture(scope="module")
def built(small, tmp_path_factory):
    path = tmp_path_factory.mktemp("audit") / "built.xlsx"
    path.write_bytes(write(small.plan, small.calculation))
    return path


@pytest.fixture
def book(built):
    return openpyxl.load_workbook(built)


@pytest.fixture
def cell(small, book):
    def find(key, offset=0):
        area = small.plan.areas[key].cell(offset)
        return book[area.sheet][address(area.row, area.column)]

    return find


@pytest.fixture
def audited(book, tmp_path):
    def save_and_audit():
        book.save(tmp_path / "edited.xlsx")
        return audit(tmp_path / "edited.xlsx")

    return save_and_audit


def patched(built, tmp_path, part, change):
    (tmp_path / "patched.xlsx").write_bytes(rewritten(built.read_bytes(), part, change))
    return audit(tmp_path / "patched.xlsx")


def test_a_fresh_workbook_is_sound_and_is_left_unchanged(run, exam_file):
    before = exam_file.read_bytes()
    status, out, _ = run("audit", exam_file)
    assert status == 0 and ": sound" in out and "agree with the NumPy model" in out
    assert exam_file.read_bytes() == before


def test_new_inputs_are_information_whoever_saved_them(audited, cell, tmp_path):
    cell("interest_rate").value = 0.25
    cell("mortality_multiple").value = "=1/2"
    cell("data.lx", 2).value = 1660.0
    by_openpyxl = audited()
    (saved,) = by_libreoffice([tmp_path / "edited.xlsx"], tmp_path / "saved")
    for report in (by_openpyxl, audit(saved)):
        assert (report.findings, report.additions) == ([], [])
        assert [(item.expected, item.found) for item in report.changed_inputs] == [
            ("0.0425", "0.25"),
            ("2", "=1/2"),
            ("1658.5545", "1660"),
        ]
        assert report.recalculation.worst_difference < 1e-9


def test_overwritten_altered_and_cleared_cells(audited, cell):
    formula = cell("standard.assurance", 3).value
    cell("standard.assurance", 3).value = 0.5
    cell("scenario1.term", 1).value += "*1.01"
    cell("scenario3.share", 2).value = None
    cell("check1").value = "OK"
    cell("tolerance").value = 1
    report = audited()
    assert [(item.sheet, item.kind) for item in report.findings] == [
        ("Parameters", "constant"),
        ("Standard", "overwritten"),
        ("Scenario 1", "altered"),
        ("Scenario 3", "cleared"),
        ("Checks", "overwritten"),
    ]
    item = report.findings[1]
    assert (item.address, item.meaning) == ("F11", "Whole life assurance Aₓ")
    assert (item.found, item.expected) == ("0.5", formula)
    assert report.recalculation.agrees is False


def test_a_column_changed_alike_is_one_finding_and_its_effect_is_shown(audited, cell, run):
    for row in range(8):
        cell("scenario1.whole_life", row).value += "*1.01"
    report = audited()
    (finding,) = report.findings
    assert (finding.kind, finding.address, finding.cells) == ("altered", "K8:K15", 8)
    assert report.recalculation.worst_difference == pytest.approx(0.01)
    status, out, _ = run("audit", "edited.xlsx", "--json")
    assert status == 1 and json.loads(out)["sound"] is False
    assert json.loads(out)["findings"][0]["address"] == "K8:K15"


def test_a_changed_chart_point_shows_in_the_comparison(audited, cell):
    cell("results.term").value = 1
    assert "Results!" in audited().recalculation.detail


def test_a_harmless_overwrite_is_a_finding_that_moves_nothing(audited, cell, small):
    cell("scenario1.term").value = small.calculation.value("scenario1.term")
    report = audited()
    assert [item.kind for item in report.findings] == ["overwritten"]
    assert report.recalculation.agrees


@pytest.mark.parametrize(("typed", "kind"), [(0.5, "checks"), ("four", "error")])
def test_an_invalid_input_is_not_sound(audited, cell, typed, kind):
    cell("interest_rate").value = typed
    report = audited()
    assert [item.kind for item in report.findings] == [kind]
    assert "Parameters!B6 is not a rate" in report.recalculation.detail


def test_hidden_things_manual_calculation_and_a_moved_name(audited, book):
    book["Check fund"].sheet_state = "veryHidden"
    book["Standard"].row_dimensions[12].hidden = True
    book["Option"].column_dimensions["B"].hidden = True
    book.calculation.calcMode = "manual"
    book.defined_names["term_years"] = DefinedName("term_years", attr_text="Parameters!$B$9")
    found = [f"{item.sheet} {item.message}" for item in audited().findings]
    for said in (
        "Check fund this sheet is hidden",
        "rows: 12",
        "columns: B",
        "manual",
        "term_years",
    ):
        assert sum(said in text for text in found) == 1


def test_stale_stored_values_are_one_finding(built, tmp_path):
    report = patched(
        built, tmp_path, "xl/worksheets/sheet2.xml", lambda x: x.replace(">0.0425<", ">0.05<")
    )
    (finding,) = report.findings
    assert finding.kind == "stale" and finding.cells > 100


def test_an_error_value_does_not_hide_stale_values_elsewhere(built, tmp_path):
    def spoil(xml):
        return re.sub(r"<f>B9-B10</f>", "<f>1/0</f>", re.sub(r"(<f>1-D30</f><v>)", r"\g<1>1", xml))

    report = patched(built, tmp_path, STANDARD, spoil)
    assert [item.kind for item in report.findings] == ["altered", "error", "stale"]
    assert report.findings[-1].address == "E30"


def test_added_notes_and_sheets_are_listed_and_not_faulted(audited, book):
    book["Standard"]["K9"] = "Looks right"
    book["Standard"]["K10"] = "=1/0"
    book["Standard"]["XFD1048576"] = 1
    book["Standard"]["B9"].comment = Comment("Checked", "Reviewer")
    book["About"]["A1"] = "My own title"
    book.create_sheet("Mine", 0)["A1"] = "=SOMETHING([1]Other!A1,{1;2})"
    report = audited()
    assert report.findings == []
    assert [item.kind for item in report.additions] == ["sheet", "label", *["note"] * 3, "comment"]


@pytest.mark.parametrize(
    ("sheet", "edit", "said"),
    [
        ("Standard", lambda s: s.insert_rows(20, 2), "2 rows were inserted at or before row 20"),
        ("Standard", lambda s: s.delete_rows(20), "1 row was deleted at or before row 20"),
        ("Scenario 2", lambda s: s.delete_rows(10), "1 row was deleted at or before row 10"),
        ("Scenario 3", lambda s: s.insert_cols(4), "1 column was inserted at or before column D"),
        ("Option", lambda s: s.delete_cols(3), "1 column was deleted at or before column C"),
        ("Parameters", lambda s: s.insert_rows(1), "1 row was inserted at or before row 1"),
        ("Checks", lambda s: s.delete_rows(40), "1 row was deleted at or before row 40"),
        ("Data", lambda s: s.delete_rows(30), "1 row was deleted at or before row 30"),
        ("Impaired", lambda s: s.parent.remove(s), "was deleted"),
        ("Impaired", lambda s: setattr(s, "title", "Heavy"), "renamed without its formulas"),
    ],
)
def test_a_change_of_structure_is_one_finding(audited, book, sheet, edit, said):
    edit(book[sheet])
    (finding,) = audited().findings
    assert finding.sheet == sheet and said in finding.message


def test_an_inserted_row_is_one_finding_when_references_follow_it_as_in_excel(audited, book, cell):
    def follow(formula, sheet):
        prefix = "(?<![!\\w$])" if sheet == "Standard" else "Standard!"
        return re.sub(
            rf"{prefix}\$?[A-Z]\$?\d+(?::\$?[A-Z]\$?\d+)?",
            lambda ref: re.sub(r"\d+", lambda n: str(int(n[0]) + (int(n[0]) >= 20)), ref[0]),
            formula,
        )

    cell("scenario1.term").value = 5
    book["Standard"].insert_rows(20)
    for sheet in book:
        for formula in (c for row in sheet.iter_rows() for c in row if c.data_type == "f"):
            formula.value = follow(formula.value, sheet.title)
    assert [item.kind for item in audited().findings] == ["structure", "overwritten"]


def test_a_sheet_renamed_with_its_formulas_is_not_a_fault(audited, book):
    book["Standard"].title = "Tom's table"
    for sheet in book:
        for formula in (c for row in sheet.iter_rows() for c in row if c.data_type == "f"):
            formula.value = formula.value.replace("Standard!", "'Tom''s table'!")
    report = audited()
    assert report.findings == [] and report.recalculation.agrees
    assert [(item.sheet, item.found) for item in report.additions] == [("Standard", "Tom's table")]


def test_a_row_added_to_the_audit_trail_does_not_stop_the_recalculation(audited, book):
    book["Audit trail"].insert_rows(30)
    report = audited()
    assert [item.kind for item in report.findings] == ["structure"] and report.recalculation.agrees


def test_other_ages_pasted_in_are_not_taken_for_moved_rows(audited, cell):
    for row in range(33):
        cell("data.age", row).value -= 3
    assert ("constant", "Age x") in [(item.kind, item.meaning) for item in audited().findings]


def test_a_sheet_pasted_as_values_is_one_finding(audited, book, small):
    for formula in (c for row in book["Option"].iter_rows() for c in row if c.data_type == "f"):
        formula.value = small.calculation.at("Option", (formula.row - 1, formula.column - 1))
    (finding,) = audited().findings
    assert "pasted as values" in finding.message


def test_shared_formulas_as_excel_stores_them(built, tmp_path):
    def share(xml):
        xml = xml.replace("<f>1-D8</f>", '<f t="shared" ref="E8:E40" si="0">1-D8</f>')
        return re.sub(r"<f>1-D\d+</f>", '<f t="shared" si="0"/>', xml)

    assert patched(built, tmp_path, STANDARD, share).findings == []


def test_respellings_are_the_same_formula_and_other_changes_are_not():
    built = canonical('=IF(Data!$B$8>0,A1/1%,"a b")', "Own")
    assert canonical("=+if( 'Data'!B8:B8 > 0.0, Own!a1/1%, \"a b\")", "Own") == built
    for other in (
        '=IF(Data!B9>0,A1/1%,"a b")',
        '=IF(B8>0,A1/1%,"a b")',
        '=IF(Data!B8>0,A1/1%,"ab")',
    ):
        assert canonical(other, "Own") != built


def test_files_that_cannot_be_audited_exit_2_with_the_reason(run, built, tmp_path):
    data, properties = built.read_bytes(), "docProps/custom.xml"
    version = f'{VERSION_PROPERTY}"><vt:lpwstr>'
    files = {
        "not built by ca2-workbook": xlsx([[1]]),
        "damaged": data[: len(data) // 2],
        "password": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
        "not an .xlsx": b"age,lx",
        "later release": rewritten(
            data, properties, lambda x: x.replace(f"{version}{LAYOUT_VERSION}", f"{version}999")
        ),
        "damaged build record": rewritten(data, properties, lambda x: x.replace('record 2"', 'x"')),
    }
    for reason, content in files.items():
        (tmp_path / "other.xlsx").write_bytes(content)
        status, out, err = run("audit", "other.xlsx", "--json")
        assert status == 2 and reason in err and reason in json.loads(out)["error"]
