"""Only human mortality is offered, and a table whose lx and qx agree has no rivals."""

import math
from itertools import accumulate

import pytest

from ca2_workbook.errors import InputError
from ca2_workbook.tables.sources import load_table
from tests.tables.files import offered, population, read, xlsx

MEN, WOMEN = population(), population(0.6)
AGES = MEN["x"]
LIVES = [round(alive) for alive in MEN["l"]]
RATES = [round(rate, 6) for rate in MEN["q"]]
HER_RATES = [round(rate, 6) for rate in WOMEN["q"]]
MARGINS = [round(2 * math.sqrt(q * (1 - q) / n), 6) for q, n in zip(RATES, LIVES, strict=True)]


def rows(columns):
    return [list(columns), *zip(*columns.values(), strict=True)]


def csv(columns, title=""):
    return title + "".join(",".join(map(str, row)) + "\n" for row in rows(columns))


def refusal(content, **request):
    with pytest.raises(InputError) as error:
        read(content, **request)
    return str(error.value)


def policy(age, term):
    """qx, tpx and the deferred probability of death, for each year of a policy."""
    rates = RATES[age : age + term]
    survival = list(accumulate(rates[:-1], lambda p, q: p * (1 - q), initial=1))
    return rates, survival, [p * q for p, q in zip(survival, rates, strict=True)]


@pytest.mark.parametrize("heading", ["m.e.(qx)", "SE qx", "Error in prob. of dying", "Fehler"])
def test_a_margin_of_error_is_no_rival_and_gets_a_warning_if_named(heading):
    content = csv({"Age": AGES, "lx": LIVES, "qx": RATES, heading: MARGINS})
    table = read(content)
    assert (list(table.values), table.warnings) == (LIVES, ())
    assert list(read(content, holds="qx").values) == RATES
    (warning,) = read(content, column="D", holds="qx" if heading == "Fehler" else None).warnings
    assert 'contradicts the table in column B ("lx")' in warning


def test_a_named_qx_that_disagrees_with_a_lone_lx_gets_a_warning():
    content = csv({"Age": AGES, "lx": LIVES, "m.e.(qx)": MARGINS})
    assert "The lx were used" in read(content).warnings[0]
    assert "lx and qx disagree" in " ".join(read(content, column="C").warnings)


def test_a_column_that_was_set_aside_is_recorded():
    table = read(csv({"Age": AGES, "lx": LIVES, "qx": RATES, "loaded qx": HER_RATES}))
    assert 'Column D ("loaded qx") does not agree with this table, and was not used.' in table.notes


def test_each_sex_is_offered_once_whatever_stands_beside_it():
    block = [["Age", *["lx", "qx", "m.e.(qx)"] * 2]]
    block += zip(AGES, LIVES, RATES, MARGINS, WOMEN["l"], HER_RATES, MARGINS, strict=True)
    content = xlsx([[None, "Males", None, None, "Females"], *block])
    assert [flags for flags, _ in offered(content)] == [{"column": "Males"}, {"column": "Females"}]
    assert list(read(content, column="Males").values) == LIVES


@pytest.mark.parametrize(
    "headings",
    [
        ("lx", "qx", "qx female"),
        ("lx", "qx", "qy"),
        ("lx", "qx 2020", "qx 2030"),
        ("lx hommes", "qx hommes", "qx des femmes"),
        ("lx", "Mortality AM92", "Mortality AF92"),
    ],
)
def test_rates_for_other_people_are_still_a_choice(headings):
    content = csv({"Age": AGES} | dict(zip(headings, (LIVES, RATES, HER_RATES), strict=True)))
    assert [list(read(content, **flags).values) for flags, _ in offered(content)] == [
        LIVES,
        HER_RATES,
    ]


@pytest.mark.parametrize("heading", ["Probability of death in year", "t|qx", "tpx*qx", "Death"])
@pytest.mark.parametrize("with_survival", [True, False])
@pytest.mark.parametrize(("age", "term"), [(45, 30), (30, 10), (60, 40)])
def test_a_deferred_probability_is_not_qx(heading, with_survival, age, term):
    rates, survival, deferred = policy(age, term)
    columns = {"Age": range(age, age + term), "qx": rates, heading: deferred}
    content = csv(columns | ({"Survival probability": survival} if with_survival else {}))
    table = read(content)
    assert (list(table.values), table.warnings) == (rates, ())
    named = read(content, column="C", holds=None if "death" in heading else "qx")
    assert "its figures are the deaths of" in named.warnings[0]


@pytest.mark.parametrize("heading", ["t|qx", "v*tpx*qx", "tpx × qx+t"])
def test_a_deferred_probability_alone_is_not_read(heading):
    assert "is not lx or qx" in refusal(csv({"Age": range(45, 75), heading: policy(45, 30)[2]}))


def test_survival_from_the_first_age_is_the_same_table_as_lx():
    rates, survival, deferred = policy(40, 25)
    lives = [round(95_000 * chance, 2) for chance in survival]
    model = {"Age": range(40, 65), "Survival": survival, "Death": deferred}
    table = read(csv(model | {"lx": lives, "qx": rates}))
    assert (list(table.values), table.warnings) == (lives, ())
    assert "does not agree" not in " ".join(table.notes)


