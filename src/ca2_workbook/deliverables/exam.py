"""The Project L3 workbook and its documents."""

from pathlib import Path

from ca2_workbook.basis import load_basis
from ca2_workbook.deliverables import Built
from ca2_workbook.exam.checking.reasonableness import CLOSING_CHECK
from ca2_workbook.exam.expected import expected_in
from ca2_workbook.exam.headlines import headlines
from ca2_workbook.exam.workbook import exam_book
from ca2_workbook.files.writing import ensure_replaceable, write_together
from ca2_workbook.layout.checks import unmet
from ca2_workbook.layout.placing import BANNER
from ca2_workbook.layout.plan import calculate, lay_out, snapshot
from ca2_workbook.layout.record import as_properties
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
    stem = basis_file.stem if basis_file else "project_l3"
    endings = {".xlsx": True, "_summary.docx": summary, "_audit_trail.docx": audit_trail}
    paths = [output_dir / f"{stem}{ending}" for ending, is_wanted in endings.items() if is_wanted]
    inputs = [path for path in (basis_file, table_file(basis.table, basis.folder)) if path]
    ensure_replaceable(paths, inputs, force)
    plan = lay_out(exam_book(basis, table))
    record: dict[str, str] = {}
    calculation = calculate(plan, lambda: record.update(as_properties(plan)))
    results = snapshot(plan, calculation)
    worst = verify(plan, results, expected_in(basis, table))
    files = [write(plan, record, results)]
    if summary or audit_trail:
        # Imported here, because its libraries load slowly.
        from ca2_workbook.documents.exam_documents import ExamDocuments

        author = ExamDocuments(basis, table, plan, calculation)
        files += [author.summary()] if summary else []
        files += [author.audit_trail(paths[0].name)] if audit_trail else []
    ensure_replaceable(paths, inputs, force)  # one may have been opened or saved meanwhile
    write_together(dict(zip(paths, files, strict=True)))
    to_review = [what for what in unmet(results, "REVIEW") if what != CLOSING_CHECK.what]
    warnings = [
        *basis.table_warnings(table),
        *(f'"{what}" does not hold on this basis: review it.' for what in to_review),
    ]
    status = str(results.value(BANNER))
    return Built(headlines(results), status, worst, warnings, paths)
