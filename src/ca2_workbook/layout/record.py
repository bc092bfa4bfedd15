"""The record of what was built, kept in the workbook's custom document properties.

It holds each column's first formula and meaning, the typed values, a checksum of each label, the
defined names and what each chart plots. An audit therefore needs none of the code that laid the
workbook out, and any later release can audit it. Excel, LibreOffice and openpyxl all keep custom
properties.
"""

import base64
import json
import lzma
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count, takewhile
from math import nan
from typing import Any, NamedTuple

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import LARGEST_UNPACKED
from ca2_workbook.layout.entries import RecordEntry, SheetEntries, keyed_areas, pack, unpack
from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.layout.plan import Plan
from ca2_workbook.layout.references import Resolver
from ca2_workbook.spreadsheets.addresses import Area, Position
from ca2_workbook.spreadsheets.values import Expression

# Raise this when a cell moves or a formula changes, and keep a workbook of it in tests/released.
LAYOUT_VERSION = 3
VERSION_PROPERTY = "ca2-workbook layout"
LONGEST_RECORD = 200_000  # characters, names included, beyond which some detail is left out
RECORD_LIMIT = 240_000  # Excel's older property sets hold 256 KB
MOST_BUILT_CELLS = 20_000_000
ANY_WORDS = -1  # stands for a label's checksum where there was no room for it
_FEWEST_USES = 10  # of a label that keeps its checksum even then
_PIECE, _LAYOUT_1_PIECE = "ca2", "ca2-workbook record"  # the numbered properties that hold it
_AWKWARD, _PLAIN = "<>&_", ",./:"  # base 85 has characters that a spreadsheet file must escape
_LONGEST_PROPERTY = 255
_COMPRESSION = {"id": lzma.FILTER_LZMA2, "preset": 6, "pb": 0, "lc": 2}


class FormulaRun(NamedTuple):
    row: int
    column: int
    rows: int
    formula: str  # in the first row
    role: str
    meaning: str


class TypedRun(NamedTuple):
    row: int
    column: int
    values: list[float | str | None]
    role: str
    meaning: str
    checksum: int | None = None  # where there was no room for the values, which are then NaN


class ChartRecord(NamedTuple):
    title: str  # a key
    lines: list[tuple[Area, Area]]  # the cells along the foot, and the values


@dataclass
class SheetRecord:
    formulas: list[FormulaRun] = field(default_factory=list)
    typed: list[TypedRun] = field(default_factory=list)
    labels: dict[Position, int] = field(default_factory=dict)
    charts: list[ChartRecord] = field(default_factory=list)

    def has_label(self, at: Position, found: object) -> bool:
        """Whether this is the label that was built here."""
        return isinstance(found, str) and self.labels[at] in (ANY_WORDS, checksum(found))


@dataclass
class Record:
    kind: str
    recipe: dict[str, Any]
    sheets: dict[str, SheetRecord] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    areas: dict[str, Area] = field(default_factory=dict)
    money: set[str] = field(default_factory=set)  # keys


@lru_cache(maxsize=4096)
def checksum(label: str) -> int:
    return zlib.crc32(" ".join(label.split()).encode(errors="replace")) & 0xFFFF


def column_checksum(values: Iterable[object]) -> int:
    """To ten digits, which every program keeps."""
    return checksum(" ".join(f"{v:.10g}" if isinstance(v, float | int) else "-" for v in values))


def as_properties(plan: Plan) -> dict[str, str]:
    """Raises InputError if the workbook would be too large to audit."""
    cells = sum(len(run.contents) for page in plan.pages for run in page.runs)
    if cells > MOST_BUILT_CELLS:
        raise _too_large(f"have {cells:,} cells, and the limit is {MOST_BUILT_CELLS:,}")
    sheets = _entries(plan)
    for economy in (list, _without_rare_labels, _without_table_values):
        sheets = economy(sheets)
        properties = _properties(
            [plan.book.kind, plan.book.recipe, pack(sheets), [s.name for s in sheets]]
        )
        length = sum(map(len, (*properties, *properties.values())))
        if length < LONGEST_RECORD:
            break
    if length >= RECORD_LIMIT:
        raise _too_large(
            f"need a build record of {length:,} characters, and the limit is {RECORD_LIMIT:,}"
        )
    return properties


def from_properties(properties: Mapping[str, str]) -> Record:
    """The record that any release wrote. Raises ValueError if part of it is gone."""
    is_layout_1 = properties.get(VERSION_PROPERTY) == "1"
    name = _LAYOUT_1_PIECE if is_layout_1 else _PIECE
    text = "".join(takewhile(bool, (properties.get(f"{name} {n}", "") for n in count(1))))
    try:
        return _read_layout_1(text) if is_layout_1 else _read(text)
    except (zlib.error, lzma.LZMAError, LookupError, TypeError, StopIteration) as error:
        raise ValueError(error) from error


def _too_large(excess: str) -> InputError:
    return InputError(
        f"The workbook would {excess}, so it could not be audited: "
        "split the file in two, and build each part."
    )


def _properties(record: object) -> dict[str, str]:
    written = json.dumps(record, separators=(",", ":"), ensure_ascii=False)
    data = written.encode(errors="surrogatepass")
    window = {"dict_size": max(len(data), 4096)}  # its memory is ten times this
    packed = lzma.compress(data, filters=[_COMPRESSION | window])
    text = base64.b85encode(packed).decode().translate(str.maketrans(_AWKWARD, _PLAIN))
    pieces = [text[at : at + _LONGEST_PROPERTY] for at in range(0, len(text), _LONGEST_PROPERTY)]
    numbered = {f"{_PIECE} {n}": piece for n, piece in enumerate(pieces, start=1)}
    return {VERSION_PROPERTY: str(LAYOUT_VERSION), **numbered}


