"""The life table as it was supplied."""

from dataclasses import replace

from ca2_workbook.basis import Basis
from ca2_workbook.common import life_columns
from ca2_workbook.exam.charts import DEATH_RATES_CHART
from ca2_workbook.layout.blocks import (
    Beside,
    Block,
    Cell,
    Column,
    Formula,
    Listing,
    Note,
    Sheet,
    Table,
)
from ca2_workbook.layout.checks import (
    Check,
    Figures,
    count_check,
    outside_zero_to_one,
    review_check,
)
from ca2_workbook.tables.built_in import provenance
from ca2_workbook.tables.life_table import MOST_CUT_OFF, RADIX, LifeTable


def sheet(basis: Basis, table: LifeTable) -> Sheet:
    columns = _columns(table)
    origin = [Note(text, label) for label, text in provenance(table, basis.table_warnings(table))]
    margin: list[Block] = [DEATH_RATES_CHART, *origin, _figures(table)]
    return Sheet(
        "Data",
        "Data: the life table",
        "The table as it was supplied. To use another with the same ages, paste its values over "
        f"the yellow {table.kind} column.",
        [Beside({0: [Table(table.ages, columns)], len(columns) + 1: margin}, drop=4)],
        key="data",
        tab="input",
        widths=(*(column.width for column in columns), 2.5, 52, 12),
    )


def _columns(table: LifeTable) -> list[Column]:
    age = replace(life_columns.ages(table), name="table_age", group="Life table", width=10)
    if table.kind == "lx":
        return [age, replace(life_columns.typed_survivors(table), name="table_lx")]
    rates = replace(life_columns.typed_rates(table.values), name="table_qx")
    lives = replace(life_columns.survivors_from_rates(Formula("[radix]")), name="table_lx")
    return [age, rates, lives]


def _figures(table: LifeTable) -> Listing:
    beyond = "*(1-[qx:last])" if table.kind == "qx" and table.closes_itself else ""
    oldest = Formula("MAX([scenario1.age:last],[option.age:last])")
    lives = Formula("INDEX([lx:all],MATCH([oldest],[age:all],0))")
    cut_off = Formula(f"[lx:last]{beyond}/[oldest_lives]")
    figures: list[tuple[str, float | Formula, str, str]] = [
        ("Oldest priced age", oldest, "whole", "oldest"),
        ("Lives at that age", lives, "lives", "oldest_lives"),
        (
            "Share of them cut off by closing the table at its last age",
            cut_off,
            "percent",
            "cut_off",
        ),
        ("Largest share that needs no review", MOST_CUT_OFF, "percent", "most_cut_off"),
    ]
    if table.kind == "qx":
        figures.append(("Radix: lives at the first age", RADIX, "general", "radix"))
    return Listing(
        [
            [Cell(label, "label"), Cell(value, style, key, meaning=label)]
            for label, value, style, key in figures
        ]
    )


def checks(table: LifeTable) -> list[Check]:
    missing = f"MAX(0,[expected]-COUNT([data.{table.kind}:all]))"
    numbers = count_check(f"Data: every {table.kind} is a number", missing, "data.lx")
    probabilities = [("Standard: q", "standard.qx"), ("Impaired: q′", "impaired.qx")]
    if table.kind == "qx":
        probabilities.insert(0, ("Data: q", "data.qx"))
    return [
        replace(numbers, cells_expected=len(table.values)),
        count_check("Data: ages are consecutive", "SUM([check_standard.age_gap:all])", "data.age"),
        count_check("Data: lx never rises", "SUM([check_standard.rise:all])", "data.lx"),
        count_check("Data: no lx is negative", 'COUNTIF([data.lx:all],"<0")', "data.lx"),
        count_check(
            "Data: there are lives at every priced age", "1*([data.oldest_lives]<=0)", "data.lx"
        ),
        *(
            count_check(
                f"{label} is between 0 and 1 at every age", outside_zero_to_one(f"[{key}:all]"), key
            )
            for label, key in probabilities
        ),
    ]


CLOSING_CHECK = review_check(
    "Data: closing the table at its last age cuts off few lives",
    "[data.cut_off]",
    "data.cut_off",
    tolerance="[data.most_cut_off]",
    looks_at=Figures("Share of the oldest priced lives cut off", "data.cut_off", "percent"),
)
