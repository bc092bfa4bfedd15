"""Files of flows, as people save them."""

from datetime import date

import openpyxl
import pytest

from ca2_workbook.errors import InputError
from ca2_workbook.topics.cash_flows.timeline import Timeline
from tests.engines import by_libreoffice
from tests.topics.support import loaded

AMOUNTS = [-10000, 2750.5, 8250]
DAYS, YEARS = [0, 60 / 365, 303 / 365], [0, 1, 2]


def read(folder, content, **keys):
    if isinstance(content, list):
        book = openpyxl.Workbook()
        for row in content:
            book.active.append(row)
        book.save(folder / "flows.dat")
    else:
        (folder / "flows.dat").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
    (flows,) = loaded(folder, {"file": "flows.dat", **keys}, block="cash_flows").questions
    return list(Timeline(flows).times), list(flows.amounts)


DATED = {
    "plain": "date,amount\n2008-01-01,-10000\n2008-03-01,2750.5\n2008-10-30,8250\n",
    "no headings, newest first": "30/10/2008,8250\n01/03/2008,2750.5\n01/01/2008,-10000\n",
    "American": 'Date,Amount\n1/1/08,"($10,000.00)"\n3/1/08,"$2,750.50"\n10/30/08,"$8,250.00"\n',
    "German": (
        "Datum;Betrag\r\n01.01.2008;-10.000,00 €\r\n01.03.2008;2.750,50 €\r\n30.10.2008;8.250,00 €"
    ).encode("cp1252"),
    "Unicode text": (
        "Date\tFlow\r\n1 Jan 2008\t−10000\r\n1-Mar-08\t2750.5\r\nOctober 30, 2008\t8250\r\n"
    ).encode("utf-16"),
    "a title, words, gaps and a total": (
        "Project 7,,\nPrepared 2024,,\n\nDate,What,Amount\n2008-01-01,Buy,-10000\n\n"
        "2008-03-01,Total rent,2750.5\n2008-10-30 00:00:00,Sell,8250\nTotal,,1000.5\n"
    ),
    "a bank statement": (
        "Date,Paid out,Paid in,Balance\n01/01/2008,10000,,-10000\n01/03/2008,,2750.5,-7249.5\n"
        "30/10/2008,,8250,1000.5\n"
    ),
    "marked as debits and credits": (
        "Date,Amount,Dr/Cr\n20080101,10000,DR\n20080301,2750.5,CR\n20081030,8250,Cr.\n"
    ),
    "marked, and signed too": (
        "Date,Type,Amount\n2008-01-01,Buy,-10000\n2008-03-01,Sell,2750.5\n2008-10-30,Sell,8250\n"
    ),
    "S for Soll": "Datum;Umsatz;S/H\n1.1.2008;10000;S\n1.3.2008;2750,5;H\n30.10.2008;8250;H\n",
    "S for sell": "Date,Amount,B/S\n1/1/2008,10000,B\n1/3/2008,2750.5,S\n30/10/2008,8250,S\n",
    "French": "Date;Débit;Crédit\n1/1/2008;10000;\n1/3/2008;;2750,5\n30/10/2008;;8250\n",
    "balances at both ends": (
        "Date,What,Withdrawals,Deposits\n31/12/2007,Balance brought forward,,500\n"
        "01/01/2008,Balance transfer,10000,\n01/03/2008,Rent,,2750.5\n30/10/2008,Sale,,8250\n"
        "31/10/2008,Closing balance,,1500.5\n"
    ),
    "a workbook": [
        ["Flows"],
        [],
        ["Date", "Amount"],
        [date(2008, 1, 1), -10000],
        [date(2008, 3, 1), 2750.5],
        ["30/10/2008", 8250],
        ["XIRR", 0.15],
    ],
    "a workbook with no headings": [
        [date(2008, 1, 1), -10000],
        [date(2008, 3, 1), 2750.5],
        [date(2008, 10, 30), 8250],
    ],
}
TIMED = {
    "plain": "0,-10000\n1,2750.5\n2,8250\n",
    "amounts first": "Cash flow;Year\n-10000;0\n2750,5;1\n8250;2\n",
    "calendar years": "Year,Net,PV\n2025,-10000,-10000\n2026,2750.5,2600\n2027,8250,7000\n",
    "months": "Month,Amount\n0,-10000\n12,2750.5\n24,8250\n",
    "across": "Year,0,1,2\nCash flow,-10000,2750.5,8250\n",
    "across, in and out": [
        ["Year", 0, 1, 2],
        ["Income", None, 3000, 8250],
        ["Costs", 10000, 249.5, "-"],
    ],
    "spaces": "t   amount\n0   -10000\n1   2750.5\n2   8250\n",
}


@pytest.mark.parametrize(
    ("content", "times"),
    [*((each, DAYS) for each in DATED.values()), *((each, YEARS) for each in TIMED.values())],
    ids=[*DATED, *(f"by time, {name}" for name in TIMED)],
)
def test_each_is_read(tmp_path, content, times):
    assert read(tmp_path, content) == (pytest.approx(times), AMOUNTS)


