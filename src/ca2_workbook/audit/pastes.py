"""Finding the blocks of cells that were cut and pasted.

A cell is missing if it is not where its row and column have gone. The formulas and names that
read it say where to look, and so do its own words. A block that is found there was moved only if
its readers have followed it.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ca2_workbook.audit.cells import same_value
from ca2_workbook.audit.model import BuiltModel, ModelSheet, Paste, content_at, filled
from ca2_workbook.audit.report import shown
from ca2_workbook.layout.record import checksum
from ca2_workbook.spreadsheets.addresses import Position, Reference
from ca2_workbook.spreadsheets.formulas import LOST, mentioning, parse
from ca2_workbook.spreadsheets.values import Expression, Value
from ca2_workbook.spreadsheets.worksheet import Worksheet

_MOST_TRIED = 40  # distances, on each sheet


class _Shift(NamedTuple):
    sheet: str  # today's, in capitals
    down: int
    across: int

    @classmethod
    def between(cls, was: Position, sheet: str, now: Position) -> "_Shift":
        return cls(sheet.upper(), now[0] - was[0], now[1] - was[1])

    def of(self, at: Position) -> Position:
        return at[0] + self.down, at[1] + self.across


class _Reading(NamedTuple):
    """One reference, as it was built and as it is now."""

    reader: Position | None  # as built, if it is on the sheet that is read
    was: Reference
    now: Reference


def find_pastes(
    model: BuiltModel, sheets: Sequence[Worksheet], names: Mapping[str, str]
) -> list[Paste]:
    hosts = {sheet.name.upper(): sheet for sheet in sheets}
    searches = {k: _Search(model, s, hosts) for k, s in model.sheets.items() if s.is_reshaped}
    is_growing = bool(searches)
    while is_growing:  # a formula that is found may lead to other cells
        for search in searches.values():
            search.readings = []
        for reading in _readings(model, searches, names):
            searches[reading.was.sheet].readings.append(reading)
        is_growing = sum(search.find_missing() for search in searches.values()) > 0
    return [paste for search in searches.values() for paste in search.pastes()]


def _readings(
    model: BuiltModel, searches: Mapping[str, "_Search"], names: Mapping[str, str]
) -> Iterator[_Reading]:
    """Every reference that the model makes to these sheets."""

    def paired(key: str, at: Position | None, was: str, host: str, now: Value) -> list[_Reading]:
        old, new = parse(was, key), parse(str(now), host)
        pairs = zip(old.references, new.references, strict=True) if old.form == new.form else ()
        return [_Reading(at if a.sheet == key else None, a, b) for a, b in pairs]

    found, present = [], {name.upper(): target for name, target in names.items()}
    for name, target in model.record.names.items():
        found += paired("", None, target, "", present.get(model.name_now(name).upper()))
    mentions = mentioning(searches)
    for key, sheet in model.sheets.items():
        for at, (formula, _, _) in sheet.built.items():
            if not isinstance(formula, Expression) or not (key in searches or mentions(formula)):
                continue
            if key in searches and (shift := searches[key].shifts.get(at)):
                found += paired(key, at, formula, shift.sheet, searches[key].content(at, shift))
            elif sheet.present and (place := sheet.place(at)):
                found += paired(key, at, formula, sheet.name, sheet.present.formulas.get(place))
    return (reading for reading in found if reading.was.sheet in searches)


class _Search:
    """Works out how far each of one sheet's cells has gone."""

    def __init__(self, model: BuiltModel, sheet: ModelSheet, hosts: Mapping[str, Worksheet]):
        self._model, self._sheet, self._hosts = model, sheet, hosts
        self._own, self._cells = sheet.name.upper(), sheet.in_use
        self.readings: list[_Reading] = []
        self.shifts = {
            at: shift
            for at in self._cells
            if (place := sheet.place(at))
            and self._is_at(at, shift := _Shift.between(at, self._own, place))
        }

    def content(self, at: Position, shift: _Shift) -> Value:
        return content_at(self._hosts[shift.sheet], shift.of(at))

    def find_missing(self) -> bool:
        before = len(self.shifts)
        for shift, _ in Counter(self._hints()).most_common(_MOST_TRIED):
            if (block := self._block(shift)) and self._was_followed(block, shift):
                self.shifts |= dict.fromkeys(block, shift)
        return len(self.shifts) > before

    def pastes(self) -> Iterator[Paste]:
        """The blocks whose places no inserted or deleted lines could account for."""
        blocks: dict[_Shift, set[Position]] = defaultdict(set)
        for at, shift in self.shifts.items():
            blocks[shift].add(at)
        kept: dict[Position, Position] = {}
        title = self.shifts.get((0, 0))
        for shift in sorted(blocks, key=lambda s: (s != title, -len(blocks[s]), s)):
            block = blocks[shift]
            joined = kept | {at: shift.of(at) for at in block}
            if shift.sheet == self._own and _in_order(joined) and self._grew(block, joined):
                kept = joined
            elif self._was_followed(block, shift):
                edited = self._around(block) - self.shifts.keys()
                places = {at: shift.of(at) for at in block | edited}
                yield Paste(self._sheet.name, self._hosts[shift.sheet], places)

    def _hints(self) -> Iterator[_Shift]:
        missing, present = self._cells - self.shifts.keys(), self._hosts[self._own]
        yield from (shift for at, shift in self._pointers() if at in missing)
        spare: dict[object, list[Position]] = defaultdict(list)
        for at in sorted(filled(present) - {s.of(at) for at, s in self.shifts.items()}):
            spare[self._words(content_at(present, at))].append(at)
        for at in sorted(missing):
            content = self._sheet.built[at].content if at in self._sheet.built else None
            if isinstance(content, Expression):
                content = self._model.followed(content, self._sheet.built_name)
            places = spare.get(self._sheet.record.labels.get(at, self._words(content)), ())
            yield from (_Shift.between(at, self._own, place) for place in places[:_MOST_TRIED])

    def _words(self, content: Value) -> object:
        if isinstance(content, Expression):
            return parse(content, self._own)
        return checksum(content) if isinstance(content, str) else shown(content)

    def _pointers(self) -> Iterator[tuple[Position, _Shift]]:
        """Where each reference has its first cell now."""
        for _, was, now in self.readings:
            if now.sheet in self._hosts:
                yield was[1:3], _Shift.between(was[1:3], now.sheet, now[1:3])

    def _block(self, shift: _Shift) -> set[Position]:
        """The missing cells that lie this far off, and those that went with them."""
        # Whatever a reference leads to may have been typed over since it was moved.
        read = {
            at for at, to in self._pointers() if to == shift and self.content(at, to) is not None
        }
        block = {
            at for at in self._cells - self.shifts.keys() if at in read or self._is_at(at, shift)
        }
        # A column that is pasted over part of itself seems to have stayed in those rows.
        for run in self._sheet.record.formulas:
            cells = {(row, run.column) for row in range(run.row, run.row + run.rows)}
            if cells & block and all(self._is_at(at, shift) for at in cells & self.shifts.keys()):
                block |= {at for at in cells if self._is_at(at, shift)}
        taken = {(s.sheet, s.of(at)) for at, s in self.shifts.items() if at not in block}
        block = {at for at in block if (shift.sheet, shift.of(at)) not in taken}
        return block | {at for at in self._around(block) if self._is_at(at, shift)}

    def _is_at(self, at: Position, shift: _Shift) -> bool:
        """Whether the same label, the same value or a formula of the same form lies there."""
        found = self.content(at, shift)
        if at not in self._sheet.built:
            return self._sheet.record.has_label(at, found)
        if not isinstance(built := self._sheet.built[at].content, Expression):
            return found is not None and same_value(found, built)
        was, now = parse(built, ""), parse(str(found), shift.sheet)
        if not isinstance(found, Expression) or was.form != now.form:
            return False
        # Rows of one form are told apart by their links, where the linked cells have not gone.
        links = {self._model.follow(cells)[1] for cells in was.references if cells.sheet}
        unread = links - {LOST, *now.references}
        return all(content_at(self._hosts[cells.sheet], cells[1:3]) is None for cells in unread)

    def _was_followed(self, block: Collection[Position], shift: _Shift) -> bool:
        """Most references from outside it must lead there. If it has none, it is on its sheet."""
        followed = [
            now == (shift.sheet, *shift.of(was[1:3]), *shift.of(was[3:]))
            for reader, was, now in self.readings
            if was[1:3] in block and was[3:] in block and reader not in block
        ]
        return 2 * sum(followed) > len(followed) if followed else shift.sheet == self._own

    def _grew(self, block: Collection[Position], places: Mapping[Position, Position]) -> bool:
        """An inserted line stretches the ranges that cross it. A pasted block does not."""
        stretched = [
            now[1:] == (*places[was[1:3]], *places[was[3:]])
            for _, was, now in self.readings
            if was[1:3] in places and was[3:] in places
            if (was[1:3] in block) != (was[3:] in block)
        ]
        return any(stretched) or not stretched

    def _around(self, block: Collection[Position]) -> set[Position]:
        """The cells in the smallest rectangle that holds these."""
        if not block:
            return set()
        rows, columns = zip(*block, strict=True)
        box = Reference("", min(rows), min(columns), max(rows), max(columns))
        return set(filter(box.holds, self._cells))


def _in_order(places: Mapping[Position, Position]) -> bool:
    """Whether each row and each column is still whole, and follows the one before."""
    lines = (sorted({(was[axis], now[axis]) for was, now in places.items()}) for axis in (0, 1))
    return all(a < c and b < d for pairs in lines for (a, b), (c, d) in pairwise(pairs))
