"""Following an attempt down the chain, to say which step each series is and how it was reached.

A line of work is a set of slips. The walk keeps the few for which it has seen evidence. At each
step it tries those, and then each with a further slip. If something is still unexplained, a second
pass adopts unknown figures as they stand, to see whether later steps are right on them.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, product
from math import isnan, nan

from ca2_workbook.marking.method import helpers
from ca2_workbook.marking.method.chain import (
    ORDER,
    STEPS,
    Chain,
    Nature,
    Slip,
    Slips,
    Step,
    Working,
    together,
)
from ca2_workbook.marking.method.input_slips import likely_inputs, unlikely_inputs
from ca2_workbook.marking.method.option_slips import misreadings
from ca2_workbook.marking.method.routes import ROUTES
from ca2_workbook.marking.method.slips import slips_of_method
from ca2_workbook.marking.reading.series import Series
from ca2_workbook.marking.tracing.explanations import (
    MOST_FROM_ROUNDING,
    Hypothesis,
    as_rounded,
    by_likeness,
    exactly,
    in_part,
    with_rounding,
)
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace, weight

CLOSE = 1.35  # the most that a series may be out by, and be taken for a result by its look alone
_WIDEST_SPREAD = 3  # of a guessed working's ratio to the right one
_MOST_LINES, _FEW_LINES = 6, 4  # kept for a step, and tried where each costs many comparisons
_MOST_NEW_LINES = 3  # from one step
_UNSEEN, _UNLIKELY = 0.1, 0.2  # extra costs, for a slip that no earlier step shows
_COLUMNS = [step for step in STEPS.values() if not step.is_input]
_RESULTS = [step for step in _COLUMNS if step.is_result]


def walk(chain: Chain, series: Sequence[Series], stated: Collection[float]) -> Trace:
    """`stated` are the single numbers in the attempt, any of which may be a wrong input."""
    return _Walk(Trace(chain, series), stated).run()


class _Walk:
    def __init__(self, trace: Trace, stated: Collection[float]) -> None:
        self._trace, basis = trace, trace.chain.basis
        self._slips = [*slips_of_method(basis), *misreadings(basis), *likely_inputs(basis, stated)]
        self._twins = {(slip.kind, slip.step): slip for slip in self._slips}
        self._lines: list[Slips] = []  # newest first
        self._is_all_right = False  # then only a wrong copy is left to find, and one pass will do
        self._guesses: list[Slips] = []  # lines that rest on unexplained figures, still unconfirmed

    def run(self) -> Trace:
        trace = self._trace
        for step in _COLUMNS:
            trace.record(exactly(trace, step, [Hypothesis(())], lambda series: True))
        self._set_helpers_aside([()])
        self._is_all_right = all(map(self._is_found, _RESULTS))
        for step in _COLUMNS:
            if step.is_result:
                self._follow_result(step)
            else:
                self._follow_working(step)
        self._set_helpers_aside(self._lines_to(_RESULTS[-1])[1:_FEW_LINES])
        if any(map(self._has_more_to_explain, _RESULTS)):
            for step in _COLUMNS:
                self._follow_unknown(step)
        for step in _RESULTS:
            trace.record(by_likeness(trace, step, self._lines_to(step)[:2]))
        return trace

    def _follow_working(self, step: Step) -> None:
        trace, lines = self._trace, self._lines_to(step)
        known = list(map(Hypothesis, lines))
        found = trace.record(exactly(trace, step, known[1:], trace.is_open))
        if not self._is_all_right:
            found += self._with_a_new_slip(step, lines)
        self._carry_forward(found + trace.record(in_part(trace, step, known, trace.is_open)))
        coarse = [s for s in trace.shown(step.key) if s.error > MOST_FROM_ROUNDING / 2]
        self._lines += map(as_rounded, coarse[:1])

    def _with_a_new_slip(self, step: Step, lines: list[Slips]) -> list[Interpretation]:
        trace = self._trace
        tables = {seen.series.table for seen in trace.shown(step.key)}
        here = [slip for slip in self._slips if slip.step == step.key]
        inputs = [s for s in self._slips if s.is_input and STEPS[s.step].section == step.section]
        varied = trace.record(exactly(trace, step, _extended(lines[:1], inputs), trace.is_open))
        hypotheses = _extended(lines[:1] if tables else lines, here)
        slipped = trace.record(exactly(trace, step, hypotheses, trace.is_open))
        # If a right copy of this step was found, one on another input is only a sensitivity
        # test, and a wrong-looking column in the same table is only a working.
        return [seen for seen in slipped if seen.series.table not in tables] + varied * (not tables)

    def _follow_result(self, step: Step) -> None:
        """Try ever less likely explanations, for as long as there is something to explain."""
        trace, lines = self._trace, self._lines_to(step)
        right = {seen.series.run for seen in trace.interpretations(step.key)}
        routes = [route for route in ROUTES if step.follows(route.step)]
        known = [*map(Hypothesis, lines), *_extended(lines[1:], routes)]
        own, earlier = self._slips_before(step)
        if step.section == "option":
            earlier = [slip for slip in earlier if slip.is_input]  # the rest have shown by now
        once = _extended(lines[:1] if self._is_all_right else lines, own)
        once += _extended(lines[:1], earlier)

        found = trace.record(exactly(trace, step, known[1:] + once, lambda s: s.run not in right))
        tables = {seen.series.table for seen in trace.shown(step.key) if not seen.slips}
        # Term nears whole life at high ages, so a neighbour that agrees only in part is no copy.
        found += trace.record(
            seen
            for seen in in_part(trace, step, known, trace.is_unsettled)
            if seen.series.table not in tables or not seen.has(Nature.UNKNOWN)
        )
        found += trace.record(with_rounding(trace, step, known))
        if self._has_more_to_explain(step):
            found += trace.record(in_part(trace, step, once, trace.is_unsettled, strays_only=True))
            found += trace.record(with_rounding(trace, step, once))
        for hypotheses in self._unlikely_hypotheses(step, lines):
            found += trace.record(exactly(trace, step, hypotheses, trace.is_unsettled))
        self._carry_forward(
            seen
            for seen in found
            if not seen.has(Nature.HALFWAY)
            and (not right or seen.has(Nature.STRAY) or all(slip.is_input for slip in seen.slips))
        )

    def _unlikely_hypotheses(self, step: Step, lines: list[Slips]) -> Iterator[list[Hypothesis]]:
        """First a rare input or an earlier slip that no working shows, then two slips at once."""
        built_on = (r for r in _RESULTS if r is not step and step.follows(r.key))
        if step.section == "option" and any(
            not self._is_found(r) and self._nearest(r) < CLOSE for r in built_on
        ):
            return  # it rests on an unknown mistake, which no slip of its own will explain
        own, earlier = self._slips_before(step)
        named = [line for line in lines[:2] if not _has_unknown(line)]
        if self._has_more_to_explain(step) or step is _RESULTS[0]:
            rare = [s for s in unlikely_inputs(self._trace.chain.basis) if step.follows(s.step)]
            yield _extended(named, earlier) + _extended(named, rare, _UNLIKELY)
        for line in reversed(named):
            if not self._is_found(step) and self._has_more_to_explain(step):
                yield [
                    Hypothesis(together(line, pair), _UNLIKELY)
                    for pair in _pairs(step, own, earlier)
                ]

    def _follow_unknown(self, step: Step) -> None:
        """See whether a step follows from adopted figures, and if it is not shown, adopt more."""
        trace, lines = self._trace, self._lines_to(step)
        unnamed = list(filter(_has_unknown, lines))
        guesses = [line for line in self._guesses if all(step.follows(s.step) for s in line)]
        further = [*self._slips_before(step)[0], *ROUTES] if step.is_result else []
        confirmed = [*map(Hypothesis, unnamed), *_extended(unnamed, further)]
        found = trace.record(exactly(trace, step, confirmed, trace.is_unsettled))
        # A mistake that has already been seen explains more than a fresh guess does.
        explained = {seen.series.run for seen in found}
        guessed = [*map(Hypothesis, guesses), *_extended(guesses[:_FEW_LINES], further)]
        found += trace.record(
            seen
            for seen in exactly(trace, step, guessed, trace.is_unsettled)
            if seen.series.run not in explained
        )
        self._carry_forward(found)
        if not trace.shown(step.key):
            for line in dict.fromkeys([*lines[:2], *unnamed[:1]]):
                alike = by_likeness(trace, step, [line])
                near = (s for s in alike if s.likeness and s.likeness.spread < _WIDEST_SPREAD)
                self._guesses[:0] = [seen.slips for seen in islice(near, 2)]

    def _slips_before(self, step: Step) -> tuple[list[Slip], list[Slip]]:
        """The slips that can reach a step from its own section, and from earlier ones."""
        slips = [slip for slip in self._slips if step.follows(slip.step)]
        own = [slip for slip in slips if STEPS[slip.step].section == step.section]
        return own, [slip for slip in slips if STEPS[slip.step].section != step.section]

    def _is_found(self, step: Step) -> bool:
        trace = self._trace
        doubtful = (Nature.HALFWAY, Nature.PART, Nature.UNKNOWN)
        return any(
            trace.is_whole(seen) and not seen.has(*doubtful) and not trace.is_sensitivity(seen)
            for seen in trace.shown(step.key)
        )

    def _has_more_to_explain(self, step: Step) -> bool:
        """Whether an unexplained series could be this result: once it is found, a close one."""
        if self._is_all_right:
            return False
        nearest = self._nearest(step)
        return nearest < CLOSE or (not isnan(nearest) and not self._is_found(step))

    def _nearest(self, step: Step) -> float:
        """How far out the nearest unexplained series is, or NaN if there is none."""
        trace = self._trace
        alike = trace.matcher(step).likenesses(step, trace.expected((), step), trace.is_unsettled)
        return alike[0].distance if alike else nan

    def _lines_to(self, step: Step) -> list[Slips]:
        """The right way, then the lines of work that bear on this step, best supported first."""
        bearing = (tuple(slip for slip in line if step.follows(slip.step)) for line in self._lines)
        evidence = Counter(frozenset(seen.slips) for seen in self._trace.best.values())

        def support(line: Slips) -> int:
            return sum(count for slips, count in evidence.items() if slips <= set(line))

        lines = list(dict.fromkeys([(), *sorted(bearing, key=support, reverse=True)]))
        named = [line for line in lines if not _has_unknown(line)]
        unnamed = list(filter(_has_unknown, lines))
        # Mistakes on the two lives are seen apart, and meet in the option.
        met = [
            together(one, other)
            for one, other in combinations(named[1:][:_FEW_LINES], 2)
            if step.section == "option"
            and not {slip.step for slip in one} & {slip.step for slip in other}
        ]
        return list(dict.fromkeys(named[:_MOST_LINES] + met + unnamed[:_MOST_LINES]))

    def _carry_forward(self, found: Iterable[Interpretation]) -> None:
        sound = [seen for seen in found if not self._trace.is_better_explained(seen)]
        cheapest = dict.fromkeys(seen.slips for seen in sorted(sound, key=lambda seen: seen.cost))
        for line in reversed(list(cheapest)[:_MOST_NEW_LINES]):
            self._lines[:0] = [line, *self._for_impaired_lives(line)]
        self._lines = list(dict.fromkeys(self._lines))

    def _for_impaired_lives(self, line: Slips) -> Iterator[Slips]:
        """The ways in which a slip on the standard life commonly reaches the impaired one."""
        copied = [
            twin
            for slip in line
            if ORDER[slip.step] > ORDER["standard.qx"]
            and (twin := self._twins.get((slip.kind, slip.step.replace("standard.", "impaired."))))
        ]
        yield together(line, copied)
        # The standard factors may be worked from lx, so that only impaired lives rest on q.
        if len(line) == 1 and line[0].step == "standard.qx":
            rates = self._trace.chain.figures(line, "impaired.qx")
            yield (replace(line[0], step="impaired.qx", rule=lambda w, right: rates),)

    def _set_helpers_aside(self, lines: list[Slips]) -> None:
        trace = self._trace
        for line in lines:
            working = Working(trace.chain, line)
            for key, columns in (
                ("standard.D", helpers.at_any_radix(working)),
                ("standard.premium", helpers.per_unit(working)),
            ):
                step = STEPS[key]
                for match in trace.matcher(step).matches(step, list(columns)):
                    trace.record_helper(match.series, weight(line) + _UNLIKELY)


def _extended(
    lines: Iterable[Slips], slips: Sequence[Slip], surprise: float = _UNSEEN
) -> list[Hypothesis]:
    return [
        Hypothesis(together(line, [s]), surprise) for line in lines for s in slips if s not in line
    ]


def _pairs(step: Step, own: list[Slip], earlier: list[Slip]) -> Iterator[tuple[Slip, Slip]]:
    """Two slips at once. There are thousands, so those that add least are left out."""

    def is_distinct(slip: Slip) -> bool:
        is_rate_in_one_factor = slip.used is not None and not slip.is_input
        return not is_rate_in_one_factor and not STEPS[slip.step].is_commutation

    own, earlier = list(filter(is_distinct, own)), list(filter(is_distinct, earlier))
    reaching = {
        "term": earlier,
        "impaired": [slip for slip in earlier if ORDER[slip.step] <= ORDER["standard.qx"]],
    }
    for one, other in (*combinations(own, 2), *product(reaching.get(step.section, []), own)):
        if not (one.is_input and STEPS[one.step].name == STEPS[other.step].name):
            yield one, other


def _has_unknown(line: Slips) -> bool:
    return any(slip.nature is Nature.UNKNOWN for slip in line)
