"""The completed triangle, with its factors beneath and its reserves beside it."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Block, Cell, Column, Listing, Sheet, Table
from ca2_workbook.topics.shared.first_sheet import named
from ca2_workbook.topics.shared.typed_cells import typed
from ca2_workbook.topics.triangle import data, mack
from ca2_workbook.topics.triangle.grids import (
    age_column,
    at_age,
    banded,
    figure_cell,
    money_style,
    origin_column,
    wide_sheet,
)
from ca2_workbook.topics.triangle.question import RunOff

_TOTALLED = ("latest", "ultimates", "reserves")


def cumulative(triangle: RunOff, age: int) -> str:
    """The key of a column of cumulative claims. By row, it reaches the projected ones too."""
    return f"cumulative{age}" if data.has_own_sheet(triangle) else f"given_claims{age}"


def completed(triangle: RunOff) -> str:
    """The first and last columns, for a reference to a row across them."""
    return f"{cumulative(triangle, 1)}..{cumulative(triangle, triangle.last_age)}"


def sheet(triangle: RunOff) -> Sheet:
    prices = " at latest prices" * triangle.has_inflation
    claims = [_claims(triangle, age) for age in range(1, triangle.last_age + 1)]
    results = named(triangle, list(_results(triangle)))
    columns = [
        origin_column(triangle, "origin"),
        *banded(f"Cumulative claims{prices}, by development", claims),
        *banded("Reserves", results),
    ]
    totals = [Cell("All origins", "label strong"), *[Cell()] * (len(claims) - 1)]
    totals += [_total(triangle, column) for column in results]
    known = (
        "Upright figures are known" if data.has_own_sheet(triangle) else "Change any yellow cell"
    )
    purpose = (
        f"{known}. A shaded figure in italics is projected: it is the one to its "
        "left, times the factor beneath it."
    )
    spans = (2, *[1] * len(columns))  # a label takes the first two columns
    blocks: list[Block] = [
        Table(triangle.rows, columns),
        Listing([totals], spans=spans),
        Listing(list(_factors(triangle)), spans=spans),
    ]
    whole = wide_sheet(triangle, "chain", "the chain ladder", purpose, blocks)
    return replace(whole, tab="result")


def _claims(triangle: RunOff, age: int) -> Column:
    before = f"[{cumulative(triangle, age - 1)}]"
    known = data.typed_claims(triangle, age)
    if data.has_own_sheet(triangle):
        formula = f"{before}+" * (age > 1) + f"[{data.increments(triangle)}{age}]"
        family, method = "Cumulative claims at development", "The payments up to this period."
        known = at_age(triangle, "cumulative", age, family, formula, method)
    projected = replace(
        known,
        key=f"projected{age}",
        family="Projected claims at development",
        formula=f"{before}*[factor{age - 1}]",
        notation="Cₖ fₖ",
        method="The claims one period earlier, times the factor.",
        style=f"{known.style} projected",
        rows=triangle.rows[len(triangle.seen(age)) :],
        values=(),
        role="fixed",
        limits=None,
    )
    return replace(known, below=projected if projected.rows else None)


def _factors(triangle: RunOff) -> Iterator[list[Cell]]:
    """Each stands beneath the column to which it leads."""

    def line(label: str, key: str, formulas: list[str], style: str) -> list[Cell]:
        each = enumerate(formulas, start=1)
        cells = (figure_cell(f"{key}{k}", f"{label} {k}", f, style) for k, f in each)
        return [Cell(label, "label"), *cells]

    links, money = triangle.links, money_style(triangle)
    reached = [f"SUM([{cumulative(triangle, k + 1)}:all])" for k in links]
    earlier = [f"SUM([{cumulative(triangle, k)}:to{triangle.seen(k + 1)[-1]}])" for k in links]
    yield line("Sum of the known", "reached", reached, money)
    yield line("Sum to their left", "base", earlier, money)
    ratios = [f"[reached{k}:cell]/[base{k}:cell]" for k in links]
    if not triangle.selected:
        yield line("Factor", "factor", ratios, "factor strong")
        return
    shown = [f'IF([base{k}:cell]=0,"none",{ratio})' for k, ratio in zip(links, ratios, strict=True)]
    yield line("Their ratio", "ratio", shown, "factor")
    used = [
        typed(triangle, f"selected{k}") if triangle.is_selected(k) else f"[ratio{k}:cell]"
        for k in links
    ]
    yield line("Factor used", "factor", used, "factor strong")


def _results(triangle: RunOff) -> Iterator[Column]:
    money, has_tail = money_style(triangle), triangle.tail is not None
    last = f"[{cumulative(triangle, triangle.last_age)}]"
    yield age_column(triangle, "seen")
    yield Column(
        "latest",
        "Latest",
        symbol="Cₐ",
        formula=f"INDEX([{completed(triangle)}:row],1,[seen])",
        method="The cumulative claims on the latest diagonal.",
        style=money,
        width=10,
    )
    yield Column(
        "ultimates",
        "Ultimate",
        symbol="U",
        formula=last + f"*{typed(triangle, 'tail')}" * has_tail,
        method="The claims at the last development" + ", times the tail factor" * has_tail + ".",
        style=money + " result" * (not triangle.has_inflation),
        width=10,
    )
    reserves = Column(
        "reserves",
        "Reserve",
        symbol="R",
        formula="[ultimates]-[latest]",
        notation="U − Cₐ",
        method="What is still to come.",
        style=f"{money} result",
        width=10,
    )
    if triangle.has_inflation and triangle.future:
        reserves = replace(
            reserves,
            heading="Reserve, with inflation",
            formula="[still_to_pay]",
            notation="",
            method="The origin's future payments, each at the prices of its own period.",
        )
    yield reserves
    if triangle.has_errors:
        yield mack.errors(triangle)


def _total(triangle: RunOff, column: Column) -> Cell:
    key, meaning = f"all_{column.key}", f"{column.heading}, all origins"
    style = f"{money_style(triangle)} strong"
    if column.key == "errors":
        return figure_cell(key, meaning, mack.root("[total_mse]"), style)
    is_summed = column.key in _TOTALLED
    return figure_cell(key, meaning, f"SUM([{column.key}:all])", style) if is_summed else Cell()
