"""The verdict on each result."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ca2_workbook.marking.candidates import Candidates
from ca2_workbook.marking.causes import Mistake, Tutor
from ca2_workbook.marking.choosing import Choice, Contest
from ca2_workbook.marking.method.chain import RESULTS, SHARED_STEPS, STEPS, Chain, Nature
from ca2_workbook.marking.method.wording import title
from ca2_workbook.marking.presentation import Presentation
from ca2_workbook.marking.reading.attempt import Attempt
from ca2_workbook.marking.reading.flow import Precedents
from ca2_workbook.marking.reading.series import Series, find_series
from ca2_workbook.marking.reading.stated import stated_numbers
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.matching import disagreeing
from ca2_workbook.marking.tracing.walk import walk
from ca2_workbook.marking.units import unit_in_words

_NIL = 1e-12


@dataclass(frozen=True)
class Verdict:
    word: str = "missing"
    answer: Interpretation | None = None
    ages: range = range(0)  # those asked for
    unit: str = ""
    wrong_ages: list[int] = field(default_factory=list)
    mistakes: list[Mistake] = field(default_factory=list)
    right_copies: Sequence[Interpretation] = ()
    note: str = ""
    example: tuple[int, float | str, float] | None = None  # an age, their figure and the right one
    is_in_doubt: bool = False  # missing, though something like it is there

    @property
    def sheet(self) -> str | None:
        return self.answer.series.axis.sheet if self.answer else None

    @property
    def cells(self) -> str | None:
        return self.answer.series.cells(self.ages) if self.answer else None

    @property
    def ages_left_out(self) -> list[int]:
        copies = (self.answer, *self.right_copies)
        shown = {age for seen in copies if seen for age in seen.ages}
        return [age for age in self.ages if age not in shown]

    @property
    def other_rates(self) -> list[float]:
        slips = self.answer.slips if self.answer else ()
        return [s.used for s in slips if s.used is not None and s.kind.startswith("interest")]


class Judgement(NamedTuple):
    verdicts: dict[str, Verdict]
    trace: Trace


def series_in(attempt: Attempt, chain: Chain) -> list[Series]:
    asked = (chain.basis.entry_ages, chain.basis.option_entry_ages)
    return find_series(attempt, chain.table.ages, asked)


def judge(attempt: Attempt, chain: Chain, series: Sequence[Series]) -> Judgement:
    stated, flow = stated_numbers(attempt, series), Precedents(attempt, series)
    trace = walk(chain, series, stated)
    layout = Presentation(attempt, trace)
    candidates = Candidates(trace, layout, flow, has_blanks=bool(attempt.uncalculated))
    tutor = Tutor(attempt, trace, flow, stated)
    # Without one recognised figure, nothing shows that the workbook is about this question.
    is_about_this = not all(seen.has(Nature.UNKNOWN) for seen in trace.best.values())
    verdicts = {}
    for name, key in RESULTS.items():
        contest = Contest(key, candidates, trace, layout, stated)
        answer, right, doubts = contest.decide() if is_about_this else Choice()
        if np.nanmax(np.abs(chain.answers[key])) < _NIL:
            verdict = Verdict(note="On this basis it is nil, so its values cannot show it.")
        elif doubts:
            verdict = Verdict(note=_doubt(doubts, chain) + _if_meant(doubts), is_in_doubt=True)
        elif answer is None:
            verdict = Verdict(note=_why_not_found(key, attempt, trace))
        elif answer.mistakes:
            verdict = wrong(answer, attempt, chain, tutor.mistakes(answer), right)
        else:
            verdict = _right(answer, chain, right)
        verdicts[name] = verdict
    return Judgement(verdicts, trace)


def wrong(
    answer: Interpretation,
    attempt: Attempt,
    chain: Chain,
    mistakes: list[Mistake],
    right_copies: Sequence[Interpretation],
) -> Verdict:
    note = f"It is right in {_place(right_copies[0], chain)}." if right_copies else ""
    asked, ages = chain.ages_of(answer.step), ages_off(answer, chain) or answer.ages
    (at,) = chain.places(ages[:1])
    theirs: float | str = float(answer.series.values[at])
    if np.isinf(theirs):
        theirs = str(attempt.value(answer.series.cell(ages[0])))
    example = (ages[0], theirs, float(chain.answers[answer.step.key][at] * answer.scale))
    unit = unit_in_words(answer.step, answer.scale, chain.basis)
    return Verdict("wrong", answer, asked, unit, ages, mistakes, note=note, example=example)


def ages_off(seen: Interpretation, chain: Chain) -> list[int]:
    """The ages at which a series is not the right result, beyond its own rounding."""
    right = chain.answers[seen.step.key] * seen.scale
    return disagreeing(seen.series, right, chain.ages_of(seen.step), chain.table.first_age)


def _right(answer: Interpretation, chain: Chain, copies: Sequence[Interpretation]) -> Verdict:
    asked = chain.ages_of(answer.step)
    ages = sorted({age for seen in copies for age in seen.ages})
    notes = []
    if len(ages) < len(asked):
        notes.append(
            f"Only {len(ages)} ages from {ages[0]} to {ages[-1]} are shown: the question asks for "
            f"every age from {asked[0]} to {asked[-1]}."
        )
    if answer.from_rounded_workings:
        notes.append(
            "It differs a little, because your workings are rounded: round only at the end."
        )
    unit = unit_in_words(answer.step, answer.scale, chain.basis)
    return Verdict("right", answer, asked, unit, right_copies=copies, note=" ".join(notes))


def _place(seen: Interpretation, chain: Chain) -> str:
    return seen.series.label(chain.ages_of(seen.step))


def _why_not_found(key: str, attempt: Attempt, trace: Trace) -> str:
    if attempt.uncalculated:
        return "It may be among the formulas that could not be calculated."
    # The term assurance and the option have the same temporary factors, which show neither begun.
    own = [k for k in STEPS if STEPS[k].section == STEPS[key].section and k not in SHARED_STEPS]
    if workings := [seen for k in own for seen in trace.shown(k) if not seen.mistakes]:
        return (
            f"The work gets as far as {title(workings[-1].step)}, in "
            f"{_place(workings[-1], trace.chain)}, but no premium from it was recognised."
        )
    return "No row or column beside the ages has its figures or is headed as it."


def _if_meant(doubts: Sequence[Interpretation]) -> str:
    """What went wrong, if the series in doubt is the answer after all."""
    deeds = dict.fromkeys(slip.did for seen in doubts for slip in seen.mistakes if slip.did)
    listed = "; and ".join(did[0].lower() + did[1:] for did in deeds)
    which = "the second" if doubts[1:] else "it"
    return f" If you meant {which} as your answer, {listed}." if listed else ""


def _doubt(doubts: Sequence[Interpretation], chain: Chain) -> str:
    places = [_place(seen, chain) for seen in doubts]
    if doubts[1:]:
        return (
            f"{places[0]} is right and {places[1]} is not, and nothing shows which is your answer: "
            "label it, or put it on a sheet of results."
        )
    if doubts[0].has(Nature.HALFWAY, Nature.PART):
        return f"The work seems to stop at {places[0]}, which is on the way to it."
    return f"{places[0]} is like it, but is labelled as something else."
