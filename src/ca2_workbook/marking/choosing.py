"""Which series the student meant as each result, when right and wrong ones may both be there.

A false verdict is worse than none, so a contest that the evidence cannot settle is left open.
"""

from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from ca2_workbook.marking.candidates import Candidates
from ca2_workbook.marking.method.chain import RESULTS, STEPS, Nature
from ca2_workbook.marking.presentation import Presentation
from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.tracing.explanations import MOST_FROM_ROUNDING
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.matching import TOLERANCE
from ca2_workbook.marking.tracing.walk import CLOSE

_MISREAD_ROWS = ("a_year_older", "a_year_younger")
_NEAR = 1.15  # an unlabelled series this close to a result is seldom chance


@dataclass(frozen=True)
class Choice:
    answer: Interpretation | None = None
    right: list[Interpretation] = field(default_factory=list)  # every right copy that counts
    doubts: list[Interpretation] = field(default_factory=list)  # why there is no answer


class _Rival(Enum):
    """What to make of a wrong series when a right one is there too."""

    COUNTS = auto()
    DOUBTFUL = auto()
    ASIDE = auto()


def choose(trace: Trace, layout: Presentation) -> dict[str, Choice]:
    # Without one recognised figure, nothing shows that the workbook is about this question.
    if all(seen.has(Nature.UNKNOWN) for seen in trace.best.values()):
        return dict.fromkeys(RESULTS, Choice())
    candidates = Candidates(trace, layout)
    return {
        name: _Contest(trace, layout, candidates, key).decide() for name, key in RESULTS.items()
    }