def _without_rare_labels(sheets: list[SheetEntries]) -> list[SheetEntries]:
    uses = Counter(e.values for sheet in sheets for e in sheet.entries if e.kind == "label")

    def thinned(entry: RecordEntry) -> RecordEntry:
        is_rare = entry.kind == "label" and uses[entry.values] < _FEWEST_USES
        return entry._replace(values=ANY_WORDS) if is_rare else entry

    return [sheet._replace(entries=list(map(thinned, sheet.entries))) for sheet in sheets]


def _without_table_values(sheets: list[SheetEntries]) -> list[SheetEntries]:
    def thinned(entry: RecordEntry) -> RecordEntry:
        if entry.kind == "typed" and entry.role == "data" and entry.rows > 1:
            return entry._replace(kind="checksum", values=column_checksum(entry.values))
        return entry

    return [sheet._replace(entries=list(map(thinned, sheet.entries))) for sheet in sheets]


def _entries(plan: Plan) -> list[SheetEntries]:
    return [
        SheetEntries(
            page.sheet.name, page.sheet.tab + page.sheet.key, [*_cells(page), *_charts(page, plan)]
        )
        for page in plan.pages
    ]


def _cells(page: Page) -> Iterator[RecordEntry]:
    """A column's key, name and closing row follow it, since together they compress well."""
    places = {place.area[1:3]: (key, place) for key, place in page.places}
    styles = {run.key: run.style for run in page.runs}
    waiting = {(run.row, run.column): run for run in page.runs}
    for at in list(waiting):
        while run := waiting.pop(at, None):
            if at in places:
                key, place = places[at]
                role = "money" * ("money" in styles.get(key, ""))
                yield RecordEntry("key", *place.area[1:], key, role=role)
                if place.name:
                    yield RecordEntry("name", *at, 1, place.name, str(place.named_area))
            if entry := _entry(run):
                yield entry
            if run.key and run.is_in_a_table:
                at = (run.row + len(run.contents), run.column)


def _entry(run: Run) -> RecordEntry | None:
    first, rows = run.contents[0], len(run.contents)
    if type(first) is str and not run.key:
        return RecordEntry("label", run.row, run.column, values=checksum(first)) if first else None
    if first is None and rows == 1:
        return None
    formula = ""
    values: object = None
    if isinstance(first, Expression):
        kind, formula = "formula", first
    elif isinstance(first, int) and list(run.contents) == list(range(first, first + rows)):
        kind, values = "counting", first
    else:
        kind, values = "typed", tuple(run.contents)
    return RecordEntry(kind, run.row, run.column, rows, "", formula, run.role, run.meaning, values)


def _charts(page: Page, plan: Plan) -> Iterator[RecordEntry]:
    place = Resolver(plan.places, page.sheet).place
    for _, _, chart in page.charts:
        areas = [chart.drawn(place(key).area) for key in (chart.across, *chart.series)]
        own_title = page.sheet.qualified(chart.title)
        title = own_title if own_title in plan.places else chart.title
        tops = "\n".join(str(area.cell(0)) for area in areas)
        if chart.marks:
            tops += "\t" + "\t".join(str(place(key).area) for key in chart.marks)
        yield RecordEntry("chart", 0, 0, areas[0].rows, title, tops)


def _chart(title: str, cells: str, rows: int) -> ChartRecord:
    tops, *marks = cells.split("\t")
    across, *series = (_area(top)._replace(rows=rows) for top in tops.split("\n"))
    lines = [(across, values) for values in series]
    return ChartRecord(title, [*lines, (_area(marks[0]), _area(marks[1]))] if marks else lines)


def _area(reference: str) -> Area:
    if area := Area.parse(reference):
        return area
    raise ValueError(f"{reference} is not in one column")


def _read(text: str) -> Record:
    packed = base64.b85decode(text.translate(str.maketrans(_PLAIN, _AWKWARD)))
    written = lzma.LZMADecompressor().decompress(packed, LARGEST_UNPACKED)
    kind, recipe, steps, *names = json.loads(written)
    sheets = unpack(steps, names and names[0], MOST_BUILT_CELLS)
    record = Record(kind, recipe, areas=keyed_areas(sheets))
    for name, _, entries in sheets:
        sheet = record.sheets[name] = SheetRecord()
        for kind, row, column, rows, subject, formula, role, meaning, values in entries:
            match kind:
                case "label":
                    sheet.labels[row, column] = values
                case "formula":
                    sheet.formulas.append(FormulaRun(row, column, rows, formula, role, meaning))
                case "typed" | "counting":
                    typed = list(values) if kind == "typed" else list(range(values, values + rows))
                    sheet.typed.append(TypedRun(row, column, typed, role, meaning))
                case "checksum":
                    sheet.typed.append(TypedRun(row, column, [nan] * rows, role, meaning, values))
                case "key" if role == "money":
                    record.money.add(subject)
                case "name":
                    record.names[subject] = formula
                case "chart":
                    sheet.charts.append(_chart(subject, formula, rows))
    return record


def _read_layout_1(text: str) -> Record:
    stored = json.loads(zlib.decompressobj().decompress(base64.b64decode(text), LARGEST_UNPACKED))
    record = Record(stored["kind"], stored["recipe"], names=stored["names"])
    for name, prefix, formulas, typed, labels, keys in stored["sheets"]:
        record.sheets[name] = SheetRecord(
            [FormulaRun(*run) for run in formulas],
            [TypedRun(*run) for run in typed],
            {(row, column): total for row, column, total in labels},
        )
        record.areas |= {prefix + key: Area(name, *area) for key, area in keys.items()}
    return record
