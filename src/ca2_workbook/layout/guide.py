"""The parts of a workbook that describe the rest: contents, colour key and audit trail."""

from collections.abc import Sequence

from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Column,
    Heading,
    Link,
    Listing,
    Paragraph,
    Sheet,
)
from ca2_workbook.layout.record import LAYOUT_VERSION

TRAIL_HEADINGS = ("Where", "What", "In notation", "In words")
_TRAIL_WIDTHS = (10, 25, 31, 52)


def about_sheet(
    title: str, purpose: str, contents: Sequence[tuple[str, str]], sources: Sequence[Block]
) -> Sheet:
    rows = [[Cell(Link(name)), Cell(about)] for name, about in contents]
    imprint = (
        f"Built by ca2-workbook, layout version {LAYOUT_VERSION}. It is not endorsed by the "
        "examining body, and it is not an official answer."
    )
    return Sheet(
        "About",
        title,
        "Everything derived is a live formula. Every sheet shows the status of the checks.",
        [
            Heading("Purpose"),
            Paragraph(purpose),
            Heading("Contents"),
            Listing(rows),
            *_colour_key(),
            *sources,
            Paragraph(imprint, "purpose"),
        ],
        tab="guide",
        widths=(18, 74),
    )


def _colour_key() -> list[Block]:
    samples = (
        ("Input or data", "input", "Type or paste new values here, and everything follows."),
        ("Fixed", "fixed", "Typed when the workbook was built. Build it again to change it."),
        ("Formula", "", "Calculated on its own sheet. One formula is copied down each column."),
        ("Link", "linked", "Fetched unchanged from another sheet, for use in a calculation."),
        ("Result", "result", "A figure that the workbook sets out to find."),
    )
    rows = [[Cell(label, f"label {style}"), Cell(meaning)] for label, style, meaning in samples]
    return [Heading("Colour key"), Listing(rows)]


def statements(heading: str, rows: Sequence[tuple[str, str]]) -> list[Block]:
    return [Heading(heading), Listing([[Cell(label, "label"), Cell(text)] for label, text in rows])]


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
            said = (column.heading, column.symbol, column.notation, column.method)
            firsts.setdefault(said, (sheet, column))
    return Listing([_trail_row(*first) for first in firsts.values()], TRAIL_HEADINGS)


def _trail_row(sheet: Sheet, column: Column) -> list[Cell]:
    notation = " = ".join(part for part in (column.symbol, column.notation) if part)
    return [
        Cell(Link(sheet.qualified(column.key))),
        Cell(column.heading, meaning="Audit trail"),
        Cell(notation or None, "notation"),
        Cell(column.method),
    ]
