"""Every claim in the summary is true of the basis that was built."""

from dataclasses import replace

import pytest

from ca2_workbook.documents.curves import Curve
from ca2_workbook.documents.what_ifs import sensitivities
from ca2_workbook.documents.wording import percent
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.tables.built_in import am92, sult
from ca2_workbook.tables.sources import load_table
from tests.documents.support import audit_trail_of, summary_of
from tests.support import exam_on

RISE = "Both rates rise with age"
MEET = "It then closes"
PEAK = "the premium peaks"
HEAVIER = "this part would vanish"
BASES = {
    "the exam": (
        {},
        [
            *(RISE, MEET, "Term assurance is cheaper", "less than twice the standard rate"),
            "from £18.25 at age 50 to £204.12 at 90",
            "pay 42% to 79% more",
            "a standard life 6 to 10 years older",
            "to a peak of £98.41 at 67, then falls to £67.18 at 80",
            *("accounts for £39.76", "the other £32.42", HEAVIER),
            "£3,693.63 + 8.232 × option premium = £4,287.81, which gives £72.18 a year",
            "life cover to older customers",
            "after five premiums, and an impaired life after three",
        ],
        ["Warning"],
    ),
    "a multiple of 1": (
        {"mortality_multiple": 1},
        ["pay the same as standard", "costs nothing", "those who opt stay standard"],
        ["peak", "twice", "grows with age", "option should not be given away", HEAVIER],
    ),
    "a multiple of 0.5": (
        {"mortality_multiple": 0.5},
        [
            "less for whole life cover",
            "7 to 9 years younger",
            "saving and not a cost",
            "new policy makes a gain",
            "−£",
        ],
        [
            "twice",
            "the loading",
            "option should not be given away",
            PEAK,
            HEAVIER,
            "claim sooner on it",
        ],
    ),
    "ages 20 to 40": (
        {"ages": "20-40", "option_ages": "20-40"},
        ["the premium rises throughout"],
        [MEET, "peak", "at 90", "older customers", "from 99% at age 20 to 99%"],
    ),
    "a single age": (
        {"ages": 60, "option_ages": 60},
        ["is £31.63 at age 60", "is £92.75 at age 60"],
        [RISE, MEET, "rises from", "peak", "60 to 60", "Age matters"],
    ),
    "no take-up": (
        {"option_take_up": 0},
        ["because nobody takes it up"],
        ["peak", "option should not be given away", HEAVIER, "Take-up of −"],
    ),
    "a sum with pence": (
        {"basic_sum_assured": 123_456.78},
        ["a £123,456.78 whole life policy"],
        [],
    ),
    "no interest": ({"interest_rate": 0}, ["interest of 0% a year", "Interest of −1%"], ["4.25"]),
    "terms past the table's end": (
        {"term_years": 100, "option_years": 100},
        ["two policies cost the same", "nobody lives to use it"],
        ["is cheaper", MEET, "peak"],
    ),
    "a multiple of 10": (
        {"mortality_multiple": 10},
        [
            "At age 84 the impaired death rate is at its limit of 1",
        ],
        ["twice", "grows with age"],
    ),
    "rates that fall with age": (
        {"ages": "17-30"},
        ["A rate that falls with age is unusual"],
        [RISE],
    ),
    "hardly anyone lives to opt": (
        {"option_years": 60},
        ["next to nothing"],
        ["option should not be given away", PEAK],
    ),
    "another table and currency": (
        {"table": sult(), "currency": "€"},
        ["Standard Ultimate Life Table", "per €1,000"],
        ["£", "AM92", "published AM92"],
    ),
    "a table closed early": (
        {"table": replace(am92(), values=am92().lx[:84], warnings=("They disagree.",))},
        ["Warning. They disagree.", "Warning. The table is closed at age 100"],
        [],
    ),
}


@pytest.mark.parametrize("basis", BASES)
def test_claims_follow_the_results(basis):
    chosen, said, unsaid = BASES[basis]
    words = summary_of(exam_on(**chosen))
    assert [claim for claim in said if claim not in words] == []
    assert [claim for claim in unsaid if claim in words] == []


def test_sensitivities_are_those_of_a_fresh_model_and_leave_the_workbook_as_it_was(exam):
    priced, *changed = sensitivities(exam.basis, exam.calculation)
    assert [case.value for case in changed] == [0.0325, 0.0525, 1.5, 2.5, 0.2, 0.4]
    for case in changed:
        fresh = expected_results(replace(exam.basis, **{case.key: case.value}), exam.table)
        assert case.whole_life == pytest.approx(fresh["scenario1.whole_life"].values[0], 1e-9)
        assert case.option == pytest.approx(fresh["scenario3.option_premium"].values[0], 1e-9)
    assert exam.calculation.number("scenario3.option_premium") == priced.option


@pytest.mark.parametrize(
    ("values", "shape"),
    [
        ([1], "single"),
        ([0, 1e-13, -1e-13], "flat"),
        ([1, 2, 2], "rises"),
        ([1, 3, 2], "peaks"),
        ([3, 1, 2], "dips"),
        ([1, 3, 2, 4], "uneven"),
    ],
)
def test_shapes(values, shape):
    assert Curve(range(len(values)), values).shape == shape


def test_a_percentage_is_never_rounded_to_all_or_nothing():
    shares = (0, 0.00001, 0.0025, 0.044, 0.418, 0.997, 0.99999, 1)
    shown = "0%,under 0.01%,0.25%,4.4%,42%,99.7%,over 99.9%,100%"
    assert ",".join(map(percent, shares)) == shown


def test_both_documents_state_how_the_table_was_converted_and_any_doubt(tmp_path):
    (tmp_path / "mine.csv").write_text(
        "age,rate\n" + "".join(f"{age},{0.00005 * 1.1**age:.6f}\n" for age in range(40, 104))
    )
    converted, guessed = (
        exam_on(load_table(str(tmp_path / "mine.csv"), holds=holds)) for holds in ("mu", None)
    )
    for words_of in (summary_of, audit_trail_of):
        assert "qx = 1 − exp(−(μ(x) + μ(x+1)) / 2)" in words_of(converted)
        assert guessed.table.warnings[0] in words_of(guessed)
