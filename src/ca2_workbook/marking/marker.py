"""From a file to its verdicts."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.marking.habits import Point, points_of_practice
from ca2_workbook.marking.method.chain import Chain
from ca2_workbook.marking.reading.attempt import read_attempt
from ca2_workbook.marking.reading.suspects import overtyped, sliding
from ca2_workbook.marking.repairs import judge_with_repairs
from ca2_workbook.marking.verdicts import Verdict
from ca2_workbook.tables.life_table import LifeTable


@dataclass(frozen=True)
class Marked:
    file: str
    verdicts: dict[str, Verdict]
    points: list[Point]
    uncalculated: int

    @property
    def is_all_right(self) -> bool:
        return all(verdict.word == "right" for verdict in self.verdicts.values())

    @property
    def has_results(self) -> bool:
        return any(verdict.word != "missing" or verdict.note for verdict in self.verdicts.values())


def mark(path: Path, basis: Basis, table: LifeTable) -> Marked:
    attempt = read_attempt(path)
    typed_over = overtyped(attempt)
    with np.errstate(all="ignore"):  # a wrong method may divide by nothing
        verdicts = judge_with_repairs(attempt, Chain(basis, table), typed_over + sliding(attempt))
    rates = [rate for verdict in verdicts.values() for rate in verdict.other_rates]
    marked = Marked(str(path), verdicts, [], attempt.uncalculated)
    if not marked.has_results:
        return marked
    return replace(marked, points=list(points_of_practice(attempt, basis, typed_over, rates)))
