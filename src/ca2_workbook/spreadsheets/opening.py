"""Reading an .xlsx, .xls or .ods file. Its format is told from its content, since names lie."""

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import (
    COMPOUND_FILE_SIGNATURE,
    ZIP_SIGNATURE,
    Archive,
    refuse_if_encrypted,
)
from ca2_workbook.spreadsheets.ods import read_ods
from ca2_workbook.spreadsheets.values import UNCALCULATED, tidied
from ca2_workbook.spreadsheets.worksheet import Spreadsheet
from ca2_workbook.spreadsheets.xlsx import WORKBOOK_PART, XlsxFile

SAVE_AS = "save it as .xlsx, .ods or .csv."


def read_spreadsheet(data: bytes, name: str, *, in_full: bool = False) -> Spreadsheet | None:
    """None for any other kind of file. Charts, and an .xls file's formulas, need `in_full`."""
    refuse_if_encrypted(data, name)
    if data.startswith(COMPOUND_FILE_SIGNATURE):
        from ca2_workbook.spreadsheets.xls import read_xls  # slow to import, and seldom needed

        spreadsheet = read_xls(data, name, in_full)
    elif not data.startswith(ZIP_SIGNATURE):
        return None
    elif WORKBOOK_PART in (archive := Archive(data, name)):
        spreadsheet = _read_xlsx(XlsxFile(archive), in_full)
    elif "content.xml" in archive:
        spreadsheet = read_ods(archive, in_full)
    else:
        raise InputError(f"{name} is not a kind of spreadsheet that can be read: {SAVE_AS}")
    for sheet in spreadsheet.sheets:
        sheet.values = tidied(sheet.values)
    return spreadsheet


def _read_xlsx(workbook: XlsxFile, in_full: bool) -> Spreadsheet:
    sheets = workbook.worksheets()
    for sheet in sheets:
        # Some libraries store nothing for a formula, and some store 0 for every one.
        values, formulas = sheet.values, sheet.formulas
        all_zero = len(formulas) > 3 and all(values.get(at) == 0 for at in formulas)
        values |= {at: UNCALCULATED for at in formulas if all_zero or at not in values}
    return Spreadsheet(sheets, workbook.names, list(workbook.charts(sheets)) if in_full else None)
