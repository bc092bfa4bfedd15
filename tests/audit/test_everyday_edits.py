"""Cutting and pasting, sorting, extending a table and changing format, all in LibreOffice."""

import json

import pytest

from ca2_workbook.audit.inspection import audit
from ca2_workbook.audit.report import as_json, as_text, rectangle
from ca2_workbook.spreadsheets.addresses import address
from tests.audit.support import LAYOUT_1, Built, kinds
from tests.support import ROOT

CONTRACTS = Built.at(ROOT / "tests" / "released" / "layout2" / "contracts.xlsx")
HEADINGS = 3  # rows


def block(book, first, last, above=0, rows=None):
    """From one key's column to another's: sheet, top, left, bottom and right."""
    (sheet, top, left, height), right = book.areas[first], book.areas[last].column
    return sheet, top - above, left, top + (rows or height) - 1, right


def corners(cells, down=0, across=0):
    return [(row + down, column + across) for row, column in (cells[1:3], cells[3:])]


def move(cells, down, across, sheet=None):
    return "move", cells, (sheet or cells[0], *corners(cells, down, across)[0])


def section(report, heading):
    """The lines of the text under a heading."""
    (found,) = (part for part in as_text(report).split("\n\n") if part.startswith(heading))
    return [line.strip() for line in found.splitlines()[1:]]


def input_row(built, key):
    sheet, row, _ = built.place(key)
    return sheet, row, 0, row, 7


@pytest.mark.parametrize(
    ("first", "last", "down", "across", "is_alarm"),
    [
        ("scenario1.later_lx", "scenario1.later_annuity", 0, 20, True),
        ("scenario1.whole_life", "scenario1.term", 0, 4, True),
        ("scenario1.age", "scenario1.endowment", 0, 20, True),
        ("scenario2.age", "scenario2.ratio", 2, 3, False),
        ("scenario1.survival", "scenario1.endowment", 2, 0, True),
    ],
)
def test_a_block_cut_and_pasted_is_one_line(built, edit, first, last, down, across, is_alarm):
    cells = block(built, first, last, HEADINGS + 1)
    report = audit(edit(built.path, [move(cells, down, across)]))
    assert report.findings == [] and report.recalculation.agrees
    (line,) = section(report, "Added")
    assert line.startswith(cells[0]) and "moved here from" in line
    assert report.additions[0].address.endswith(address(*corners(cells, down, across)[1]))
    assert ("false alarm" in line) == is_alarm == bool(report.recalculation.checks_failed)


@pytest.mark.parametrize("host", ["Parameters", "Mine"])
def test_a_moved_input_is_still_read_and_may_be_changed(built, edit, host):
    cells, (_, row, column) = input_row(built, "interest_rate"), built.place("interest_rate")
    edits = [
        ("add_sheet", "Mine"),
        move(cells, 60, 0, host),
        ("type", host, row + 60, column, 0.05),
    ]
    report = audit(edit(built.path, edits))
    assert report.findings == [] and report.recalculation.agrees
    (changed,) = report.changed_inputs
    assert (changed.sheet, changed.address) == (host, address(row + 60, column))
    assert kinds(report.additions) == ["sheet", "move"]
    assert report.additions[1].message.endswith(rectangle(corners(cells)))


def test_making_room_for_a_row_and_closing_its_gap_are_part_of_the_move(built, edit):
    sheet, row, *_ = cells = input_row(built, "interest_rate")
    edits = [
        ("insert", sheet, "row", row + 5, 1),
        move(cells, 5, 0),
        ("delete", sheet, "row", row, 1),
    ]
    report = audit(edit(built.path, edits))
    assert report.findings == [] and report.recalculation.agrees
    assert section(report, "Added") == [
        f"{sheet}!{rectangle(corners(cells, 4))}: moved here from {rectangle(corners(cells))}"
    ]


def test_a_fault_in_a_moved_block_is_named_where_it_now_is(edit):
    book = LAYOUT_1["basis"]
    sheet, row, column = book.place("scenario1.whole_life", 6)
    cells = block(book, "scenario1.age", "scenario1.term", HEADINGS + 1)
    report = audit(edit(book.path, [("type", sheet, row, column, 99), move(cells, 3, 2)]))
    (finding,) = report.findings
    assert (finding.kind, finding.address) == ("overwritten", address(row + 3, column + 2))
    assert report.recalculation.differences[0].message.endswith("too high at age 56")


def test_cells_cut_out_of_a_range_that_is_looked_up_are_one_finding(built, edit):
    cells = block(built, "standard.annuity", "standard.annuity", -2, rows=5)
    report = audit(edit(built.path, [move(cells, 0, 20)]))
    (finding,) = report.findings
    assert (finding.kind, finding.address) == ("structure", rectangle(corners(cells, 0, 20)))
    assert "out of a range" in finding.message and report.recalculation.agrees is False


def test_a_copy_that_no_reference_has_followed_is_not_a_move(built, edit):
    cells = block(built, "scenario1.whole_life", "scenario1.whole_life")
    edits = [("paste", cells, move(cells, 0, 5)[2]), ("clear", cells)]
    report = audit(edit(built.path, edits))
    assert kinds(report.findings) == ["cleared", "error"]
    assert report.findings[0].address == rectangle(corners(cells))
    assert set(kinds(report.additions)) == {"note"}


