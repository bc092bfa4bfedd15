"""The practice paper."""

import subprocess

import docx
import openpyxl
import pytest

from ca2_workbook.basis import load_basis
from ca2_workbook.marking.papers import drawn_basis
from ca2_workbook.reference.exam import price_option
from ca2_workbook.reference.life import Life
from ca2_workbook.tables.built_in import am92
from tests.engines import libreoffice_command


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_exam_paper_has_its_basis_and_only_lx(run, tmp_path):
    assert run("practice").status == 0
    output = tmp_path / "output"
    basis = vars(load_basis(output / "practice.toml"))
    assert basis | {"title": "", "folder": ""} == vars(load_basis()) | {"title": "", "folder": ""}
    (sheet,) = openpyxl.load_workbook(output / "practice_data.xlsx")
    assert list(sheet.values) == [("Age", "lx"), *zip(am92().ages, am92().lx, strict=True)]
    assert "no Project L3 results found" in run("mark", output / "practice_data.xlsx").out


def test_the_question_states_its_basis_and_keeps_scenario_3_apart(run, tmp_path):
    run("practice", "--seed", 7)
    paragraphs = docx.Document(tmp_path / "output" / "practice_7_question.docx").paragraphs
    (turn,) = (n for n, p in enumerate(paragraphs) if p.paragraph_format.page_break_before)
    first, second = (
        " ".join(p.text for p in page) for page in (paragraphs[:turn], paragraphs[turn:])
    )
    assert second.startswith("Scenario 3")
    assert all(fact in first for fact in ("5.25%", "50 to 90", "10 years", "twice"))
    assert all(fact in second for fact in ("£20,000", "£10,000", "15 years", "20% of", "50 to 75"))
    assert "option" not in first


def test_the_question_is_two_pages_and_the_checklist_one(run, tmp_path):
    run("practice")
    paths = [tmp_path / "output" / f"practice_{name}.docx" for name in ("question", "checklist")]
    subprocess.run(libreoffice_command(paths, tmp_path, "pdf"), check=True, capture_output=True)
    pdfs = [(tmp_path / f"{path.stem}.pdf").read_bytes() for path in paths]
    assert [pdf.count(b"/Type/Page/") for pdf in pdfs] == [2, 1]
    *marks, total = (row.cells[1].text for row in docx.Document(paths[1]).tables[0].rows[1:])
    assert sum(int(mark or 0) for mark in marks) == int(total)


def test_a_seed_always_gives_the_same_files(run, tmp_path):
    for folder in ("one", "two", "two"):
        assert run("practice", "--seed", 12, "--output-dir", folder).status == 0
    assert contents(tmp_path / "one") == contents(tmp_path / "two")


def test_seeds_give_different_and_sensible_bases():
    bases = [load_basis(**drawn_basis(seed)) for seed in range(200)]
    assert len(set(bases)) >= 198
    for basis in bases:
        lives = (Life.on(am92(), basis.interest_rate, k) for k in (1, basis.mortality_multiple))
        assert basis.interest_rate != load_basis().interest_rate
        assert 0.01 < price_option(basis, *lives, basis.option_ages[0]).share < 1


@pytest.mark.parametrize("seed", [1, 7])
def test_the_model_answer_to_a_paper_is_right_on_that_paper_alone(run, seed):
    run("practice", "--seed", seed)
    basis, answer = f"output/practice_{seed}.toml", f"output/practice_{seed}.xlsx"
    assert run("build", basis, "--no-summary").status == 0
    marks = run("mark", answer, "--basis", basis)
    assert (marks.status, "Points of practice" in marks.out) == (0, False)
    assert run("mark", answer).status == 1


@pytest.mark.parametrize("name", ["practice_data.xlsx", "practice.toml"])
def test_a_file_that_the_student_has_changed_is_kept(run, tmp_path, name):
    run("practice")
    path = tmp_path / "output" / name
    path.write_bytes(path.read_bytes() + b"\n")
    before = contents(path.parent)
    status, _, err = run("practice")
    assert (status, contents(path.parent)) == (2, before)
    assert "--force" in err
    assert run("practice", "--force").status == 0
