"""Actual against fitted claims, one period ahead at a time."""

from ca2_workbook.layout.blocks import Block, Cell, Column, Listing, Sheet, Table
from ca2_workbook.topics.triangle.chain import cumulative
from ca2_workbook.topics.triangle.grids import (
    at_age,
    banded,
    figure_cell,
    origin_column,
    wide_sheet,
)
from ca2_workbook.topics.triangle.question import RunOff


def sheet(triangle: RunOff) -> Sheet:
    def block(key: str, family: str, formula: str, method: str, style: str = "") -> list[Column]:
        """In `formula`, {before} and {actual} are cumulative claims, and {k} is the link."""
        columns = []
        for k in triangle.links:
            before, actual = (f"[{cumulative(triangle, age)}]" for age in (k, k + 1))
            own = formula.format(before=before, actual=actual, k=k, age=k + 1)
            columns.append(
                at_age(triangle, key, k + 1, f"{family} at development", own, method, style)
            )
        return banded(family, columns)

    columns = [
        origin_column(triangle, "fit_origin"),
        *block(
            "misfit",
            "Actual less fitted",
            "{actual}-[fitted{age}]",
            "The same for cumulative claims as for the period's payments.",
        ),
        *block(
            "fitted",
            "Fitted cumulative claims",
            "{before}*[factor{k}]",
            "The actual claims one period earlier, times the factor.",
        ),
        *block(
            "own_factor",
            "Each origin's own factor",
            'IF([fitted{age}]=0,"none",{actual}/{before})',
            "Its cumulative claims, over those one period earlier.",
            "annuity",
        ),
    ]
    blocks: list[Block] = []
    if triangle.has_errors:
        columns += block(
            "square",
            "Weighted squares",
            "IF({before}>0,[misfit{age}]^[two]/{before},0)",
            "The square of actual less fitted, over the claims one period earlier.",
            "squared",
        )
        blocks.append(_for_mack(triangle, len(columns)))
    purpose = (
        "Each known figure is fitted from the one before it. A run of one sign along a diagonal "
        "suggests that a calendar period was unusual."
    )
    return wide_sheet(
        triangle, "fit", "actual and fitted", purpose, [Table(triangle.rows, columns), *blocks]
    )


def _for_mack(triangle: RunOff, width: int) -> Listing:
    """Beneath the weighted squares, which are the table's last columns."""
    squares, unfit = [Cell("Their sum", "label")], [Cell("Earlier claims not above 0", "label")]
    for k in triangle.links:
        before = f"[{cumulative(triangle, k)}:to{triangle.seen(k + 1)[-1]}]"
        total, count = f"SUM([square{k + 1}:all])", f"SUMPRODUCT(1*({before}<=0))"
        squares.append(figure_cell(f"squares{k}", f"Sum of squares {k}", total, "squared strong"))
        unfit.append(figure_cell(f"unfit{k}", f"Claims not above 0 at age {k}", count, "whole"))
    count_of_links = len(triangle.links)
    return Listing([squares, unfit], spans=(width - count_of_links, *[1] * count_of_links))
