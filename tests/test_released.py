"""What people stored with any release still opens.

`released/` has a folder for each released layout. Its files are never changed or rebuilt.
"""

import pytest

from ca2_workbook.audit.inspection import audit
from ca2_workbook.files.reading import Archive
from ca2_workbook.layout.record import LAYOUT_VERSION, from_properties
from ca2_workbook.spreadsheets.xlsx import XlsxFile
from ca2_workbook.tables.sources import load_table
from tests.support import ROOT, rewritten

RELEASED = ROOT / "tests" / "released"
COMMANDS = {
    "basis": ("build", "--no-summary"),
    "contracts": ("contracts",),
    "questions": ("solve",),
}
VERSIONS = sorted(int(folder.name.removeprefix("layout")) for folder in RELEASED.iterdir())
each_version = pytest.mark.parametrize("version", VERSIONS)
each_sample = pytest.mark.parametrize(
    ("version", "kind"),
    [(v, kind) for v in VERSIONS for kind in COMMANDS if v >= 3 or kind != "questions"],
)


def test_every_layout_has_its_samples():
    assert list(range(1, LAYOUT_VERSION + 1)) == VERSIONS


@each_sample
def test_its_workbook_audits_clean_and_a_fault_in_it_is_found(version, kind, tmp_path):
    path = RELEASED / f"layout{version}" / f"{kind}.xlsx"
    report = audit(path)
    assert (report.layout_version, report.findings, report.recalculation.agrees) == (
        version,
        [],
        True,
    )
    altered = rewritten(
        path.read_bytes(), "xl/worksheets/sheet4.xml", lambda xml: xml.replace("</f>", "+0</f>", 9)
    )
    (tmp_path / "altered.xlsx").write_bytes(altered)
    assert "altered" in {item.kind for item in audit(tmp_path / "altered.xlsx").findings}


@each_version
def test_its_exam_workbook_serves_as_a_table(version):
    assert load_table(str(RELEASED / f"layout{version}" / "basis.xlsx")).lives(50) == 9712.0728


@each_sample
def test_its_input_file_builds_and_keeps_its_names(version, kind, run, tmp_path):
    folder = RELEASED / f"layout{version}"
    assert run(*COMMANDS[kind], folder / f"{kind}.toml").status == 0
    old, new = (
        from_properties(XlsxFile(Archive((where / f"{kind}.xlsx").read_bytes(), "")).properties)
        for where in (folder, tmp_path / "output")
    )
    assert old.names.keys() <= new.names.keys()
    if version == LAYOUT_VERSION:
        then, now = ({name: s.formulas for name, s in r.sheets.items()} for r in (old, new))
        assert then == now, "the layout has changed: raise LAYOUT_VERSION and add its folder"
