"""The About sheet."""

from collections.abc import Sequence

from ca2_workbook.common.about import about_sheet, statements
from ca2_workbook.layout.blocks import Sheet
from ca2_workbook.solving.questions_file import Portfolio
from ca2_workbook.tables.built_in import provenance

PURPOSE = (
    "This workbook prices single-life contracts and shows its working. Each contract has a sheet "
    "of results and inputs, and then a year-by-year table from which the results follow. At the "
    "back, a third sheet works them out again by another route and compares the two."
)


def sheet(portfolio: Portfolio, contents: Sequence[tuple[str, str]]) -> Sheet:
    origins = [
        block
        for mortality in portfolio.tables
        for block in statements(f"Table {mortality.number}", provenance(mortality.table))
    ]
    return about_sheet(portfolio.title, PURPOSE, contents, origins)
