"""What the engine must do beyond the built workbooks' own formulas."""

from ca2_workbook.spreadsheets.engine import Calculation, knows
from ca2_workbook.spreadsheets.values import Expression


def test_each_sheet_can_have_its_own_meaning_for_a_name():
    cells = {
        sheet: {(0, 0): rate, (1, 0): Expression("=1-qx")}
        for sheet, rate in (("Tom's", 0.25), ("Other", 0.5))
    }
    names = {"'Tom''s'!qx": "'Tom''s'!$A$1", "Other!qx": "Other!$A$1"}
    calculation = Calculation(cells, names, {})
    assert [calculation.at(sheet, (1, 0)) for sheet in cells] == [0.75, 0.5]


def test_a_date_is_its_serial_number():
    cells = {"Sheet": {(0, 0): Expression("=DATE(2020,1,1)")}}
    assert Calculation(cells, {}, {}).at("Sheet", (0, 0)) == 43831


def test_it_knows_functions_and_not_macros():
    assert knows("VLOOKUP") and knows("_xlfn.XLOOKUP") and not knows("MYRATE")
