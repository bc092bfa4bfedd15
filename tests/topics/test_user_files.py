"""A user's file as rows of cells, for any topic."""

import openpyxl
import pytest

from ca2_workbook.errors import InputError
from ca2_workbook.topics.given import Given, SharedBasis
from ca2_workbook.topics.shared.user_files import amount_in, user_file


def opened(folder, content, one_column=False, **keys):
    if content is not None:
        (folder / "mine").write_bytes(content.encode() if isinstance(content, str) else content)
    given = Given(None, keys, keys, {}, SharedBasis(None, folder))
    file = user_file(given, {"file": "mine", **keys}, one_column=one_column)
    assert given.shared.files == [folder / "mine"]
    return file


def last_column(file):
    """Under its heading."""
    column = max(file.grid.columns)
    return file.amounts([(row, column) for row in file.grid.columns[column]][1:])


@pytest.mark.parametrize(
    "content",
    [
        "Date,Amount\n2020-01-31,1200.5\n2021-01-31,-300\n",
        "Flows for 2020\n\nDate;Amount\n31.01.2020;1.200,50 €\n31.01.2021;-300\n".encode("cp1252"),
        'Date,Amount\n"Jan 31, 2020","£1,200.50"\n"Jan 31, 2021",(300)\n',
        "Date,Amount\n31 Jan 2020,1200.5\n31 Jan 2021,300-\n",
        "Date\tAmount\r\n2020-01-31 00:00\t1 200,5\r\n2021-01-31 00:00\t−300\r\n".encode("utf-16"),
        "Time   Amount\n0      1,200.5\n1.5    -300\n",
        "Amount\n1,200.50\n-300\n",
    ],
)
def test_it_is_read_however_it_is_saved(tmp_path, content):
    assert last_column(opened(tmp_path, content, one_column=True)) == [1200.5, -300]


def test_headings_show_whether_a_comma_parts_two_columns(tmp_path):
    assert last_column(opened(tmp_path, "id,paid\n1,100\n2,2500\n", one_column=True)) == [100, 2500]
    alone = opened(tmp_path, "paid\n1,100\n2,250\n", one_column=True, decimal_mark=".")
    assert last_column(alone) == [1100, 2250]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t;paid\n1;1.200\n2;300\n", r"cell B2\): 1.200 could be 1.2 or 1200: add decimal_mark"),
        ("t;paid\n1;1.5\n2;2.5\n3;2,5\n", r"cell B4\): 2,5 has another decimal mark"),
        ("t,paid\n1,100\n2,12O\n", r'cell B3\): "12O" is not an amount'),
        ("t,paid\n1,100\n2,050\n", "the end of a number that was split"),
        ("t,paid\n1,100\n2,1e99\n", "15 digits"),
        ("\n \n", "is empty"),
        ("<html>", "a web page"),
    ],
)
def test_doubt_is_met_with_a_message(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        last_column(opened(tmp_path, content))


def test_a_sheet_is_asked_for_only_if_several_have_figures(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    book.create_sheet("Paid").append([1])
    book.save(tmp_path / "mine")
    assert opened(tmp_path, None).grid.sheet == "Paid"
    book.create_sheet("Incurred").append([2])
    book.save(tmp_path / "mine")
    assert opened(tmp_path, None, sheet="incurred").grid.rows == {0: {0: 2}}
    with pytest.raises(InputError, match='write sheet = "Paid" or sheet = "Incurred"'):
        opened(tmp_path, None)


@pytest.mark.parametrize("label", ["AY2015", "2015Q1", "2015-16", "-", "()", "5%"])
def test_a_label_is_no_amount(label):
    assert amount_in(label, ".") is None
