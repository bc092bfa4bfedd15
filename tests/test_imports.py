"""Imports point one way."""

import ast
import re
from collections import Counter, defaultdict

from ca2_workbook.topics import BLOCKS
from tests.support import ROOT

PACKAGE = ROOT / "src" / "ca2_workbook"
LAYERS = (
    {"errors"},
    {"files"},
    {"spreadsheets"},
    {"settings"},
    {"tables"},
    {"basis"},
    {"layout", "reference"},
    {"common"},
    {"exam", "topics"},
    {"solving"},
    {"documents", "audit"},
    {"marking"},
    {"deliverables"},
    {"commands"},
    {"cli", "__init__"},
    {"__main__"},
)
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}


def imports():
    """Each (importing file, imported module), imports inside functions included."""
    for path in PACKAGE.rglob("*.py"):
        file = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file, name.name.split(".")) for name in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0
                yield from ((file, [*node.module.split("."), name.name]) for name in node.names)


def test_each_part_imports_only_from_lower_layers():
    ours = [(file[0], module[1]) for file, module in imports() if module[0] == "ca2_workbook"]
    assert ours
    assert {(a, b) for a, b in ours if a != b and LEVEL[a] <= LEVEL[b]} == set()


def test_no_reference_rests_on_the_sheets_or_the_kit():
    uses = defaultdict(set)
    for file, module in imports():
        if module[0] == "ca2_workbook":
            uses[file] |= {tuple(module[1:]), tuple(module[1:-1])}
    waiting = [file for file in uses if "reference" in file]
    assert ("topics", "contract", "reference") in waiting
    reached = set(waiting)
    while waiting:
        waiting += (fresh := uses[waiting.pop()] - reached)
        reached |= fresh
    assert {module for module in reached if module[:1] in (("layout",), ("common",))} == set()


def test_only_the_audit_of_old_workbooks_knows_a_topic_by_name():
    named = {
        file
        for file, module in imports()
        if module[1:2] == ["topics"] and module[2] in BLOCKS and file[:2] != tuple(module[1:3])
    }
    assert named == {("audit", "released_contracts")}


def test_no_two_classes_share_a_name():
    sources = (path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    names = Counter(name for text in sources for name in re.findall(r"^class (\w+)", text, re.M))
    assert [name for name, count in names.items() if count > 1] == []


def test_the_spreadsheet_kit_knows_nothing_actuarial():
    used = {module[1] for file, module in imports() if file[0] == "layout" and len(module) > 1}
    assert not used & {"basis", "tables"}


def test_the_office_libraries_each_stay_behind_their_own_modules():
    for library, homes in (
        ("formualizer", {("spreadsheets", "engine"), ("spreadsheets", "formulas")}),
        (
            "xlsxwriter",
            {("layout", "writer"), ("layout", "embedded_chart"), ("layout", "bare_table")},
        ),
        ("docx", {("documents", "word")}),
    ):
        assert {file[:2] for file, module in imports() if module[0] == library} == homes
