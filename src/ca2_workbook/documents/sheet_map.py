"""The picture of how the sheets feed each other. Its arrows are read from the formulas."""

import re

from ca2_workbook.documents.word.drawings import Arrow, Box, Diagram
from ca2_workbook.documents.word.styles import TEXT_WIDTH
from ca2_workbook.layout.plan import Plan

# Each sheet's step across the page, and its row.
_GRID = {
    "scenario1": (2, 0),
    "data": (0, 1),
    "standard": (1, 1),
    "impaired": (2, 1),
    "scenario2": (3, 1),
    "results": (4, 1),
    "option": (2, 2),
    "scenario3": (3, 2),
}
_FILLS = {"input": "input", "calculation": "pale", "result": "sand"}
_WIDTH, _HEIGHT, _ROW, _BAR, _GAP = 2.3, 0.65, 1.1, 0.55, 0.2  # centimetres
_PAGE = TEXT_WIDTH.cm - 0.05  # or the last outline is clipped
_STEP = (_PAGE - _WIDTH) / 4


def feeds(plan: Plan) -> set[tuple[str, str]]:
    """Each (source, user) among the model's sheets, unless it reads only the ages."""
    return {
        (source, sheet.key)
        for sheet in plan.book.sheets
        if sheet.key in _GRID
        for column in sheet.columns
        for source in re.findall(r"\[(\w+)\.(?!age\b)", column.formula)
    }


def sheet_map(plan: Plan) -> Diagram:
    top = _BAR + _GAP
    boxes = {
        sheet.key: Box(
            sheet.name, step * _STEP, top + row * _ROW, _WIDTH, _HEIGHT, _FILLS[sheet.tab]
        )
        for sheet in plan.book.sheets
        if sheet.key in _GRID
        for step, row in [_GRID[sheet.key]]
    }
    arrows = [_arrow(boxes[source], boxes[user]) for source, user in sorted(feeds(plan))]
    foot = max(box.top for box in boxes.values()) + _HEIGHT + _GAP
    bars = [
        Box("Parameters: the inputs, which formulas use by name", 0, 0, _PAGE, _BAR, "input"),
        Box(
            "Checks, and the four sheets after it: they test the data and the results",
            0,
            foot,
            _PAGE,
            _BAR,
            "good_fill",
        ),
    ]
    return Diagram([*bars, *boxes.values()], arrows, foot + _BAR + 0.05)


def _arrow(source: Box, user: Box) -> Arrow:
    """One that changes row leaves and arrives off centre, clear of those that run level."""
    if user.left == source.left:
        middle = source.left + _WIDTH / 2
        return Arrow((middle, source.top + _HEIGHT), (middle, user.top))
    if user.left - source.left > 1.5 * _STEP:  # it passes over a box, and comes down from above
        return Arrow(
            (source.left + _WIDTH, source.top + _HEIGHT / 3), (user.left + _WIDTH / 3, user.top)
        )
    offset = (user.top - source.top) / _ROW * _HEIGHT / 3
    return Arrow(
        (source.left + _WIDTH, source.top + _HEIGHT / 2 + offset),
        (user.left, user.top + _HEIGHT / 2 - offset),
    )
