"""Column widths and row heights that leave nothing clipped."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import isfinite

from ca2_workbook.layout.engine import Value
from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.layout.theme import theme

ROW_HEIGHT = 14.25  # points
TOP_MARGIN, BOTTOM_MARGIN, _SIDE_MARGIN = 0.55, 0.7, 0.5  # inches
_A4_POINTS = (595, 842)
_PRINTED_WIDTH = 1.03  # columns print a little wider than they show
_LEAST_MONEY = 1e-6
_MOST_SHRINKING, _SMALLEST_SCALE = 0.75, 0.6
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


def side_margin(page: Page, widths: Sequence[float], heights: Mapping[int, float]) -> float:
    """The print margin in inches, widened if a slightly smaller scale saves a nearly empty page."""
    paper_width, paper_height = _A4_POINTS[::-1] if page.sheet.landscape else _A4_POINTS
    width = sum(map(pixels, widths)) * 0.75 * _PRINTED_WIDTH
    parts = pairwise([0, *page.page_breaks, page.height])
    height = max(sum(heights.get(row, ROW_HEIGHT) for row in range(*part)) for part in parts)
    first, last = page.repeated_rows
    headings = sum(heights.get(row, ROW_HEIGHT) for row in range(first, last + 1))
    room = paper_height - (TOP_MARGIN + BOTTOM_MARGIN) * 72 - 2 * ROW_HEIGHT
    scale = min(1, (paper_width - 2 * _SIDE_MARGIN * 72) / width)
    for pages in range(1, 4):
        needed = pages * room / (height + (pages - 1) * headings)
        if needed >= scale:
            break
        if needed >= max(_MOST_SHRINKING * scale, _SMALLEST_SCALE):
            return round((paper_width - needed * width) / 2 / 72, 2)
    return _SIDE_MARGIN


def section_breaks(page: Page, widths: Sequence[float], heights: Mapping[int, float]) -> list[int]:
    """Page breaks that keep each section of a sheet of prose on one page, with its heading."""
    scale = min(1, (_A4_POINTS[0] - 2 * _SIDE_MARGIN * 72) / (sum(map(pixels, widths)) * 0.75))
    room = (_A4_POINTS[1] - (TOP_MARGIN + BOTTOM_MARGIN) * 72) / scale
    starts = [run.row for run in page.runs if "section" in run.style.split()]
    breaks, used = [], 0.0
    for start, end in pairwise([0, *starts[1:], page.height]):
        height = sum(heights.get(row, ROW_HEIGHT) for row in range(start, end))
        if start and used + height > room:
            breaks.append(start)
            used = 0.0
        used = (used + height) % room
    return breaks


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
