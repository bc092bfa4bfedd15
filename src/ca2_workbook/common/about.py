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
    title: str,
    purpose: str,
    contents: Sequence[tuple[str, str]],
    *,
    answers: Sequence[Block] = (),
    sources: Sequence[Block] = (),
    widths: Sequence[float] = (74,),
) -> Sheet:
    """The widths are those of the columns after the first."""
    spans = (1, len(widths))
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
            *answers,
            Heading("Contents"),
            Listing(rows, spans=spans),
            *_colour_key(spans),
            *sources,
            Paragraph(imprint, "purpose"),
        ],
        key="about",
        tab="guide",
        widths=(max(24, *(len(name) + 1 for name, _ in contents)), *widths),
    )


def _colour_key(spans: Sequence[int]) -> list[Block]:
    samples = (
        ("Input or data", "input", "Type or paste new values here, and everything follows."),
        ("Fixed", "fixed", "Typed when the workbook was built, and left alone in ordinary use."),
        ("Formula", "", "Calculated on its own sheet. One formula is copied down each column."),
        ("Link", "linked", "Fetched unchanged from another sheet, for use in a calculation."),
        ("Result", "result", "A figure that the workbook sets out to find."),
    )
    rows = [[Cell(label, f"label {style}"), Cell(meaning)] for label, style, meaning in samples]
    return [Heading("Colour key"), Listing(rows, spans=spans)]


def statements(heading: str, rows: Sequence[tuple[str, str]]) -> list[Block]:
    return [Heading(heading), Listing([[Cell(label, "label"), Cell(text)] for label, text in rows])]
