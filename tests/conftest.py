from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from ca2_workbook.cli import main
from ca2_workbook.layout.writer import write
from tests.support import exam_on

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def exam():
    return exam_on()


@pytest.fixture(scope="session")
def exam_file(exam, tmp_path_factory):
    path = tmp_path_factory.mktemp("exam") / "project_l3.xlsx"
    path.write_bytes(write(exam.plan, exam.calculation))
    return path


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The command line, run in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return command
