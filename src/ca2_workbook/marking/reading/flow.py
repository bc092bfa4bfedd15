"""Which series each series is calculated from, according to its formulas."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.marking.reading.series import Series, SeriesPlace
from ca2_workbook.spreadsheets.addresses import Address, Reference, scope_and_name
from ca2_workbook.spreadsheets.formulas import LOST, Token, parse, respelt, with_calls

_UNTRACEABLE = "#REF!"  # put in place of a reference that cannot be followed

Found = dict[SeriesPlace, Series]


class Precedents:
    def __init__(self, attempt: Attempt, series: Sequence[Series]) -> None:
        self._attempt = attempt
        self._sheets = {name.upper(): name for name in attempt.sheets}
        self._names = {scope_and_name(name.upper()): cells for name, cells in attempt.names.items()}
        self._on_sheet: defaultdict[str, list[Series]] = defaultdict(list)
        for one in series:
            self._on_sheet[one.axis.sheet.upper()].append(one)
        self._read: dict[SeriesPlace, list[Series | None]] = {}

    def has_formulas(self, series: Series) -> bool:
        return not series.is_one_cell and any(map(self._attempt.formula, _specimens(series)))

    def reads(self, series: Series) -> list[Series]:
        """The other series that its formulas read, directly or through single cells."""
        return [read for read in self._all_read(series) if read and read.run != series.run]

    def is_fully_traced(self, series: Series) -> bool:
        """Whether it reads only series, ages and single inputs."""
        return None not in self._all_read(series)

    def upstream(
        self, ends: Iterable[Series], among: Callable[[Series], bool] = lambda series: True
    ) -> Found:
        """Every series that these are calculated from, by way of those `among` alone."""
        found: Found = {}
        waiting = list(ends)
        while waiting:
            for read in self.reads(waiting.pop()):
                if read.run not in found and among(read):
                    found[read.run] = read
                    waiting.append(read)
        return found

    def _all_read(self, series: Series) -> list[Series | None]:
        if series.run not in self._read:
            cells = _specimens(series) if self.has_formulas(series) else []
            self._read[series.run] = list(dict.fromkeys(self._followed(cells)))
        return self._read[series.run]

    def _followed(self, waiting: list[SheetCell]) -> Iterator[Series | None]:
        """What these cells read, with None for figures that belong to no series."""
        visited = set(waiting)
        while waiting:
            for area in self._references(waiting.pop()):
                if area == LOST or area.sheet not in self._sheets:
                    yield None
                    continue
                met = [series for series in self._on_sheet[area.sheet] if series.meets(area)]
                yield from met
                cell = SheetCell(self._sheets[area.sheet], (area.bottom, area.right))
                if met or cell in visited:
                    continue
                visited.add(cell)
                waiting.append(cell)
                value = self._attempt.value(cell)
                if not area.is_one_cell and isinstance(value, float) and not value.is_integer():
                    yield None

    def _references(self, cell: SheetCell) -> tuple[Reference, ...]:
        def without_name(token: Token) -> str:
            if token.kind != "name" or token.text.upper() in ("TRUE", "FALSE"):
                return token.text
            scope, name = scope_and_name(token.text.upper())
            local = self._names.get((scope or cell.sheet.upper(), name))
            return local or self._names.get(("", name), _UNTRACEABLE)

        if not (formula := self._attempt.formula(cell)):
            return ()
        return parse(with_calls(respelt(formula, without_name), _narrowed), cell.sheet).references


def _specimens(series: Series) -> list[SheetCell]:
    """Its first cell, and two in the middle in case one of them was typed over."""
    ages = sorted(series.rows)
    middle = len(ages) // 2
    return [series.cell(ages[n]) for n in (0, middle, middle + 1)]


def _narrowed(function: str, arguments: list[str]) -> str | None:
    """A lookup in a table, as a reference to the one column or row that it fetches from."""
    match function, arguments:
        case ("VLOOKUP" | "HLOOKUP", [key, table, number, *_]):
            return f"({key},{_line_of(table, number, is_row=function == 'HLOOKUP')})"
        case "INDEX", [table, row, column]:
            is_row = not column.isdecimal()
            return f"({row},{column},{_line_of(table, row if is_row else column, is_row)})"
        case "INDIRECT", _:
            return _UNTRACEABLE
    return None


def _line_of(table: str, number: str, is_row: bool) -> str:
    cells = Address.parse(table)
    if not cells or not number.isdecimal() or not int(number):
        return _UNTRACEABLE
    _, top, left, _, _ = cells.read_from("")
    corners = (
        end._replace(row=top + int(number) - 1)
        if is_row
        else end._replace(column=left + int(number) - 1)
        for end in cells.corners
    )
    return str(cells._replace(corners=tuple(corners)))