class _Contest:
    """One result's candidates, right and wrong, each in order of their claim to be the answer."""

    def __init__(
        self, trace: Trace, layout: Presentation, candidates: Candidates, key: str
    ) -> None:
        self._trace, self._layout, self._key = trace, layout, key
        self._others = [found for other, found in candidates.of.items() if other != key]
        self._echoed = [
            {slip.kind for seen in found for slip in seen.mistakes} for found in self._others
        ]
        self._is_sensitivity = trace.sensitivity_test(STEPS[key])
        found = [seen for seen in candidates.of[key] if not layout.serves_the_option(seen)]
        if all(seen.likeness for seen in found):
            found = candidates.of[key]
        found = sorted(found, key=self._claim, reverse=True)
        self._wrong = [seen for seen in found if seen.mistakes]
        right = self._without_coarse_copies([seen for seen in found if not seen.mistakes])
        self._aside = min(map(layout.how_far_aside, right), default=0)
        self._right = [seen for seen in right if layout.how_far_aside(seen) == self._aside]
        self._prominence = max(map(layout.prominence, self._right), default=0)
        self._is_named = any(map(layout.is_named, self._right))
        self._is_headed = any(layout.is_named(seen, by_heading=True) for seen in self._right)
        self._tables = {seen.series.table for seen in self._right}
        self._ages = sorted({age for seen in self._right for age in seen.ages})

    def decide(self) -> Choice:
        right, wrong = self._right, self._wrong
        if not right:
            if wrong and not self._is_only_an_aside(wrong[0]):
                copies = (seen for seen in wrong if seen.slips == wrong[0].slips)
                return Choice(max(copies, key=lambda seen: len(seen.ages)))
            return Choice(doubts=wrong[:1] or self._unfinished())
        rivals = {self._weigh(seen): seen for seen in reversed(wrong)}
        if _Rival.COUNTS in rivals:
            return Choice(rivals[_Rival.COUNTS], right)
        if doubt := rivals.get(_Rival.DOUBTFUL) or self._unrecognised():
            return Choice(doubts=[right[0], doubt])
        return Choice(max(right, key=lambda seen: len(seen.ages)), right)

    def _claim(self, seen: Interpretation) -> tuple[float, ...]:
        layout, kinds = self._layout, {slip.kind for slip in seen.mistakes}
        return (
            -layout.how_far_aside(seen),
            layout.is_named(seen) or not seen.has(Nature.HALFWAY),
            not self._is_sensitivity(seen),
            not seen.likeness or layout.prominence(seen) > 0,
            self._trace.is_whole(seen),
            layout.prominence(seen),
            layout.is_named(seen),
            not seen.has(Nature.PART),
            sum(bool(kinds & echoed) for echoed in self._echoed),
            -round(seen.cost, 1),
            len(seen.ages),
            seen.series.line,
        )

    def _without_coarse_copies(self, right: list[Interpretation]) -> list[Interpretation]:
        """The right series, less any that is only a wrong one rounded until it looks right."""
        if not right:
            return []
        step = right[0].step
        matcher = self._trace.matcher(step)
        finest = min(matcher.coarseness(seen.series) for seen in right)
        finer = [seen for seen in self._wrong if matcher.coarseness(seen.series) < finest / 2]
        hypotheses = [
            self._trace.expected(seen.slips, step) for seen in finer if finest > TOLERANCE
        ]
        copies = {match.series for match in matcher.matches(step, hypotheses)}
        return [seen for seen in right if seen.series not in copies]

    def _is_only_an_aside(self, seen: Interpretation) -> bool:
        """Whether it is labelled as a check or the like, unlike their other results."""
        aside = labels.how_far_aside(seen.series) - self._layout.is_named(seen)
        others = (other for found in self._others for other in found if not other.likeness)
        may_be_meant = seen.has(Nature.COMPARISON, Nature.UNKNOWN, Nature.PART, Nature.HALFWAY)
        return may_be_meant and any(labels.how_far_aside(other.series) < aside for other in others)

    def _unfinished(self) -> list[Interpretation]:
        """The furthest that the option was taken, if it got as far as a cost."""
        stages = self._trace.interpretations(self._key) if self._key == RESULTS["option"] else []
        known = [
            s for s in stages if s.has(Nature.HALFWAY, Nature.PART) and not s.has(Nature.UNKNOWN)
        ]
        return sorted(known, key=lambda seen: seen.cost)[:1]

    def _unrecognised(self) -> Interpretation | None:
        """A series that may be the real answer, when the right one may be a working or a check."""
        layout = self._layout
        is_working = all(map(layout.serves_the_option, self._right))
        stands_alone = not any(
            layout.is_put_forward(seen) or layout.is_beside_another_result(seen)
            for seen in self._right
        )
        for seen in self._trace.interpretations(self._key):
            if not seen.likeness or labels.is_called_a_working(seen.series):
                continue
            if is_working and self._reaches_further(seen) and layout.is_amid_the_work(seen):
                return seen
            is_near = 1 + MOST_FROM_ROUNDING < seen.likeness.distance <= _NEAR
            is_in_place = layout.is_beside_another_result(seen) and not layout.how_far_aside(seen)
            if stands_alone and is_near and is_in_place and not layout.is_in_a_projection(seen):
                return seen
        return None

    def _weigh(self, seen: Interpretation) -> _Rival:
        layout = self._layout
        aside = layout.how_far_aside(seen) - self._aside
        lead = layout.prominence(seen) - self._prominence
        is_neighbour = seen.series.table in self._tables
        if aside > 0 or (seen.has(Nature.HALFWAY) and is_neighbour):
            return _Rival.ASIDE
        if seen.likeness:
            return self._weigh_lookalike(seen, seen.likeness.distance, lead)
        if self._is_spoilt_copy(seen) or self._reaches_further(seen):
            return _Rival.COUNTS
        if labels.is_called_a_working(seen.series) or self._is_one_of_two_parts(seen):
            return _Rival.ASIDE
        if lead >= 0 and self._is_borne_out(seen):
            return _Rival.COUNTS
        if lead < 0 or layout.is_headed_by_its_input(seen):
            return _Rival.ASIDE
        is_blunder = all(slip.nature is Nature.BLUNDER for slip in seen.mistakes)
        if aside < 0:
            return _Rival.COUNTS if is_blunder or layout.is_named(seen) else _Rival.DOUBTFUL
        if layout.states_its_input(seen):
            return _Rival.ASIDE
        if lead > 0:
            is_varied = all(slip.is_input for slip in seen.mistakes)
            may_be_a_sensitivity = is_neighbour or (is_varied and not layout.is_put_forward(seen))
            return _Rival.DOUBTFUL if may_be_a_sensitivity and not is_blunder else _Rival.COUNTS
        is_set_apart = layout.is_bare(seen) and not is_neighbour
        if is_set_apart and all(slip.kind in _MISREAD_ROWS for slip in seen.mistakes):
            return _Rival.COUNTS
        if layout.is_named(seen) != self._is_named:
            is_meant = layout.is_named(seen) and (is_blunder or is_set_apart)
            return _Rival.COUNTS if is_meant else _Rival.ASIDE
        return _Rival.DOUBTFUL if is_blunder or is_set_apart else _Rival.ASIDE

    def _weigh_lookalike(self, seen: Interpretation, distance: float, lead: int) -> _Rival:
        is_named = self._layout.is_named(seen)
        if self._reaches_further(seen):
            return _Rival.COUNTS if is_named else _Rival.DOUBTFUL
        if distance < 1 + MOST_FROM_ROUNDING or lead < 0:
            return _Rival.ASIDE
        if lead > 0 and distance <= CLOSE:
            is_meant = is_named or self._layout.is_gathered(seen)
            return _Rival.COUNTS if is_meant else _Rival.DOUBTFUL
        is_plainer = is_named and not self._is_named
        is_plainer |= self._layout.is_named(seen, by_heading=True) and not self._is_headed
        is_meant = (is_named and lead > 0) or (is_plainer and distance <= CLOSE)
        return _Rival.DOUBTFUL if is_meant else _Rival.ASIDE

    def _is_spoilt_copy(self, seen: Interpretation) -> bool:
        """Whether it is right but for some cells, which nobody would intend."""
        if any(slip.kind == "sliding_range" for slip in seen.slips):
            return True
        if not all(0 < len(slip.ages) <= len(seen.ages) / 2 for slip in seen.mistakes):
            return False
        ratios = seen.series.values / seen.scale / self._trace.expected((), seen.step)
        return seen.has(Nature.STRAY) or bool(np.nanmax(np.abs(ratios - 1)) > 0.01)

    def _is_borne_out(self, seen: Interpretation) -> bool:
        """Whether another result in its table has the same mistake, and no other candidate."""
        kinds = {slip.kind for slip in seen.mistakes}
        return seen.series.table not in self._tables and any(
            any(other.series.table == seen.series.table for other in found)
            and all(kinds <= {slip.kind for slip in other.mistakes} for other in found)
            for found in self._others
        )

    def _reaches_further(self, seen: Interpretation) -> bool:
        """Whether it covers ages that no right series comes near."""
        return seen.ages[0] < self._ages[0] - 4 or seen.ages[-1] > self._ages[-1] + 4

    def _is_one_of_two_parts(self, seen: Interpretation) -> bool:
        return seen.has(Nature.PART) and any(
            other.has(Nature.PART) and other.series.table == seen.series.table
            for other in self._wrong
            if other.slips != seen.slips
        )
