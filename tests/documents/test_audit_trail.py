"""What the audit trail says of the workbook is so, and its instructions work."""

import re
from dataclasses import replace

import openpyxl
import pytest

from ca2_workbook.documents.sheet_map import feeds
from ca2_workbook.documents.what_ifs import limiting_case
from ca2_workbook.files.templates import template
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.reference.life import Life
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.values import Expression
from ca2_workbook.tables.life_table import LifeTable
from tests.documents.support import audit_trail_of, summary_of
from tests.support import cells_of, disagreements, exam_on, shown_in


@pytest.fixture(scope="module")
def words(exam):
    return audit_trail_of(exam)


def test_the_formulas_that_it_quotes_are_in_the_cells_that_it_names(words, exam_file):
    book = openpyxl.load_workbook(exam_file)
    quoted = re.findall(r"([A-Z]\d+) is `(=.*?)`", words)
    sheets = ("Standard", "Standard", "Impaired", *["Scenario 1"] * 3, "Scenario 3")
    for sheet, (cell, formula) in zip(sheets, quoted, strict=True):
        assert book[sheet][cell].value == formula


def test_its_references_follow_the_workbook_and_none_is_typed(words, exam):
    assert "B8:B111 of the Data sheet" in words and "closing row, row 112" in words
    rates = audit_trail_of(exam_on(LifeTable("Rates", 40, "qx", exam.table.qx[23:90])))
    assert "B8:B74 of the Data sheet" in rates and "closing row, row 76" in rates
    typed = re.findall(r"\b[A-Z]\d+\b|columns? [A-Z]\b", template("audit_trail.md"))
    assert set(typed) == {"A2"}  # the status, which the standard puts there on every sheet


def test_the_limiting_cases_are_real_recalculations(words, exam):
    assert "the largest difference is £0.00 | OK" in words
    assert "no premium is above £0.00 | OK" in words
    unchanged = limiting_case(exam.calculation, "mortality_multiple", 2)
    assert unchanged == pytest.approx((364.69 - 204.12, 98.41), abs=0.01)


def test_every_amount_in_the_summary_is_in_the_workbook_or_the_audit_trail(words, exam):
    values = shown_in(exam.plan, exam.calculation)
    found = {f"{v:,.{places}f}" for v in values if isinstance(v, float) for places in range(6)}
    quoted = set(re.findall(r"(?<![\d.,])\d[\d,]*[.,]\d+\b(?![.,]?\d|%)", summary_of(exam)))
    assert len(quoted) > 80
    assert {figure for figure in quoted - found if figure not in words} == set()


def test_a_check_that_asks_for_review_is_reported_beside_its_step():
    words = audit_trail_of(exam_on(ages="17-30"))
    assert re.search(r"rises at each priced age[^|]*\|[^|]*\| REVIEW", words)
    assert re.search(r"between 1 and k[^|]*\|[^|]*\| OK", words)


def test_other_entry_ages_can_be_typed_in(exam):
    areas = exam.plan.areas
    typed = {areas["scenario1.age"]: range(30, 71), areas["option.age"]: range(31, 62)}
    typed |= exam.typed(**{"funds.entry_age": 30, "funds.option_entry_age": 31})
    basis = replace(exam.basis, ages=(30, 70), option_ages=(31, 61))
    with exam.calculation.changed(typed):
        assert disagreements(exam.calculation, expected_results(basis, exam.table)) == []
        assert exam.calculation.value("status_banner") == "Checks: OK"


def test_its_formula_for_an_endowment_is_right(words, exam):
    formula, cell = re.search(r"type `(.*?)` in Scenario 1 (\w+)", words).groups()
    area, life = Area.parse(f"'Scenario 1'!{cell}"), Life.on(exam.table, 0.0425)
    assert area.positions[0] not in cells_of(exam.plan)["Scenario 1"]
    with exam.calculation.changed({area: [Expression(formula)]}):
        (rate,) = exam.calculation.read(area)
    assert rate == pytest.approx(1000 * (1 / life.annuity(50, 10) - 0.0425 / 1.0425))


def test_the_picture_follows_the_formulas(exam):
    assert sorted(feeds(exam.plan)) == [
        ("data", "standard"),
        *(("impaired", "option"), ("impaired", "scenario2")),
        ("option", "scenario3"),
        *(("scenario1", "results"), ("scenario1", "scenario2")),
        *(("scenario2", "results"), ("scenario3", "results")),
        *(("standard", "impaired"), ("standard", "option"), ("standard", "scenario1")),
    ]
