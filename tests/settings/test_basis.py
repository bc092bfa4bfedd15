import pytest

from ca2_workbook.basis import load_basis
from ca2_workbook.errors import InputError


@pytest.fixture
def basis_from(tmp_path):
    def load(text, encoding="utf-8", **overrides):
        (tmp_path / "mine.toml").write_bytes(text.encode(encoding))
        return load_basis(tmp_path / "mine.toml", **overrides)

    return load


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        *(("interest_rate", t, 0.0425) for t in ('"4.25%"', '"4,25 %"', "0.0425", '"0,0425"')),
        ("interest_rate", '"4,250%"', 0.0425),
        ("interest_rate", '"−1%"', -0.01),
        *(
            ("basic_sum_assured", typed, 10_000)
            for typed in (
                '"£10,000"',
                '"10 000"',
                '"GBP 10,000.00"',
                '"10.000,00 €"',
                "10_000",
                "1e4",
            )
        ),
        ("basic_sum_assured", '"₹1,00,000"', 100_000),
        ("mortality_multiple", '"150%"', 1.5),
        ("term_years", '"15 years"', 15),
        ("term_years", "15.0", 15),
        *(("ages", typed, (40, 70)) for typed in ("[40, 70]", '"40-70"', '"40 to 70"')),
        ("ages", "55", (55, 55)),
        ("sheet", "2020", "2020"),
    ],
)
def test_spellings(basis_from, key, typed, value):
    assert getattr(basis_from(f"{key} = {typed}"), key) == value


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("interest_rate = 4.25", r"did you mean 4.25%\?"),
        ("option_take_up = 30", r"did you mean 30%\?"),
        ("interest_rate = 4.25%", r'line 1.*interest_rate = "4.25%"'),
        ("interest_rate = nan", "not a rate from -5% to 25%"),
        ("interest_rate = true", "not a rate"),
        ("intrest_rate = 0.04", r"did you mean interest_rate\?"),
        ("term_years = 2.5", "not a whole number from 1 to 100"),
        ("mortality_multiple = 0", "above 0 and up to 20"),
        ("basic_sum_assured = 10.000", "read two ways: write 10000"),
        ('basic_sum_assured = "10k"', "not an amount"),
        ('currency = "£"\nbasic_sum_assured = "$5"', r"is in \$, but the currency is £"),
        ("ages = [90, 50]", r"did you mean \[50, 90\]"),
        ("ages = [50, 60, 70]", "not a range"),
        ('table = "C:\\tables\\new.csv"', "single quotes"),
        ('table = "C:\\Users\\x.csv"', "single quotes"),
        ("title = “Mine”", "curly quotes"),
        ("term_years = 5\nterm_years = 6", "given twice"),
        ("[basis]\nterm_years = 5", '"basis" is not a known key'),
    ],
)
def test_mistakes(basis_from, line, message):
    with pytest.raises(InputError, match=message):
        basis_from(line)


def test_all_of_a_files_problems_come_together(basis_from):
    with pytest.raises(InputError) as refusal:
        basis_from("interest_rate = 4%\nterm = 5\noption_years = 0\nrate_unit = £5\n")
    assert len(refusal.value.problems) == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_by_notepad(basis_from, encoding):
    basis = basis_from('title = "Prämien"\r\nbasic_sum_assured = "€5,000"\r\n', encoding)
    assert (basis.title, basis.basic_sum_assured, basis.currency) == ("Prämien", 5000, "€")


def test_overrides_beat_the_file_which_beats_the_defaults(basis_from):
    basis = basis_from("term_years = 5\noption_years = 6", term_years="7")
    assert (basis.term_years, basis.option_years, basis.rate_unit) == (7, 6, 1000)


def test_the_files_column_does_not_follow_another_table(basis_from):
    assert basis_from('table = "a.csv"\ncolumn = "Males"', table="SULT").column is None
    assert basis_from('column = "Males"', table="b.csv").column == "Males"
