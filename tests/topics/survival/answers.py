"""Questions put through `solve`, and read back from the workbook that it writes."""

import warnings

import openpyxl
import pytest

import ca2_workbook
from ca2_workbook.errors import InputError
from ca2_workbook.solving.questions_file import load_questions
from tests.topics.support import as_toml, named


def _file(folder, text):
    (path := folder / "questions.toml").write_text(text, encoding="utf-8")
    return path


def written(folder, text):
    """What each defined name holds, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        answer = ca2_workbook.solve(_file(folder, text), output_dir=folder, force=True)
    book = openpyxl.load_workbook(answer.workbook, data_only=True)
    return {name: named(book, name) for name in answer.results}, [str(w.message) for w in caught]


def answered(block, folder, *questions, **defaults):
    """Each question's results by their own names, and then the warnings."""
    results, warned = written(folder, as_toml(*questions, block=block, **defaults))
    starts = (f"{block}{n}_" for n in range(1, len(questions) + 1))
    own = [{k.removeprefix(s): v for k, v in results.items() if k.startswith(s)} for s in starts]
    return *own, warned


def refusal(folder, text):
    with pytest.raises(InputError) as caught:
        load_questions(_file(folder, text))
    return str(caught.value)


def to_its_last_digit(printed):
    return pytest.approx(float(printed), abs=10 ** -len(printed.partition(".")[2]))
