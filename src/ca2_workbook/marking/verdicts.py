"""The verdict on each result, from the attempt's values."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ca2_workbook.marking.causes import Mistake, Tutor
from ca2_workbook.marking.choosing import Choice, choose
from ca2_workbook.marking.method.chain import RESULTS, Chain, Nature
from ca2_workbook.marking.presentation import Presentation
from ca2_workbook.marking.reading.attempt import Attempt
from ca2_workbook.marking.reading.series import find_series
from ca2_workbook.marking.reading.stated import stated_numbers
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.matching import disagreeing
from ca2_workbook.marking.tracing.walk import walk


@dataclass(frozen=True)
class Verdict:
    word: str = "missing"
    answer: Interpretation | None = None
    ages: range = range(0)  # those asked for
    wrong_ages: list[int] = field(default_factory=list)
    mistakes: list[Mistake] = field(default_factory=list)
    right_copies: list[Interpretation] = field(default_factory=list)
    note: str = ""
    example: tuple[int, float | str, float] | None = None  # an age, their figure and the right one

    @property
    def sheet(self) -> str | None:
        return self.answer.series.axis.sheet if self.answer else None

    @property
    def cells(self) -> str | None:
        return self.answer.series.cells(self.ages) if self.answer else None

    @property
    def other_rates(self) -> list[float]:
        slips = self.answer.slips if self.answer else ()
        return [s.used for s in slips if s.used is not None and s.kind.startswith("interest")]


class Judgement(NamedTuple):
    verdicts: dict[str, Verdict]
    trace: Trace


def judge(attempt: Attempt, chain: Chain) -> Judgement:
    asked = (chain.basis.entry_ages, chain.basis.option_entry_ages)
    series = find_series(attempt, chain.table.ages, asked)
    stated = stated_numbers(attempt, series)
    trace = walk(chain, series, stated)
    choices = choose(trace, Presentation(attempt, trace, stated))
    tutor = Tutor(attempt, trace, stated)
    verdicts = {name: _verdict(choice, attempt, chain, tutor) for name, choice in choices.items()}
    is_nil = np.nanmax(np.abs(chain.answers[RESULTS["option"]])) < 1e-12
    if is_nil and any(verdict.answer for verdict in verdicts.values()):
        verdicts["option"] = Verdict(note="On this basis it is nil, so its values cannot show it.")
    return Judgement(verdicts, trace)


def _verdict(choice: Choice, attempt: Attempt, chain: Chain, tutor: Tutor) -> Verdict:
    answer = choice.answer
    if answer is None:
        return Verdict(note=_doubt(choice.doubts, chain) + _if_meant(choice.doubts))
    asked = chain.ages_of(answer.step)
    if not answer.mistakes:
        note = _caveat(choice.right, asked)
        return Verdict("right", answer, asked, right_copies=choice.right, note=note)
    return wrong(answer, attempt, chain, tutor.mistakes(answer), choice.right)


def wrong(
    answer: Interpretation,
    attempt: Attempt,
    chain: Chain,
    mistakes: list[Mistake],
    right_copies: list[Interpretation],
) -> Verdict:
    note = f"It is right in {_place(right_copies[0], chain)}." if right_copies else ""
    series, asked = answer.series, chain.ages_of(answer.step)
    ages = ages_off(answer, chain) or answer.ages
    theirs = attempt.value(series.cell(ages[0]))
    right = chain.answers[answer.step.key][ages[0] - chain.table.first_age] * answer.scale
    example = (ages[0], "empty" if theirs is None else theirs, float(right))
    return Verdict("wrong", answer, asked, ages, mistakes, note=note, example=example)


def ages_off(seen: Interpretation, chain: Chain) -> list[int]:
    """The ages at which a series is not the right result, beyond its own rounding."""
    asked = chain.ages_of(seen.step)
    right = chain.answers[seen.step.key] * seen.scale
    return disagreeing(seen.series, right, asked, chain.table.first_age)


def _place(seen: Interpretation, chain: Chain) -> str:
    return seen.series.label(chain.ages_of(seen.step))


def _caveat(right: list[Interpretation], asked: range) -> str:
    ages = sorted({age for seen in right for age in seen.ages})
    notes = []
    if len(ages) < len(asked):
        notes.append(
            f"Only {len(ages)} ages from {ages[0]} to {ages[-1]} are shown: the question asks for "
            f"every age from {asked[0]} to {asked[-1]}."
        )
    if right[0].from_rounded_workings:
        notes.append(
            "It differs a little, because your workings are rounded: round only at the end."
        )
    return " ".join(notes)


def _if_meant(doubts: list[Interpretation]) -> str:
    """What went wrong, if the series in doubt is the answer after all."""
    deeds = dict.fromkeys(slip.did for seen in doubts for slip in seen.mistakes if slip.did)
    listed = "; and ".join(did[0].lower() + did[1:] for did in deeds)
    return f" If you meant {'the second' if doubts[1:] else 'it'} as your answer, {listed}." * bool(
        listed
    )


def _doubt(doubts: list[Interpretation], chain: Chain) -> str:
    places = [_place(seen, chain) for seen in doubts]
    if len(doubts) == 2:
        return (
            f"{places[0]} is right and {places[1]} is not, and nothing shows which is your answer: "
            "label it, or put it on a sheet of results."
        )
    if doubts and doubts[0].has(Nature.HALFWAY, Nature.PART):
        return f"The work seems to stop at {places[0]}, which is on the way to it."
    return f"{places[0]} is like it, but is labelled as something else." if doubts else ""
