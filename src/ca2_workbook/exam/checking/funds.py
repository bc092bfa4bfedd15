"""A demonstration that the premiums are right: year by year, the fund runs off to zero."""

from ca2_workbook.basis import Basis
from ca2_workbook.exam.lookups import age_after, at_age
from ca2_workbook.exam.parameters import MONEY
from ca2_workbook.layout.blocks import Cell, Column, Formula, Listing, Sheet, Table
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.settings.limits import Limits
from ca2_workbook.tables.life_table import LifeTable

_CLOSING_NOTE = "The shaded closing row is what is left after the last claim. It should be nothing."


def assurance_sheet(basis: Basis, table: LifeTable) -> Sheet:
    rates = (
        ("whole_life", "Whole life rate", "scenario1.whole_life"),
        ("term", "Term rate", "scenario1.term"),
    )
    columns = [
        _fund("fund", "premiums", "claims", "Whole life"),
        _flow("premiums", "Premiums", "[lx]*[whole_life]", "Survivors times the model's rate."),
        _flow("claims", "Claims", "[lx]*[qx]*[rate_unit]", "Deaths times the sum assured."),
        _fund("term_fund", "term_premiums", "term_claims", "Term assurance"),
        _flow(
            "term_premiums",
            "Premiums",
            "IF([year]<[term_years],[lx]*[term],0)",
            "Survivors times the model's term rate, during the term only.",
        ),
        _flow(
            "term_claims",
            "Claims",
            "IF([year]<[term_years],[claims],0)",
            "The same claims, during the term only.",
        ),
    ]
    return _sheet("Check fund", 1, "[rate_unit]", basis.entry_ages, table, rates, columns)


def option_sheet(basis: Basis, table: LifeTable) -> Sheet:
    rates = (
        ("basic", "Basic premium", "scenario3.basic_premium"),
        ("option", "Option premium", "scenario3.option_premium"),
        ("new", "New policy's premium", "scenario3.new_premium"),
    )
    columns = [
        _looked_up("impaired_qx", "Impaired death rate", "check_impaired.qx", "factor"),
        Column(
            "lives",
            "Standard lives",
            unit="lives",
            formula="IF([year]<[option_years],[lx],[lx]*(1-[option_take_up]))",
            method="The table's survivors, less those who have opted.",
            style="lives",
        ),
        Column(
            "opted",
            "Lives who opted",
            unit="lives",
            formula="IF([year]=[option_years],[option_take_up]*[lx],"
            "[opted:previous]*(1-[impaired_qx:previous]))",
            opening=0,
            method="They leave the standard lives at the option date, and die at impaired rates.",
            style="lives",
        ),
        _fund("fund", "premiums", "claims", "All policies"),
        _flow(
            "premiums",
            "Premiums",
            "[lives]*([basic]+IF([year]<[option_years],[option],0))+[opted]*([basic]+[new])",
            "Basic premiums from all, option premiums until the option date, and new policy "
            "premiums from those who opted.",
        ),
        _flow(
            "claims",
            "Claims",
            "[lives]*[qx]*[basic_sum_assured]+[opted]*[impaired_qx]*[cover]",
            "The basic sum for a standard death, and both sums for the death of a life who opted.",
        ),
    ]
    return _sheet("Check option fund", 3, "[cover]", basis.option_entry_ages, table, rates, columns)


def _sheet(
    name: str,
    scenario: int,
    cover: str,
    ages: range,
    table: LifeTable,
    rates: tuple[tuple[str, str, str], ...],
    columns: list[Column],
) -> Sheet:
    limits = Limits(table.first_age, table.living_ages[-1], whole=True)
    panel = [
        Cell(ages[0], "whole", "entry_age", "", "Age for the fund", "input", limits),
        Cell(Formula(f"{cover}*[lx:first]"), "money", "assured", meaning="Sum assured of all"),
    ]
    for key, label, rate in rates:
        lookup = f"INDEX([{rate}:all],MATCH([entry_age],[scenario{scenario}.age:all],0))"
        # Gnumeric cannot look up in a range of one cell.
        found = Formula(lookup if len(ages) > 1 else f"[{rate}:first]")
        panel.append(Cell(found, "annuity", key, meaning=label))
    headings = ("Age at entry", "Sum assured of them all", *(label for _, label, _ in rates))
    years = range(len(table.ages))
    return Sheet(
        name,
        f"Check workings: the Scenario {scenario} fund",
        "Choose any priced age. Its lives pay the model's premiums into a fund that earns "
        "interest and pays their claims. If the premiums are right, nothing is left at the end.",
        [Listing([panel], headings), Table(years, [*_lives(years), *columns], _CLOSING_NOTE)],
        key=name.lower().replace(" ", "_"),
        tab="check",
    )


def _lives(years: range) -> list[Column]:
    return [
        Column(
            "year",
            "Duration",
            symbol="t",
            unit="years",
            values=years,
            method="Years since entry, enough for the youngest age in the table.",
            style="whole",
        ),
        Column(
            "reached",
            "Age reached",
            symbol="x + t",
            unit="years",
            formula=age_after("[year]", "[entry_age]"),
            method="It stops at the closing row, where nobody is alive.",
            style="whole",
            width=13,
        ),
        _looked_up("lx", "Survivors in the table", "check_standard.lx", "lives"),
        _looked_up("qx", "Death rate", "check_standard.qx", "factor"),
    ]


def _looked_up(key: str, heading: str, source: str, style: str) -> Column:
    sheet = source.split(".")[0].replace("_", " ").capitalize()
    method = f"Looked up on the {sheet} sheet."
    return Column(key, heading, formula=at_age(source, "[reached]"), method=method, style=style)


def _flow(key: str, heading: str, formula: str, method: str) -> Column:
    when = "end" if key.endswith("claims") else "start"
    return Column(
        key,
        f"{heading} at the {when} of the year",
        unit=MONEY,
        formula=formula,
        method=method,
        style="money",
    )


def _fund(key: str, premiums: str, claims: str, group: str) -> Column:
    rolled = f"([{key}:previous]+[{premiums}:previous])*(1+[interest_rate])-[{claims}:previous]"
    return Column(
        key,
        "Fund brought forward",
        symbol="Fₜ",
        unit=MONEY,
        formula=rolled,
        opening=0,
        closing=Formula(rolled),
        notation="(Fₜ₋₁ + premiums) (1 + i) − claims",
        method="Last year's fund and premiums, with a year's interest, less last year's claims.",
        style="money strong",
        group=group,
        role="residual",
    )


def checks() -> list[Check]:
    funds = (
        ("Scenario 1: the whole life fund", "check_fund", "fund"),
        ("Scenario 1: the term assurance fund", "check_fund", "term_fund"),
        ("Scenario 3: the fund with the option", "check_option_fund", "fund"),
    )
    # Discounted to entry, or rounding noise would grow with a century's interest.
    return [
        Check(
            f"{what} runs off to zero",
            f"ABS([{sheet}.{fund}:closing])/(1+[interest_rate])^[{sheet}.year:last]"
            f"/[{sheet}.assured]",
            where=f"{sheet}.{fund}",
        )
        for what, sheet, fund in funds
    ]


def age_checks() -> list[Check]:
    return [
        count_check(
            f"{name}: the chosen age is one that is priced",
            f"1-SUMPRODUCT(1*([{ages}:all]=N([{key}.entry_age])))",
            f"{key}.entry_age",
        )
        for name, key, ages in (
            ("Check fund", "check_fund", "scenario1.age"),
            ("Check option fund", "check_option_fund", "scenario3.age"),
        )
    ]
