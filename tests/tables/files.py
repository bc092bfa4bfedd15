"""Writing small tables in the layouts that people use."""

import io
import zipfile
from html import escape

import openpyxl

from ca2_workbook.tables.reading.reader import read_table

AGES = list(range(60, 66))
LX = [10000.0, 9900.5, 9750.25, 9500.0, 9100.75, 8500.0]
QX = [0.00995, 0.015176, 0.025666, 0.042026, 0.066011, 0.1]


def read(content, sheet=None, column=None, name="table.csv"):
    data = content.encode() if isinstance(content, str) else content
    return read_table(data, name, sheet, column)


def lines(pattern, *columns):
    return "".join(pattern.format(*row) + "\n" for row in zip(*columns, strict=True))


def xlsx(rows, **other_sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, content in {**other_sheets, "Table": rows}.items():
        sheet = workbook.create_sheet(name)
        for row in content:
            sheet.append(row)
    return saved(workbook)


def saved(workbook):
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def ods(rows, tail=""):
    def cell(value):
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        return f"<table:table-cell><text:p>{escape(value or '')}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    content = f'<office:document><table:table table:name="Table">{body}{tail}</table:table>'
    return zipped({"META-INF/manifest.xml": "<m/>", "content.xml": content + "</office:document>"})


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()
