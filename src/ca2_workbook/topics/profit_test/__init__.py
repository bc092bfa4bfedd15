"""Profit tests of conventional, with-profits and unit-linked policies."""

from ca2_workbook.topics.profit_test import check, keys, question, reference, sheet
from ca2_workbook.topics.profit_test.terms import INPUTS, ProfitTest
from ca2_workbook.topics.shared import yields_sheet
from ca2_workbook.topics.shared.thresholds import OF_A_LIFE
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "Premiums and expenses fall at the start of the year, and all else at its end. No tax is paid.",
    "The profit vector is for each policy in force at the start of a year, and the signature for "
    "each policy sold.",
    "Surrenders come from the year's survivors, and there are none in the last year. Any further "
    "cause competes with death within the year, unless it is at the year's end.",
    "Initial expenses are part of year 1, and lose its interest. Pre-contract expenses are a loss "
    "at time 0, and do not.",
    "Renewal expenses start in year 2. Claim expenses go with maturity, and with every payment on "
    "death or by a further cause.",
    "Bonuses are added at each year's end, so death in year n has n − 1 of them and maturity has "
    "all. A terminal bonus is a share of the maturity benefit.",
    "The reserve at a duration is for each policy that stays in force. None is held at the outset "
    "or at the end. Net premium reserves allow for no surrenders or expenses.",
    "A unit-linked policy pays its fund on leaving, after that year's charge. Its amounts are "
    "guarantees, and cost what the fund falls short of them.",
    "The margin is the net present value over the premiums' expected value, both at the risk "
    "discount rate. The payback year is the first at whose end the value so far is not a loss.",
)

TOPIC = Topic(
    title="Profit tests",
    assumptions=_ASSUMPTIONS,
    keys=keys.READERS,
    required={"age": "50"},
    amounts=[
        "amount",
        *(k for k, kind in INPUTS.items() if kind.style == "money" and k != "reserves"),
    ],
    question=ProfitTest,
    read=question.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={"premium": "Premium", "npv": "NPV", "margin": "Margin", "yield": "Yield"},
    settings=[*OF_A_LIFE, *yields_sheet.SETTINGS],
    chart_titles=[*sheet.CHART_TITLES, *yields_sheet.CHART_TITLES],
)
