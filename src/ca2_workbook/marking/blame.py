"""Walking back through a wrong result's formulas, to the first column that departs.

A column is blamed if every column that it reads is right, or if typing a step's right figures
over it puts the result right.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ca2_workbook.marking.method.chain import STEPS, Nature, Slips, Step
from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.flow import Precedents
from ca2_workbook.marking.reading.series import Series, SeriesPlace
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.matching import disagreeing

_MOST_COLUMNS = 4  # each is tried as every step, and each trial is a recalculation


class Departure(NamedTuple):
    """A series that was meant as a step, and is not."""

    series: Series
    step: Step
    scale: float


class Blame:
    def __init__(self, attempt: Attempt, trace: Trace, flow: Precedents) -> None:
        self._attempt, self._trace, self._flow = attempt, trace, flow
        right = (seen.series for seen in trace.best.values() if not seen.mistakes)
        self._feeds_right = flow.upstream(right)
        self._proved: dict[SeriesPlace, Departure] = {}

    def unchecked(self, series: Series) -> list[Series]:
        """What it is calculated from that is neither right nor a known mistake, earliest first."""

        def behind(end: Series) -> list[Series]:
            found = self._flow.upstream([end], self._is_unexplained)
            return [read for run, read in found.items() if run != end.run]

        return sorted(behind(series), key=lambda read: len(behind(read)))

    def departures(self, answer: Interpretation, known: Slips) -> list[Departure]:
        """The unchecked columns whose mending leaves the result with only its `known` slips."""
        from ca2_workbook.marking.reading.calculation import what_if  # seldom needed, and slow

        columns = self.unchecked(answer.series)
        earlier = [self._proved[column.run] for column in columns if column.run in self._proved]
        guesses = [list(self._guesses(column, answer, known)) for column in columns[:_MOST_COLUMNS]]
        trials = [[guess] for each in guesses for guess in each]
        # The same slip is often made in two columns, such as an assurance and its annuity.
        firsts = [each[0] for each in guesses if each and not self.unchecked(each[0].series)]
        trials += [firsts, earlier + firsts[len(earlier) :]] if firsts[1:] else []
        if not trials:
            return earlier
        cells = [answer.series.cell(age) for age in answer.ages]
        typed = (self._right_figures(trial, known) for trial in trials)
        for trial, figures in zip(trials, what_if(self._attempt, typed, cells), strict=False):
            if self._is_mended(answer, known, figures):
                self._proved |= {departure.series.run: departure for departure in trial}
                return trial
        return earlier

    def _is_unexplained(self, series: Series) -> bool:
        return self._trace.is_unsettled(series) and series.run not in self._feeds_right

    def _guesses(self, series: Series, answer: Interpretation, known: Slips) -> Iterator[Departure]:
        """The steps that the result does not already have, those that it is most like first."""
        trace = self._trace
        behind = self._flow.upstream([answer.series])
        alike = [
            (likeness, step)
            for step in STEPS.values()
            if answer.step.follows(step.key) and not step.is_input
            if not any(s.series.run in behind and s.slips == known for s in trace.shown(step.key))
            for likeness in trace.matcher(step).likenesses(
                step, trace.expected(known, step), lambda other: other is series
            )
        ]
        for likeness, step in sorted(alike, key=lambda pair: pair[0].distance):
            scales = [likeness.scale, answer.scale, 1.0]
            if step.has_radix:
                first = trace.chain.places([min(series.rows)])[0]
                scales = [
                    trace.radix(step, series)
                    or series.values[first] / trace.expected(known, step)[first]
                ]
            yield from (Departure(series, step, float(scale)) for scale in dict.fromkeys(scales))

    def _right_figures(self, trial: list[Departure], known: Slips) -> dict[SheetCell, float]:
        first = self._trace.chain.table.first_age
        return {
            series.cell(age): float(figure)
            for series, step, scale in trial
            for age in series.rows
            if np.isfinite(
                figure := scale * self._trace.chain.figures(known, step.key)[age - first]
            )
        }

    def _is_mended(self, answer: Interpretation, known: Slips, figures: np.ndarray) -> bool:
        chain, values = self._trace.chain, answer.series.values.copy()
        values[chain.places(answer.ages)] = np.where(np.isnan(figures), np.inf, figures)
        expected = self._trace.expected(known, answer.step) * answer.scale
        mended = replace(answer.series, values=values)
        return not disagreeing(mended, expected, chain.ages_of(answer.step), chain.table.first_age)

    def known_slips(self, answer: Interpretation) -> Slips:
        """Its named slips. If it only looks like the result, those that show in what it reads."""
        named = tuple(slip for slip in answer.slips if slip.nature is not Nature.UNKNOWN)
        if not answer.likeness:
            return named
        behind = self._flow.upstream([answer.series])
        shown = {k for run, seen in self._trace.best.items() if run in behind for k in seen.kinds}
        return tuple(slip for slip in named if slip.kind in shown)
