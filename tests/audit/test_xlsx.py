"""Reading .xlsx files as other programs write them."""

import re

import pytest

from ca2_workbook.files.reading import Archive
from ca2_workbook.spreadsheets.xlsx import XlsxFile
from tests.support import rewritten
from tests.tables.files import xlsx


def sheets_of(data):
    return XlsxFile(Archive(data, "book.xlsx")).worksheets()


def test_an_old_macro_module_is_not_a_sheet():
    module = '<sheet name="Module1" sheetId="9" state="veryHidden" r:id=""/></sheets>'
    data = rewritten(xlsx([[1]]), "xl/workbook.xml", lambda xml: xml.replace("</sheets>", module))
    assert [sheet.values for sheet in sheets_of(data)] == [{(0, 0): 1}]


@pytest.mark.parametrize(
    "body",
    [
        "<v>Age</v><is><t>Age</t></is>",
        "<is><t>Age</t></is><v>Age</v>",
        "<v>Age</v>",
        "<is><r><t>A</t></r><r><t>ge</t></r><rPh sb='0' eb='1'><t>eiji</t></rPh></is>",
    ],
)
def test_an_inline_string_is_read_once(body):
    cell = f'<c r="A1" t="inlineStr">{body}</c>'
    data = rewritten(
        xlsx([[1]]), "xl/worksheets/sheet1.xml", lambda xml: re.sub("<c .*?</c>", cell, xml)
    )
    assert sheets_of(data)[0].values == {(0, 0): "Age"}
