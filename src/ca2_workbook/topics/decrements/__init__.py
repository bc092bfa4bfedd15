"""Multiple decrement tables, and benefits that depend on the cause of leaving."""

from ca2_workbook.topics.decrements import check, question, reference, sheet, within_year
from ca2_workbook.topics.decrements.terms import INPUTS, Decrements
from ca2_workbook.topics.shared.thresholds import OF_A_LIFE
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "The causes are independent of one another, and a life that leaves does not return.",
    "Within a year each cause has a constant force, unless the question's sheet says otherwise. A "
    "rate of 1 then acts at once, and two such rates share the lives equally.",
    "A cause at the year's end takes its rate from those who are left, in the order listed.",
    "Dependent rates or leavers that are given make a table of their own. They are turned into "
    "independent rates before any multiple is applied, or any other cause is added.",
    "The multiple of a force is applied first, then that of the rate, then any extra force.",
    "Premiums are paid in advance, or continuously, until the life leaves by any cause.",
    "Renewal expenses fall at the start of each year after the first. Claim expenses go with "
    "every payment, maturity included.",
    "Reserves are taken just before the year's premium, and are 0 once nobody is left.",
)

TOPIC = Topic(
    title="Several decrements",
    assumptions=_ASSUMPTIONS,
    keys=question.KEYS,
    required={"age": "50", "causes": '[{ name = "Death", table = "AM92" }]'},
    amounts=["amount", *(key for key, kind in INPUTS.items() if kind.style == "money")],
    question=Decrements,
    read=question.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={
        "stays": "Stays",
        "epv": "EPV",
        "net_premium": "Net premium",
        "gross_premium": "Gross premium",
    },
    settings=[*OF_A_LIFE, within_year.LEAST_FORCE],
    chart_titles=sheet.CHART_TITLES,
)
