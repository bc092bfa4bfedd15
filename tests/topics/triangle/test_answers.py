"""Published answers, and others worked out here, through the written workbook."""

import tomllib

import pytest
from pytest import approx

from ca2_workbook.errors import InputError
from ca2_workbook.layout.checks import every_failure
from ca2_workbook.solving.questions_file import load_questions
from ca2_workbook.topics import example
from tests.topics.support import Solved, alarms
from tests.topics.triangle.random_questions import drawn

TAYLOR_ASHE = tomllib.loads(example("triangle"))["triangle"][0]["rows"]
SMALL = [[100, 150, 165], [200, 300], [400]]  # its factors are 1.5 and 1.1
FOUR = [[100, 180, 210, 215], [120, 200, 250], [90, 175], [130]]
NONE = "not available"


def test_taylor_and_ashe_as_in_mack(solve):
    found = solve(rows=TAYLOR_ASHE)
    assert found["factors"][0] == approx(3.49060655, abs=5e-9)
    assert found["reserves"][9] == approx(4625810.694425, abs=1e-6)
    assert found["errors"][1] == approx(75535.040757, abs=1e-6)
    assert found["reserve"] == approx(18680855.611924, abs=1e-6) == sum(found["payments"])
    assert found["error"] == approx(2447094.860835, abs=1e-6)
    assert found["warnings"] == ""


def test_increments_give_the_same_and_may_be_negative(solve):
    found = solve(rows=[[100, 50, -15], [200, 100], [400]], holds="incremental")
    assert found["factors"] == approx([1.5, 0.9])
    assert found["reserves"] == approx([0, -30, 140])


def test_a_tail_and_a_selected_factor(solve):
    found = solve(rows=SMALL, factors=["?", 1.2], tail=1.1)
    assert found["factors"] == approx([1.5, 1.2])
    assert found["reserves"] == approx([16.5, 96, 392])
    assert found["payments"] == approx([16.5 + 60 + 200, 36 + 120, 72])
    assert "error" not in found


def test_inflation_and_interest(solve):
    # At latest prices, each origin pays 121 and then 55; the oldest then pays 44.
    rows, rates = [[100, 50, 44], [110, 55], [121]], {"past_inflation": ["10%", "10%"]}
    found = solve(
        rows=rows, holds="incremental", future_inflation="20%", interest_rate=0.44, **rates
    )
    assert found["payments"] == approx([99 * 1.2, 44 * 1.44])
    assert found["reserves"] == approx([0, 44 * 1.2, 55 * 1.2 + 44 * 1.44])
    assert found["discounted_reserve"] == approx(99 + 44 / 1.2)


def test_quarters_are_discounted_by_the_quarter(solve):
    found = solve(rows=SMALL, frequency="quarterly", interest_rate=1.1**4 - 1, paid_at="end")
    assert found["discounted_reserve"] == approx(230 / 1.1 + 60 / 1.21)


def test_bornhuetter_ferguson(solve):
    found = solve(rows=SMALL, premiums=[200, 440, 825], loss_ratio="80%", paid_to_date=800)
    assert found["bf_reserves"] == approx([0, 32, 260])
    assert (found["bf_ultimate"], found["bf_outstanding"]) == approx((1157, 357))
    assert found["outstanding"] == approx(165 + 330 + 660 - 800)


def test_a_zero_is_data_and_only_the_errors_that_rest_on_it_are_withheld(solve):
    found = solve(rows=[[100, 180, 210, 215, 216], [0, 200, 250, 260], *FOUR[1:]])
    assert found["factors"][0] == approx((180 + 200 + 200 + 175) / 310)
    assert [error == NONE for error in found["errors"]] == [False] * 4 + [True]
    assert found["error"] == NONE
    assert "origin 2 has cumulative claims of 0 at development 1" in found["warnings"]


def test_an_origin_with_no_claims_yet_has_no_reserve_and_no_error(solve):
    found = solve(rows=[*FOUR[:3], [0]])
    assert (found["reserves"][3], found["errors"][3], found["warnings"]) == (0, 0, "")


def test_a_perfect_pattern_has_no_error(solve):
    found = solve(rows=[[8, 16, 24, 30], [4, 8, 12], [2, 4], [1]])
    assert found["error"] == 0 and found["reserve"] == approx(3 + 3.5 + 2.75)


def test_a_small_triangle_has_a_reserve_and_a_reason(solve):
    found = solve(rows=SMALL)
    assert (found["reserve"], found["error"]) == (approx(290), NONE)
    assert "Mack's rule needs two variances" in found["warnings"]


