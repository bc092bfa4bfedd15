import openpyxl
import pytest

from ca2_workbook.audit.inspection import audit
from ca2_workbook.tables.life_table import LifeTable
from tests.audit.office import office
from tests.audit.support import Built
from tests.support import as_file, exam_on


@pytest.fixture(scope="session")
def small(exam):
    """A short table keeps each audit quick."""
    table = LifeTable("Old ages", 88, "lx", exam.table.lx[88 - 17 :])
    return exam_on(table, ages="88-95", option_ages="88-92", term_years=3, option_years=2)


@pytest.fixture(scope="session")
def built(small, tmp_path_factory):
    path = tmp_path_factory.mktemp("audit") / "built.xlsx"
    path.write_bytes(as_file(small.plan, small.calculation))
    return Built.at(path)


@pytest.fixture(scope="session")
def edit(tmp_path_factory):
    with office(tmp_path_factory.mktemp("office")) as in_libreoffice:
        yield in_libreoffice


@pytest.fixture
def book(built):
    return openpyxl.load_workbook(built.path)


@pytest.fixture
def cell(built, book):
    def find(key, offset=0):
        sheet, row, column = built.place(key, offset)
        return book[sheet].cell(row + 1, column + 1)

    return find


@pytest.fixture
def audited(book, tmp_path):
    def save_and_audit():
        book.save(tmp_path / "edited.xlsx")
        return audit(tmp_path / "edited.xlsx")

    return save_and_audit
