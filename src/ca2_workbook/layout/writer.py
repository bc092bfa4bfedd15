"""Writing a calculated plan as .xlsx. The cells are put into what XlsxWriter has written."""

import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from math import inf
from typing import Any

import xlsxwriter

from ca2_workbook.files.progress import counted, now_doing
from ca2_workbook.files.writing import parts_of, sealed, zipped
from ca2_workbook.layout import printing, sizing
from ca2_workbook.layout.charts import native_chart
from ca2_workbook.layout.error_marks import deliberate_cases
from ca2_workbook.layout.placing import Page, Run
from ca2_workbook.layout.plan import Plan
from ca2_workbook.layout.references import Resolver
from ca2_workbook.layout.theme import theme
from ca2_workbook.settings.limits import LARGEST_AMOUNT, Limits
from ca2_workbook.spreadsheets.addresses import address
from ca2_workbook.spreadsheets.engine import Snapshot
from ca2_workbook.spreadsheets.sheet_xml import SharedStrings, Strip, sheet_data
from ca2_workbook.spreadsheets.values import Expression

CREATED = datetime(2000, 1, 1, tzinfo=UTC)  # fixed, so that two builds give the same bytes
_A4 = 9
_STATUS_COLOURS = (("FAIL", "bad"), ("REVIEW", "review"), ("OK", "good"))
_CHART_INSET = 4  # pixels
_ZIP_EFFORT = 3  # twice as fast as the usual 6, for a file that is a seventh larger
_SHEET_PART = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_SHEET_DATA = re.compile(r"<sheetData>.*</sheetData>", re.DOTALL)


def write(plan: Plan, record: Mapping[str, str], results: Snapshot) -> bytes:
    """The workbook, with every formula's value and every chart's points stored in it."""
    file = io.BytesIO()
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    workbook.set_properties({"title": plan.book.title, "created": CREATED})
    for name, text in record.items():
        workbook.set_custom_property(name, text)
    workbook.set_size(2400, 1400)
    workbook.set_tab_ratio(88)
    formats, strings = _Formats(workbook), SharedStrings()
    cells_of = [
        _add_sheet(workbook, formats, page, plan, results)
        for page in counted("Formatting sheet", plan.pages)
    ]
    for name, target in plan.names.items():
        workbook.define_name(name, f"={target}")
    workbook.close()

    def with_cells() -> Iterator[tuple[str, bytes | str]]:
        for name, data in parts_of(file):
            if sheet := _SHEET_PART.fullmatch(name):
                now_doing(f"Writing sheet {sheet[1]} of {len(cells_of)}")
                before, after = _SHEET_DATA.split(data.decode())
                yield name, before + cells_of[int(sheet[1]) - 1](strings) + after
            elif name != "xl/sharedStrings.xml":
                yield name, data
        yield "xl/sharedStrings.xml", strings.xml()

    return sealed(zipped(with_cells(), _ZIP_EFFORT))


class _Formats:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._numbers: dict[tuple[str, bool], int] = {}
        self._statuses: dict[tuple[str, bool], Any] = {}

    def number(self, style: str, can_wrap: bool) -> int:
        """By which a cell refers to the format."""
        if (style, can_wrap) not in self._numbers:
            properties = theme().properties(style) | ({} if can_wrap else {"text_wrap": False})
            self._numbers[style, can_wrap] = self._workbook.add_format(properties)._get_xf_index()
        return self._numbers[style, can_wrap]

    def status(self, colour: str, filled: bool) -> Any:
        if (colour, filled) not in self._statuses:
            colours = theme().colours
            fill = {"bg_color": colours[f"{colour}_fill"]} if filled else {}
            properties = {"font_color": colours[colour], **fill}
            self._statuses[colour, filled] = self._workbook.add_format(properties)
        return self._statuses[colour, filled]