def test_a_sum_and_its_differences_do_not_prove_themselves_a_life_table():
    discounted = [deaths * 1.04**-age for age, deaths in enumerate(MEN["d"])][20:]
    sums = list(accumulate(discounted[::-1]))[::-1]
    table = read(csv({"x": AGES[20:], "foo": discounted, "bar": sums}))
    assert "by its shape alone" in table.warnings[0]


def by_duration(heading, age, term, first=0, title=""):
    rates, survival, _ = policy(age, term)
    return csv({heading: range(first, first + term), "lx": survival, "q": rates}, title)


@pytest.mark.parametrize("heading", ["t (BOY)", "t", "Policy year", "Jahr", "Time"])
@pytest.mark.parametrize("title", ["Policy issued at age 40\n", "Entry age,40\nTerm,60\n\n"])
@pytest.mark.parametrize("first", [0, 1])
def test_durations_are_refused_with_the_ages_that_they_stand_for(heading, title, first):
    message = refusal(by_duration(heading, 40, 60, first, title))
    assert "durations. From age 40, the lives would be aged 40 to 99" in message


@pytest.mark.parametrize(("heading", "term"), [("Jahr", 40), ("Vuosi", 20), ("Time", 5)])
def test_durations_are_told_with_no_stated_age(heading, term):
    assert "look like durations" in refusal(by_duration(heading, 55, term))


def test_a_count_that_could_be_either_gets_a_warning():
    assert "could be durations" in read(by_duration("Jahr", 10, 60)).warnings[0]
    assert read(by_duration("Age", 10, 60)).warnings == ()


def test_a_projection_by_duration_is_no_rival_to_the_table():
    rates, survival, _ = policy(40, 25)
    projection = rows({"Policy year": range(1, 26), "qx": rates, "lx": survival})
    table = read(xlsx(rows({"Age": AGES, "qx": RATES}), Projection=projection))
    assert (list(table.values), table.warnings) == (RATES, ())


WORKING = range(35, 85)
NOT_MORTALITY = {
    "a discount factor": [1.03**-t for t in range(50)],
    "a sum assured that ends": [100_000] * 25 + [0] * 25,
    "a sum assured that falls": [100_000 - 2000 * t for t in range(50)],
    "expenses": [1000] + [50] * 24 + [0] * 25,
    "a loan": [max(0, 200_000 - 4000 * (1.05**t - 1) / 0.05) for t in range(50)],
    "a salary": [30_000 * 1.03**t for t in range(50)],
    "a yield curve": [0.02 + 0.02 * (1 - 0.9**t) for t in range(50)],
    "a flat rate": [0.04] * 50,
    "an age at death": [age + MEN["e"][age] for age in WORKING],
    "years of birth": [2030 - age for age in WORKING],
    "the ages again": list(WORKING),
    "an assurance factor": [0.96 ** MEN["e"][age] for age in WORKING],
}


@pytest.mark.parametrize("name", NOT_MORTALITY)
def test_what_is_not_mortality_is_neither_offered_nor_warned_of(name):
    other = {"Age": WORKING, "foo": NOT_MORTALITY[name]}
    table = read(csv(other | {"qx": RATES[35:85]}))
    assert (list(table.values), table.warnings) == (RATES[35:85], ())
    assert "\n" not in refusal(csv(other))


@pytest.mark.parametrize(
    "sheet",
    [
        rows({"Age": WORKING, **{f"c{n}": v for n, v in enumerate(NOT_MORTALITY.values())}}),
        rows({"Age": range(30, 65, 5), "Office": range(110, 180, 10), "Net": range(100, 170, 10)}),
        rows({"Year": range(1, 51), "Fund": NOT_MORTALITY["a salary"]}),
        rows({"Age": WORKING, "Mortality charge": range(50, 100), "Fund": range(900, 950)}),
        [["Age", 40], ["Term", 20], ["Interest", 0.04]],
        [["Age", 40], ["Interest", 0.04]],
    ],
)
def test_a_workbook_with_no_table_gets_one_short_message(sheet):
    message = refusal(xlsx(sheet, Notes=[["Pricing model"]]))
    assert "holds no life table" in message
    assert len(message) < 250


def test_an_age_at_death_is_no_rival_to_unheaded_rates():
    at_death = [round(age + years, 2) for age, years in zip(AGES, MEN["e"], strict=True)]
    table = read(csv({"Alter": AGES, "Quote": RATES, "Endalter": at_death}))
    assert list(table.values) == RATES
    assert ["by its shape alone" in warning for warning in table.warnings] == [True]


