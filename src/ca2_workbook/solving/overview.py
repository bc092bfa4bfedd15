"""The Overview sheet: a row for each question, under the headings of its topic."""

from collections.abc import Sequence
from itertools import groupby

from ca2_workbook.layout.blocks import Block, Cell, Formula, Heading, Link, Listing, Sheet, live
from ca2_workbook.solving.solution import Solution

_HEADINGS = ("Question", "Name", "Checks", "What it is")
_WIDTHS, _RESULT_WIDTH = (11, 26, 8, 40, 19), 13


def sheet(solutions: Sequence[Solution]) -> Sheet:
    blocks: list[Block] = []
    for topic, group in groupby(solutions, lambda solution: solution.topic):
        own = list(group)
        symbol = "Symbol" * any(solution.model.symbol for solution in own)
        headings = (*_HEADINGS, symbol, *topic.headlines.values())
        blocks += [Heading(topic.title), Listing(list(map(_row, own)), headings)]
    most = max(len(solution.topic.headlines) for solution in solutions)
    return Sheet(
        "Overview",
        "Overview",
        live("Amounts are in [currency]. A symbol stands for a level, unloaded payment of 1."),
        blocks,
        key="overview",
        tab="result",
        widths=(*_WIDTHS, *[_RESULT_WIDTH] * most),
        landscape=True,
    )


def _row(solution: Solution) -> list[Cell]:
    question = solution.question
    return [
        Cell(Link(question.tab(), question.label)),
        Cell(question.name),
        Cell(
            Formula(f"[{question.check_key}.status]"),
            "status",
            meaning="Status of the question's checks",
        ),
        Cell(solution.model.description),
        Cell(solution.model.symbol or None, "notation"),
        *(_repeated(solution, key) for key in solution.topic.headlines),
    ]


def _repeated(solution: Solution, result: str) -> Cell:
    if result not in solution.headlines:
        return Cell(style="right")
    key, figure = solution.question.key, solution.headlines[result]
    style = figure.style.replace("result", "proved" if figure.formula else "")
    style = style.replace(" strong", "")
    meaning = solution.topic.headlines[result]
    return Cell(Formula(f"[{key}.{result}]"), style, f"{key}_{result}", meaning=meaning)
