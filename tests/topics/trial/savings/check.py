from ca2_workbook.layout.blocks import Column, Table
from ca2_workbook.topics.topic import SecondRoute


def second_route(savings):
    own = savings.key
    taken = "".join(
        f"+([t]=[{own}.at{n}])*[{own}.given_withdrawals{n}_amount]"
        for n in range(1, len(savings.withdrawals) + 1)
    )
    years = range(savings.term + 1)
    columns = [
        Column("t", "Year", symbol="t", values=years, style="whole", group="By present values"),
        Column("discount", "Discount", formula=f"(1+[{own}.given_interest_rate])^-[t]"),
        Column("taken", "Withdrawn", formula=f"0{taken}"),
        Column(
            "value",
            "Present value so far",
            formula=f"[value:previous]+[{own}.given_deposit]*[discount:previous]-[taken]*[discount]",
            opening=0,
        ),
        Column("balance", "Balance", formula="[value]/[discount]"),
    ]
    accumulated = Column("accumulated", "Accumulated", formula="[balance:last]")
    return SecondRoute("Payments are discounted.", [accumulated], [Table(years, columns)])
