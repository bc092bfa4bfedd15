"""Worked cash flows, outside libraries' answers, and refusals. CM1 is the UK profession's exam."""

import random
from datetime import date, timedelta
from math import exp, log

import numpy as np
import numpy_financial as npf
import pytest
import pyxirr

import ca2_workbook
from tests.topics.cash_flows.cases import at, stream
from tests.topics.support import solved
from tests.topics.worked import answers, assert_worked, refusal

EVER, FORCE = "for ever", log(1.05)
DATED = """[[cash_flows]]
flows = [
  { at = 2008-01-01, amount = -10000 }, { at = 2008-03-01, amount = 2750 },
  { at = 2008-10-30, amount = 4250 }, { at = 2009-02-15, amount = 3250 },
  { at = 2009-04-01, amount = 2750 },
]
"""


def asked(rate, *flows, **keys):
    return {"flows": list(flows), **keys} | ({} if rate is None else {"interest_rate": rate})


def yearly(*amounts):
    return [at(year, amount) for year, amount in enumerate(amounts)]


PROJECT = (
    at(0, -500000),
    stream(-20000, 1, "in_advance", frequency=4),
    stream(90000, 15, "continuously", deferred=1.5, increase_rate="2%"),
)
WORKED = [
    (
        asked({"nominal": "5.99%", "frequency": 12}, stream(355, 3, "in_advance", frequency=12)),
        {"value": 11729.206433},
    ),
    (
        asked({"discount": "4%", "frequency": 4}, stream(10, 10, "in_advance", frequency=4)),
        {"value": 331.028241},
    ),
    (
        asked("10%", stream(100, 8, "in_advance", increase_amount=50), value_at=8),
        {"accumulated": 3147.686146},
    ),
    (asked("4%", at(0, -3250), stream("?", 20, increase_amount=15)), {"unknown": 116.003816}),
    (
        asked(None, at(0, -1000), stream(-150, EVER), stream(100, EVER, increase_rate="5%")),
        {"yields": 0.08660254},
    ),
    (asked(None, *yearly(-50, -100, 600, 300, -100)), {"yields": [-0.76889547, 1.85441783]}),
    (DATED, {"yields": 0.37336253}),
    (asked("8%", *PROJECT), {"value": 222074.883809, "yields": 0.12782154, "payback": 10.903665}),
    (
        asked("5%", stream(1000, 10), at(12, 20000)),
        {"value": 18858.483293, "duration": 9.174373, "convexity": 98.137443},
    ),
    (  # CM1 September 2025, question 2
        asked(
            "9%",
            stream(0.25, 0.75, frequency=4),
            table="PMA92C20",
            age=85.5,
            approximation="constant_force",
        ),
        {"value": 0.684147},
    ),
    (
        asked("12%", stream(541.4703707, 10, "in_advance"), reinvestment_rate="8%"),
        {"yields": 0.10911939},
    ),
    (
        asked(
            None,
            at(0, 1000),
            at("4 months", 1000),
            at(0.5, -200),
            at("2/3", -500),
            closing_fund=at(1, 1560),
        ),
        {"simple_return": 0.18571429, "yields": 0.18644565},
    ),
]
BY_ALGEBRA = [
    (asked("12%", at(0, 100), value_at=2, reinvestment_rate=0), {"accumulated": 124}),
    (
        asked(None, at(0, 100), at(1, 50, fund=150), closing_fund=at(2, 192)),
        {"time_weighted_return": 0.2},
    ),
    (asked("5%", stream(1, EVER)), {"value": 20, "duration": 21, "convexity": 800}),
    (
        asked("5%", stream(1, EVER, increase_amount=1)),
        {"value": 420, "duration": 41, "convexity": (2 / 0.05**3 + 6 / 0.05**4) / 420},
    ),
    (asked("5%", stream(1, EVER, "continuously")), {"value": 1 / FORCE, "duration": 1 / FORCE}),
    (
        asked(
            "5%", stream(0, EVER, "continuously", increase_amount=1, increase_every="continuously")
        ),
        {"value": FORCE**-2, "duration": 2 / FORCE},
    ),
    (
        asked(
            "5%", stream(1, 10, "continuously", increase_rate="5%", increase_every="continuously")
        ),
        {"value": 10},
    ),
    (asked({1: "10%", 3: "5%"}, stream(1, EVER)), {"value": 1 / 1.1 + 21 / 1.21}),
    (asked("5%", stream(1, EVER, frequency=0.5)), {"value": 1 / 0.1025}),
    (asked("5%", at(0, -1000), stream(100, EVER)), {"payback": 15, "yields": 0.1}),
    (asked(0, at(0, -250), stream(100, 5, "continuously")), {"payback": 2.5, "value": 250}),
    (
        asked("4%", *yearly(-100, 220, 0), borrowing_rate="10%"),
        {"accumulated": 114.4, "payback": 1},
    ),
    (
        asked(
            {"force": 0.05},
            at(0, -100),
            stream(60, 4, "continuously"),
            borrowing_rate={"force": 0.1},
        ),
        {"payback": 10 * log(1.2), "accumulated": 1200 * (exp(0.05 * (4 - 10 * log(1.2))) - 1)},
    ),
    (asked(None, at(0, -100, index=200), at(1, 132, index=220)), {"yields": 0.2}),
    (asked(None, *yearly(-100, 132), inflation="10%"), {"real_yield": 0.2}),
    (asked(None, *yearly(-100, 220, -121)), {"yields": 0.1}),  # the value only touches 0
    (asked(None, *yearly(-1, 2.2001, -1.21011)), {"yields": [0.1, 0.1001]}),
    (asked(None, *yearly(-1000, 3600, -4310, 1716)), {"yields": [0.1, 0.2, 0.3]}),
    (asked(None, *yearly(-1000, 2)), {"yields": -0.998}),
    (asked(None, *yearly(-100, 50, 50)), {"yields": 0}),
    (
        asked("10%", at(1, 500 / 1.1), at(3, 550), liabilities=[at(2, 1000)]),
        {"value": 0, "asset_duration": 2, "immunised": 1},
    ),
    (
        asked("10%", at(2, 1000), liabilities=[at(1, 500 / 1.1), at(3, 550)]),
        {"values_match": 1, "durations_match": 1, "more_convex": 0, "immunised": 0},
    ),
    (
        asked({"force": 0.06}, stream(1, EVER, "continuously"), age=40.3, approximation="exact")
        | {"table": {"law": "constant_force", "mu": 0.14}},
        {"value": 5, "duration": 5},
    ),
    (
        asked(0, at(0, 100), value_at=1, age=60, table={"qx": [0.2, 0.5], "from": 60}),
        {"accumulated": 125},
    ),
]


