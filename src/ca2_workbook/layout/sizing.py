"""Column widths and row heights that leave nothing clipped."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isfinite

from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.layout.theme import theme
from ca2_workbook.spreadsheets.values import Value

ROW_HEIGHT = 14.25  # points
_LEAST_MONEY = 1e-6
_LINE_HEIGHT = 1.3  # in font sizes
_LETTERS_PER_WIDTH = 12.0  # average letters in a unit of column width, times the font size


def with_enough_decimals(run: Run, values: Sequence[Value]) -> Run:
    """Money for a sum assured of 1 would show as 0.00, so it is given more decimals."""
    styles = run.style.split()
    if "money" in styles and run.role == "fixed":
        largest = max((abs(v) for v in values if isinstance(v, float)), default=0)
        if _LEAST_MONEY < largest < 1:
            return replace(run, style=f"{run.style} small_money")
    return run


def column_widths(page: Page, values: Sequence[Sequence[Value]]) -> list[float]:
    """The declared widths, widened for any number that would show as ####."""
    widths = list(page.widths)
    for run, shown in zip(page.runs, values, strict=True):
        number_format = theme().properties(run.style).get("num_format", "")
        if not re.fullmatch("[#,0.]+", number_format):
            continue
        numbers = [abs(v) for v in shown if isinstance(v, float | int) and isfinite(v)]
        if numbers:
            decimals = len(number_format.partition(".")[2])
            needed = len(f"{max(numbers):,.{decimals}f}") + 0.5
            widths[run.column] = max(widths[run.column], needed)
    return widths


def row_heights(
    page: Page, values: Sequence[Sequence[Value]], widths: Sequence[float]
) -> dict[int, float]:
    """The height of each row whose text needs more than the usual."""
    heights: dict[int, float] = {}
    for run, shown in zip(page.runs, values, strict=True):
        if not isinstance(shown[0], str):
            continue
        style = theme().properties(run.style)
        size = style["font_size"]
        lines = 1
        if wraps(run):
            width = sum(widths[run.column : run.column + run.span]) - style.get("indent", 0) * 1.5
            letters = width * _LETTERS_PER_WIDTH / size * (0.97 if style.get("bold") else 1)
            lines = _lines(shown[0], int(letters))
        height = lines * size * _LINE_HEIGHT + (6 if size > 11 else 3 if lines > 1 else 0)
        height += 6 * ("purpose" in run.style)
        if height > heights.get(run.row, ROW_HEIGHT + 0.5):
            heights[run.row] = round(height * 4 / 3) * 0.75  # a whole number of pixels
    return heights


def wraps(run: Run) -> bool:
    """Text that spills into its neighbours cannot also wrap."""
    return bool(theme().properties(run.style).get("text_wrap")) and (run.span == 1 or run.merged)


def pixels(width: float) -> int:
    return round(width * 7) + 5


def _lines(text: str, letters: int) -> int:
    lines, used = 1, -1
    for word in text.split(" "):
        used += 1 + len(word)
        if used > letters:
            extra, used = divmod(len(word), letters + 1)
            lines += 1 + extra
    return lines