@pytest.mark.parametrize(
    ("content", "words", "keys", "later"),
    [
        (
            "01/01/2008,-100\n01/03/2008,150\n",
            "01 March 2008 or 03 January 2008",
            {"date_order": "month_first"},
            2 / 365,
        ),
        ("Period,Amount\n0,-100\n6,150\n", "how long a period is", {"times_in": "months"}, 0.5),
        (
            "Year,Plan A,Plan B\n0,-90,-100\n3,120,150\n",
            'amounts_in = "Plan A" or',
            {"amounts_in": "plan b"},
            3,
        ),
    ],
)
def test_a_doubt_is_a_question_whose_answer_settles_it(tmp_path, content, words, keys, later):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)
    assert read(tmp_path, content, **keys) == (pytest.approx([0, later]), [-100, 150])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("2008-01-01,-100\n2008-02-30,50\n2008-05-01,70", r"cell A3\): .* is not a time or a date"),
        ("2008-01-01,-100\n2008-02-03,5o\n2008-05-01,70", r"cell B3\): .* is not an amount"),
        ("2008-01-01,-100\n2008-02-03,50\n2008-05-01,tbc", r"cell B4\): .* is not an amount"),
        ("2008-01-01,-100\n,50\n2008-05-01,70", r"cell A3\): this amount has no time or date"),
        ("2008-01-01,-100\n2008-05-01,70\n,50", r"cell A4\): this amount has no time or date"),
        ("start,-100\n1,50\n2,70", r"cell A2\): .* is not a time or a date"),
        ("13/01/2008,-100\n02/14/2008,150", "is not a date written as the others are"),
        ("-1,-100\n2,150", "is not a date, or a time from 0"),
    ],
)
def test_a_flow_that_cannot_be_read_is_never_left_out(tmp_path, rows, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, f"When,Amount\n{rows}\n")


def test_an_old_excel_file_gives_its_dates(tmp_path):
    dates = (date(2008, 1, 1), date(2008, 3, 1), date(2008, 10, 30))
    read(tmp_path, [("Date", "Amount"), *zip(dates, AMOUNTS, strict=True)])
    (old,) = by_libreoffice(
        [(tmp_path / "flows.dat").rename(tmp_path / "a.xlsx")], tmp_path / "old", to="xls"
    )
    assert read(tmp_path, old.read_bytes()) == (pytest.approx(DAYS), AMOUNTS)


def test_columns_can_be_named(tmp_path):
    text = "Booked;Valued;Af;Bij\n1.1.2008;2.1.2008;10000;\n1.3.2008;3.3.2008;;2750,5\n"
    text += "30.10.2008;31.10.2008;;8250\n"
    with pytest.raises(InputError, match='dates_in = "Booked" or dates_in = "Valued"'):
        read(tmp_path, text)
    with pytest.raises(InputError, match=r'"Af" or amounts_in = "Bij". If .* amounts_out'):
        read(tmp_path, text, dates_in="Booked")
    times, amounts = read(tmp_path, text, dates_in="A", amounts_in="Bij", amounts_out="Af")
    assert (times, amounts) == (pytest.approx(DAYS), AMOUNTS)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0,100,DR\n1,-5,DR\n2,120,CR", 'cell C3.: "DR" stands beside a negative amount'),
        ("0,-100,DR\n1,-5,CR\n2,120,CR", 'cell C3.: "CR" stands beside a negative amount'),
        ("0,100,DR\n1,5,\n2,120,CR", "cell C3.: this row is not marked"),
    ],
)
def test_a_marker_that_leaves_the_direction_open_is_refused(tmp_path, rows, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, f"Year,Amount,Side\n{rows}\n")


@pytest.mark.parametrize(
    ("text", "keys", "warning"),
    [
        ("Year,Amount,Kind\n0,100,Achat\n1,120,Vente\n", "", "all are taken as money in"),
        ("Year,Amount,Kind\n0,100,DR\n1,120,DR\n", "", "all are taken as money in"),
        ("Year,Af,Bij\n0,100,\n1,,120\n", 'amounts_in = "Bij"', "(cell B2) is not read"),
        ("Year,What,Amount\n0,A,-1\n1,B,120\n1,Closing balance,119\n", "", "taken as a balance"),
        ("Year,Amount\n0,-1\n1,n/a\n2,120\n", "", "(cell A3): this time or date has no amount"),
        ("Year,Amount\n0,0\n1,-\n2,120\n", "", ""),
    ],
)
def test_what_was_read_is_said_with_any_doubt(run, tmp_path, text, keys, warning):
    (tmp_path / "a.csv").write_text(text)
    (tmp_path / "a.toml").write_text(f'[[cash_flows]]\nfile = "a.csv"\ninterest_rate = 0\n{keys}')
    status, out, err = run("solve", "a.toml")
    assert status == 0 and warning in err and bool(err) == bool(warning)
    assert "Read from a.csv (" in out and "20.00 in and " in out
