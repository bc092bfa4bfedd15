"""Native charts."""

from collections.abc import Callable
from itertools import cycle
from math import ceil, floor
from typing import Any

from ca2_workbook.layout.blocks import Chart
from ca2_workbook.layout.references import Place
from ca2_workbook.layout.theme import theme
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.values import Value

MOST_MARKED_POINTS = 12


def axis_range(first: int, last: int) -> tuple[int, int, int]:
    """The ends and the step of an axis that holds these whole numbers."""
    step = next(
        step for step in (1, 5, 10, 20, 50, 100, 500, 1000, 5000) if last - first <= 11 * step
    )
    margin = first == last
    return max(0, floor(first / step) * step - margin), ceil(last / step) * step + margin, step


def native_chart(
    workbook: Any,
    chart: Chart,
    place: Callable[[str], Place],
    stored: Callable[[Area], list[Value] | None],
) -> Any:
    """The XlsxWriter chart, given where each key is and what its cells hold."""
    look = theme()

    def points(key: str) -> Area:
        return chart.drawn(place(key).area)

    def source(option: str, area: Area) -> dict[str, Any]:
        return {option: f"={area}", f"{option}_data": stored(area)}

    def heading(key: str) -> dict[str, Any]:
        return source("name", place(key).area._replace(row=place(key).heading_row, rows=1))

    def words(key: str) -> dict[str, Any]:
        area = place(key).area
        return {"name": f"={area}", "data": stored(area)}

    def font(size: int, colour: str, bold: bool = False) -> dict[str, Any]:
        return {"name": look.font, "size": size, "color": look.colours[colour], "bold": bold}

    # A scatter chart, because LibreOffice ignores the label interval on a line chart's axis.
    scatter = {"type": "scatter", "subtype": "straight"}
    drawn = workbook.add_chart({"type": "column"} if chart.kind == "bars" else scatter)
    count = points(chart.across).rows
    for key, style in zip(chart.series, cycle(look.lines), strict=False):
        colour = {"color": look.colours[style["colour"]]}
        marker = {"type": style["marker"], "size": 6, "fill": colour, "border": colour}
        series = {
            **heading(key),
            **source("categories", points(chart.across)),
            **source("values", points(key)),
            "line": colour | {"width": 2.25, "dash_type": style["dash"]},
            "marker": marker if count <= MOST_MARKED_POINTS else {"type": "none"},
        }
        if chart.kind == "bars":
            series |= {"line": {"none": True}, "marker": {}, "fill": colour, "gap": 60}
        elif chart.kind == "stems":  # an error bar of 100% reaches from a point down to the axis
            stem = {"type": "percentage", "value": 100, "direction": "minus", "end_style": 0}
            series |= {"line": {"none": True}, "marker": marker | {"size": 3}}
            series["y_error_bars"] = stem | {"line": colour}
        drawn.add_series(series)
    if chart.marks:
        across, up = (place(key).area for key in chart.marks)
        colour = {"color": look.colours["orange"]}
        drawn.add_series(
            {**heading(chart.marks[0]), **source("categories", across), **source("values", up)}
            | {"line": {"none": True}}
            | {"marker": {"type": "diamond", "size": 9, "fill": colour, "border": colour}}
        )

    first = (place(chart.across).first_index or 0) + chart.first
    lowest, highest, step = axis_range(first, first + count - 1)
    rule = {"color": look.colours["rule"]}
    axis = {"name_font": font(10, "muted"), "num_font": font(10, "ink")}
    drawn.set_title(words(chart.title) | {"name_font": font(12, "navy", bold=True)})
    scale = {"min": lowest, "max": highest, "major_unit": step, "num_format": "0"}
    if chart.across_format or chart.kind == "bars":
        scale = {"num_format": chart.across_format or "0"}
    drawn.set_x_axis(
        axis
        | scale
        | {"name": chart.across_title, "label_position": "low"}
        | {"line": {"color": look.colours["muted"]}}
    )
    drawn.set_y_axis(
        axis
        | words(chart.value_title)
        | {"line": {"none": True}}
        | {"num_format": chart.number_format, "major_gridlines": {"visible": True, "line": rule}}
        | ({"log_base": 10, "crossing": "min"} if chart.logarithmic else {})
        | ({"label_position": "low"} if chart.across_format else {})
        | ({"max": chart.highest} if chart.highest else {})
        | ({"min": 0} if chart.kind == "stems" else {})
    )
    legend = {"position": "bottom", "font": font(9, "ink")}
    drawn.set_legend(legend if chart.series[1:] or chart.marks else {"none": True})
    drawn.set_chartarea({"border": rule})
    return drawn
