"""Column widths and row heights that leave nothing clipped."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from math import isfinite

from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.layout.theme import theme
from ca2_workbook.spreadsheets.values import Value

ROW_HEIGHT = 14.25  # points
_LEAST_MONEY = 1e-6
_WIDTH_FOR_ANY_SIZE = 13  # that style turns to powers of ten before it needs more
_LINE_HEIGHT = 1.3  # in font sizes
_LETTERS_PER_WIDTH = 12.0  # average letters in a unit of column width, times the font size


def style_for(run: Run, values: Sequence[Value]) -> str:
    """Money for a sum assured of 1 would show as 0.00, so it is given more decimals."""
    is_money = " money" in run.style and run.role == "fixed"
    is_small = is_money and _LEAST_MONEY < _largest(values) < 1
    return f"{run.style} small_money" if is_small else run.style


def column_widths(
    page: Page, values: Sequence[Sequence[Value]], styles: Sequence[str]
) -> list[float]:
    """The declared widths, widened for any number that would show as ####."""
    widths = list(page.widths)
    for run, shown, style in zip(page.runs, values, styles, strict=True):
        if (places := decimals(style)) is not None:
            needed = len(f"{_largest(shown):,.{places}f}") + 0.5
            widths[run.column] = max(widths[run.column], needed)
        elif "any_size" in style:
            widths[run.column] = max(widths[run.column], _WIDTH_FOR_ANY_SIZE)
    return widths


def row_heights(
    page: Page, values: Sequence[Sequence[Value]], widths: Sequence[float]
) -> dict[int, float]:
    heights = dict.fromkeys(range(page.height), ROW_HEIGHT)
    for run, shown in zip(page.runs, values, strict=True):
        if isinstance(shown[0], str):
            width = sum(widths[run.column : run.column + run.span])
            height = _height(shown[0], run.style, width if can_wrap(run) else None)
            if height > heights[run.row] + 0.5:
                heights[run.row] = round(height * 4 / 3) * 0.75  # a whole number of pixels
    return heights


@cache
def decimals(style: str) -> int | None:
    """None unless the style shows a plain number to fixed places."""
    number_format = theme().properties(style).get("num_format", "")
    return len(number_format.partition(".")[2]) if re.fullmatch("[#,0.]+", number_format) else None


def can_wrap(run: Run) -> bool:
    """Text that spills into its neighbours cannot also wrap."""
    return run.span == 1 or run.merged


def pixels(width: float) -> int:
    return round(width * 7) + 5


def _largest(values: Sequence[Value]) -> float:
    return max([abs(v) for v in values if isinstance(v, float) and isfinite(v)], default=0)


@lru_cache(maxsize=4096)
def _height(text: str, style: str, width: float | None) -> float:
    look = theme().properties(style)
    size: float = look["font_size"]
    lines = 1
    if width is not None and look.get("text_wrap"):
        letters = (width - look.get("indent", 0) * 1.5) * _LETTERS_PER_WIDTH / size
        lines = _lines(text, int(letters * (0.97 if look.get("bold") else 1)))
    padding = (6 if size > 11 else 3 if lines > 1 else 0) + 6 * ("purpose" in style)
    return lines * size * _LINE_HEIGHT + padding


def _lines(text: str, letters: int) -> int:
    lines, used = 1, -1
    for word in text.split(" "):
        used += 1 + len(word)
        if used > letters:
            extra, used = divmod(len(word), letters + 1)
            lines += 1 + extra
    return lines
