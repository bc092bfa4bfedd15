"""An attempt that is marked on the basis of another paper than the one that was sat."""

import pytest

from ca2_workbook.marking.papers import drawn_basis
from tests.marking.generated import Attempt, Layout
from tests.support import as_file, exam_on


@pytest.mark.parametrize(("seed", "beside"), [(7, False), (2024, True)])
def test_a_practice_paper_is_named(marked, tmp_path, seed, beside):
    exam = exam_on(**{k: tuple(v) if type(v) is list else v for k, v in drawn_basis(seed).items()})
    (tmp_path / "mine.xlsx").write_bytes(as_file(exam.plan, exam.calculation))
    if beside:
        (tmp_path / f"practice_{seed}.toml").touch()
    note = marked(tmp_path / "mine.xlsx").other_paper
    assert f"practice paper {seed}, 4 of the results are right" in note
    assert f"--basis practice_{seed}.toml" in note


def test_a_practice_papers_rate_suggests_a_forgotten_basis(run, tmp_path, rewritten):
    rewritten("INPUTS", i=0.0325)
    Attempt().save(tmp_path / "mine.xlsx")
    assert "interest of 3.25%, as some practice" in " ".join(run("mark", "mine.xlsx").out.split())


def test_the_exams_own_basis_is_named(marked):
    note = marked(Attempt(), **drawn_basis(7)).other_paper
    assert "On the exam's own basis, 4 of the results are right" in note


@pytest.mark.parametrize("mistake", ["4%", "force"])
def test_an_ordinary_mistake_suggests_no_other_paper(marked, mistake):
    assert marked(Attempt(Layout(), [mistake])).other_paper == ""
