"""Templates are compiled once, and what is kept never changes what is written."""

import tempfile

import pytest

from ca2_workbook.documents import wording


@pytest.fixture
def prose(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    def in_a_new_run(text, currency="£"):
        monkeypatch.setattr(wording, "template", lambda name: text)
        wording._environment.cache_clear()
        return wording.prose("a.md", {"currency": currency}).replace("\\", "")

    yield in_a_new_run
    wording._environment.cache_clear()


def test_an_edit_and_another_currency_are_followed(prose, tmp_path):
    assert prose("{{ 5 | money }}") == prose("{{ 5 | money }}") == "£5.00"
    assert len(list(tmp_path.rglob("*.cache"))) == 1
    assert prose("{{ 6 | money }}") == "£6.00"
    assert prose("{{ 6 | money }}", "€") == "€6.00"


def test_a_damaged_copy_or_no_folder_for_one_does_no_harm(prose, tmp_path, monkeypatch):
    prose("Words")
    (kept,) = tmp_path.rglob("*.cache")
    kept.write_bytes(kept.read_bytes()[:30])
    assert prose("Words") == "Words"
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert prose("Words") == "Words"
