"""Microsoft's Open XML SDK on the other kinds of file. Each workbook's standard has it too."""

import zipfile
from pathlib import Path

from tests.engines import sdk_errors
from tests.support import ROOT, rewritten


def test_every_document_and_the_workbooks_inside_them_are_valid(run):
    assert run("practice").status == 0
    files = [*(ROOT / "output").glob("*.docx"), *Path("output").glob("*.???x")]
    with zipfile.ZipFile(ROOT / "output/project_l3_summary.docx") as summary:
        files += [summary.extract(n) for n in summary.namelist() if n.endswith(".xlsx")][:1]
    assert len(files) == 6
    assert {file: errors for file in files if (errors := sdk_errors(file))} == {}


def test_the_sdk_finds_a_planted_fault(exam_file, tmp_path):
    spoilt = rewritten(
        exam_file.read_bytes(),
        "xl/worksheets/sheet2.xml",
        lambda xml: xml.replace(' ht="', ' ht="x', 1),
    )
    (tmp_path / "spoilt.xlsx").write_bytes(spoilt)
    assert len(sdk_errors(tmp_path / "spoilt.xlsx")) == 1
