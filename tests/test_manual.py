"""The manual's examples are run, and its links lead somewhere."""

import re
import shlex
import shutil
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

import ca2_workbook
from tests.support import ROOT

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
FIGURE = re.compile(r"(\w+)(?:\[(\d+)\])? is (-?\d[\d,]*(?<!,)(?:\.(\d+))?)(%?)")


def examples(language):
    return [
        pytest.param(text, id=f"{name}-{number}")
        for name, path in PAGES.items()
        for number, text in enumerate(
            re.findall(rf"```{language}\n(.*?)```", path.read_text("utf-8"), re.S), start=1
        )
    ]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("text", examples("toml"))
def test_each_question_gives_the_figures_in_its_comments(text, tmp_path):
    """A comment such as `# reserve[10] is 3,798.93` is about the block that it stands in."""
    (path := tmp_path / "questions.toml").write_text(text, encoding="utf-8")
    results, blocks = ca2_workbook.solve(path, output_dir=tmp_path).results, Counter()
    assert FIGURE.search(text)
    for line in text.splitlines():
        if heading := re.match(r"\[\[(\w+)\]\]", line):
            blocks[block := heading[1]] += 1
        for key, row, printed, decimals, percent in FIGURE.findall(line.partition("#")[2]):
            found = results[f"{block}{blocks[block]}_{key}"]
            figure = (found[int(row)] if row else found) * (100 if percent else 1)
            assert f"{figure:,.{len(decimals)}f}" == printed, key


@pytest.mark.parametrize("page", PAGES)
def test_each_link_leads_to_a_file_and_a_heading(page):
    for target in re.findall(r"\]\((?!http)([^)]+)\)", PAGES[page].read_text("utf-8")):
        file, _, anchor = target.partition("#")
        path = PAGES[page].parent / file if file else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", path.read_text("utf-8"), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


def test_the_readme_has_every_topic_and_every_page():
    readme = PAGES["README.md"].read_text("utf-8")
    blocks = [path.parent.name for path in ROOT.glob("src/ca2_workbook/topics/*/example.toml")]
    assert blocks and [block for block in blocks if f"`[[{block}]]`" not in readme] == []
    assert [page for page in PAGES if f"(docs/{page}" not in readme] == ["README.md"]


def their_own_files(page):
    """Those that the page supposes its reader to have."""
    for name in ("mine.xlsx", "project_l3.xlsx"):
        shutil.copy(ROOT / "output" / "project_l3.xlsx", name)
    if page == "tables.md":
        rates = [(age, 0.0001 * 1.09 ** (age - 10)) for age in range(20, 111)]
        book = openpyxl.Workbook()
        for row in [("Age", "Males"), *rates]:
            book.active.append(row)
        book.save("mine.xlsx")
        Path("rates.csv").write_text("Age,Rate\n" + "".join(f"{a},{1000 * m}\n" for a, m in rates))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "page", ["README.md", "audit.md", "basis.md", "interest.md", "solving.md", "tables.md"]
)
def test_its_commands_and_its_python_run(page, run):
    """The marking page's report is compared whole, in tests/marking/test_model_made.py."""
    their_own_files(page)
    text = PAGES[page].read_text("utf-8")
    commands = re.findall(r"^(?:\$ )?ca2-workbook (.*)", text, re.M)
    assert commands
    for command in commands:
        status, _, err = run(*shlex.split(command, comments=True))
        assert status == 0, (command, err)
    for code in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(code, {"ca2_workbook": ca2_workbook})
