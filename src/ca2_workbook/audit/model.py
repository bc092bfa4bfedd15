"""The model's cells as they were built, and where each of them is now."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from ca2_workbook.audit.alignment import LineMap
from ca2_workbook.audit.report import Item, rectangle
from ca2_workbook.layout.record import Record, SheetRecord
from ca2_workbook.spreadsheets.addresses import (
    Address,
    Position,
    Reference,
    scope_and_name,
    sheet_prefix,
)
from ca2_workbook.spreadsheets.formulas import LOST, CopiedDown, parse, with_addresses, words_in
from ca2_workbook.spreadsheets.values import Expression, Value
from ca2_workbook.spreadsheets.worksheet import Worksheet

CellPlace = tuple[str, Position]


class BuiltCell(NamedTuple):
    content: Value
    role: str
    meaning: str


@dataclass(eq=False)
class Paste:
    """A block of the model's cells that was cut and pasted."""

    source: str  # the sheet that it was cut from
    host: Worksheet
    places: Mapping[Position, Position]  # today's, by those that it was built in

    def item(self, kind: str, consequence: str = "") -> Item:
        origin = f"{self.source}!" * (self.source != self.host.name) + rectangle(self.places)
        message, here = f"moved here from {origin}{consequence}", rectangle(self.places.values())
        kind = "move" if kind == "insertion" else kind
        return Item(kind, message, self.host.name, here, len(self.places))

    def has_left(self, built: Reference) -> bool:
        """Whether it was only a part of this range, which therefore did not follow it."""
        is_whole = built[1:3] in self.places and built[3:] in self.places
        return not is_whole and any(map(built.holds, self.places))


@dataclass
class ModelSheet:
    built_name: str
    record: SheetRecord
    present: Worksheet | None  # None if it was deleted
    rows: LineMap = field(default_factory=LineMap)
    columns: LineMap = field(default_factory=LineMap)
    pasted: dict[Position, Paste] = field(default_factory=dict)  # its own cells, as built
    arrived: dict[Position, Paste] = field(default_factory=dict)  # any sheet's cells, as today
    is_reshaped: bool = False  # other cells are filled, or other labels are in them

    @property
    def name(self) -> str:
        return self.present.name if self.present else self.built_name

    @cached_property
    def built(self) -> dict[Position, BuiltCell]:
        """Every formula and typed value."""
        built = {
            (row, run.column): BuiltCell(formula, run.role, run.meaning)
            for run in self.record.formulas
            for row, formula in enumerate(CopiedDown.of(run.formula, run.rows), start=run.row)
        }
        for typed in self.record.typed:
            for row, value in enumerate(typed.values, start=typed.row):
                built[row, typed.column] = BuiltCell(value, typed.role, typed.meaning)
        return built

    @cached_property
    def in_use(self) -> set[Position]:
        """The cells that were built with something in them, apart from any that were pasted."""
        held = (at for at, cell in self.built.items() if cell.content is not None)
        return {*self.record.labels, *held} - self.pasted.keys()

    @cached_property
    def added(self) -> set[Position]:
        """The filled cells that are not the model's. Only for use once it has been found."""
        if not (self.present and self.is_reshaped):
            return set()
        own = {*self.built, *self.record.labels} - self.pasted.keys()
        return filled(self.present).difference(map(self.place, own), self.arrived)

    @property
    def has_moved(self) -> bool:
        """Whether any reference to it is now spelt otherwise."""
        has_grown = bool(self.rows.inserted or self.columns.inserted or self.pasted)
        return has_grown or self.has_lost_lines or self.name != self.built_name

    @property
    def has_lost_lines(self) -> bool:
        return not self.present or bool(self.rows.deleted or self.columns.deleted)

    def host(self, at: Position) -> Worksheet | None:
        """The sheet that one of its cells is now on."""
        return self.pasted[at].host if at in self.pasted else self.present

    def name_at(self, at: Position) -> str:
        return self.pasted[at].host.name if at in self.pasted else self.name

    def place(self, at: Position) -> Position | None:
        if at in self.pasted:
            return self.pasted[at].places[at]
        row, column = self.rows.place(at[0]), self.columns.place(at[1])
        return None if not self.present or row is None or column is None else (row, column)


@dataclass
class BuiltModel:
    record: Record
    sheets: Mapping[str, ModelSheet]  # by built name, in capitals as references have it

    def __iter__(self) -> Iterator[ModelSheet]:
        return iter(self.sheets.values())

    def __getitem__(self, built_name: str) -> ModelSheet:
        return self.sheets[built_name.upper()]

    def follow(self, reference: Reference) -> tuple[str, Reference]:
        """The sheet's name and the reference, as a spreadsheet program would have kept them."""
        sheet = self.sheets[reference.sheet]
        first, last = reference[1:3], reference[3:]
        if (one := sheet.pasted.get(first)) and (other := sheet.pasted.get(last)):
            name = one.host.name
            return name, Reference(name.upper(), *one.places[first], *other.places[last])
        rows = sheet.rows.span(reference.top, reference.bottom)
        columns = sheet.columns.span(reference.left, reference.right)
        if not (sheet.present and rows and columns):
            return sheet.name, LOST
        return sheet.name, Reference(sheet.name.upper(), rows[0], columns[0], rows[1], columns[1])

    def followed(self, formula: str, sheet: str = "", host: str = "") -> Expression:
        """As it should be spelt on the host, or on its own sheet. It remembers its answers, so is
        only for use once every sheet has been found."""
        host = host or (sheet and self[sheet].name)
        return Expression(with_addresses(formula, lambda cells: self._moved(cells, sheet, host)))

    def name_now(self, defined_name: str) -> str:
        """A name that is confined to a sheet is spelt with that sheet's name."""
        scope, name = scope_and_name(defined_name)
        return sheet_prefix(self[scope].name) + name if scope else name

    def read_by(self, formula: str, sheet: str) -> list[Reference]:
        """The cells that a built formula reads, by address or by name."""
        scopes = (sheet.upper(), "")
        named = (self._named.get((scope, word)) for word in words_in(formula) for scope in scopes)
        return [*parse(formula, sheet).references, *filter(None, named)]

    @cached_property
    def _moved(self) -> Callable[[Address, str, str], str]:
        @lru_cache(maxsize=50_000)
        def moved(address: Address, sheet: str, host: str) -> str:
            name, cells = self.follow(address.read_from(sheet))
            if cells == LOST:
                return "#REF!"
            ends = zip(address.corners, (cells[1:3], cells[3:]), strict=False)
            corners = (corner._replace(row=row, column=column) for corner, (row, column) in ends)
            prefix = sheet_prefix(name) if address.prefix or name != host else ""
            return str(Address(prefix, tuple(corners)))

        return moved

    @cached_property
    def _named(self) -> dict[tuple[str, ...], Reference]:
        return {
            scope_and_name(name.upper()): parse(target, "").references[0]
            for name, target in self.record.names.items()
        }


def content_at(sheet: Worksheet, at: Position) -> Value:
    return Expression(sheet.formulas[at]) if at in sheet.formulas else sheet.values.get(at)


def filled(sheet: Worksheet) -> set[Position]:
    return {*sheet.formulas, *(at for at, value in sheet.values.items() if value != "")}
