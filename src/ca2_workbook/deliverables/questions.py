"""The workbook for a file of questions."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ca2_workbook.deliverables import Built
from ca2_workbook.files.progress import counted, now_doing
from ca2_workbook.files.writing import ensure_replaceable, write_together
from ca2_workbook.layout.placing import BANNER
from ca2_workbook.layout.plan import calculate, lay_out, snapshot
from ca2_workbook.layout.record import as_properties
from ca2_workbook.layout.verification import verify
from ca2_workbook.layout.writer import write
from ca2_workbook.solving import terminal
from ca2_workbook.solving.expected import expected_results
from ca2_workbook.solving.questions_file import load_questions
from ca2_workbook.solving.solution import Solution
from ca2_workbook.solving.workbook import questions_book
from ca2_workbook.topics.question import Identity


@dataclass(frozen=True)
class Solved(Built):
    questions: list[Identity]
    results: dict[str, Any]  # by defined name


def solve_file(path: Path, output_dir: Path, force: bool) -> Solved:
    file, target = load_questions(path), output_dir / f"{path.stem}.xlsx"
    ensure_replaceable([target], file.inputs, force)
    solutions = list(map(Solution.of, counted("Setting out question", file.questions)))
    now_doing("Placing the formulas")
    plan = lay_out(questions_book(file, solutions))
    now_doing("Calculating")
    record: dict[str, str] = {}
    results = snapshot(plan, calculate(plan, lambda: record.update(as_properties(plan))))
    now_doing("Comparing with the NumPy model")
    worst = verify(
        plan, results, expected_results(file.effective_rate, file.tables, file.questions)
    )
    workbook = write(plan, record, results)
    ensure_replaceable([target], file.inputs, force)  # it may have been opened or saved meanwhile
    write_together({target: workbook})
    return Solved(
        terminal.headlines(solutions, plan, results),
        str(results.value(BANNER)),
        worst,
        [*file.warnings, *(w for each in solutions for w in terminal.warnings(each, results))],
        [target],
        [question.identity for question in file.questions],
        terminal.named_results(solutions, plan, results),
    )
