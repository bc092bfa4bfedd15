"""The Overview sheet: a row for each contract."""

from ca2_workbook.layout.blocks import Cell, Formula, Link, Listing, Sheet, live
from ca2_workbook.solving.questions_file import Portfolio
from ca2_workbook.topics.contract import notation
from ca2_workbook.topics.contract.check import key_of
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.layout import money_style

OVERVIEW_RESULTS = {
    "epv": "Expected present value",
    "deviation": "Standard deviation",
    "net_premium": "Net premium, a year or single",
    "gross_premium": "Gross premium, a year or single",
}


def sheet(portfolio: Portfolio) -> Sheet:
    headings = (
        "Sheet",
        "Name",
        "Contract",
        "Symbol",
        "Premiums",
        *OVERVIEW_RESULTS.values(),
        "Checks",
    )
    return Sheet(
        "Overview",
        "Overview",
        live("Amounts are in [currency]. A symbol stands for a level, unloaded benefit of 1."),
        [Listing([_overview_row(policy) for policy in portfolio.policies], headings)],
        key="overview",
        tab="result",
        widths=(12, 28, 30, 24, 20, 13, 13, 13, 13, 9),
        landscape=True,
    )


def _overview_row(policy: Policy) -> list[Cell]:
    contract, key, checks = policy.contract, policy.key, key_of(policy)
    status = f'IF([{checks}.failed]=0,CHOOSE(1+([{checks}.to_review]>0),"OK","REVIEW"),"FAIL")'
    return [
        Cell(Link(policy.sheet_name)),
        Cell(contract.name),
        Cell(notation.description(contract)),
        Cell(notation.symbol(contract, in_figures=True), "notation"),
        Cell(notation.premium_words(contract)),
        *(
            Cell(
                Formula(f"[{key}.{result}]"),
                money_style(contract, "money"),
                f"{key}_{result}",
                meaning=heading,
            )
            for result, heading in OVERVIEW_RESULTS.items()
        ),
        Cell(Formula(status), "status", meaning="Status of the contract's checks"),
    ]
