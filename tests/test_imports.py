"""Imports point one way."""

import ast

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
