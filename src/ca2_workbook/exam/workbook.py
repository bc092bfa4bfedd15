"""The Project L3 workbook, sheet by sheet."""

from ca2_workbook.basis import Basis
from ca2_workbook.errors import InputError
from ca2_workbook.exam import (
    about,
    audit_trail,
    data,
    factors,
    option_factors,
    parameters,
    results,
    scenario1,
    scenario2,
    scenario3,
)
from ca2_workbook.exam.checking import checklist
from ca2_workbook.layout.blocks import Book
from ca2_workbook.tables.life_table import LifeTable


def exam_book(basis: Basis, table: LifeTable) -> Book:
    require_lives(basis, table)
    standard_rates, for_the_option = scenario1.sheet(basis), option_factors.sheet(basis)
    calculations = [
        factors.standard_sheet(table),
        factors.impaired_sheet(table),
        standard_rates,
        scenario2.sheet(standard_rates),
        for_the_option,
        scenario3.sheet(for_the_option),
    ]
    model = [data.sheet(basis, table), *calculations, results.sheet(calculations)]
    checks, *workings = checklist.sheets(basis, table, calculations)
    trail = audit_trail.sheet(basis, table, model, workings)
    sheets = [parameters.sheet(basis), *model, checks, *workings, trail]
    recipe = {"ages": basis.ages, "option_ages": basis.option_ages, "first_age": table.first_age}
    return Book(basis.title, [about.sheet(basis, sheets), *sheets], "exam", recipe)


def require_lives(basis: Basis, table: LifeTable) -> None:
    living = table.living_ages
    problems = []
    for key, ages in (("ages", basis.ages), ("option_ages", basis.option_ages)):
        first, last = (min(max(age, living[0]), living[-1]) for age in ages)
        if (first, last) != ages:
            problems.append(
                f"{key} = {list(ages)}, but the table {table.name} has lives only from age "
                f"{living[0]} to {living[-1]}: use a longer table, or choose ages within it, "
                f"such as --set {key}={first}-{last}."
            )
    if problems:
        raise InputError(*problems)
