"""Whether an attempt answers another paper than the one that it was marked on."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ca2_workbook.basis import Basis, load_basis
from ca2_workbook.marking.method.chain import Chain
from ca2_workbook.marking.method.wording import percent
from ca2_workbook.marking.papers import drawn_basis
from ca2_workbook.marking.reading.attempt import Attempt
from ca2_workbook.marking.reading.series import Series
from ca2_workbook.marking.tracing.explanations import right_results
from ca2_workbook.marking.tracing.interpretations import Trace

_SEED = re.compile(r"practice[ _](?:paper )?(\d{1,18})", re.IGNORECASE)
_USUAL_SEEDS = range(100)
_MOST_NAMED = 12


def other_paper(
    path: Path, attempt: Attempt, trace: Trace, right: int, rates: Collection[float]
) -> str:
    """A note, or "". `right` counts the right results, and `rates` are wrong interest rates."""
    basis, exam = trace.chain.basis, load_basis()
    typed_rates = {percent(rate) for rate in rates}
    usual = [seed for seed in _USUAL_SEEDS if drawn_basis(seed)["interest_rate"] in typed_rates]
    named = list(dict.fromkeys(_seeds_named(path, attempt)))[:_MOST_NAMED]
    for seed in (*named, *usual):
        count = _count_right(load_basis(**drawn_basis(seed)), trace.series, trace.chain)
        # Many papers share a rate, so one that nothing names must fit the option too.
        if count > right and (seed in named or count == len(trace.chain.answers)):
            return (
                f"On the basis of practice paper {seed}, {count} of the results are right. If you "
                f"sat that paper, mark it again with --basis practice_{seed}.toml."
            )
    if replace(basis, title=exam.title, folder=exam.folder) != exam:
        count = _count_right(exam, trace.series, trace.chain)
        advice = "If you sat that paper, mark it again without --basis or --set."
        note = f"On the exam's own basis, {count} of the results are right. {advice}"
        return note if count > right else ""
    if usual and not right:
        return (
            f"This was marked on the exam's basis, but uses interest of {min(typed_rates)}, as "
            "some practice papers do. If you sat one, give its .toml file with --basis."
        )
    return ""


def _seeds_named(path: Path, attempt: Attempt) -> Iterator[int]:
    """Those in the attempt's name and words, and of papers beside it or in the output folder."""
    texts = [path.name, *attempt.sheets]
    for sheet in attempt.sheets.values():
        texts += [text for text in sheet.values.values() if isinstance(text, str)]
    for folder in (path.parent, Path(), Path("output")):
        texts += sorted(paper.name for paper in folder.glob("practice_*.toml"))
    return map(int, _SEED.findall("\n".join(texts)))


def _count_right(basis: Basis, series: Sequence[Series], marked_on: Chain) -> int:
    table = basis.life_table()
    if table.ages != marked_on.table.ages:
        return 0
    return len({seen.step for seen in right_results(Trace(Chain(basis, table), series))})
