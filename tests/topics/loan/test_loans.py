"""Worked loans, an outside library's answers, and refusals. CM1 is the UK profession's exam."""

import random
from decimal import ROUND_HALF_UP, Decimal

import numpy_financial as npf
import pytest

from tests.topics.support import solved
from tests.topics.worked import answers, assert_worked, refusal

CAR = {"amount": 18731, "frequency": 12, "interest_rate": {"nominal": "5.99%", "frequency": 12}}
MORTGAGE = {"amount": 427500, "term": 30, "frequency": 12, "round_to": 0.01}
WORKED = [
    (CAR | {"term": 5}, {"payment": 362.035615}),
    (
        MORTGAGE | {"interest_rate": {"nominal": "3.875%", "frequency": 12}},
        {"payment": 2010.26, "last_payment": 2012.53},
    ),
    (
        {"amount": 172545.848122807, "payment": 787.735232517999, "term": 40, "frequency": 12}
        | {"interest_rate": "?"},
        {"yield": 0.04706709},
    ),
    (  # CM1 September 2020, question 8
        {"amount": "?", "payment": 200, "increase_amount": 15, "term": 16, "interest_rate": "5%"},
        {"amount": 3219.949475, "balance[4]": 2958.806211, "interest[5]": 147.940311}
        | {"capital[16]": 404.761905},
    ),
    (  # CM1 April 2025, question 7
        {"amount": 250000, "term": 20, "frequency": 12, "interest_rate": {1: "6%", 6: "7.5%"}},
        {"payment": 1868.979309, "interest[61]": 1237.327812, "total_interest": 198555.034268},
    ),
    (
        CAR | {"term": 3, "payment": 355, "paid": "in_advance", "residual": "?"},
        {"residual": 8376.409196, "interest[1]": 0},
    ),
    (
        {"amount": 10000, "term": 15, "interest_rate": "7%", "sinking_fund_rate": "5%"},
        {"payment": 1163.422876, "fund[15]": 10000},
    ),
    (
        {"amount": "?", "payment": 300, "term": 25, "interest_rate": "8%"}
        | {"changes": [{"after": 10, "lump_sum": 1000, "term": 10}]},
        {"new_payment": 233.654931, "term": 20},
    ),
    (
        {"amount": 1000, "payment": 400, "term": "?", "interest_rate": "10%"},
        {"term": 4, "last_payment": 7.7, "total_interest": 207.7},
    ),
    (
        {"amount": 1000, "payment": 250, "term": "?", "interest_rate": 0},
        {"term": 4, "last_payment": 250},
    ),
    ({"amount": 1000, "term": 1, "interest_rate": "10%", "fee": 120}, {"yield": 0.25}),
    (
        {"amount": 1000, "term": 60, "interest_rate": "200%"},
        {"payment": 2000, "balance[59]": 2000 / 3},
    ),
]


def test_worked_answers(run):
    assert_worked(run, "loan", WORKED)


def test_seeded_loans_agree_with_numpy_financial(run):
    draws = random.Random(0)
    cases = [
        (draws.uniform(-0.03, 0.2), draws.randint(2, 25), draws.choice([0, 1])) for _ in range(6)
    ]
    questions = [
        {"amount": 5000, "term": n, "residual": 700, "paid": ("in_arrears", "in_advance")[when]}
        | keys
        for rate, n, when in cases
        for keys in (
            {"interest_rate": rate},
            {"interest_rate": "?", "payment": float(npf.pmt(rate, n, -5000, 700, when))},
        )
    ]
    results = answers(run, "loan", *questions)
    for (rate, n, when), paid, found in zip(cases, results[::2], results[1::2], strict=True):
        assert paid("payment") == pytest.approx(npf.pmt(rate, n, -5000, 700, when))
        assert paid("interest")[2] == pytest.approx(npf.ipmt(rate, 2, n, -5000, 700, when))
        assert found("yield") == pytest.approx(rate, abs=1e-11)


def test_an_exact_half_penny_of_interest_rounds_up(run):
    rate = {"nominal": "6%", "frequency": 12}
    (result,) = answers(
        run, "loan", MORTGAGE | {"amount": 100001, "term": 10, "interest_rate": rate}
    )
    for before, interest in zip(result("balance"), result("interest")[1:], strict=False):
        exact = Decimal(f"{before:.2f}") * Decimal("0.005")
        assert interest == pytest.approx(float(exact.quantize(Decimal("0.01"), ROUND_HALF_UP)))
    assert result("interest")[1] == pytest.approx(500.01)


def test_an_unknown_term_follows_the_payment_until_the_rows_run_out(tmp_path):
    loan = {"amount": 1000, "payment": 400, "term": "?", "interest_rate": "10%"}
    cells = solved(tmp_path, loan, block="loan").calculation
    for payment, term, to_review in ((300, 5, 0), (600, 2, 0), (110, 8, 1)):
        with cells.changed({cells.areas["loan1.given_payment"]: [payment]}):
            found = map(cells.number, ("loan1.term", "checks_to_review", "checks_failed"))
            assert list(found) == [term, to_review, 0]


LOAN = {"amount": 1000, "term": 5, "interest_rate": "10%"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"payment": 100, "term": "?"}, "never repays the loan, whose interest is 100.00 a period"),
        ({"term": 2.3, "frequency": 12}, 'no whole number of them: write "27/12" or "28/12"'),
        ({"payment": 300}, "nothing is left to find"),
        ({"amount": "?"}, "amount and payment are unknown, and only one can be found"),
        ({"term": 900, "frequency": 365}, "328,500 rows, and the limit is 20,000"),
        ({"payment": 1e9, "interest_rate": "?"}, "no rate of interest from -99.9% to 1,000%"),
        ({"increase_amount": -400}, "increase_amount takes payment 4 below 0"),
        ({"increase_amount": "5%"}, "for a percentage, use increase_rate"),
        ({"residual": 5000}, "the payment comes to 0 or less"),
        ({"payment": 900, "residual": "?"}, "more than repay the loan"),
        ({"fee": 1000}, "fee takes the whole of the amount"),
        ({"amount": "?", "payment": 10, "fee": 1000}, "fee takes the whole of the amount"),
        (
            {"changes": [{"after": 2, "lump_sum": 900}]},
            "lump_sum is not less than the 656.03 then owed",
        ),
        ({"changes": [{"after": 5, "term": 2}]}, "after = 5 is not a payment from 1 to 4"),
        ({"changes": [{"afer": 2}]}, "did you mean after?"),
        ({"sinking_fund_rate": "4%", "round_to": 1}, "leave out round_to"),
    ],
)
def test_refusals(run, keys, words):
    assert words in refusal(run, "loan", LOAN | keys)
