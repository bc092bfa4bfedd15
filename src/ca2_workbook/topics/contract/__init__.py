"""Single-life contracts, priced year by year."""

from ca2_workbook.topics.contract import charts, check, keys, question, reference, sheet
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.terms import LIVE
from ca2_workbook.topics.shared.thresholds import OF_A_LIFE
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "Lives enter at exact ages. There are no lapses, tax or profit.",
    "Premiums are paid in advance, or continuously, while the life is alive. An annuity is bought "
    "outright, or over its deferred period, unless a premium term is given.",
    "Steps count policy years from the outset. Increases start one year after benefits do. A "
    "maturity benefit is the last year's amount, unless it is given its own.",
    "A guarantee starts with the first payment, so it needs the life to survive any deferment.",
    "Bonuses are added at each year's end, unless the contract says otherwise: death in year n "
    "brings n − 1 of them, and maturity all. The net premium pays for them.",
    "The age rating is applied first, then the multiple of the force, then the multiple of q, and "
    "then the extra force.",
    "Renewal expenses fall at the start of each year after the first, while the contract runs and "
    "the life is alive. So they stop at death, even while a guarantee goes on paying.",
    "A refund returns net premiums on the net basis, and those charged on the gross basis.",
    "Everyone alive at a table's last age dies within that year. A law has no last age.",
)


TOPIC = Topic(
    title="Single-life contracts",
    assumptions=_ASSUMPTIONS,
    keys=keys.READERS,
    required={"kind": '"whole_life"', "age": "50"},
    amounts=[key for key, live in LIVE.items() if live.is_money],
    question=Policy,
    read=question.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected_contract,
    headlines={
        "epv": "EPV",
        "deviation": "Std deviation",
        "net_premium": "Net premium",
        "gross_premium": "Gross premium",
    },
    settings=OF_A_LIFE,
    chart_titles=charts.TITLES,
)
