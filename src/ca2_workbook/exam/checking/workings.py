"""What the sheets of check workings share."""

from collections.abc import Sequence

from ca2_workbook.layout.blocks import Beside, Block, Gap, Sheet, Table

_GUTTER = 2.5


def workings_sheet(
    name: str,
    key: str,
    title: str,
    purpose: str,
    tables: Sequence[Table],
    margin: Sequence[Block] = (),
    margin_widths: Sequence[float] = (),
) -> Sheet:
    """Its tables side by side, under one row of frozen headings, and then any single figures."""
    stacks: dict[int, Sequence[Block]] = {}
    widths: list[float] = []
    for table in tables:
        stacks[len(widths)] = [table]
        widths += [*(column.width for column in table.columns), _GUTTER]
    if margin:
        stacks[len(widths)] = [Gap(), *margin]
    return Sheet(
        name,
        f"{name}: {title}",
        purpose,
        [Beside(stacks)],
        key=key,
        tab="check",
        widths=[*widths, *margin_widths] if margin else widths[:-1],
        landscape=True,
        spans_pages=True,
        holds_first_column=len({table.index.start for table in tables}) == 1,
    )
