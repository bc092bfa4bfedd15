"""A workbook's chart on its own, with its data, for another Office document to hold."""

import io
import re
from html import escape
from typing import NamedTuple

import xlsxwriter

from ca2_workbook.files.writing import parts_of
from ca2_workbook.layout.blocks import Chart
from ca2_workbook.layout.charts import native_chart
from ca2_workbook.layout.plan import Plan
from ca2_workbook.layout.references import Place
from ca2_workbook.layout.theme import theme
from ca2_workbook.layout.writer import CREATED
from ca2_workbook.spreadsheets.addresses import Area
from ca2_workbook.spreadsheets.engine import Calculated

_SHEET = "Chart"
# XlsxWriter leaves out what Excel 2007 assumed. In a later kind of file, silence can mean hidden
# axes, overlapping titles and smoothed lines, so each setting is stated, after this XML.
_STATED = {
    '<c:lang val="en-US"/>': '<c:roundedCorners val="0"/>',
    '<c:scatterStyle val="lineMarker"/>': '<c:varyColors val="0"/>',
    "</c:yVal>": '<c:smooth val="0"/>',
    "</c:scaling>": '<c:delete val="0"/>',
    'sourceLinked="0"/>': '<c:majorTickMark val="out"/><c:minorTickMark val="none"/>',
    "</c:tx><c:layout/>": '<c:overlay val="0"/>',
    '<c:legendPos val="t"/><c:layout/>': '<c:overlay val="0"/>',
}


class EmbeddedChart(NamedTuple):
    xml: str
    workbook: bytes  # what opens when the reader chooses to edit the chart's data

    def labelled(self, point: int, words: str) -> "EmbeddedChart":
        """With these words above one point of the first series."""
        # As a number format, because LibreOffice ignores the font of a label's own text.
        code = escape("".join(f"\\{character}" for character in words))
        label = (
            f'<c:dLbls><c:dLbl><c:idx val="{point}"/><c:numFmt formatCode="{code}" '
            'sourceLinked="0"/><c:txPr><a:bodyPr wrap="none"/><a:p><a:pPr><a:defRPr sz="1000" '
            f'b="1"><a:latin typeface="{escape(theme().font)}"/></a:defRPr></a:pPr></a:p></c:txPr>'
            f'<c:dLblPos val="t"/>{_shown(1)}</c:dLbl>{_shown(0)}</c:dLbls>'
        )
        return self._replace(xml=self.xml.replace("<c:xVal>", f"{label}<c:xVal>", 1))


def _shown(value: int) -> str:
    parts = ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")
    return "".join(f'<c:show{part} val="{value * (part == "Val")}"/>' for part in parts)


def embedded_chart(chart: Chart, plan: Plan, calculation: Calculated) -> EmbeddedChart:
    """It has no title or border, because a document gives it a caption."""
    file = io.BytesIO()
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    workbook.set_properties({"created": CREATED})
    sheet = workbook.add_worksheet(_SHEET)
    places = {}
    for column, key in enumerate((chart.across, *chart.series)):
        source = plan.places[key]
        heading = calculation.at(source.area.sheet, (source.heading_row, source.area.column))
        sheet.write_string(0, column, heading)
        sheet.write_column(1, column, calculation.numbers(key))
        places[key] = Place(Area(_SHEET, 1, column, source.area.rows), "", source.first_index)
    beside = len(places) + 1
    for row, key in enumerate((chart.title, chart.value_title)):
        sheet.write_string(row, beside, calculation.value(key))
        places[key] = Place(Area(_SHEET, row, beside))
    sheet.set_column(0, beside, 22)

    drawn = native_chart(workbook, chart, places.__getitem__, lambda area: None)
    drawn.set_title({"none": True})
    drawn.set_chartarea({"border": {"none": True}})
    sheet.insert_chart(3, beside, drawn, {"description": chart.description})
    workbook.close()
    xml = dict(parts_of(file))["xl/charts/chart1.xml"].decode()
    xml = xml.replace('<c:legendPos val="b"/>', '<c:legendPos val="t"/>')
    for before, setting in _STATED.items():
        xml = xml.replace(before, before + setting)
    return EmbeddedChart(re.sub("<c:printSettings>.*</c:printSettings>", "", xml), file.getvalue())
