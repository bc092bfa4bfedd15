"""Building the exam's deliverable: calculate, verify, and only then write."""

from dataclasses import dataclass
from pathlib import Path

from ca2_workbook.basis import Basis
from ca2_workbook.exam.workbook import exam_book
from ca2_workbook.files.writing import ensure_replaceable, write_together
from ca2_workbook.layout.checks import unmet
from ca2_workbook.layout.engine import Calculation, calculate
from ca2_workbook.layout.plan import lay_out
from ca2_workbook.layout.verification import verify
from ca2_workbook.layout.writer import write
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.tables.sources import load_table, table_file


@dataclass(frozen=True)
class Built:
    basis: Basis
    calculation: Calculation
    worst_difference: float
    warnings: list[str]
    paths: list[Path]


def build_exam(basis: Basis, basis_file: Path | None, output_dir: Path, force: bool) -> Built:
    table = load_table(basis.table, basis.sheet, basis.column, basis.folder)
    workbook = output_dir / f"{basis_file.stem if basis_file else 'project_l3'}.xlsx"
    inputs = [path for path in (basis_file, table_file(basis.table, basis.folder)) if path]
    plan = lay_out(exam_book(basis, table))
    calculation = calculate(plan)
    worst = verify(plan, calculation, expected_results(basis, table))
    files = {workbook: write(plan, calculation)}
    ensure_replaceable(files, inputs, force)
    write_together(files)
    warnings = [
        *table.warnings_at(basis.oldest_priced_age),
        *(f"This does not hold, so review it: {what}." for what in unmet(calculation, "REVIEW")),
    ]
    return Built(basis, calculation, worst, warnings, list(files))
