"""Writing a calculated plan as .xlsx."""

import io
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from math import inf
from typing import Any

import xlsxwriter

from ca2_workbook.files.progress import counted, now_doing
from ca2_workbook.files.writing import sealed
from ca2_workbook.layout import printing, sizing
from ca2_workbook.layout.charts import native_chart
from ca2_workbook.layout.filling import Filled, filled_down
from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.layout.plan import Plan
from ca2_workbook.layout.record import as_properties
from ca2_workbook.layout.references import Resolver
from ca2_workbook.layout.theme import theme
from ca2_workbook.layout.triangles import deliberate_cases
from ca2_workbook.settings.limits import LARGEST_AMOUNT
from ca2_workbook.spreadsheets.addresses import Area, address
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.spreadsheets.values import Expression, Value, escaped

CREATED = datetime(2000, 1, 1, tzinfo=UTC)  # fixed, so that two builds give the same bytes
_A4 = 9
_STATUS_COLOURS = (("FAIL", "bad"), ("REVIEW", "review"), ("OK", "good"))
_CHART_INSET = 4  # pixels


def write(plan: Plan, calculation: Calculation) -> bytes:
    """The workbook, with every formula's value and every chart's points stored in it."""
    file = io.BytesIO()
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    workbook.set_properties({"title": plan.book.title, "created": CREATED})
    now_doing("Recording what was built")
    for name, text in as_properties(plan).items():
        workbook.set_custom_property(name, text)
    workbook.set_size(2400, 1400)
    workbook.set_tab_ratio(88)
    formats = _Formats(workbook)
    charted = _charted(plan)
    for page in counted("Writing sheet", plan.pages):
        _write_page(workbook, formats, page, plan, calculation, charted)
    for name, target in plan.names.items():
        workbook.define_name(name, f"={target}")
    now_doing("Saving")
    workbook.close()

    def left_to_fill(number: int) -> Filled:
        page = plan.pages[number]
        runs = (run for run in page.runs if _is_filled_later(run, charted))
        return ((run, _values(run, page.sheet.name, calculation)) for run in runs)

    return sealed(filled_down(file.getvalue(), left_to_fill))


def _charted(plan: Plan) -> set[str]:
    """The keys of the columns from which XlsxWriter must take a chart's points."""
    return {
        name
        for page in plan.pages
        for _, _, chart in page.charts
        for key in (chart.across, *chart.series)
        for name in (key, page.sheet.qualified(key))
    }


def _is_filled_later(run: Run, charted: set[str]) -> bool:
    is_long = len(run.contents) > 1 and isinstance(run.contents[0], Expression)
    return is_long and run.key not in charted


class _Formats:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._made: dict[tuple[str, bool], Any] = {}

    def of(self, run: Run, extra_style: str = "") -> Any:
        key = (f"{run.style} {extra_style}", sizing.wraps(run))
        if key not in self._made:
            properties = theme().properties(key[0]) | {"text_wrap": key[1]}
            self._made[key] = self._workbook.add_format(properties)
        return self._made[key]

    def status(self, colour: str, filled: bool) -> Any:
        if (colour, filled) not in self._made:
            colours = theme().colours
            fill = {"bg_color": colours[f"{colour}_fill"]} if filled else {}
            properties = {"font_color": colours[colour], **fill}
            self._made[colour, filled] = self._workbook.add_format(properties)
        return self._made[colour, filled]


def _write_page(
    workbook: Any,
    formats: _Formats,
    page: Page,
    plan: Plan,
    calculation: Calculation,
    charted: set[str],
) -> None:
    worksheet = workbook.add_worksheet(page.sheet.name)
    values = [_values(run, page.sheet.name, calculation) for run in page.runs]
    page = replace(page, runs=list(map(sizing.with_enough_decimals, page.runs, values)))
    for run, stored in zip(page.runs, values, strict=True):
        _write_run(
            worksheet, run, stored[:1] if _is_filled_later(run, charted) else stored, formats
        )
        _validate(worksheet, run)
    for style in ("banner", "status"):
        _colour_statuses(worksheet, formats, page, style)

    worksheet.ignore_errors(deliberate_cases(page, values, calculation.at))

    widths = sizing.column_widths(page, values)
    heights = sizing.row_heights(page, values, widths)
    for column, width in enumerate(widths):
        worksheet.set_column_pixels(column, column, sizing.pixels(width))
    worksheet.set_default_row(sizing.ROW_HEIGHT)
    for row in range(page.height):  # every one, so that each is there to be filled
        worksheet.set_row(row, heights.get(row, sizing.ROW_HEIGHT))
    for row, column, chart in page.charts:
        width = sum(map(sizing.pixels, widths[column : column + chart.span]))
        height = sum(heights.get(r, sizing.ROW_HEIGHT) for r in range(row, row + chart.rows))
        drawn = native_chart(workbook, chart, Resolver(plan.places, page.sheet).place)
        drawn.set_size({"width": width - _CHART_INSET, "height": height * 4 / 3 - _CHART_INSET})
        options = {"description": chart.description, "object_position": 1}
        worksheet.insert_chart(row, column, drawn, options)
    if page.sheet.keeps_sections:
        page = replace(page, page_breaks=printing.section_breaks(page, widths, heights))
    _set_up(
        worksheet,
        page,
        printing.side_margin(page, widths, heights),
        printing.pages_wide(page, widths),
    )


