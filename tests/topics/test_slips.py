"""Slips in typing a question, which would give a wrong answer if they passed in silence."""

from pathlib import Path

import pytest

LOAN = "[[loan]]\namount = 1000\n"
BOND = '[[bond]]\ncoupon = "5%"\nterm = 10\n'
TRIANGLE = "[[triangle]]\n"
RISING, FALLING = "[[100, 150, 165], [200, 300], [400]]", "[[100, 50, 15], [200, 90], [400]]"
CLAIMS = "[[claims]]\nclaims_a_year = 1\n"


def solving(run, text):
    Path("a.toml").write_text(text, encoding="utf-8")
    return run("solve", "a.toml")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LOAN + "term = 5\ninterest_rate = 1.5", 'write "1.5%" or "150%"'),
        (LOAN + "term = 5\ninterest_rate = 1.05", 'write "1.05%" or "5%" or "105%"'),
        (LOAN + "term = 5\ninterest_rate = 5", "did you mean 5%?"),
        (LOAN + 'term = 5\ninterest_rate = ["4%", "5%"]', 'as { 1 = "4%", 2 = "5%" }'),
        (f'{TRIANGLE}holds = "cumulative"\nrows = {RISING}\ntail = "5%"', "did you mean 1.05?"),
        (CLAIMS + "size = [1,250, 2,300, 980]", "line 3: 1,250 could be one number or several"),
        (TRIANGLE + "rows = [[1,000,1,800],[900]]", "1,000 could be one number or several"),
        (CLAIMS + 'size = { law = "lognormal", mu = 2000, sigma = 500 }', "mean and deviation"),
    ],
)
def test_it_is_refused(run, text, words):
    status, _, err = solving(run, text)
    assert status == 2 and words in err and err.count("error:") == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LOAN + 'term = 60\nfrequency = 12\ninterest_rate = "4%"', 'term = "60 months"'),
        (BOND + "price = 950", "price = 950 is read as per 100 nominal"),
        (BOND + "price = 95\nredemption = 1.05", "redemption = 1.05 is read as per 100 nominal"),
        (f'{TRIANGLE}holds = "cumulative"\nrows = {FALLING}', 'holds = "incremental"?'),
        (f'{TRIANGLE}holds = "incremental"\nrows = {RISING}', 'holds = "cumulative"?'),
        (f"{LOAN}term = 1\ninterest_rate = 0\n{LOAN}term = 2", "is given for loan 2, so"),
    ],
)
def test_it_is_solved_with_a_warning(run, text, words):
    status, _, err = solving(run, text)
    assert status == 0 and words in err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LOAN + 'term = 1\ninterest_rate = "150%"', "Interest at payment 1: 1,500.00\n"),
        (LOAN + 'term = "?"\npayment = 60\ninterest_rate = 0', ";  5: 60.00;  17: 40.00 *"),
        (BOND + 'redemption = "105%"\ninterest_rate = 0', "155.0000"),
        (CLAIMS + 'size = [5]\nname = """\nCover of 1,000"""', "Cover of 1,000"),
        (LOAN + "term = 12\ninterest_rate = 0", "11: 83.33;  12: 0.00\n"),
        (
            "[[profit_test]]\nage = 40\ninterest_rate = 0\nprofits = [-1" + ", 1" * 11 + "]",
            "10: 1.00;  12: 1.00 *",
        ),
        (CLAIMS + "size = [100,200,300]  # 1,000, 2", "200.00"),
    ],
)
def test_what_is_clear_is_solved_without_one(run, text, words):
    status, out, err = solving(run, text)
    assert (status, err) == (0, "") and words in out
