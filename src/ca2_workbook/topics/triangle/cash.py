"""The payments still to come, by calendar period."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Beside, Block, Cell, Column, Formula, Listing, Sheet, Table
from ca2_workbook.topics.shared.first_sheet import named
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.typed_cells import in_year, typed
from ca2_workbook.topics.triangle.data import over_a_period, year_of
from ca2_workbook.topics.triangle.grids import (
    age_column,
    banded,
    figure_cell,
    money_style,
    origin_column,
    picked,
    wide_sheet,
)
from ca2_workbook.topics.triangle.question import RunOff


def sheet(triangle: RunOff) -> Sheet:
    future, money = triangle.future, money_style(triangle)
    by_period = named(triangle, list(_by_period(triangle)))
    by_origin = [
        origin_column(triangle, "cash_origin"),
        replace(age_column(triangle, "cash_age"), values=(), formula="[seen]"),
        Column(
            "cash_ultimate",
            "Ultimate",
            symbol="U",
            formula="[ultimates]",
            method="From the triangle.",
            style=money,
        ),
    ]
    totals = [Cell("Total", "label strong"), Cell(), Cell()]
    totals += [
        figure_cell(f"paid{t}", f"Paid in period {t}", f"SUM([due{t}:all])", f"{money} strong")
        for t in future
    ]
    by_origin += banded("Paid in each period ahead", [_due(triangle, t) for t in future])
    if triangle.has_inflation:
        formula, method = f"SUM([due1..due{future[-1]}:row])", "The origin's payments added up."
        by_origin.append(Column("still_to_pay", "All", formula=formula, method=method, style=money))
    stacks: dict[int, list[Block]] = {
        0: [Table(future, by_period)],
        len(by_period) + 1: [Table(triangle.rows, by_origin), Listing([totals])],
    }
    purpose = "Each diagonal of the projected triangle is a calendar period. Period 1 is the next."
    whole = wide_sheet(triangle, "cash", "future payments", purpose, [Beside(stacks)])
    return replace(whole, holds_first_column=False)


def _due(triangle: RunOff, t: int) -> Column:
    run_off = sum(age + t > triangle.final_age for age in triangle.ages)
    inflated = triangle.has_inflation
    return Column(
        f"due{t}",
        str(t),
        formula=f"[cash_ultimate]*INDEX([share:all],[cash_age]+[t:{t}])"
        + f"*[prices:{t}]" * inflated,
        method="The ultimate claims, times the share that falls at the age then reached"
        + ", times the price index" * inflated
        + ".",
        style=money_style(triangle),
        rows=triangle.rows[run_off:],
        family="Paid in future period",
        width=10,
    )


def _by_period(triangle: RunOff) -> Iterator[Column]:
    year, money = year_of(triangle, "[t]"), money_style(triangle)
    yield Column(
        "t",
        "Period ahead",
        symbol="t",
        values=triangle.future,
        method="Calendar periods after the latest.",
        style="whole",
        group="By calendar period",
        width=8,
    )
    if triangle.has_inflation or triangle.interest:
        method = "The year ahead in which the period falls."
        yield Column("year", "Year", formula=year, method=method, style="whole", width=7)
    if triangle.has_inflation:
        rate = in_year(triangle, "future_inflation", triangle.future_inflation, "[year]")
        growth = over_a_period(triangle, "[inflation]")
        yield Column(
            "inflation", "Inflation, a year", formula=rate, method="As given.", style="percent"
        )
        yield Column(
            "prices",
            "Price index",
            formula=f"[prices:previous]*{growth}",
            opening=Formula(growth),
            method="Prices in this period, over those in the latest.",
        )
    yield Column(
        "payments",
        "Payments",
        symbol="Xₜ",
        formula=picked("paid", triangle.future, "[t]"),
        method="What all origins are expected to pay in the period.",
        style=f"{money} result",
    )
    if not triangle.interest:
        return
    rate = InterestCells(triangle, triangle.interest).in_year("[year]")
    yield Column(
        "rate", "Interest, a year", symbol="i", formula=rate, method="Effective.", style="percent"
    )
    yield Column(
        "growth",
        "Growth over the period",
        formula=over_a_period(triangle, "[rate]"),
        method="What 1 at its start becomes by its end.",
    )
    yield Column(
        "to_start",
        "Discount to its start",
        formula="[to_start:previous]/[growth:previous]",
        opening=1,
        method="The present value of 1 at the start of the period.",
    )
    yield Column(
        "present_value",
        "Present value",
        formula=f"[payments]*[to_start]/[growth]^{typed(triangle, 'paid_at')}",
        method="The payments, discounted from when they fall in the period.",
        style=money,
    )
