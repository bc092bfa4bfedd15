"""Contracts files: what is refused, what is allowed, and random valid ones."""

import json
import re
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from ca2_workbook.errors import InputError
from ca2_workbook.files import progress
from ca2_workbook.layout.checks import every_failure
from ca2_workbook.layout.plan import lay_out
from ca2_workbook.solving.solution import Solution
from ca2_workbook.solving.workbook import questions_book
from ca2_workbook.spreadsheets.values import Expression
from ca2_workbook.topics.contract.notation import symbol
from ca2_workbook.topics.question import Identity
from tests.support import ROOT, disagreements
from tests.topics.contract.random_contracts import priceable
from tests.topics.support import as_toml, loaded, named, solved

TERM = {"name": "Mine", "kind": "term", "age": 40, "term": 10}
ANNUITY = TERM | {"kind": "annuity"}


@pytest.mark.parametrize(
    ("contract", "message"),
    [
        (TERM | {"guaranteed": 5}, "guaranteed = 5, but only an annuity"),
        (TERM | {"premium_term": 11}, "premium_term = 11 outlasts the cover"),
        (TERM | {"select": True, "table": "SULT"}, "select = true.*no select rates"),
        (TERM | {"select": True, "table": "soa:261"}, "select = true.*attained age"),
        (TERM | {"select": True, "age": 95}, "age = 95.*select rates only from age 17 to 90"),
        (TERM | {"age_rating": -30}, "age_rating = -30.*lives only from age 17"),
        (TERM | {"frequency": 12}, "frequency = 12.*premium_frequency"),
        (TERM | {"paid": "in_arrears"}, "paid = .*an assurance is paid"),
        (TERM | {"kind": "whole_life"}, "term = 10, but whole life cover has no term"),
        (TERM | {"kind": "endowmnet"}, r"kind = .*did you mean endowment\?"),
        (
            TERM | {"kind": "pure_endowment", "paid": "immediately"},
            "paid = .*at the end of its term",
        ),
        (TERM | {"amount": {1: 5, 11: 6}}, "amount has a step in policy year 11"),
        (TERM | {"amount": {0: 5}}, "amount = .*step 0"),
        (TERM | {"amount": 5, "increase_amount": -1}, "increase_amount = -1.*policy year 7"),
        (TERM | {"premium_term": "single", "initial_premium_share": 1}, "initial_premium_share"),
        (TERM | {"premium_term": "single", "premium_frequency": 12}, "premium_frequency = 12"),
        (TERM | {"sum_assured": 5}, r"not a known key: did you mean amount\?"),
        (TERM | {"amount": [1, 2]}, "amount = .*is a list"),
        (TERM | {"initial_expense": "2%"}, "use initial_premium_share"),
        (TERM | {"renewal_premium_share": 1}, "could be read two ways"),
        (TERM | {"table": {"law": "gompertz", "B": 0.1}}, "table = .*must give B, c"),
        (TERM | {"table": "soa:3123"}, '(?s)table: .*sheet = "2"'),
        (ANNUITY | {"guaranteed": 11}, "guaranteed = 11 outlasts the term"),
        (ANNUITY | {"paid": "continuously", "frequency": 4}, "frequency = 4"),
        (ANNUITY | {"claim_expense": 4}, "claim_expense = 4"),
        (TERM | {"amount": 0}, "amount is 0 and nothing else is paid"),
        (TERM | {"maturity_amount": 5}, "only an endowment has two benefits"),
        (TERM | {"paid": "end_of_period"}, "add frequency"),
        (TERM | {"interest_rate": {2: 0.04}}, "must start at policy year 1"),
        (TERM | {"interest_rate": {"nominal": 0.04}}, "convertible: add frequency"),
        (TERM | {"interest_rate": {"simple": 0.04}}, "is not a rate: write"),
        (TERM | {"interest_rate": {"force": 5}}, "did you mean 5%"),
        (TERM | {"initial_expense": {1: 5}}, "cannot have steps"),
        (TERM | {"extra_force": {1: 0, "01": 1}}, "two steps in policy year 1"),
        (TERM | {"premium_pattern": {1: 0}}, "no premium is due"),
        (TERM | {"show": ["los"]}, r"did you mean loss\?"),
        (TERM | {"show": ["fpt_reserve"], "premium_term": 1}, "premiums after the first year"),
        (TERM | {"show": ["fpt_reserve"], "refund": True}, "not offered with a refund"),
        (TERM | {"refund": True, "premium_frequency": 12}, "only with yearly premiums"),
        (TERM | {"refund_rate": 0.02}, "add refund = true"),
        (TERM | {"refund": True, "refund_rate": 0.25, "term": 70}, "refunds are worth as much"),
        (ANNUITY | {"refund": True}, "only while it is deferred"),
        (ANNUITY | {"premium_pattern": {2: 3}}, "the premium is single"),
        ({"name": "Mine", "kind": "endowment", "age": 40}, "term is missing"),
        ({"name": "Mine", "kind": "annuity"}, "age is missing"),
    ],
)
def test_what_makes_no_sense_is_refused_by_contract_and_key(tmp_path, contract, message):
    with pytest.raises(InputError, match=message) as refusal:
        loaded(tmp_path, TERM | {"name": "Fine"}, contract)
    (problem,) = refusal.value.problems
    assert problem.startswith('contracts.toml, contract 2 ("Mine"): ')


