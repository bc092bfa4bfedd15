"""Bad input is refused, with its key, its cause and the remedy."""

from pathlib import Path

import pytest

from tests.topics.decrements.written import refusal, written
from tests.topics.support import as_toml

RATE, PAYS = {"rate": 0.1}, {"rate": 0.1, "amount": 100}
REFUSED = [
    ({"causes": []}, "has 0 causes: give from 1 to 6"),
    ({"causes": ["Death"]}, "number 1, that is not in braces"),
    ({"causes": [RATE, {"name": "Ill"}]}, "number 2, that has no rate: give one of table, rate"),
    ({"causes": [RATE | {"force": 0.1}]}, "has rate and force: give one of"),
    ({"causes": [{"rte": 0.1}]}, "did you mean rate?"),
    ({"causes": [{"rate": 15}]}, "did you mean 15%?"),
    ({"causes": [RATE | {"select": True}]}, "has select, which needs a table"),
    ({"causes": [{"rate": {50: 0.1, 51: 0.2}}]}, "Steps count policy years from 1, not ages"),
    ({"causes": [{"dependent_rate": {2: 0.6}}] * 2}, "add up to 1.2 in policy year 2"),
    ({"causes": [{"table": "AM92"}], "age": 130}, "AM92 has lives only from age 17 to 116"),
    ({"causes": [{"table": "SULT", "select": True}]}, "Remove the key, or use a select table"),
    ({"term": None}, "term is missing, and can be left out only on a table that ends"),
    ({"premium": 10}, "premium = 10, but nothing is paid: give a cause an amount"),
    ({"causes": [PAYS], "paid": "in_advance"}, "is paid end_of_year or immediately"),
    ({"causes": [PAYS], "premium_term": 3}, "outlasts the cover: make it 2 or less"),
    ({"causes": [PAYS], "premium_pattern": 0}, "no premium is ever due"),
    ({"causes": [PAYS], "initial_premium_share": 2}, "take the whole of the premiums"),
    ({"causes": [PAYS | {"rate": 1}], "premium_frequency": "continuously"}, "everyone leaves"),
    ({"approximation": "simple"}, "decrements are spread by constant_force or udd"),
    ({"causes": [RATE] * 5, "approximation": "udd"}, "up to 4 causes within a year"),
    ({"causes": [PAYS] * 4, "approximation": "udd", "premium_frequency": 2}, "up to 3 causes"),
    ({"causes": [{"dependent_rate": 0.1}] * 3, "approximation": "udd"}, 'use "udd_multiple"'),
    ({"causes": [{"leavers": [1, 2]}]}, "add lives = 10000"),
    ({"causes": [{"leavers": [1]}], "lives": 9}, "leavers only to age 50: make it 1 or less"),
    ({"causes": [{"leavers": [5, 5]}], "lives": 9}, "5 leave at age 51, but only 4 are there"),
    ({"causes": [{"leavers": [5, 1]}], "lives": [9, 3]}, "add any cause that is missing"),
    ({"causes": [{"leavers": [1, 1]}, {"leavers": [1]}], "lives": 9}, "differ in length"),
    ({"causes": [{"leavers": "d"}], "lives": 9}, 'with lives = "a file"'),
    ({"causes": [{"leavers": "e"}], "lives": "t.csv"}, 'no row of t.csv has the headings "e"'),
    ({"causes": [{"leavers": "d"}], "lives": "t.csv"}, "add any cause that is missing"),
    ({"causes": [{"leavers": "d"}], "lives": "t.csv", "age": 9}, "has no lives at age 9"),
]


@pytest.mark.parametrize(("changes", "words"), REFUSED)
def test_it_is_refused(run, changes, words):
    Path("t.csv").write_text("x,l,d,w\n50,100,5,10\n51,85,5,10\n")
    question = {"age": 50, "term": 2, "causes": [RATE]} | changes
    given = {key: value for key, value in question.items() if value is not None}
    assert words in refusal(run, as_toml(given, block="decrements"))


def test_defaults_meant_for_other_questions_are_passed_over(run):
    top = {"interest_rate": 0.04, "approximation": "simple", "initial_expense": 5}
    text = as_toml({"kind": "whole_life", "age": 100}, **top)
    text += as_toml({"age": 50, "term": 1, "causes": [RATE]}, block="decrements")
    assert written(run, text)("decrements1_stays") == 0.9
