"""The Audit trail: the assumptions, and what each column and each line of working does."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from ca2_workbook.common.audit_trail import first_of_each, trail_sheet
from ca2_workbook.layout.blocks import Block, Heading, Paragraph, Sheet
from ca2_workbook.solving.solution import Solution

PURPOSE = (
    "This workbook solves each question and shows its working. A question's first sheet has its "
    "results and its inputs. At the back, another works the results out again by a second route, "
    "and compares the two."
)


def sheet(
    solutions: Sequence[Solution], check_sheets: Sequence[Sheet], shared: Mapping[str, list[Sheet]]
) -> Sheet:
    guide = "Each figure is described once below, with a link to the first sheet that has it."
    blocks: list[Block] = [Heading("Objective"), Paragraph(PURPOSE), Paragraph(guide)]
    pairs = zip(solutions, check_sheets, strict=True)
    for topic, group in groupby(pairs, lambda pair: pair[0].topic):
        own, checks = zip(*group, strict=True)
        sheets = [sheet for solution in own for sheet in solution.model.sheets]
        blocks += [
            Heading(f"{topic.title}: assumptions"),
            *(Paragraph(f"•  {assumption}") for assumption in topic.assumptions),
        ]
        if figures := [(sheet, figure) for sheet in sheets for figure in sheet.figures]:
            blocks += [Heading(f"{topic.title}: results and working"), first_of_each(figures)]
        blocks += _columns(f"{topic.title}: the tables of both routes", [*sheets, *checks])
    for heading, sheets in shared.items():
        blocks += _columns(heading, sheets)
    return trail_sheet(blocks)


def _columns(heading: str, sheets: Sequence[Sheet]) -> list[Block]:
    columns = [(sheet, column) for sheet in sheets for column in sheet.columns]
    return [Heading(heading), first_of_each(columns)] if columns else []
