from functools import partial
from math import exp, log

import pytest
from pytest import approx

from tests.topics.support import alarms, as_toml
from tests.topics.survival.answers import (
    answered,
    refusal,
    to_its_last_digit,
)
from tests.topics.survival.random_questions import drawn

MAKEHAM = {"law": "makeham", "A": 0.00022, "B": 0.0000027, "c": 1.124}
EXTRACT = {"lx": [97000, 93000, 89000, 83000], "from": 51}
ENDING = {"qx": [0.2, 0.5, 1], "from": 60}
WORKED = [
    ({"table": "PMA92C20", "age": 87.25, "term": 4.25}, {"q": "0.458800"}),  # CM1 April 2024, 1
    ({"table": "AM92", "age": 90.1, "term": 0.5, "approximation": "balducci"}, {"q": "0.09134390"}),
    ({"table": EXTRACT, "age": 51.5, "term": 2.2}, {"q": "0.10736842"}),
    (
        {"table": MAKEHAM, "age": 60, "approximation": "exact"},
        {"force": "0.00322153", "complete_expectation": "27.209687"},
    ),
]


solved = partial(answered, "survival")


def test_the_worked_answers(tmp_path):
    *results, warnings = solved(tmp_path, *(question for question, _ in WORKED))
    for found, (_, answers) in zip(results, WORKED, strict=True):
        assert {k: found[k] for k in answers} == {k: to_its_last_digit(answers[k]) for k in answers}
    assert warnings == []


def test_laws_give_their_closed_forms(tmp_path):
    constant, uniform, root, _ = solved(
        tmp_path,
        {"table": {"law": "constant_force", "mu": 0.01}, "force_multiple": 2, "deferred": 5},
        {"table": {"law": "de_moivre", "omega": 100}},
        {"table": {"law": "de_moivre", "omega": 100}, "force_multiple": 0.5},
        **{"age": 40.5, "term": 10, "approximation": "exact"},
    )
    p = exp(-0.02)
    assert constant == approx(
        {"p": p**15, "q": p**5 - p**15, "force": 0.02}
        | {"curtate_expectation": p / (1 - p), "curtate_variance": p / (1 - p) ** 2}
        | {"complete_expectation": 50, "complete_variance": 2500}
        | {"temporary_curtate_expectation": sum(p**t for t in range(6, 16))}
        | {"temporary_complete_expectation": 50 * (p**5 - p**15)},
        rel=1e-11,
    )
    assert (uniform["complete_expectation"], uniform["complete_variance"]) == approx(
        (59.5 / 2, 59.5**2 / 12), rel=1e-11
    )
    assert (root["complete_expectation"], root["force"]) == approx((59.5 / 1.5, 0.5 / 59.5))


def test_a_steep_law_is_integrated_however_long_the_term(tmp_path):
    laws = [{"law": "gompertz", "B": 1e-12, "c": 2}, {"law": "weibull", "u": 1e-12, "n": 20}]
    questions = ({"table": law, "force_multiple": 1.2} for law in laws)
    text = as_toml(*questions, block="survival", age=0, term=150, approximation="exact")
    assert alarms(tmp_path, text) == []


def test_a_table_that_ends_in_a_rate_of_1(tmp_path):
    udd, constant, balducci, last, certain, warnings = solved(
        tmp_path,
        *({"approximation": one} for one in ("udd", "constant_force", "balducci")),
        {"age": 62.5},
        {"age": 62, "approximation": "constant_force"},
        **{"table": ENDING, "age": 60, "term": 2.5},
    )
    assert (udd["p"], constant["p"], balducci["p"]) == approx((0.2, 0, 0))
    assert (udd["curtate_expectation"], udd["curtate_variance"]) == approx((1.2, 0.56))
    assert (udd["complete_expectation"], udd["complete_variance"]) == approx((1.7, 0.56 + 1 / 12))
    assert constant["complete_expectation"] == approx(-0.2 / log(0.8) + 0.4 / log(2))
    assert balducci["complete_expectation"] == approx(-4 * log(0.8) + 0.8 * log(2))
    assert (last["q"], last["force"], last["complete_expectation"]) == approx((1, 2, 0.25))
    assert (certain["force"], certain["complete_expectation"], warnings) == ("infinite", 0, [])


def test_a_select_life_follows_its_own_rates(tmp_path):
    now, since, long_since, ultimate, _ = solved(
        tmp_path,
        {"age": 60, "select": True},
        {"age": 61, "selected_at": 60},
        {"age": 62, "selected_at": 60},
        {"age": 62},
    )
    assert (now["q"], since["q"]) == approx((0.005774, 0.008680), abs=1e-6)
    assert long_since == approx(ultimate)


def test_nothing_rests_on_the_closing_of_an_extract_in_silence(tmp_path):
    within, *_, warnings = solved(
        tmp_path, {"term": 2.5}, {"term": 2.6}, {}, table=EXTRACT, age=51.5
    )
    assert "complete_expectation" not in within
    assert [warning[:11] for warning in warnings] == ["Survival 2:", "Survival 3:"]
    assert all("past age 54" in warning for warning in warnings)


def test_a_contracts_approximation_at_the_top_of_the_file_is_passed_over(tmp_path):
    found, warnings = solved(tmp_path, WORKED[0][0], approximation="simple")
    assert found["q"] == to_its_last_digit("0.458800") and "cannot apply" in warnings[0]


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"age": 117}, "age = 117, but the table AM92 has lives only from age 17 to 116"),
        ({"age": 18.5, "age_rating": -2}, "age = 18.5 with age_rating = -2, but"),
        ({"term": -1}, "term = -1 is not a number from 0 to 150"),
        ({"approximation": "exact"}, "a table has only whole ages: give a law"),
        ({"approximation": "simple"}, "choose from udd, constant_force, balducci, exact"),
        ({"table": MAKEHAM, "approximation": "exact", "mortality_multiple": 2}, "force_multiple"),
        ({"table": MAKEHAM, "approximation": "exact", "extra_force": {2: 0.1}}, "has steps"),
        ({"table": MAKEHAM, "age": 135}, "next to nobody survives a year"),
        ({"table": {"law": "gompertz", "B": 1e-5, "c": 1.001}}, "more than 700 years"),
        ({"table": ENDING, "age": 62.5, "approximation": "balducci"}, "rate at 62 is 1"),
        ({"table": "SULT", "select": True}, "it has no select rates"),
        ({"selected_at": 61}, "selected_at = 61 is after the age"),
        ({"selected_at": 60, "select": False}, "remove one of the two"),
        ({"age": 100, "select": True}, "select rates only from age 17 to 90"),
    ],
)
def test_refusals(tmp_path, question, message):
    assert message in refusal(tmp_path, as_toml({"age": 60} | question, block="survival"))


def test_random_questions_raise_no_alarm(tmp_path):
    assert alarms(tmp_path, drawn(0, 12, tmp_path)) == []


def test_balducci_where_death_is_almost_certain(tmp_path):
    question = {"table": "SULT", "age": 123.1, "deferred": 0.5, "term": 1, "force_multiple": 1.2}
    found, _ = solved(tmp_path, question | {"approximation": "balducci"})
    assert found["temporary_complete_expectation"] == approx(0.052877038984)
