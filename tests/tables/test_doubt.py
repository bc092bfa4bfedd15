"""Columns confirm each other, no guess is silent, and the user has the last word."""

import math
import random
import struct
import tomllib

import pytest

from ca2_workbook.errors import InputError
from ca2_workbook.tables.sources import flags_as_keys
from tests.tables.files import AGES, LX, QX, lines, ods, offered, population, read, xlsx

PEOPLE = population()
LIVES = [round(alive) for alive in PEOPLE["l"]]
RATES = [round(rate, 6) for rate in PEOPLE["q"]]
DECIMALS = dict.fromkeys("lLTd", 0) | dict.fromkeys("qpmS", 6) | {"e": 2, "a": 2}


def table_of(headings, functions, ages=slice(None)):
    columns = [[round(value, DECIMALS[key]) for value in PEOPLE[key]][ages] for key in functions]
    pattern = ";".join(["{}", *["{:f}"] * len(columns)])
    return f"age;{headings}\n" + lines(pattern, PEOPLE["x"][ages], *columns)


@pytest.mark.parametrize(
    ("headings", "functions"),
    [
        ("l ( X );L (X, N)", "lL"),
        ("Sobreviventes;Lx", "lL"),
        ("Lx;Lx", "Ll"),
        ("foo;bar", "Ll"),
        ("foo;bar", "Tl"),
        ("foo;bar", "dl"),
        ("foo;bar", "lm"),
        ("Living;Population", "Ll"),
        ("Lx;dx", "ld"),
    ],
)
def test_survivors_are_told_by_their_neighbours_whatever_the_headings(headings, functions):
    table = read(table_of(headings, functions))
    assert (list(table.values), table.warnings) == (LIVES, ())


def test_a_heading_that_the_figures_overrule_is_reported():
    table = read(table_of("lx;Lx", "Ll"))
    assert list(table.values) == LIVES
    assert 'the figures in column B ("lx") are its person-years, not lx' in table.warnings[0]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (table_of("foo", "l"), 'Column B ("foo") was read as lx by its shape alone'),
        (
            table_of("lx", "l", slice(80)) + "eighty plus;40000",
            '"eighty plus" in row 82 (cell A82)',
        ),
        (table_of("foo", "m"), 'Column B ("foo") was read as qx by its shape alone'),
        (table_of("Lx", "L", slice(100)), "a capital L often means person-years"),
        (table_of("survival probability", "p"), "was read as px by its shape alone"),
        (table_of("px", "S"), "was read as lx by its shape alone"),
        ("x,qx,foo\n" + lines("{},{},{}", AGES, QX, [q / 2 for q in QX]), 'column C ("foo") could'),
        ("x,lx,foo\n" + lines("{},{},{}", AGES, LX, [q * 500 for q in QX]), 'C ("foo") could'),
        ("x,Men,Women\n" + lines("{},{},{}", AGES, LX, LX[::-1]), 'column C ("Women") could'),
        (
            "age,qx\n" + lines("{},{}", AGES, QX) + "\nkor,nők\n" + lines("{},{}", AGES, LX),
            'column B ("nők") from cell B10 could be meant',
        ),
    ],
)
def test_every_doubt_gets_a_warning_that_names_the_column(content, warning):
    assert any(warning in text for text in read(content).warnings)


@pytest.mark.parametrize(
    ("heading", "holds"),
    [
        *[
            (heading, "mu")
            for heading in ("mu", "μx", "µ(x)", "mu_x", "hazard", "Hazard rate (qx)")
        ],
        *[
            (heading, "mu")
            for heading in ("Force of mortality", "Sterbeintensität", "死力", "h(x)")
        ],
        *[(heading, "mx") for heading in ("mx", "nMx", "m(x)", "Central death rate")],
        *[(heading, "mx") for heading in ("central_mortality", "Taxa central de mortalidade")],
    ],
)
@pytest.mark.parametrize("column", [None, "B"])
def test_a_force_or_central_rate_is_converted_only_on_request(heading, holds, column):
    content = table_of(heading, "m")
    ((flags, ages),) = offered(content, column=column)
    assert (flags["holds"], ages) == (holds, range(101))
    assert f"qx = {'mx /' if holds == 'mx' else '1 − exp'}" in " ".join(
        read(content, **flags).notes
    )


def test_a_title_or_a_sheet_can_name_the_rate_too():
    assert offered("Hazard by sex\n" + table_of("Men", "m"))[0][0]["holds"] == "mu"
    workbook = xlsx([], mx=[["age", "Men"], *zip(AGES, QX, strict=True)])
    assert offered(workbook)[0][0]["holds"] == "mx"


