"""Recalculation, by formualizer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from html import escape
from typing import Any

import formualizer

from ca2_workbook.files.writing import zipped
from ca2_workbook.spreadsheets.addresses import Area, Position, scope_and_name
from ca2_workbook.spreadsheets.sheet_xml import NAMESPACE, SharedStrings, Strip, sheet_data
from ca2_workbook.spreadsheets.values import Entry, ErrorValue, Expression, Value

_ERROR_CODES = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?", "Num": "#NUM!", "Ref": "#REF!"}
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_DOCUMENT = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# The package that it loads is our own, and its usual limits would refuse 500 long contracts.
_NO_LIMITS = dict.fromkeys(
    ("max_input_bytes", "max_expanded_bytes", "max_part_bytes", "max_entries"), 2**31 - 1
)
_PLAIN_VALUES = {float, str, type(None)}

Contents = Mapping[str, Mapping[Position, Entry] | Iterable[Strip]]  # by sheet


class CannotCalculateError(Exception):
    """The engine gave up on the workbook as a whole."""


class Calculated(ABC):
    """A workbook's values, which can be read by key."""

    areas: Mapping[str, Area]

    @abstractmethod
    def read(self, area: Area) -> list[Value]: ...

    def at(self, sheet: str, position: Position) -> Value:
        return self.read(Area(sheet, *position))[0]

    def column(self, key: str) -> list[Value]:
        return self.read(self.areas[key])

    def value(self, key: str) -> Value:
        return self.column(key)[0]

    def numbers(self, key: str) -> list[float]:
        return as_numbers(self.column(key))

    def number(self, key: str) -> float:
        return self.numbers(key)[0]


class Snapshot(Calculated):
    """Values copied out of the engine, which needs ten times the memory."""

    def __init__(self, sheets: Mapping[str, list[list[Value]]], areas: Mapping[str, Area]) -> None:
        self.sheets, self.areas = sheets, areas  # each sheet is a list of its columns

    def read(self, area: Area) -> list[Value]:
        sheet, row, column, rows = area
        columns = self.sheets[sheet]
        found = columns[column][row : row + rows] if column < len(columns) else []
        return found + [None] * (rows - len(found))


class Calculation(Calculated):
    """A workbook in the engine, where its cells can be changed."""

    def __init__(
        self,
        cells: Contents,
        names: Mapping[str, str],
        areas: Mapping[str, Area],
        meanwhile: Callable[[], object] = lambda: None,
    ) -> None:
        """The engine works outside Python, so `meanwhile` can use another core."""
        self.areas = areas
        self._is_current = True
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False  # recursions are long chains: threads only add waiting
        config = formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        package = zipped(_parts(cells, names), effort=1)

        def calculated() -> formualizer.Workbook:
            workbook = formualizer.Workbook.from_bytes(
                package, config=config, load_limits=_NO_LIMITS
            )
            workbook.set_temporal_egress("serial")  # a date is a number, as in the file
            workbook.evaluate_all()
            return workbook

        with ThreadPoolExecutor(1) as thread:
            calculating = thread.submit(calculated)
            meanwhile()
        if error := calculating.exception():  # its exceptions share no base class
            raise CannotCalculateError(str(error)) from error
        self._workbook = calculating.result()

    def read(self, area: Area) -> list[Value]:
        sheet, row, column, rows = area
        return [_value(line[0]) for line in self._rows(sheet, row, column, rows, 1)]

    def at(self, sheet: str, position: Position) -> Value:
        self._catch_up()
        return _value(self._workbook.get_value(sheet, position[0] + 1, position[1] + 1))

    def snapshot(self, sizes: Mapping[str, tuple[int, int]]) -> Snapshot:
        """The values in so many rows and columns of each sheet."""

        def columns(sheet: str) -> Iterator[list[Value]]:
            for cells in zip(*self._rows(sheet, 0, 0, *sizes[sheet]), strict=True):
                yield list(cells if {*map(type, cells)} <= _PLAIN_VALUES else map(_value, cells))

        return Snapshot({sheet: list(columns(sheet)) for sheet in sizes}, self.areas)

    @contextmanager
    def changed(self, changes: Mapping[Area, Sequence[Value]]) -> Iterator[None]:
        """Recalculate with other contents in these cells, then put the old ones back."""
        before = {
            area: [self._content(area.sheet, at) for at in area.positions] for area in changes
        }
        self._enter(changes)
        try:
            yield
        finally:
            self._enter(before)

    def _rows(self, sheet: str, top: int, left: int, rows: int, columns: int) -> list[list[Any]]:
        self._catch_up()
        cells = formualizer.RangeAddress(sheet, top + 1, left + 1, top + rows, left + columns)
        return self._workbook.sheet(sheet).get_values(cells)

    def _content(self, sheet: str, at: Position) -> Value:
        cell = (sheet, at[0] + 1, at[1] + 1)
        formula = self._workbook.get_formula(*cell)
        return Expression(formula) if formula else _value(self._workbook.get_value(*cell))

    def _enter(self, changes: Mapping[Area, Sequence[Value]]) -> None:
        for area, contents in changes.items():
            for (row, column), content in zip(area.positions, contents, strict=True):
                if isinstance(content, Expression):
                    self._workbook.set_formula(area.sheet, row + 1, column + 1, content)
                else:
                    self._workbook.set_value(area.sheet, row + 1, column + 1, content)
        self._is_current = False

    def _catch_up(self) -> None:
        if not self._is_current:
            self._workbook.evaluate_all()
            self._is_current = True


