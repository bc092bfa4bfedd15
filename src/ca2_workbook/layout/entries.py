"""The entries of a build record, written so that sheets of one design come out alike.

An entry's position is given from the entry before it, and a reference from the keyed cells that it
points to. So a longer table, or one more input, changes a few figures and not every formula below.
Released workbooks hold this form: a change to it needs a new layout version and a reader for both.
"""

import re
from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ca2_workbook.layout.packing import Packer, Unpacker
from ca2_workbook.spreadsheets.addresses import (
    Address,
    Area,
    Corner,
    column_letters,
    sheet_named,
    sheet_prefix,
)
from ca2_workbook.spreadsheets.formulas import with_addresses

_FIELD, _ANCHOR, _OWN_NUMBER, _ITS_SHEET = (
    "\x1f",
    "\x02",
    "\x03",
    "\x04",
)  # no formula can hold these
_LAST = "end"  # the kind of entry that closes a sheet
_MOST_PLACES = 30  # labels in a row that are told apart by their place
_Keyed = tuple[int, int, str]  # the top row and the number of rows of a key


class RecordEntry(NamedTuple):
    kind: str
    row: int
    column: int
    rows: int = 1
    subject: str = ""  # a key or a defined name
    formula: str = ""
    role: str = ""
    meaning: str = ""
    values: Any = None


class SheetEntries(NamedTuple):
    name: str
    design: str  # the same for sheets that are alike, but for any number at its end
    entries: list[RecordEntry]


def pack(sheets: Sequence[SheetEntries]) -> dict[str, Any]:
    columns: dict[tuple[str, int], list[_Keyed]] = {}
    for key, area in sorted(keyed_areas(sheets).items(), key=lambda item: item[1].row):
        columns.setdefault((area.sheet, area.column), []).append((area.row, area.rows, key))
    packer = Packer()
    # Few moves are distinct, so keeping one copy of each saves much memory.
    shared = dict[Any, Any]().setdefault
    for name, design, entries in sheets:
        step = packer.put_words(("sheet",), design)
        packer.enter(_own_number(design))
        generalised = _generaliser(design)
        cursor, moves, checksums = _Cursor(), [], []
        for entry in [*entries, RecordEntry(_LAST, 0, 0, subject=design)]:
            move = cursor.move_to(entry) if entry.kind != _LAST else ()
            moves.append(shared(move, move))
            if entry.kind == "label":  # it goes with the next entry, which says what it labels
                checksums.append(entry.values)
                continue
            words = _FIELD.join((entry.kind, entry.subject, entry.role, entry.meaning))
            step = packer.put_words(("entry", step), generalised(words))
            to_labels = tuple(moves[:-1])
            packer.put(("moves", step), shared(to_labels, to_labels))
            for place, checksum in enumerate(checksums):
                packer.put(("label", step, min(place, _MOST_PLACES)), checksum)
            packer.put(("move", step), moves[-1])
            formula = entry.formula and generalised(_anchored(entry, name, columns))
            packer.put_words(("formula", step), formula)
            packer.put(("values", step), entry.values)
            moves, checksums = [], []
    packer.put(("sheet",), "")
    return packer.packed()


def unpack(packed: dict[str, Any], names: Sequence[str], most_entries: int) -> list[SheetEntries]:
    """The sheets' names are stored apart. Layout 2 has none, and names each by its design."""
    unpacker, sheets = Unpacker(packed), list[SheetEntries]()
    allowed = iter(range(most_entries))  # a damaged record could go round for ever
    while (heading := unpacker.get_words(("sheet",)))[0]:
        design, step = heading
        cursor, own = _Cursor(), _own_number(design)
        unpacker.enter(own)
        entries: list[RecordEntry] = []
        sheets.append(SheetEntries(names[len(sheets)] if names else design, design, entries))
        while next(allowed) >= 0:
            words, step = unpacker.get_words(("entry", step))
            kind, subject, role, meaning = words.replace(_OWN_NUMBER, own).split(_FIELD, 3)
            for place, move in enumerate(unpacker.get(("moves", step))):
                checksum = unpacker.get(("label", step, min(place, _MOST_PLACES)))
                entries.append(RecordEntry("label", *cursor.follow(move), values=checksum))
            move = unpacker.get(("move", step))
            formula = unpacker.get_words(("formula", step))[0].replace(_OWN_NUMBER, own)
            values = unpacker.get(("values", step))
            if kind == _LAST:
                break
            entries.append(
                RecordEntry(kind, *cursor.follow(move), subject, formula, role, meaning, values)
            )
    areas = keyed_areas(sheets)
    for *_, entries in sheets:
        for number, entry in enumerate(entries):
            if _ANCHOR in entry.formula:
                entries[number] = entry._replace(formula=_addressed(entry, areas))
    return sheets


