"""What the sheets that have a column for each period of development share."""

from collections.abc import Sequence
from dataclasses import replace

from ca2_workbook.layout.blocks import Block, Cell, Column, Formula, Sheet, Text
from ca2_workbook.topics.triangle.question import RunOff


def money_style(triangle: RunOff) -> str:
    """Large claims read better, and fit, without their pence."""
    return "round_money" if max(map(abs, triangle.claims[0])) >= 10_000 else "money"


def origin_column(triangle: RunOff, key: str) -> Column:
    width = max(6.5, *(len(label) + 1 for label in triangle.origins))
    method = "The period in which the claims arose."
    return Column(key, "Origin", values=triangle.origins, method=method, style="right", width=width)


def age_column(triangle: RunOff, key: str) -> Column:
    return Column(
        key,
        "Age",
        symbol="a",
        values=triangle.ages,
        method="How many periods of development the origin has shown.",
        style="whole",
        width=4.5,
    )


def at_age(
    triangle: RunOff, key: str, age: int, family: str, formula: str, method: str, style: str = ""
) -> Column:
    """One column of a triangle, for the origins that have reached this age."""
    return Column(
        f"{key}{age}",
        triangle.developments[age - 1],
        formula=formula,
        method=method,
        style=style or money_style(triangle),
        rows=triangle.seen(age),
        family=family,
        width=9,
    )


def banded(group: str, columns: Sequence[Column]) -> list[Column]:
    return [replace(columns[0], group=group), *columns[1:]]


def figure_cell(key: str, meaning: str, formula: str, style: str) -> Cell:
    return Cell(Formula(formula), style, key, meaning=meaning)


def picked(key: str, numbers: range, position: str) -> str:
    """A formula for one of a row of numbered cells. Gnumeric's INDEX needs more than one."""
    first, last = f"{key}{numbers[0]}", f"{key}{numbers[-1]}"
    return f"INDEX([{first}..{last}],1,{position})" if numbers[1:] else f"[{first}]"


def wide_sheet(
    triangle: RunOff, part: str, title: str, purpose: Text, blocks: Sequence[Block]
) -> Sheet:
    return Sheet(
        triangle.tab(part),
        f"{triangle.name}: {title}",
        purpose,
        blocks,
        key=triangle.key,
        landscape=True,
        spans_pages=True,
    )
