"""The About sheet: purpose, contents and colour key."""

from collections.abc import Sequence

from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Heading,
    Link,
    Listing,
    Paragraph,
    Sheet,
)
from ca2_workbook.layout.record import LAYOUT_VERSION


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
        widths=(max(18, *(len(name) + 1 for name, _ in contents)), 74),
    )


def _colour_key() -> list[Block]:
    samples = (
        ("Input or data", "input", "Type or paste new values here, and everything follows."),
        ("Fixed", "fixed", "Typed when the workbook was built, and left alone in ordinary use."),
        ("Formula", "", "Calculated on its own sheet. One formula is copied down each column."),
        ("Link", "linked", "Fetched unchanged from another sheet, for use in a calculation."),
        ("Result", "result", "A figure that the workbook sets out to find."),
    )
    rows = [[Cell(label, f"label {style}"), Cell(meaning)] for label, style, meaning in samples]
    return [Heading("Colour key"), Listing(rows)]


def statements(heading: str, rows: Sequence[tuple[str, str]]) -> list[Block]:
    return [Heading(heading), Listing([[Cell(label, "label"), Cell(text)] for label, text in rows])]
