"""The Society of Actuaries' tables, as XTbML or as its CSV download.

Both declare what they hold and what their axes are. That is turned into plain headings here, and
the figures are then found and checked like any others.
"""

from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import parse_xml
from ca2_workbook.spreadsheets.addresses import Position
from ca2_workbook.spreadsheets.values import Entry, tidied
from ca2_workbook.tables.built_in import am92
from ca2_workbook.tables.life_table import SelectRates
from ca2_workbook.tables.reading.ages import age_in
from ca2_workbook.tables.reading.blocks import find_blocks
from ca2_workbook.tables.reading.figures import ColumnSection
from ca2_workbook.tables.reading.grid import Grid, is_number, text_of
from ca2_workbook.tables.reading.headings import other_rate
from ca2_workbook.tables.reading.rates import require_probabilities
from ca2_workbook.tables.reading.select import ULTIMATE_NOTE, complete_rows, share_above
from ca2_workbook.tables.reading.words import plain

_MORTALITY = ("mortality", "cso", "life table", "group life")
_FIRST_ROW = "Row\\Column"


@dataclass
class _Part:
    """One of a file's tables. Its cells start at the row of column labels."""

    facts: dict[str, list[str]] = field(default_factory=dict)
    cells: dict[Position, Entry] = field(default_factory=dict)

    def fact(self, name: str) -> str:
        return next(iter(self.facts.get(name, ())), "")

    @property
    def axes(self) -> list[str]:
        return [plain(axis) for axis in self.facts.get("AxisName", ())]

    @property
    def labels(self) -> list[Position]:
        top = min(self.cells, default=(0, 0))[0]
        return [at for at in self.cells if at[0] == top]

    @property
    def by_duration(self) -> bool:
        return len(self.axes) == 2 and self.axes[0] == "age" and self.axes[1].startswith("du")

    @property
    def is_select(self) -> bool:
        """A column for each duration. A lone duration after the first is the ultimate rates."""
        return self.by_duration and (
            len(self.labels) > 2 or self.fact("FirstDuration") in ("0", "1")
        )


def is_download(grid: Grid) -> bool:
    first_column = grid.columns.get(0, {}).values()
    return _FIRST_ROW in first_column and "Table #" in first_column


def download_grids(grid: Grid) -> list[Grid]:
    parts = [_Part()]
    for row, cells in grid.rows.items():
        label = text_of(cells.get(0, ""))
        if label == "Table #":
            parts.append(_Part())
        elif label == _FIRST_ROW or parts[-1].cells:
            parts[-1].cells |= {(row, column): entry for column, entry in cells.items()}
        else:
            name = label.rpartition("->")[2].rstrip(":").replace(" ", "")
            parts[-1].facts[name] = [text_of(e) for column, e in cells.items() if column]
    for part in parts:
        part.facts["FirstDuration"] = part.facts.get("MinScaleValue", [])[1:]
    return _grids(grid, parts[0], parts[1:])


def xtbml_grids(text: str, name: str) -> list[Grid]:
    root = parse_xml(text.strip(), name)
    if root.tag != "XTbML":
        raise InputError(f"{name} is XML or a web page but not XTbML: save it as .xlsx or .csv.")
    about = _Part({item.tag: [_text(item)] for item in root.iterfind("ContentClassification/*")})
    parts = []
    for table in root.iterfind("Table"):
        part = _Part({item.tag: [_text(item)] for item in table.iterfind("MetaData/*")})
        part.facts["AxisName"] = [
            _text(name) for name in table.iterfind("MetaData/AxisDef/AxisName")
        ]
        part.facts["FirstDuration"] = [_text(v) for v in table.iter("MinScaleValue")][1:]
        part.cells = _xtbml_cells(table)
        parts.append(part)
    return _grids(Grid(name, "", {}, by_age=True), about, parts)


def _text(element: Element) -> str:
    return " ".join((element.text or "").split())


def _xtbml_cells(table: Element) -> dict[Position, Entry]:
    """The values laid out as in the CSV download."""
    rows: list[tuple[str, dict[str, str]]] = []
    for axis in table.iterfind("Values/Axis"):
        found = [(value.get("t", ""), _text(value)) for value in axis.iter("Y")]
        if "t" in axis.attrib:
            rows.append((axis.attrib["t"], dict(found)))
        else:
            rows += [(age, {"1": value}) for age, value in found]
    labels = dict.fromkeys(label for _, values in rows for label in values)
    columns = {label: number for number, label in enumerate(labels, start=1)}
    cells: dict[Position, Entry] = {
        (0, 0): _FIRST_ROW,
        **{(0, n): text for text, n in columns.items()},
    }
    for row, (age, values) in enumerate(rows, start=1):
        cells[row, 0] = age
        cells |= {(row, columns[label]): value for label, value in values.items()}
    return tidied(cells)


