"""The series that could be each result, leaving out workings that happen to equal a mistake."""

from functools import cached_property

from ca2_workbook.marking.method.chain import RESULTS, Nature
from ca2_workbook.marking.presentation import Presentation
from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.reading.series import Series
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.walk import CLOSE

_ROUGHLY = 4.0  # the most that an unexplained series may be out by, when shown as a result


def _is_read_at_older_ages(seen: Interpretation) -> bool:
    """Whether it is just the whole life premium some years on, which is a common scratch column."""
    return any(slip.kind.startswith("rated_up") for slip in seen.slips)


class Candidates:
    def __init__(self, trace: Trace, layout: Presentation) -> None:
        self._trace, self._layout = trace, layout
        shown = [seen for key in RESULTS.values() for seen in trace.shown(key)]
        self._traced = [seen for seen in shown if not seen.has(Nature.HALFWAY)]
        self._parts = {slip.kind for s in shown for slip in s.slips if slip.nature is Nature.PART}
        self.of = {
            key: list(filter(self._is_one, trace.interpretations(key))) for key in RESULTS.values()
        }

    def _is_one(self, seen: Interpretation) -> bool:
        trace, layout = self._trace, self._layout
        if (meant := self._repeats.get(seen.series)) is not None:
            return seen.step.key == meant
        if not seen.mistakes:
            return True
        if seen.ages[-1] - seen.ages[0] < len(trace.chain.ages_of(seen.step)) / 3:
            return False
        if layout.has_blanks and (seen.likeness or seen.has(Nature.HALFWAY, Nature.PART)):
            return False
        if seen.likeness:
            return self._is_nearest_result(seen) and self._looks_like_one(seen)
        best = trace.best[seen.series.run]
        if best.step.is_result and best.cost < seen.cost:
            return False
        is_working = labels.is_called_a_working(seen.series)
        if seen.has(Nature.PART) and self._has_other_part(seen):
            return not is_working and layout.prominence(seen) > 0
        if seen.has(Nature.HALFWAY):
            return not is_working and self._is_handed_in(seen)
        if layout.is_named(seen):
            return True
        if _is_read_at_older_ages(seen) and not layout.has_workings(seen):
            return layout.is_put_forward(seen) or layout.completes_the_results(seen)
        if seen.has(Nature.UNKNOWN) and len(seen.mistakes) > 1:
            return layout.has_workings(seen) and layout.is_amid_the_work(seen)
        return not trace.is_better_explained(seen)

    def _is_handed_in(self, seen: Interpretation) -> bool:
        """Whether a stage on the way is given as the answer, and is not just unfinished work."""
        layout = self._layout
        is_shown = labels.is_called_a_premium(seen.series) or layout.prominence(seen) > 0
        if layout.is_named(seen) and is_shown:
            return True
        ends_there = seen.step.section == "option" and layout.ends_its_table(seen)
        return (ends_there and is_shown) or layout.completes_the_results(seen)

    @cached_property
    def _repeats(self) -> dict[Series, str]:
        """Further copies of the whole life premium that are meant as another result.

        A heading must say so, or else lx must have been scaled in the hope of raising mortality.
        """
        trace = self._trace
        repeats: dict[Series, str] = {}
        whole = list(filter(trace.is_whole, trace.shown(RESULTS["whole_life"])))
        for key in (RESULTS["term"], RESULTS["impaired"]):
            taken = (trace.taken_as(key, seen.series) for seen in whole)
            copies = [copy for copy in taken if copy and copy.has(Nature.HALFWAY)]
            named = [copy for copy in copies if self._layout.is_named(copy, by_heading=True)]
            tables = {seen.series.table for seen in self._traced if seen.step.key == key}
            if 0 < len(named) < len(copies):
                # Where the true result is beside it, the headings have only been swapped.
                repeats |= {copy.series: key for copy in named if copy.series.table not in tables}
            elif key == RESULTS["impaired"] and copies[1:] and not tables and self._scales_lx():
                repeats[copies[-1].series] = key
        return repeats

    def _scales_lx(self) -> bool:
        radixes = {round(seen.scale, 6) for seen in self._trace.shown("standard.lx")}
        multiple = self._trace.chain.basis.mortality_multiple
        return any(round(radix * multiple, 6) in radixes for radix in radixes)

    def _is_nearest_result(self, seen: Interpretation) -> bool:
        if labels.product_named(seen.series):
            return self._layout.is_named(seen)
        others = (self._trace.taken_as(key, seen.series) for key in RESULTS.values())
        return all(other.cost >= seen.cost for other in others if other)

    def _looks_like_one(self, seen: Interpretation) -> bool:
        """The less a series resembles the result, the more plainly it must be presented as one."""
        assert seen.likeness
        layout, distance = self._layout, seen.likeness.distance
        if labels.is_called_a_working(seen.series):
            return False
        if not self._traced:
            return distance <= CLOSE and (layout.is_named(seen) or self._are_all_alike)
        if layout.is_named(seen):
            return layout.has_workings(seen) or distance <= _ROUGHLY
        if layout.is_charted(seen) or labels.is_among_results(seen.series):
            is_expected = layout.is_gathered(seen) and layout.has_workings(seen)
            return distance <= (_ROUGHLY if is_expected else CLOSE)
        is_alike = max(distance, seen.likeness.spread) <= CLOSE or seen.likeness.spread < 1.005
        if layout.is_in_a_projection(seen) or not layout.is_amid_the_work(seen):
            return False
        return is_alike and (layout.is_gathered(seen) or layout.has_workings(seen))

    @cached_property
    def _are_all_alike(self) -> bool:
        """Whether three results each have a very close likeness, which is too many for chance."""
        nearest = (self._trace.interpretations(key) for key in RESULTS.values())
        return sum(any(s.likeness and s.likeness.distance < 1.15 for s in n) for n in nearest) >= 3

    def _has_other_part(self, seen: Interpretation) -> bool:
        """Whether the option's other part is shown too, so that this one is not all they found."""
        kinds = {slip.kind for slip in seen.slips}
        other = "option.basic_loss" if "basic_policy_left_out" in kinds else "option.new_loss"
        losses = self._trace.shown(other)
        return bool(self._parts - kinds) or any(not loss.has(Nature.UNKNOWN) for loss in losses)
