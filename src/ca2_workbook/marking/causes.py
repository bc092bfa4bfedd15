"""A wrong result's mistakes in a tutor's words, each pinned to a cell."""

from dataclasses import dataclass

import numpy as np

from ca2_workbook.marking.method.chain import ORDER, STEPS, Nature, Scale, Slip, Slips, Step
from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.stated import Stated, cells_stating
from ca2_workbook.marking.reading.suspects import formula_of_neighbours
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.matching import TOLERANCE, Match
from ca2_workbook.spreadsheets.values import ErrorValue

UNKNOWN, OVERTYPED = "unknown", "overtyped"
# Mistakes that give the same premiums as another, so that only workings can tell them apart.
_OR_ELSE = {
    "premiums_discounted": "Paying claims at the start of the year gives the same figures.",
    "claims_early": "Discounting every premium by a year too much gives the same figures.",
}


@dataclass(frozen=True)
class Mistake:
    kind: str
    did: str
    cell: SheetCell
    what: str  # the figure in the cell, such as "the annuity factor at age 50"
    theirs: float | str
    right: float
    correction: str
    identity: str  # the same wherever the mistake shows, so that it is counted once
    after_another: bool = False  # so `right` is right only on their own earlier figures

    def __str__(self) -> str:
        theirs, right = side_by_side(self.theirs, self.right)
        right += " on your own earlier figures" * self.after_another
        return (
            f"{self.did}. In {self.cell}, {self.what} is {theirs} and should be {right}. "
            f"{self.correction}"
        )


def side_by_side(theirs: float | str, right: float) -> tuple[str, str]:
    """Two figures, to enough places to show that they differ."""
    places = 2 if abs(right) >= 17.5 else 4 - int(np.floor(np.log10(abs(right) or 1)))
    if isinstance(theirs, str):
        return theirs, f"{right:,.{places}f}"
    while places < 10 and round(theirs, places) == round(right, places):
        places += 1
    return f"{theirs:,.{places}f}", f"{right:,.{places}f}"


def in_words(ages: list[int]) -> str:
    if len(ages) > 3:
        return f"{len(ages)} ages from {ages[0]} to {ages[-1]}"
    *earlier, last = map(str, ages)
    return f"ages {', '.join(earlier)} and {last}" if earlier else f"age {last}"


