"""The Audit trail sheet: what each column does, in words and in notation."""

from collections.abc import Sequence

from ca2_workbook.layout.blocks import Block, Cell, Column, Heading, Link, Listing, Paragraph, Sheet

TRAIL_HEADINGS = ("Where", "What", "In notation", "In words")
_TRAIL_WIDTHS = (10, 25, 31, 52)


def trail_sheet(blocks: Sequence[Block]) -> Sheet:
    purpose = "What was done and why, sheet by sheet. Each link leads to the column it describes."
    return Sheet(
        "Audit trail",
        "Audit trail",
        purpose,
        blocks,
        tab="guide",
        widths=_TRAIL_WIDTHS,
        keeps_sections=True,
    )


def trail_of(sheet: Sheet, introduction: str = "") -> list[Block]:
    """What each column of a sheet does, in words and in notation, with a link to it."""
    rows: list[list[Cell]] = []
    for column in sheet.columns:
        if column.group and rows:
            rows.append([Cell(text, "band") for text in (None, column.group, None, None)])
        rows.append(_trail_row(sheet, column))
    listing = Listing(rows, TRAIL_HEADINGS)
    return [Heading(Link(sheet.name)), Paragraph(introduction or sheet.purpose), listing]


def columns_of(sheets: Sequence[Sheet]) -> Listing:
    """Each distinct column of sheets that are much alike, with a link to its first appearance."""
    firsts: dict[object, tuple[Sheet, Column]] = {}
    for sheet in sheets:
        for column in sheet.columns:
            description = (column.heading, column.symbol, column.notation, column.method)
            firsts.setdefault(description, (sheet, column))
    return Listing([_trail_row(*first) for first in firsts.values()], TRAIL_HEADINGS)


def _trail_row(sheet: Sheet, column: Column) -> list[Cell]:
    notation = " = ".join(part for part in (column.symbol, column.notation) if part)
    return [
        Cell(Link(sheet.qualified(column.key))),
        Cell(column.heading, meaning="Audit trail"),
        Cell(notation or None, "notation"),
        Cell(column.method),
    ]
