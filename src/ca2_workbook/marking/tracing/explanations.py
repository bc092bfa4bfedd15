"""How a series can match a step: exactly, with rounding, at some ages, or only in its shape."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ca2_workbook.marking.method.chain import (
    LIVES,
    ORDER,
    RESULTS,
    STEPS,
    Nature,
    Slip,
    Slips,
    Step,
    together,
)
from ca2_workbook.marking.method.wording import title
from ca2_workbook.marking.reading.series import Series
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace, weight
from ca2_workbook.marking.tracing.matching import OTHER_SUMS, TOLERANCE, Match
from ca2_workbook.reference.life import Vector

MOST_FROM_ROUNDING = 0.002  # how far rounded workings may move a result that is still right
MOST_STRAYS = 3
_COST_OF_A_LOOKALIKE, _MOST_FOR_DISTANCE = 7.0, 9.0
# Small costs, which only break ties between explanations with as many mistakes.
_FOR_ROUNDING, _FOR_SOME_AGES, _FOR_AN_ODD_UNIT, _FOR_A_SLIP, _FOR_A_STEP = (
    0.3,
    0.1,
    0.02,
    0.01,
    1e-4,
)
_MOST_AGES_OFF = 0.85  # as a share, for a series that is still right in part
_GROWTH_OF_ROUNDING = 5  # from a working to the result
_FEWEST_TURNS, _AGES_TO_A_TURN = 3, 5  # of a series that scatters about the right one
_SAME_SPREAD = 0.01
_RECURSIVE = ("lives", "N", "M", "assurance", "annuity")  # each row is built on its neighbour

Among = Callable[[Series], bool]


class Hypothesis(NamedTuple):
    slips: Slips
    surprise: float = 0.0  # a small extra cost, for a slip that no earlier step shows


def exactly(
    trace: Trace, step: Step, hypotheses: Sequence[Hypothesis], among: Among
) -> list[Interpretation]:
    matches = _matches(trace, step, hypotheses, among)
    found = (_interpretation(trace, step, match, hypotheses[match.hypothesis]) for match in matches)
    return [seen for seen in found if not _is_circular(trace, seen)]


def right_results(trace: Trace) -> Iterator[Interpretation]:
    for key in RESULTS.values():
        yield from exactly(trace, STEPS[key], [Hypothesis(())], lambda series: True)


def with_rounding(
    trace: Trace, step: Step, hypotheses: Sequence[Hypothesis]
) -> list[Interpretation]:
    """Series that scatter closely about a hypothesis, as they do when worked from rounded figures.

    A mistake of method bends a curve smoothly, and an overtyped cell stands out alone.
    """

    def is_unexplained(series: Series) -> bool:
        seen = trace.best.get(series.run)
        return seen is None or seen.has(Nature.UNKNOWN, Nature.STRAY)

    earlier = [key for key in STEPS if key != step.key and step.follows(key)]
    inputs = [key for key in earlier if step.section == "option" or not STEPS[key].is_result]
    visible = _GROWTH_OF_ROUNDING * max(
        (seen.error for key in inputs for seen in trace.shown(key)), default=0
    )
    found = []
    for match in _matches(trace, step, hypotheses, is_unexplained, slack=MOST_FROM_ROUNDING):
        expected = trace.expected(hypotheses[match.hypothesis].slips, step) * match.scale
        gaps, own = trace.matcher(step).gaps(match.series, expected)
        signs = np.sign(gaps[np.abs(gaps) > own + 1e-7])
        turns = np.count_nonzero(np.diff(signs))
        is_widespread = turns and len(signs) >= len(gaps) / 2
        is_masked = np.median(own) > TOLERANCE / 10  # its own rounding hides most of the scatter
        could_follow = np.all(np.abs(gaps) <= own + visible) and (is_widespread or is_masked)
        if could_follow or turns >= max(_FEWEST_TURNS, len(gaps) / _AGES_TO_A_TURN):
            seen = _interpretation(trace, step, match, hypotheses[match.hypothesis])
            found.append(replace(seen, cost=seen.cost + _FOR_ROUNDING, from_rounded_workings=True))
    return found


def in_part(
    trace: Trace,
    step: Step,
    hypotheses: Sequence[Hypothesis],
    among: Among,
    strays_only: bool = False,
) -> list[Interpretation]:
    """Series that follow a hypothesis at some ages and leave it at others."""
    found = []
    for match in _matches(
        trace, step, hypotheses, among, most_off=MOST_STRAYS if strays_only else _MOST_AGES_OFF
    ):
        line, surprise = hypotheses[match.hypothesis]
        source = _source_of_spread(trace, step, match, line)
        are_few = len(match.off) <= min(MOST_STRAYS, match.compared / 3)
        # Any coarsely rounded curve that crosses the right one agrees with it for a few ages.
        is_telling = trace.matcher(step).coarseness(match.series) < MOST_FROM_ROUNDING
        if not match.off or not (are_few or (is_telling and not strays_only)):
            continue
        theirs = match.series.values / match.scale
        differs = np.abs(theirs / trace.expected(line, step) - 1) > max(2 * match.error, 1e-9)
        nature = Nature.STRAY if source or are_few else Nature.UNKNOWN
        slip = _adopted(step, np.where(differs, theirs, np.nan), nature, source or match.off)
        hypothesis = Hypothesis(
            together(line, [slip]),
            surprise + _FOR_SOME_AGES + _FOR_A_SLIP * len(match.off) / match.compared,
        )
        found.append(_interpretation(trace, step, match, hypothesis))
    return found


def by_likeness(trace: Trace, step: Step, lines: Sequence[Slips]) -> Iterator[Interpretation]:
    """Unexplained series that could be this step gone wrong, nearest first for each line."""
    matcher = trace.matcher(step)
    for line in lines:
        for alike in matcher.likenesses(step, trace.expected(line, step), trace.is_open):
            series, scale = alike.series, trace.radix(step, alike.series) or alike.scale
            slips = together(line, [_adopted(step, series.values / scale, Nature.UNKNOWN, [])])
            cost = _COST_OF_A_LOOKALIKE + min(float(np.log(alike.distance)), _MOST_FOR_DISTANCE)
            ages = series.ages_in(matcher.ages)
            yield Interpretation(series, step, slips, scale, cost, ages, likeness=alike)


def as_rounded(seen: Interpretation) -> Slips:
    """The line of work that goes on from a series' rounded figures, and not from the exact ones."""
    slip = replace(
        _adopted(seen.step, seen.series.values / seen.scale, Nature.STRAY, []),
        kind="rounded_early",
        did=f"You rounded {title(seen.step)} coarsely, and worked on from the rounded figures",
        correction="Keep every digit in the workings, and round only the answers.",
    )
    return together(seen.slips, [slip])


