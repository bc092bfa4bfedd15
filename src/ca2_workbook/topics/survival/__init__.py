"""Chances of survival and expectations of life, at any age."""

from ca2_workbook.topics.shared.squares import TWO
from ca2_workbook.topics.shared.thresholds import OF_A_LIFE
from ca2_workbook.topics.survival import check, expectations, question, reference, sheet
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "A table gives survivors at whole ages. Between them, uniform deaths make l a straight line, a "
    "constant force makes ln l one, and Balducci's assumption makes 1 / l one.",
    "At a whole age, the force of mortality is that just after the birthday.",
    "A select life was selected at its last birthday, unless an age at selection is given.",
    "Loadings apply to each year of age, and their steps count from the one that the life is in.",
    "Everyone alive at a table's last age dies within that year. A law has no last age.",
)

TOPIC = Topic(
    title="Survival",
    assumptions=_ASSUMPTIONS,
    keys=question.KEYS,
    required={"age": "60.5"},
    amounts=[],
    question=question.SurvivalQuestion,
    read=question.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={
        "p": "Survives",
        "q": "Dies",
        "force": "Force",
        "complete_expectation": "Expectation",
    },
    settings=[*OF_A_LIFE, TWO, expectations.SLIGHT_RATE],
    chart_titles=sheet.CHART_TITLES,
)
