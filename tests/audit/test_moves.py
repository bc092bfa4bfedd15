"""Rows, columns, sheets and charts that were moved or deleted in LibreOffice."""

import pytest

from ca2_workbook.audit.inspection import audit
from ca2_workbook.spreadsheets.addresses import address, column_letters
from tests.audit.sequences import CUT, FAULTS, HARMLESS, INSIDE, Original, Sequence
from tests.audit.support import LAYOUT_1, kinds

OLD = LAYOUT_1["basis"]


@pytest.mark.parametrize("kind", [HARMLESS, INSIDE, CUT, *FAULTS])
def test_a_seeded_sequence_of_edits(built, edit, kind):
    sequence = Sequence(Original(built.path), 0, kind)
    _, is_right, report = sequence.judge(edit(built.path, sequence.edits))
    assert is_right, (sequence.edits, report.findings)


@pytest.mark.parametrize("book", LAYOUT_1)
def test_a_seeded_sequence_in_layout_1(edit, book):
    sequence = Sequence(Original(LAYOUT_1[book].path), 0, "overwritten")
    _, is_right, report = sequence.judge(edit(LAYOUT_1[book].path, sequence.edits))
    assert is_right, (sequence.edits, report.findings)


def test_a_premium_overwritten_below_new_rows_is_named_where_it_now_is(built, edit):
    sheet, row, column = built.place("scenario1.whole_life", 2)
    edits = [
        ("type", sheet, row, column, 1),
        ("insert", sheet, "row", 3, 20_000),
        ("insert", sheet, "column", 0, 300),
        ("rename", sheet, "Tom's rates"),
    ]
    report = audit(edit(built.path, edits))
    now = ("Tom's rates", address(row + 20_000, column + 300))
    assert [(f.kind, f.sheet, f.address) for f in report.findings] == [("overwritten", *now)]
    assert now in [(d.sheet, d.address) for d in report.recalculation.differences]
    assert report.recalculation.differences[0].message.endswith("too low at age 90")


def test_a_reference_put_back_where_it_used_to_point_is_an_altered_formula(built, edit):
    sheet, *at = built.place("results.term", 3)
    source, *old = built.place("scenario1.term", 3)
    edits = [("insert", source, "row", 2, 1), ("type", sheet, *at, f"=$'{source}'.{address(*old)}")]
    (finding,) = audit(edit(built.path, edits)).findings
    assert (finding.kind, finding.sheet, finding.address) == ("altered", sheet, address(*at))


def test_an_empty_column_trips_no_check(built, edit):
    report = audit(edit(built.path, [("insert", "Scenario 1", "column", 3, 1)]))
    assert (report.findings, report.recalculation.checks_failed) == ([], 0)
    assert [(i.kind, i.address, i.message) for i in report.additions] == [
        ("insertion", "D:D", "column D was inserted")
    ]


def test_in_layout_1_the_column_is_named_as_the_cause_of_the_alarm(edit):
    report = audit(edit(OLD.path, [("insert", "Scenario 1", "column", 3, 1)]))
    assert (report.findings, report.recalculation.checks_failed) == ([], 1)
    assert report.recalculation.agrees
    (insertion,) = report.additions
    assert "is the cause of a false alarm in “Scenario 1: no cell holds" in insertion.message


def test_a_false_alarm_does_not_excuse_a_true_one(edit):
    sheet, row, column = OLD.place("interest_rate")
    edits = [
        ("type", sheet, row, column, 0.5),
        ("insert", "Scenario 1", "column", 3, 1),
        ("insert", sheet, "row", 0, 2),
    ]
    report = audit(edit(OLD.path, edits))
    assert kinds(report.findings) == ["checks"]
    assert f"{sheet}!{address(row + 2, column)} is not a rate" in report.recalculation.detail


def test_only_the_row_that_breaks_a_lookup_is_blamed(edit):
    sheet, row, _ = OLD.place("standard.lx", 60 - 17)
    edits = [("insert", sheet, "row", row, 1), ("insert", "Scenario 2", "row", 20, 1)]
    report = audit(edit(OLD.path, edits))
    (finding,) = report.findings
    assert (finding.kind, finding.sheet, finding.address) == ("structure", sheet, "51:51")
    assert report.recalculation.agrees is False and kinds(report.additions) == ["insertion"]