def test_central_rates_assume_deaths_spread_evenly():
    table = read("age,rate\n60,0.1\n61,0.5\n62,2.5\n", holds="mx")
    assert table.values == pytest.approx((0.1 / 1.05, 0.4, 1), rel=1e-14)
    assert table.warnings == ()
    assert "spread evenly" in " ".join(table.notes)
    assert read("age,mx\n60,0.1\n61,0.2\n62,0.3\n63+,0.5\n", holds="mx").values[-1] == 1


def test_a_force_that_is_linear_in_age_converts_exactly():
    table = read("age,mu\n" + lines("{},{}", AGES, [age - 50 for age in AGES]), holds="mu per 1000")
    integrals = [((age + 1) ** 2 - age**2) / 2000 - 0.05 for age in AGES[:-1]]
    assert table.values == pytest.approx([1 - math.exp(-each) for each in integrals], rel=1e-12)
    assert "linear between whole ages" in " ".join(table.notes)


@pytest.mark.parametrize("heading", ["px", "p(x)", "1-qx", "p", "1 − q"])
def test_px_converts_exactly_with_no_flag(heading):
    table = read(table_of(heading, "p"))
    assert (table.kind, list(table.values), table.warnings) == ("qx", RATES, ())


@pytest.mark.parametrize(
    ("heading", "scale", "holds"),
    [("foo", 1000, "qx per 1000"), ("qx", 1000, "qx per 1000"), ("qx", 100, "qx per 100")],
)
def test_a_refusal_suggests_the_unit_that_cures_it(heading, scale, holds):
    content = f"x,{heading}\n" + lines("{},{:.4f}", PEOPLE["x"], [q * scale for q in RATES])
    with pytest.raises(InputError, match=f'--holds "{holds}"'):
        read(content)
    assert list(read(content, holds=holds).values) == RATES


@pytest.mark.parametrize(
    ("heading", "function", "holds"), [("lx", "q", "qx"), ("qx", "l", "lx"), ("foo", "p", "px")]
)
def test_a_wrong_or_unknown_heading_is_cured_by_holds(heading, function, holds):
    content = table_of(heading, function)
    with pytest.raises(InputError, match=f"--holds {holds}"):
        read(content)
    table = read(content, holds=holds)
    assert (list(table.values), table.warnings) == (LIVES if holds == "lx" else RATES, ())


def test_person_years_that_rise_at_the_open_age_are_not_called_a_slip():
    with pytest.raises(InputError, match=r"at age 100, .*Person-years do that"):
        read(table_of("Lx", "L"))


def test_no_unit_is_suggested_for_one_slip():
    with pytest.raises(InputError, match=r"age 61 is 1.5176, outside 0 to 1: correct it.$"):
        read("x,qx\n" + lines("{},{}", AGES, [QX[0], 1.5176, *QX[2:]]))


def test_holds_settles_a_unit_in_a_title_either_way():
    content = "Rates per 1000\nx,qx\n" + lines("{},{}", AGES, QX)
    assert list(read(content, holds="qx").values) == QX
    assert read(content, holds="qx per 1000").values[0] == 9.95e-6


def test_holds_finds_its_column_and_is_checked():
    content = table_of("lx;qx;mx;foo", "lqmp")
    assert [dict(read(content, holds=h).source)["Column"][0] for h in ("lx", "qx", "mx", "px")] == [
        *"BCDE"
    ]
    with pytest.raises(InputError, match=r'"ex" is not understood: give lx, qx'):
        read(content, holds="ex")


def test_column_is_obeyed_even_against_the_figures():
    content = table_of("lx;Lx;ex", "lLe", slice(100))
    table = read(content, column="Lx")
    assert table.values[0] == round(PEOPLE["L"][0])
    assert "as asked, but its figures are the person-years of column B" in table.warnings[0]
    with pytest.raises(InputError, match=r'column D \("ex"\) is not lx or qx.*--holds'):
        read(content, column="ex")
    assert read(content, column="ex", holds="mx per 100").kind == "qx"


@pytest.mark.parametrize("name", ["$HOME", "a`b`", 'say "q"', "-1", "c:\\d", "95%!", "it's", "!!"])
def test_awkward_names_are_offered_in_a_form_that_a_shell_and_toml_leave_alone(name):
    rows = [["age", name, "other"], *zip(AGES, QX, [q / 2 for q in QX], strict=True)]
    content = xlsx(rows, **{name.replace(":\\", "$"): rows})
    with pytest.raises(InputError) as refusal:
        read(content)
    listing = str(refusal.value).split("\n")[1:]
    assert not set("$`\\!") & set("".join(line.partition(" (")[0] for line in listing))
    for (flags, _), line, first in zip(
        offered(content), listing, [0.00995, 0.004975] * 2, strict=True
    ):
        assert read(content, **flags).values[0] == first
        assert tomllib.loads(flags_as_keys(line)) == flags


