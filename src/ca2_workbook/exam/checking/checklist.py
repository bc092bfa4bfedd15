"""The Checks sheet, and the workings behind it."""

from collections.abc import Sequence

from ca2_workbook.basis import Basis
from ca2_workbook.exam import data, parameters
from ca2_workbook.exam.checking import (
    commutation,
    copies,
    funds,
    option,
    published,
    rates,
    review1,
    review2,
    review3,
)
from ca2_workbook.layout.blocks import Sheet
from ca2_workbook.layout.checks import all_numbers
from ca2_workbook.layout.checks_sheet import KindOfCheck, checks_sheet
from ca2_workbook.tables.life_table import LifeTable

_PURPOSE = (
    "Each check is a live formula. FAIL means that an input or the model is wrong, and an error "
    "value always fails. REVIEW means that something expected, but not certain, does not hold. "
    "Where the tolerance is 0, the difference is a count of faults."
)


def kinds(basis: Basis, table: LifeTable, model: Sequence[Sheet]) -> list[KindOfCheck]:
    return [
        KindOfCheck(
            "Reasonableness",
            "The results have the size and shape that an actuary would expect.",
            [*review1.checks(basis), *review2.checks(basis), *review3.CHECKS, data.CLOSING_CHECK],
        ),
        KindOfCheck(
            "Inputs and data",
            "Each input is within its range, and the life table is a proper one.",
            [*parameters.checks(basis), *funds.age_checks(), *data.checks(table)],
        ),
        KindOfCheck(
            "Accuracy",
            "Every factor and premium agrees with a second route from the typed cells.",
            [
                *commutation.checks(),
                *rates.checks(),
                *option.checks(),
                *funds.checks(),
                *copies.checks(),
                *(all_numbers(sheet, apart_from="age_rating") for sheet in model),
            ],
        ),
        KindOfCheck(
            "Published values",
            "The table reproduces factors printed for AM92.",
            published.CHECKS if published.covered(table) else [],
        ),
    ]


def sheets(basis: Basis, table: LifeTable, model: Sequence[Sheet]) -> list[Sheet]:
    by_key = {sheet.key: sheet for sheet in model}
    scenario1, scenario2, factors = by_key["scenario1"], by_key["scenario2"], by_key["option"]
    return [
        checks_sheet(kinds(basis, table, model), _PURPOSE),
        review1.sheet(scenario1),
        review2.sheet(scenario1, scenario2),
        review3.sheet(factors, by_key["parts"]),
        commutation.standard_sheet(table),
        commutation.impaired_sheet(table),
        rates.sheet(scenario1),
        option.sheet(factors),
        funds.assurance_sheet(basis, table),
        funds.option_sheet(basis, table),
        *([published.sheet(table)] if published.covered(table) else []),
    ]