def _add_sheet(
    workbook: Any, formats: _Formats, page: Page, plan: Plan, results: Snapshot
) -> Callable[[SharedStrings], str]:
    """Give XlsxWriter all but the cells, and return what makes their XML when it is needed."""
    worksheet = workbook.add_worksheet(page.sheet.name)
    # These two give the sheet its dimensions, and the workbook a part for its text.
    worksheet.write_string(0, 0, "-")
    worksheet.write_number(page.height - 1, len(page.widths) - 1, 0)
    values = _values(page, results)
    styles = list(map(sizing.style_for, page.runs, values))
    numbers = list(map(formats.number, styles, map(sizing.can_wrap, page.runs)))
    spanned = []
    for run, style in zip(page.runs, styles, strict=True):
        if run.limits:
            _validate(worksheet, run, run.limits)
        if run.link:
            worksheet.write_url(run.row, run.column, f"internal:{run.link}", None, run.contents[0])
        if run.span > 1:
            last = run.column + run.span - 1
            inner = formats.number(style if run.merged else f"{style} inner", run.merged)
            spanned += [Strip(n + 1, run.row, [None], inner) for n in range(run.column, last)]
            if run.merged:
                worksheet.merge_range(run.row, run.column, run.row, last, "")
    _colour_statuses(worksheet, formats, page)
    worksheet.ignore_errors(deliberate_cases(page, values, results.at))
    widths = sizing.column_widths(page, values, styles)
    heights = sizing.row_heights(page, values, widths)
    for column, width in enumerate(widths):
        worksheet.set_column_pixels(column, column, sizing.pixels(width))
    worksheet.set_default_row(sizing.ROW_HEIGHT)
    for row, column, chart in page.charts:
        for above in range(row + chart.rows):  # XlsxWriter places a chart by the rows' heights
            worksheet.set_row(above, heights[above])
        width = sum(map(sizing.pixels, widths[column : column + chart.span]))
        height = sum(heights[below] for below in range(row, row + chart.rows))
        drawn = native_chart(workbook, chart, Resolver(plan.places, page.sheet).place, results.read)
        drawn.set_size({"width": width - _CHART_INSET, "height": height * 4 / 3 - _CHART_INSET})
        options = {"description": chart.description, "object_position": 1}
        worksheet.insert_chart(row, column, drawn, options)
    if page.sheet.keeps_sections:
        page = replace(page, page_breaks=printing.section_breaks(page, widths, heights))
    margin = printing.side_margin(page, widths, heights)
    _set_up(worksheet, page, margin, printing.pages_wide(page, widths))

    def cells(strings: SharedStrings) -> str:
        each = zip(page.runs, numbers, _values(page, results), strict=True)
        strips = [Strip(r.column, r.row, r.contents, style, stored) for r, style, stored in each]
        return sheet_data(strips + spanned, strings, heights)

    return cells


def _values(page: Page, results: Snapshot) -> list[Sequence[Any]]:
    columns = results.sheets[page.sheet.name]
    return [
        run.contents
        if type(run.contents[0]) is str
        else columns[run.column][run.row : run.row + len(run.contents)]
        for run in page.runs
    ]


def _validate(worksheet: Any, run: Run, limits: Limits) -> None:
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


def _colour_statuses(worksheet: Any, formats: _Formats, page: Page) -> None:
    """A rule for each column, since Excel reads a rule from the top left of all of its cells."""
    columns: dict[tuple[int, bool], list[int]] = {}
    for run in page.runs:
        is_status = " status" in run.style
        if (is_status or "banner" in run.style) and isinstance(run.contents[0], Expression):
            columns.setdefault((run.column, is_status), []).append(run.row)
    for (column, is_filled), rows in columns.items():
        cells = [address(row, column) for row in sorted(rows)]
        for word, colour in _STATUS_COLOURS:
            rule = {"type": "text", "criteria": "containing", "value": word, "stop_if_true": True}
            rule |= {"format": formats.status(colour, is_filled), "multi_range": " ".join(cells)}
            worksheet.conditional_format(cells[0], rule)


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
