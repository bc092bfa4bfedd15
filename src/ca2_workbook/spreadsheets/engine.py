"""Recalculation, by formualizer."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from html import escape

import formualizer

from ca2_workbook.spreadsheets.addresses import Area, Position, address, scope_and_name
from ca2_workbook.spreadsheets.values import ErrorValue, Expression, Value, escaped

_ERROR_CODES = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?", "Num": "#NUM!", "Ref": "#REF!"}
_SPREADSHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_DOCUMENT = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# The package that it loads is our own, and its usual limits would refuse 500 long contracts.
_NO_LIMITS = dict.fromkeys(
    ("max_input_bytes", "max_expanded_bytes", "max_part_bytes", "max_entries"), 2**31 - 1
)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class CannotCalculateError(Exception):
    """The engine gave up on the workbook as a whole."""


Contents = Mapping[str, Mapping[Position, str | float]]  # by sheet


class Calculation:
    """A calculated workbook, whose cells can be read by key and changed."""

    def __init__(
        self, cells: Contents, names: Mapping[str, str], areas: Mapping[str, Area]
    ) -> None:
        self.areas = areas
        self._cells = cells
        self._is_current = True
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False  # recursions are long chains: threads only add waiting
        config = formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        try:
            self._workbook = formualizer.Workbook.from_bytes(
                _bare(cells, names), config=config, load_limits=_NO_LIMITS
            )
            self._workbook.set_temporal_egress("serial")  # a date is a number, as in the file
            self._workbook.evaluate_all()
        except Exception as error:  # its exceptions share no base class
            raise CannotCalculateError(str(error)) from error

    def read(self, area: Area) -> list[Value]:
        top, column = area.row + 1, area.column + 1
        cells = formualizer.RangeAddress(area.sheet, top, column, top + area.rows - 1, column)
        self._catch_up()
        return [_value(row[0]) for row in self._workbook.sheet(area.sheet).get_values(cells)]

    def at(self, sheet: str, position: Position) -> Value:
        self._catch_up()
        return _value(self._workbook.get_value(sheet, position[0] + 1, position[1] + 1))

    def column(self, key: str) -> list[Value]:
        return self.read(self.areas[key])

    def value(self, key: str) -> Value:
        return self.column(key)[0]

    def numbers(self, key: str) -> list[float]:
        """A column as numbers, with NaN for anything else."""
        return [v if isinstance(v, float) else float("nan") for v in self.column(key)]

    def number(self, key: str) -> float:
        return self.numbers(key)[0]

    @contextmanager
    def changed(self, changes: Mapping[Area, Sequence[Value]]) -> Iterator[None]:
        """Recalculate with other contents in these cells, then put the old ones back."""
        self._enter(changes)
        try:
            yield
        finally:
            self._enter({a: [self._cells[a.sheet].get(p) for p in a.positions] for a in changes})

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


def _bare(cells: Contents, names: Mapping[str, str]) -> bytes:
    """The cells as an unformatted .xlsx, the only way to give the engine defined names.

    XlsxWriter would take ten times as long over it.
    """
    sheets = "".join(
        f'<sheet name="{escape(sheet)}" sheetId="{n}" r:id="s{n}"/>'
        for n, sheet in enumerate(cells, start=1)
    )
    scopes = {"": ""} | {sheet: f' localSheetId="{n}"' for n, sheet in enumerate(cells)}
    defined = "".join(
        f'<definedName name="{escape(name)}"{scopes[sheet]}>{escape(target)}</definedName>'
        for scoped, target in names.items()
        for sheet, name in [scope_and_name(scoped)]
    )
    links = "".join(
        f'<Relationship Id="s{n}" Type="{_DOCUMENT}/worksheet" Target="worksheets/sheet{n}.xml"/>'
        for n in range(1, len(cells) + 1)
    )
    root = f'<Relationship Id="w" Type="{_DOCUMENT}/officeDocument" Target="xl/workbook.xml"/>'
    parts = {
        "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}">{root}</Relationships>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}">{links}</Relationships>',
        "xl/workbook.xml": f'<workbook xmlns="{_SPREADSHEET}" xmlns:r="{_DOCUMENT}">'
        f"<sheets>{sheets}</sheets><definedNames>{defined}</definedNames></workbook>",
    }
    package = io.BytesIO()
    with zipfile.ZipFile(package, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
        for n, contents in enumerate(cells.values(), start=1):
            archive.writestr(f"xl/worksheets/sheet{n}.xml", _bare_sheet(contents))
    return package.getvalue()


def _bare_sheet(contents: Mapping[Position, str | float]) -> str:
    rows: dict[int, list[str]] = {}
    for position in sorted(contents):
        content = contents[position]
        if isinstance(content, Expression):
            body = f"><f>{escape(content[1:], quote=False)}</f>"
        elif isinstance(content, ErrorValue):
            body = f"><f>{escape(content) if understands('=' + content) else '#N/A'}</f>"
        elif isinstance(content, str):
            text = escape(escaped(_NOT_XML.sub(" ", content)), quote=False)
            body = f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
        else:
            body = f"><v>{float(content)!r}</v>"
        rows.setdefault(position[0], []).append(f'<c r="{address(*position)}"{body}</c>')
    data = "".join(f'<row r="{row + 1}">{"".join(cells)}</row>' for row, cells in rows.items())
    return f'<worksheet xmlns="{_SPREADSHEET}"><sheetData>{data}</sheetData></worksheet>'
