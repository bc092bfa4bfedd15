"""Comparing many series with many ways of working a step, at once and at any usual scale."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ca2_workbook.marking.method.chain import Chain, Step
from ca2_workbook.marking.reading.labels import units_in
from ca2_workbook.marking.reading.series import FEWEST_AGES, Series
from ca2_workbook.reference.life import Vector

TOLERANCE = 1e-4
Mask = NDArray[np.bool_]

_USUAL_UNITS = (1.0, 100.0, 1e3, 1e4, 1e5)
OTHER_SUMS = (10.0, 5e3, 25e3, 5e4, 25e4, 5e5, 1e6)
_QUANTA = (100, 50, 10, 5, 1, 0.5, 0.1, 0.05, *(10.0**-places for places in range(2, 10)))
_FEWEST_BITS = 20  # figures any coarser than this, all told, could agree by chance
_FEWEST_AGES_AT_ANY_SCALE = 7
_MOST_AT_ONCE = 500_000
_FINE_ROUNDING = 0.005  # as a share of the figure
_MANY_AGES = 20  # too many to have fallen on one side of the right figures by chance
_LONG_SERIES = 12  # in ages
_PENNY, _MOST_FOR_PENCE = 0.01, 0.0015  # and the most, as a share, that typing in pence may lose


class Match(NamedTuple):
    series: Series
    hypothesis: int  # which of those compared
    scale: float
    off: list[int]  # the ages at which they disagree
    compared: int
    error: float  # the worst relative difference where they agree


class Likeness(NamedTuple):
    series: Series
    scale: float
    distance: float  # the worst ratio to the expected figures, either way up; or infinite
    spread: float  # the highest ratio over the lowest, which is 1 for the same shape


class SeriesMatcher:
    """An attempt's series over one range of ages, with the rounding that each shows."""

    def __init__(self, series: Sequence[Series], chain: Chain, ages: range) -> None:
        self._basis, self.ages = chain.basis, ages
        first = chain.table.first_age
        self.span = slice(ages.start - first, ages.stop - first)
        values = np.array([s.values[self.span] for s in series]).reshape(len(series), len(ages))
        quanta, alone = _rounding(values)
        usable = np.isfinite(values) & (values != 0)
        bits = np.where(usable, np.log2(np.maximum(np.abs(values) / quanta, 1)), 0).sum(axis=1)
        changes = (np.diff(np.sort(np.where(usable, values, np.nan)), axis=1) > 0).sum(axis=1)
        varies = changes + 1 >= np.maximum(FEWEST_AGES, usable.sum(axis=1) / 4)
        keep = np.flatnonzero(varies & (bits >= _FEWEST_BITS))
        self.series = [series[n] for n in keep.tolist()]
        self._values, self._quanta, self._usable = values[keep], quanta[keep], usable[keep]
        self._allowed = np.maximum(self._quanta / 2, alone[keep]) * (1 + 1e-9)
        self._stated_units = {unit for s in self.series for unit in units_in(s.heading)}
        self._place = {s: n for n, s in enumerate(self.series)}

    def coarseness(self, series: Series) -> float:
        """Its rounding, as a typical share of its figures."""
        n = self._place[series]
        return float(np.median((self._quanta[n] / np.abs(self._values[n]))[self._usable[n]]) / 2)

    def matches(
        self,
        step: Step,
        hypotheses: Sequence[Vector],
        among: Callable[[Series], bool] | None = None,
        most_off: float = 0,
        slack: float = 0.0,
    ) -> list[Match]:
        """The series that match a hypothesis at all but `most_off` ages, a number or a share."""
        rows = np.array([n for n, s in enumerate(self.series) if not among or among(s)], dtype=int)
        if not len(rows) or not hypotheses:
            return []
        expected = np.array(hypotheses)[:, self.span]
        found = []
        for chunk in np.array_split(rows, 1 + len(rows) * len(hypotheses) // _MOST_AT_ONCE):
            hypothesis, n = self._shortlist(expected, chunk, most_off, slack)
            if len(n):
                found += self._compare(
                    step, expected[hypothesis], hypothesis, chunk[n], most_off, slack
                )
        return found

    @cached_property
    def _probes(self) -> NDArray[np.intp]:
        """For each series, five of its ages: both ends and the middle."""
        count = self._usable.sum(axis=1)
        wanted = np.stack([0 * count, 0 * count + 1, count // 2, count - 2, count - 1], axis=1)
        return np.take_along_axis(np.argsort(~self._usable, axis=1, kind="stable"), wanted, axis=1)

    def _shortlist(
        self, expected: Vector, rows: NDArray[np.intp], most_off: float, slack: float
    ) -> tuple[NDArray[np.intp], ...]:
        """The pairs whose shapes agree at a few ages, which saves comparing them all in full."""
        probes = self._probes[rows]
        theirs = self._values[rows[:, None], probes]
        room = 2 * self._allowed[rows[:, None], probes] / np.abs(theirs) + TOLERANCE + slack
        scales = theirs / expected[:, probes]

        def agree(a: int, b: int) -> Mask:
            within: Mask = np.abs(scales[..., a] / scales[..., b] - 1) <= room[:, a] + room[:, b]
            return within

        if not most_off:
            return np.nonzero(agree(0, 2) & agree(2, 4))
        widely = agree(0, 2) | agree(2, 4) | agree(0, 4)
        return np.nonzero(widely if most_off >= 1 else widely | agree(0, 1) | agree(3, 4))

    def _compare(
        self,
        step: Step,
        expected: Vector,
        hypotheses: NDArray[np.intp],
        rows: NDArray[np.intp],
        most_off: float,
        slack: float,
    ) -> list[Match]:
        theirs, pairs = self._values[rows], np.arange(len(rows))
        shown = ~np.isnan(theirs)
        # The scale is taken at three ages in turn, if the cell at one of them may be wrong.
        probes = self._probes[rows][:, ::2] if most_off else self._probes[rows][:, 2:3]
        scales = np.take_along_axis(theirs / expected, probes, axis=1)
        if not step.has_radix:
            scales = _nearest(scales, self._units(step, exact=True))
        scaled = scales[:, :, None] * expected[:, None, :]
        gaps = theirs[:, None, :] - scaled
        floor = (TOLERANCE + slack) * np.abs(scaled)
        agreeing = np.abs(gaps) <= np.maximum(self._allowed[rows][:, None, :], floor)
        best = agreeing.sum(axis=2).argmax(axis=1)
        gaps, agreeing, scaled = gaps[pairs, best], agreeing[pairs, best], scaled[pairs, best]
        agreeing |= self._rounded_one_way(gaps, rows)[:, None]
        off, compared = shown & ~agreeing, shown.sum(axis=1)
        fewest = _FEWEST_AGES_AT_ANY_SCALE if step.has_radix else FEWEST_AGES
        allowed_off = most_off * compared if most_off < 1 else most_off
        good = (off.sum(axis=1) <= allowed_off) & ((agreeing & self._usable[rows]).sum(1) >= fewest)
        errors = np.where(agreeing & self._usable[rows], np.abs(gaps / scaled), 0).max(axis=1)
        return [
            Match(
                self.series[rows[n]],
                int(hypotheses[n]),
                float(scales[n, best[n]]),
                [self.ages[k] for k in np.flatnonzero(off[n])],
                int(compared[n]),
                float(errors[n]),
            )
            for n in np.flatnonzero(good)
        ]

    def _rounded_one_way(self, gaps: Vector, rows: NDArray[np.intp]) -> Mask:
        """Whether every figure was rounded up, or all down. A few coarse ones prove nothing."""
        steps, hidden = gaps / self._quanta[rows], np.isnan(self._values[rows])
        up, down = ((hidden | (np.abs(steps - half) <= 0.5)).all(axis=1) for half in (0.5, -0.5))
        fine = (hidden | (self._quanta[rows] < _FINE_ROUNDING * np.abs(self._values[rows]))).all(
            axis=1
        )
        one_way: Mask = (up | down) & (fine | ((~hidden).sum(axis=1) > _MANY_AGES))
        return one_way

    def _units(self, step: Step, exact: bool) -> Vector:
        basis = self._basis
        units = {1.0, basis.basic_sum_assured, basis.additional_sum_assured, *self._stated_units}
        # The option is priced for a given sum, so only an exact match shows another unit.
        if exact or step.section != "option":
            units |= {*_USUAL_UNITS, basis.rate_unit}
        if exact and step.section != "option":
            units |= {*OTHER_SUMS}
        return np.array(sorted(units - {0}))

    def likenesses(
        self, step: Step, expected: Vector, among: Callable[[Series], bool]
    ) -> list[Likeness]:
        """The series that span most of the ages, nearest first."""
        rows = np.array([n for n, series in enumerate(self.series) if among(series)], dtype=int)
        ratios, usable, probes = (
            self._values[rows] / expected[self.span],
            self._usable[rows],
            self._probes[rows],
        )
        low = ratios.min(axis=1, where=usable, initial=np.inf)
        high = ratios.max(axis=1, where=usable, initial=0)
        scales = np.abs(np.take_along_axis(ratios, probes[:, 2:3], axis=1)[:, 0])
        is_regular = (low > 0) & (high < np.inf)
        scales = np.where(is_regular, np.sqrt(low * high), scales)
        if not step.has_radix:
            scales = _nearest(scales, self._units(step, exact=False))
        distances = np.where(is_regular, np.maximum(high / scales, scales / low), np.inf)
        spreads = np.where(is_regular, high / low, np.inf)
        return [
            Likeness(self.series[rows[n]], scales[n], distances[n], spreads[n])
            for n in np.argsort(distances, kind="stable")
            if probes[n, -1] - probes[n, 0] >= len(self.ages) / 2
        ]

    def gaps(self, series: Series, expected: Vector) -> tuple[Vector, Vector]:
        """At each age shown, its gap from the expected figure and the half-step of its rounding,
        both as shares of that figure."""
        n = self._place[series]
        figures = expected[self.span][self._usable[n]]
        gaps = self._values[n][self._usable[n]] / figures - 1
        return gaps, self._quanta[n][self._usable[n]] / 2 / np.abs(figures)


def _nearest(scales: Vector, units: Vector) -> Vector:
    return units[np.searchsorted(np.sqrt(units[1:] * units[:-1]), scales)]


def _rounding(values: Vector) -> tuple[Vector, Vector]:
    """The step to which each series is rounded, and what each cell may be out by on its own.

    A series may be rounded to decimal places or to significant figures. A lone cell may be the
    right figure typed in pence.
    """
    usable = np.isfinite(values) & (values != 0)
    own = np.full(values.shape, 1e-15)
    for quantum in reversed(_QUANTA):
        steps = values / quantum
        own[np.abs(steps - np.round(steps)) <= 1e-12 * np.abs(steps)] = quantum
    leading = 10 ** np.floor(np.log10(np.abs(np.where(usable, values, 1))))

    def finest(quanta: Vector) -> Vector:
        # The finest but one, so that a single overtyped cell does not hide the rounding.
        ranked = np.sort(np.where(usable, quanta, np.inf), axis=1)
        place = (usable.sum(axis=1, keepdims=True) > _LONG_SERIES).astype(int)
        return np.take_along_axis(ranked, place, axis=1)

    quanta = np.maximum(finest(own), finest(own / leading) * leading * usable)
    alone = np.minimum(np.minimum(own, _PENNY) / 2, _MOST_FOR_PENCE * np.abs(values))
    return quanta, np.where(usable, alone, 0)


def disagreeing(series: Series, expected: Vector, ages: range, first_age: int) -> list[int]:
    """The ages at which a series is not as expected, beyond its own rounding."""
    span = slice(ages.start - first_age, ages.stop - first_age)
    theirs = series.values[span]
    quanta, alone = _rounding(theirs[None, :])
    allowed = np.maximum(np.maximum(quanta / 2, alone)[0], TOLERANCE * np.abs(expected[span]))
    beyond = np.isinf(theirs) | (np.abs(theirs - expected[span]) > allowed * (1 + 1e-9))
    return [ages[n] for n in np.flatnonzero(beyond)]
