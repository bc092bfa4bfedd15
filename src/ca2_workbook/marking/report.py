"""Marks as a student reads them, as a tutor scans them, and as a script parses them."""

import json
import textwrap

from ca2_workbook.marking.causes import UNKNOWN, Mistake, in_words, side_by_side
from ca2_workbook.marking.marker import Marked
from ca2_workbook.marking.units import is_unit_stated
from ca2_workbook.marking.verdicts import Verdict

TITLES = {
    "whole_life": "Whole life",
    "term": "Term",
    "impaired": "Impaired",
    "option": "Option",
}
NOTHING_FOUND = "no Project L3 results found"
SCOPE = (
    "This marks the calculations only, and they are the smaller part of the exam: most of its "
    "marks are for the audit trail and the summary."
)
_WIDTH = 96


def _numbered(marked: Marked) -> dict[str, tuple[int, str, Mistake]]:
    """Each mistake once, with its number and the result in which it first shows."""
    found: dict[str, tuple[int, str, Mistake]] = {}
    for result, verdict in marked.verdicts.items():
        for mistake in verdict.mistakes:
            found.setdefault(mistake.identity, (len(found) + 1, result, mistake))
    return found


def _carried(marked: Marked, result: str) -> bool:
    """Whether every mistake in this result was already counted against an earlier one."""
    numbered, mistakes = _numbered(marked), marked.verdicts[result].mistakes
    return bool(mistakes) and all(numbered[m.identity][1] != result for m in mistakes)


def _extent(verdict: Verdict) -> str:
    assert verdict.answer and verdict.example
    age, theirs, right = verdict.example
    figures = "you have {}, and it should be {}".format(*side_by_side(theirs, right))
    figures += f" ({verdict.unit})"
    if len(verdict.wrong_ages) == 1:
        return f"Wrong at age {age} only, where {figures}."
    everywhere = verdict.wrong_ages == verdict.answer.ages
    ages = "every age" if everywhere else in_words(verdict.wrong_ages)
    return f"Wrong at {ages}. At {age} {figures}."


def _follow_through(marked: Marked, result: str) -> str:
    verdict = marked.verdicts[result]
    assert verdict.answer
    if _carried(marked, result) and verdict.answer.likeness:
        return "It rests on the same mistake, which is not counted again."
    if _carried(marked, result):
        return (
            "Nothing new is wrong here: it is right on your own figures, and is not counted again."
        )
    cells = {verdict.answer.series.cell(age) for age in verdict.answer.series.rows}
    if any(m.cell in cells for m in verdict.mistakes) or verdict.answer.likeness:
        return ""
    return "The later steps are right on your own figures."


def _cause(marked: Marked, result: str) -> str | None:
    verdict, numbered = marked.verdicts[result], _numbered(marked)
    if verdict.word != "wrong":
        return None
    mistakes = [str(numbered[mistake.identity][2]) for mistake in verdict.mistakes]
    return " ".join(filter(None, [*mistakes, _follow_through(marked, result), _extent(verdict)]))


def _wrapped(text: str, first: str = "") -> str:
    rest = " " * len(first)
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def _notes(marked: Marked) -> list[str]:
    return [*marked.notes, *filter(None, [marked.other_paper])]


def _place(verdict: Verdict) -> str:
    if not verdict.answer:
        return "not found"
    series = verdict.answer.series
    product = f" ({series.axis.label})" if series.axis.label else ""
    how = "labelled" if is_unit_stated(verdict.answer) else "taken"
    return f"{series.label(verdict.ages)}{product}, {how} as {verdict.unit}"


def in_full(marked: Marked) -> str:
    if not marked.has_results:
        advice = (
            f"{marked.verdicts['whole_life'].note} If the attempt is on another basis, give it "
            "with --basis or --set."
        )
        return "\n".join(
            [f"{marked.file}: {NOTHING_FOUND}", *map(_wrapped, _notes(marked) or [advice])]
        )
    numbered = _numbered(marked)
    right = sum(verdict.word == "right" for verdict in marked.verdicts.values())
    lines = [f"{marked.file}: {right} of {len(TITLES)} results right", ""]
    for note in _notes(marked):
        lines += [_wrapped(note), ""]
    for result, verdict in marked.verdicts.items():
        lines.append(f"  {TITLES[result]:<12}{verdict.word:<9}{_place(verdict)}")
        details = [verdict.note]
        if verdict.word == "wrong":
            numbers = [str(numbered[mistake.identity][0]) for mistake in verdict.mistakes]
            see = f"See mistake{'s' * (len(numbers) > 1)} {' and '.join(numbers)}."
            details = [_extent(verdict), see, _follow_through(marked, result), verdict.note]
        if any(details):
            lines.append(_wrapped(" ".join(filter(None, details)), " " * 14))
    if numbered:
        lines += ["", "Mistakes, each counted once"]
        lines += [_wrapped(str(mistake), f"  {n}. ") for n, _, mistake in numbered.values()]
    if marked.points:
        lines += ["", "Points of practice", *(_wrapped(p.message, "  - ") for p in marked.points)]
    return "\n".join([*lines, "", _wrapped(SCOPE)])


def _briefly(result: str, verdict: Verdict) -> str:
    asked, left_out = len(verdict.ages), len(verdict.ages_left_out)
    shown = f" (only {asked - left_out} of {asked} ages)" if left_out else ""
    return f"{TITLES[result].lower()} {verdict.word}{shown}"


def as_line(marked: Marked) -> str:
    mistakes = [
        f"{'a mistake with no name' if m.kind == UNKNOWN else m.kind.replace('_', ' ')} at {m.cell}"
        for _, _, m in _numbered(marked).values()
    ]
    verdicts = ", ".join(_briefly(*item) for item in marked.verdicts.items())
    line = f"{marked.file}: {verdicts if marked.has_results else NOTHING_FOUND}"
    line += f" ({'; '.join(mistakes)})" if mistakes else ""
    return ". ".join([line, " ".join(_notes(marked))]) if _notes(marked) else line


def as_json(marked: Marked) -> str:
    numbered = _numbered(marked)
    results = {
        result: {
            "verdict": verdict.word,
            "sheet": verdict.sheet,
            "range": verdict.cells,
            "cause": _cause(marked, result),
            "wrong_ages": verdict.wrong_ages,
            "mistakes": [numbered[mistake.identity][0] for mistake in verdict.mistakes],
            "follows_on": _carried(marked, result),
            "note": verdict.note or None,
            "unit": verdict.unit or None,
            "unit_stated": bool(verdict.answer and is_unit_stated(verdict.answer)),
            "ages_left_out": verdict.ages_left_out,
        }
        for result, verdict in marked.verdicts.items()
    }
    mistakes = [
        {"number": number, "kind": m.kind, "cell": str(m.cell), "message": str(m)}
        for number, _, m in numbered.values()
    ]
    points = [
        {"kind": p.kind, "cell": str(p.cells[0]) if p.cells else None, "message": p.message}
        for p in marked.points
    ]
    notes = [*[NOTHING_FOUND] * (not marked.has_results), *_notes(marked), SCOPE]
    return json.dumps(
        {
            "file": marked.file,
            "results": results,
            "mistakes": mistakes,
            "practice": points,
            "notes": notes,
        }
    )


def refusal_as_json(file: str, reason: str) -> str:
    return json.dumps({"file": file, "results": None, "error": reason})
