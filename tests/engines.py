"""The spreadsheet engines, each recalculating a written file with some cells changed.

Changes are a dict of Area to values. Each engine gives back an object that reads like
`Calculation`, so one comparison serves them all.
"""

import gc
import io
import json
import os
import shutil
import subprocess
import warnings
from contextlib import contextmanager

import formualizer
import ironcalc
import openpyxl
import pytest

from ca2_workbook.spreadsheets.addresses import address
from ca2_workbook.spreadsheets.engine import Calculated

# LibreOffice trusts a file's stored values unless its profile says otherwise.
ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
</item>
</oor:items>
"""


class Readout(Calculated):
    def __init__(self, areas, cell):
        self.areas = areas
        self._cell = cell

    def read(self, area):
        values = (self._cell(area.sheet, *position) for position in area.positions)
        return [float(value) if isinstance(value, int | float) else value for value in values]


def each_cell(changes):
    for area, values in changes.items():
        for position, value in zip(area.positions, values, strict=True):
            yield area.sheet, position, value


def edited(source, target, changes):
    """Save a copy through openpyxl, which drops every stored value."""
    workbook = openpyxl.load_workbook(source)
    for sheet, position, value in each_cell(changes):
        workbook[sheet][address(*position)] = value
    workbook.save(target)
    return target


def stored(path, areas):
    workbook = openpyxl.load_workbook(path, data_only=True)
    return Readout(
        areas, lambda sheet, row, column: workbook[sheet].cell(row + 1, column + 1).value
    )


def by_formualizer(path, areas, changes=None):
    source = edited(path, io.BytesIO(), changes).getvalue() if changes else path.read_bytes()
    workbook = formualizer.load_workbook_bytes(source)
    workbook.evaluate_all()
    return Readout(areas, lambda sheet, row, column: workbook.get_value(sheet, row + 1, column + 1))


class FormulasModel:
    """The `formulas` engine. Loading is slow, so one model serves every set of changes."""

    def __init__(self, path, areas):
        import formulas  # slow to import, and most tests do without it
        import schedula

        self._special = {None: [[schedula.EMPTY]], "#N/A": formulas.NA}
        self._name, self._areas = path.name, areas
        with _collector_paused():
            self._model = formulas.ExcelModel().loads(str(path)).finish()

    def _key(self, sheet, row, column):
        return f"'[{self._name}]{sheet.upper()}'!{address(row, column)}"

    def calculate(self, changes):
        inputs = {
            self._key(sheet, *position): self._special.get(value, value)
            for sheet, position, value in each_cell(changes)
        }
        with _collector_paused():
            solution = self._model.calculate(inputs=inputs)
        return Readout(self._areas, lambda *cell: solution[self._key(*cell)].value[0, 0])


@contextmanager
def _collector_paused():
    """`formulas` makes millions of objects, and the garbage collector keeps walking them."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def installed(command):
    """The path of an office program, without which a test skips, unless that is forbidden."""
    program = shutil.which(command)
    if not program:
        stop = pytest.fail if os.environ.get("REQUIRE_ENGINES") else pytest.skip
        stop(f"{command} is not on the PATH")
    return program


def sdk_errors(path):
    """What Microsoft's Open XML SDK finds wrong with a file."""
    done = subprocess.run([installed("ooxml-validator"), path], capture_output=True, timeout=600)
    return [error["description"] for error in json.loads(done.stdout)["errors"]]


def by_ironcalc(path, areas):
    model = ironcalc.load_from_xlsx(str(path))
    model.evaluate()
    numbers = {sheet["name"]: n for n, sheet in enumerate(model.get_worksheets_properties())}
    return Readout(
        areas, lambda sheet, row, column: model.get_cell_value(numbers[sheet], row + 1, column + 1)
    )


def soffice():
    return installed("soffice")


def by_gnumeric(path, areas):
    """Recalculate the file, and read the copy that Gnumeric saves beside it."""
    saved = path.with_stem(f"{path.stem}_gnumeric")
    command = [installed("ssconvert"), "--recalc", path, saved]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    with warnings.catch_warnings(action="ignore"):  # openpyxl misses a default style in it
        return stored(saved, areas)


def libreoffice_command(paths, folder, to="xlsx"):
    profile = folder / "profile"
    (profile / "user").mkdir(parents=True, exist_ok=True)
    (profile / "user" / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
    options = ["--headless", "--convert-to", to, "--outdir", str(folder)]
    return [soffice(), f"-env:UserInstallation={profile.as_uri()}", *options, *map(str, paths)]


def by_libreoffice(paths, folder, to="xlsx"):
    """Recalculate the files and save them in `folder`."""
    subprocess.run(
        libreoffice_command(paths, folder, to), check=True, capture_output=True, timeout=600
    )
    return [folder / f"{path.stem}.{to}" for path in paths]
