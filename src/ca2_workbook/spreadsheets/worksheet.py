"""What is read from a spreadsheet file, whatever its format."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.values import Entry


@dataclass
class Worksheet:
    name: str
    hidden: bool = False
    values: dict[Position, Entry] = field(default_factory=dict)  # typed or stored
    formulas: dict[Position, str] = field(default_factory=dict)  # as Excel spells them
    arrays: dict[Position, str] = field(default_factory=dict)  # the range that a formula fills
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    comments: dict[Position, str] = field(default_factory=dict)
    drawing: str = ""  # the identifier of the link to its charts


class ChartLine(NamedTuple):
    across: str  # an address, or "" where the points are typed into the chart
    values: str


class DrawnChart(NamedTuple):
    sheet: str  # the one that it is drawn on, where that is known
    lines: list[ChartLine]


class Spreadsheet(NamedTuple):
    sheets: list[Worksheet]
    names: dict[str, str]
    charts: list[DrawnChart] | None  # None where neither they nor the formulas were read
