import warnings

import openpyxl
import pytest

import ca2_workbook
from ca2_workbook.solving.questions_file import load_questions
from tests.topics.support import as_toml, named


@pytest.fixture
def asked(tmp_path):
    """Writes a file of one triangle, which is cumulative unless it says otherwise."""

    def write(**keys):
        path = tmp_path / "question.toml"
        path.write_text(as_toml({"holds": "cumulative"} | keys, block="triangle"), encoding="utf-8")
        return path

    return write


@pytest.fixture
def read(asked):
    return lambda **keys: load_questions(asked(**keys)).questions[0]


@pytest.fixture
def solve(asked, tmp_path):
    """The results as the written workbook holds them, and the warnings."""

    def results(**keys):
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            answer = ca2_workbook.solve(asked(**keys), output_dir=tmp_path, force=True)
        book = openpyxl.load_workbook(answer.workbook, data_only=True)
        names = (name for name in answer.results if name in book.defined_names)
        found = {name.removeprefix("triangle1_"): named(book, name) for name in names}
        return found | {"warnings": " ".join(str(warning.message) for warning in warned)}

    return results