def _matches(
    trace: Trace, step: Step, hypotheses: Sequence[Hypothesis], among: Among, **leeway: float
) -> list[Match]:
    matcher = trace.matcher(step)
    if not hypotheses or not any(map(among, matcher.series)):
        return []
    found = matcher.matches(
        step, [trace.expected(hypothesis.slips, step) for hypothesis in hypotheses], among, **leeway
    )
    return [match for match in found if trace.keeps_its_radix(step, match)]


def _interpretation(
    trace: Trace, step: Step, match: Match, hypothesis: Hypothesis
) -> Interpretation:
    """Ties go to the fewer slips, the later slips, the closer fit and the more usual unit."""
    cost = weight(hypothesis.slips) + hypothesis.surprise
    if hypothesis.slips:
        # An earlier slip would have shown in their workings. The option's have no natural order.
        end = min(ORDER[step.key], ORDER["option.years"])
        cost += sum(
            _FOR_A_SLIP + _FOR_A_STEP * max(end - ORDER[slip.step], 0) for slip in hypothesis.slips
        )
        cost += round(match.error, 6) / 10 + _FOR_AN_ODD_UNIT * (match.scale in OTHER_SUMS)
    ages = match.series.ages_in(trace.matcher(step).ages)
    return Interpretation(
        match.series, step, hypothesis.slips, match.scale, cost, ages, match.error
    )


def _is_circular(trace: Trace, seen: Interpretation) -> bool:
    """Whether it only repeats unknown figures that were adopted as an earlier step."""
    span = trace.matcher(seen.step).span
    for slip in seen.slips:
        if slip.nature is Nature.UNKNOWN and not slip.ages:
            adopted = trace.chain.figures(seen.slips, slip.step)
            ratios = (trace.expected(seen.slips, seen.step) / adopted)[span]
            if np.median(np.abs(ratios / np.median(ratios) - 1)) < TOLERANCE:
                return True
    return False


def _source_of_spread(trace: Trace, step: Step, match: Match, line: Slips) -> list[int]:
    """The age of one wrong cell, if a recursion carried it to all the others that differ."""
    if step.section not in LIVES or step.name not in _RECURSIVE or len(match.off) < 2:
        return []
    # A wrong lx is carried on in proportion, a wrong sum unchanged, and a wrong factor as 1 / D.
    gaps = match.series.values / match.scale - trace.expected(line, step)
    if step.name == "lives":
        gaps /= trace.expected(line, step)
    elif not step.is_commutation:
        gaps *= trace.chain.figures(line, f"{step.section}.D")
    sizes = gaps[trace.chain.places(match.off)]
    if not np.ptp(sizes) <= _SAME_SPREAD * abs(sizes[0]):
        return []
    return match.off[:1] if step.name == "lives" else match.off[-1:]


def _adopted(step: Step, theirs: Vector, nature: Nature, ages: list[int]) -> Slip:
    """Their own figures in place of a step's, wherever they have any."""
    return Slip(
        f"{nature.name.lower()} {step.key} {ages[:MOST_STRAYS]}",
        step.key,
        lambda w, expected: np.where(np.isfinite(theirs), theirs, expected),
        nature=nature,
        ages=tuple(ages),
    )
