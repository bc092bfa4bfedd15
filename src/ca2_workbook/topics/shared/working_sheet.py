"""A question's further sheet of tables, side by side."""

from collections.abc import Sequence

from ca2_workbook.layout.blocks import Beside, Block, Sheet, Table
from ca2_workbook.topics.question import Question


def working_sheet(
    question: Question,
    part: str,
    title: str,
    purpose: str,
    stacks: Sequence[Sequence[Block]],
    widths: Sequence[float] = (),
) -> Sheet:
    """Each stack takes the columns of its table. `widths` are for a last one that has none."""
    placed: dict[int, Sequence[Block]] = {}
    of_tables: list[float] = []
    for stack in filter(None, stacks):
        placed[len(of_tables)] = stack
        for table in (block for block in stack if isinstance(block, Table)):
            of_tables += [*(column.width for column in table.columns), 2.5]
    return Sheet(
        question.tab(part),
        f"{question.name}: {title}",
        purpose,
        [Beside(placed)],
        key=question.key,
        widths=(*of_tables, *widths) if widths else of_tables[:-1],
        landscape=len(of_tables) > 9,
        spans_pages=True,
    )
