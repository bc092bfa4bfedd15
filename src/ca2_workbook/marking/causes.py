"""A wrong result's mistakes in a tutor's words, each pinned to a cell."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ca2_workbook.marking.blame import Blame, Departure
from ca2_workbook.marking.method.chain import STEPS, Nature, Slip, Slips
from ca2_workbook.marking.method.wording import relation, title
from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.flow import Precedents
from ca2_workbook.marking.reading.stated import Stated, cells_stating
from ca2_workbook.marking.reading.suspects import formula_of_neighbours
from ca2_workbook.marking.tracing.explanations import MOST_STRAYS
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.matching import TOLERANCE, disagreeing
from ca2_workbook.marking.units import unit_in_words
from ca2_workbook.spreadsheets.values import ErrorValue

UNKNOWN, OVERTYPED = "unknown", "overtyped"
_LEAST_IN_PENCE = 17.5  # a smaller figure is shown to five significant figures
_MOST_PLACES = 10
_MOST_LISTED = 3
_LONGEST_QUOTED = 80  # of a formula
_SAME_FACTOR = 0.002
# Mistakes that give the same premiums as another, so that only workings can tell them apart.
_OR_ELSE = {
    "premiums_discounted": "Paying claims at the start of the year gives the same figures.",
    "claims_early": "Discounting every premium by a year too much gives the same figures.",
    "premium_multiplied": "Check that survival uses the impaired rates, as the claims do.",
}


@dataclass(frozen=True)
class Mistake:
    kind: str
    did: str
    correction: str
    identity: str  # the same wherever the mistake shows, so that it is counted once
    cell: SheetCell
    what: str  # the figure in the cell, such as "the annuity factor at age 50"
    theirs: float | str
    right: float
    proviso: str = ""  # the unit of `right`, and whether it rests on an earlier mistake

    def __str__(self) -> str:
        theirs, right = side_by_side(self.theirs, self.right)
        return (
            f"{self.did}. In {self.cell}, {self.what} is {theirs} and should be "
            f"{right}{self.proviso}. {self.correction}"
        )


def side_by_side(theirs: float | str, right: float) -> tuple[str, str]:
    """Two figures, to enough places to show that they differ."""
    is_small = 0 < abs(right) < _LEAST_IN_PENCE
    places = 4 - int(np.floor(np.log10(abs(right)))) if is_small else 2
    if isinstance(theirs, str):
        return theirs, f"{right:,.{places}f}"
    while places < _MOST_PLACES and round(theirs, places) == round(right, places):
        places += 1
    return f"{theirs:,.{places}f}", f"{right:,.{places}f}"


def in_words(ages: list[int]) -> str:
    if len(ages) > _MOST_LISTED:
        return f"{len(ages)} ages from {ages[0]} to {ages[-1]}"
    *earlier, last = map(str, ages)
    return f"ages {', '.join(earlier)} and {last}" if earlier else f"age {last}"


class Tutor:
    def __init__(self, attempt: Attempt, trace: Trace, flow: Precedents, stated: Stated) -> None:
        self._attempt, self._trace, self._flow, self._stated = attempt, trace, flow, stated
        self._chain = trace.chain

    @cached_property
    def _blame(self) -> Blame:
        return Blame(self._attempt, self._trace, self._flow)

    def mistakes(self, answer: Interpretation) -> list[Mistake]:
        """In the order in which they were made, each judged on the student's earlier figures."""
        slips, departures = self._without_idle(answer), []
        if answer.has(Nature.UNKNOWN) and self._flow.has_formulas(answer.series):
            known = self._blame.known_slips(replace(answer, slips=slips))
            slips = tuple(s for s in slips if s in known or s.nature is Nature.UNKNOWN)
            supposed = (self._first_showing(s, slips, answer) for s in slips if s not in known)
            if any(self._blame.unchecked(place.series) for place in supposed) and (
                proved := self._blame.departures(answer, known)
            ):
                slips, departures = known, [self._unnamed(place, known) for place in proved]
        found: dict[str, Mistake] = {}
        for slip in slips:
            if slip.nature is not Nature.ROUTE and slip.kind not in found:
                found[slip.kind] = self._explained(slip, slips, answer)
        return [*found.values(), *departures]

    def _without_idle(self, answer: Interpretation) -> Slips:
        """Its slips, less any that the result does not depend on."""
        slips, span = answer.slips, self._trace.matcher(answer.step).span
        figures = self._trace.expected(slips, answer.step)[span]
        for slip in answer.slips:
            rest = tuple(other for other in slips if other is not slip)
            if rest and np.allclose(
                self._trace.expected(rest, answer.step)[span], figures, 1e-9, 0
            ):
                slips = rest
        return slips

    def _explained(self, slip: Slip, slips: Slips, answer: Interpretation) -> Mistake:
        place = self._first_showing(slip, slips, answer)
        others = tuple(other for other in slips if other.kind != slip.kind)
        if not slip.did:
            return self._unnamed(place, others, slip)
        did, correction = slip.did, slip.correction
        if slip.is_input:
            did += self._where_typed(slip)
        elif place.step.is_result and slip.kind in _OR_ELSE:
            correction += f" {_OR_ELSE[slip.kind]}"
        kind = slip.kind.partition(" ")[0]
        shown = self._shown(place, others, slip.ages)
        return replace(shown, kind=kind, did=did, correction=correction, identity=slip.kind)

    def _shown(self, place: Departure, others: Slips, ages: tuple[int, ...]) -> Mistake:
        """The figures of a mistake, with no words yet: at one of `ages`, or the first to differ."""
        series, step, scale = place
        right = self._trace.expected(others, step) * scale
        asked, first = series.ages_in(self._chain.ages_of(step)), self._chain.table.first_age
        differing = disagreeing(series, right, self._chain.ages_of(step), first)
        age = next(age for age in (*ages, *differing, *asked) if age in series.rows)
        cell, figure = series.cell(age), float(right[age - first])
        proviso = f" ({unit_in_words(step, scale, self._chain.basis)})" if step.is_result else ""
        if not np.isclose(
            figure, self._trace.expected((), step)[age - first] * scale, TOLERANCE, 0
        ):
            proviso += " on your own earlier figures"
        value = self._attempt.value(cell)
        theirs = value if isinstance(value, ErrorValue) else float(series.values[age - first])
        what = f"{title(step)} at age {age}"
        return Mistake(UNKNOWN, "", "", str(series.run), cell, what, theirs, figure, proviso)

    def _first_showing(self, slip: Slip, slips: Slips, answer: Interpretation) -> Departure:
        """The first series on the way to the answer that the slip alters."""
        trace, others = self._trace, tuple(other for other in slips if other.kind != slip.kind)
        behind = self._flow.upstream([answer.series])
        # Pasted numbers may have come from anywhere in the attempt.
        is_traced = all(map(self._flow.is_fully_traced, [answer.series, *behind.values()]))
        anywhere = not behind or not is_traced
        for step in STEPS.values():
            is_other_result = step.is_result and step.key not in (answer.step.key, slip.step)
            is_on_the_way = step.follows(slip.step) and answer.step.follows(step.key)
            if step.is_input or is_other_result or not is_on_the_way:
                continue
            matches = trace.matcher(step).matches(
                step,
                [trace.expected(slips, step), trace.expected(others, step)],
                lambda series: anywhere or series.run in behind,
                most_off=MOST_STRAYS if slip.ages else 0,
            )
            matches = [match for match in matches if trace.keeps_its_radix(step, match)]
            unaltered = {match.series for match in matches if match.hypothesis and not match.off}
            showing = [
                Departure(match.series, step, match.scale)
                for match in matches
                if not match.hypothesis
                and match.series not in unaltered
                and match.series is not answer.series
                and not trace.is_another_step(match.series, step)
                and np.isinf(match.series.values[self._chain.places(match.off)]).all()
            ]
            if showing and (behind or step is not answer.step):
                return min(showing, key=lambda place: self._remoteness(place, answer))
        return Departure(answer.series, answer.step, answer.scale)

    def _remoteness(self, place: Departure, answer: Interpretation) -> tuple[int, int, bool]:
        """Ranks copies of a column: the original first, then longer, then on the answer's sheet."""
        series = place.series
        elsewhere = series.axis.sheet != answer.series.axis.sheet
        return len(self._flow.upstream([series])), -len(series.rows), elsewhere

    def _unnamed(self, place: Departure, others: Slips, slip: Slip | None = None) -> Mistake:
        """Figures that match no known method. With no `slip`, they were found by the formulas."""
        step, ages = place.step, slip.ages if slip else ()
        mistake, at = self._shown(place, others, ages), in_words(list(ages)) if ages else ""
        formula = self._attempt.formula(mistake.cell)
        usual = formula_of_neighbours(self._attempt, mistake.cell)
        kind, correction = OVERTYPED, f"It should be {relation(step)}."
        if isinstance(mistake.theirs, ErrorValue) and ages:
            kind, did = "error_value", f"You have an error value in {title(step)} at {at}"
        elif not slip or slip.nature is not Nature.STRAY or (formula and usual in (None, formula)):
            kind, did = UNKNOWN, self._departing(place, others, at)
            correction = self._advice(place, formula)
        elif step.key == "standard.lx" and not formula:
            did = f"Your lx was overtyped or miscopied at {at}"
            correction = "Copy the given table again."
        elif self._flow.has_formulas(place.series):
            what = "a different formula" if formula else "a number"
            did = f"You overtyped {title(step)} with {what} at {at}"
            correction = f"Put back {usual}." if usual else "Copy its neighbour's formula over it."
        else:
            did = f"Among your pasted numbers, {title(step)} was overtyped or miscopied at {at}"
            correction = "Work it out again, and enter the right figure."
        return replace(mistake, kind=kind, did=did, correction=correction)

    def _departing(self, place: Departure, others: Slips, at: str) -> str:
        series, step, scale = place
        places = self._chain.places(series.ages_in(self._chain.ages_of(step)))
        factors = (series.values / self._trace.expected(others, step) / scale)[places]
        did = f"The first step that departs is {title(step)}"
        if self._blame.unchecked(series) or not self._flow.reads(series):
            did = f"The first step that can be seen to depart is {title(step)}"
        if at:
            did += f", at {at} only"
        elif np.ptp(factors) < _SAME_FACTOR * abs(factors[0]):
            did += f", which is {np.median(factors):.4g} times what it should be at every age"
        return f"{did}. It matches no mistake that is known here"

    def _advice(self, place: Departure, formula: str | None) -> str:
        should = f"It should be {relation(place.step)}."
        if unchecked := self._blame.unchecked(place.series)[:_MOST_LISTED]:
            places = " or ".join(read.label(self._chain.table.ages) for read in unchecked)
            return f"{should} The slip may be earlier, in {places}, which could not be checked."
        if not formula:
            return f"{should} There is no formula to follow, so the slip may be in an earlier step."
        if len(formula) > _LONGEST_QUOTED or place.series.is_one_cell:
            return should
        return f"{should} Your formula is {formula}."

    def _where_typed(self, slip: Slip) -> str:
        if slip.used in (None, 0, 1) or slip.step.endswith("years"):
            return ""  # such numbers are everywhere
        cells = cells_stating(self._stated, slip.used or 0, slip.step.endswith("rate"))
        inputs = [cell for cell in cells if not isinstance(self._attempt.value(cell), str)]
        return f" (see {inputs[0]})" if inputs else ""
