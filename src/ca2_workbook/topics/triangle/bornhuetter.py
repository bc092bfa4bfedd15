"""The Bornhuetter-Ferguson method."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Sheet, Table
from ca2_workbook.topics.shared.first_sheet import named
from ca2_workbook.topics.shared.typed_cells import typed
from ca2_workbook.topics.triangle.grids import money_style, origin_column, wide_sheet
from ca2_workbook.topics.triangle.question import RunOff


def sheet(triangle: RunOff) -> Sheet:
    money = money_style(triangle)

    def given(field: str, heading: str, symbol: str, style: str) -> Column:
        return Column(
            f"given_{field}",
            heading,
            symbol=symbol,
            values=getattr(triangle, field),
            method="As given.",
            style=style,
            role="data",
            limits=triangle.limits(field),
        )

    ratio = given("loss_ratios", "Expected loss ratio", "r", "percent")
    if not triangle.loss_ratios:
        formula = typed(triangle, "loss_ratio")
        ratio = replace(ratio, key="expected_ratio", formula=formula, role="fixed", limits=None)
    columns = [
        origin_column(triangle, "bf_origin"),
        given("premiums", "Earned premium", "P", money),
        ratio,
        Column(
            "prior",
            "Expected claims",
            formula=f"[given_premiums]*[{ratio.key}]",
            notation="P r",
            method="The ultimate claims that were expected before any were seen.",
            style=money,
        ),
        Column(
            "to_come",
            "Share to come",
            symbol="1 − pₐ",
            formula="1-INDEX([developed:all],[seen])",
            method="By the chain ladder's pattern, at the age that the origin has reached.",
            style="percent",
        ),
        Column(
            "bf_reserves",
            "BF reserve",
            formula="[prior]*[to_come]",
            notation="P r (1 − pₐ)",
            method="The share of the expected claims that is still to come.",
            style=f"{money} result",
        ),
        Column(
            "bf_ultimates",
            "BF ultimate",
            formula="[latest]+[bf_reserves]",
            method="The latest claims and that reserve.",
            style=f"{money} result",
        ),
    ]
    purpose = "What is still to come is taken from the premiums, and not from the claims so far."
    table = Table(triangle.rows, named(triangle, columns))
    return wide_sheet(triangle, "BF", "Bornhuetter-Ferguson", purpose, [table])
