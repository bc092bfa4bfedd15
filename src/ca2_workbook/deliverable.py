"""Building the deliverables: calculate, verify, and only then write."""

from dataclasses import dataclass
from pathlib import Path

from ca2_workbook.basis import load_basis
from ca2_workbook.exam.data import CLOSING_CHECK
from ca2_workbook.exam.headlines import headlines
from ca2_workbook.exam.results import with_copies
from ca2_workbook.exam.workbook import exam_book
from ca2_workbook.files.writing import ensure_replaceable, write_together
from ca2_workbook.layout.checks import unmet
from ca2_workbook.layout.engine import calculate
from ca2_workbook.layout.placing import BANNER
from ca2_workbook.layout.plan import lay_out
from ca2_workbook.layout.verification import verify
from ca2_workbook.layout.writer import write
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.tables.sources import load_table, table_file


@dataclass(frozen=True)
class Built:
    headlines: str
    status: str
    worst_difference: float
    warnings: list[str]
    paths: list[Path]


def build_exam(
    basis_file: Path | None,
    overrides: dict[str, object],
    output_dir: Path,
    summary: bool,
    force: bool,
) -> Built:
    basis = load_basis(basis_file, **overrides)
    table = load_table(basis.table, basis.sheet, basis.column, basis.folder)
    plan = lay_out(exam_book(basis, table))
    calculation = calculate(plan)
    worst = verify(plan, calculation, with_copies(expected_results(basis, table)))

    stem = basis_file.stem if basis_file else "project_l3"
    files = {output_dir / f"{stem}.xlsx": write(plan, calculation)}
    if summary:
        from ca2_workbook.summary.document import write_summary  # its libraries load slowly

        files[output_dir / f"{stem}_summary.docx"] = write_summary(basis, table, plan, calculation)
    inputs = [path for path in (basis_file, table_file(basis.table, basis.folder)) if path]
    ensure_replaceable(files, inputs, force)
    write_together(files)

    to_review = [what for what in unmet(calculation, "REVIEW") if what != CLOSING_CHECK.what]
    warnings = [
        *table.warnings_at(basis.oldest_priced_age),
        *(f'"{what}" does not hold on this basis: review it.' for what in to_review),
    ]
    status = str(calculation.value(BANNER))
    return Built(headlines(calculation), status, worst, warnings, list(files))


def build_contracts(file: Path, output_dir: Path, force: bool) -> Built:
    from ca2_workbook.contracts import outcome, present
    from ca2_workbook.contracts.portfolio import load_portfolio
    from ca2_workbook.contracts.workbook import contracts_book

    portfolio = load_portfolio(file)
    plan = lay_out(contracts_book(portfolio))
    calculation = calculate(plan)
    expected = present.expected_results(
        portfolio.interest_rate, portfolio.tables, portfolio.policies
    )
    worst = verify(plan, calculation, expected)

    files = {output_dir / f"{file.stem}.xlsx": write(plan, calculation)}
    ensure_replaceable(files, portfolio.inputs, force)
    write_together(files)
    warnings = [*portfolio.warnings, *outcome.closing_warnings(portfolio, calculation)]
    status = str(calculation.value(BANNER))
    return Built(outcome.headlines(portfolio, calculation), status, worst, warnings, list(files))
