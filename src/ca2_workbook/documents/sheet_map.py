"""The picture of how the sheets feed each other. Its arrows are read from the formulas."""

import re

from ca2_workbook.documents.word.drawings import Arrow, Box, Diagram
from ca2_workbook.documents.word.styles import TEXT_WIDTH
from ca2_workbook.layout.plan import Plan

# Each sheet's step across the page, and its row.
_GRID = {
    "data": (0, 0),
    "standard": (1, 0),
    "scenario1": (2, 0),
    "scenario2": (3, 0),
    "results": (5, 0),
    "impaired": (2, 1),
    "option": (3, 1),
    "scenario3": (4, 1),
}
_FILLS = {"input": "input", "calculation": "pale", "result": "sand"}
_WIDTH, _HEIGHT, _ROW, _BAR, _GAP = 2.15, 0.85, 1.35, 0.55, 0.25  # centimetres
_PAGE = TEXT_WIDTH.cm - 0.05  # or the last outline is clipped
_STEP = (_PAGE - _WIDTH) / 5


def feeds(plan: Plan) -> set[tuple[str, str]]:
    """Each (source, user) among the model's sheets, unless a longer path already joins them."""
    sources = {
        sheet.key: {key for c in sheet.columns for key in re.findall(r"\[(\w+)\.", c.formula)}
        for sheet in plan.book.sheets
        if sheet.key in _GRID
    }

    def upstream(key: str) -> set[str]:
        return sources[key].union(*map(upstream, sources[key]))

    return {
        (source, user)
        for user, direct in sources.items()
        for source in direct.difference(*map(upstream, direct))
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
        Box("Parameters: the inputs, used by name on every sheet", 0, 0, _PAGE, _BAR, "input"),
        Box(
            "Checks, and the four sheets after it: they test everything above",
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
    offset = (user.top - source.top) / _ROW * _HEIGHT / 3
    return Arrow(
        (source.left + _WIDTH, source.top + _HEIGHT / 2 + offset),
        (user.left, user.top + _HEIGHT / 2 - offset),
    )
