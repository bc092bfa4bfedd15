"""Giving every block of a sheet its rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from textwrap import wrap
from typing import NamedTuple

from ca2_workbook.layout.blocks import (
    Beside,
    Block,
    Cell,
    Chart,
    Column,
    Content,
    Formula,
    Gap,
    Heading,
    Lines,
    Link,
    Listing,
    Note,
    Paragraph,
    Role,
    Sheet,
    Table,
    Text,
)
from ca2_workbook.layout.references import Place
from ca2_workbook.settings.limits import Limits
from ca2_workbook.spreadsheets.addresses import Area

BANNER = "status_banner"  # the key of the cell whose text every sheet repeats at its top
_BANNER_ROW = 1
_FIRST_BLOCK_ROW = 3
_MOST_FROZEN_ROWS = 12
_GUTTER_WIDTH = 2.5


@dataclass(slots=True)
class Run:
    """Neighbouring cells of one column that were declared together."""

    row: int
    column: int
    contents: Sequence[Content]  # one Formula stands for a cell at each of `indices`
    style: str
    key: str = ""
    meaning: str = ""
    role: Role = "fixed"
    limits: Limits | None = None
    indices: range = range(1)
    span: int = 1
    merged: bool = False
    link: str = ""
    is_in_a_table: bool = False


class PlacedChart(NamedTuple):
    row: int
    column: int
    chart: Chart


@dataclass
class Page:
    """A sheet with everything in its place."""

    sheet: Sheet
    widths: list[float] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    places: list[tuple[str, Place]] = field(default_factory=list)  # by key
    charts: list[PlacedChart] = field(default_factory=list)
    page_breaks: list[int] = field(default_factory=list)
    frozen: tuple[int, int] = (_BANNER_ROW + 1, 0)
    repeated_rows: tuple[int, int] = (0, _BANNER_ROW)
    height: int = 0


def place(sheet: Sheet) -> Page:
    return _Placer(sheet).page


def wording(text: Text) -> str:
    """A heading as fixed words, with an ellipsis for each input that it quotes."""
    if isinstance(text, str):
        return text
    return "".join(p[1:-1] if p[0] == '"' else "…" for p in text.template.split("&") if p)


class _Placer:
    def __init__(self, sheet: Sheet) -> None:
        self.page = page = Page(sheet, list(sheet.widths))
        self._paragraphs: list[Run] = []
        self._has_headings = False
        self._put(0, 0, sheet.title, "title", meaning="Title")
        self._put(_BANNER_ROW, 0, Formula(f"[{BANNER}]"), "banner", meaning="Check status")
        self._paragraph(Paragraph(sheet.purpose, "purpose"), _BANNER_ROW + 1, 0)
        page.height = self._stack(sheet.blocks, _FIRST_BLOCK_ROW, 0)
        for run in self._paragraphs:
            run.span = run.span or len(page.widths) - run.column

    def _stack(self, blocks: Sequence[Block], row: int, column: int) -> int:
        """Place blocks one under another, and return the first row left free."""
        previous: Block | None = None
        for block in blocks:
            runs_on = isinstance(previous, Heading | Gap | None) or (
                isinstance(previous, Paragraph) and not isinstance(block, Heading)
            )
            row = self._block(block, row if runs_on else row + 1, column)
            previous = block
        return row

    def _block(self, block: Block, row: int, column: int) -> int:
        match block:
            case Table():
                return self._table(block, row, column)
            case Listing():
                return self._listing(block, row, column)
            case Lines():
                return self._listing(block.listing, row, column)
            case Beside():
                return max(
                    self._stack(stack, row, column + start) for start, stack in block.stacks.items()
                )
            case Note():
                return self._note(block, row, column)
            case Chart():
                self.page.charts.append(PlacedChart(row, column, block))
                return row + block.rows
            case Gap():
                return row + block.rows
            case Heading():
                self._put(row, column, block.text, "section", meaning="Heading")
            case Paragraph():
                self._paragraph(block, row, column)
        return row + 1

    def _put(self, row: int, column: int, content: Content, style: str, meaning: str = "") -> Run:
        run = Run(row, column, (content,), style, meaning=meaning)
        self.page.runs.append(run)
        return run

    def _paragraph(self, paragraph: Paragraph, row: int, column: int) -> None:
        run = self._put(row, column, paragraph.text, paragraph.style, meaning="Commentary")
        run.span, run.merged = paragraph.span, True
        self._paragraphs.append(run)

    def _note(self, note: Note, row: int, column: int) -> int:
        self._put(row, column, note.label, "strong")
        lines = wrap(note.text, int(sum(self.page.widths[column:])))
        for offset, line in enumerate(lines, start=1):
            self._put(row + offset, column, line, "")
        return row + 1 + len(lines)

    def _listing(self, listing: Listing, row: int, left: int) -> int:
        if listing.headings:
            typical = next(cells for cells in listing.rows if "band" not in cells[0].style)
            sides = [_side(cell) for cell in typical]
            pairs = zip(listing.headings, sides, strict=True)
            headings = [Cell(text, f"{side} heading", meaning="Heading") for text, side in pairs]
            self._row(headings, listing.spans, row, left, "")
            if (listing.holds_headings or len(listing.rows) > 30) and not self._has_headings:
                self._hold_headings(row, row, columns=0)
            row += 1
        for offset, cells in enumerate(listing.rows):
            self._row(cells, listing.spans, row + offset, left, "ruled ")
        return row + len(listing.rows)

    def _row(
        self, cells: Sequence[Cell], spans: Sequence[int], row: int, column: int, style: str
    ) -> None:
        sheet = self.page.sheet
        for number, cell in enumerate(cells):
            run = self._put(row, column, cell.content, style + cell.style, cell.meaning)
            run.span = spans[number] if spans else 1
            run.role, run.limits = cell.role, cell.limits
            if cell.key:
                run.key = sheet.qualified(cell.key)
                self.page.places.append((run.key, Place(Area(sheet.name, row, column), cell.name)))
            column += run.span

    def _table(self, table: Table, top: int, left: int) -> int:
        columns = table.columns
        heading_row = top + any(column.group for column in columns)
        has_symbols = any(column.symbol for column in columns)
        body = heading_row + has_symbols + 2
        widths = self.page.widths
        widths += [_GUTTER_WIDTH] * (left - len(widths))
        widths += [column.width for column in columns][len(widths) - left :]
        for number, column in enumerate(columns, start=left):
            edge = " edge" if column.group else ""
            if heading_row > top:
                self._put(top, number, column.group or None, "group" + edge)
            meaning = f"Heading of {wording(column.heading)}"
            self._put(heading_row, number, column.heading, "heading right" + edge, meaning)
            if has_symbols:
                self._put(heading_row + 1, number, column.symbol or None, "symbol" + edge)
            self._put(body - 1, number, _unit(column), "unit" + edge, meaning)
            for part in column.parts:
                self._column(table, part, body, number, heading_row)
        if not self._has_headings:
            self._hold_headings(top, body - 1, columns=int(self.page.sheet.holds_first_column))
        foot = body + len(table.index)
        if not table.closing_note:
            return foot
        for number, column in enumerate(columns, start=left):
            label = table.closing_label if number == left else None
            content = label if column.closing is None else column.closing
            meaning = f"{wording(column.heading)}, closing row"
            labelled = " closing_label" * (number == left and column.closing is not None)
            run = self._put(foot, number, content, f"{column.style} closing{labelled}", meaning)
            run.indices = range(table.index.stop, table.index.stop + 1)
            run.role = column.role if isinstance(content, Formula) else "fixed"
        self._paragraph(Paragraph(table.closing_note, "purpose", len(columns)), foot + 1, left)
        return foot + 2

    def _column(self, table: Table, column: Column, row: int, number: int, heading: int) -> None:
        sheet, index = self.page.sheet, column.rows or table.index
        row += index.start - table.index.start
        key = sheet.qualified(column.key)
        area = Area(sheet.name, row, number, len(column.values or index))
        named = "closed" if column.names_closing else "all"
        self.page.places.append((key, Place(area, column.name, index.start, heading, named)))
        meaning = f"{column.family} {wording(column.heading)} {column.symbol}".strip()
        style = f"ruled {column.style}"
        if column.opening is not None:
            self._put(row, number, column.opening, f"{style} closing", meaning).indices = index[:1]
            row, index = row + 1, index[1:]
        contents: Sequence[Content] = column.values or [Formula(column.formula)]
        if index:
            run = Run(row, number, contents, style, key, meaning, column.role, column.limits, index)
            run.is_in_a_table = True
            self.page.runs.append(run)

    def _hold_headings(self, first: int, last: int, columns: int) -> None:
        """Repeat these rows on each printed page and, if they are near the top, freeze them."""
        self._has_headings = True
        self.page.repeated_rows = (first, last)
        if last < _MOST_FROZEN_ROWS:
            self.page.frozen = (last + 1, columns)


def _unit(column: Column) -> Text | None:
    """Its unit, with a warning if the first row is not the formula that is copied down."""
    flag = "first row differs"
    if column.opening is None:
        return column.unit or None
    if isinstance(column.unit, Formula):
        return Formula(f'{column.unit.template}&"; {flag}"')
    return f"{column.unit}; {flag}" if column.unit else flag


def _side(cell: Cell) -> str:
    """The style that lines a heading up with the cells beneath it."""
    styles = cell.style.split()
    if "label" in styles or isinstance(cell.content, Link):
        return "label"
    if "status" in styles:
        return "status"
    return "text" if {"text", "note", "notation"} & {*styles} else "right"
