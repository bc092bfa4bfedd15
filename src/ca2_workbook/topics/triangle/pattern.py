"""The pattern of development, and the charts."""

from collections.abc import Iterator

from ca2_workbook.layout.blocks import Chart, Column, Formula, Sheet, Table, live
from ca2_workbook.topics.shared.first_sheet import named
from ca2_workbook.topics.shared.typed_cells import typed
from ca2_workbook.topics.triangle.chain import completed
from ca2_workbook.topics.triangle.grids import banded, money_style, picked, wide_sheet
from ca2_workbook.topics.triangle.question import RunOff

CHART_TITLES = (
    ("development_title", "Development chart", "Development of claims, known and projected"),
    ("development_axis", "Its value axis", live("Cumulative claims ([currency])")),
    ("run_off_title", "Chart of reserves by origin", "Reserve for each origin"),
    ("run_off_axis", "Its value axis", live("Reserve ([currency])")),
)
_MOST_LINES = 5


def sheet(triangle: RunOff) -> Sheet:
    ages, has_tail = range(1, triangle.final_age + 1), triangle.tail is not None
    tail = Column(
        "tail_factor",
        "Tail factor",
        formula=typed(triangle, "tail"),
        method="From the last development to the ultimate.",
        rows=range(triangle.last_age, triangle.final_age),
    )
    columns = [
        Column("k", "Period", symbol="k", values=ages, method="Counted from 1.", style="whole"),
        Column(
            "development",
            "Development",
            values=[*triangle.developments, *["tail"] * has_tail],
            method="As the triangle's columns are headed.",
            style="right",
            width=12.5,
        ),
        Column(
            "factors",
            "Factor to the next",
            symbol="fₖ",
            formula=picked("factor", triangle.links, "[k]"),
            notation="Σ Cₖ₊₁ / Σ Cₖ",
            method="The ratio of sums over the origins seen at both ages, unless it is selected.",
            style="factor result",
            rows=triangle.links,
            below=tail if has_tail else None,
            group="The pattern",
        ),
        Column(
            "developed",
            "Share developed",
            symbol="pₖ",
            formula="[developed:previous]*[factors:previous]",
            opening=Formula("1/PRODUCT([factors:all]" + ",[tail_factor:first]" * has_tail + ")"),
            notation="pₖ₋₁ fₖ₋₁",
            method="The share of the ultimate claims that has been reached.",
            style="percent",
            name=f"{triangle.key}_developed",
        ),
        Column(
            "share",
            "Share in the period",
            formula="[developed]-[developed:previous]",
            opening=Formula("[developed]"),
            notation="pₖ − pₖ₋₁",
            method="The share of the ultimate claims that falls in this period.",
            style="percent",
            name=f"{triangle.key}_share",
        ),
        Column(
            "to_ultimate",
            "Factor to ultimate",
            symbol="Fₖ",
            formula="1/[developed]",
            notation="1 / pₖ",
            method="The product of this factor and all later ones.",
        ),
        *banded("Cumulative claims, for the chart", list(_lines(triangle))),
    ]
    purpose = "How an origin's claims build up, by the factors beneath the completed triangle."
    return wide_sheet(
        triangle, "dev", "development", purpose, [Table(ages, named(triangle, columns))]
    )


def _charted(triangle: RunOff) -> list[int]:
    """A few origins, evenly spread from the oldest to the youngest."""
    gaps = len(triangle.origins) - 1
    return sorted({1 + round(gaps * n / (_MOST_LINES - 1)) for n in range(_MOST_LINES)})


def _lines(triangle: RunOff) -> Iterator[Column]:
    for origin in _charted(triangle):
        yield Column(
            f"line{origin}",
            f"Origin {label}" if len(label := triangle.origins[origin - 1]) < 4 else label,
            formula=f"INDEX([{completed(triangle)}:{origin}],1,[k])",
            method="The origin's row of the completed triangle.",
            style=money_style(triangle),
            rows=range(1, triangle.last_age + 1),
            family="Charted origin",
        )


def charts(triangle: RunOff) -> list[Chart]:
    development = Chart(
        "development_title",
        "development_axis",
        "k",
        "Periods of development",
        [f"line{origin}" for origin in _charted(triangle)],
        "Line chart of the cumulative claims of several origins, as they develop.",
        "#,##0",
        points=triangle.last_age,
    )
    reserves = Chart(
        "run_off_title",
        "run_off_axis",
        "origin",
        "Origin",
        ["reserves"],
        "Bar chart of the reserve for each origin, from the oldest.",
        "#,##0",
        kind="bars",
    )
    return [development, reserves]
