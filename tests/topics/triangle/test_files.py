"""One triangle, in the many ways that people keep it. A | stands for the end of a line."""

import openpyxl
import pytest

from ca2_workbook.errors import InputError

ROWS = [[1000, 1500, 1650, 1700], [1200, 0, 1900], [900, 1400], [1300]]
BODY = "2021,1000,1500,1650,1700|2022,1200,0,1900|2023,900,1400|2024,1300"
BARE = "1000,1500,1650,1700|1200,0,1900|900,1400|1300"
ACROSS = "1,1000,1200,900,1300|2,1500,0,1400|3,1650,1900|4,1700"
CELLS = [(2021 + i, k, claims) for i, row in enumerate(ROWS) for k, claims in enumerate(row)]


def listed(heading, line, cells=CELLS):
    return "|".join([heading, *(line(*cell) for cell in cells)])


LIST = listed("origin,development,amount", "{},{},{}".format)


@pytest.fixture
def from_text(read, tmp_path):
    def triangle(text, **keys):
        (tmp_path / "paid.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return read(file="paid.csv", **keys)

    return triangle


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        f"Year,1,2,3,4|{BODY}",
        f"Total paid claims|As at,2024||,Development|Accident year,12,24,36,48|{BODY}||Source: us",
        f"AY,Dev 0,Dev 1,Dev 2,Dev 3|{BODY}|Total,4400,2900,3550,1700",
        f"Year,first,second,third,fourth|{BODY}",
        f"1,2,3,4|{BODY}",  # as R writes it
        f"Paid (£000),1,2,3,4,5|{BODY}|2025,-",
        "Year;0;1;2;3;Total|2021;1.000,00;1.500,00;1.650,00;1.700,00;9|2022;1.200,00;0;1.900,00;-;9"
        "|2023;900;1.400,00;-;-;9|2024;1.300,00;-;-;-;9|Gesamt;1;2;3;4;36",
        ",origin,1,2,3,4|0,2021,1000,1500,1650,1700|1,2022,1200,0,1900,NA|2,2023,900,1400,NA,NA"
        "|3,2024,1300,NA,NA,NA",
        'AY,1,2,3,4|AY 2021,"£1,000","£1,500","£1,650","£1,700"|AY 2022,"£1,200",£0,"£1,900",'
        '|AY 2023,£900,"£1,400",,|AY 2024,"£1,300",,,',
        "Paid claims to 2024|Year      1     2     3     4|2021   1000  1500  1650  1700"
        "|2022   1200     0  1900|2023    900  1400|2024   1300",
        f"Year 1 2 3 4|{BODY.replace(',', ' ')}",
        f"Year\t1\t2\t3\t4|{BODY.replace(',', chr(9))}",
        "Year,1,2,3,4|" + "|".join(BODY.split("|")[::-1]),
        f"Development,2021,2022,2023,2024|{ACROSS}",
        "Year,2021,2022,2023,2024|2021,1000,1500,1650,1700|2022,,1200,0,1900|2023,,,900,1400"
        "|2024,,,,1300",
        LIST,
        listed("", "{},{},{}".format),
        listed("Claims|Paid;Lag;Accident Year", "{2};{1};{0}".format, CELLS[::-1]) + "|9;;Total",
        listed("development,origin,values", lambda i, k, c: f"{i + k},{i},{c}"),
        listed("origin,valuation,paid", lambda i, k, c: f"{i}-01-01,{i + k}-12-31,{c}"),
        listed(
            "AccidentYear,DevelopmentYear,DevelopmentLag,Paid",
            lambda i, k, c: f"{i},{i + k},{k},{c}",
        ),
    ],
)
def test_it_is_read_rightly_and_without_doubt(from_text, text):
    triangle = from_text(text)
    assert (triangle.cumulative_rows, triangle.doubts) == (ROWS, ())
    assert "2022" in triangle.origins[1]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (BARE, "each row is read as an origin"),
        (f"Year,1,2,3,4|{BODY}|Factor,1.4,1.2,1.03", '"Factor", in cell A6, is not read'),
        (f"Year,1,2,3,4,Ultimate|{BODY.replace('1700', '1700,1800')}", '"Ultimate", in cell F1'),
    ],
)
def test_what_is_assumed_or_left_out_is_said(from_text, text, doubt):
    triangle = from_text(text)
    assert triangle.cumulative_rows == ROWS and doubt in triangle.doubts[0]


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        (f"Development,1,2,3,4|{ACROSS}", "either way", {"origins_run": "across"}),
        (f",Origin|,1,2,3,4|{ACROSS}", "either way", {"origins_run": "across"}),
        (
            "2021,1000,1500,1650,1700|2022,1200,0,1900,0|2023,900,1400,0,0|2024,1300,0,0,0",
            "cell E4.*a zero stands below the diagonal",
            {"below_diagonal": "ignore"},
        ),
        (
            listed("origin,lag,incurred,paid", "{0},{1},7{2},{2}".format),
            'column = "incurred" or column = "paid"',
            {"column": "Paid"},
        ),
        (
            "2021;1.000;1.500;1.650;1.700|2022;1.200;0;1.900|2023;900;1.400|2024;1.300",
            "could be 1 or 1000",
            {"decimal_mark": ","},
        ),
    ],
)
def test_what_is_unclear_is_asked(from_text, text, question, answer):
    with pytest.raises(InputError, match=question):
        from_text(text)
    assert from_text(text, **answer).cumulative_rows == ROWS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BODY.replace(",0,", ",,"), r"cell C2\): the triangle has a hole"),
        (BODY.replace(",0,", ",-,"), r"cell C2\): the triangle has a hole"),
        (BODY.replace(",1900", ""), r"cell D2\): the latest diagonal has a hole"),
        (f"Year,1,2,3,4|{BODY.replace('1700', '-')}", r"cell E2\): the latest diagonal has a hole"),
        (f"Year,1,2,3,4|{BODY.replace('1300', '')}", r"cell B5\): the triangle has a hole"),
        (BODY.replace("1400", "14OO"), r'cell C3\): "14OO" is not an amount'),
        (f"{BODY}|,4400,2900,3550,1700", "this row has no label"),
        (f"{BARE}|4400,2900,3550,1700", "runs further"),
        (f"Year,1,2,3,4|{BODY.replace('1700', '1,700')}", "the figures below have no heading"),
        (f"Year,1,2,3,4|{BODY}||Incurred|Year,1,2,3,4|{BODY}", "runs further"),
        ("2021,1,2,3,6|2022,1,2,,3|2023,1,,,1", "hole"),
        ("Year,Premium,a,b|2021,9,1,2|2022,9,1", "this may not be claims"),
        (BODY.replace("2024", "2026"), "could hold labels or claims"),
        ("Year,1,2|2021,0,5|2022,7", r"cell B2\): the cumulative claims in this column sum to 0"),
        (LIST.replace("|2022,1,0", ""), "origin 2022, development 1: the triangle has a hole"),
        (LIST + "|2022,1,5", "row 7 has the same origin and development"),
        (f"Year,,2,3,4|{BODY}", r"cell B1\): the figures below are not under a period"),
        (f"Same year,1,2,3|{BARE}", r"cell A1\): the figures below are not under a period"),
        (listed("origin,development", "{},{}".format), "could hold labels or claims"),
        ("Nothing here", "has no figures"),
    ],
)
def test_a_fault_is_named(from_text, text, message):
    with pytest.raises(InputError, match=message):
        from_text(text)


def test_a_spreadsheet_with_premiums_beside_it_and_labels_that_stay_text(solve, tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Paid")
    book.active.append([1, 2])
    sheet.append([None, "Motor"])
    sheet.append([None, "Origin", "Premium", 12, 24, 36, 48])
    for year, row in enumerate(ROWS, start=2021):
        sheet.append([None, f"+{year}/Q", 5000, *row])
    book.save(tmp_path / "paid.xlsx")
    found = solve(file="paid.xlsx", sheet="Paid")
    assert found["factors"] == pytest.approx([2900 / 3100, 3550 / 1500, 1700 / 1650])
    assert '"Premium", in cell C2, is not read' in found["warnings"]
    written = openpyxl.load_workbook(tmp_path / "question.xlsx")["Triangle 1 (chain)"]
    assert (written["A8"].value, written["B5"].value) == ("+2021/Q", "12")
