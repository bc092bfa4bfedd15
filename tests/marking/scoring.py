"""Marks set against an answer key."""

import json
from collections import Counter
from pathlib import Path

from ca2_workbook.basis import load_basis
from ca2_workbook.marking.marker import mark

MODEL_MADE = Path(__file__).parent / "model_made"


class Score:
    def __init__(self):
        self.counts, self.misses = Counter(), []

    def add(self, attempt, marked, key):
        """`key` gives each result's verdict and the kinds of mistake behind it."""
        for result, (word, kinds) in key.items():
            verdict = marked.verdicts[result]
            found = [mistake.kind for mistake in verdict.mistakes]
            is_named = sorted(found) == sorted(set(kinds))
            self.counts.update(
                verdicts=1,
                agreed=verdict.word == word,
                false=verdict.word not in (word, "missing"),
                wrong=word == "wrong",
                named=word == verdict.word == "wrong" and is_named,
            )
            if verdict.word != word or (word == "wrong" and not is_named):
                self.misses.append(
                    f"{attempt} {result}: {word} {kinds}, not {verdict.word} {found}"
                )

    @property
    def meets_targets(self):
        """95% of verdicts with no false one, and the cause for 80% of the wrong results."""
        counts = self.counts
        is_accurate = counts["agreed"] >= 0.95 * counts["verdicts"] and not counts["false"]
        return is_accurate and counts["named"] >= 0.8 * counts["wrong"]

    def __str__(self):
        counts = self.counts
        return (
            f"{counts['agreed']} of {counts['verdicts']} verdicts, {counts['false']} false; "
            f"the cause for {counts['named']} of {counts['wrong']} wrong results"
        )


def marked(path):
    basis = load_basis()
    return mark(path, basis, basis.life_table())


def model_made(name):
    """Each attempt of a set, marked, with its key. One about something else has none."""
    key = json.loads((MODEL_MADE / name / "key.json").read_text(encoding="utf-8"))
    return [(file, marked(MODEL_MADE / name / file), answers) for file, answers in key.items()]


def score_of(attempts):
    score = Score()
    for file, marks, answers in attempts:
        if answers:
            key = {
                name: (answers[name]["verdict"], answers[name]["kinds"]) for name in marks.verdicts
            }
            score.add(file, marks, key)
    return score
