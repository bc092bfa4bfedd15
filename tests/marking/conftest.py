import pytest

from ca2_workbook.basis import load_basis
from ca2_workbook.marking.marker import mark
from tests.marking import generated


@pytest.fixture
def marked(tmp_path):
    """Marks a file, or a generated attempt, on the exam's basis or another."""

    def marks(attempt, **settings):
        basis = load_basis(**settings)
        path = attempt.save(tmp_path / "mine.xlsx") if hasattr(attempt, "save") else attempt
        return mark(path, basis, basis.life_table())

    return marks


@pytest.fixture
def rewritten(monkeypatch):
    """Changes the columns of a generated attempt's table, in order. None drops a column."""

    def rewrite(table, **columns):
        changed = getattr(generated, table) | columns
        monkeypatch.setattr(generated, table, {k: v for k, v in changed.items() if v is not None})

    return rewrite
