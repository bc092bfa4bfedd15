"""Files as Excel spells them. Excel is not at hand, so the XML is rewritten in its manner."""

import re
import zipfile
from html import escape, unescape

import pytest
from openpyxl.comments import Comment

from ca2_workbook.audit.inspection import audit
from ca2_workbook.spreadsheets.addresses import address, position
from ca2_workbook.spreadsheets.formulas import LOST, parse, shifted
from tests.audit.support import kinds
from tests.support import rewritten

PLACEHOLDER = (
    "[Threaded comment]\n\nYour version of Excel allows you to read this threaded comment; "
    "however, any edits to it will get removed if the file is opened in a newer version of Excel. "
    "Learn more: https://go.microsoft.com/fwlink/?linkid=870924\n\nComment:\n    Why 4.25%?"
)


def shared(xml):
    """Each formula that was copied down is stored once."""
    heads = {}

    def share(cell):
        (row, column), formula = position(cell[2]), unescape(cell[3])
        number, top, first = heads.get(column, (0, 0, ""))
        if shifted(first, row - top) == formula:
            return f'{cell[1]}<f t="shared" si="{number}"/>'
        heads[column] = (cell.start(), row, formula)
        head = f't="shared" ref="{cell[2]}:{address(row + 200, column)}" si="{cell.start()}"'
        return f"{cell[1]}<f {head}>{escape(formula)}</f>"

    return re.sub(r'(<c r="(\w+)"[^>]*>)<f[^>]*>([^<]*)</f>', share, xml)


def single(xml):
    return re.sub(r"<f[^>]*>([^<]*)</f>", r"<f>_xlfn.SINGLE(\1)</f>", xml)


def test_moved_cells_with_shared_formulas_and_excels_broken_references(built, edit):
    sheet, row, column = built.place("scenario1.term", 5)
    edits = [
        ("type", sheet, row, column, 1),
        ("delete", sheet, "row", row - 2, 1),
        ("insert", sheet, "column", 2, 1),
        ("insert", "Standard", "row", 2, 3),
    ]
    path = edit(built.path, edits)
    data = path.read_bytes()
    for name, respell in (
        ("Standard", shared),
        (sheet, lambda xml: shared(single(xml))),
        ("Results", lambda xml: re.sub("(<f[^>]*>)[^<]*#REF![^<]*", rf"\1'{sheet}'!#REF!", xml)),
    ):
        data = rewritten(data, built.part(name), respell)
    path.write_bytes(data)
    assert [(f.kind, f.address) for f in audit(path).findings] == [
        ("structure", f"{row - 1}:{row - 1}"),
        ("overwritten", address(row - 1, column + 1)),
    ]


@pytest.mark.parametrize(
    "same",
    [
        "=+if( 'Data'!B8:B8 > 0.0, Own!a1/1%*INDEX(qx,2), \"a b\")",
        '=_xlfn.SINGLE(IF(Data!$B$8>0,A1/1%*INDEX(qx,2),"a b"))',
        '=IF(Data!$B$8>0,_xlfn.SINGLE(A1)/1%*_xlfn.SINGLE(INDEX([0]!qx,2)),"a b")',
    ],
)
def test_respellings_are_the_same_formula(same):
    assert parse(same, "Own") == parse('=IF(Data!$B$8>0,A1/1%*INDEX(qx,2),"a b")', "Own")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("=Data!B9", "=Data!B8"),
        ("=B8", "=Data!B8"),
        ("=[1]Data!B8", "=Data!B8"),
        ('="a b"', '="ab"'),
        ('="A1"', '="A2"'),
        ("=2*_xlfn.SINGLE(A1+B1)", "=2*A1+B1"),
        ("=LOG10(A1)", "=LOG11(A1)"),
    ],
)
def test_other_changes_are_not(one, other):
    assert parse(one, "Own") != parse(other, "Own")


@pytest.mark.parametrize("broken", ["#REF!", "'My data'!#REF!", "#REF!$B$8:$B$9", "$#REF!.$B$8"])
def test_every_spelling_of_a_broken_reference(broken):
    assert parse(f"=SUM({broken})+1", "Own") == ("SUM(\0)+1.0", (LOST,))


def test_a_threaded_comment_is_quoted_with_its_replies(audited, book, built, tmp_path):
    book["Parameters"]["B6"].comment = Comment(PLACEHOLDER, "tc={1}")
    assert [item.found for item in audited().additions] == ["Why 4.25%?"]

    path = tmp_path / "edited.xlsx"
    kind = "http://schemas.microsoft.com/office/2017/10/relationships/threadedComment"
    link = f'<Relationship Id="t" Type="{kind}" Target="../threadedComments/one.xml"/>'
    links = built.part("Parameters").replace("s/sheet", "s/_rels/sheet") + ".rels"
    path.write_bytes(rewritten(path.read_bytes(), links, lambda x: x.replace("</R", f"{link}</R")))
    with zipfile.ZipFile(path, "a") as package:
        package.writestr(
            "xl/threadedComments/one.xml",
            '<ThreadedComments><threadedComment ref="B6" id="{1}"><text>Why this rate?</text>'
            '</threadedComment><threadedComment ref="B6" parentId="{1}"><text>It is given.</text>'
            "</threadedComment></ThreadedComments>",
        )
    (comment,) = audit(path).additions
    assert (comment.address, comment.found) == ("B6", "Why this rate? Reply: It is given.")


def test_a_line_filtered_out_of_a_chart_and_one_added_to_it(built, tmp_path):
    def audit_with(change):
        def in_first_line(xml):
            return re.sub("<c:ser>.*?</c:ser>", lambda line: change(line[0]), xml, count=1)

        data = rewritten(built.path.read_bytes(), "xl/charts/chart1.xml", in_first_line)
        (tmp_path / "chart.xlsx").write_bytes(data)
        return audit(tmp_path / "chart.xlsx")

    (finding,) = audit_with(lambda line: f"<c:extLst><c:ext>{line}</c:ext></c:extLst>").findings
    assert finding.message == "chart has lost a line"
    report = audit_with(lambda line: line + re.sub(r"\$[A-Z]\$", "$Z$", line))
    assert (report.findings, kinds(report.additions)) == ([], ["plot"])
