"""The Project L3 workbook and its documents."""

from pathlib import Path

from ca2_workbook.basis import load_basis
from ca2_workbook.deliverables import Built
from ca2_workbook.exam.data import CLOSING_CHECK
from ca2_workbook.exam.expected import expected_in
from ca2_workbook.exam.headlines import headlines
from ca2_workbook.exam.workbook import exam_book
from ca2_workbook.files.writing import ensure_replaceable, write_together
from ca2_workbook.layout.checks import unmet
from ca2_workbook.layout.placing import BANNER
from ca2_workbook.layout.plan import calculate, lay_out
from ca2_workbook.layout.verification import verify
from ca2_workbook.layout.writer import write
from ca2_workbook.tables.sources import table_file


def build_exam(
    basis_file: Path | None,
    overrides: dict[str, object],
    output_dir: Path,
    *,
    summary: bool,
    audit_trail: bool,
    force: bool,
) -> Built:
    basis = load_basis(basis_file, **overrides)
    table = basis.life_table()
    plan = lay_out(exam_book(basis, table))
    calculation = calculate(plan)
    worst = verify(plan, calculation, expected_in(plan.places, basis, table))

    stem = basis_file.stem if basis_file else "project_l3"
    workbook = output_dir / f"{stem}.xlsx"
    files = {workbook: write(plan, calculation)}
    if summary or audit_trail:
        # Imported here, because its libraries load slowly.
        from ca2_workbook.documents.exam_documents import ExamDocuments

        author = ExamDocuments(basis, table, plan, calculation)
        if summary:
            files[output_dir / f"{stem}_summary.docx"] = author.summary()
        if audit_trail:
            files[output_dir / f"{stem}_audit_trail.docx"] = author.audit_trail(workbook.name)
    inputs = [path for path in (basis_file, table_file(basis.table, basis.folder)) if path]
    ensure_replaceable(files, inputs, force)
    write_together(files)

    to_review = [what for what in unmet(calculation, "REVIEW") if what != CLOSING_CHECK.what]
    warnings = [
        *basis.table_warnings(table),
        *(f'"{what}" does not hold on this basis: review it.' for what in to_review),
    ]
    status = str(calculation.value(BANNER))
    return Built(headlines(calculation), status, worst, warnings, list(files))
