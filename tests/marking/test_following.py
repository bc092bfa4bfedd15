"""Following an attempt's formulas: to its answers, and back to a mistake that has no name."""

import openpyxl
import pytest

from ca2_workbook.marking import report
from ca2_workbook.marking.reading.attempt import read_attempt
from ca2_workbook.marking.reading.flow import Precedents
from ca2_workbook.marking.reading.series import find_series
from ca2_workbook.tables.built_in import am92
from tests.marking.generated import Attempt, Layout

HEADINGS = pytest.mark.parametrize("headings", ["plain", "none"])
FROM_IMPAIRED_LX = {
    "a2": "IF({l2}>0,1+{l2+1}/{l2}*{a2+1}/(1+{i}),1)",
    "A2": "1-{a2}*{i}/(1+{i})",
}


def words(marks):
    return [verdict.word for verdict in marks.verdicts.values()]


def blamed(marks):
    return {m.identity: m for verdict in marks.verdicts.values() for m in verdict.mistakes}.values()


@HEADINGS
def test_the_first_wrong_column_is_blamed_and_not_the_premium(marked, rewritten, headings):
    rewritten("PREMIUMS", TA="{Ax}-{E}*{Ax}")
    attempt = Attempt(Layout(headings=headings))
    marks = marked(attempt)
    assert words(marks) == ["right", "wrong", "right", "right"]
    (mistake,) = blamed(marks)
    assert tuple(mistake.cell) == attempt.cell("TA", 50)
    assert mistake.right == pytest.approx(0.033734, abs=5e-7)
    assert "Your formula is =B4-E4*B4." in str(mistake)


def test_one_slip_in_impaired_lx_is_counted_once(marked, rewritten):
    rewritten("IMPAIRED", l2="{l}*(1-{q2}/3)", **FROM_IMPAIRED_LX)
    attempt = Attempt()
    marks = marked(attempt)
    assert words(marks) == ["right", "right", "wrong", "wrong"]
    (mistake,) = blamed(marks)
    assert tuple(mistake.cell) == attempt.cell("l2", 50)
    assert marks.verdicts["option"].example[2] == pytest.approx(72.18, abs=0.005)


def test_the_same_slip_in_two_columns_is_found_in_both(marked, rewritten):
    rewritten("PREMIUMS", TA="{Ax}-{E}*{A@9}", ta="{ax}-{E}*{a@12}")
    attempt = Attempt()
    cells = {tuple(mistake.cell) for mistake in blamed(marked(attempt))}
    assert cells == {attempt.cell("TA", 50), attempt.cell("ta", 50)}


def test_a_right_column_that_is_no_step_is_not_blamed(marked, rewritten):
    rewritten("PREMIUMS", beyond="{E}*{A@10}", TA="{Ax}-0.9*{beyond}")
    attempt = Attempt()
    (mistake,) = blamed(marked(attempt))
    assert tuple(mistake.cell) == attempt.cell("TA", 50)


def test_what_could_not_be_checked_is_owned_up_to(marked, rewritten):
    rewritten("PREMIUMS", beyond="{E}*{A@11}", TA=None, term="({Ax}-{beyond})/{ta}")
    (mistake,) = blamed(marked(Attempt()))
    assert "may be earlier, in Premiums!I4:I44, which could not be checked" in str(mistake)


@HEADINGS
def test_a_column_that_feeds_a_right_answer_is_no_rival(marked, rewritten, headings):
    rewritten("PREMIUMS", early="1000*{Ax}*(1+{i})/{ax}", whole_life="{early}/(1+{i})/1000")
    assert words(marked(Attempt(Layout(headings=headings)))) == ["right"] * 4


def test_a_range_that_is_meant_to_move_is_left_alone(marked, tmp_path):
    book = openpyxl.Workbook()
    for row, age in enumerate(range(50, 118), 1):
        ten = f"B{row}:B{row + 9},C{row}:C{row + 9}"
        book.active.append(
            [
                age,
                am92().lives(age),
                f"=1.0425^-(A{row}-50)",
                f"=(B{row}-B{row + 1})/1.0425",
                f"=SUMPRODUCT({ten})/B{row}/C{row}",
                f"=SUMPRODUCT({ten.replace('B', 'D')})/B{row}/C{row}",
                f"=1000*F{row}/E{row}",
            ]
        )
    book.save(tmp_path / "moving.xlsx")
    marks = marked(tmp_path / "moving.xlsx")
    assert (words(marks), list(blamed(marks))) == (["missing", "right", "missing", "missing"], [])


def test_a_sliding_input_is_named_on_a_sheet_with_a_space(marked, tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet("My inputs")["B2"] = 0.0425
    for row, age in enumerate(range(50, 115), 1):
        p = f"B{row + 1}/B{row}"
        assurance = f"=(1-{p}+{p}*C{row + 1})/(1+'My inputs'!B{row + 1})"
        annuity = f"=1+{p}*D{row + 1}/(1+'My inputs'!$B$2)"
        book.active.append([age, am92().lives(age), assurance, annuity, f"=1000*C{row}/D{row}"])
    book.save(tmp_path / "space.xlsx")
    (mistake,) = marked(tmp_path / "space.xlsx").verdicts["whole_life"].mistakes
    assert "'My inputs'!B2 in Sheet!C1 slides" in mistake.did


@pytest.mark.parametrize(
    ("formula", "columns", "is_traced"),
    [
        ("VLOOKUP(A{row},$A$1:$D$41,3,FALSE)", "C", True),
        ("VLOOKUP(A{row},life,4,FALSE)", "D", True),
        ("INDEX(life,MATCH(A{row},$A$1:$A$41,0),2)", "B", True),
        ("B{row}*$H$1", "BD", True),
        ("VLOOKUP(A{row},life,$H$2,FALSE)", "", False),
    ],
)
def test_a_lookup_reads_only_the_column_that_it_fetches(tmp_path, formula, columns, is_traced):
    book = openpyxl.Workbook()
    for row, age in enumerate(range(50, 91), 1):
        book.active.append([age, age**0.5, age**0.6, age**0.7, "=" + formula.format(row=row)])
    book.active["H1"], book.active["H2"] = "=D5", 2
    name = openpyxl.workbook.defined_name.DefinedName("life", attr_text="Sheet!$A$1:$D$41")
    book.defined_names["life"] = name
    book.save(tmp_path / "lookup.xlsx")
    attempt = read_attempt(tmp_path / "lookup.xlsx")
    series = find_series(attempt, range(17, 121), [range(50, 91)])
    flow = Precedents(attempt, series)
    assert sorted("ABCD"[read.line] for read in flow.reads(series[-1])) == list(columns)
    assert flow.is_fully_traced(series[-1]) == is_traced


def test_pasted_numbers_get_no_advice_about_formulas(marked):
    attempt = Attempt(Layout(stored="values"), ["overtyped result"])
    (mistake,) = marked(attempt).verdicts["term"].mistakes
    assert mistake.kind == "overtyped"
    assert "formula" not in str(mistake)


def test_not_found_comes_with_a_reason(marked):
    text = " ".join(report.in_full(marked(Attempt(Layout(finished=3)))).split())
    assert "not found The work gets as far as the standard premium at the option date" in text
    verdict = marked(Attempt(Layout(finished=2))).verdicts["impaired"]
    assert verdict.note == "No row or column beside the ages has its figures or is headed as it."