def test_worked_answers(run):
    assert_worked(run, "cash_flows", WORKED)


def test_answers_that_algebra_gives(run):
    assert_worked(run, "cash_flows", BY_ALGEBRA)


def test_an_annuity_for_life_is_the_contracts(run):
    annuity = asked(
        "4%", stream(1 / 12, "for life", "in_advance", frequency=12), age=65, table="AM92"
    )
    contract = '[[contract]]\nkind = "annuity"\nage = 65\nfrequency = 12\ninterest_rate = "4%"\n'
    ((of_flows,), (of_contract,)) = (
        answers(run, "cash_flows", annuity),
        answers(run, "contract", contract),
    )
    assert of_flows("value") == pytest.approx(of_contract("epv"), rel=1e-10)


def test_seeded_flows_agree_with_numpy_financial_and_pyxirr(run):
    draws = random.Random(0)
    lists = [
        [-draws.randint(500, 3000), *(draws.randint(0, 900) for _ in range(9))] for _ in range(4)
    ]
    days = [date(2020, 1, 1) + timedelta(n) for n in sorted(draws.sample(range(2000), 10))]
    dated = [asked("6%", *map(at, map(str, days), amounts)) for amounts in lists]
    results = answers(run, "cash_flows", *(asked("6%", *yearly(*each)) for each in lists), *dated)
    for amounts, by_year, by_date in zip(lists, results, results[4:], strict=False):
        assert by_year("value") == pytest.approx(npf.npv(0.06, amounts))
        assert by_year("yields") == pytest.approx(npf.irr(amounts))
        assert by_date("value") == pytest.approx(pyxirr.xnpv(0.06, days, amounts))
        assert by_date("yields") == pytest.approx(pyxirr.xirr(days, amounts))


def test_every_yield_is_a_root_of_the_polynomial_and_none_is_missed(run):
    draws = random.Random(1)
    lists = [[draws.choice([-1, 1]) * draws.randint(1, 99) for _ in range(7)] for _ in range(12)]
    answers(run, "cash_flows", *(asked("5%", *yearly(*amounts)) for amounts in lists))
    with pytest.warns(UserWarning, match="yield"):
        results = ca2_workbook.solve("worked.toml").results
    for number, amounts in enumerate(lists, start=1):
        roots = sorted(root.real - 1 for root in np.roots(amounts) if abs(root.imag) < 1e-9)
        assert results[f"cash_flows{number}_yields"] == pytest.approx(
            [r for r in roots if -0.999 < r < 10]
        )


