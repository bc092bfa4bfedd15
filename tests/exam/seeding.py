"""Seeding faults in the exam workbook, to see whether its own checks notice."""

from typing import NamedTuple

import numpy as np

from ca2_workbook.layout.references import Resolver
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.values import Expression
from tests.support import cells_on

# Candidates' mistakes: the column, its wrong formula, and the check that should say so.
MISTAKES = {
    "annuity in arrears": (
        "standard.annuity",
        "[discount_factor]*[px]*(1+[annuity:next])",
        "Standard: annuity",
    ),
    "benefit discounted a year too little": (
        "standard.assurance",
        "[qx]+[discount_factor]*[px]*[assurance:next]",
        "Standard: assurance",
    ),
    "the next age's q": (
        "standard.qx",
        "IF([lx:next]>0,[dx:next]/[lx:next],1)",
        "Standard: death rate",
    ),
    "impaired q not capped": (
        "impaired.qx",
        "[mortality_multiple]*[standard_qx]",
        "Impaired: q′ is between 0 and 1",
    ),
    "lx doubled instead of q": (
        "impaired.qx",
        "IF([standard.lx]>0,1-[mortality_multiple]*[standard.lx:next]"
        "/([mortality_multiple]*[standard.lx]),1)",
        "Impaired: death rate",
    ),
    "the impaired lx column doubled": (
        "impaired.lx",
        "[mortality_multiple]*[standard.lx]",
        "Impaired: lx starts",
    ),
    "term rate over the whole life annuity": (
        "scenario1.term",
        "[rate_unit]*[term_assurance]/[annuity]",
        "Scenario 1: term rate",
    ),
    "new policy priced at entry age": (
        "option.later_premium",
        "[premium]",
        "Scenario 3: part for the new policy",
    ),
    "the basic policy's loss left out": (
        "scenario3.option_premium",
        "[scenario3.new_policy_cost]",
        "Scenario 3: option premium by the equation of value is the sum of those parts",
    ),
    "the basic policy's loss set to nothing": (
        "scenario3.basic_policy_loss",
        "0",
        "Scenario 3: part for the basic policy",
    ),
    "option premium spread over the whole of life": (
        "scenario3.option_premium",
        "([benefits]-[premiums])/[option.annuity]",
        "Scenario 3: option premium by the equation of value",
    ),
}


def rewritten_column(plan, key, template):
    place = plan.places[key]
    sheet = next(sheet for sheet in plan.book.sheets if sheet.name == place.area.sheet)
    indices = range(place.first_index, place.first_index + place.area.rows)
    return {place.area: Resolver(plan.places, sheet).formulas(template, indices)}


class Seeded(NamedTuple):
    cell: Area
    moved_a_result: bool
    caught: bool


def model_cells(exam):
    """Every formula outside the check sheets that gives a number."""
    return [
        Area(page.sheet.name, *at)
        for page in exam.plan.pages
        if page.sheet.tab != "check"
        for at, content in cells_on(page).items()
        if isinstance(content, Expression)
        and isinstance(exam.calculation.at(page.sheet.name, at), float)
    ]


def seed_each(exam, cells):
    """Overwrite each cell in turn with a number 1% off, or with 0.01 where it holds 0.

    A result is any factor, present value or premium that the NumPy model also gives, and any
    number on the Results sheet.
    """
    calculation = exam.calculation
    keys = [*expected_results(exam.basis, exam.table)]
    keys += [key for key in calculation.areas if key.startswith("results.")]

    def results():
        return np.concatenate([calculation.numbers(key) for key in keys])

    before = results()
    for cell in cells:
        (value,) = calculation.read(cell)
        with calculation.changed({cell: [value * 1.01 or 0.01]}):
            same = np.isclose(results(), before, rtol=1e-6, atol=0, equal_nan=True)
            yield Seeded(cell, not same.all(), calculation.value("checks_failed") != 0)
