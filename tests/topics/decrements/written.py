"""Questions put through the command, and read back from the workbook that it writes."""

from pathlib import Path

import openpyxl

from tests.topics.support import named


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
