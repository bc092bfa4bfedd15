import json
from typing import NamedTuple

from ca2_workbook.layout.plan import Plan, calculate, lay_out
from ca2_workbook.solving.expected import expected_results
from ca2_workbook.solving.questions_file import Portfolio, load_portfolio
from ca2_workbook.solving.workbook import contracts_book
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.topics.contract.refusals import ensure_priceable


class Priced(NamedTuple):
    portfolio: Portfolio
    plan: Plan
    calculation: Calculation

    @property
    def expected(self):
        portfolio = self.portfolio
        return expected_results(
            portfolio.interest_rate, portfolio.tables, portfolio.policies, self.calculation
        )


def as_toml(*contracts, **defaults):
    def spelt(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {spelt(item)}" for key, item in value.items()) + "}"
        return json.dumps(value, ensure_ascii=False)

    def lines(settings):
        return "".join(f"{key} = {spelt(value)}\n" for key, value in settings.items())

    return lines(defaults) + "".join("[[contract]]\n" + lines(contract) for contract in contracts)


def named(book, name):
    """What a defined name holds in an openpyxl workbook: a value, or a list for a column."""
    ((sheet, cells),) = book.defined_names[name].destinations
    found = book[sheet][cells]
    return [row[0].value for row in found] if isinstance(found, tuple) else found.value


def portfolio_of(folder, *contracts, **defaults):
    path = folder / "contracts.toml"
    path.write_text(as_toml(*contracts, **{"interest_rate": 0.04} | defaults), encoding="utf-8")
    portfolio = load_portfolio(path)
    ensure_priceable(portfolio)
    return portfolio


def priced(folder, *contracts, **defaults):
    portfolio = portfolio_of(folder, *contracts, **defaults)
    plan = lay_out(contracts_book(portfolio))
    return Priced(portfolio, plan, calculate(plan))
