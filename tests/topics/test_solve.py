"""One command, and one function, for any mix of questions."""

import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import ca2_workbook
from ca2_workbook.audit.inspection import audit
from ca2_workbook.deliverables import exam, questions
from ca2_workbook.solving.tabs import Tabs
from tests.engines import FormulasModel, by_gnumeric, by_ironcalc, by_libreoffice, edited, stored
from tests.support import as_file, disagreements
from tests.topics.support import as_toml, named, solved

TERM = {"kind": "term", "age": 40, "amount": 1000}
SAVINGS = as_toml({"deposit": "$100"}, block="savings")
MIXED = as_toml(TERM, term=2, interest_rate="10%") + SAVINGS + as_toml(TERM | {"term": 3})


def test_a_mix_of_questions_shares_one_workbook_and_the_defaults(run):
    Path("mix.toml").write_text(MIXED)
    status, out, err = run("solve", "mix.toml", "--json")
    assert (status, err) == (0, "")
    answer = json.loads(out)
    assert answer["results"]["savings1_balance"] == pytest.approx([0, 110, 231])
    assert [len(answer["results"][f"contract{n}_reserve"]) for n in (1, 2)] == [3, 4]
    assert [q["sheet"] for q in answer["questions"]] == ["Contract 1", "Contract 2", "Savings 1"]
    assert answer["contracts"] == ["Contract 1", "Contract 2"]
    assert run("contracts", "mix.toml", "--json").out == out
    book = openpyxl.load_workbook(answer["workbook"], data_only=True)
    assert named(book, "savings1_deposit") == 100 and "in $" in book["Overview"]["A3"].value
    assert audit(Path(answer["workbook"])).recalculation.agrees

    function = ca2_workbook.solve("mix.toml", "other")
    assert (function.workbook, function.results) == (Path("other/mix.xlsx"), answer["results"])


def test_the_function_warns_and_protects_an_edited_workbook(run):
    Path("a.toml").write_text(as_toml(TERM, term=2))
    with pytest.warns(UserWarning, match="No interest_rate"):
        workbook = ca2_workbook.solve("a.toml").workbook
    workbook.write_bytes(b"mine")
    with pytest.raises(ca2_workbook.InputError, match="--force"):
        ca2_workbook.solve("a.toml")
    with pytest.warns(UserWarning):
        assert ca2_workbook.solve("a.toml", force=True).results["checks_failed"] == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[[contracts]]\nage = 40",
            "[[contracts]] is not a known kind of question: did you mean [[contract]]?",
        ),
        ("[Contract]\nage = 40", "did you mean [[contract]]?"),
        (MIXED + "[[saving]]\nterm = 1", "did you mean [[savings]]?"),
        (MIXED + "[[zebra]]\nterm = 1", "choose from [[bond]], [[cash_flows]], "),
        ("term = 3", "has no questions"),
        ("deposits = 3\n" + MIXED, "did you mean deposit?"),
        ("term = 2\nage = 3\n" + SAVINGS, '"age" is not a known key'),
        (SAVINGS, "savings 1: term is missing"),
        ('currency = "£"\n' + MIXED, 'savings 1: deposit = "$100" is in $'),
        (MIXED.replace("term = 2", "term = 0"), "a.toml: term = 0 is not"),
    ],
)
def test_a_bad_file_gets_one_message_with_its_cause(run, text, message):
    Path("a.toml").write_text(text, encoding="utf-8")
    status, _, err = run("solve", "a.toml")
    assert status == 2 and message in err and err.count("error:") == 1


def test_an_unknown_example_is_answered_with_the_nearest(run):
    assert "did you mean contract?" in run("init", "--example", "contracts").err


@pytest.mark.parametrize(
    ("module", "command", "output"),
    [(questions, ["solve", "a.toml"], "a.xlsx"), (exam, ["build"], "project_l3_summary.docx")],
)
def test_a_refusal_to_overwrite_comes_before_the_build(run, monkeypatch, module, command, output):
    Path("a.toml").write_text(MIXED)
    Path(output).write_bytes(b"mine")
    monkeypatch.delattr(module, "lay_out")
    status, _, err = run(*command, "--output-dir", ".")
    assert status == 2 and "--force" in err


def test_no_topic_is_imported_until_a_file_uses_it():
    program = (
        "import sys, ca2_workbook.cli, ca2_workbook.deliverables.questions\n"
        "from ca2_workbook.topics import BLOCKS\n"
        "print([b for b in BLOCKS if f'ca2_workbook.topics.{b}' in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


TABS = {
    "CM1 April 2022, 12: simple bonuses": "CM1 April 2022, 12",
    "Pure endowment on Gompertz's law": "Pure endowment",
    "'Tom's' [a]/b\\c*?": "’Tom’s’ a b c",
    "Pension": "Pension",
    "PENSION": "PENSION no. 5",
    "Pension (years)": "Pension years",
    "checks": "checks no. 7",
    "Table 1": "Table 1 no. 8",
    "=A1": "A1",
    "TRUE": "TRUE",
    "???": "Contract 11",
    "x" * 40: "x" * 23,
    "5% & £9 {x}! _x0041_ 😀": "5％ & £9 x x0041",
    "年金 Größe": "年金 Größe",
}


def test_a_tab_carries_its_questions_name():
    tabs = Tabs()
    assert {name: tabs.new(name, f"Contract {n}", n) for n, name in enumerate(TABS, 1)} == TABS


def test_every_engine_and_the_audit_take_those_tabs(tmp_path):
    table = {"law": "constant_force", "mu": 0.1}
    book = solved(tmp_path, *(TERM | {"name": name} for name in TABS), term=1, table=table)
    (path := tmp_path / "tabs.xlsx").write_bytes(as_file(book.plan, book.calculation))
    assert set(TABS.values()) < set(openpyxl.load_workbook(path).sheetnames)
    bare, areas = edited(path, tmp_path / "bare.xlsx", {}), book.plan.areas
    (saved,) = by_libreoffice([bare], tmp_path / "saved")
    engines = [by_gnumeric(bare, areas), by_ironcalc(bare, areas), stored(saved, areas)]
    for results in (*engines, FormulasModel(path, areas).calculate({})):
        assert disagreements(results, book.expected) == []
        assert results.value("status_banner") == "Checks: OK"
    assert audit(path).findings == audit(saved).findings == []
