"""The built-in tables, and the warnings that depend on the age priced."""

from itertools import accumulate
from pathlib import Path

import pytest

from ca2_workbook.basis import load_basis
from ca2_workbook.tables.built_in import am92, provenance, sult
from ca2_workbook.tables.life_table import LifeTable
from ca2_workbook.tables.sources import load_table
from tests.support import ROOT
from tests.tables.files import lines, population


def annuity_due(table, age):
    return sum(table.lives(x) / table.lives(age) / 1.04 ** (x - age) for x in range(age, 151))


def rounded(radix):
    return LifeTable("T", 0, "lx", tuple(map(round, population(last=115, radix=radix)["l"])))


def test_the_pensioner_tables_give_the_printed_annuities_and_say_that_they_are_derived():
    men, women = load_table("PMA92C20"), load_table("pfa92c20")
    assert annuity_due(men, 75) == pytest.approx(9.456, abs=0.0005)
    assert annuity_due(women, 65) - 1 == pytest.approx(13.871, abs=0.0005)
    for table in (men, women):
        said = dict(provenance(table))
        assert "Derived" in said["Source"] and "Continuous Mortality" in said["Credit"]


def test_table_alone_lists_what_is_built_in(run):
    status, out, _ = run("table")
    assert status == 0 and all(name in out for name in ("AM92", "PMA92C20", "PFA92C20", "SULT"))
    assert run("table", "--csv").status == 2


def test_rounding_is_warned_of_at_the_ages_where_it_moves_an_annuity():
    rates = ROOT / "src" / "ca2_workbook" / "tables" / "am92.csv"
    exact = load_table(str(rates), column="qx")
    for age in range(17, 117):
        moved = abs(annuity_due(am92(), age) / annuity_due(exact, age) - 1)
        assert moved > 1e-4 if am92().rounding_warning(age) else moved < 1e-3, age
    assert "only 0.0007 at age 115" in am92().rounding_warning(115)


def test_exact_tables_are_never_said_to_be_rounded():
    de_moivre = LifeTable("T", 0, "lx", tuple(range(100, -1, -1)))
    exercise = LifeTable("T", 90, "lx", (100, 83, 51, 12))
    from_rates = LifeTable("T", 0, "qx", tuple(accumulate([0.01] * 99)))
    for table in (sult(), de_moivre, exercise, from_rates):
        assert not any(table.rounding_warning(age, 1) for age in table.living_ages)


def test_the_exam_is_warned_only_where_its_own_ages_call_for_it():
    assert load_basis().table_warnings(am92()) == ()
    assert load_basis().table_warnings(rounded(100_000)) == ()
    (oldest,) = load_basis().table_warnings(rounded(1000))
    assert "at age 90" in oldest
    (term,) = load_basis(ages="10-90").table_warnings(rounded(100_000))
    assert "from age 10 to 20" in term


def test_a_doubt_reaches_standard_error_and_holds_settles_it(run):
    Path("t.csv").write_text("x,foo\n" + lines("{},{}", am92().ages, am92().lx))
    status, out, err = run("table", "t.csv", "--csv")
    assert status == 0 and 'Column B ("foo")' in err
    assert run("table", "t.csv", "--csv", "--holds", "lx") == (0, out, "")
    Path("basis.toml").write_text('table = "t.csv"\nholds = "lx"')
    assert load_basis(Path("basis.toml")).life_table().warnings == ()
    assert load_basis(Path("basis.toml"), table="AM92").holds is None


@pytest.mark.parametrize(("name", "number"), [("PMA92C20", 2365), ("PFA92C20", 2368)])
def test_the_pensioner_tables_follow_from_their_stated_derivation(name, number):
    base, table = load_table(f"soa:{number}"), load_table(name)
    for age, rate in zip(table.ages[:-1], table.values, strict=False):
        x = min(110, max(60, age))
        limit, fall = 1 + 0.87 * (x - 110) / 50, (0.55 * (110 - x) + 0.29 * (x - 60)) / 50
        factor = limit + (1 - limit) * (1 - fall) ** (28 / 20)
        assert rate == pytest.approx(base.values[age - base.first_age] * factor, abs=5.1e-7)
