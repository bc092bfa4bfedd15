"""An .xlsx file's cells, read sparsely.

The usual readers fill the whole rectangle out to the farthest cell, so one stray entry can cost
gigabytes, and none gives a formula and its stored value in one pass.
"""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ca2_workbook.files.reading import MOST_CELLS, Archive, damaged, parse_xml, too_large
from ca2_workbook.spreadsheets.addresses import Position, position, sheet_prefix
from ca2_workbook.spreadsheets.values import unescaped
from ca2_workbook.spreadsheets.worksheet import ChartLine, DrawnChart, Worksheet
from ca2_workbook.spreadsheets.xlsx_sheet import SheetReader

WORKBOOK_PART = "xl/workbook.xml"
_BUILT_IN_PERCENT_FORMATS = ("9", "10")
_TAGS_PER_CELL = 6
_STORED_POINTS = re.compile(rb"<((?:\w+:)?(?:num|str)Cache)>.*?</\1>", re.DOTALL)
# What Excel writes for older programs ahead of a threaded comment, in any language.
_PLACEHOLDER = re.compile(r"\A\[[^\]]*\].*?linkid=870924[^\n]*\s*(?:[^\n:]*:\n\s*)?", re.DOTALL)


class ExcelTable(NamedTuple):
    name: str
    sheet: str
    cells: str
    columns: list[str]
    heading_rows: int
    total_rows: int


