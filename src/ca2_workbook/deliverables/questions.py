"""The contracts workbook."""

from dataclasses import dataclass
from pathlib import Path

from ca2_workbook.deliverables import Built
from ca2_workbook.files.progress import now_doing
from ca2_workbook.files.writing import ensure_replaceable, write_together
from ca2_workbook.layout.placing import BANNER
from ca2_workbook.layout.plan import calculate, lay_out
from ca2_workbook.layout.verification import verify
from ca2_workbook.layout.writer import write
from ca2_workbook.solving.expected import expected_results
from ca2_workbook.solving.questions_file import load_portfolio
from ca2_workbook.solving.terminal import headlines, named_results, warnings
from ca2_workbook.solving.workbook import contracts_book
from ca2_workbook.topics.contract.refusals import ensure_priceable


@dataclass(frozen=True)
class Priced(Built):
    names: list[str]  # of the contracts, in order
    results: dict[str, object]  # by defined name


def build_contracts(file: Path, output_dir: Path, force: bool) -> Priced:
    portfolio = load_portfolio(file)
    ensure_priceable(portfolio)
    book = contracts_book(portfolio)
    now_doing("Placing the formulas")
    plan = lay_out(book)
    now_doing("Calculating")
    calculation = calculate(plan)
    now_doing("Comparing with the NumPy model")
    rate, tables, policies = portfolio.interest_rate, portfolio.tables, portfolio.policies
    worst = verify(plan, calculation, expected_results(rate, tables, policies, calculation))

    files = {output_dir / f"{file.stem}.xlsx": write(plan, calculation)}
    ensure_replaceable(files, portfolio.inputs, force)
    write_together(files)
    return Priced(
        headlines(portfolio, plan, calculation),
        str(calculation.value(BANNER)),
        worst,
        [*portfolio.warnings, *warnings(portfolio, calculation)],
        list(files),
        [policy.contract.name for policy in policies],
        named_results(portfolio, plan, calculation),
    )
