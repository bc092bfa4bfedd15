"""Whether Scenario 2 is reasonable, and what shapes it."""

from dataclasses import replace

from ca2_workbook.basis import Basis
from ca2_workbook.exam.checking.review import (
    against_the_mortality,
    never_falls,
    review_sheet,
    rise_in,
)
from ca2_workbook.exam.lookups import linked
from ca2_workbook.exam.parameters import PER_UNIT
from ca2_workbook.layout.blocks import Column, Sheet, live
from ca2_workbook.layout.checks import Check, Figures, review_check


def sheet(scenario1: Sheet, scenario2: Sheet) -> Sheet:
    impaired = linked(scenario2, "whole_life", group="1. The rates")
    columns = [
        impaired,
        rise_in(impaired),
        linked(scenario2, "standard_rate"),
        Column(
            "extra",
            "Extra premium",
            unit=PER_UNIT,
            formula="[whole_life]-[standard_rate]",
            method="The extra that an impaired life pays, in money.",
            style="money",
        ),
        Column(
            "loading",
            "Loading",
            unit="%",
            formula="[whole_life]/[standard_rate]-1",
            notation="P′ₓ / Pₓ − 1",
            method="The same as a share of the standard premium.",
            style="percent",
        ),
        linked(scenario1, "assurance", group="2. The two drivers of the ratio"),
        replace(linked(scenario2, "assurance"), key="impaired_assurance"),
        Column(
            "sooner",
            "Claim comes sooner",
            symbol="A′ₓ / Aₓ",
            unit="ratio",
            formula="[impaired_assurance]/[assurance]",
            method="How much more the claim is worth.",
            style="ratio strong",
        ),
        linked(scenario1, "annuity"),
        replace(linked(scenario2, "annuity"), key="impaired_annuity"),
        Column(
            "fewer",
            "Fewer premiums",
            symbol="äₓ / ä′ₓ",
            unit="ratio",
            formula="[annuity]/[impaired_annuity]",
            method="How much more each premium must raise. The two drivers multiply to the ratio "
            "of the impaired rate to the standard rate.",
            style="ratio strong",
        ),
        replace(_premiums_to_exceed("standard", "standard_rate"), group="3. Value for money"),
        _premiums_to_exceed("impaired", "whole_life"),
    ]
    return review_sheet(2, scenario1, columns)


def _premiums_to_exceed(lives: str, rate: str) -> Column:
    return Column(
        f"{lives}_to_exceed",
        f"{lives.title()} premiums to pass the sum",
        unit="number",
        formula=f"INT([rate_unit]/[{rate}])+1",
        method=f"How many {lives} whole life premiums it takes to exceed the sum assured.",
        style="whole",
    )


def checks(basis: Basis) -> list[Check]:
    ratio = "[scenario2.ratio:all]"
    multiple = "[mortality_multiple]"
    rising = never_falls(
        "Scenario 2: impaired rate", "review2.whole_life", live("Impaired rate per [unit_words]")
    )
    return [
        *([rising] if len(basis.entry_ages) > 1 else []),
        review_check(
            "Scenario 2: impaired over standard lies between 1 and the multiple",
            f"MAX(0,MAX({ratio})-MAX(1,{multiple}),MIN(1,{multiple})-MIN({ratio}))",
            "scenario2.ratio",
            looks_at=Figures("Impaired rate over standard rate", "scenario2.ratio", "ratio"),
        ),
        review_check(
            "Scenario 2: age rating has the sign of the extra mortality",
            against_the_mortality("scenario2.age_rating"),
            "scenario2.age_rating",
            looks_at=Figures("Age rating in years", "scenario2.age_rating", "years"),
        ),
    ]
