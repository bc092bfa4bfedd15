"""Questions put through the command, and read back from the workbook that it writes."""

import re
from pathlib import Path

import openpyxl

from ca2_workbook.layout.checks import every_failure
from ca2_workbook.solving.questions_file import load_questions
from tests.support import ROOT, disagreements
from tests.topics.support import Solved, named


def written(run, text):
    """A reader of its defined names, with what the terminal warned of."""
    Path("worked.toml").write_text(text, encoding="utf-8")
    status, _, warnings = run("solve", "worked.toml", "--force")
    assert status == 0, warnings
    book = openpyxl.load_workbook("output/worked.xlsx", data_only=True)

    def result(name):
        return named(book, name)

    result.warnings, result.book = warnings, book
    return result


def refusal(run, text):
    Path("bad.toml").write_text(text, encoding="utf-8")
    status, _, message = run("solve", "bad.toml")
    assert status == 2 and not Path("output").exists()
    return message


def alarms(text, folder):
    (path := folder / "drawn.toml").write_text(text, encoding="utf-8")
    book = Solved.of(load_questions(path))
    return every_failure(book.calculation) + disagreements(book.calculation, book.expected)


def documented(page):
    """Each whole file on a page of the manual, with the figures that its comments give."""
    for text in re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S):
        yield text, re.findall(r"(\w+?\d_\w+)(?:\[(\d+)\])? = (-?[\d,]+\.?\d*)", text)


def assert_as_documented(run, text, figures):
    result = written(run, text)
    assert figures
    for name, row, printed in figures:
        found = result(name)[int(row)] if row else result(name)
        assert f"{found:,.{len(printed.partition('.')[2])}f}" == printed, name
