"""The Audit trail sheet: what each column does, in words and in notation."""

from collections.abc import Iterable, Sequence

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


def first_of_each(declared: Iterable[tuple[Sheet, Column]]) -> Listing:
    """Each distinct column or figure of sheets that are much alike, with a link to the first."""
    firsts: dict[object, tuple[Sheet, Column]] = {}
    for sheet, column in declared:
        what = column.family or column.heading
        firsts.setdefault((what, column.relation, column.method), (sheet, column))
    return Listing([_trail_row(*first) for first in firsts.values()], TRAIL_HEADINGS)


def _trail_row(sheet: Sheet, column: Column) -> list[Cell]:
    return [
        Cell(Link(sheet.qualified(column.key))),
        Cell(column.family or column.heading, meaning="Audit trail"),
        Cell(column.relation or None, "notation"),
        Cell(column.method),
    ]
