"""From a file to its verdicts."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.marking.habits import Point, points_of_practice
from ca2_workbook.marking.method.chain import Chain
from ca2_workbook.marking.other_papers import other_paper
from ca2_workbook.marking.reading.attempt import Attempt, read_attempt
from ca2_workbook.marking.reading.one_age import age_cell, tabulated
from ca2_workbook.marking.reading.suspects import overtyped, sliding
from ca2_workbook.marking.repairs import judge_with_repairs
from ca2_workbook.marking.tracing.interpretations import Trace
from ca2_workbook.marking.verdicts import Verdict, judge
from ca2_workbook.tables.life_table import LifeTable


@dataclass(frozen=True)
class Marked:
    file: str
    verdicts: dict[str, Verdict]
    points: list[Point]
    notes: list[str]
    other_paper: str  # a note, if it seems to answer another paper

    @property
    def is_all_right(self) -> bool:
        return all(verdict.word == "right" for verdict in self.verdicts.values())

    @property
    def has_results(self) -> bool:
        return any(verdict.answer or verdict.is_in_doubt for verdict in self.verdicts.values())


@np.errstate(all="ignore")  # a wrong method may divide by nothing
def mark(path: Path, basis: Basis, table: LifeTable) -> Marked:
    attempt = read_attempt(path)
    typed_over = overtyped(attempt)
    suspects = typed_over + sliding(attempt)
    verdicts, trace = judge_with_repairs(attempt, Chain(basis, table), suspects)
    notes = []
    if attempt.uncalculated:
        notes.append(
            f"{attempt.uncalculated:,} formulas have no stored value and could not be calculated: "
            "open the file in Excel or LibreOffice, save it, and mark it again."
        )
    if missing := [name for name, verdict in verdicts.items() if not verdict.answer]:
        found, note = _one_age_at_a_time(attempt, trace, missing)
        verdicts |= found
        notes += [note] if note else []
    rates = [rate for verdict in verdicts.values() for rate in verdict.other_rates]
    right = sum(verdict.word == "right" for verdict in verdicts.values())
    paper = other_paper(path, attempt, trace, right, rates) if right < len(verdicts) else ""
    marked = Marked(str(path), verdicts, [], notes, paper)
    if marked.has_results:
        marked.points.extend(points_of_practice(attempt, basis, typed_over, rates))
    return marked


def _one_age_at_a_time(
    attempt: Attempt, trace: Trace, missing: list[str]
) -> tuple[dict[str, Verdict], str]:
    """The missing results that appear when each age is typed in, and a note to say so."""
    chain = trace.chain
    asked = sorted({*chain.basis.entry_ages, *chain.basis.option_entry_ages})
    if not (entry := age_cell(attempt, asked)):
        return {}, ""
    outputs = list(tabulated(attempt, entry, asked, chain.table.ages))
    verdicts = judge(attempt, chain, outputs).verdicts
    found = {name: verdicts[name] for name in missing if verdicts[name].answer}
    if found:
        return found, (
            f"The model prices one age at a time, so each age was put into {entry} in turn. The "
            "question asks for a table of premiums by age."
        )
    is_only_model = len(missing) == len(verdicts)
    note = f"The model seems to price one age at a time, from {entry}: tabulate its results by age."
    return {}, note if is_only_model else ""