def test_advice_names_keys_for_someone_who_has_no_flags():
    with pytest.raises(InputError) as refusal:
        read(table_of("ex", "e"))
    advice = flags_as_keys(str(refusal.value))
    assert "name it with the key column, and say what it holds with the key holds: lx" in advice


def test_choices_show_true_ages_and_leave_out_what_cannot_be_read():
    content = "age,1960,1961,1962\n58,0,NA,900\n59,0,1000,800\n60,1000,900,700\n61,900,700,\n"
    content += "62,700,NA,500\n"
    assert [(flags["column"], ages) for flags, ages in offered(content)] == [
        ("1960", range(60, 63)),
        ("1961", range(59, 62)),
    ]
    with pytest.raises(InputError, match=r"Another cannot be read.*age 61 has no value"):
        read(content)


def test_single_precision_is_no_disagreement():
    def single(value):
        return struct.unpack("f", struct.pack("f", value))[0]

    for decimals in (5, 15):
        rates = [single(round(q, decimals)) for q in PEOPLE["q"]]
        content = "x,qx,lx\n" + lines("{},{},{}", PEOPLE["x"], rates, map(single, PEOPLE["l"]))
        assert read(content).warnings == ()


def test_an_open_last_age_is_a_closing_even_where_its_rate_is_1():
    table = read("age,qx\n78,0.05\n79,0.06\n80 ou mais,1\n")
    assert "closed at age 80" in table.closing_warning(78)
    assert read("age,qx\n78,0.05\n79,0.06\n80,1\n").closing_warning(78) == ""


ALPHABETS = ["bcdfgklmnprstvz", "бвгджзклмнпрст", "가나다라마바사", "βγδζθκνπρσ"]


def neighbourhood(seed):
    """Some of a life table's columns in any order, under their symbols or under made-up words.

    Gives the file, the right readings of it, and the headings of the columns that hold them.
    """
    pick = random.Random(seed)
    people = population(pick.choice([0.5, 1, 3]), radix=pick.choice([10_000, 100_000]))
    first = pick.choice([0, 0, 17, 40, 60, 75])
    ages = slice(first, pick.choice([101, pick.randint(first + 8, 101)]))
    wanted = pick.choice(["l", "q", "lq"])
    functions = [*wanted, *pick.sample("dLTemap", pick.randint(0, 7))]
    pick.shuffle(functions)
    letters, share_known, digits = (
        pick.choice(ALPHABETS),
        pick.choice([0, 0.5, 1]),
        pick.choice([0, 2]),
    )

    def word(known=""):
        return known if pick.random() < share_known else "".join(pick.choices(letters, k=7))

    headings = {key: word(f"{key}x") for key in functions}
    columns = {k: [round(v, DECIMALS[k] + digits) for v in people[k][ages]] for k in functions}
    worded = pick.choice(["{}", "{} " + word(), word() + "{}"]).format
    rows = [
        [word("age"), *headings.values()],
        *zip(map(worded, people["x"][ages]), *columns.values(), strict=True),
    ]
    if pick.random() < 0.3:
        rows = zip(*rows, strict=True)
    separator = pick.choice(",;\t")
    content = "".join(separator.join(map(str, row)) + "\n" for row in rows)
    right = {(f"{key}x", first, tuple(columns[key])) for key in wanted}
    if "p" in columns:
        right.add(("qx", first, tuple(round(1 - p, 8) for p in columns["p"])))
    return content, right, [headings[key] for key in wanted]


def outcome(seed):
    content, right, names = neighbourhood(seed)
    try:
        table = read(content)
    except InputError as question:
        readings = [read(content, **flags) for flags, _ in offered(content)]
        is_offered = any((t.kind, t.first_age, t.values) in right for t in readings)
        return "asked" if is_offered and any(name in str(question) for name in names) else "WRONG"
    if (table.kind, table.first_age, table.values) in right:
        return "right, with a warning" if table.warnings else "right"
    return "warned" if any(name in text for name in names for text in table.warnings) else "WRONG"


def test_among_any_neighbours_the_outcome_is_the_right_table_or_a_doubt_that_names_it():
    outcomes = {seed: outcome(seed) for seed in range(500)}
    assert [seed for seed, result in outcomes.items() if result == "WRONG"] == []
    assert list(outcomes.values()).count("right") > 400  # so doubting everything would not pass