@pytest.mark.parametrize(
    ("built", "last", "yields"),
    [
        (-132, -140, ["not available"] * 2),
        (-140, -132, None),
        (-140, -132.249, None),
        (-132, -131, None),
    ],
)
def test_a_yield_that_comes_or_goes_asks_for_review(tmp_path, built, last, yields):
    """With -132 the yields are 10% and 20%. With -132.249 they lie between two trial rates."""
    cells = solved(tmp_path, asked("5%", *yearly(-100, 230, built)), block="cash_flows").calculation
    with cells.changed({cells.areas["cash_flows1.given_singles3_amount"]: [last]}):
        assert cells.number("checks_failed") == 0
        assert cells.number("checks_to_review") == (last != -131)
        assert yields is None or cells.column("cash_flows1.yields") == yields


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (asked(None, *yearly(100, 50)), "no yield, since the money all goes one way"),
        (asked(None, *yearly(-100, 230, -140)), "no rate from -99.9% to 1,000% makes them worth 0"),
        (
            asked("4%", stream(1, EVER, increase_rate="5%")),
            "grows by 5.00% a year, and interest is only 4.00%",
        ),
        (asked("4%", stream(1, 2.5)), "flows, entry 1: term = 2.5 years is 2.5 payments"),
        (asked("4%", {"payment": 1, "term": 2}), "flows, entry 1: paid is missing"),
        (
            asked("4%", {"at": 1, "payment": 2}),
            "at is for a single amount, and payment for a stream",
        ),
        (asked("4%", {"at": 1, "amont": 2}), "did you mean amount?"),
        (
            asked("4%", at(0, 1), at("2020-01-01", 2)),
            "some single amounts have dates and some have times",
        ),
        (asked("4%", at("01/02/2020", 2)), "is not a time from the outset, or a date"),
        (asked(None, at(0, -1), at(1, "?")), "an unknown amount needs a rate"),
        (asked("4%", stream(1, 999, frequency=365)), "and the limit is 20,000"),
        (asked("200%", at(900, 1)), "passes the largest number"),
        (asked("4%", at(1, 1), table="AM92"), "add its age"),
        (asked("4%", at(1, 1), value_at=90, age=60), "after everyone has died"),
        (asked("4%", at(1, 0)), "the flows come to 0"),
        (asked(0.0607, at(12, "?"), at(12, 52), age=91.3), "the flows come to 0"),
        (asked("4%", at(1, 9), liabilities=[at(2, -9)]), "write both as positive amounts"),
        (
            asked("4%", stream(1, EVER), borrowing_rate="6%"),
            "needs flows that are known, and that end",
        ),
        (asked(None, at(0, -9, index=100), at(1, 12)), "index: give it for every flow"),
        ({"interest_rate": "4%"}, "flows is missing"),
    ],
)
def test_refusals(run, question, words):
    assert words in refusal(run, "cash_flows", question)


def test_a_continuous_stream_may_have_a_yield_near_minus_100_percent(run):
    flows = [{"at": 5.78, "amount": 1143}, {"payment": -1821, "paid": "continuously", "term": 6}]
    (result,) = answers(run, "cash_flows", {"flows": flows})
    forces = np.log1p(result("yields"))
    assert 1143 * np.exp(-5.78 * forces) == pytest.approx(-1821 * np.expm1(-6 * forces) / forces)
    assert len(forces) == 2


def test_a_trial_rate_below_minus_100_percent_fails_a_check(tmp_path):
    flows = [{"at": 0, "amount": -333}, {"at": 1, "amount": 1}]
    book = solved(tmp_path, {"flows": flows}, block="cash_flows")
    lowest = book.plan.areas["cash_flows1.search_trial_rate"].cell(0)
    with book.calculation.changed({lowest: [-1.01]}):
        assert book.calculation.value("checks_failed") > 0


def test_a_yield_just_above_where_a_perpetuity_has_no_value(run):
    falling = {"payment": 1750, "term": "for ever", "increase_amount": -5, "increase_every": 3}
    falling |= {"paid": "in_advance", "deferred": 1.5, "frequency": 0.5}
    flows = [{"payment": 1459, "paid": "continuously", "term": 2}, falling]
    (result,) = answers(run, "cash_flows", {"flows": flows})
    n, force = np.arange(100_000), log(1 + result("yield"))
    later = (1750 - 5 * (n // 3)) @ np.exp(-force * (1.5 + 2 * n))
    assert later == pytest.approx(1459 * np.expm1(-2 * force) / force)
