"""The factors that Scenario 3 needs, at entry and at the option date."""

from ca2_workbook.basis import Basis
from ca2_workbook.exam import lookups
from ca2_workbook.exam.parameters import MONEY_A_YEAR
from ca2_workbook.layout.blocks import Column, Sheet, Table, live

_FACTORS = ("lx", "assurance", "annuity", "premium")


def sheet(basis: Basis) -> Sheet:
    columns = [
        lookups.entry_age(basis.option_entry_ages),
        *lookups.at_entry_and_later("option_years", "m", "ₘ", "At the option date", *_FACTORS),
        lookups.looked_up("impaired_assurance", "impaired.assurance", later="ₘ"),
        lookups.looked_up("impaired_annuity", "impaired.annuity", later="ₘ"),
        *lookups.temporary_factors("option_years", "ₘ", group="3. Up to the option date"),
        Column(
            "basic_premium",
            "Basic policy's premium",
            symbol="S₁ Pₓ",
            unit=MONEY_A_YEAR,
            formula="[basic_sum_assured]*[premium]",
            method="The standard whole life premium at the entry age. It never changes.",
            style="money",
            group="4. Standard premiums",
            width=10,
        ),
        Column(
            "new_premium",
            "New policy's premium",
            symbol="S₂ Pₓ₊ₘ",
            unit=MONEY_A_YEAR,
            formula="[additional_sum_assured]*[later_premium]",
            method="The standard whole life premium for the age reached at the option date.",
            style="money",
            width=10,
        ),
    ]
    return Sheet(
        "Option factors",
        "Option factors: what Scenario 3 needs",
        live("At entry, and at the option date [option_years] years later."),
        [Table(basis.option_entry_ages, columns)],
        key="option",
        landscape=True,
    )