class XlsxFile:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._workbook = self._tree(WORKBOOK_PART)

    @property
    def names(self) -> dict[str, str]:
        """The defined names that hold throughout the workbook."""
        return {
            name.get("name", ""): name.text or ""
            for name in self._workbook.iter("definedName")
            if "localSheetId" not in name.attrib
        }

    @property
    def local_names(self) -> dict[str, str]:
        """The defined names that hold on one sheet, spelt as in 'Contract 1'!qx."""
        sheets = enumerate(self._workbook.iter("sheet"))
        prefixes = {str(number): sheet_prefix(sheet.get("name", "")) for number, sheet in sheets}
        return {
            prefix + name.get("name", ""): name.text or ""
            for name in self._workbook.iter("definedName")
            if (prefix := prefixes.get(name.get("localSheetId", "")))
        }

    @property
    def calculation_settings(self) -> dict[str, str]:
        return next((dict(settings.attrib) for settings in self._workbook.iter("calcPr")), {})

    @property
    def properties(self) -> dict[str, str]:
        if "docProps/custom.xml" not in self._archive:
            return {}
        custom = self._tree("docProps/custom.xml")
        return {item.get("name", ""): "".join(item.itertext()).strip() for item in custom}

    def worksheets(self, most_cells: int = MOST_CELLS) -> list[Worksheet]:
        sheets = [
            (Worksheet(sheet.get("name", ""), sheet.get("state", "visible") != "visible"), part)
            for sheet, part in self._sheet_parts()
        ]
        parts = dict(self._links(WORKBOOK_PART).values())
        shared = parts.get("sharedStrings", "")
        self._count_cells([*(part for _, part in sheets), shared], most_cells)
        strings = self._strings(shared)
        percent_styles = self._percent_styles(parts.get("styles", ""))
        for sheet, part in sheets:
            reader = SheetReader(sheet, strings, percent_styles)
            self._archive.stream(part, reader.start, reader.end, reader.text.append)
            sheet.comments = self._comments(part)
        return [sheet for sheet, _ in sheets]

    def charts(self, sheets: list[Worksheet]) -> Iterator[DrawnChart]:
        for sheet, (_, part) in zip(sheets, self._sheet_parts(), strict=True):
            _, drawing = self._links(part).get(sheet.drawing, ("", ""))
            links = self._links(drawing)
            for frame in self._tree(drawing).iter("chart") if drawing in self._archive else ():
                kind, chart = links.get(frame.get("id", ""), ("", ""))
                if kind == "chart" and chart in self._archive:
                    xml = _STORED_POINTS.sub(b"", self._archive.read(chart))
                    yield DrawnChart(sheet.name, _plotted(parse_xml(xml, self._archive.name)))

    def tables(self) -> Iterator[ExcelTable]:
        for sheet, sheet_part in self._sheet_parts():
            for kind, part in self._links(sheet_part).values():
                if kind == "table" and part in self._archive:
                    table = self._tree(part)
                    yield ExcelTable(
                        table.get("displayName", ""),
                        sheet.get("name", ""),
                        table.get("ref", ""),
                        [unescaped(column.get("name", "")) for column in table.iter("tableColumn")],
                        table.get("headerRowCount") != "0",
                        table.get("totalsRowCount") == "1",
                    )

    def _sheet_parts(self) -> list[tuple[Element, str]]:
        links = self._links(WORKBOOK_PART)
        return [
            (sheet, links.get(sheet.get("id", ""), ("", "a sheet"))[1])
            for sheet in self._workbook.iter("sheet")
            if sheet.get("id")  # an old macro module is listed as a sheet, but has no part
        ]

    def _count_cells(self, parts: list[str], most: int) -> None:
        """Refuse an enormous workbook before spending any time on parsing it."""
        cells = tags = 0
        for part in filter(None, parts):
            xml = self._archive.read(part)
            cells += xml.count(b"<c ") + xml.count(b"<c>")
            tags += xml.count(b"<")
            if cells > most or tags > most * _TAGS_PER_CELL:
                raise too_large(self._archive.name, f"has more than {most:,} cells")

    def _tree(self, part: str) -> Element:
        return parse_xml(self._archive.read(part), self._archive.name)

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by identifier."""
        folder, name = posixpath.split(part)
        listing = f"{folder}/_rels/{name}.rels"
        return {
            link.get("Id", ""): (
                posixpath.basename(link.get("Type", "")),
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in (self._tree(listing) if listing in self._archive else ())
        }

    def _strings(self, part: str) -> list[str]:
        return [_rich_text(item) for item in self._tree(part).iter("si")] if part else []

    def _comments(self, sheet_part: str) -> dict[Position, str]:
        parts = dict(self._links(sheet_part).values())
        notes, threads = parts.get("comments"), parts.get("threadedComment")
        words = {
            note.get("ref", ""): _PLACEHOLDER.sub("", "".join(map(_rich_text, note)))
            for note in (self._tree(notes).iter("comment") if notes else ())
        }
        threaded: dict[str, list[str]] = {}
        for post in self._tree(threads).iter("threadedComment") if threads else ():
            threaded.setdefault(post.get("ref", ""), []).append(
                unescaped(post.findtext("text", ""))
            )
        words |= {cell: " Reply: ".join(posts) for cell, posts in threaded.items()}
        try:
            return {position(cell): text for cell, text in words.items()}
        except ValueError as error:
            raise damaged(self._archive.name, error) from None

    def _percent_styles(self, part: str) -> set[str]:
        if not part:
            return set()
        styles = self._tree(part)
        formats = {
            *_BUILT_IN_PERCENT_FORMATS,
            *(
                item.get("numFmtId")
                for item in styles.iter("numFmt")
                if shows_percent(item.get("formatCode", ""))
            ),
        }
        cell_styles = enumerate(styles.iterfind("cellXfs/xf"))
        return {str(number) for number, style in cell_styles if style.get("numFmtId") in formats}


def shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)


def _plotted(chart: Element) -> list[ChartLine]:
    return [
        ChartLine(
            series.findtext("xVal/*/f") or series.findtext("cat/*/f", ""),
            series.findtext("yVal/*/f") or series.findtext("val/*/f", ""),
        )
        for series in chart.iterfind("chart/plotArea/*/ser")
    ]


def _rich_text(item: Element) -> str:
    runs = (*item.iterfind("t"), *item.iterfind("r/t"))
    return unescaped("".join(run.text or "" for run in runs))
