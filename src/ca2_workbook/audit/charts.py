"""The charts against the record of what they were built to plot."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ca2_workbook.audit.cells import Comparison
from ca2_workbook.audit.model import BuiltModel, ModelSheet
from ca2_workbook.audit.report import Item, counted, shown
from ca2_workbook.layout.record import ChartRecord
from ca2_workbook.spreadsheets.addresses import Area, Reference
from ca2_workbook.spreadsheets.formulas import LOST, parse
from ca2_workbook.spreadsheets.worksheet import ChartLine, DrawnChart

_Line = tuple[tuple[Reference, ...], ...]  # the cells along a line's foot, and its values


class _Expected(NamedTuple):
    sheet: ModelSheet
    chart: ChartRecord
    series: list[ChartLine]


def compare_charts(
    model: BuiltModel, comparison: Comparison, drawn: Sequence[DrawnChart]
) -> Iterator[Item]:
    """Findings of the kind "chart", and additions of the kind "plot". A chart may change sheets."""
    expected = [
        _Expected(sheet, chart, [_followed(model, comparison, line) for line in chart.lines])
        for sheet in model
        for chart in sheet.record.charts
        if sheet.present
    ]
    pairs = _paired(expected, drawn)
    for number, (sheet, chart, series) in enumerate(expected):
        title = _title(model, chart)
        if number not in pairs:
            yield Item(
                "chart", "chart deleted", sheet.name, meaning=title, expected=_described(series)
            )
            continue
        host, plotted = drawn[pairs[number]]
        found, wanted = set(map(_line, plotted)), set(map(_line, series))
        missing = [s for s in series if _line(s) not in found and LOST not in sum(_line(s), ())]
        others = [s for s in plotted if _line(s) not in wanted]
        if missing:
            message = "chart now plots other cells" if others else "chart has lost a line"
            yield Item(
                "chart", message, host, "", 0, title, _described(others), _described(missing)
            )
        elif len(plotted) > len(series):
            added = f"{counted(len(plotted) - len(series), 'line')} added to the chart"
            yield Item("plot", added, host, meaning=title, found=_described(others))
    ours = set(pairs.values())
    for number, (host, plotted) in enumerate(drawn):
        if number not in ours:
            yield Item("plot", "chart added", host, found=_described(plotted))


def _followed(model: BuiltModel, comparison: Comparison, areas: tuple[Area, Area]) -> ChartLine:
    if areas[0].sheet.upper() in comparison.left_behind:  # which is a finding already
        return ChartLine(*map(str, areas))
    return ChartLine(*(model.followed(str(area)) for area in areas))


def _paired(expected: Sequence[_Expected], drawn: Sequence[DrawnChart]) -> dict[int, int]:
    """For each built chart, the one in the file that is most like it."""
    holders: dict[object, list[int]] = {}
    for number, (host, plotted) in enumerate(drawn):
        for feature in _features(host, plotted):
            holders.setdefault(feature, []).append(number)
    ranked = []
    for built, (sheet, _, series) in enumerate(expected):
        features = _features(sheet.name, series)
        for number in {number for feature in features for number in holders.get(feature, ())}:
            found = _features(*drawn[number])
            ranked.append((-len(features & found) / len(features | found), built, number))
    pairs: dict[int, int] = {}
    taken = set()
    for _, built, number in sorted(ranked):
        if built not in pairs and number not in taken:
            pairs[built] = number
            taken.add(number)
    return pairs


def _features(host: str, plotted: Sequence[ChartLine]) -> set[object]:
    return {host, *(cells for series in plotted for cells in _line(series))}


def _line(series: ChartLine) -> _Line:
    return tuple(parse(cells, "").references for cells in series)


def _described(plotted: Sequence[ChartLine]) -> str:
    lines = (" against ".join(filter(None, series[::-1])) or "typed points" for series in plotted)
    return shown("; ".join(lines))


def _title(model: BuiltModel, chart: ChartRecord) -> str:
    """As the file stores it or, failing that, what its first line shows."""
    title, first = model.record.areas[chart.title], chart.lines[0][1]
    sheet = model[title.sheet]
    at = sheet.place((title.row, title.column))
    stored = host.values.get(at) if (host := sheet.host(title[1:3])) and at else None
    return shown(stored or model[first.sheet].built[first.row, first.column].meaning)
