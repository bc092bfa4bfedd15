from ca2_workbook.topics.savings.sheet import withdrawn

from ca2_workbook.layout.blocks import Column, Table
from ca2_workbook.topics.shared.columns import counter, worked
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.typed_cells import typed
from ca2_workbook.topics.topic import SecondRoute


def second_route(savings):
    interest, years = InterestCells(savings, savings.interest), range(savings.term + 1)
    paid = f"{typed(savings, 'deposit')}*[discount:previous]-[taken]*[discount]"
    discount = f"[discount:previous]/(1+{interest.in_year('[t]')})"
    columns = [
        counter("t", "Year", years, "By present values"),
        Column("discount", "Discount", formula=discount, opening=1),
        worked("taken", "Withdrawn", withdrawn(savings)),
        Column("value", "Present value so far", formula=f"[value:previous]+{paid}", opening=0),
        worked("balance", "Balance", "[value]/[discount]"),
    ]
    figures = [*interest.figures, worked("accumulated", "Accumulated", "[balance:last]")]
    return SecondRoute("Payments are discounted.", figures, [Table(years, columns)])
