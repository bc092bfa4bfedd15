"""Margins and page breaks that print a sheet tidily on A4."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import ceil

from ca2_workbook.layout.placing import Page
from ca2_workbook.layout.sizing import ROW_HEIGHT, pixels

TOP_MARGIN, BOTTOM_MARGIN, _SIDE_MARGIN = 0.55, 0.7, 0.5  # inches
_A4_POINTS = (595, 842)
_PRINTED_WIDTH = 1.03  # columns print a little wider than they show
_MOST_SHRINKING, _SMALLEST_SCALE = 0.75, 0.6


def pages_wide(page: Page, widths: Sequence[float]) -> int:
    paper_width = _A4_POINTS[page.sheet.landscape] - 2 * _SIDE_MARGIN * 72
    width = sum(map(pixels, widths)) * 0.75 * _PRINTED_WIDTH
    return ceil(width * _SMALLEST_SCALE / paper_width) if page.sheet.spans_pages else 1


def side_margin(page: Page, widths: Sequence[float], heights: Mapping[int, float]) -> float:
    """The print margin in inches, widened if a slightly smaller scale saves a nearly empty page."""
    if pages_wide(page, widths) > 1:
        return _SIDE_MARGIN
    paper_width, paper_height = _A4_POINTS[::-1] if page.sheet.landscape else _A4_POINTS
    width = sum(map(pixels, widths)) * 0.75 * _PRINTED_WIDTH
    parts = pairwise([0, *page.page_breaks, page.height])
    height = max(sum(heights[row] for row in range(*part)) for part in parts)
    first, last = page.repeated_rows
    headings = sum(heights[row] for row in range(first, last + 1))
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
        height = sum(heights[row] for row in range(start, end))
        if start and used + height > room:
            breaks.append(start)
            used = 0.0
        used = (used + height) % room
    return breaks