def _require_mortality(subject: str, about: _Part, parts: list[_Part]) -> None:
    content = about.fact("ContentType")
    if not any(word in plain(content) for word in _MORTALITY):
        held = f"its content type is {content or 'not given'}"
    elif other_rate(about.fact("TableName")):
        held = "its name says that it holds other rates or factors"
    else:
        held = ""
    if held:
        raise InputError(f"{subject} is not a life table ({held}): choose a mortality table.")
    if any(part.fact("ScalingFactor") not in ("", "0") for part in parts):
        raise InputError(f"{subject} has a scaling factor: save its rates, unscaled, as CSV.")


def _grids(source: Grid, about: _Part, parts: list[_Part]) -> list[Grid]:
    name, content = about.fact("TableName"), about.fact("ContentType")
    subject = f'{source.file} ("{name}")'
    _require_mortality(subject, about, parts)
    select = [part for part in parts if part.is_select]
    usable = [
        (number, part)
        for number, part in enumerate(parts, start=1)
        if part.cells and not part.is_select and (part.axes in ([], ["age"]) or part.by_duration)
    ]
    by_year = [
        (n, part)
        for n, part in enumerate(parts, start=1)
        if part.axes == ["age", "year"] and part.cells
    ]
    if not usable and not by_year:
        axes = " and ".join(parts[0].axes) if parts else "nothing"
        raise InputError(
            f"{subject} gives rates by {axes}, with no ultimate rates by age alone: choose a "
            "table that has them."
        )
    source = replace(source, name=name)
    grids = [
        replace(
            _headed(source, part, "life table" in plain(content)),
            sheet=str(number) if len(usable or by_year) > 1 else "",
            description=part.fact("TableDescription").removeprefix(name).strip(" .,-–"),
        )
        for number, part in usable or by_year
    ]
    if not select:
        return grids
    notes = (ULTIMATE_NOTE,)
    rates, why_not = None, "its select rates are in several pieces"
    if len(select) == len(grids) == 1:
        rates, why_not = _select(source, about, select[0], grids[0])
    return [replace(grid, notes=notes, select=rates, why_no_select=why_not) for grid in grids]


def _headed(source: Grid, part: _Part, may_be_lx: bool) -> Grid:
    corner, *labels = part.labels
    first = part.cells.get((corner[0] + 1, 1), "")
    is_lx = may_be_lx and is_number(first) and not text_of(first).startswith(("0.", "0,"))
    cells = part.cells | {corner: "age"}
    if len(labels) == 1:
        cells[labels[0]] = "lx" if is_lx else "qx"
    else:
        # Some generation tables hold survivors from a radix of 1, so their shape has a say.
        cells |= {(row - 1, column): "lx" if is_lx else "mortality" for row, column in labels}
    return replace(source, cells=cells)


def _rates_by_column(grid: Grid) -> list[dict[int, float]]:
    columns = []
    for block in find_blocks(grid)[:1]:
        for column in block.columns:
            figures = ColumnSection(block, column).readings()[0]
            require_probabilities(grid, figures)
            columns.append({figure.age: float(figure.value) for figure in figures})
    return columns


def _select(
    source: Grid, about: _Part, part: _Part, ultimate: Grid
) -> tuple[SelectRates | None, str]:
    """The select rates by age at selection, or why they cannot be trusted."""
    try:
        columns = _rates_by_column(_headed(source, part, may_be_lx=False))
        ultimate_rates = _rates_by_column(ultimate)[0]
    except (InputError, IndexError):
        return None, "its select rates are not all probabilities"
    ages = [age_in(entry) for (_, column), entry in part.cells.items() if column == 0]
    if len(ages) > 2 and ages[1] is not None and ages[2] != ages[1] + 1:
        return None, "its select rates are not by single years of age"
    # The SOA's copies of some CMI tables keep the CMI's attained-age rows under its own headings.
    built_in = am92().select
    assert built_in
    is_am92_by_attained_age = len(columns) == 2 and all(
        columns[1].get(age + 1) == built_in.rates[age - built_in.first_age][1]
        for age in (40, 50, 60)
    )
    if is_am92_by_attained_age or "[x-t]+t" in part.fact("TableDescription"):
        columns = [{age - t: q for age, q in column.items()} for t, column in enumerate(columns)]
    elif (
        len(columns) > 1
        and _is_from_the_cmi(about)
        and share_above(columns[-1], ultimate_rates) <= 0.5
    ):
        return None, (
            "this copy of a CMI table may hold its select rates by attained age, under headings "
            "that say age at selection. Use the CMI's own file"
        )
    return complete_rows(columns), "its select rates are incomplete"


def _is_from_the_cmi(about: _Part) -> bool:
    credits = (
        about.fact("ProviderDomain") + about.fact("ProviderName") + about.fact("TableReference")
    )
    return "actuaries.org.uk" in credits or "Continuous Mortality" in credits
