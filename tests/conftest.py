from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from ca2_workbook import topics
from ca2_workbook.cli import main
from tests.support import as_file, exam_on

# A small topic that is no part of the product. It shows that a folder is all that one needs.
topics.__path__.append(str(Path(__file__).parent / "topics" / "trial"))
topics.BLOCKS.append("savings")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a process, and so their fixtures, unless they name another group."""
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}.{item.path.stem}"))


@pytest.fixture(scope="session")
def exam():
    return exam_on()


@pytest.fixture(scope="session")
def exam_file(exam, tmp_path_factory):
    path = tmp_path_factory.mktemp("exam") / "project_l3.xlsx"
    path.write_bytes(as_file(exam.plan, exam.calculation))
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
