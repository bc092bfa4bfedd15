"""Solving a file through the command, and reading the answers from the workbook that it writes."""

from pathlib import Path

import openpyxl
import pytest

from tests.topics.support import as_toml, named


def answers(run, block, *questions):
    """For each question, a function that gives the value of one of its defined names."""
    text = "".join(q if isinstance(q, str) else as_toml(q, block=block) for q in questions)
    Path("worked.toml").write_text(text, encoding="utf-8")
    status, _, err = run("solve", "worked.toml", "--force")
    assert status == 0, err
    book = openpyxl.load_workbook(Path("output", "worked.xlsx"), data_only=True)
    return [lambda key, n=n: named(book, f"{block}{n}_{key}") for n in range(1, len(questions) + 1)]


def assert_worked(run, block, worked):
    """`worked` pairs each question with its printed answers. A key may have a row: "balance[4]"."""
    results = answers(run, block, *(question for question, _ in worked))
    for result, (question, printed) in zip(results, worked, strict=True):
        for key, figures in printed.items():
            name, _, row = key.rstrip("]").partition("[")
            found = result(name)[int(row)] if row else result(name)
            places = 8 if "yield" in key or "return" in key else 6
            assert found == pytest.approx(figures, abs=10**-places), (question, key)


def refusal(run, block, question):
    text = question if isinstance(question, str) else as_toml(question, block=block)
    Path("refused.toml").write_text(text, encoding="utf-8")
    status, _, err = run("solve", "refused.toml")
    assert status == 2 and not Path("output", "refused.xlsx").exists()
    return err
