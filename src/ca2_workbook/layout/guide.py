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

TRAIL_HEADINGS = ("Where", "What", "In notation", "In words")
TRAIL_WIDTHS = (10, 25, 31, 52)


def contents(sheets: Sequence[tuple[str, str]]) -> list[Block]:
    rows = [[Cell(Link(name)), Cell(about)] for name, about in sheets]
    return [Heading("Contents"), Listing(rows)]


def colour_key() -> list[Block]:
    samples = (
        ("Input", "input", "Type a new value here, and everything follows."),
        ("Data", "data", "Typed from the source. Other values may be pasted over it."),
        ("Fixed", "fixed", "Typed when the workbook was built. Build it again to change it."),
        ("Formula", "", "Calculated on its own sheet. One formula is copied down each column."),
        ("Link", "linked", "Fetched unchanged from another sheet, for use in a calculation."),
        ("Result", "result", "A figure that the workbook sets out to find."),
    )
    rows = [[Cell(label, f"label {style}"), Cell(meaning)] for label, style, meaning in samples]
    return [Heading("Colour key"), Listing(rows)]


def statements(heading: str, rows: Sequence[tuple[str, str]]) -> list[Block]:
    return [Heading(heading), Listing([[Cell(label, "label"), Cell(text)] for label, text in rows])]


def trail_of(sheet: Sheet, introduction: str = "") -> list[Block]:
    """What each column of a sheet does, in words and in notation, with a link to it."""
    rows = [_trail_row(sheet, column) for table in sheet.tables for column in table.columns]
    return [
        Heading(Link(sheet.name)),
        Paragraph(introduction or sheet.purpose),
        Listing(rows, TRAIL_HEADINGS),
    ]


def _trail_row(sheet: Sheet, column: Column) -> list[Cell]:
    notation = " = ".join(part for part in (column.symbol, column.notation) if part)
    return [
        Cell(Link(sheet.qualified(column.key))),
        Cell(column.heading, meaning="Audit trail"),
        Cell(notation or None, "notation"),
        Cell(column.method),
    ]
