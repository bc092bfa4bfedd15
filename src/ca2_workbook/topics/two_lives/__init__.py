"""Assurances and annuities on two independent lives."""

from ca2_workbook.topics.shared.squares import TWO
from ca2_workbook.topics.shared.thresholds import OF_A_LIFE
from ca2_workbook.topics.topic import Topic
from ca2_workbook.topics.two_lives import check, keys, policy, question, reference, sheet

_ASSUMPTIONS = (
    "The two lives are independent, and enter at exact ages. There are no lapses, tax or profit.",
    "An approximation applies to each life, and not to the pair. The simple one is claims "
    "acceleration and two-term Woolhouse on each life and on the joint status.",
    "Steps count policy years from the outset. Increases start one year after benefits do.",
    "Renewal expenses fall at the start of each year after the first, while anything that depends "
    "on a life can still be paid.",
    "A guarantee starts with the first payment. During it, a reserve is for an annuity that "
    "started with both lives alive.",
    "Everyone alive at a table's last age dies within that year. A law has no last age.",
)

TOPIC = Topic(
    title="Two lives",
    assumptions=_ASSUMPTIONS,
    keys=keys.READERS,
    required={"ages": "[60, 58]", "status": '"joint"'},
    amounts=[key for key, one in policy.INPUTS.items() if one.style == "money"],
    question=policy.PolicyOnTwo,
    read=question.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={"epv": "EPV", "net_premium": "Net premium", "gross_premium": "Gross premium"},
    settings=[*OF_A_LIFE, TWO],
    chart_titles=sheet.CHART_TITLES,
)
