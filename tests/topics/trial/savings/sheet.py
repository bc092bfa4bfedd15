from ca2_workbook.layout.blocks import (
    Beside,
    Cell,
    Chart,
    Column,
    Formula,
    Lines,
    Listing,
    Sheet,
    Table,
)
from ca2_workbook.layout.inputs import Input, input_listing
from ca2_workbook.topics.topic import Model

CHART_TITLES = [
    ("savings_title", "Savings chart", "Balance"),
    ("savings_axis", "Its axis", "Amount"),
]


def model(savings):
    def given(field, label, value, style, within=""):
        name = "" if within else f"{savings.key}_{field}"
        return Input(
            f"given_{within}{field}", label, value, savings.limits(field), style, name=name
        )

    rate = savings.interest_rate if savings.has_own_interest else Formula("[interest_rate]")
    inputs = [
        given("interest_rate", "Rate of interest", rate, "percent"),
        given("deposit", "Deposit", savings.deposit, "money"),
    ]
    terms, taken = [("term", "Term", savings.term)], ""
    for n, withdrawal in enumerate(savings.withdrawals, start=1):
        inputs.append(
            given("amount", f"Withdrawal {n}", withdrawal.amount, "money", f"withdrawals{n}_")
        )
        terms.append((f"at{n}", f"Year of withdrawal {n}", withdrawal.at))
        taken += f"-([t]=[at{n}])*[given_withdrawals{n}_amount]"
    accumulated = Column(
        "accumulated",
        "Accumulated",
        formula="[balance:last]",
        method="The last balance.",
        style="money result",
        name=f"{savings.key}_accumulated",
    )
    years = range(savings.term + 1)
    columns = [
        Column("t", "Year", symbol="t", values=years, method="From the outset.", style="whole"),
        Column(
            "balance",
            "Balance",
            symbol="Bₜ",
            formula=f"([balance:previous]+[given_deposit])*(1+[given_interest_rate]){taken}",
            opening=0,
            method="Last year's and the deposit, with interest, less any withdrawal.",
            style="money result",
            name=f"{savings.key}_balance",
        ),
    ]
    fixed = [[Cell(label, "label"), Cell(n, "whole", key, role="term")] for key, label, n in terms]
    chart = Chart(
        "savings_title",
        "savings_axis",
        "t",
        "Year",
        ["balance"],
        "Line chart of the balance at the end of each year.",
        span=1,
    )
    stacks = {
        0: [
            Lines([accumulated], (1, 1, 4)),
            input_listing(inputs),
            Listing(fixed),
            Table(years, columns),
        ],
        7: [chart],
    }
    widths = (24, 14, 9, 9, 9, 9, 2, 60)
    sheet = Sheet(
        savings.tab(),
        savings.name,
        "Level deposits.",
        [Beside(stacks)],
        savings.key,
        "result",
        widths,
    )
    return Model(f"Deposits for {savings.term} years", [sheet])
