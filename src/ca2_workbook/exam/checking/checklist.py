"""The Checks sheet, and the workings behind it."""

from collections.abc import Sequence

from ca2_workbook.basis import Basis
from ca2_workbook.exam import about, data, parameters
from ca2_workbook.exam.checking import commutation, funds, published, reasonableness, second_route
from ca2_workbook.layout.blocks import Sheet
from ca2_workbook.layout.checks import all_numbers
from ca2_workbook.layout.checks_sheet import KindOfCheck, checks_sheet
from ca2_workbook.tables.life_table import LifeTable

_PURPOSE = (
    "Each check is a live formula. FAIL means that an input or the model is wrong, and an error "
    "value always fails. REVIEW means that something expected, but not certain, does not hold. "
    "Where the tolerance is 0, the difference is a count of faults."
)


def sheets(basis: Basis, table: LifeTable, model: Sequence[Sheet]) -> list[Sheet]:
    kinds = [
        KindOfCheck(
            "Inputs and data",
            "Each input is within its range, and the life table is a proper one.",
            [*parameters.checks(basis), *funds.age_checks(), *data.checks(table)],
        ),
        KindOfCheck(
            "Accuracy",
            "Each whole life factor and premium agrees with a second route from the typed cells.",
            [*commutation.checks(), *second_route.checks(), *funds.checks()],
        ),
        KindOfCheck(
            "Published values",
            "The table reproduces factors printed for AM92.",
            published.CHECKS if published.covered(table) else [],
        ),
        KindOfCheck(
            "Reasonableness",
            "The results have the size and shape that an actuary would expect.",
            reasonableness.checks(basis),
        ),
        KindOfCheck(
            "Completeness",
            "No cell is blank or in error, and each copy of a result is a true one.",
            [*map(all_numbers, model), *second_route.of_the_copies(), *about.checks()],
        ),
    ]
    by_key = {sheet.key: sheet for sheet in model}
    ages = by_key["scenario1"], by_key["option"]
    return [
        checks_sheet(kinds, _PURPOSE),
        reasonableness.sheet(table, *ages),
        commutation.sheet(table),
        second_route.sheet(*ages),
        funds.sheet(basis, table),
    ]
