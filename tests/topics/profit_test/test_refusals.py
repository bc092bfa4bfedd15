"""Bad input is refused, with its key, its cause and the remedy."""

import pytest

from tests.topics.decrements.written import refusal, written
from tests.topics.support import as_toml

POLICY = {"age": 50, "term": 3, "amount": 1000, "premium": 10}
LINKED, GIVEN = {"allocation": 0.9, "growth_rate": 0.05}, {"profits": [-1, 1, 1], "amount": None}
REFUSED = [
    ({"premium": None}, 'premium is missing: give it, or write premium = "?"'),
    ({"amount": None}, "nothing is paid: give amount"),
    ({"margin": 0.1}, 'write premium = "?" to aim at this one'),
    ({"premium": "?", "margin": "?"}, "one unknown too many"),
    ({"premium": "?", "margin": 0.9, "renewal_premium_share": 0.5}, "about 67.37%: lower margin"),
    ({"premium": "?", "amount": None} | LINKED, "nothing here fixes its size"),
    ({"reserves": [1, 2, 3]}, "reserves has 3 figures, but a term of 3 needs 2"),
    ({"reserves": "net"}, 'is not "zeroise", a list for durations 1 to n − 1'),
    ({"reserves": {"interest_rate": 0.04, "tabel": "SULT"}}, "did you mean table?"),
    ({"reserves": {"interest_rate": 0.04, "column": "F"}}, "without naming it: add table"),
    ({"reserves": {"interest_rate": 0.04}} | LINKED, "need a conventional policy's benefits"),
    ({"profits": [1, 2], "amount": None}, "profits has 2 figures, but term = 3"),
    ({"profits": [1, 2, 3]}, "amount = 1000, but profits takes the place of the cash flows"),
    (GIVEN | {"premium": "?"}, "profits do not depend on it"),
    ({"growth_rate": 0.05}, "only a unit-linked policy has a fund: add allocation"),
    ({"allocation": 0.9}, "growth_rate is missing"),
    (LINKED | {"allocation": 95}, "did you mean 95%?"),
    (LINKED | {"surrender_rate": 0.1, "surrender_value": 5}, "use surrender_penalty"),
    (LINKED | {"surrender_rate": 0.1, "surrender_penalty": "5%"}, "use surrender_penalty_share"),
    (LINKED | {"bonus": {"simple": 0.02}}, "a unit-linked policy pays its fund"),
    ({"surrender_value": 5}, "nobody surrenders: add surrender_rate"),
    ({"surrender_rate": {50: 0.1}}, "Steps count policy years from 1, not ages"),
    ({"bonus": "2%"}, 'is not a bonus: write { simple = "2%" }'),
    ({"terminal_bonus": 0.1}, "nothing is paid at maturity: add maturity_amount"),
    ({"maturity_amount": 5, "term": None}, "term is missing"),
    ({"expense_inflation": 0.02}, "no renewal, claim or surrender expense to inflate"),
    ({"renewal_premium_share": 1}, 'write "1%" or "100%"'),
    ({"premium_term": 4}, "outlasts the cover: make it 3 or less"),
    ({"causes": [{"rate": 0.1}] * 5}, "combine some, to leave 4"),
    ({"age": 10}, "has lives only from age 17 to 116"),
]


@pytest.mark.parametrize(("changes", "words"), REFUSED)
def test_it_is_refused(run, changes, words):
    given = {key: value for key, value in (POLICY | changes).items() if value is not None}
    assert words in refusal(run, as_toml(given, block="profit_test", interest_rate=0.04))


def test_a_default_applies_only_where_it_can(run):
    top = {"interest_rate": 0, "growth_rate": 0.05, "margin": 0.1, "amount": 1000}
    policies = {"age": 50, "term": 3, "premium": "?"}, POLICY | {"allocation": 0.9}
    given = {"age": 50, "profits": [-1, 2]}
    result = written(run, as_toml(*policies, given, block="profit_test", **top))
    assert result("profit_test1_margin") == 0.1
    assert result("profit_test2_fund")[1] == pytest.approx(9.45)
    assert result("profit_test3_vector") == [0, -1, 2]