@pytest.mark.parametrize("heading", ["LX", "Number living"])
def test_a_vague_heading_does_not_pass_person_years_off_as_survivors(heading):
    (warning,) = read(table_of(heading, "L", slice(100))).warnings
    assert f'Column B ("{heading}") was read as lx, but has no round radix at age 0' in warning
    assert read(table_of(heading, "l")).warnings == ()
    assert list(read(table_of(f"qx;{heading}", "qL")).values) == RATES


def test_unheaded_person_years_are_not_offered_beside_their_rates():
    assert list(read(table_of("foo;bar", "qL")).values) == RATES


def test_rates_that_may_be_central_get_a_warning_until_that_is_settled():
    exposed = [50_000 - 300 * age for age in range(100)]
    central = PEOPLE["m"][:100]
    deaths = [rate * lives for rate, lives in zip(central, exposed, strict=True)]
    crude = "age,foo,bar,Mortality\n" + lines(
        "{},{:.0f},{},{:.6f}", range(100), deaths, exposed, central
    )
    assert 'column B ("foo") divided by column C ("bar")' in read(crude).warnings[0]
    assert read(crude, holds="mx").values[60] == pytest.approx(RATES[60], abs=1e-6)
    assert "often a central rate" in read(table_of("Death rate", "m")).warnings[0]
    assert read(table_of("Mortality", "q")).warnings == ()
    assert read(table_of("Death rate;lx", "ql"), column="Death rate").warnings == ()


@pytest.mark.parametrize("heading", ["μ(x+1/2)", "mu x+0.5", "μx+½"])
def test_the_force_at_mid_year_is_not_averaged_as_if_at_exact_ages(heading):
    assert [flags for flags, _ in offered(table_of(heading, "m"))] == [{"holds": "mx"}]


def test_young_rates_under_an_unknown_unit_get_a_warning_that_cures_them():
    content = "x;qx (százalék)\n" + lines(
        "{};{:.4f}", range(18, 36), [q * 100 for q in RATES[18:36]]
    )
    (warning,) = read(content).warnings
    assert 'column B ("qx (százalék)")' in warning
    assert '--holds "qx per 100"' in warning
    assert list(read(content, holds="qx per 100").values) == RATES[18:36]


def test_a_lone_zero_gets_a_warning_only_where_deaths_are_common():
    def with_zero(at):
        rates = [rate * (age != at) for age, rate in enumerate(RATES)]
        return read("age,qx\n" + lines("{},{:f}", PEOPLE["x"], rates))

    assert "qx is 0 at age 60" in with_zero(60).warnings[0]
    assert with_zero(8).warnings == ()


def test_a_count_that_may_not_be_ages_is_named_in_the_refusal():
    with pytest.raises(InputError, match='numbers under "t" were not taken for ages'):
        read(table_of("S(t)", "S").replace("age", "t"))


def test_a_loan_is_not_offered_beside_a_table_that_its_neighbours_vouch_for():
    loan = [["Yıl", "Bakiye"], *([year, 100_000 - 200 * year**2] for year in range(21))]
    table = zip(PEOPLE["x"], LIVES, map(round, PEOPLE["d"]), strict=True)
    assert list(read(xlsx([["Yaş", "Yaşayan", "Ölen"], *table], Hesap=loan)).values) == LIVES


def select_table(headings):
    columns = ([share * q for q in QX] for share in (0.6, 0.8, 1))
    return headings + "\n" + lines("{};{:f};{:f};{:f}", AGES, *columns)


@pytest.mark.parametrize("headings", ["Âge;Durée 0;Durée 1;Durée 2+", "x;Год 1;Год 2;Год 3+"])
def test_the_cmis_select_layout_is_known_in_any_words(headings):
    table = read(select_table(headings))
    assert (list(table.values), table.warnings) == (QX, ())
    assert table.select == read(select_table("x;Duration 0;Duration 1;Durations 2+")).select
    assert table.select


def test_a_column_after_numbered_ones_may_be_for_later_ages():
    content = select_table("Eintrittsalter;1. Jahr;2. Jahr;Endtafel")
    assert '--holds "qx+2"' in read(content, column="Endtafel").warnings[1]
    assert read(content, column="Endtafel", holds="qx+2").first_age == AGES[2]


@pytest.mark.parametrize("shown", ["#NV", "#YOK", "#ЗНАЧ!", "#¡DIV/0!", "Fehler:502"])
def test_an_error_stored_as_zero_is_refused_in_any_language(shown):
    last = (
        '<table:table-row><table:table-cell office:value-type="float" office:value="66"/>'
        '<table:table-cell office:value-type="float" office:value="0">'
        f"<text:p>{shown}</text:p></table:table-cell></table:table-row>"
    )
    with pytest.raises(InputError, match="B8"):
        read(ods([["age", "qx"], *zip(AGES, QX, strict=True)], tail=last))
