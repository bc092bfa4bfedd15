"""The claims as they were typed, and their way to cumulative claims at latest prices."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Beside, Block, Column, Sheet, Table
from ca2_workbook.topics.shared.typed_cells import fixed, in_year
from ca2_workbook.topics.triangle.grids import at_age, banded, origin_column, wide_sheet
from ca2_workbook.topics.triangle.question import RunOff


def has_own_sheet(triangle: RunOff) -> bool:
    """If not, the claims are typed straight into the triangle that is completed."""
    return triangle.has_inflation or not triangle.is_cumulative


def typed_claims(triangle: RunOff, age: int) -> Column:
    family = f"{'Cumulative' if triangle.is_cumulative else 'Incremental'} claims at development"
    column = at_age(triangle, "given_claims", age, family, "", "As they were given.")
    limits = triangle.limits("claims")
    return replace(column, values=triangle.claims[age - 1], role="data", limits=limits)


def increments(triangle: RunOff) -> str:
    """The key of the columns that add up to the triangle that is completed."""
    return "real" if triangle.has_inflation else "given_claims"


def sheet(triangle: RunOff) -> Sheet:
    ages, kind = range(1, triangle.last_age + 1), "Cumulative" if triangle.is_cumulative else ""
    typed = [typed_claims(triangle, age) for age in ages]
    columns = [
        origin_column(triangle, "data_origin"),
        *banded(f"{kind or 'Incremental'} claims, by development", typed),
    ]
    purpose = "Change any yellow cell, and everything follows."
    if not triangle.has_inflation:
        return wide_sheet(triangle, "data", "the claims", purpose, [Table(triangle.rows, columns)])
    start = Column(
        "start",
        "Periods before it began",
        values=triangle.starts,
        method="With the development, this gives a payment's calendar period.",
        style="whole",
    )
    real = [_at_latest_prices(triangle, age) for age in ages]
    columns += banded("Paid in each period, at latest prices", [start, *real])
    stacks: dict[int, list[Block]] = {
        0: [Table(triangle.rows, columns)],
        len(columns) + 1: [_prices(triangle)],
    }
    purpose += " Each payment is then raised by the inflation since it was made."
    return wide_sheet(triangle, "data", "the claims", purpose, [Beside(stacks)])


def _at_latest_prices(triangle: RunOff, age: int) -> Column:
    paid = f"[given_claims{age}]"
    if triangle.is_cumulative and age > 1:
        paid = f"({paid}-[given_claims{age - 1}])"
    formula = f"{paid}*INDEX([uplift:all],[start]+[period:{age}])"
    method = "The payments in the period, times the uplift for its calendar period."
    return at_age(triangle, "real", age, "At latest prices, development", formula, method)


def year_of(triangle: RunOff, period: str) -> str:
    """A formula for the year in which a period falls, where both count from 1."""
    if triangle.frequency == 1:
        return period
    return f"ROUNDUP(({period})/{fixed(triangle, 'frequency')},0)"


def over_a_period(triangle: RunOff, rate: str) -> str:
    """A formula for the growth at a yearly rate."""
    return f"(1+{rate})" + f"^(1/{fixed(triangle, 'frequency')})" * (triangle.frequency > 1)


def _prices(triangle: RunOff) -> Table:
    past = triangle.past
    columns = [
        Column(
            "period",
            "Calendar period",
            values=past,
            method="From the first in the triangle.",
            style="whole",
            group="Past prices",
        ),
        Column(
            "past_year",
            "Year of inflation",
            formula=year_of(triangle, "[period]-1"),
            rows=past[1:],
            method="Counted from the first calendar period.",
            style="whole",
        ),
        Column(
            "past_rate",
            "Inflation, a year",
            formula=in_year(triangle, "past_inflation", triangle.past_inflation, "[past_year]"),
            rows=past[1:],
            method="Since the period before.",
            style="percent",
        ),
        Column(
            "past_prices",
            "Price index",
            formula=f"[past_prices:previous]*{over_a_period(triangle, '[past_rate]')}",
            opening=1,
            method="The one before, with a period's inflation.",
        ),
        Column(
            "uplift",
            "Uplift to latest prices",
            formula="[past_prices:last]/[past_prices]",
            method="The latest index over this period's.",
        ),
    ]
    return Table(past, columns)