@pytest.mark.parametrize(
    "lives",
    [
        [100 - age for age in range(100)],
        [round(alive) for alive in population(radix=100)["l"]],
        [round(alive) for alive in population(4, last=85)["l"]],
        [round(alive) for alive in population(0.2)["l"]],
        [1000, 900, 700, 400],
        [1000 - age // 2 for age in range(25)],
    ],
    ids=["de Moivre", "radix 100", "heavy", "light", "exercise", "coarse and young"],
)
def test_unusual_survivors_are_still_known_by_their_shape(lives):
    assert list(read(csv({"age": range(len(lives)), "foo": lives})).values) == lives


def test_a_headed_table_that_is_unlike_people_is_read_with_a_warning():
    lives = [round(100_000 * 0.8**age) for age in range(30)]
    table = read(csv({"age": range(30), "lx": lives}))
    assert list(table.values) == lives
    assert "very high for people of that age" in table.warnings[0]
    assert read(csv({"age": range(30), "lx": lives}), holds="lx").warnings == ()


def test_a_headed_column_is_not_dropped_in_silence_for_being_unlike_people():
    table = read(csv({"age": AGES, "qx male": RATES, "qx female": RATES[::-1]}))
    assert 'column C ("qx female") could be meant' in table.warnings[0]


@pytest.mark.parametrize("ages", ["age|int", "holder_age", "Ikäluokka"])
def test_ages_are_told_from_the_durations_of_a_long_file(ages):
    content = f"{ages},duration|int,smoker|str,q_x|float\n" + "".join(
        f"{age},{duration},{smoker},{RATES[age] * (load + duration / 10):.7f}\n"
        for smoker, load in (("N", 0.5), ("S", 1))
        for duration in range(4)
        for age in range(18, 91)
    )
    assert offered(content) == [
        ({"column": f"{duration} {smoker}"}, range(18, 91))
        for smoker in "NS"
        for duration in range(4)
    ]


def test_a_date_in_a_title_does_not_part_a_table():
    heading = ["Year", "Age", "qx", "dx", "lx", "Lx", "Tx"]
    years = [
        [year, age, round(MEN["q"][age], 5), *(round(MEN[key][age]) for key in "dlLT")]
        for year in range(2020, 2032)
        for age in AGES
    ]
    title = "The Kingdom of Utopia, period life tables, Males\tRevised: 3 May 2033\n\n"
    text = title + "".join("".join(f"{c:>11}" for c in row) + "\n" for row in [heading, *years])
    for content in (text, xlsx([[*[None] * 5, "Revised 2033"], heading, *years])):
        assert len(offered(content)) == 12
        assert list(read(content, column="2025").values) == LIVES
    assert [flags["column"] for flags, _ in offered(text)] == list(map(str, range(2020, 2032)))


def test_a_bare_capital_l_is_what_its_heading_says():
    table = read(csv({"age": AGES, "lx": LIVES, "L": [round(years) for years in MEN["L"]]}))
    assert (list(table.values), table.warnings) == (LIVES, ())


@pytest.mark.parametrize("ages", [(None, None), (100, 101)])
def test_zeros_from_a_formula_filled_too_far_are_ignored(ages):
    table = rows({"Age": AGES[:100], "qx": RATES[:100], "lx": LIVES[:100]})
    content = xlsx([*table, *([age, 0] for age in ages)])
    assert read(content).warnings == ()
    assert list(read(content, column="qx").values) == RATES[:100]


def test_only_readable_tables_are_counted_and_each_fault_is_given_once():
    whole = rows({"Age": AGES, "lx": LIVES})
    abridged = rows({"Age": AGES[::5], "qx men": RATES[::5], "qx women": HER_RATES[::5]})
    message = refusal(xlsx(whole, South=whole, Island=abridged))
    assert "holds 2 tables" in message
    assert message.count("Another cannot be read") == 1


def test_ages_under_a_title_are_not_called_a_broken_qx():
    columns = {"ANB": AGES, "qx(2030)": RATES, "Age": AGES, "qy": HER_RATES}
    message = refusal(csv(columns, "Invented Mortality Tables,,,\n"))
    assert "holds 2 tables" in message
    assert "cannot be read" not in message


def test_a_column_does_not_take_its_neighbours_heading():
    heading = [["Idades", "Probabilidades", "l ( X )"], ["Exatas", "de morte"], ["(X)", "Q (X, N)"]]
    table = read(xlsx([*heading, *zip(AGES, RATES, LIVES, strict=True)]))
    assert dict(table.source)["Column"] == "C (l ( X ))"


@pytest.mark.parametrize(
    ("kind", "figure"),
    [("lx", lambda age: 100_000 * 0.96 ** (age - 20)), ("qx", lambda age: 0.007 * age - 0.11)],
)
def test_a_bare_table_made_up_for_study_is_read_with_a_warning(tmp_path, kind, figure):
    path = tmp_path / "study.csv"
    path.write_text("".join(f"{age},{figure(age):.4f}\n" for age in range(20, 121)))
    table = load_table(str(path))
    assert table.kind == kind and "by its shape alone" in table.warnings[0]


def test_a_loan_by_month_is_not_offered(tmp_path):
    path = tmp_path / "loan.csv"
    owed = {month: 262_828 * (1 - 1.005 ** (month - 96)) for month in range(96)}
    path.write_text(
        "Month,Balance,Interest\n"
        + "".join(f"{m},{b:.2f},{b / 200:.2f}\n" for m, b in owed.items())
    )
    with pytest.raises(InputError, match='under "Month" were not taken for ages'):
        load_table(str(path))
