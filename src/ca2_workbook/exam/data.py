"""The life table, as typed."""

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
    Gap,
    Listing,
    Note,
    Sheet,
    Table,
)
from ca2_workbook.layout.checks import (
    Check,
    count_check,
    outside_zero_to_one,
)
from ca2_workbook.tables.built_in import provenance
from ca2_workbook.tables.life_table import RADIX, LifeTable


def sheet(basis: Basis, table: LifeTable) -> Sheet:
    columns = _columns(table)
    origin = [Note(text, label) for label, text in provenance(table, basis.table_warnings(table))]
    margin: list[Block] = [Gap(), DEATH_RATES_CHART, *origin]
    if table.kind == "qx":
        label = "Radix: lives at the first age"
        margin.append(
            Listing([[Cell(label, "label"), Cell(RADIX, "general", "radix", meaning=label)]])
        )
    return Sheet(
        "Data",
        "Data: the life table",
        "Its source is given under the chart. To use another table with the same ages, paste over "
        f"the yellow {table.kind} column.",
        [Beside({0: [Table(table.ages, columns)], len(columns) + 1: margin})],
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


def checks(table: LifeTable) -> list[Check]:
    missing = f"MAX(0,[expected]-COUNT([data.{table.kind}:all]))"
    numbers = count_check(f"Data: every {table.kind} is a number", missing, "data.lx")
    probabilities = [("Standard: q", "standard.qx"), ("Impaired: q′", "impaired.qx")]
    if table.kind == "qx":
        probabilities.insert(0, ("Data: q", "data.qx"))
    return [
        replace(numbers, cells_expected=len(table.values)),
        count_check(
            "Data: ages are consecutive, and Standard and Impaired repeat them",
            "SUM([commutation.age_gap:all])",
            "data.age",
        ),
        count_check("Data: lx never rises", "SUM([commutation.rise:all])", "data.lx"),
        count_check("Data: no lx is negative", 'COUNTIF([data.lx:all],"<0")', "data.lx"),
        count_check(
            "Data: there are lives at every priced age", "1*([review.oldest_lives]<=0)", "data.lx"
        ),
        *(
            count_check(
                f"{label} is between 0 and 1 at every age", outside_zero_to_one(f"[{key}:all]"), key
            )
            for label, key in probabilities
        ),
    ]
