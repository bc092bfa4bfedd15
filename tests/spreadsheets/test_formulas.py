"""The one reading of formulas, on the spellings that are easily misread."""

import pytest

from ca2_workbook.spreadsheets.addresses import LAST_ROW
from ca2_workbook.spreadsheets.formulas import CopiedDown, parse, shifted, words_in
from ca2_workbook.spreadsheets.workarounds import for_the_engine, passing_over_gaps

AWKWARD = """='My B2 inputs'!B2+Rates[Q1]*SUM(A:A,3:$4)+LOG10(c$3)&"D4"+q1_rate%"""


def test_sheets_tables_whole_lines_and_text_are_told_apart():
    references = parse(AWKWARD, "Own").references
    assert references[:2] == (("MY B2 INPUTS", 1, 1, 1, 1), ("OWN", 0, 0, LAST_ROW, 0))
    assert len(references) == 4 and words_in(AWKWARD) == {"RATES[Q1]", "SUM", "LOG10", "Q1_RATE"}
    assert shifted(AWKWARD, 1, 1) == (
        """='My B2 inputs'!C3+Rates[Q1]*SUM(B:B,4:$4)+LOG10(D$3)&"D4"+q1_rate%"""
    )
    assert list(CopiedDown.of(AWKWARD, 3))[1:] == [shifted(AWKWARD, down) for down in (1, 2)]


def test_a_range_may_name_its_sheet_at_both_ends():
    assert parse("=SUM(Data!A1:Data!B2)", "") == parse("=SUM(Data!A1:B2)", "")


@pytest.mark.parametrize("text", ["=SUM(A1", '="open', "=", "=?", "=)("])
def test_what_is_no_formula_is_left_as_it_is(text):
    assert shifted(text, 1) == text and parse(text, "").references == ()


def test_workarounds_reach_inside_calls_but_not_inside_text():
    assert for_the_engine('=POWER(v,ROW(A2:A4))&"EXP(1)"') == '=((v)^(SEQUENCE(3,1,2)))&"EXP(1)"'
    assert for_the_engine("=ROW(ages)") is None
    assert passing_over_gaps("=LOOKUP(MAX(A1,B1),x,y)") == "=INDEX(y,MATCH(MAX(A1,B1),x,1))"
