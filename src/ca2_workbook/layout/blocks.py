"""What a sheet is declared from.

A formula names other cells by key, in brackets, and never by address. `[qx]` is this sheet's
`qx` in the same row, and `[standard.qx]` is another sheet's, in the row with the same index.
`layout.references` lists the other forms.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from ca2_workbook.settings.limits import Limits
from ca2_workbook.spreadsheets.addresses import Area

# A cell is for the user to change, data to paste over, or a fixed part of the model. Two more are
# fixed too: a term, which sets the number of rows, and a residual, which ends as rounding noise.
Role = Literal["input", "data", "fixed", "term", "residual"]


@dataclass(frozen=True)
class Formula:
    template: str


@dataclass(frozen=True)
class Link:
    """A native link to a sheet's name or a key. With no label it shows the address."""

    target: str
    label: str = ""


Text = str | Formula  # a plain str is always written as text, whatever it starts with
Content = Text | float | Link | None


def live(sentence: str) -> Formula:
    """Text that follows the cells it quotes: `live("[term_years]-year term")`."""
    pieces = [piece for piece in re.split(r"(\[.*?\])", sentence) if piece]
    return Formula("&".join(p if p[0] == "[" else '"' + p.replace('"', '""') + '"' for p in pieces))


@dataclass(frozen=True, slots=True)
class Cell:
    content: Content = None
    style: str = "text"
    key: str = ""
    name: str = ""  # its defined name
    meaning: str = ""  # what an audit calls it
    role: Role = "fixed"
    limits: Limits | None = None


@dataclass(frozen=True, slots=True)
class Column:
    """One formula copied down, or typed values, with its heading, notation and method."""

    key: str
    heading: Text
    _: KW_ONLY
    symbol: str = ""
    unit: Text = ""
    formula: str = ""
    values: Sequence[float | str] = ()
    opening: Formula | float | None = None  # the first row, where a recursion starts; flagged
    closing: Text | float | None = None  # the closing row, where a recursion ends
    notation: str = ""  # the right-hand side of "symbol = ..."
    method: str = ""
    style: str = "factor"
    name: str = ""
    names_closing: bool = False  # the defined name takes in the closing row
    group: str = ""  # starts a band over this column and those after it
    role: Role = "fixed"
    limits: Limits | None = None
    width: float = 11.5
    rows: range | None = None  # of its table's index, if it does not fill them all
    below: "Column | None" = None  # carries on beneath those rows, under the same heading
    family: str = ""  # what an audit calls it, if it is one of many alike, as in a triangle

    @property
    def parts(self) -> list["Column"]:
        return [self, *(self.below.parts if self.below else ())]

    @property
    def relation(self) -> str:
        return " = ".join(filter(None, (self.symbol, self.notation)))


@dataclass(frozen=True)
class Table:
    """Columns with a row for each index, such as age. Equal indices line up across tables."""

    index: range
    columns: Sequence[Column]
    closing_note: str = ""  # gives the table a closing row, and explains it
    closing_label: str = "Closing"


@dataclass(frozen=True)
class Listing:
    """Rows of single cells. A cell that spans columns spills into them; none is merged."""

    rows: Sequence[Sequence[Cell]]
    headings: Sequence[Text] = ()
    spans: Sequence[int] = ()
    holds_headings: bool = False  # keep them in view, even if the listing is short


@dataclass(frozen=True)
class Lines:
    """Single figures, each declared as a column is, and shown with its heading and its notation."""

    figures: Sequence[Column]
    spans: Sequence[int] = ()
    has_notes: bool = True

    @property
    def listing(self) -> Listing:
        return Listing([self._line(figure) for figure in self.figures], spans=self.spans)

    def _line(self, figure: Column) -> list[Cell]:
        content = figure.values[0] if figure.values else Formula(figure.formula)
        note = Cell(figure.relation, "notation") if figure.relation else Cell(figure.method, "note")
        value = Cell(content, figure.style, figure.key, figure.name, str(figure.heading))
        return [Cell(figure.heading, "label"), value, *[note] * self.has_notes]


@dataclass(frozen=True)
class Heading:
    text: Text | Link


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: str = "paragraph"
    span: int = 0  # columns to fill; all the rest by default


@dataclass(frozen=True)
class Note:
    """Labelled text beside a table. It takes a row for each line, so the table's rows stay even."""

    text: str
    label: str


@dataclass(frozen=True)
class Chart:
    """A chart of columns. Its title and value axis are keys of cells, so that they stay live."""

    title: str
    value_title: str
    across: str  # the column along the foot, which holds its table's index
    across_title: str
    series: Sequence[str]  # columns: each one's heading names its line
    description: str
    number_format: str = "General"
    logarithmic: bool = False
    highest: float | None = None  # the top of the value axis, such as 1 for a chance
    across_format: str = ""  # if given, `across` holds any numbers, shown in this format
    kind: Literal["lines", "stems", "bars"] = "lines"
    marks: tuple[str, str] | None = None  # two more columns, across and up, drawn as lone points
    first: int = 0  # the rows to leave out at the top
    points: int | None = None  # draw only so many
    span: int = 6
    rows: int = 17

    def drawn(self, column: Area) -> Area:
        return column.cell(self.first)._replace(rows=self.points or column.rows - self.first)


@dataclass(frozen=True)
class Beside:
    """Stacks of blocks side by side, each under the number of the column where it starts."""

    stacks: Mapping[int, Sequence["Block"]]


@dataclass(frozen=True)
class Gap:
    """Empty rows, which keep what is beside a table clear of its frozen headings."""

    rows: int = 4


Block = Table | Listing | Lines | Heading | Paragraph | Note | Chart | Beside | Gap


@dataclass(frozen=True)
class Sheet:
    name: str
    title: Text
    purpose: Text
    blocks: Sequence[Block]
    key: str = ""  # put before the keys of its cells, with a dot
    tab: str = "calculation"
    widths: Sequence[float] = ()  # for a sheet whose table does not set them
    landscape: bool = False
    spans_pages: bool = False  # print several pages wide, if one would be too small to read
    holds_first_column: bool = True  # keep it in view; not if it labels only one of several tables
    keeps_sections: bool = False  # print each section on one page

    def qualified(self, key: str) -> str:
        return f"{self.key}.{key}" if self.key else key

    @property
    def tables(self) -> list[Table]:
        return [block for block in flatten(self.blocks) if isinstance(block, Table)]

    @property
    def columns(self) -> list[Column]:
        return [part for table in self.tables for one in table.columns for part in one.parts]

    @property
    def figures(self) -> list[Column]:
        lines = (block for block in flatten(self.blocks) if isinstance(block, Lines))
        return [figure for block in lines for figure in block.figures]


@dataclass(frozen=True)
class Book:
    title: str
    sheets: Sequence[Sheet]
    kind: str
    recipe: dict[str, object] = field(default_factory=dict)  # what an audit needs, besides cells


def is_result(style: str) -> bool:
    return "result" in style.split()


def needs_proof(style: str) -> bool:
    """Whether a figure must have an independent value: a result, or a working styled "proved"."""
    return is_result(style) or "proved" in style.split()


def flatten(blocks: Sequence[Block]) -> list[Block]:
    flat: list[Block] = []
    for block in blocks:
        if isinstance(block, Beside):
            flat += [inner for stack in block.stacks.values() for inner in flatten(stack)]
        else:
            flat.append(block)
    return flat
