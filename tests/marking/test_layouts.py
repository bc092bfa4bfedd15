"""Results that are not a table by age: a long list, and a model for one age at a time."""

import openpyxl
import pytest

from ca2_workbook.tables.built_in import am92
from tests.marking.generated import HEADINGS, RESULTS, Attempt, Layout


@pytest.mark.parametrize("by_age", [True, False])
def test_a_long_list_is_split_by_its_products(marked, tmp_path, by_age):
    attempt = Attempt(Layout(), ["term for life"])
    rows = [
        [HEADINGS[result], age, attempt.values[sheet][at]]
        for result in reversed(RESULTS)
        for age in attempt.places[result][3]
        for sheet, at in [attempt.cell(result, age)]
    ]
    book = openpyxl.Workbook()
    for row in [["Product", "Age", "Premium"], *sorted(rows, key=lambda row: row[1] * by_age)]:
        book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    verdicts = marked(tmp_path / "list.xlsx").verdicts
    assert [verdict.word for verdict in verdicts.values()] == ["right", "wrong", "right", "right"]
    assert [mistake.kind for mistake in verdicts["term"].mistakes] == ["term_whole_life_annuity"]


def calculator(path, paying=10, function="SUM"):
    book = openpyxl.Workbook()
    sheet, table = book.active, book.create_sheet("Table")
    for age in range(17, 200):
        table.append([age, am92().lives(age) if age in am92().ages else 0])
    claims, premiums = (f"1000*{function}(D6:D{{}})", "SUM(C6:C{})")
    sheet.append(["Age at entry", 60])
    sheet.append(["Whole life premium", f"={claims.format(76)}/{premiums.format(76)}"])
    sheet.append(["Term premium", f"={claims.format(15)}/{premiums.format(5 + paying)}"])
    sheet.append([])
    sheet.append(["Year", "Lives", "Premiums", "Claims"])
    for row in range(6, 77):
        lives = f"=VLOOKUP($B$1+A{row},Table!$A$1:$B$183,2,FALSE)"
        deaths = f"=(B{row}-B{row + 1})/1.0425^(A{row}+1)"
        sheet.append([row - 6, lives, f"=B{row}/1.0425^A{row}", deaths])
    book.save(path)
    return path


def test_each_age_is_put_into_a_model_for_one_age(marked, tmp_path):
    marks = marked(calculator(tmp_path / "one.xlsx", paying=71))
    whole_life, term, impaired, _ = marks.verdicts.values()
    assert (whole_life.word, whole_life.cells, impaired.word) == ("right", "B2", "missing")
    assert [(m.kind, str(m.cell)) for m in term.mistakes] == [
        ("term_whole_life_annuity", "Sheet!B3")
    ]
    assert "each age was put into Sheet!B1" in marks.notes[0]


def test_a_model_for_one_age_that_cannot_be_run_is_called_what_it_is(marked, tmp_path):
    marks = marked(calculator(tmp_path / "one.xlsx", function="MYMACRO"))
    assert not marks.has_results
    assert "seems to price one age at a time" in marks.notes[-1]


def test_a_tutors_line_shows_that_ages_are_left_out(run, tmp_path):
    Attempt(Layout(step=5)).save(tmp_path / "a.xlsx")
    Attempt().save(tmp_path / "b.xlsx")
    some, every = run("mark", "a.xlsx", "b.xlsx").out.splitlines()
    assert "whole life right (only 9 of 41 ages)" in some
    assert every == "b.xlsx: whole life right, term right, impaired right, option right"
