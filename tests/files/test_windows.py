"""What the shells and the code pages of Windows leave to the program."""

import os
import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

import pytest

import ca2_workbook
from ca2_workbook.files import paths
from tests.topics.support import as_toml


@pytest.fixture
def home(tmp_path, monkeypatch):
    (folder := tmp_path / "home [1]").mkdir()
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(folder))
    return folder


def test_every_path_takes_a_tilde_and_wildcards(run, home):
    (home / "lives.csv").write_text("x,lx\n40,1000\n41,990\n42,970\n43,0\n")
    assert run("table", "~/li*.csv").status == 0
    (home / "one.toml").write_text(as_toml({"kind": "annuity", "age": 40}, table="l?ves.csv"))
    assert run("solve", "~/o*.toml", "--output-dir", "~/out").status == 0
    assert run("audit", "~/ou?/*.xlsx").status == 0
    with pytest.warns(UserWarning):
        assert ca2_workbook.solve("~/one.toml", "~/ou*").workbook == home / "out/one.xlsx"
    assert run("init", "~/basis.toml").status == 0
    assert run("build", "~/b*.toml", "--no-summary", "--output-dir", "~").status == 0
    assert run("mark", "~/basis.xlsx", "--basis", "~/basis.t*").status == 0
    assert not Path("~").exists()
    status, _, err = run("solve", "~/*.toml")
    assert status == 2 and "matches 2 files" in err
    assert "does not exist" in run("solve", "~/*.txt").err


def test_mark_takes_every_match_but_not_the_lock_of_an_open_file(run, exam_file):
    for name in ("a [1].xlsx", "b.xlsx", "~$b.xlsx"):
        shutil.copy(exam_file, name)
    status, out, _ = run("mark", "*.xlsx")
    assert status == 0 and [line.split(":")[0] for line in out.splitlines()] == [
        "a [1].xlsx",
        "b.xlsx",
    ]


@pytest.mark.parametrize(
    ("path", "quoted"),
    [("a\\b.toml", "a\\b.toml"), ("my file&(1).toml", '"my file&(1).toml"'), ("$o'k", "'$o''k'")],
)
def test_a_path_is_quoted_for_the_shells_of_windows(monkeypatch, path, quoted):
    with monkeypatch.context() as patched:
        patched.setattr(os, "name", "nt")
        found = paths.quoted_for_shell(PureWindowsPath(path))
    assert found == quoted


def test_a_suggested_command_can_be_pasted(run):
    quote = '"' if os.name == "nt" else "'"
    assert f"build {quote}my basis.toml{quote}" in run("init", "my basis.toml").out


def test_text_that_is_redirected_to_a_code_page_stays_readable():
    program = (
        "from ca2_workbook.files.console import *; keep_readable(); print('£5 − äₓ ≤ μ′ ő 年')"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", program], env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert printed.decode("cp1252").strip() == "£5 - äx <= mu' o \\u5e74"