def _values(run: Run, sheet: str, calculation: Calculation) -> list[Value]:
    if isinstance(run.contents[0], Expression):
        return calculation.read(Area(sheet, run.row, run.column, len(run.contents)))
    return [value if isinstance(value, str | float | int) else None for value in run.contents]


def _write_run(worksheet: Any, run: Run, values: Sequence[Value], formats: _Formats) -> None:
    last_column, cell_format = run.column + run.span - 1, formats.of(run)
    if run.merged and run.span > 1:
        worksheet.merge_range(run.row, run.column, run.row, last_column, "", cell_format)
    else:
        for column in range(run.column + 1, last_column + 1):
            worksheet.write_blank(run.row, column, None, formats.of(run, "inner"))
    for row, (content, value) in enumerate(zip(run.contents, values, strict=False), start=run.row):
        if isinstance(content, Expression):
            # XlsxWriter protects typed text from being read as an escape, but not stored text.
            stored = escaped(value) if isinstance(value, str) else value
            worksheet.write_formula(row, run.column, content, cell_format, stored)
        elif run.link:
            worksheet.write_url(row, run.column, f"internal:{run.link}", cell_format, content)
        elif isinstance(content, str) and content:
            worksheet.write_string(row, run.column, content, cell_format)
        elif isinstance(content, float | int):
            worksheet.write_number(row, run.column, content, cell_format)
        else:
            worksheet.write_blank(row, run.column, None, cell_format)


def _validate(worksheet: Any, run: Run) -> None:
    limits = run.limits
    if limits is None:
        return
    rule: dict[str, object] = {"validate": "integer" if limits.whole else "decimal"}
    if limits.highest == inf:
        rule |= {
            "criteria": ">" if limits.above_lowest else ">=",
            "value": max(limits.lowest, -LARGEST_AMOUNT),
        }
    else:
        lowest = limits.lowest + (1e-9 if limits.above_lowest else 0)
        rule |= {"criteria": "between", "minimum": lowest, "maximum": limits.highest}
    rule |= {"error_title": "Out of range", "error_message": f"Enter {limits}."}
    last_row = run.row + len(run.contents) - 1
    worksheet.data_validation(run.row, run.column, last_row, run.column, rule)


def _colour_statuses(worksheet: Any, formats: _Formats, page: Page, style: str) -> None:
    runs = [
        run
        for run in page.runs
        if style in run.style.split() and isinstance(run.contents[0], Expression)
    ]
    cells = " ".join(address(run.row, run.column) for run in runs)
    for word, colour in _STATUS_COLOURS if runs else ():
        rule = {"type": "text", "criteria": "containing", "value": word, "stop_if_true": True}
        rule |= {"format": formats.status(colour, filled=style == "status"), "multi_range": cells}
        worksheet.conditional_format(address(runs[0].row, runs[0].column), rule)


def _set_up(worksheet: Any, page: Page, margin: float, pages_wide: int) -> None:
    look = theme()
    worksheet.set_tab_color(look.colours[look.tabs[page.sheet.tab]])
    worksheet.hide_gridlines(2)
    worksheet.freeze_panes(*page.frozen)
    worksheet.set_paper(_A4)
    if page.sheet.landscape:
        worksheet.set_landscape()
    worksheet.set_margins(margin, margin, printing.TOP_MARGIN, printing.BOTTOM_MARGIN)
    worksheet.center_horizontally()
    worksheet.fit_to_pages(pages_wide, 0)
    if pages_wide > 1:
        worksheet.repeat_columns(0)
    worksheet.print_area(0, 0, page.height - 1, len(page.widths) - 1)
    worksheet.repeat_rows(*page.repeated_rows)
    worksheet.set_h_pagebreaks(page.page_breaks)
    worksheet.set_footer("&L&9&A&R&9Page &P of &N")
