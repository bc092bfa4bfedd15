"""Whether the results are reasonable, and the figures that explain them."""

from dataclasses import replace

from ca2_workbook.basis import Basis
from ca2_workbook.exam.checking import explanations
from ca2_workbook.exam.checking.workings import workings_sheet
from ca2_workbook.exam.lookups import linked
from ca2_workbook.layout.blocks import Cell, Formula, Heading, Listing, Sheet, Table, Text, live
from ca2_workbook.layout.checks import Check, Figures, review_check
from ca2_workbook.tables.life_table import MOST_CUT_OFF, LifeTable

_MULTIPLE = "[mortality_multiple]"
CLOSING_CHECK = review_check(
    "Data: closing the table at its last age cuts off few lives",
    "[review.cut_off]",
    "review.cut_off",
    tolerance="[review.most_cut_off]",
    looks_at=Figures("Share of the oldest priced lives cut off", "review.cut_off", "percent"),
)


def sheet(table: LifeTable, scenario1: Sheet, factors: Sheet) -> Sheet:
    rates = [linked(scenario1, "age"), *explanations.of_scenario1(), *explanations.of_scenario2()]
    option = [
        replace(linked(factors, "age", "7. The option"), key="option_age"),
        *explanations.of_scenario3(),
    ]
    return workings_sheet(
        "Reasonableness",
        "review",
        "are the results what we would expect?",
        "The figures behind the reasonableness checks and the summary's explanations, with "
        "Scenario 3 on the right. No result depends on them.",
        [Table(scenario1.tables[0].index, rates), Table(factors.tables[0].index, option)],
        [Heading("The end of the table"), _closing(table)],
        (40, 12),
    )


def _closing(table: LifeTable) -> Listing:
    beyond = "*(1-[data.qx:last])" if table.kind == "qx" and table.closes_itself else ""
    oldest = Formula("MAX([scenario1.age:last],[option.age:last])")
    lives = Formula("INDEX([data.lx:all],MATCH([oldest],[data.age:all],0))")
    cut_off = Formula(f"[data.lx:last]{beyond}/[oldest_lives]")
    figures: list[tuple[str, float | Formula, str, str]] = [
        ("Oldest priced age", oldest, "whole", "oldest"),
        ("Lives at that age", lives, "lives", "oldest_lives"),
        ("Share of them who reach the table's last age", cut_off, "percent", "cut_off"),
        ("Largest share that needs no review", MOST_CUT_OFF, "percent", "most_cut_off"),
    ]
    return Listing(
        [
            [Cell(label, "label"), Cell(value, style, key, meaning=label)]
            for label, value, style, key in figures
        ]
    )


def checks(basis: Basis) -> list[Check]:
    ratio = "[scenario2.ratio:all]"
    by_age = [
        _expect(
            "Standard: with age, the assurance closes on v and the annuity on 1",
            "MAX([review.retreat:all])",
            Figures("Annuity-due at the priced ages", "scenario1.annuity", "annuity"),
        ),
        _never_falls("Scenario 1: whole life rate", "whole_life", "scenario1.whole_life"),
        _never_falls("Scenario 1: term rate", "term", "scenario1.term"),
        _never_falls("Scenario 2: impaired rate", "impaired", "scenario2.whole_life"),
    ]
    return [
        _expect(
            "Data: the death rate rises from each priced age to the next",
            "MAX(0,-MIN([review.growth:all]))",
            Figures("Its growth from one age to the next", "review.growth", "percent"),
        ),
        CLOSING_CHECK,
        *(by_age if len(basis.entry_ages) > 1 else []),
        _expect(
            "Scenario 1: term rate lies between the costs of its first and last years",
            "MAX([review.outside:all])/[rate_unit]",
            Figures(_per_unit("Cost of the first year"), "review.first_year", "money"),
        ),
        _expect(
            "Scenario 1: term rate is at most the whole life rate",
            "MAX(0,-MIN([review.gap:all]))/[rate_unit]",
            Figures("Term rate over whole life rate", "review.term_share", "percent"),
        ),
        _expect(
            "Scenario 2: impaired over standard lies between 1 and the multiple",
            f"MAX(0,MAX({ratio})-MAX(1,{_MULTIPLE}),MIN(1,{_MULTIPLE})-MIN({ratio}))",
            Figures("Impaired rate over standard rate", "scenario2.ratio", "ratio"),
        ),
        _expect(
            "Scenario 3: option premium has the sign of the extra mortality",
            f"MAX(0,IF({_MULTIPLE}>1,-MIN([results.option_premium:all]),MAX([results.option_premium:all])))/[cover]",
            Figures(live("Option premium, [currency] a year"), "results.option_premium", "money"),
        ),
        _expect(
            "Scenario 3: option premium is no more than its rough estimate",
            "MAX([review.above_estimate:all])/[cover]",
            Figures(live("Rough estimate, [currency] a year"), "review.estimate", "money"),
        ),
    ]


def _expect(what: str, excess: str, figures: Figures) -> Check:
    return review_check(what, excess, figures.column, looks_at=figures)


def _never_falls(what: str, key: str, rate: str) -> Check:
    excess = f"-MIN([review.{key}_rise:all])/[rate_unit]"
    return _expect(
        f"{what} never falls with age", excess, Figures(_per_unit("The rate"), rate, "money")
    )


def _per_unit(words: str) -> Text:
    return live(f"{words} per [unit_words]")
