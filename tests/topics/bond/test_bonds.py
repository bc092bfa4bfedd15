"""Worked bonds, an outside library's answers, and refusals. CM1 is the UK profession's exam."""

import random

import numpy_financial as npf
import pytest

from tests.topics.worked import answers, assert_worked, refusal

CALLABLE = {"coupon": "6%", "frequency": 4, "term": [20, 25], "redemption": 105}
CALLABLE |= {"income_tax": "20%", "gains_tax": "25%"}
INDEXED = {"coupon": "2%", "term": 2, "inflation": "3%", "base_index": 100, "latest_index": 110}
WORKED = [
    (
        CALLABLE | {"interest_rate": "4.9%"},
        {"price": 101.031572, "redeemed": 25},
    ),  # CM1 September 2020, 9
    (  # CM1 April 2025, question 9
        {
            "coupon": "6%",
            "term": 3,
            "redemption": 103,
            "interest_rate": {1: "2.2%", 2: "2.4%", 3: "2.7%"},
        },
        {"price": 113.019787, "yield": 0.02424126, "par_yield": 0.02429127},
    ),
    (CALLABLE | {"price": 101.0315718}, {"yield": 0.049}),
    (CALLABLE | {"interest_rate": "3%"}, {"redeemed": 20}),
    (CALLABLE | {"price": 120}, {"redeemed": 20}),
    (
        {"coupon": 0, "term": 10, "interest_rate": "5%"},
        {"duration": 10, "convexity": 110 / 1.05**2},
    ),
    (
        {"coupon": "5%", "term": 2, "interest_rate": {"spot": ["3%", "4%"]}},
        {"price": 5 / 1.03 + 105 / 1.04**2},
    ),
    (
        {"coupon": "5%", "term": 4, "elapsed": "3 months", "interest_rate": "5%"},
        {"price": 100 * 1.05**0.25, "accrued": 1.25},
    ),
    (
        INDEXED | {"lag": "6 months", "interest_rate": "2%", "interest_is_real": True},
        {"price": 110 / 1.03**0.5, "yield": 1.02 * 1.03 - 1, "real_yield": 0.02},
    ),
]


def test_worked_answers(run):
    assert_worked(run, "bond", WORKED)


def test_seeded_bonds_agree_with_numpy_financial(run):
    draws = random.Random(0)
    cases = [(draws.randint(0, 9), draws.randint(2, 30), draws.randint(70, 130)) for _ in range(6)]
    bonds = ({"coupon": f"{c}%", "term": [n, n + 3], "price": price} for c, n, price in cases)
    for result, (coupon, n, price) in zip(answers(run, "bond", *bonds), cases, strict=True):
        worst = min(
            npf.irr([-price, *[coupon] * (end - 1), coupon + 100]) for end in range(n, n + 4)
        )
        assert result("yield") == pytest.approx(worst, abs=1e-11)


def test_a_price_passes_over_the_files_rate_of_interest(run):
    text = 'interest_rate = "9%"\n[[bond]]\ncoupon = "5%"\nterm = 3\nprice = 100\n'
    (result,) = answers(run, "bond", text)
    assert result("yield") == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"price": 90, "interest_rate": "4%"}, "both price and interest_rate"),
        ({"interest_rate": "?"}, "needs the price"),
        ({"coupon": 6}, "did you mean 6%?"),
        ({"coupon": 1}, 'write "1%" or "100%"'),
        ({"term": 2.25, "frequency": 2}, "no whole number of them"),
        ({"term": [9, 4]}, "an earliest and a latest one"),
        ({"term": "for ever"}, "value an undated bond as [[cash_flows]]"),
        ({"elapsed": 1}, "elapsed reaches the next coupon"),
        ({"lag": 0.25}, "add inflation"),
        ({"price": 1e-3}, "give it per 100 nominal"),
    ],
)
def test_refusals(run, keys, words):
    assert words in refusal(run, "bond", {"coupon": "5%", "term": 3} | keys)
