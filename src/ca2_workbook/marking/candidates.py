"""The series that could be each result, leaving out workings that happen to equal a mistake."""

from functools import cached_property
from math import inf

from ca2_workbook.marking.method.chain import RESULTS, Nature
from ca2_workbook.marking.presentation import Presentation
from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.reading.flow import Found, Precedents
from ca2_workbook.marking.reading.series import Series, SeriesPlace
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.walk import CLOSE
from ca2_workbook.marking.units import in_claimed_unit, units_of_rates

_ROUGHLY = 4.0  # the most that an unnamed series may be out by, in a table of results
_NEAR = 1.15  # a series this close to a result at every age is seldom chance
_SAME_SHAPE = 1.005  # the spread of a series that is the result times a constant
_LEAST_SPAN = 1 / 3  # of the ages asked for


class Candidates:
    def __init__(
        self, trace: Trace, layout: Presentation, flow: Precedents, has_blanks: bool
    ) -> None:
        """With `has_blanks`, the real answer may be in formulas that could not be calculated."""
        self._trace, self._layout, self._flow, self._has_blanks = trace, layout, flow, has_blanks
        rate_units = units_of_rates(trace)
        found = [
            in_claimed_unit(seen, trace, rate_units)
            for key in RESULTS.values()
            for seen in trace.interpretations(key)
        ]
        self._matched = {
            seen
            for seen in found
            if not (seen.likeness or seen.has(Nature.HALFWAY) or trace.is_better_explained(seen))
        }
        self._right = [seen.series for seen in found if not seen.mistakes]
        self._repeats = self._repeats_of_whole_life()
        self.of = {
            key: self._ends([s for s in found if s.step.key == key and self._could_be_meant(s)])
            for key in RESULTS.values()
        }

    @cached_property
    def _behind_right_answers(self) -> Found:
        return self._flow.upstream(self._right)

    @cached_property
    def _read_by_any(self) -> set[SeriesPlace]:
        return {read.run for series in self._trace.series for read in self._flow.reads(series)}

    def _ends(self, found: list[Interpretation]) -> list[Interpretation]:
        """Less workings: those behind a right answer, and unnamed stages on the way to another."""
        if not any(seen.mistakes for seen in found):
            return found
        layout = self._layout
        found = [seen for seen in found if not self._feeds_a_right_answer(seen)]
        later = (s.series for s in found if not s.likeness and not layout.how_far_aside(s))
        behind = self._flow.upstream(later)
        stages = {
            s for s in found if (s.likeness or s.has(Nature.HALFWAY)) and s.series.run in behind
        }
        return [seen for seen in found if seen not in stages or layout.is_named(seen)]

    def _could_be_meant(self, seen: Interpretation) -> bool:
        if seen.series in self._repeats:
            return seen.step.key == self._repeats[seen.series]
        if not seen.mistakes:
            return True
        if self._is_too_short(seen):
            return False
        if seen.likeness:
            return self._is_shown_as_the_result(seen, seen.likeness.distance)
        best = self._trace.best[seen.series.run]
        if best.step.is_result and best.step is not seen.step and best.cost < seen.cost:
            return False
        if seen.has(Nature.HALFWAY) or self._is_one_of_two_parts(seen):
            return self._is_handed_in(seen)
        # The whole life premium at an older age is a common scratch column.
        if any(
            kind.startswith("rated_up") for kind in seen.kinds
        ) and not self._layout.has_workings(seen):
            return self._layout.is_put_forward(seen) or self._is_handed_in(seen)
        return self._layout.is_named(seen) or seen in self._matched

    def _feeds_a_right_answer(self, seen: Interpretation) -> bool:
        """A few wrong cells may not reach the answer, or may be lost in its rounding."""
        is_wrong_throughout = bool(seen.mistakes) and not seen.has(Nature.STRAY)
        return is_wrong_throughout and seen.series.run in self._behind_right_answers

    def _is_too_short(self, seen: Interpretation) -> bool:
        asked = self._trace.chain.ages_of(seen.step)
        return seen.ages[-1] - seen.ages[0] < _LEAST_SPAN * len(asked)

    def _is_one_of_two_parts(self, seen: Interpretation) -> bool:
        """Whether it is one policy's share of the option, and the other's is shown too."""
        parts = {slip.kind for slip in seen.slips if slip.nature is Nature.PART}
        other = "option.basic_loss" if "basic_policy_left_out" in parts else "option.new_loss"
        return bool(parts) and (
            any(not loss.has(Nature.UNKNOWN) for loss in self._trace.shown(other))
            or any(s.has(Nature.PART) and not parts & s.kinds for s in self._matched)
        )

    def _is_handed_in(self, seen: Interpretation) -> bool:
        """Whether a stage on the way is given as the answer, and is not just unfinished work."""
        layout = self._layout
        if self._has_blanks or labels.is_called_a_working(seen.series):
            return False
        is_shown = labels.is_called_a_premium(seen.series) or layout.prominence(seen) > 0
        if is_shown and (layout.is_named(seen) or self._ends_the_option(seen)):
            return True
        return layout.is_gathered(seen) and layout.is_bare(seen)

    def _ends_the_option(self, seen: Interpretation) -> bool:
        beside = (series for series in self._trace.series if series.table == seen.series.table)
        return seen.step.section == "option" and all(s.line <= seen.series.line for s in beside)

    def _is_shown_as_the_result(self, seen: Interpretation, distance: float) -> bool:
        """The less a series resembles the result, the more plainly it must be presented as one."""
        if self._has_blanks or labels.is_called_a_working(seen.series):
            return False
        if labels.product_named(seen.series):
            return self._layout.is_named(seen) and distance <= self._leeway_if_named(seen)
        if distance <= _ROUGHLY and self._is_worked_as_a_premium(seen):
            return True
        as_others = (self._trace.taken_as(key, seen.series) for key in RESULTS.values())
        if any(other.cost < seen.cost for other in as_others if other):
            return False
        if not self._matched or (distance <= _NEAR and self._ends_recognised_work(seen)):
            return distance <= _NEAR
        return self._is_placed_as_the_result(seen)

    def _leeway_if_named(self, seen: Interpretation) -> float:
        if not self._matched and not self._ends_recognised_work(seen):
            return CLOSE  # the workbook may be about something else
        is_plain = self._layout.is_named(seen, by_heading=True) or self._layout.has_workings(seen)
        return inf if is_plain else _ROUGHLY

    def _is_placed_as_the_result(self, seen: Interpretation) -> bool:
        assert seen.likeness
        layout, (_, _, distance, spread) = self._layout, seen.likeness
        if layout.is_put_forward(seen):
            is_expected = layout.is_gathered(seen) and layout.has_workings(seen)
            return distance <= (_ROUGHLY if is_expected else CLOSE)
        is_alike = max(distance, spread) <= CLOSE or spread < _SAME_SHAPE
        is_in_place = layout.is_gathered(seen) or layout.has_workings(seen) or layout.is_bare(seen)
        return is_alike and is_in_place and layout.is_amid_the_work(seen)

    def _is_worked_as_a_premium(self, seen: Interpretation) -> bool:
        """Whether its formulas go from the result's own annuity and mortality, and end there."""
        flow, section = self._flow, seen.step.section
        annuities = {annuity.series.run for annuity in self._trace.shown(f"{section}.annuity")}
        if not any(read.run in annuities for read in flow.reads(seen.series)):
            return False
        behind = flow.upstream([seen.series])
        is_impaired = any(q.series.run in behind for q in self._trace.shown("impaired.qx"))
        is_read = seen.series.run in self._read_by_any
        return is_impaired == seen.step.follows("impaired.qx") and not is_read

    def _ends_recognised_work(self, seen: Interpretation) -> bool:
        """Whether it is calculated from the question's own figures, for the ages asked for."""
        behind = self._flow.upstream([seen.series])
        return self._trace.is_whole(seen) and not self._trace.best.keys().isdisjoint(behind)

    def _repeats_of_whole_life(self) -> dict[Series, str]:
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
            tables = {seen.series.table for seen in self._matched if seen.step.key == key}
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