def test_a_lookup_passes_over_a_new_row(edit):
    book = LAYOUT_1["contracts"]
    sheet, row, column = book.place("table1.age", 30)
    edits = [("insert", sheet, "row", row, 2), ("type", sheet, row, column, "My note")]
    report = audit(edit(book.path, edits))
    assert report.findings == [] and report.recalculation.agrees


@pytest.mark.parametrize(("typed", "found"), [(None, []), ("=2*50", ["structure"])])
def test_a_row_in_a_summed_range_breaks_it_once_it_holds_a_number(edit, typed, found):
    book = LAYOUT_1["contracts"]
    sheet, row, column = book.place("contract1.benefits", 5)
    edits = [("insert", sheet, "row", row, 1), ("type", sheet, row, column, typed)]
    report = audit(edit(book.path, edits))
    assert kinds(report.findings) == found
    gaps = [difference.difference for difference in report.recalculation.differences]
    assert gaps[:1] == [pytest.approx(100)] * len(found)


@pytest.mark.parametrize("offset", [0, 4, 7])
def test_a_deleted_row_is_one_finding_and_the_rest_is_still_compared(built, edit, offset):
    sheet, row, _ = built.place("scenario2.age", offset)
    other, *at = built.place("standard.annuity", 20)
    edits = [("delete", sheet, "row", row, 1), ("append", other, *at, "+0")]
    deleted, altered = audit(edit(built.path, edits)).findings
    assert (deleted.kind, deleted.sheet, deleted.address) == (
        "structure",
        sheet,
        f"{row + 1}:{row + 1}",
    )
    assert f"at age {88 + offset}" in deleted.message
    assert (altered.kind, altered.address) == ("altered", address(*at))


def test_a_reference_mended_after_a_deletion_is_part_of_that_finding(built, edit):
    sheet, row, column = built.place("results.whole_life", 3)
    source, *at = built.place("scenario1.whole_life", 3)
    edits = [
        ("delete", source, "row", at[0], 1),
        ("type", sheet, row, column, f"=$'{source}'.{address(*at)}"),
    ]
    (finding,) = audit(edit(built.path, edits)).findings
    assert finding.message.endswith("with other cells read instead in 1")


def test_a_column_deleted_and_another_put_in_its_place(built, edit):
    sheet, _, column = built.place("standard.assurance")
    edits = [("insert", sheet, "column", column + 1, 1), ("delete", sheet, "column", column, 1)]
    (finding,) = audit(edit(built.path, edits)).findings
    assert (finding.meaning, finding.address[0]) == (
        "Whole life assurance Aₓ",
        column_letters(column),
    )


def test_a_deleted_sheet_is_one_finding(built, edit):
    (finding,) = audit(edit(built.path, [("delete_sheet", "Impaired")])).findings
    assert (finding.kind, finding.sheet) == ("structure", "Impaired")


def test_the_other_contracts_are_still_recalculated_when_one_is_deleted(edit):
    report = audit(edit(LAYOUT_1["contracts"].path, [("delete_sheet", "Contract 2")]))
    assert kinds(report.findings) == ["structure"]
    assert {difference.sheet for difference in report.recalculation.differences} == {"Overview"}


@pytest.mark.parametrize(("line", "count"), [("row", 45), ("column", 9)])
def test_a_copy_of_a_table_is_not_taken_for_the_table(built, edit, line, count):
    edits = [("insert", "Data", line, 0, count), ("copy", "Data", line, count, 0, count)]
    report = audit(edit(built.path, edits))
    assert report.findings == [] and report.additions[0].address in ("1:45", "A:I")


def test_a_deleted_blank_row_and_copied_sheets_are_no_fault(built, edit):
    rows = {row for row, _ in Original(built.path).sheets["Parameters"].values}
    blank = min(set(range(max(rows))) - rows)
    edits = [
        ("delete", "Parameters", "row", blank, 1),
        ("copy_sheet", "Results", "My results"),
        ("copy_sheet", "Parameters", "My parameters"),
    ]
    report = audit(edit(built.path, edits))
    assert report.findings == [] and set(kinds(report.additions)) == {"sheet", "spacing", "plot"}


def test_a_contract_chart_of_layout_1_that_stops_short(edit):
    book = LAYOUT_1["contracts"]
    sheet, row, column = book.place("contract2.reserve")
    cells = f"$'{sheet}'.{address(row, column)}:{address(row + 30, column)}"
    (finding,) = audit(edit(book.path, [("replot", sheet, 0, cells)])).findings
    assert (finding.kind, finding.sheet) == ("chart", sheet) and str(row + 31) in finding.found
