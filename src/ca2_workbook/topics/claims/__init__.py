"""A year's claims under a deductible and a limit: the pure premium, and its loadings."""

from ca2_workbook.topics.claims import chart, check, keys, question, reference, sheet
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "The number of claims is Poisson. Their sizes are independent of it, and of each other.",
    "The payment is the claim less the deductible, and at most the limit, claim by claim.",
    "Pareto sizes start at 0. Listed claims are equally likely, and no other size is possible.",
    "Inflation raises the claims, but not the deductible or the limit.",
    "A quota share divides each payment, after the deductible and the limit. There is no interest.",
)

TOPIC = Topic(
    title="Non-life premiums",
    assumptions=_ASSUMPTIONS,
    keys=keys.READERS,
    required={"claims_a_year": "0.1", "size": '{ law = "exponential", mean = 1000 }'},
    amounts=["deductible", "limit", "mean", "scale", "deviation", "claim_expense", "fixed_expense"],
    question=question.ClaimsCover,
    read=keys.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={
        "pure_premium": "Pure premium",
        "deviation": "Std deviation",
        "mean_payment": "Mean payment",
        "gross_premium": "Gross premium",
    },
    settings=sheet.SETTINGS,
    chart_titles=chart.TITLES,
)
