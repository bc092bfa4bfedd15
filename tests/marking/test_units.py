"""The unit that a result is marked in."""

import json

import pytest

from ca2_workbook.marking.reading.labels import units_in
from tests.marking.generated import Attempt, Layout


@pytest.mark.parametrize(
    ("label", "units"),
    [
        ("Premium per £1,000 sum assured", [1000]),
        ("Rate per 1", [1]),
        ("per 10 000", [10_000]),
        ("£ per 10k", [10_000]),
        ("per £'000", [1000]),
        ("per mille", [1000]),
        ("pence per £100", [10_000]),
        ("Premium per annum", []),
        ("per 1 year", []),
        ("per 10 years", []),
        ("A/ä, 1/1.0425", []),
    ],
)
def test_a_label_states_a_unit(label, units):
    assert units_in(label) == units


@pytest.mark.parametrize("stored", ["both", "values"])
@pytest.mark.parametrize(
    ("heading", "factor", "size"),
    [
        ("Option premium (£ a year)", 10, "10 times too large"),
        ("Option premium (£ a year)", 0.1, "10 times too small"),
        ("Option premium", 10, "10 times too large"),
        ("Option premium per 1,000", 1, "10 times too large"),
    ],
)
def test_an_option_premium_in_another_unit_is_wrong(
    marked, rewritten, stored, heading, factor, size
):
    rewritten("OPTION", option=f"{factor}*{{cost}}/{{tao}}")
    rewritten("HEADINGS", option=heading)
    option = marked(Attempt(Layout(stored=stored))).verdicts["option"]
    (mistake,) = option.mistakes
    assert (option.word, mistake.kind) == ("wrong", "wrong_unit")
    assert size in mistake.did
    assert mistake.right == pytest.approx(7.218 if "per" in heading else 72.18, rel=1e-4)


@pytest.mark.parametrize(
    ("heading", "factor", "unit"),
    [
        ("Option premium (£ per 100,000)", 10, "per 100,000"),
        ("Option premium per 20,000", 2, "per 20,000"),
        ("Option premium", 0.1, "per 1,000"),
    ],
)
def test_the_attempt_may_say_otherwise(marked, rewritten, heading, factor, unit):
    rewritten("OPTION", option=f"{factor}*{{cost}}/{{tao}}")
    rewritten("HEADINGS", option=heading)
    option = marked(Attempt()).verdicts["option"]
    assert (option.word, option.unit) == ("right", unit)


def test_a_right_working_does_not_excuse_an_answer_in_the_wrong_unit(marked, rewritten):
    rewritten("OPTION", each="{cost}/{tao}/{S}", option="{each}*100000")
    rewritten("HEADINGS", option="Option premium (£)")
    assert marked(Attempt()).verdicts["option"].word == "wrong"


def test_a_heading_fixes_the_unit_of_a_rate(marked, rewritten):
    rewritten("HEADINGS", term="Term premium per £1,000")
    verdicts = marked(Attempt(Layout(unit=100))).verdicts
    assert [verdict.word for verdict in verdicts.values()] == ["right", "wrong", "right", "right"]
    assert verdicts["term"].example == pytest.approx((50, 0.40981, 4.0981), rel=2e-5)


def test_each_verdict_gives_its_unit(run, tmp_path, rewritten):
    rewritten("HEADINGS", term="Term premium per £1,000")
    Attempt().save(tmp_path / "mine.xlsx")
    out = run("mark", "mine.xlsx").out
    assert "Premiums!D4:D44, taken as per 1,000" in out
    assert "Premiums!H4:H44, labelled as per 1,000" in out
    assert "Option!I4:I34, taken as £ a year on a policy of 10,000" in out
    results = json.loads(run("mark", "mine.xlsx", "--json").out)["results"]
    assert (results["term"]["unit"], results["term"]["unit_stated"]) == ("per 1,000", True)


def test_rates_per_1000_used_as_if_per_1(marked, rewritten):
    rewritten("OPTION", Px="1000*{A@0}/{a@0}", Py="1000*{A@10}/{a@10}")
    option = marked(Attempt()).verdicts["option"]
    assert [mistake.kind for mistake in option.mistakes] == ["rate_unit_left_in"]
    assert option.example[1] < 0


def test_a_negative_result_is_found_by_its_heading(marked, rewritten):
    rewritten("OPTION", new="{S}*({A2@10}-7*{Py}*{a2@10})")
    attempt = Attempt()
    option = marked(attempt).verdicts["option"]
    assert option.example[1] < 0
    assert option.example[2] == pytest.approx(72.18, abs=0.005)
    assert [tuple(mistake.cell) for mistake in option.mistakes] == [attempt.cell("new", 50)]
