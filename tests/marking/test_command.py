"""What `mark` prints, and its exit status."""

import json
import re

import openpyxl
import pytest

from tests.engines import by_libreoffice
from tests.marking.generated import Attempt, Layout
from tests.support import ROOT, as_file, exam_on

RELEASED = ROOT / "tests" / "released" / "layout1"


def flat(text):
    return " ".join(text.split())


def practice_points(run, path):
    return {
        point["kind"]: point for point in json.loads(run("mark", path, "--json").out)["practice"]
    }


def test_our_own_workbooks_are_right_with_nothing_to_add(run, exam_file):
    for path in (exam_file, RELEASED / "basis.xlsx"):
        status, out, _ = run("mark", path)
        assert status == 0
        assert "4 of 4 results right" in out
        assert "Points of practice" not in out
        assert "calculations only, and they are the smaller part of the exam" in flat(out)


@pytest.mark.parametrize(
    "setting", ["mortality_multiple=10", "mortality_multiple=0.5", "interest_rate=0%", "ages=30-60"]
)
def test_our_own_workbook_is_right_on_an_extreme_basis(run, tmp_path, setting):
    exam = exam_on(**dict([setting.split("=")]))
    (tmp_path / "ours.xlsx").write_bytes(as_file(exam.plan, exam.calculation))
    status, out, _ = run("mark", "ours.xlsx", "--set", setting)
    assert (status, "Points of practice" in out) == (0, False), out


def test_a_nil_option_premium_is_not_guessed_at(run, exam_file):
    option = json.loads(run("mark", exam_file, "--json", "--set", "option_take_up=0").out)
    assert option["results"]["option"]["verdict"] == "missing"
    assert "nil" in option["results"]["option"]["note"]


def test_a_mistake_is_counted_once_and_the_file_is_untouched(run, tmp_path):
    path = Attempt(Layout(), ["4%", "new policy only"]).save(tmp_path / "mine.xlsx")
    before = path.read_bytes()
    status, out, _ = run("mark", "mine.xlsx")
    assert (status, path.read_bytes()) == (1, before)
    assert out.count("You used an interest rate of 4% (see Inputs!B1)") == 1
    assert flat(out).count("right on your own figures, and is not counted again") == 2
    assert "2. You priced only the new policy" in out
    assert flat(out).count("on your own earlier figures") == 1


def test_json_gives_each_result_its_place_and_cause(run, tmp_path):
    Attempt(Layout(finished=3), ["term for life"]).save(tmp_path / "mine.xlsx")
    status, out, _ = run("mark", "mine.xlsx", "--json")
    (line,) = out.splitlines()
    marks = json.loads(line)
    places = {name: (r["verdict"], r["sheet"], r["range"]) for name, r in marks["results"].items()}
    assert (status, marks["file"]) == (1, "mine.xlsx")
    assert places == {
        "whole_life": ("right", "Premiums", "D4:D44"),
        "term": ("wrong", "Premiums", "H4:H44"),
        "impaired": ("right", "Premiums", "I4:I44"),
        "option": ("missing", None, None),
    }
    causes = [result["cause"] for result in marks["results"].values()]
    assert re.match(r".*whole life annuity.*Premiums!H4.* 1\.99.* 4\.09", causes.pop(1))
    assert causes == [None] * 3


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_a_class_gets_a_line_each_and_a_bad_file_stops_nobody(run, tmp_path, flags):
    Attempt().save(tmp_path / "a.xlsx")
    (tmp_path / "b.xlsx").write_bytes((tmp_path / "a.xlsx").read_bytes()[:3000])
    Attempt(Layout(), ["force"]).save(tmp_path / "c.xlsx")
    status, out, _ = run("mark", "a.xlsx", "b.xlsx", "c.xlsx", *flags)
    first, bad, last = out.splitlines()
    assert status == 2
    assert ("wrong" in first.replace("wrong_ages", ""), "damaged" in bad) == (False, True)
    assert "c.xlsx" in last
    assert "force" in last
    assert run("mark", "a.xlsx", "c.xlsx").status == 1


@pytest.mark.parametrize(("content", "cause"), [(b"", "empty"), (b"%PDF-1.7", "not a spreadsheet")])
def test_a_file_that_is_no_spreadsheet_is_refused(run, tmp_path, content, cause):
    (tmp_path / "mine.xlsx").write_bytes(content)
    status, out, err = run("mark", "mine.xlsx")
    assert (status, out) == (2, "")
    assert f"mine.xlsx is {cause}: save the attempt as" in err


def test_a_workbook_about_something_else_gets_no_verdicts(run):
    status, out, _ = run("mark", RELEASED / "contracts.xlsx")
    assert status == 1
    assert "no Project L3 results found" in out
    assert "wrong" not in out


def test_points_of_practice(run, tmp_path):
    attempt = Attempt(Layout("commutation"), ["impaired at 4.5%", "overtyped result"])
    points = practice_points(run, attempt.save(tmp_path / "mine.xlsx"))
    assert {kind: point["cell"] for kind, point in points.items()} == {
        "typed_assumption": "Impaired!C4",
        "number_amid_formulas": "Premiums!H19",
        "error_values": "Life!H104",
        "no_chart": None,
    }
    assert "interest rate of 4.5%" in points["typed_assumption"]["message"]
    pasted = Attempt(Layout(stored="values", chart=True)).save(tmp_path / "pasted.xlsx")
    assert list(practice_points(run, pasted)) == ["no_formulas"]


@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_other_formats_get_the_same_marks(run, tmp_path, kind):
    path = Attempt(Layout(chart=True), ["sliding", "overtyped q"]).save(tmp_path / "mine.xlsx")
    (converted,) = by_libreoffice([path], tmp_path / "saved", kind)
    reports = [run("mark", file).out.partition("\n")[2] for file in (path, converted)]
    assert "D4:D107 in Premiums!B4 slides" in reports[0]
    assert flat(reports[0].replace("'", "")) == flat(reports[1])


@pytest.mark.parametrize(
    "discount",
    [
        "(1+i)^-(ROW($A$1:$A$10)-1)",
        '(1+i)^-(ROW(INDIRECT("1:"&10))-1)',
        "POWER(1+i,1-ROW($1:$10))",
        "EXP(-LN(1+i)*(ROW($A$1:$A$10)-1))",
        "MYMACRO(i)",
    ],
)
def test_formulas_with_no_stored_values_are_calculated_or_owned_up_to(run, tmp_path, discount):
    book = openpyxl.load_workbook(Attempt().save(tmp_path / "mine.xlsx"))
    for row in range(4, 45):
        lives = f"Life!B{row + 33}:B{row + 42}"
        annuity = f"=SUMPRODUCT({lives},{discount})/Life!B{row + 33}"
        book["Premiums"][f"G{row}"] = re.sub(r"\bi\b", "Inputs!$B$1", annuity)
    book.save(tmp_path / "mine.xlsx")
    marks = json.loads(run("mark", "mine.xlsx", "--json").out)
    is_unknown = "MACRO" in discount
    assert marks["results"]["term"]["verdict"] == ("missing" if is_unknown else "right")
    assert ("82 formulas have no stored value" in marks["notes"][0]) == is_unknown
