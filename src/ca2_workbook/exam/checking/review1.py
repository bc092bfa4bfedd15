"""Whether Scenario 1 is reasonable, and what shapes it."""

from ca2_workbook.basis import Basis
from ca2_workbook.exam.checking.review import never_falls, review_sheet, rise_in
from ca2_workbook.exam.lookups import at_age, linked
from ca2_workbook.exam.parameters import PER_UNIT
from ca2_workbook.layout.blocks import Column, Sheet, live
from ca2_workbook.layout.checks import Check, Figures, review_check


def sheet(scenario1: Sheet) -> Sheet:
    whole_life = linked(scenario1, "whole_life", group="3. The rates")
    term = linked(scenario1, "term")
    columns = [
        *_death_rates(),
        linked(scenario1, "assurance", group="2. The factors"),
        linked(scenario1, "annuity"),
        Column(
            "retreat",
            "Factors moved the wrong way by",
            formula="MAX(0,[annuity]-[annuity:previous],"
            "ABS([discount_factor]-[assurance])-ABS([discount_factor]-[assurance:previous]))",
            opening=0,
            method="With age, the assurance should close on v and the annuity on 1, their values "
            "when death within the year is certain. This is 0 while both do.",
            style="annuity",
        ),
        whole_life,
        rise_in(whole_life),
        term,
        rise_in(term),
        *_term_bounds(),
        *_gap(),
    ]
    return review_sheet(1, scenario1, columns)


def _death_rates() -> list[Column]:
    return [
        Column(
            "qx",
            "Death rate",
            symbol="qₓ",
            unit="a year",
            formula=at_age("standard.qx"),
            method="Looked up on the Standard sheet.",
            group="1. Mortality",
        ),
        Column(
            "growth",
            "Growth to the next age",
            unit="%",
            formula=f"IF([qx]>0,{at_age('standard.qx', '[age]+1')}/[qx]-1,0)",
            notation="qₓ₊₁ / qₓ − 1",
            method="How fast the death rate compounds with age.",
            style="percent",
        ),
    ]


def _term_bounds() -> list[Column]:
    last_rate = at_age("standard.qx", "[scenario1.later_age]-1")
    return [
        Column(
            "first_year",
            "Cost of the first year",
            symbol="U v qₓ",
            unit=PER_UNIT,
            formula="[rate_unit]*[discount_factor]*[qx]",
            method="The premium for that one year's cover alone.",
            style="money",
            group="4. Bounds on the term rate",
        ),
        Column(
            "last_year",
            "Cost of the last year",
            symbol="U v qₓ₊ₙ₋₁",
            unit=PER_UNIT,
            formula=f"[rate_unit]*[discount_factor]*{last_rate}",
            method="The same for the last year of the term.",
            style="money",
        ),
        Column(
            "outside",
            "Term rate outside them by",
            unit=PER_UNIT,
            formula="MAX(0,MIN([first_year],[last_year])-[term],"
            "[term]-MAX([first_year],[last_year]))",
            method="A level premium is an average of the yearly costs, so this should be 0.",
            style="money",
        ),
    ]


def _gap() -> list[Column]:
    return [
        Column(
            "dying",
            "Dying within the term",
            symbol="ₙqₓ",
            unit="%",
            formula="1-[scenario1.survival]",
            method="The chance that the term policy pays.",
            style="percent",
            group="5. Term against whole life",
        ),
        Column(
            "term_share",
            "Term over whole life",
            unit="%",
            formula="[term]/[whole_life]",
            method="The term rate as a share of the whole life rate.",
            style="percent",
        ),
        Column(
            "gap",
            "Whole life less term",
            unit=PER_UNIT,
            formula="[whole_life]-[term]",
            method="The gap in money. It equals the product of the next two columns.",
            style="money",
        ),
        Column(
            "later_excess",
            "Extra cost of later cover",
            unit=PER_UNIT,
            formula=f"[rate_unit]*{at_age('standard.premium', '[scenario1.later_age]')}-[term]",
            notation="U Pₓ₊ₙ − U P¹ₓ:ₙ⌉",
            method="The whole life rate at the end of the term, less the term rate.",
            style="money",
        ),
        Column(
            "later_weight",
            "Weight of the later years",
            unit="%",
            formula="1-[scenario1.temporary_annuity]/[annuity]",
            notation="1 − äₓ:ₙ⌉ / äₓ",
            method="The share of the whole life premiums, by present value, paid after the term.",
            style="percent",
        ),
    ]


def checks(basis: Basis) -> list[Check]:
    by_age = [
        review_check(
            "Standard: with age, the assurance closes on v and the annuity on 1",
            "MAX([review1.retreat:all])",
            "review1.retreat",
            looks_at=Figures("Annuity-due at the priced ages", "review1.annuity", "annuity"),
        ),
        never_falls(
            "Scenario 1: whole life rate",
            "review1.whole_life",
            live("Whole life rate per [unit_words]"),
        ),
        never_falls("Scenario 1: term rate", "review1.term", live("Term rate per [unit_words]")),
    ]
    return [
        review_check(
            "Data: the death rate rises from each priced age to the next",
            "MAX(0,-MIN([review1.growth:all]))",
            "review1.growth",
            looks_at=Figures("Its growth from one age to the next", "review1.growth", "percent"),
        ),
        *(by_age if len(basis.entry_ages) > 1 else []),
        review_check(
            "Scenario 1: term rate lies between the costs of its first and last years",
            "MAX([review1.outside:all])/[rate_unit]",
            "review1.outside",
            looks_at=Figures(
                live("Cost of the first year per [unit_words]"), "review1.first_year", "money"
            ),
        ),
        review_check(
            "Scenario 1: term rate is at most the whole life rate",
            "MAX(0,-MIN([review1.gap:all]))/[rate_unit]",
            "review1.gap",
            looks_at=Figures("Term rate over whole life rate", "review1.term_share", "percent"),
        ),
    ]
