"""What a candidate is handed, with the means of marking the attempt afterwards."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

from ca2_workbook.basis import load_basis
from ca2_workbook.common import life_columns
from ca2_workbook.documents.word.document import word_document
from ca2_workbook.documents.wording import prose
from ca2_workbook.files.templates import template
from ca2_workbook.files.writing import ensure_replaceable, write_together
from ca2_workbook.layout.bare_table import bare_table
from ca2_workbook.marking.papers import drawn_basis
from ca2_workbook.tables.built_in import AM92_CREDIT


class Paper(NamedTuple):
    question: Path
    data: Path
    checklist: Path
    basis: Path


def write_paper(seed: int | None, output_dir: Path, force: bool) -> Paper:
    basis = load_basis(**({} if seed is None else drawn_basis(seed)))
    table = basis.life_table()
    stem = "practice" if seed is None else f"practice_{seed}"
    endings = ("_question.docx", "_data.xlsx", "_checklist.docx", ".toml")
    paper = Paper(*(output_dir / f"{stem}{ending}" for ending in endings))
    title = "Project L3: practice paper" + ("" if seed is None else f" {seed}")
    facts = asdict(basis) | {
        "title": title,
        "files": {name: path.name for name, path in paper._asdict().items()},
        "table_ages": table.ages,
        "credit": AM92_CREDIT,
    }
    columns = life_columns.ages(table), replace(life_columns.typed_survivors(table), heading="lx")
    files = {
        paper.question: word_document(title, prose("question.md", facts)),
        paper.data: bare_table(title, table.name, columns),
        paper.checklist: word_document(f"{title}, checklist", prose("checklist.md", facts)),
        paper.basis: template("practice.toml").format_map(_as_typed(facts)).encode(),
    }
    # A text file carries no seal, so it is ours only while it is just what would be written.
    changed = [path for path in files if path != paper.basis or not _holds(path, files[path])]
    ensure_replaceable(changed, [], force)
    write_together(files)
    return paper


def _as_typed(facts: dict[str, object]) -> dict[str, object]:
    return {key: list(fact) if isinstance(fact, tuple) else fact for key, fact in facts.items()}


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False
