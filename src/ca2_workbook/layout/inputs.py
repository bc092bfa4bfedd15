"""Input cells, each with its validation, its limits and a live status."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, isfinite

from ca2_workbook.errors import InputError
from ca2_workbook.layout.blocks import Cell, Formula, Listing, Text
from ca2_workbook.settings.limits import Limits
from ca2_workbook.spreadsheets.engine import Calculated


@dataclass(frozen=True)
class Input:
    key: str
    label: str
    value: float | Formula  # a formula where it follows another input until typed over
    limits: Limits
    style: str
    unit: Text = ""
    symbol: str = ""
    name: str = ""


def input_listing(inputs: Sequence[Input], spans: Sequence[int] = ()) -> Listing:
    described = any(item.symbol for item in inputs)
    rows = [
        [
            *_cells(item),
            *([Cell(item.symbol, "notation"), Cell(item.name, "note")] if described else []),
        ]
        for item in inputs
    ]
    headings = ("Input", "Value", "Unit", "Lowest", "Highest", "Status", "Symbol", "Defined name")
    return Listing(rows, headings[: len(rows[0])], spans)


def inputs_at_fault(inputs: Sequence[Input]) -> str:
    """A formula counting the inputs that are blank, text or out of range."""
    return "+".join(f'1*([{item.key}_status]<>"OK")' for item in inputs)


def _cells(item: Input) -> list[Cell]:
    limits, key, label = item.limits, item.key, item.label
    near = "" if item.name == key else ":cell"  # a longer name would swamp the formula
    value = f"[{key}{near}]"
    tests = [f"ISNUMBER({value})"]
    if limits.lowest > -inf:
        tests.append(f"{value}{'>' if limits.above_lowest else '>='}[{key}_lowest{near}]")
    if limits.highest < inf:
        tests.append(f"{value}<=[{key}_highest{near}]")
    if limits.whole:
        tests.append(f"N({value})=INT(N({value}))")
    status = Formula(f'IF(AND({",".join(tests)}),"OK","FAIL")')
    figure = "percent" if limits.percent else "general"
    lowest, highest = (end if isfinite(end) else None for end in (limits.lowest, limits.highest))
    bound = f"{figure} above" if limits.above_lowest else figure
    return [
        Cell(label, "label"),
        Cell(item.value, item.style, key, item.name, label, "input", limits),
        Cell(item.unit or None, "note", meaning=f"{label}: unit"),
        Cell(lowest, bound, f"{key}_lowest", meaning=f"{label}: lowest allowed"),
        Cell(highest, figure, f"{key}_highest", meaning=f"{label}: highest allowed"),
        Cell(status, "status", f"{key}_status", meaning=f"{label}: status"),
    ]


def present_value(results: Calculated, key: str, limits: Limits) -> float:
    """The number now in an input cell. Raises InputError if it is not a valid one."""
    value = present_column(results, key, limits)[0]
    return int(value) if limits.whole else value


def present_column(results: Calculated, key: str, limits: Limits) -> tuple[float, ...]:
    values = tuple(results.numbers(key))
    for row, value in enumerate(values):
        if not limits.allow(value):
            raise InputError(f"{results.areas[key].cell(row).label} is not {limits}.")
    return values
