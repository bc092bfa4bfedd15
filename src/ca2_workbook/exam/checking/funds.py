"""A demonstration that the premiums are right: year by year, the fund runs off to zero."""

from ca2_workbook.basis import Basis
from ca2_workbook.exam.lookups import age_after, at_age
from ca2_workbook.exam.parameters import MONEY
from ca2_workbook.layout.blocks import Beside, Cell, Column, Formula, Listing, Sheet, Table
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.settings.limits import Limits
from ca2_workbook.tables.life_table import LifeTable

_CLOSING_NOTE = "The shaded closing row is what is left after the last claim. It should be nothing."


def sheet(basis: Basis, table: LifeTable) -> Sheet:
    years = range(len(table.ages))
    duration = Column(
        "year",
        "Duration",
        symbol="t",
        unit="years",
        values=years,
        method="Years since entry, enough for the youngest age in the table.",
        style="whole",
    )
    of_scenario1 = [duration, *_lives("", "Scenario 1: lives"), *_assurances()]
    rates = {"whole_life": "Whole life rate", "term": "Term rate"}
    premiums = {
        "basic_premium": "Basic premium",
        "option_premium": "Option premium",
        "new_premium": "New policy's premium",
    }
    panels = {
        0: [_panel("", "scenario1", "[rate_unit]", basis.entry_ages, table, rates)],
        len(of_scenario1): [
            _panel("option_", "scenario3", "[cover]", basis.option_entry_ages, table, premiums)
        ],
    }
    columns = [*of_scenario1, *_lives("option_", "Scenario 3: lives"), *_with_the_option()]
    return Sheet(
        "Funds",
        "Funds: do the premiums pay the claims?",
        "Choose any priced age. Its lives pay the model's premiums into a fund that earns interest "
        "and pays their claims. If the premiums are right, nothing is left at the end.",
        [Beside(panels), Table(years, columns, _CLOSING_NOTE)],
        key="funds",
        tab="check",
        landscape=True,
    )


def _panel(
    own: str, scenario: str, cover: str, ages: range, table: LifeTable, rates: dict[str, str]
) -> Listing:
    """The chosen age, and the model's premiums at it. `own` starts the keys of this fund."""
    limits = Limits(table.first_age, table.living_ages[-1], whole=True)
    assured = Formula(f"{cover}*[{own}lx:first]")
    panel = [
        Cell(ages[0], "whole", f"{own}entry_age", "", "Age for the fund", "input", limits),
        Cell(assured, "money", f"{own}assured", meaning="Sum assured of all"),
    ]
    for key, label in rates.items():
        lookup = f"INDEX([{scenario}.{key}:all],MATCH([{own}entry_age],[{scenario}.age:all],0))"
        # Gnumeric cannot look up in a range of one cell.
        found = Formula(lookup if len(ages) > 1 else f"[{scenario}.{key}:first]")
        panel.append(Cell(found, "annuity", key, meaning=label))
    return Listing([panel], ("Age at entry", "Sum assured of them all", *rates.values()))


def _lives(own: str, group: str) -> list[Column]:
    reached = Column(
        f"{own}reached",
        "Age reached",
        symbol="x + t",
        unit="years",
        formula=age_after("[year]", f"[{own}entry_age]"),
        method="It stops at the closing row, where nobody is alive.",
        style="whole",
        group=group,
    )
    return [
        reached,
        _looked_up(own, "lx", "Survivors in the table"),
        _looked_up(own, "qx", "Death rate"),
    ]


def _looked_up(own: str, key: str, heading: str) -> Column:
    formula, method = at_age(f"commutation.{key}", f"[{own}reached]"), "From the Commutation sheet."
    style = "lives" if key == "lx" else "factor"
    return Column(own + key, heading, formula=formula, method=method, style=style)


def _assurances() -> list[Column]:
    return [
        _fund("", "Whole life"),
        _flow("premiums", "[lx]*[whole_life]", "Survivors times the model's rate."),
        _flow("claims", "[lx]*[qx]*[rate_unit]", "Deaths times the sum assured."),
        _fund("term_", "Term assurance"),
        _flow(
            "term_premiums",
            "IF([year]<[term_years],[lx]*[term],0)",
            "Survivors times the model's term rate, during the term only.",
        ),
        _flow(
            "term_claims",
            "IF([year]<[term_years],[claims],0)",
            "Deaths times the sum assured, during the term only.",
        ),
    ]


def _with_the_option() -> list[Column]:
    return [
        _looked_up("option_", "impaired_qx", "Impaired death rate"),
        Column(
            "lives",
            "Standard lives",
            unit="lives",
            formula="IF([year]<[option_years],[option_lx],[option_lx]*(1-[option_take_up]))",
            method="The table's survivors. From the option date, only the share who decline.",
            style="lives",
        ),
        Column(
            "opted",
            "Lives who opted",
            unit="lives",
            formula="IF([year]=[option_years],[option_take_up]*[option_lx],"
            "[opted:previous]*(1-[option_impaired_qx:previous]))",
            opening=0,
            method="They leave the standard lives at the option date, and die at impaired rates.",
            style="lives",
        ),
        _fund("option_", "All policies"),
        _flow(
            "option_premiums",
            "[lives]*([basic_premium]+IF([year]<[option_years],[option_premium],0))"
            "+[opted]*([basic_premium]+[new_premium])",
            "Basic premiums from all, option premiums until the option date, and new policy "
            "premiums from those who opted.",
        ),
        _flow(
            "option_claims",
            "[lives]*[option_qx]*[basic_sum_assured]+[opted]*[option_impaired_qx]*[cover]",
            "The basic sum for a standard death, and both sums for the death of a life who opted.",
        ),
    ]


def _flow(key: str, formula: str, method: str) -> Column:
    heading, when = ("Claims", "end") if key.endswith("claims") else ("Premiums", "start")
    return Column(
        key,
        f"{heading} at the {when} of the year",
        unit=MONEY,
        formula=formula,
        method=method,
        style="money",
    )


def _fund(own: str, group: str) -> Column:
    invested = f"([{own}fund:previous]+[{own}premiums:previous])"
    rolled = f"{invested}*(1+[interest_rate])-[{own}claims:previous]"
    return Column(
        f"{own}fund",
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
        ("Scenario 1: the whole life fund", "fund", "assured"),
        ("Scenario 1: the term assurance fund", "term_fund", "assured"),
        ("Scenario 3: the fund with the option", "option_fund", "option_assured"),
    )
    # Discounted to entry, or rounding noise would grow with a century's interest.
    return [
        Check(
            f"{what} runs off to zero",
            f"ABS([funds.{fund}:closing])/(1+[interest_rate])^[funds.year:last]/[funds.{assured}]",
            where=f"funds.{fund}",
        )
        for what, fund, assured in funds
    ]


def age_checks() -> list[Check]:
    return [
        count_check(
            f"Funds: the chosen age for Scenario {number} is one that is priced",
            f"1-SUMPRODUCT(1*([scenario{number}.age:all]=N([funds.{key}])))",
            f"funds.{key}",
        )
        for number, key in ((1, "entry_age"), (3, "option_entry_age"))
    ]
