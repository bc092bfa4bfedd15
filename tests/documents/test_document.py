"""The summary and the audit trail as Word files."""

import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import docx
import openpyxl
import pytest
from openxml_audit import OpenXmlValidator

import ca2_workbook
from ca2_workbook.documents.exam_documents import ExamDocuments
from ca2_workbook.documents.word.document import word_document
from tests.engines import by_libreoffice
from tests.support import exam_on

WORKBOOK, SUMMARY, TRAIL = (
    Path(f"output/project_l3{ending}") for ending in (".xlsx", "_summary.docx", "_audit_trail.docx")
)
each_document = pytest.mark.parametrize("name", ["summary", "audit_trail"])


@pytest.fixture(scope="module")
def written(exam, tmp_path_factory):
    folder, documents = tmp_path_factory.mktemp("documents"), ExamDocuments(*exam)
    (folder / "summary.docx").write_bytes(documents.summary())
    (folder / "audit_trail.docx").write_bytes(documents.audit_trail())
    return {path.stem: path for path in sorted(folder.iterdir())}


@each_document
def test_it_is_a4_in_words_own_styles_and_names_nobody(written, name):
    document = docx.Document(written[name])
    page = document.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    assert "PAGE" in page.footer._element.xml
    styles = {paragraph.style.name for paragraph in document.paragraphs}
    assert {"Title", "Heading 1", "List Bullet", "List Number", "Caption"} <= styles
    assert {table.style.name for table in document.tables} == {"Plain Figures"}
    assert document.core_properties.author == ""
    assert "ₓ" not in document.element.xml  # Carlito draws it as a superscript


@each_document
def test_openxml_audit_finds_nothing(written, name):
    assert [str(error) for error in OpenXmlValidator().validate(written[name]).errors] == []


def test_the_summarys_charts_are_native_described_and_hold_their_data(exam, written):
    with zipfile.ZipFile(written["summary"]) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    assert not any("media" in name for name in parts)
    descriptions = re.findall(r'descr="(.*?)"', parts["word/document.xml"].decode())
    assert len(descriptions) == 3 and "peak of £98.41 at 67" in descriptions[-1]

    chart = parts["word/charts/chart3.xml"].decode()
    assert '<c:idx val="17"/>' in chart and "Peak: £98.41 at 67" in chart.replace("\\", "")
    premiums = pytest.approx(exam.calculation.numbers("scenario3.option_premium"))
    source, *points = re.findall(r"<c:[fv]>(.*?)<", re.search("<c:yVal>.*?</c:yVal>", chart)[0])
    assert [float(point) for point in points] == premiums
    sheet, cells = source.split("!")
    data = openpyxl.load_workbook(io.BytesIO(parts["word/embeddings/chart3.xlsx"]))[sheet]
    assert [cell.value for (cell,) in data[cells]] == premiums
    stated = [chart.count(f'<c:{setting} val="0"/>') for setting in ("delete", "overlay", "smooth")]
    assert stated == [2, 3, 3]


def test_the_summary_is_five_pages_and_the_audit_trail_within_six(written, tmp_path):
    pdfs = by_libreoffice([*written.values()], tmp_path, to="pdf")
    pages = {pdf.stem: len(re.findall(rb"/Type\s*/Page\b", pdf.read_bytes())) for pdf in pdfs}
    assert pages["summary"] == 5 and pages["audit_trail"] <= 6


@each_document
def test_users_text_is_never_markup(name):
    title, currency = "# *A* | <b> & {{ x }} [y](z) `w` \\", "$*|$"
    documents = ExamDocuments(*exam_on(title=title, currency=currency))
    document = docx.Document(io.BytesIO(getattr(documents, name)()))
    assert document.paragraphs[0].text.endswith(title)
    assert any(f"{currency}72.18" in paragraph.text for paragraph in document.paragraphs)


def test_each_numbered_list_starts_where_it_says():
    written = word_document("Lists", "1. one\n\nBetween\n\n4. four\n5. five")
    numbering = docx.Document(io.BytesIO(written)).part.numbering_part.element
    assert numbering.xpath("//w:startOverride/@w:val") == ["1", "4"]


def test_markdown_that_word_is_not_given_is_refused():
    with pytest.raises(ca2_workbook.InputError, match="holds a fence"):
        word_document("Code", "```\nx\n```")


def test_python_writes_the_audit_trail_only_on_request(run):
    assert ca2_workbook.build() == [WORKBOOK, SUMMARY] and not TRAIL.exists()
    assert ca2_workbook.build(summary=False, audit_trail=True) == [WORKBOOK, TRAIL]


@pytest.mark.parametrize("edited", [SUMMARY, TRAIL])
def test_an_edited_document_stops_all_three_files_being_replaced(run, edited):
    assert run("build").status == 0
    document = docx.Document(edited)
    document.add_paragraph("My own conclusion.")
    document.save(edited)
    before = [path.read_bytes() for path in (WORKBOOK, SUMMARY, TRAIL)]
    status, _, err = run("build", "--set", "term_years=5")
    assert status == 2 and f"{edited.name} was changed" in err
    assert [path.read_bytes() for path in (WORKBOOK, SUMMARY, TRAIL)] == before


def test_no_summary_skips_both_documents_and_their_libraries(tmp_path):
    script = (
        "import sys, ca2_workbook.cli as cli; cli.main(['build', '--no-summary']);"
        "sys.exit(len({'docx', 'jinja2'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0
    assert [path.name for path in (tmp_path / "output").iterdir()] == [WORKBOOK.name]
