"""The formulas that a user has written, made ready for the engine.

Only those that the model reads are calculated. One that the engine cannot calculate stands at the
value which the user's own program stored for it.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from math import isclose

from ca2_workbook.audit.model import CellPlace
from ca2_workbook.audit.report import Item, ranges
from ca2_workbook.spreadsheets.addresses import (
    Position,
    Reference,
    address,
    scope_and_name,
)
from ca2_workbook.spreadsheets.engine import Calculation, CannotCalculateError, knows
from ca2_workbook.spreadsheets.formulas import (
    Token,
    function_of,
    is_relative,
    parse,
    respelt,
    with_calls,
    words_in,
)
from ca2_workbook.spreadsheets.table_references import table_range
from ca2_workbook.spreadsheets.values import Boolean, Cells, ErrorValue, Expression, Value
from ca2_workbook.spreadsheets.workarounds import TRUSTED, for_the_engine
from ca2_workbook.spreadsheets.worksheet import Worksheet
from ca2_workbook.spreadsheets.xlsx import ExcelTable

_ANOTHER_FILE = re.compile(r"'?[^\[]*\[[1-9]\d*\][^\[\]]*!")
_NEVER_THE_SAME = {"RAND", "RANDBETWEEN", "RANDARRAY", "NOW", "TODAY", "CELL"}
_READ_ANYTHING = {"INDIRECT", "OFFSET"}
_DEEPEST_NAME = 10
_LARGEST_SPILL = 100_000  # cells; any beyond stand at their stored values
# Formulas that fail are traced to the first to do so, and the rest tried again, within limits.
_MOST_ROUNDS, _MOST_TRACED = 3, 1000


class BeyondTheEngineError(Exception):
    """Its message completes the words "since it ..."."""


class OwnFormulas:
    def __init__(
        self,
        sheets: Sequence[Worksheet],
        names: Mapping[str, str],
        tables: Iterable[ExcelTable],
        intact: Mapping[str, Mapping[Position, Expression]],
    ) -> None:
        self._sheets = {sheet.name.upper(): sheet for sheet in sheets}
        self._names = {scope_and_name(name.upper()): target for name, target in names.items()}
        self._tables = {table.name.upper(): table for table in tables}
        self._intact = intact
        self._unread: dict[str, dict[int, dict[int, Position]]] = {}  # by sheet, column and row
        for key, sheet in self._sheets.items():
            columns = self._unread[key] = {}
            for at in sheet.formulas.keys() - intact.get(sheet.name, {}).keys():
                for row, column in _filled_by(sheet, at):
                    columns.setdefault(column, {})[row] = at
        self._live: dict[CellPlace, Expression] = {}
        self._reads: dict[CellPlace, Sequence[Reference]] = {}
        self._stored: dict[CellPlace, str] = {}  # with the reason

    def include(self, wanted: Iterable[Reference]) -> None:
        """Calculate the user's formulas in these cells, and those that they read in turn."""
        waiting = list(wanted)
        while waiting:
            for sheet, at in self._take(waiting.pop()):
                try:
                    formula = self.for_engine(sheet.formulas[at], sheet.name, at)
                except BeyondTheEngineError as reason:
                    self._stored[sheet.name, at] = str(reason)
                    continue
                references = parse(formula, sheet.name).references
                self._live[sheet.name, at], self._reads[sheet.name, at] = formula, references
                waiting += references
                if words_in(formula) & _READ_ANYTHING:
                    waiting += (Reference(key, 0, 0, 2**20, 2**14) for key in self._sheets)

    def for_engine(self, formula: str, sheet: str, at: Position) -> Expression:
        """With names, table references and spills written out as the cells that they stand for."""
        if not (plain := for_the_engine(self._written_out(formula, sheet, at, _DEEPEST_NAME))):
            raise BeyondTheEngineError("is written in a way that the engine cannot read")
        return plain

    def cells(self) -> Cells:
        """Everything that the engine is to be given."""
        cells: Cells = {}
        for sheet in self._sheets.values():
            held = cells[sheet.name] = {**sheet.values, **self._intact.get(sheet.name, {})}
            held |= {at: Expression(f"={v}") for at, v in held.items() if isinstance(v, Boolean)}
        for (name, at), formula in self._live.items():
            for spilled in _filled_by(self._sheets[name.upper()], at):
                cells[name].pop(spilled, None)
            cells[name][at] = formula
        for (name, at), reason in self._stored.items():
            if at not in cells[name]:
                raise CannotCalculateError(
                    f"{name}!{address(*at)} {reason}, and the file stores no value for it. "
                    "Open it in a spreadsheet program and save it."
                )
        return cells

    def set_aside_failures(self, now: Calculation | None, attempt: int) -> bool:
        """Fall back on stored values where the engine went wrong, and say whether it did."""
        failed = [cell for cell in self._live if now is None or self._went_wrong(cell, now)]
        first = (cell for cell in failed if not self._reads_any(cell, failed))
        is_worth_tracing = now and attempt < _MOST_ROUNDS and len(failed) <= _MOST_TRACED
        for cell in (is_worth_tracing and list(first)) or failed:
            del self._live[cell]
            self._stored[cell] = "is beyond the engine"
        return bool(failed)

    def items(self) -> Iterator[Item]:
        groups: dict[tuple[str, str], list[Position]] = {}
        for (sheet, at), reason in sorted(self._stored.items()):
            groups.setdefault((sheet, reason), []).append(at)
        for (sheet, reason), places in groups.items():
            message = f"taken at its stored value, since it {reason}"
            yield Item("stored", message, sheet, ranges(places), len(places))

    def _take(self, cells: Reference) -> list[tuple[Worksheet, Position]]:
        """The formulas that fill any of these cells, each of them only the first time."""
        anchors = {
            rows.pop(row)
            for column, rows in self._unread.get(cells.sheet, {}).items()
            if cells.left <= column <= cells.right
            for row in ([cells.top] if cells.top == cells.bottom else list(rows))
            if row in rows and cells.top <= row <= cells.bottom
        }
        return [(self._sheets[cells.sheet], at) for at in anchors]

    def _written_out(self, formula: str, sheet: str, at: Position, depth: int) -> str:
        def plainly(token: Token) -> str:
            if token.kind == "open":
                _require_calculable(token.text)
            elif token.kind in ("cells", "name") and _ANOTHER_FILE.match(token.text):
                raise BeyondTheEngineError("links to another file")
            elif token.kind == "name":
                return self._named(token.text.removeprefix("[0]!"), sheet, at, depth)
            return token.text

        def spill(function: str, arguments: list[str]) -> str | None:
            return self._spill(arguments[0], sheet) if function == "ANCHORARRAY" else None

        return respelt(with_calls(formula, spill), plainly)

    def _named(self, text: str, sheet: str, at: Position, depth: int) -> str:
        """What a defined name, or a reference to a table, stands for."""
        qualified, bracket, columns = text.partition("[")
        scope, name = scope_and_name(qualified)
        if bracket or name.upper() in self._tables:
            return self._table(name, bracket + columns, sheet, at)
        keys = (((scope or sheet).upper(), name.upper()), ("", name.upper()))
        if (meaning := self._names.get(keys[0], self._names.get(keys[1]))) is None:
            return text
        if not depth or is_relative(meaning):
            raise BeyondTheEngineError(f"uses the name {name}, which the engine cannot follow")
        return f"({self._written_out(meaning, sheet, at, depth - 1)})"

    def _spill(self, anchor: str, sheet: str) -> str:
        for cell in parse(anchor, sheet).references:
            arrays = self._sheets[cell.sheet].arrays if cell.sheet in self._sheets else {}
            if cells := arrays.get((cell.top, cell.left)):
                return f"{anchor.rpartition('!')[0]}!{cells}".removeprefix("!")
        raise BeyondTheEngineError("reads a spill that the file does not hold")

    def _table(self, name: str, part: str, sheet: str, at: Position) -> str:
        table = self._tables.get(name.upper())
        if table and (cells := table_range(table, part, at[0])):
            return cells
        raise BeyondTheEngineError(f"refers to {name}{part}, which the engine cannot follow")

    def _went_wrong(self, cell: CellPlace, now: Calculation) -> bool:
        """Otherwise a difference from the stored value means that the stored value is stale."""
        name, at = cell
        sheet = self._sheets[name.upper()]
        if at not in sheet.values:
            return False
        if at in sheet.arrays:
            places = _filled_by(sheet, at)
            return not all(_agree(now.at(name, p), sheet.values.get(p)) for p in places)
        value = now.at(name, at)
        if _agree(value, sheet.values[at]) or value == "#DIV/0!":  # on which all programs agree
            return False
        if not words_in(self._live[cell]) <= TRUSTED:
            return True
        # A program without spills takes one value from a range, where the engine takes them all.
        beside = ((at[0] + 1, at[1]), (at[0], at[1] + 1))
        empty = (p for p in beside if p not in sheet.values and p not in sheet.formulas)
        return isinstance(value, ErrorValue) or any(now.at(name, p) is not None for p in empty)

    def _reads_any(self, cell: CellPlace, others: Sequence[CellPlace]) -> bool:
        return any(
            cells.holds(at) and cells.sheet == sheet.upper()
            for cells in self._reads[cell]
            for sheet, at in others
        )


def _require_calculable(opening: str) -> None:
    function = function_of(opening)
    if function in _NEVER_THE_SAME:
        raise BeyondTheEngineError(f"calls {function}, which may answer differently each time")
    is_called = function not in ("", "{", "SINGLE") and not function.startswith("_XLPM.")
    if is_called and not knows(opening.removesuffix("(")):
        raise BeyondTheEngineError(f"calls {function}, a macro or function that the engine lacks")


def _filled_by(sheet: Worksheet, at: Position) -> list[Position]:
    """A formula's cell, and any that it spills into."""
    if ":" not in sheet.arrays.get(at, ""):
        return [at]
    (cells,) = parse(sheet.arrays[at], "").references or [Reference("", *at, *at)]
    places = product(range(cells.top, cells.bottom + 1), range(cells.left, cells.right + 1))
    return list(islice(places, _LARGEST_SPILL))


def _agree(calculated: Value, stored: Value) -> bool:
    if isinstance(stored, Boolean):
        stored = float(stored == "TRUE")
    if isinstance(calculated, float) and isinstance(stored, float):
        return isclose(calculated, stored, rel_tol=1e-9)
    both_errors = isinstance(calculated, ErrorValue) and isinstance(stored, ErrorValue)
    return both_errors or calculated == stored
