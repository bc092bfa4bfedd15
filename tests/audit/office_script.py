"""Edits workbooks in LibreOffice, as a person would. It runs in a Python that has `uno`.

It takes LibreOffice's path and a profile folder. Each line of input is a job: the file to open,
the edits to make and where to save it. Each is answered with a line.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.table import TableSortField

CONTENTS = 1 + 2 + 4 + 16  # numbers, dates, text and formulas


class Editor:
    def __init__(self, book):
        self.book = book

    def lines(self, sheet, line):
        sheet = self.book.Sheets[sheet]
        return sheet.Rows if line == "row" else sheet.Columns

    def cell(self, sheet, row, column):
        return self.book.Sheets[sheet].getCellByPosition(column, row)

    def insert(self, sheet, line, at, count):
        self.lines(sheet, line).insertByIndex(at, count)

    def delete(self, sheet, line, at, count):
        self.lines(sheet, line).removeByIndex(at, count)

    def copy(self, sheet, line, source, target, count=1):
        corner = self.cell(sheet, *((target, 0) if line == "row" else (0, target)))
        cells = self.lines(sheet, line)[source].RangeAddress
        setattr(cells, f"End{line.title()}", source + count - 1)
        self.book.Sheets[sheet].copyRange(corner.CellAddress, cells)

    def block(self, sheet, top, left, bottom, right):
        return self.book.Sheets[sheet].getCellRangeByPosition(left, top, right, bottom)

    def move(self, block, corner):
        """Cut and paste."""
        source = self.block(*block).RangeAddress
        self.book.Sheets[block[0]].moveRange(self.cell(*corner).CellAddress, source)

    def paste(self, block, corner):
        source = self.block(*block).RangeAddress
        self.book.Sheets[block[0]].copyRange(self.cell(*corner).CellAddress, source)

    def clear(self, block):
        self.block(*block).clearContents(CONTENTS)

    def sort(self, block):
        """By its first column, largest first."""
        fields = uno.Any("[]com.sun.star.table.TableSortField", (TableSortField(),))
        options = {"SortFields": fields, "ContainsHeader": False}
        self.block(*block).sort([PropertyValue(Name=k, Value=v) for k, v in options.items()])

    def type(self, sheet, row, column, content):
        cell = self.cell(sheet, row, column)
        cell.clearContents(CONTENTS)
        if content is not None:
            cell.Formula = str(content)

    def append(self, sheet, row, column, more):
        self.cell(sheet, row, column).Formula += more

    def array(self, sheet, cells, formula):
        self.book.Sheets[sheet].getCellRangeByName(cells).ArrayFormula = formula

    def comment(self, sheet, row, column, text):
        self.book.Sheets[sheet].Annotations.insertNew(
            self.cell(sheet, row, column).CellAddress, text
        )

    def add_sheet(self, sheet):
        self.book.Sheets.insertNewByName(sheet, 0)

    def copy_sheet(self, sheet, name):
        self.book.Sheets.copyByName(sheet, name, 0)

    def delete_sheet(self, sheet):
        self.book.Sheets.removeByName(sheet)

    def rename(self, sheet, name):
        self.book.Sheets[sheet].Name = name

    def define(self, name, meaning):
        names = self.book.NamedRanges
        if names.hasByName(name):
            names[name].Content = meaning
        else:
            names.addNewByName(name, meaning, self.cell(0, 0, 0).CellAddress, 0)

    def table(self, sheet, cells, name):
        cells = self.book.Sheets[sheet].getCellRangeByName(cells)
        self.book.DatabaseRanges.addNewByName(name, cells.RangeAddress)

    def delete_chart(self, sheet, number):
        charts = self.book.Sheets[sheet].Charts
        charts.removeByName(charts.ElementNames[number])

    def replot(self, sheet, number, cells):
        """Give the chart's first line other values."""
        chart = self.book.Sheets[sheet].Charts[number].EmbeddedObject
        line = chart.FirstDiagram.CoordinateSystems[0].ChartTypes[0].DataSeries[0]
        values = chart.DataProvider.createDataSequenceByRangeRepresentation(cells)
        values.Role = "values-y"
        next(s for s in line.DataSequences if s.Values.Role == "values-y").Values = values
        chart.setModified(True)


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            remote = resolver.resolve(f"uno:{pipe};StarOffice.ComponentContext")
            return remote.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.1)
    sys.exit("LibreOffice did not start")


def work(desktop, source, edits, target):
    hidden = (PropertyValue(Name="Hidden", Value=True),)
    book = desktop.loadComponentFromURL(Path(source).as_uri(), "_blank", 0, hidden)
    try:
        for action, *arguments in edits:
            getattr(Editor(book), action)(*arguments)
        book.calculateAll()
        form = "calc8" if target.endswith(".ods") else "Calc MS Excel 2007 XML"
        book.storeToURL(Path(target).as_uri(), (PropertyValue(Name="FilterName", Value=form),))
    finally:
        book.close(True)


def main(program, profile):
    pipe = f"pipe,name=ca2_workbook_{os.getpid()};urp"
    options = ["--headless", "--norestore", f"--accept={pipe}"]
    command = [program, f"-env:UserInstallation={Path(profile).as_uri()}", *options]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL):
        desktop = connect(pipe)
        try:
            for job in sys.stdin:
                work(desktop, *json.loads(job))
                print("saved", flush=True)
        finally:
            with suppress(DisposedException):
                desktop.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
