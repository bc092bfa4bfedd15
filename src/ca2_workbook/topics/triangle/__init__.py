"""Run-off triangles: the chain ladder, with Mack's errors, inflation and Bornhuetter-Ferguson."""

from ca2_workbook.topics.shared.squares import TWO
from ca2_workbook.topics.topic import Topic
from ca2_workbook.topics.triangle import check, keys, pattern, question, reference, sheet

_ASSUMPTIONS = (
    "Every origin develops in the same pattern. A factor is a ratio of column sums, over the "
    "origins seen at both ages. A zero is data.",
    "Claims are fully run off at the last development shown, unless there is a tail factor. The "
    "tail is paid in the period after that, or in the next period by origins that have passed it.",
    "Standard errors are Mack's (1993). A variance that has one origin to go on follows his rule, "
    "min(σ⁴ₖ₋₁ / σ²ₖ₋₂, σ²ₖ₋₂, σ²ₖ₋₁). Packages that extrapolate it give slightly other figures.",
    "Without rates of inflation, the factors carry past inflation into the future. With them, "
    "payments fall at the same point of each calendar period, and are projected at latest prices.",
    "Future payments are the chain ladder's, and are discounted to the end of the latest period.",
)

TOPIC = Topic(
    title="Run-off triangles",
    assumptions=_ASSUMPTIONS,
    keys=keys.READERS,
    required={"holds": '"cumulative" or holds = "incremental"'},
    amounts=["rows", "premiums", "paid_to_date"],
    question=question.RunOff,
    read=keys.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={
        "reserve": "Reserve",
        "error": "Std error",
        "discounted_reserve": "Discounted",
        "bf_reserve": "BF reserve",
    },
    settings=[TWO],
    chart_titles=pattern.CHART_TITLES,
)
