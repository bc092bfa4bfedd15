"""Standard and impaired life tables, with their factors by recursion."""

from dataclasses import replace

from ca2_workbook.common import life_columns
from ca2_workbook.layout.blocks import Column, Formula, Sheet, Table, live
from ca2_workbook.tables.life_table import LifeTable

AGE = Column(
    "age",
    "Age",
    symbol="x",
    unit="years",
    formula="[data.age]",
    closing=Formula("[age:previous]+1"),
    method="From the Data sheet. The closing row is one year older than the last age.",
    style="whole",
    width=11,
)
CLOSING_NOTE = (
    "The shaded closing row differs from the rest. It is one year past the table's last age, when "
    "nobody is alive, so the assurance and the annuity are 0 and the recursions start from it."
)


def standard_sheet(table: LifeTable) -> Sheet:
    columns = [
        replace(AGE, group="Life table"),
        Column(
            "lx",
            "Survivors",
            symbol="lₓ",
            unit="lives",
            formula="[data.lx]",
            closing=0,
            method="From the Data sheet. The closing row holds 0.",
            style="lives",
            width=13,
        ),
        life_columns.deaths(),
        replace(life_columns.DEATH_RATE, closing=1),
        _survival_rate(""),
        *_factors(""),
    ]
    return Sheet(
        "Standard",
        "Standard lives: life table and factors",
        live("Whole life factors at [interest_words] a year, worked backward from the oldest age."),
        [Table(table.ages, columns, CLOSING_NOTE)],
        key="standard",
    )


def impaired_sheet(table: LifeTable) -> Sheet:
    columns = [
        replace(AGE, group="Life table"),
        Column(
            "standard_qx",
            "Standard death rate",
            symbol="qₓ",
            unit="a year",
            formula="[standard.qx]",
            method="From the Standard sheet.",
        ),
        Column(
            "qx",
            "Impaired death rate",
            symbol="q′ₓ",
            unit=live("[mortality_multiple] × standard"),
            formula="IF([standard_qx]<1,MIN(1,[mortality_multiple]*[standard_qx]),1)",
            closing=1,
            notation="min(1, k qₓ), or 1 where qₓ = 1",
            method="The multiple applies to the rate, not to the survivors, and the result is "
            "capped at 1. Certain death stays certain, even at a multiple below 1.",
        ),
        _survival_rate("′"),
        Column(
            "lx",
            "Survivors",
            symbol="l′ₓ",
            unit="lives",
            formula="[lx:previous]*[px:previous]",
            opening=Formula("[standard.lx]"),
            closing=0,
            notation="l′ₓ₋₁ p′ₓ₋₁",
            method="Rebuilt from the impaired rates, starting from the standard table's first lx.",
            style="lives",
            width=13,
        ),
        life_columns.deaths("′"),
        *_factors("′"),
    ]
    return Sheet(
        "Impaired",
        "Impaired lives: life table and factors",
        live("The factors at [interest_words], on [mortality_multiple] times standard mortality."),
        [Table(table.ages, columns, CLOSING_NOTE)],
        key="impaired",
    )


def _survival_rate(prime: str) -> Column:
    return Column(
        "px",
        "Survival rate",
        symbol=f"p{prime}ₓ",
        unit="a year",
        formula="1-[qx]",
        notation=f"1 − q{prime}ₓ",
        method="The chance of living through the year.",
    )


def _factors(prime: str) -> list[Column]:
    return [
        Column(
            "assurance",
            "Whole life assurance",
            symbol=f"A{prime}ₓ",
            unit="per 1 assured",
            formula="[discount_factor]*([qx]+[px]*[assurance:next])",
            closing=0,
            notation=f"v (q{prime}ₓ + p{prime}ₓ A{prime}ₓ₊₁)",
            method="Pays 1 at the end of this year on death; otherwise it is worth next year's "
            "factor, which is 0 in the closing row.",
            group="Factors",
        ),
        Column(
            "annuity",
            "Whole life annuity-due",
            symbol=f"ä{prime}ₓ",
            unit="per 1 a year",
            formula="1+[discount_factor]*[px]*[annuity:next]",
            closing=0,
            notation=f"1 + v p{prime}ₓ ä{prime}ₓ₊₁",
            method="Pays 1 now, and a survivor then holds next year's annuity, which is 0 in the "
            "closing row.",
            style="annuity",
        ),
        Column(
            "premium",
            "Whole life premium",
            symbol=f"P{prime}ₓ",
            unit="per 1 assured",
            formula="[assurance]/[annuity]",
            closing=0,
            notation=f"A{prime}ₓ / ä{prime}ₓ",
            method="The level annual premium whose present value equals that of the benefit.",
        ),
    ]
