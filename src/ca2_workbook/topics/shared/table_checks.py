"""A life table's check sheet: every column again, from the typed survivors, rates or law."""

from dataclasses import replace

from ca2_workbook.common import life_columns
from ca2_workbook.layout.blocks import Column, Sheet, Table
from ca2_workbook.layout.checks import Check, all_numbers, count_check, outside_zero_to_one
from ca2_workbook.tables.life_table import RADIX
from ca2_workbook.topics.shared.mortality import Mortality
from ca2_workbook.topics.shared.table_sheets import LAWS, checked_key, sheet_name

_V = "(1+[interest_rate])^-1"
# For each of the table's columns: the same again, and the least that a difference is judged by.
_AGAIN = {
    "lx": ("[lx]", ""),
    "dx": ("[lx]*[qx]", "[floor]*[lx]"),
    "qx": ("[qx]", "[floor]*[floor]"),
    "ex": ("[lived]", "[floor]*[floor]"),
    "D": ("[D]", ""),
    "N": ("[D]*[annuity]", ""),
    "S": ("[D]*[rising]", ""),
    "C": ("[D]*[qx]*[v]", "[floor]*[D]"),
    "M": ("[D]*[assurance]", "[floor]*[D]"),
    "R": ("[D]*[rising_assurance]", "[floor]*[D]"),
    "assurance": ("[assurance]", "[floor]"),
    "second_moment": ("[second_moment]", "[floor]"),
    "annuity": ("[annuity]", "[floor]"),
}


def sheet(mortality: Mortality, table_sheet: Sheet) -> Sheet:
    key, name = checked_key(mortality), sheet_name(mortality)
    age = replace(life_columns.ages(mortality.table), name=f"{key}_age", group="Worked out again")
    differences = [
        Column(
            f"{column.key}_difference",
            column.heading,
            symbol=column.symbol,
            unit="difference",
            formula=_difference(f"[{mortality.key}.{column.key}]", *_AGAIN[column.key]),
            method="The relative difference between the table's figure and the one found here.",
            style="difference",
            group="Differences" * (column.key == "lx"),
            width=10,
        )
        for column in table_sheet.columns[1:]
    ]
    columns = [age, *_life_table(mortality), *_factors(), *differences]
    return Sheet(
        f"{name} (check)",
        f"{name}: checks",
        "The table's commutation columns are checked against factors, and its factors against "
        "those found here from the typed figures. Questions' checks take their rates from here.",
        [Table(mortality.table.ages, columns, "The closing row is a year past the last age.")],
        key=key,
        tab="check",
        landscape=True,
    )


def _difference(shown: str, again: str, least: str) -> str:
    """It is 0, and not 0 / 0, at ages with nobody alive."""
    size = f"MAX({again},{least})" if least else f"({again})" if "*" in again else again
    return f"IF({shown}={again},0,ABS(({shown}-{again})/{size}))"


def _life_table(mortality: Mortality) -> list[Column]:
    source = mortality.key
    lives = life_columns.survivors_from_rates(RADIX)
    rate, method = f"[{source}.qx]", "As typed."
    if mortality.law:
        rate, method = f"1/([{source}.omega]-[age])", "From the law's parameters."
        if "alpha" in mortality.law.parameters:
            rate = f"1-(([{source}.omega]-[age]-1)/([{source}.omega]-[age]))^[{source}.alpha]"
        if law := LAWS.get(mortality.law.name):
            rate = f"1-EXP(-({law.on(mortality, law.force_again)}))"
        rate = f"IF([age]<MAX([age:all]),{rate},1)"
    elif mortality.table.kind == "lx":
        rate, method = "IF([lx]>0,1-[lx:next]/[lx],1)", "From the ratio of survivors."
        lives = replace(
            lives, formula=f"[{source}.lx]", opening=None, notation="", method="As typed."
        )
    name = f"{checked_key(mortality)}_qx"
    return [lives, Column("qx", "Death rate", symbol="qₓ", formula=rate, method=method, name=name)]


def _factors() -> list[Column]:
    def backward(key: str, heading: str, symbol: str, this_year: str, discount: str) -> Column:
        return Column(
            key,
            heading,
            symbol=symbol,
            formula=f"{this_year}+{discount}(1-[qx])*[{key}:next]",
            closing=0,
            method="This year's part, and then that of later years for a survivor.",
            style="annuity",
        )

    return [
        Column("v", "Discount factor", symbol="v", formula=_V, method="From the rate of interest."),
        Column(
            "D",
            "Discounted survivors",
            symbol="Dₓ",
            formula="[lx]/(1+[interest_rate])^[age]",
            method="From the rate of interest.",
            style="lives",
        ),
        backward("lived", "Expectation of life", "eₓ", "1-[qx]", ""),
        backward("annuity", "Annuity-due", "äₓ", "1", "[v]*"),
        backward("rising", "Increasing annuity-due", "(Iä)ₓ", "[annuity]", "[v]*"),
        backward("assurance", "Assurance", "Aₓ", "[v]*[qx]", "[v]*"),
        backward("rising_assurance", "Increasing assurance", "(IA)ₓ", "[assurance]", "[v]*"),
        backward("second_moment", "Second moment", "²Aₓ", "[v]*[v]*[qx]", "[v]*[v]*"),
    ]


def of_data(mortality: Mortality, table_sheet: Sheet) -> list[Check]:
    if mortality.is_constant:
        return []
    rates = f"{mortality.key}.qx"
    faults = f"{outside_zero_to_one(f'[{rates}:all]')}+([{rates}:last]<1)"
    what = f"{table_sheet.name}: q is between 0 and 1, and is 1 at the last age"
    return [all_numbers(table_sheet), count_check(what, faults, rates)]


def of_select_rates(sheet: Sheet) -> list[Check]:
    first, last = (sheet.qualified(sheet.tables[0].columns[n].key) for n in (1, -1))
    outside = outside_zero_to_one(f"[{first}..{last}]")
    return [all_numbers(sheet), count_check(f"{sheet.name}: q is between 0 and 1", outside, first)]


def of_accuracy(mortality: Mortality) -> list[Check]:
    if mortality.is_constant:
        gaps = f"MAX([{mortality.key}.qx_difference..{mortality.key}.second_moment_difference])"
        what = f"{sheet_name(mortality)}: the factors, by a second route"
        return [Check(what, gaps, where=f"{mortality.key}.qx_difference")]
    key, name = checked_key(mortality), sheet_name(mortality)
    groups = {
        "life table": ("lx", "ex"),
        "commutation columns": ("D", "R"),
        "factors": ("assurance", "annuity"),
    }
    return [
        Check(
            f"{name}: the {words}, by a second route",
            f"MAX([{key}.{first}_difference..{key}.{last}_difference])",
            where=f"{key}.{first}_difference",
        )
        for words, (first, last) in groups.items()
    ]
