"""Level deposits, with any withdrawals, accumulated at interest.

It is no part of the product. `conftest.py` makes it importable as if it stood in `topics/`.
"""

from ca2_workbook.topics.savings import check, question, reference, sheet

from ca2_workbook.topics.topic import Topic

TOPIC = Topic(
    title="Savings",
    assumptions=["Deposits are made at the start of each year, and withdrawals at its end."],
    keys=question.KEYS,
    required={"deposit": "100", "term": "10"},
    amounts=["deposit", "amount"],
    question=question.Savings,
    read=question.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={"accumulated": "Accumulated"},
    chart_titles=sheet.CHART_TITLES,
)