def as_numbers(values: Iterable[Value]) -> list[float]:
    """With NaN for anything else."""
    return [value if isinstance(value, float) else float("nan") for value in values]


def understands(formula: str) -> bool:
    try:
        formualizer.parse(formula)
    except (formualizer.ParserError, formualizer.TokenizerError):
        return False
    return True


@cache
def knows(function: str) -> bool:
    """Whether the engine has this function. A macro, for one, it has not."""
    try:
        trial = Calculation({"Trial": {(0, 0): Expression(f"={function}()")}}, {}, {})
    except CannotCalculateError:
        return False
    return trial.at("Trial", (0, 0)) != "#NAME?"


def _value(value: object) -> Value:
    if value is None or isinstance(value, float | str):
        return value
    if isinstance(value, dict):
        return ErrorValue(_ERROR_CODES.get(value.get("kind", ""), "#VALUE!"))
    return float(value) if isinstance(value, int) else str(value)


def _parts(cells: Contents, names: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """The cells as an unformatted .xlsx, the only way to give the engine defined names."""

    def links(*targets: tuple[str, str]) -> str:
        each = (
            f'<Relationship Id="r{n}" Type="{_DOCUMENT}/{kind}" Target="{target}"/>'
            for n, (kind, target) in enumerate(targets, start=1)
        )
        return f'<Relationships xmlns="{_PACKAGE}">{"".join(each)}</Relationships>'

    sheets = "".join(
        f'<sheet name="{escape(sheet)}" sheetId="{n}" r:id="r{n}"/>'
        for n, sheet in enumerate(cells, start=1)
    )
    scopes = {"": ""} | {sheet: f' localSheetId="{n}"' for n, sheet in enumerate(cells)}
    defined = "".join(
        f'<definedName name="{escape(name)}"{scopes[sheet]}>{escape(target)}</definedName>'
        for scoped, target in names.items()
        for sheet, name in [scope_and_name(scoped)]
    )
    listed = f"<sheets>{sheets}</sheets><definedNames>{defined}</definedNames>"
    files = [("worksheet", f"worksheets/sheet{n + 1}.xml") for n in range(len(cells))]
    yield "_rels/.rels", links(("officeDocument", "xl/workbook.xml"))
    yield "xl/_rels/workbook.xml.rels", links(*files, ("sharedStrings", "sharedStrings.xml"))
    yield (
        "xl/workbook.xml",
        f'<workbook xmlns="{NAMESPACE}" xmlns:r="{_DOCUMENT}">{listed}</workbook>',
    )
    strings = SharedStrings()
    for (_, file), held in zip(files, cells.values(), strict=True):
        data = sheet_data(map(_strip, held.items()) if isinstance(held, Mapping) else held, strings)
        yield f"xl/{file}", f'<worksheet xmlns="{NAMESPACE}">{data}</worksheet>'
    yield "xl/sharedStrings.xml", strings.xml()


def _strip(cell: tuple[Position, Entry]) -> Strip:
    (row, column), content = cell
    if isinstance(content, ErrorValue):
        content = Expression(f"={content}" if understands(f"={content}") else "=#N/A")
    return Strip(column, row, (content,))
