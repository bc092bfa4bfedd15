"""The exam workbook's results and checks, calculated by formualizer."""

from dataclasses import replace
from itertools import count, takewhile

import pytest
from hypothesis import given, settings

from ca2_workbook.basis import INPUT_LIMITS
from ca2_workbook.errors import InputError
from ca2_workbook.layout.checks import unmet
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.tables.built_in import sult
from ca2_workbook.tables.life_table import LifeTable
from tests import strategies
from tests.engines import by_formualizer, stored
from tests.exam.cases import CASES, FAULTS, as_entered, assert_right, changes
from tests.support import disagreements, exam_on, shown_in


def test_the_stored_values_are_right(exam, exam_file):
    results = stored(exam_file, exam.plan.areas)
    assert_right(exam, "the exam", results)
    assert results.value("checks_to_review") == 0


@pytest.mark.parametrize("case", CASES)
def test_formualizer_agrees_on_the_written_file(exam, exam_file, case):
    assert_right(exam, case, by_formualizer(exam_file, exam.plan.areas, changes(exam, case)))


def test_the_faults_trip_every_check_by_its_own_arithmetic(exam):
    """The other engines must give the same statuses, so each check is seen to fail in all three."""
    results = exam.calculation
    checks = list(takewhile(results.areas.__contains__, (f"check{n}" for n in count(1))))
    tripped = set()
    for case in set(FAULTS) - {"inputs not numbers"}:  # engines are not compared in full on that
        with results.changed(as_entered(changes(exam, case))):
            tripped |= {
                check
                for check in checks
                if results.number(f"{check}_difference") > 0 and results.value(check) != "OK"
            }
    assert len(checks) > 60
    assert [results.value(f"{check}_what") for check in checks if check not in tripped] == []


@settings(max_examples=120)
@given(strategies.exams())
def test_any_valid_basis_and_table_agrees_with_numpy_and_fails_no_check(drawn):
    table, chosen = drawn
    basis, _, _, results = exam_on(table, **chosen)
    assert disagreements(results, expected_results(basis, table)) == []
    assert (unmet(results, "FAIL"), results.value("checks_failed")) == ([], 0)


@settings(max_examples=60)
@given(strategies.inputs)
def test_any_inputs_typed_into_the_workbook_flow_through(exam, typed):
    with exam.calculation.changed(exam.typed(**typed)):
        expected = expected_results(replace(exam.basis, **typed), exam.table)
        assert disagreements(exam.calculation, expected) == []
        assert exam.calculation.value("checks_failed") == 0


@pytest.mark.parametrize("bad", [None, "text", -7])
@pytest.mark.parametrize("key", INPUT_LIMITS)
def test_a_bad_input_fails_its_own_check(exam, key, bad):
    with exam.calculation.changed(exam.typed(**{key: bad})):
        assert any(key in what for what in unmet(exam.calculation, "FAIL"))
        assert exam.calculation.number("checks_failed") > 0


def test_no_heading_keeps_an_old_input(exam):
    typed = {"interest_rate": 0.07, "term_years": 13, "mortality_multiple": 3.5, "option_years": 7}
    typed |= {"option_take_up": 0.455, "basic_sum_assured": 5500, "additional_sum_assured": 2.5}
    with exam.calculation.changed(exam.typed(**typed, rate_unit=250)):
        shown = shown_in(exam.plan, exam.calculation)
    text = "\n".join(value for value in shown if isinstance(value, str))
    for old in ("4.25", "10-year", "10 years", "30%", "10,000", "1,000", "2 times", "doubl"):
        assert old not in text
    assert "Cover of £5,500. After 7 years, 45.5% opt for £2.5 more." in text
    assert "13-year term rate" in text
    assert "at 7% a year" in text


def test_pasted_lx_turns_the_published_check_into_a_review(exam):
    with exam.calculation.changed({exam.plan.areas["data.lx"].cell(33): [9712.0]}):
        assert unmet(exam.calculation, "REVIEW") == ["Not compared: table is no longer AM92"]
        assert exam.calculation.value("status_banner") == "Checks: OK, 1 to REVIEW"


def test_a_wrong_death_rate_fails_the_published_check(exam):
    with exam.calculation.changed({exam.plan.areas["commutation.qx"].cell(50): [0.02]}):
        assert "AM92: factors round to the printed values" in unmet(exam.calculation, "FAIL")


def test_the_published_check_follows_the_content_and_not_the_name(exam):
    rescaled = LifeTable("Mine", 20, "lx", tuple(10 * lives for lives in exam.table.lx[3:]))
    assert "commutation.worst" in exam_on(rescaled).plan.areas
    assert "commutation.worst" not in exam_on(replace(sult(), name="AM92")).plan.areas


def test_a_table_closed_early_asks_for_review(exam):
    results = exam_on(replace(exam.table, values=exam.table.lx[: 100 - 16])).calculation
    assert results.number("review.cut_off") == pytest.approx(95.8476 / 1658.5545)
    assert "Data: closing the table at its last age cuts off few lives" in unmet(results, "REVIEW")


def test_an_option_that_costs_nothing_is_exactly_nothing(exam):
    with exam.calculation.changed(exam.typed(mortality_multiple=1)):
        for key in ("option_premium", "new_policy_cost", "basic_policy_cost"):
            assert set(exam.calculation.column(f"results.{key}")) == {0}
        assert exam.calculation.value("status_banner") == "Checks: OK"


def test_doubled_mortality_is_a_rating_of_six_to_ten_years(exam):
    ratings = exam.calculation.numbers("review.age_rating")
    # From the exact answers: 25.889 lies between the standard rates at 56 and 57.
    assert ratings[0] == pytest.approx(
        6 + (25.88924858 - 25.25140719) / (26.69559828 - 25.25140719)
    )
    assert 6 < min(ratings) < max(ratings) < 10


def test_a_rating_never_leads_past_the_last_age_with_lives():
    results = exam_on(ages="84-116", mortality_multiple=10).calculation
    assert results.column("review.age_rating") == list(range(32, -1, -1))


def test_a_premium_a_rounding_error_short_of_certain_death_still_has_a_rating():
    level = LifeTable("Level", 47, "qx", (0.05,) * 76)
    results = exam_on(level, interest_rate=5e-6, mortality_multiple=20, ages="63-77").calculation
    assert results.numbers("review.age_rating") == pytest.approx(range(60, 45, -1))
    assert results.value("checks_failed") == 0


def test_a_rating_below_the_table_says_so():
    ratings = exam_on(ages="17-40", mortality_multiple=0.5).calculation.column("review.age_rating")
    assert ratings[0] == "not available"
    assert -9 < ratings[-1] < -6


def test_ages_without_lives_are_refused_with_a_remedy():
    with pytest.raises(InputError, match=r"only from age 17 to 116.*--set ages=17-116"):
        exam_on(ages="10-118")