def test_a_deleted_column_is_not_found_on_a_copy_of_its_sheet(built, edit):
    sheet, _, column = built.place("scenario1.term_assurance")
    edits = [("copy_sheet", sheet, "Mine"), ("delete", sheet, "column", column, 1)]
    report = audit(edit(built.path, edits))
    assert (kinds(report.findings), kinds(report.additions)) == (["structure"], ["sheet"])


@pytest.mark.parametrize("sheet", ["scenario1", "scenario2"])
def test_sorted_rows_are_one_line_and_right_premiums_are_not_called_wrong(built, edit, sheet):
    last = {"scenario1": "term", "scenario2": "ratio"}[sheet]
    cells = block(built, f"{sheet}.age", f"{sheet}.{last}", rows=5)
    report = audit(edit(built.path, [("sort", cells)]))
    (line,) = section(report, "Findings")
    assert "rows put in another order" in line and ": 1 finding\n" in as_text(report)
    assert {item["summary"] for item in json.loads(as_json(report))["findings"]} == {line}
    # Other sheets read Scenario 2 by row, and so are wrong once it is sorted.
    wrong = {difference.sheet for difference in report.recalculation.differences}
    assert cells[0] not in wrong and bool(wrong) == (sheet == "scenario2")


def test_each_result_is_compared_at_the_age_typed_in_its_row(audited, cell):
    cell("scenario1.age", 1).value = 101
    cell("scenario1.age", 2).value = 88
    assert audited().recalculation.agrees
    cell("scenario1.term", 1).value += "+2"
    worst = audited().recalculation.differences[0]
    assert worst.message == "£2.00 per £1,000 too high at age 101"


def test_a_contract_whose_age_was_typed_over_is_left_out_of_the_comparison(edit):
    report = audit(edit(CONTRACTS.path, [("type", *CONTRACTS.place("contract1.entry_age"), 41)]))
    outcome = report.recalculation
    assert kinds(report.findings) == ["constant"]
    assert (outcome.agrees, outcome.differences) == (None, [])
    assert "leaves out Contract 1" in outcome.detail


def test_a_contracts_workbook_saved_as_ods_and_back_is_sound(edit):
    report = audit(edit(edit(CONTRACTS.path, [], "other.ods"), []))
    assert (report.findings, report.changed_inputs, report.additions) == ([], [], [])


@pytest.mark.parametrize("typed", [[], [99]])
def test_rows_that_continue_a_table_are_compared_with_its_formulas(built, edit, typed):
    sheet, _, left, foot, right = block(built, "scenario1.age", "scenario1.term")
    premium, edits = built.areas["scenario1.whole_life"].column, []
    for n in range(1, 6):
        edits.append(("paste", (sheet, foot, left, foot, right), (sheet, foot + n, left)))
        edits.append(("type", sheet, foot + n, left, 95 + n))
    edits += [("type", sheet, foot + 3, premium, value) for value in typed]
    report = audit(edit(built.path, edits))
    assert [(f.kind, f.address, f.found) for f in report.findings] == [
        ("overwritten", address(foot + 3, premium), str(value)) for value in typed
    ]
    (line,) = section(report, "Added")
    assert "5 rows added to the table" in line and "figures were not checked" in line
    assert "leaves out the rows added" in report.recalculation.detail


def test_typed_rows_under_a_table_are_said_not_to_be_checked(audited, cell):
    cell("scenario1.age", 8).value, cell("scenario1.whole_life", 8).value = 96, 99
    cell("scenario1.age", 9).value = "My note"
    report = audited()
    rows, note = section(report, "Added")
    assert report.findings == [] and note.endswith("added: My note")
    assert rows.endswith("1 row added to the table. Nothing there was checked")


@pytest.mark.parametrize("is_inserted", [True, False])
def test_a_new_column_is_one_line_with_each_cell_in_the_json(built, edit, is_inserted):
    sheet, top, column = built.place("scenario1.term")
    edits = [("insert", sheet, "column", column, 1)] * is_inserted
    column += not is_inserted
    edits += [("type", sheet, top + n, column, f"=A{top + n + 1}/12") for n in range(-1, 8)]
    report = audit(edit(built.path, edits))
    (line,) = section(report, "Added")
    assert "9 cells" in line and kinds(report.additions).count("note") == 9


def test_a_block_cleared_at_once_is_one_line(audited, cell):
    for key in ("assurance", "annuity", "later_age"):
        cell(f"scenario1.{key}", 2).value = cell(f"scenario1.{key}", 3).value = None
    report = audited()
    assert section(report, "Findings")[0].endswith("cleared, in 6 cells")
    assert kinds(report.findings).count("cleared") == 3


def test_another_age_for_the_fund_is_a_changed_input_and_no_finding(cell, audited):
    cell("funds.entry_age").value = 90
    report = audited()
    assert report.findings == [] and report.recalculation.agrees
    assert len(report.changed_inputs) == 1
