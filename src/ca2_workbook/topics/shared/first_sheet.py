"""A question's first sheet, which has the same shape in every topic."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ca2_workbook.layout.blocks import (
    Beside,
    Block,
    Cell,
    Chart,
    Column,
    Heading,
    Lines,
    Link,
    Listing,
    Paragraph,
    Sheet,
    is_result,
)
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.typed_cells import TypedCells

_WIDTHS = (34, 15, 9, 9, 9, 7, 8, 10, 1, 63)
_SPANS = (1, 1, 6)
_CHARTS_COLUMN, _CHART_ROWS = 9, 14


def named(question: Question, columns: Sequence[Column]) -> list[Column]:
    """The same, with the defined name that each result must have."""
    return [_with_name(question, one) if is_result(one.style) else one for one in columns]


def _with_name(question: Question, one: Column) -> Column:
    return replace(one, name=f"{question.key}_{one.key}")


def first_sheet(
    cells: TypedCells,
    purpose: str,
    results: Sequence[Column],
    *,
    working: Mapping[str, Sequence[Column]],
    words: Mapping[str, str | Link],
    charts: Sequence[Chart],
    below_results: Sequence[Block] = (),
    warnings: Sequence[str] = (),
) -> Sheet:
    """`working` is by heading. `words` are terms that are no numbers, and links to other sheets.

    Every figure gets a defined name, unless an input or a term has that name already.
    """
    question, inputs = cells.question, cells.inputs
    taken = {cell.name for row in (*(inputs.rows if inputs else ()), *cells.terms) for cell in row}

    def lines(figures: Sequence[Column]) -> Lines:
        with_names = (_with_name(question, one) for one in figures)
        return Lines([replace(f, name="") if f.name in taken else f for f in with_names], _SPANS)

    blocks: list[Block] = [Heading("Results"), *[lines(results)] * bool(results), *below_results]
    blocks += [Paragraph(text, "paragraph warning", span=sum(_SPANS)) for text in warnings]
    if inputs:
        blocks += [Heading("Inputs: change any yellow cell"), inputs]
    for heading, figures in working.items():
        blocks += [Heading(heading), lines(figures)] if figures else []
    blocks.append(Heading("Terms: fixed when the workbook was built"))
    blocks += [Listing(cells.terms, spans=_SPANS)] if cells.terms else []
    in_words = {**words, "Its checks, by a second route": Link(question.tab("check"))}
    rows = [
        [Cell(label, "label"), Cell(text) if isinstance(text, Link) else Cell(text, "label fixed")]
        for label, text in in_words.items()
    ]
    blocks.append(Listing(rows, spans=(1, 7)))
    beside = [replace(chart, span=1, rows=_CHART_ROWS) for chart in charts]
    return Sheet(
        question.tab(),
        question.name,
        f"{question.label}. " * (question.name != question.label)
        + purpose[0].upper()
        + purpose[1:],
        [Beside({0: blocks, _CHARTS_COLUMN: beside})],
        key=question.key,
        tab="result",
        widths=_WIDTHS if charts else _WIDTHS[: _CHARTS_COLUMN - 1],
        landscape=True,
    )
