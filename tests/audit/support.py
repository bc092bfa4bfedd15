"""Built workbooks, and ways of changing their XML as other programs would."""

import re
from pathlib import Path
from typing import NamedTuple

from ca2_workbook.files.reading import Archive
from ca2_workbook.layout.record import Record, from_properties
from ca2_workbook.spreadsheets.addresses import address
from ca2_workbook.spreadsheets.xlsx import XlsxFile
from tests.support import ROOT, rewritten


class Built(NamedTuple):
    path: Path
    record: Record

    @classmethod
    def at(cls, path):
        workbook = XlsxFile(Archive(path.read_bytes(), path.name))
        return cls(path, from_properties(workbook.properties))

    @property
    def areas(self):
        return self.record.areas

    def place(self, key, offset=0):
        """Sheet, row and column."""
        return self.areas[key].cell(offset)[:3]

    def part(self, sheet):
        return f"xl/worksheets/sheet{list(self.record.sheets).index(sheet) + 1}.xml"

    def patched(self, key, offset, change, folder):
        """A copy with one cell's XML changed, and every stored value left as it was."""
        sheet, *at = self.place(key, offset)
        cell = re.compile(f'<c r="{address(*at)}".*?</c>')
        data = rewritten(
            self.path.read_bytes(),
            self.part(sheet),
            lambda xml: cell.sub(lambda c: change(c[0]), xml),
        )
        (folder / "patched.xlsx").write_bytes(data)
        return folder / "patched.xlsx"


LAYOUT_1 = {
    kind: Built.at(ROOT / "tests" / "released" / "layout1" / f"{kind}.xlsx")
    for kind in ("basis", "contracts")
}


def kinds(items):
    return [item.kind for item in items]


def formulas_of(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
