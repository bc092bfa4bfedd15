"""The commands, as a user runs them."""

import errno
import hashlib
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from ca2_workbook.basis import load_basis
from ca2_workbook.exam import factors
from ca2_workbook.files.reading import Archive
from ca2_workbook.spreadsheets.values import ErrorValue
from ca2_workbook.spreadsheets.xlsx import XlsxFile
from ca2_workbook.tables.built_in import am92
from tests.support import ROOT
from tests.tables.files import lines

WORKBOOK = Path("output/project_l3.xlsx")
QUICK = ("build", "--no-summary", "--set", "ages=60-62", "--set", "option_ages=60")


def named(path, name, data_only=True):
    book = openpyxl.load_workbook(path, data_only=data_only)
    ((sheet, cells),) = book.defined_names[name].destinations
    found = book[sheet][cells]
    return [row[0].value for row in found] if isinstance(found, tuple) else found.value


def text_of(sheet):
    return " ".join(str(value) for row in sheet.values for value in row if value is not None)


def test_set_and_output_dir(run):
    status, out, err = run(*QUICK, "--set", "rate_unit=£100", "--output-dir", "a/b")
    assert (status, err) == (0, "")
    assert "3.16" in out and "Checks: OK" in out and str(Path("a/b/project_l3.xlsx")) in out
    assert named("a/b/project_l3.xlsx", "scenario1_whole_life")[0] == pytest.approx(3.16261837)


def test_the_script_gives_the_same_bytes_in_another_process(run, tmp_path):
    script = [sys.executable, ROOT / "build_workbook.py", "--output-dir", "other"]
    subprocess.run(script, check=True, capture_output=True, env=os.environ | {"TZ": "Asia/Tokyo"})
    assert run("build").status == 0
    built = {path.name: path.read_bytes() for path in Path("output").iterdir()}
    assert built == {path.name: path.read_bytes() for path in Path("other").iterdir()}


def test_a_wrong_workbook_is_not_written(run, monkeypatch):
    run(*QUICK)
    before = WORKBOOK.read_bytes()
    right = factors._survival_rate
    wrong = lambda prime: replace(right(prime), formula="1-[qx]-[qx]")  # noqa: E731
    monkeypatch.setattr(factors, "_survival_rate", wrong)
    status, _, err = run(*QUICK)
    assert status == 1
    assert "this check fails: Standard: annuity" in err and "the NumPy model gives" in err
    assert WORKBOOK.read_bytes() == before


def test_init_writes_the_exams_basis_and_never_overwrites(run):
    assert run("init").status == 0
    assert load_basis(Path("basis.toml")) == load_basis()
    Path("basis.toml").write_text("mine")
    assert run("init").status == 2
    assert Path("basis.toml").read_text() == "mine"


def test_a_basis_file_with_its_own_qx_table(run):
    Path("work").mkdir()
    rates = [round(q, 6) for q in am92().qx[:84]]
    Path("work/rates.csv").write_text("age,Males\n" + lines("{},{}", range(17, 101), rates))
    Path("work/mine.toml").write_text('table = "rates.csv"')
    status, _, err = run("build", "work/mine.toml", "--no-summary")
    assert status == 0 and "closed at age 101" in err
    assert named("output/mine.xlsx", "table_qx", data_only=False) == rates
    assert all(cell.startswith("=") for cell in named("output/mine.xlsx", "table_lx", False))
    book = openpyxl.load_workbook("output/mine.xlsx", data_only=True)
    digest = hashlib.sha256(Path("work/rates.csv").read_bytes()).hexdigest()
    for sheet in ("Data", "Audit trail"):
        for said in ("rates.csv", "B (Males)", digest, "closed at age 101"):
            assert said in text_of(book[sheet])
        assert "work" + os.sep not in text_of(book[sheet])
    assert (
        run("table", "output/mine.xlsx", "--csv").out == run("table", "work/rates.csv", "--csv").out
    )


def test_table_shows_how_it_was_read(run):
    assert "Continuous Mortality Investigation" in run("table", "am92").out
    rows = run("table", "SULT", "--csv").out.splitlines()
    assert rows[0] == "age,lx,qx" and len(rows) == 112
    assert [float(n) for n in rows[46].split(",")] == pytest.approx([65, 94579.7, 0.005915], 1e-4)


@pytest.mark.parametrize("text", ['=1+1 "a" & <b>', "<r>x</r>", "{x}", "#N/A", "_x0041_", "007"])
def test_users_text_stays_text(run, text):
    assert run(*QUICK, "--set", f"title={text}", "--set", f"currency={text[:12]}").status == 0
    sheets = {s.name: s for s in XlsxFile(Archive(WORKBOOK.read_bytes(), "")).worksheets()}
    assert sheets["About"].values[0, 0] == text and (0, 0) not in sheets["About"].formulas
    shown = [value for value in sheets["Scenario 3"].values.values() if value == f"in {text[:12]}"]
    assert shown and not any(isinstance(value, ErrorValue) for value in shown)


@pytest.mark.parametrize(
    "bad", [["--set", "interest_rate=4.25"], ["--set", "ages"], ["--table", "no.csv"], ["no.toml"]]
)
def test_bad_input_exits_2_and_writes_nothing(run, bad):
    status, out, err = run("build", *bad)
    assert (status, out) == (2, "") and err.startswith("error: ")
    assert not Path("output").exists()


def test_an_edited_output_needs_force_and_an_untouched_one_does_not(run):
    assert run(*QUICK).status == run(*QUICK, "--set", "term_years=5").status == 0
    book = openpyxl.load_workbook(WORKBOOK)
    book["About"]["D1"] = "my note"
    book.save(WORKBOOK)
    for content in (WORKBOOK.read_bytes(), b"someone else's"):
        WORKBOOK.write_bytes(content)
        status, _, err = run(*QUICK)
        assert status == 2 and "--force" in err and WORKBOOK.read_bytes() == content
    assert run(*QUICK, "--force").status == 0
    assert named(WORKBOOK, "term_years") == 10


def test_an_input_is_never_overwritten(run):
    run(*QUICK)
    status, _, err = run(*QUICK, "--table", "output/../output/project_l3.xlsx", "--force")
    assert status == 2 and "own input" in err


def test_an_open_workbook_is_left_alone(run):
    run(*QUICK)
    Path("output/~$project_l3.xlsx").touch()
    status, _, err = run(*QUICK)
    assert status == 2 and "is open in Excel" in err


@pytest.mark.parametrize(
    ("number", "message"), [(errno.ENOSPC, "the disk is full"), (errno.EACCES, "read-only")]
)
def test_a_failed_write_is_explained_and_leaves_things_as_they_were(
    run, monkeypatch, number, message
):
    run(*QUICK)
    before = WORKBOOK.read_bytes()

    def fail(descriptor):
        raise OSError(number, "")

    monkeypatch.setattr(os, "fsync", fail)
    status, _, err = run(*QUICK, "--set", "term_years=5")
    assert status == 2 and message in err
    assert list(Path("output").iterdir()) == [WORKBOOK] and WORKBOOK.read_bytes() == before