@pytest.mark.parametrize(
    ("rows", "reserve", "warning"),
    [
        ([[10, 20], [30, 40], [20, 30], [50]], 25, ""),
        ([[10, 20, 30, 33], [20, 40, 60]], 6, ""),
        ([[10, 20, "-", ""], [5, "-"]], 5, "two variances"),
        ([[1, 2, 3, 4], [1, 2, 3], [1]], 4, ""),
        ([[10, 20], [30, 40]], 0, "nothing is projected"),
        ([[1, 2, 4, 8], [1, 2, 4], [1, 2], [1, 2], [1]], 23, "row 2, entry 4: the latest diagonal"),
    ],
)
def test_it_need_not_be_square(solve, rows, reserve, warning):
    found = solve(rows=rows)
    assert found["reserve"] == approx(reserve)
    assert warning in found["warnings"] if warning else found["warnings"] == ""


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"rows": [[1, "", 3], [1, 2], [1]]}, "row 1, entry 2: the triangle has a hole"),
        ({"rows": [[1, 2, 3], [], [1]]}, "row 2, entry 1: the triangle has a hole"),
        ({"rows": [[1], [1, 2]]}, "row 1, entry 2: this is blank, though the next"),
        (
            {"rows": [[0, 2, 3], [0, 2], [1]]},
            "row 1, entry 1: the cumulative claims in this column",
        ),
        ({"rows": [[1, 2, 3], [1, 2, 0], [1, 0, 0]]}, 'add below_diagonal = "ignore"'),
        ({"rows": [[1, "x"], [1]]}, 'row 1, entry 2 = "x" that is not an amount'),
        ({"rows": [1, 2]}, "is not a list for each origin"),
        ({"rows": [[1], [2]]}, "needs two periods"),
        ({"rows": [[1] * 241]}, "the limit is 240"),
        ({"holds": "paid"}, "choose from cumulative, incremental"),
        ({"file": "paid.csv"}, "the triangle is typed in rows"),
        ({"factors": [1, 1, 1]}, "give at most 2, and any more as tail"),
        ({"premiums": [1, 2], "loss_ratio": 0.8}, "premiums has 2 entries: give 3"),
        ({"loss_ratio": 0.8}, "go together"),
        ({"past_inflation": "5%"}, "go together"),
        ({"past_inflation": [0, 0, 0], "future_inflation": 0}, "has 3 rates: give 2"),
        ({"past_inflation": 0, "future_inflation": 0, "paid_to_date": 5}, "ask two questions"),
        ({"paid_at": "end"}, "add interest_rate"),
        ({"developments": [3, 6, 9], "interest_rate": 0.04}, "frequency is missing"),
        ({"origins": ["2024Q1", "2024Q2", "2024Q3"], "interest_rate": 0}, "frequency is missing"),
    ],
)
def test_bad_input_is_refused(read, keys, message):
    with pytest.raises(InputError, match=message):
        read(**{"rows": SMALL} | keys)


def test_what_it_holds_is_never_guessed(tmp_path):
    (tmp_path / "q.toml").write_text("[[triangle]]\nrows = [[1, 2], [1]]")
    with pytest.raises(InputError, match="holds is missing"):
        load_questions(tmp_path / "q.toml")


def test_a_selected_factor_stands_in_for_an_empty_column(solve):
    assert solve(rows=[[0, 10, 20], [0, 5], [2]], factors=[3])["reserves"] == approx([0, 5, 10])


@pytest.mark.parametrize("typed", [None, "120"])
def test_a_claim_that_is_cleared_or_made_text_fails_a_check(asked, typed):
    book = Solved.of(load_questions(asked(rows=FOUR)))
    with book.calculation.changed({book.plan.areas["triangle1.given_claims1"].cell(1): [typed]}):
        assert any("Every typed claim is a number" in f for f in every_failure(book.calculation))


def test_actual_against_fitted(asked):
    cells = Solved.of(load_questions(asked(rows=[[100, 160, 176], [200, 290], [400]]))).calculation
    assert cells.column("triangle1.fitted2") == approx([150, 300])
    assert cells.column("triangle1.misfit2") == approx([10, -10])
    assert cells.column("triangle1.own_factor2") == approx([1.6, 1.45])
    assert cells.column("triangle1.line3") == approx([400, 600, 660])


def test_random_triangles_raise_no_alarm(tmp_path):
    assert alarms(tmp_path, drawn(0, 12, tmp_path)) == []
