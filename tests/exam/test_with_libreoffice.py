"""The written file, recalculated by LibreOffice."""

import re

import pytest

from tests.engines import by_libreoffice, edited, stored
from tests.exam.cases import CASES, assert_right, changes
from tests.support import cells_of, rewritten


@pytest.fixture(scope="module")
def recalculated(exam, exam_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("libreoffice")
    files = {
        case: edited(exam_file, folder / f"case{number}.xlsx", changes(exam, case))
        for number, case in enumerate(CASES)
    }
    part = f"xl/worksheets/sheet{[*cells_of(exam.plan)].index('Scenario 1') + 1}.xml"
    files["stale"] = folder / "stale.xlsx"
    files["stale"].write_bytes(
        rewritten(exam_file.read_bytes(), part, lambda xml: re.sub(r">18\.25\d+<", ">99<", xml))
    )
    assert stored(files["stale"], exam.plan.areas).value("scenario1.whole_life") == 99
    return dict(zip(files, by_libreoffice([*files.values()], folder / "out"), strict=True))


@pytest.mark.parametrize("case", CASES)
def test_libreoffice_agrees(exam, recalculated, case):
    assert_right(exam, case, stored(recalculated[case], exam.plan.areas))


def test_libreoffice_recalculates_and_does_not_echo_stored_values(exam, recalculated):
    assert_right(exam, "the exam", stored(recalculated["stale"], exam.plan.areas))
