"""Mistakes that only the formulas reveal, proved by mending them and calculating again.

An overtyped cell or a sliding range may be in any helper column, and may spoil a result past
recognition. Once mended, the attempt is judged afresh for whatever else is wrong.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from math import isclose

import numpy as np

from ca2_workbook.marking.causes import OVERTYPED, Mistake
from ca2_workbook.marking.method.chain import Chain
from ca2_workbook.marking.method.wording import title
from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.flow import Precedents
from ca2_workbook.marking.reading.series import Series, figure_in
from ca2_workbook.marking.reading.suspects import Suspect
from ca2_workbook.marking.tracing.explanations import right_results
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.matching import TOLERANCE
from ca2_workbook.marking.verdicts import Judgement, Verdict, ages_off, judge, series_in, wrong

_MOST_BLAMED = 4  # each costs a recalculation


def judge_with_repairs(attempt: Attempt, chain: Chain, suspects: Sequence[Suspect]) -> Judgement:
    """The verdicts, with a suspect blamed wherever mending it changes a wrong result."""
    series = series_in(attempt, chain)
    as_stored = cache(lambda: judge(attempt, chain, series))
    if any(suspect.slides for suspect in suspects):
        suspects = _not_meant_to_move(attempt, Trace(chain, series), suspects)
    repairs = _Repairs(attempt, suspects)
    if not repairs.suspects:
        return as_stored()
    mended, trace = judge(repairs.mended, chain, series_in(repairs.mended, chain))
    verdicts = {
        name: repairs.verdict(verdict, trace) or as_stored().verdicts[name]
        for name, verdict in mended.items()
    }
    return Judgement(verdicts, trace)


def _not_meant_to_move(
    attempt: Attempt, trace: Trace, suspects: Sequence[Suspect]
) -> list[Suspect]:
    """Less each moving reference that a right result is calculated from."""
    right = [seen.series for seen in right_results(trace)]
    sound = [*right, *Precedents(attempt, trace.series).upstream(right).values()]
    cells = {series.cell(age) for series in sound for age in series.rows}
    return [s for s in suspects if not s.slides or cells.isdisjoint(s.repair)]


class _Repairs:
    def __init__(self, attempt: Attempt, suspects: Sequence[Suspect]) -> None:
        self._attempt = attempt
        self.mended = self._with(suspects) if suspects else attempt
        self.suspects = [s for s in suspects if _changed(attempt, self.mended, list(s.repair))]

    def _with(self, suspects: Sequence[Suspect]) -> Attempt:
        repairs = {cell: text for suspect in suspects for cell, text in suspect.repair.items()}
        return self._attempt.calculated(dict(self._attempt.all_formulas()) | repairs)

    @cached_property
    def _unmended(self) -> Attempt:
        return self._with([])

    @cached_property
    def _one_by_one(self) -> list[tuple[Suspect, Attempt]]:
        if len(self.suspects) == 1:
            return [(self.suspects[0], self.mended)]
        return [(suspect, self._with([suspect])) for suspect in self.suspects[:_MOST_BLAMED]]

    def verdict(self, mended: Verdict, trace: Trace) -> Verdict | None:
        """The verdict on the file as it is, or None if the mended one's does not settle it."""
        if mended.answer is None:
            return None
        copies = mended.right_copies or [mended.answer]
        changed = [seen for seen in copies if _changed(self._attempt, self.mended, _cells(seen))]
        if not changed:
            return mended
        fullest = max(changed, key=lambda seen: len(seen.ages))
        stored = replace(fullest, series=_as_in(self._attempt, fullest.series, trace.chain))
        cells = _cells(stored)
        # The engine is believed only where it reproduces what the file stores.
        if _changed(self._attempt, self._unmended, cells) or not ages_off(stored, trace.chain):
            return None
        blamed = [
            _mistake(suspect, self._attempt, alone, trace)
            for suspect, alone in self._one_by_one
            if _changed(self._unmended, alone, cells)
        ]
        if not blamed:
            return None
        intact = [seen for seen in mended.right_copies if seen not in changed]
        return wrong(stored, self._attempt, trace.chain, _merged(blamed) + mended.mistakes, intact)


def _cells(seen: Interpretation) -> list[SheetCell]:
    return [seen.series.cell(age) for age in seen.ages]


def _merged(mistakes: list[Mistake]) -> list[Mistake]:
    """Ranges that slide in several columns are one mistake."""
    slides = [mistake for mistake in mistakes if mistake.kind == "sliding_range"]
    if len(slides) < 2:
        return mistakes
    also = f" Do the same for {', '.join(other.identity for other in slides[1:])}."
    first = replace(slides[0], correction=slides[0].correction + also)
    return [first, *(mistake for mistake in mistakes if mistake.kind != "sliding_range")]


def _changed(before: Attempt, after: Attempt, cells: list[SheetCell]) -> list[SheetCell]:
    def same(cell: SheetCell) -> bool:
        one, other = before.value(cell), after.value(cell)
        if isinstance(one, float) and isinstance(other, float):
            return isclose(one, other, rel_tol=TOLERANCE / 10)
        return not isinstance(one, float) and not isinstance(other, float)

    return [cell for cell in cells if not same(cell)]


def _as_in(attempt: Attempt, series: Series, chain: Chain) -> Series:
    values = np.full(len(series.values), np.nan)
    for age in series.rows:
        figure = figure_in(attempt.value(series.cell(age)) or 0.0)
        values[age - chain.table.first_age] = np.inf if figure is None else figure
    return replace(series, values=values)


def _mistake(suspect: Suspect, attempt: Attempt, mended: Attempt, trace: Trace) -> Mistake:
    cell = next(iter(_changed(attempt, mended, list(suspect.repair))), suspect.cell)
    theirs, right = attempt.value(cell), mended.value(cell)
    held = (
        f"{title(seen.step)} at age {age}"
        for seen in trace.best.values()
        if seen.series.axis.sheet == cell.sheet
        for age in seen.series.rows
        if seen.series.cell(age) == cell
    )
    if suspect.slides:
        kind = "sliding_range"
        thing = "lookup range" if ":" in suspect.slides else "reference"
        did = f"The {thing} {suspect.slides} in {suspect.cell} slides as the formula is copied"
        correction = f"Fix it as {suspect.fixed}, and copy the formula again."
    else:
        kind = OVERTYPED
        did = "You overtyped one formula with a number"
        correction = f"Put back {suspect.repair[cell]}."
    return Mistake(
        kind,
        did,
        correction,
        str(suspect.cell),
        cell,
        next(held, "the figure"),
        "empty" if theirs is None else theirs,
        right if isinstance(right, float) else np.nan,
    )
