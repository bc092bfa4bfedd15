from ca2_workbook.layout.blocks import Chart, Column, Link, Table
from ca2_workbook.topics.shared.columns import counter, worked
from ca2_workbook.topics.shared.first_sheet import first_sheet, named
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.typed_cells import TypedCells, fixed, typed
from ca2_workbook.topics.shared.working_sheet import working_sheet
from ca2_workbook.topics.topic import Model

CHART_TITLES = [
    ("savings_title", "Savings chart", "Balance"),
    ("savings_axis", "Its axis", "Amount"),
]
_CHART = Chart(
    "savings_title",
    "savings_axis",
    "t",
    "Year",
    ["balance"],
    "Line chart of the balance at the end of each year.",
)


def model(savings):
    interest = InterestCells(savings, savings.interest)
    description = f"Deposits for {savings.term} years"
    first = first_sheet(
        _typed_cells(savings, interest),
        f"{description}.",
        [worked("accumulated", "Accumulated", "[balance:last]", "At the end.", "money result")],
        working={"Interest": interest.figures},
        words={"Year by year": Link(savings.tab("years"))},
        charts=[_CHART],
    )
    stacks = [[_years(savings, interest)]]
    years = working_sheet(savings, "years", "year by year", "How the balance grows.", stacks)
    return Model(description, [first, years])


def _typed_cells(savings, interest):
    cells = TypedCells(savings)
    interest.add_to(cells)
    cells.add("deposit", "Deposit", savings.deposit, "money")
    cells.fix("term", "Term", savings.term)
    for n, one in enumerate(savings.withdrawals, start=1):
        cells.add("amount", f"Withdrawal {n}", one.amount, "money", within=f"withdrawals{n}_")
        cells.fix(f"at{n}", f"Year of withdrawal {n}", one.at)
    return cells


def withdrawn(savings):
    """A formula for what is taken out at the time `t`."""
    numbers = range(1, len(savings.withdrawals) + 1)
    each = (
        f"([t]={fixed(savings, f'at{n}')})*{typed(savings, f'withdrawals{n}_amount')}"
        for n in numbers
    )
    return "+".join(each) or "0"


def _years(savings, interest):
    years, grown = range(savings.term + 1), f"(1+{interest.in_year('[t]')})"
    columns = [
        counter("t", "Year", years, "The account"),
        worked("taken", "Withdrawn", withdrawn(savings), "At the end of the year."),
        Column(
            "balance",
            "Balance",
            symbol="Bₜ",
            formula=f"([balance:previous]+{typed(savings, 'deposit')})*{grown}-[taken]",
            opening=0,
            method="Last year's and the deposit, with interest, less any withdrawal.",
            style="money result",
        ),
    ]
    return Table(years, named(savings, columns))
