"""Worked answers through the written workbook, files of claims, and refusals."""

from math import exp, log, sqrt

import openpyxl
import pytest
from pytest import approx

import ca2_workbook
from ca2_workbook.errors import InputError
from ca2_workbook.layout.checks import every_failure
from ca2_workbook.solving.expected import expected_now
from ca2_workbook.solving.questions_file import load_questions
from tests.support import disagreements
from tests.topics.claims.random_questions import drawn
from tests.topics.support import Solved, alarms, as_toml, named

EXPONENTIAL = {"law": "exponential", "mean": 1000}
INFINITE = "infinite"


def pareto(alpha):
    return {"law": "pareto", "alpha": alpha, "scale": 2000}


WORKED = [
    ({"size": pareto(3), "deductible": 250}, {"pure_premium": 79.012346, "mean_payment": 1125}),
    ({"size": EXPONENTIAL, "deductible": 250, "limit": 2000}, {"pure_premium": 67.340156}),
    ({"size": EXPONENTIAL}, {"chance_of_payment": 1, "deviation": sqrt(0.1 * 2e6)}),
    ({"size": pareto(2)}, {"pure_premium": 200, "deviation": INFINITE}),
    (
        {"size": pareto(1), "deductible": 2000, "fixed_expense": 5},
        {"pure_premium": INFINITE, "gross_premium": INFINITE, "chance_of_payment": 0.5},
    ),
    ({"size": pareto(1), "quota_share": 1}, {"ceded_premium": INFINITE, "retained_premium": 0}),
    ({"size": pareto(1), "limit": 2000}, {"mean_payment": 2000 * log(2)}),
    ({"size": pareto(2), "limit": 2000}, {"deviation": sqrt(0.1 * 8e6 * (log(2) - 0.5))}),
    (
        {"size": {"law": "lognormal", "mu": 6, "sigma": 1}},
        {"mean_payment": exp(6.5), "deviation": sqrt(0.1 * exp(14))},
    ),
    (
        {"size": {"law": "lognormal", "mean": 300, "deviation": 400}},
        {"pure_premium": 30, "deviation": 500 * sqrt(0.1)},
    ),
    (
        # Inflation takes the first claim exactly to the deductible.
        {"size": [1000, 2000, 9000, 0], "inflation": "10%", "deductible": 1100, "limit": 5000},
        {"chance_of_payment": 0.5, "mean_payment": 3050, "pure_premium": 152.5},
    ),
    (
        {
            "size": EXPONENTIAL,
            "inflation": "10%",
            "years": 2,
            "deductible": 1210,
            "quota_share": 0.3,
        },
        {"ceded_premium": 0.3 * 121 / exp(1), "retained_premium": 0.7 * 121 / exp(1)},
    ),
    (
        {"size": EXPONENTIAL, "risk_loading": "20%", "claim_expense": 50, "fixed_expense": 11}
        | {"expense_share": "10%", "profit_share": "5%"},
        {"gross_premium": 160},
    ),
    ({"size": [10, 20], "deductible": 20}, {"pure_premium": 0, "mean_payment": "not available"}),
]


def written(folder, *covers):
    path = folder / "claims.toml"
    path.write_text(as_toml(*covers, block="claims", claims_a_year=0.1), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("claims")
    with pytest.warns(UserWarning, match="no claim in the list exceeds the deductible"):
        answer = ca2_workbook.solve(written(folder, *(c for c, _ in WORKED)), output_dir=folder)
    return openpyxl.load_workbook(answer.workbook, data_only=True)


@pytest.mark.parametrize("number", range(1, len(WORKED) + 1))
def test_worked_answers(book, number):
    answers = WORKED[number - 1][1]
    found = {key: named(book, f"claims{number}_{key}") for key in answers}
    assert found == approx(answers, abs=1e-6)


@pytest.mark.parametrize(("alpha", "infinite"), [(2, 1), (1, 3), (0.5, 3), (2.5, 0)])
def test_a_moment_becomes_infinite_when_the_shape_is_changed(tmp_path, alpha, infinite):
    book = Solved.of(load_questions(written(tmp_path, {"size": pareto(3)})))
    cells = book.calculation
    with cells.changed({book.plan.areas["claims1.given_alpha"]: [alpha]}):
        moments = [
            cells.value(f"claims1.{k}") for k in ("pure_premium", "mean_payment", "deviation")
        ]
        assert moments.count(INFINITE) == infinite
        assert every_failure(cells) == []
        assert disagreements(cells, expected_now(book.plan.book.recipe, cells)) == []


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"size": {"law": "gamma"}}, "choose from exponential, pareto, lognormal"),
        ({"size": {"law": "pareto", "alpha": 3}}, "give alpha and scale"),
        ({"size": "pareto"}, "is not a law such as"),
        ({"size": []}, "is not a law such as"),
        ({"size": [5, -1]}, "claim 2 = -1 that is not a number of 0 or more"),
        ({"size": {"file": "a.csv", "colum": "B"}}, "did you mean column"),
        ({"size": {"law": "lognormal", "mean": 1000, "deviation": 1}}, "makes sigma 0.001"),
        ({"size": {"law": "lognormal", "mu": 1, "sigma": 1}, "deductible": 5000}, "logarithm"),
        ({"limit": 0.01}, "too thin a layer"),
        ({"size": pareto(2.0001), "limit": 20}, "so near 2"),
        ({"deductible": -1}, "is not a number of 0 or more"),
        ({"years": 2}, "there is no inflation"),
        ({"expense_share": 0.6, "profit_share": 0.4}, "leave nothing"),
    ],
)
def test_bad_input_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        load_questions(written(tmp_path, {"size": EXPONENTIAL} | keys))


def sizes_in(folder, text, **keys):
    (folder / "sizes.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
    size = {"file": "sizes.csv", **keys} if keys else "sizes.csv"
    return load_questions(written(folder, {"size": size})).questions[0].sizes


@pytest.mark.parametrize(
    "text",
    [
        "1200.5|0|300",
        "1200.5,0,300",
        "Claims in 2024|1200.5|0|300",
        "Claims in 2024||Amount|1,200.50|0|300||Source: our own books",
        "Claim no,Date,Amount|1,2024-01-05,1200.5|2,2024-02-01,0|3,2024-03-09,300|Total,,1500.5",
        "Year;2024|Type;Paid|Total loss;1.200,50 €|Max Smith;0|Glass;300",
    ],
)
def test_a_file_of_claims(tmp_path, text):
    assert sizes_in(tmp_path, text) == (1200.5, 0, 300)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("paid,incurred|1,2|3,4", 'column = "paid" or column = "incurred"'),
        ("id,paid|1,20|2,|3,40", r"cell B3\): this claim has no amount"),
        ("paid|20|2O|40", r'cell A3\): "2O" is not an amount'),
        ("2O|20|40", r'cell A1\): "2O" is not an amount'),
        ("paid|#DIV/0!|40", r"cell A2\)"),
        ("paid|about 125|40", r"cell A2\)"),
        ("paid|20|-5|40", "cannot be negative"),
        ("paid|20|5|40|65", "the sum of the claims above"),
        ("paid", "has no figures"),
    ],
)
def test_a_fault_in_the_file_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        sizes_in(tmp_path, text)


def test_a_column_is_chosen_by_heading_or_letter(tmp_path):
    for column in ("Incurred", "b"):
        assert sizes_in(tmp_path, "paid,incurred|1,2|3,4", column=column) == (2, 4)


def test_random_covers_raise_no_alarm(tmp_path):
    assert alarms(tmp_path, drawn(0, 30, tmp_path)) == []