class Tutor:
    def __init__(self, attempt: Attempt, trace: Trace, stated: Stated) -> None:
        self._attempt, self._trace, self._stated = attempt, trace, stated

    def mistakes(self, answer: Interpretation) -> list[Mistake]:
        """In the order in which they were made, each judged on the student's earlier figures."""
        slips = self._without_idle(answer)
        found: dict[str, Mistake] = {}
        for slip in slips:
            if slip.nature is not Nature.ROUTE and slip.kind not in found:
                found[slip.kind] = self._explained(slip, slips, answer)
        return list(found.values())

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
        step, match = self._first_showing(slip, slips, answer)
        series, first = match.series, self._trace.chain.table.first_age
        others = tuple(other for other in slips if other.kind != slip.kind)
        right = self._trace.expected(others, step) * match.scale
        flawless = self._trace.expected((), step) * match.scale
        ages = series.ages_in(self._trace.chain.ages_of(step))
        theirs = self._trace.expected(slips, step) * match.scale
        differing = [
            a for a in ages if not abs(theirs[a - first] / right[a - first] - 1) <= TOLERANCE
        ]
        age = next((a for a in (*slip.ages, *differing) if a in series.rows), ages[0])
        cell, did, correction, kind = series.cell(age), slip.did, slip.correction, slip.kind
        if not slip.did:
            multiple = series.values[np.array(ages) - first] / right[np.array(ages) - first]
            kind, did, correction = self._unnamed(slip, cell, multiple)
        elif slip.used is not None and STEPS[slip.step].scale is Scale.INPUT:
            did += self._where_typed(slip)
        elif step.is_result and kind in _OR_ELSE:
            correction += f" {_OR_ELSE[kind]}"
        value = self._attempt.value(cell)
        return Mistake(
            kind,
            did,
            cell,
            f"{step.title} at age {age}",
            value if isinstance(value, ErrorValue) else float(series.values[age - first]),
            float(right[age - first]),
            correction,
            slip.kind,
            after_another=not np.isclose(right[age - first], flawless[age - first], TOLERANCE, 0),
        )

    def _first_showing(
        self, slip: Slip, slips: Slips, answer: Interpretation
    ) -> tuple[Step, Match]:
        """The first step from the slip onward that the student shows, and that the slip alters."""
        others = tuple(other for other in slips if other.kind != slip.kind)
        for step in list(STEPS.values())[ORDER[slip.step] : ORDER[answer.step.key] + 1]:
            if step.scale is Scale.INPUT or not answer.step.follows(step.key):
                continue
            if (
                step.section == "standard"
                and step.is_result
                and step is not answer.step
                and slip.step != step.key
            ):
                continue
            hypotheses = [self._trace.expected(hypothesis, step) for hypothesis in (slips, others)]
            matches = self._trace.matcher(step).matches(
                step, hypotheses, most_off=3 if slip.ages else 0
            )
            matches = [m for m in matches if self._trace.keeps_its_radix(step, m)]
            unaltered = {m.series for m in matches if m.hypothesis == 1 and not m.off}
            showing = [
                m
                for m in matches
                if m.hypothesis == 0
                and m.series not in unaltered
                and self._is_about(m, step)
                and all(
                    np.isinf(m.series.values[a - self._trace.chain.table.first_age]) for a in m.off
                )
            ]
            if showing:
                return step, min(showing, key=lambda m: self._remoteness(m, slip, answer))
        return answer.step, Match(answer.series, 0, answer.scale, [], 0, 0.0)

    def _is_about(self, match: Match, step: Step) -> bool:
        """Whether the series is this step gone wrong, and not some other step done right."""
        best = self._trace.best.get(match.series.run)
        return best is None or bool(best.slips) or best.step is step

    def _remoteness(self, match: Match, slip: Slip, answer: Interpretation) -> tuple[int, ...]:
        """Ranks copies of a column: typed ones first, then longer, then on the answer's sheet."""
        series = match.series
        cells = [series.cell(age) for age in slip.ages[:1] if age in series.rows]
        is_linked = any(self._attempt.formula(cell) for cell in cells)
        return is_linked, -len(series.rows), series.axis.sheet != answer.series.axis.sheet

    def _unnamed(self, slip: Slip, cell: SheetCell, multiple: np.ndarray) -> tuple[str, str, str]:
        """The kind, the deed and the correction for figures that match no known method."""
        step, ages = STEPS[slip.step], list(slip.ages)
        should = f"It should be {step.relation}."
        if isinstance(self._attempt.value(cell), ErrorValue):
            return (
                "error_value",
                f"You have an error value in {step.title} at {in_words(ages)}",
                should,
            )
        if slip.nature is Nature.STRAY and not self._attempt.formula(cell):
            if step.key == "standard.lx":
                return (
                    OVERTYPED,
                    f"Your lx was overtyped or miscopied at {in_words(ages)}",
                    "Copy the given table again.",
                )
            did = f"You overtyped {step.title} with a number at {in_words(ages)}"
            return OVERTYPED, did, "Copy the formula from its neighbour back over it."
        usual = formula_of_neighbours(self._attempt, cell)
        if slip.nature is Nature.STRAY and usual not in (None, self._attempt.formula(cell)):
            did = f"You overtyped {step.title} with a different formula at {in_words(ages)}"
            return OVERTYPED, did, f"Put back {usual}."
        did = f"The first step that departs is {step.title}"
        if ages:
            did += f", at {in_words(ages)} only"
        elif np.ptp(multiple) < 0.002 * abs(multiple[0]):
            did += f", which is {np.median(multiple):.4g} times what it should be at every age"
        return UNKNOWN, f"{did}. It matches no mistake that is known here", should

    def _where_typed(self, slip: Slip) -> str:
        assert slip.used is not None
        if slip.step.endswith("years") or slip.used in (0, 1):
            return ""  # such numbers are everywhere
        cells = cells_stating(self._stated, slip.used, slip.step.endswith("rate"))
        inputs = [cell for cell in cells if not isinstance(self._attempt.value(cell), str)]
        return f" (see {inputs[0]})" if inputs else ""
