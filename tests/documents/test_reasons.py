"""Every "because" and "so" in the documents is a result, and is tested like one."""

import re
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import Phase, given, settings

from ca2_workbook.documents.curves import Curve
from ca2_workbook.documents.drivers import Drivers
from ca2_workbook.tables.built_in import sult
from ca2_workbook.tables.life_table import LifeTable
from tests import strategies
from tests.documents.reasons import REASONS, Model
from tests.documents.support import audit_trail_of, summary_of
from tests.support import exam_on

BASES = {
    "the exam": {},
    "another table": {"table": sult(), "ages": "40-100", "option_ages": "40-95"},
    "young lives": {"ages": "30-45", "option_ages": "20-40"},
    "the youngest lives": {"ages": "17-20", "term_years": 2, "interest_rate": "25%"},
    "old lives": {"ages": "80-100", "option_ages": "75-100", "mortality_multiple": 3},
    "negative interest": {"interest_rate": "-3%", "option_years": 20, "term_years": 25},
    "lighter mortality": {"mortality_multiple": 0.5},
    "lighter mortality in the young": {"mortality_multiple": 0.5, "ages": "17-60"},
    "standard mortality": {"mortality_multiple": 1, "term_years": 100},
    "no take-up": {"option_take_up": 0},
    "no new policy": {"additional_sum_assured": 0, "option_take_up": 1},
    "few live to opt": {"option_years": 60},
    "none live to opt": {"option_years": 100},
}
GIVES_A_REASON = re.compile(r"\b(because|so|since)\b")
LITTER = re.compile(r"\b(nan|inf|None)\b|[{}]|\.\.| \.|−\D?0\.0+\b")


@cache
def built(basis):
    exam = exam_on(**BASES[basis])
    return exam, f"{summary_of(exam)} {audit_trail_of(exam)}"


def assert_reasons_hold(exam, words):
    model = Model(exam.basis, exam.table)
    assert [said for said, holds in REASONS.items() if said in words and not holds(model)] == []
    for warning in exam.basis.table_warnings(exam.table):  # the table's, which have their own tests
        words = words.replace(warning, "")
    giving_reasons = [s for s in re.split(r"\. | \| ", words) if GIVES_A_REASON.search(s)]
    assert [s for s in giving_reasons if not any(said in s for said in REASONS)] == []


@pytest.mark.parametrize("basis", BASES)
def test_each_reason_given_is_true_and_none_is_untested(basis):
    assert_reasons_hold(*built(basis))


def test_each_reason_is_given_on_one_of_those_bases():
    assert [said for said in REASONS if not any(said in built(b)[1] for b in BASES)] == []


@settings(max_examples=40, phases=[Phase.generate])
@given(strategies.exams())
def test_on_any_basis_the_reasons_hold_and_both_documents_read_cleanly(drawn):
    exam = exam_on(drawn[0], **drawn[1])
    summary, trail = summary_of(exam), audit_trail_of(exam)
    assert_reasons_hold(exam, f"{summary} {trail}")
    assert not re.search(r"sheet|\bcells?\b", summary)
    assert not LITTER.search(summary) and not LITTER.search(trail)


def test_a_reason_fails_on_a_basis_where_it_is_false(exam):
    young = Model(replace(exam.basis, ages=(30, 45), option_ages=(20, 40)), exam.table)
    assert not REASONS["because at these ages the shrinking chance of living to opt matters most"](
        young
    )
    # Under a level death rate the claim is just as certain, yet the premium all but doubles.
    level = exam_on(LifeTable("Level", 50, "qx", (0.2,) * 100))
    assert level.calculation.number("scenario2.ratio") == pytest.approx(2)
    assert "dearest years" not in summary_of(level) + audit_trail_of(level)


def test_drivers_that_do_not_multiply_out_or_are_too_close_name_no_cause():
    def main(result, **drivers):
        ages = range(len(result))
        curves = {name: (Curve(ages, values), 1) for name, values in drivers.items()}
        return Drivers(Curve(ages, result), curves).main()

    assert main([1, 6], a=[1, 2], b=[1, 3]) == "b"
    assert main([1, 0.5], a=[1, 0.25], b=[1, 2]) == "a"
    assert main([1, 7], a=[1, 2], b=[1, 3]) == main([1, 4.1], a=[1, 2], b=[1, 2.05]) == ""
    # b leads from end to end, but a leads at first.
    assert main([1, 3, 30], a=[1, 2, 2], b=[1, 1.5, 15]) == ""