def keyed_areas(sheets: Sequence[SheetEntries]) -> dict[str, Area]:
    return {
        entry.subject: Area(sheet.name, entry.row, entry.column, entry.rows)
        for sheet in sheets
        for entry in sheet.entries
        if entry.kind == "key"
    }


class _Cursor:
    """Turns positions into moves, and back. A table's length is in the move to its first column."""

    def __init__(self) -> None:
        self._row = self._column = self._table_rows = self._head = 0
        self._rows = 1

    def move_to(self, entry: RecordEntry) -> tuple[int, ...]:
        origin = 2 if entry.row < self._row else int(entry.row >= self._row + self._rows)
        move: tuple[int, ...] = (
            origin,
            entry.row - self._from(origin),
            entry.column - self._column,
        )
        if entry.rows != 1:
            move += (entry.rows - self._table_rows,)
        self.follow(move)
        return move

    def follow(self, move: Sequence[int]) -> tuple[int, int, int]:
        self._row = self._from(move[0]) + move[1]
        self._column += move[2]
        self._rows = 1
        if move[2]:
            self._head = self._row
        if len(move) > 3:
            self._rows = self._table_rows = self._table_rows + move[3]
        return self._row, self._column, self._rows

    def _from(self, origin: int) -> int:
        """The last entry's first row, the row beneath it, or where its column was entered."""
        return (self._row, self._row + self._rows, self._head)[origin]


def _generaliser(design: str) -> Callable[[str], str]:
    number = _own_number(design)
    # The digits come first in the pattern, which makes the search far quicker.
    own = re.compile(rf"{number}(?<=[a-z ]{number})(?![0-9])")
    return partial(own.sub, _OWN_NUMBER) if number else str


def _own_number(design: str) -> str:
    """The 17 of "contract17", which recurs in its keys, its names and its links."""
    return design[len(design.rstrip("0123456789")) :]


def _anchored(
    entry: RecordEntry, sheet: str, columns: Mapping[tuple[str, int], list[_Keyed]]
) -> str:
    """Its formula, with each cell given by a key and the rows from its top, its foot or here."""

    def anchored(cells: Address) -> str:
        target = sheet_named(cells.prefix) or sheet
        ends = [anchor(target, corner, n > 0) for n, corner in enumerate(cells.corners)]
        return (_ITS_SHEET if cells.prefix and _ANCHOR in ends[0] else cells.prefix) + ":".join(
            ends
        )

    def anchor(target: str, corner: Corner, is_last: bool) -> str:
        row, column, row_dollar, column_dollar = corner
        assert row is not None and column is not None
        if not (keyed := columns.get((target, column))):
            return str(corner)
        top, rows, key = keyed[max(0, bisect(keyed, (row + 1,)) - 1)]
        if target == sheet and not row_dollar and abs(row - entry.row) <= 1:
            start, down = "here", row - entry.row
        elif is_last or row > max(top, top + rows - 2):
            start, down = "foot", row - top - rows
        else:
            start, down = "", row - top
        return f"{column_dollar}{_ANCHOR}{key},{row_dollar},{start},{down}{_ANCHOR}"

    return with_addresses(entry.formula, anchored)


def _addressed(entry: RecordEntry, areas: Mapping[str, Area]) -> str:
    pieces = entry.formula.split(_ANCHOR)
    for number in range(1, len(pieces), 2):
        key, row_fixed, start, down = pieces[number].split(",")
        sheet, top, column, rows = areas[key]
        pieces[number - 1] = pieces[number - 1].replace(_ITS_SHEET, sheet_prefix(sheet))
        row = (entry.row if start == "here" else top + rows if start else top) + int(down)
        pieces[number] = f"{column_letters(column)}{row_fixed}{row + 1}"
    return "".join(pieces)
