"""Which series the student meant as each result, when right and wrong ones may both be there.

A false verdict is worse than none, so a contest that the evidence cannot settle is left open.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ca2_workbook.marking.candidates import Candidates
from ca2_workbook.marking.method.chain import Nature
from ca2_workbook.marking.presentation import Presentation
from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.reading.stated import Stated, cells_stating
from ca2_workbook.marking.tracing.explanations import MOST_FROM_ROUNDING
from ca2_workbook.marking.tracing.interpretations import NEAR_IN_YEARS, Interpretation, Trace
from ca2_workbook.marking.tracing.matching import TOLERANCE
from ca2_workbook.marking.tracing.walk import CLOSE
from ca2_workbook.marking.units import WRONG_UNIT

_MISREAD_ROWS = {"a_year_older", "a_year_younger"}
_PLAINLY_WRONG = 0.01  # as a share of the right figure


class Choice(NamedTuple):
    answer: Interpretation | None = None
    right: tuple[Interpretation, ...] = ()  # every right copy that counts
    doubts: tuple[Interpretation, ...] = ()  # why there is no answer


class _Rival(Enum):
    """What to make of a wrong series when a right one is there too."""

    COUNTS = auto()
    DOUBTFUL = auto()
    ASIDE = auto()


class Contest:
    """One result's candidates, right and wrong."""

    def __init__(
        self, key: str, candidates: Candidates, trace: Trace, layout: Presentation, stated: Stated
    ) -> None:
        self._key, self._trace, self._layout, self._stated = key, trace, layout, stated
        self._others = [found for other, found in candidates.of.items() if other != key]
        found = [seen for seen in candidates.of[key] if not layout.serves_the_option(seen)]
        if all(seen.likeness for seen in found):
            found = candidates.of[key]
        self._wrong = [seen for seen in found if seen.mistakes]
        right = [seen for seen in found if not seen.mistakes and not self._is_coarse_copy(seen)]
        self._right = _those_with_most(right, lambda seen: -layout.how_far_aside(seen))
        self._prominence = max(map(layout.prominence, self._right), default=0)
        self._is_named = any(map(layout.is_named, self._right))

    def decide(self) -> Choice:
        if not self._right:
            return self._among_wrong() if self._wrong else Choice(doubts=self._unfinished())
        right = self._likeliest(self._right)
        if counting := [seen for seen in self._wrong if self._weigh(seen) is _Rival.COUNTS]:
            return Choice(self._likeliest(counting), (right,))
        if doubtful := [seen for seen in self._wrong if self._weigh(seen) is _Rival.DOUBTFUL]:
            return Choice(doubts=(right, self._likeliest(doubtful)))
        return Choice(self._fullest(self._right), tuple(self._right))

    def _among_wrong(self) -> Choice:
        answer = self._likeliest(self._wrong)
        aside = labels.how_far_aside(answer.series) - self._layout.is_named(answer)
        others = (other for found in self._others for other in found if not other.likeness)
        if not _is_blunder(answer) and any(labels.how_far_aside(o.series) < aside for o in others):
            return Choice(doubts=(answer,))
        return Choice(self._fullest([seen for seen in self._wrong if seen.slips == answer.slips]))

    def _likeliest(self, found: list[Interpretation]) -> Interpretation:
        """Each preference in turn settles what those before it left tied."""
        layout, trace = self._layout, self._trace
        found = _those_with_most(found, lambda seen: -layout.how_far_aside(seen))
        found = _those_with_most(found, lambda seen: not trace.is_sensitivity(seen))
        found = _those_with_most(found, trace.is_whole)
        found = _those_with_most(found, layout.prominence)
        found = _those_with_most(found, layout.is_named)
        return min(found, key=lambda s: (s.has(Nature.PART), round(s.cost, 1), -s.series.line))

    def _fullest(self, copies: list[Interpretation]) -> Interpretation:
        return self._likeliest(_those_with_most(copies, lambda seen: len(seen.ages)))

    def _unfinished(self) -> tuple[Interpretation, ...]:
        """The furthest that the option was taken, if it got as far as a cost."""
        stages = [
            seen
            for seen in self._trace.interpretations(self._key)
            if seen.step.section == "option"
            and seen.has(Nature.HALFWAY, Nature.PART)
            and not seen.has(Nature.UNKNOWN)
        ]
        return tuple(sorted(stages, key=lambda seen: seen.cost)[:1])

    def _weigh(self, seen: Interpretation) -> _Rival:
        layout = self._layout
        if layout.how_far_aside(seen) > layout.how_far_aside(self._right[0]):
            return _Rival.ASIDE
        if seen.likeness:
            return self._weigh_lookalike(seen, seen.likeness.distance)
        if self._is_spoilt_copy(seen) or self._reaches_further(seen):
            return _Rival.COUNTS
        is_stage = seen.has(Nature.HALFWAY) and self._is_beside_the_right_one(seen)
        if is_stage or labels.is_called_a_working(seen.series) or self._lead(seen) < 0:
            return _Rival.ASIDE
        if self._is_borne_out(seen):
            return _Rival.COUNTS
        return _Rival.ASIDE if self._states_its_input(seen) else self._weigh_by_layout(seen)

    def _weigh_by_layout(self, seen: Interpretation) -> _Rival:
        """A known mistake, which is laid out at least as much like an answer as the right one."""
        layout = self._layout
        is_apart = not self._is_beside_the_right_one(seen)
        is_own_table = is_apart and layout.is_bare(seen)
        is_named = layout.is_named(seen)
        if self._lead(seen) > 0 or layout.how_far_aside(seen) < layout.how_far_aside(
            self._right[0]
        ):
            is_varied = all(slip.is_input for slip in seen.mistakes)
            is_offered = is_apart and (layout.is_put_forward(seen) or not is_varied)
            return _Rival.COUNTS if _is_blunder(seen) or is_offered else _Rival.DOUBTFUL
        if is_own_table and seen.kinds <= _MISREAD_ROWS:
            return _Rival.COUNTS
        is_suspect = _is_blunder(seen) or is_own_table
        if is_named != self._is_named:
            return _Rival.COUNTS if is_named and is_suspect else _Rival.ASIDE
        return _Rival.DOUBTFUL if is_suspect else _Rival.ASIDE

    def _weigh_lookalike(self, seen: Interpretation, distance: float) -> _Rival:
        layout, lead = self._layout, self._lead(seen)
        is_named = layout.is_named(seen)
        if self._reaches_further(seen):
            return _Rival.COUNTS if is_named else _Rival.DOUBTFUL
        if distance < 1 + MOST_FROM_ROUNDING or lead < 0:
            return _Rival.ASIDE
        if lead > 0 and distance <= CLOSE:
            return _Rival.COUNTS if is_named or layout.is_gathered(seen) else _Rival.DOUBTFUL
        is_right_adrift = not any(
            layout.is_put_forward(right) or layout.is_beside_another_result(right)
            for right in self._right
        )
        if is_right_adrift and distance <= CLOSE and layout.is_beside_another_result(seen):
            return _Rival.DOUBTFUL
        is_alone_in_name = is_named and not self._is_named
        is_alone_in_name &= distance <= CLOSE or self._trace.is_whole(seen)
        return _Rival.DOUBTFUL if is_alone_in_name or (is_named and lead) else _Rival.ASIDE

    def _lead(self, seen: Interpretation) -> int:
        """How much more prominent it is than any right copy."""
        return self._layout.prominence(seen) - self._prominence

    def _is_beside_the_right_one(self, seen: Interpretation) -> bool:
        return any(right.series.table == seen.series.table for right in self._right)

    def _reaches_further(self, seen: Interpretation) -> bool:
        """Whether it covers ages that no right series comes near."""
        ages = [age for right in self._right for age in right.ages]
        return max(min(ages) - seen.ages[0], seen.ages[-1] - max(ages)) >= NEAR_IN_YEARS

    def _is_spoilt_copy(self, seen: Interpretation) -> bool:
        """Whether it is right but for some cells or its stated unit, which nobody would intend."""
        if "sliding_range" in seen.kinds:
            return True
        if all(kind.startswith(WRONG_UNIT) for kind in seen.kinds):
            return _is_blunder(seen) and self._lead(seen) >= 0
        if not all(0 < len(slip.ages) <= len(seen.ages) / 2 for slip in seen.mistakes):
            return False
        ratios = seen.series.values / seen.scale / self._trace.expected((), seen.step)
        return seen.has(Nature.STRAY) or bool(np.nanmax(np.abs(ratios - 1)) > _PLAINLY_WRONG)

    def _is_borne_out(self, seen: Interpretation) -> bool:
        """Whether another result in its table has the same mistake, and no other candidate."""
        return not self._is_beside_the_right_one(seen) and any(
            any(other.series.table == seen.series.table for other in found)
            and all(seen.kinds <= other.kinds for other in found)
            for found in self._others
        )

    def _states_its_input(self, seen: Interpretation) -> bool:
        """Whether it rests on another input that is there to be seen, as a sensitivity's would be.

        In a table of results it must be seen on the same sheet, or the figures are merely stale.
        """
        return any(
            cell.sheet == seen.series.axis.sheet or not labels.is_among_results(seen.series)
            for slip in seen.slips
            if slip.is_input and slip.used is not None
            for cell in cells_stating(self._stated, slip.used, slip.step.endswith("rate"))
        )

    def _is_coarse_copy(self, seen: Interpretation) -> bool:
        """Whether it is only a wrong series, rounded until it looks right."""
        matcher = self._trace.matcher(seen.step)
        coarseness = matcher.coarseness(seen.series)
        if coarseness <= TOLERANCE:
            return False
        finer = [
            self._trace.expected(wrong.slips, seen.step)
            for wrong in self._wrong
            if coarseness > 2 * matcher.coarseness(wrong.series)
        ]
        return bool(finer and matcher.matches(seen.step, finer, lambda s: s is seen.series))


def _is_blunder(seen: Interpretation) -> bool:
    """Whether nobody would show its mistakes on purpose."""
    return all(slip.nature in (Nature.BLUNDER, Nature.STRAY) for slip in seen.mistakes)


def _those_with_most(
    found: list[Interpretation], measure: Callable[[Interpretation], float]
) -> list[Interpretation]:
    most = max(map(measure, found), default=0)
    return [seen for seen in found if measure(seen) == most]
