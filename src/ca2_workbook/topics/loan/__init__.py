"""A loan repaid by instalments, with its schedule."""

from ca2_workbook.topics.loan import check, question, reading, reference, sheet
from ca2_workbook.topics.shared import yields_sheet
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "Payments are evenly spaced. Each pays the interest since the last, and the rest repays "
    "capital.",
    "A part of a year compounds, so each period's rate is equivalent to the year's effective rate.",
    "A loan whose term is unknown ends with a smaller payment, at the usual time.",
    "Where there is rounding, a half is rounded away from 0, and the last payment clears the loan.",
    "A residual falls due at the end of the term, and a fee at the outset.",
    "A change takes effect just after the payment that it names.",
)

TOPIC = Topic(
    title="Loans",
    assumptions=_ASSUMPTIONS,
    keys=reading.KEYS,
    required={"amount": '10000, or amount = "?"', "term": '25, or term = "?"'},
    amounts=["amount", "payment", "increase_amount", "residual", "fee", "lump_sum"],
    question=question.Loan,
    read=reading.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={"amount": "Amount", "payment": "Payment", "term": "Term", "yield": "Yield"},
    settings=(*yields_sheet.SETTINGS, *sheet.SETTINGS),
    chart_titles=(*sheet.CHART_TITLES, *yields_sheet.CHART_TITLES),
)
