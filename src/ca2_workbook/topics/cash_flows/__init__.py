"""Any list of payments: their value, their yields and when they pay back."""

from ca2_workbook.topics.cash_flows import check, keys, question, reading, reference, sheet
from ca2_workbook.topics.shared import yields_sheet
from ca2_workbook.topics.shared.squares import TWO
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "Money out is negative. A part of a year compounds, and dates count actual days over 365.",
    "A stream's first rise comes after its first year of payments, unless it says otherwise.",
    "The accumulated value is that of every flow, whether it falls before or after that time.",
    "The payback is the first time that the discounted flows so far, having been negative, reach "
    "0.",
    "Flows that depend on a life are paid only if it is then alive, and accumulate per survivor.",
    "With a rate for borrowing, each payment goes at once to the overdraft or into credit.",
    "Reinvested interest is paid as often as the deposits are made, and at least once a year.",
)

TOPIC = Topic(
    title="Cash flows",
    assumptions=_ASSUMPTIONS,
    keys=keys.KEYS,
    required={},
    amounts=["amount", "payment", "increase_amount", "fund"],
    question=question.CashFlows,
    read=reading.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={
        "value": "Value",
        "accumulated": "Accumulated",
        "yield": "Yield",
        "unknown": "Unknown",
    },
    settings=(*yields_sheet.SETTINGS, *sheet.SETTINGS, TWO),
    chart_titles=(*sheet.CHART_TITLES, *yields_sheet.CHART_TITLES),
)
