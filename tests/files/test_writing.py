from pathlib import Path

import pytest

from ca2_workbook.errors import InputError
from ca2_workbook.files.writing import write_together


@pytest.mark.parametrize("before", [{}, {"a.xlsx": b"old a", "b.docx": b"old b"}])
def test_if_the_second_file_is_locked_the_first_is_put_back(tmp_path, monkeypatch, before):
    for name, content in before.items():
        (tmp_path / name).write_bytes(content)
    replace = Path.replace

    def as_on_windows(source, target):
        if target.name == "b.docx":
            raise PermissionError(13, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(InputError, match=r"b\.docx cannot be written: it is open in Excel or Word"):
        write_together({tmp_path / "a.xlsx": b"new", tmp_path / "b.docx": b"new"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_file_in_the_folders_place_is_explained(tmp_path):
    (tmp_path / "output").touch()
    with pytest.raises(InputError, match="a file is where its folder should be"):
        write_together({tmp_path / "output" / "a.xlsx": b"new"})