def test_too_many_contracts_or_none_are_refused(tmp_path):
    with pytest.raises(InputError, match="501 questions, and the limit is 500"):
        loaded(tmp_path, *[TERM] * 501)
    with pytest.raises(InputError, match="has no questions"):
        loaded(tmp_path)


def test_a_default_applies_only_where_it_can(tmp_path):
    file = loaded(tmp_path, TERM, ANNUITY, frequency="monthly", paid="immediately")
    (warning,) = file.warnings
    assert 'paid = "immediately" at the top of the file cannot apply to contract 2' in warning
    assert [(p.contract.frequency, p.contract.paid) for p in file.questions] == [
        (1, "immediately"),
        (12, "in_advance"),
    ]


def test_an_analysis_at_the_top_of_the_file_is_shown_where_it_can_be(tmp_path):
    file = loaded(tmp_path, TERM, ANNUITY, show=["fpt_reserve", "loss"])
    assert [p.contract.show for p in file.questions] == [("loss", "fpt_reserve"), ("loss",)]


def test_symbols(tmp_path):
    contracts = (
        TERM,
        TERM | {"kind": "endowment", "select": True, "paid": "immediately"},
        TERM | {"kind": "pure_endowment"},
        {"kind": "annuity", "age": 50, "deferred": 15, "frequency": 12},
        {"kind": "annuity", "age": 65, "guaranteed": 5},
    )
    symbols = [
        symbol(policy.contract, in_figures=True)
        for policy in loaded(tmp_path, *contracts).questions
    ]
    assert symbols == ["A¹₄₀:₁₀⌉", "Ā[₄₀]:₁₀⌉", "₁₀E₄₀", "₁₅|ä⁽¹²⁾₅₀", "ä₅⌉ + ₅|ä₆₅"]


def test_any_name_will_do(run):
    names = ["=1+1", "=1+1", "a/b:[c]*?'{x}' " + "long " * 40, "Checks"]
    Path("names.toml").write_text(as_toml(*(TERM | {"name": name} for name in names)))
    status, _, err = run("contracts", "names.toml")
    assert status == 0 and "No interest_rate is given" in err
    book = openpyxl.load_workbook("output/names.xlsx")
    titles = [
        book[tab]["A1"] for tab in ("1+1", "1+1 no. 2", "a b c ’ x ’ long long", "Checks no. 4")
    ]
    assert [(cell.value, cell.data_type) for cell in titles] == [(name, "s") for name in names]


def test_the_example_builds_and_audits_clean_and_is_protected(run):
    assert run("init", "--contracts").status == 0
    status, out, err = run("contracts", "contracts.toml")
    assert (status, err) == (0, "") and "Checks: OK\n" in out
    assert run("audit", "output/contracts.xlsx").status == 0
    Path("output/contracts.xlsx").write_bytes(b"mine")
    assert run("contracts", "contracts.toml").status == 2


def test_random_contracts_agree_with_numpy_and_fail_no_check(tmp_path):
    book = solved(tmp_path, *priceable(0, 40, tmp_path))
    assert disagreements(book.calculation, book.expected) == []
    assert every_failure(book.calculation) == []


def test_formulas_stay_short_under_the_longest_names_and_none_is_true_or_false(tmp_path):
    file = loaded(tmp_path, *priceable(3, 60, tmp_path))
    renumbered = [
        replace(policy, identity=Identity("contract", n, n, "", f"{n} {'x' * 19}"))
        for n, policy in enumerate(file.questions, start=401)
    ]
    plan = lay_out(questions_book(file, list(map(Solution.of, renumbered))))
    lasts = (run.contents[-1] for page in plan.pages for run in page.runs)
    formulas = [last for last in lasts if isinstance(last, Expression)]
    assert [formula for formula in formulas if len(formula) > 120] == []
    assert [f for f in formulas if re.fullmatch(r"=\(?[^()]*[<=>][^()]*\)?", f)] == []


def test_json_gives_every_named_result(run):
    asked = TERM | {"amount": 1000, "premium": 3, "show": ["loss", "fpt_reserve", "death_strain"]}
    at_once = TERM | {"paid": "immediately", "policies": 9, "approximation": "simple"}
    Path("a.toml").write_text(as_toml(asked, at_once))
    status, out, _ = run("contracts", "a.toml", "--json")
    answer = json.loads(out)
    assert (status, answer["contracts"]) == (0, ["Mine", "Mine"])
    book = openpyxl.load_workbook(answer["workbook"], data_only=True)
    for name, value in answer["results"].items():
        assert named(book, name) == (pytest.approx(value) if value != "not offered" else value)
    documented = re.findall(
        r"^\| `(contract1_\w+)`", (ROOT / "docs/contracts.md").read_text("utf-8"), re.M
    )
    assert {name for name in answer["results"] if name.startswith("contract1")} == {*documented}
    assert answer["results"]["contract2_chance_of_loss"] == "not offered"

    _, out, _ = run("contracts", "a.toml")
    assert all(words in out for words in ("Std deviation", "Chance of a loss", "Death strain at"))
    status, out, _ = run("contracts", "missing.toml", "--json")
    assert status == 2 and "missing.toml" in json.loads(out)["error"]


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(run, monkeypatch, is_terminal):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    Path("a.toml").write_text(as_toml(TERM, interest_rate=0.04))
    status, _, err = run("contracts", "a.toml")
    assert status == 0 and (
        " s)" in err and not err.split("\r")[-2].strip() if is_terminal else not err
    )
