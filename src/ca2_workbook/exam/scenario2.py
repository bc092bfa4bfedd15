"""Scenario 2: whole life rates for impaired lives, and the age rating that they amount to."""

from ca2_workbook.exam import lookups
from ca2_workbook.exam.parameters import PER_UNIT
from ca2_workbook.layout.blocks import Column, Sheet, Table, live


def sheet(scenario1: Sheet) -> Sheet:
    columns = [
        lookups.linked(scenario1, "age", name="scenario2_age"),
        lookups.looked_up("assurance", "impaired.assurance", group="1. Impaired factors at entry"),
        lookups.looked_up("annuity", "impaired.annuity"),
        Column(
            "premium",
            "Impaired premium",
            symbol="P′ₓ",
            unit="per 1 assured",
            formula="[assurance]/[annuity]",
            notation="A′ₓ / ä′ₓ",
            method="The equation of value, on impaired mortality for both benefit and premiums.",
        ),
        Column(
            "whole_life",
            "Impaired whole life rate",
            symbol="U P′ₓ",
            unit=PER_UNIT,
            formula="[rate_unit]*[premium]",
            method="The annual premium, paid in advance for life, for a sum assured of U.",
            style="money result",
            name="scenario2_whole_life",
            group="2. Annual premiums compared",
        ),
        Column(
            "standard_rate",
            "Standard whole life rate",
            symbol="U Pₓ",
            unit=PER_UNIT,
            formula="[scenario1.whole_life]",
            method="From the Scenario 1 sheet.",
            style="money",
        ),
        Column(
            "ratio",
            "Impaired over standard",
            symbol="P′ₓ / Pₓ",
            unit="ratio",
            formula="[whole_life]/[standard_rate]",
            method="How many times the standard premium an impaired life pays.",
            style="ratio result",
        ),
        *_age_rating(),
    ]
    return Sheet(
        "Scenario 2",
        "Scenario 2: whole life assurance for impaired lives",
        live(
            "Annual premiums on [mortality_multiple] times standard mortality, against Scenario 1."
        ),
        [Table(scenario1.tables[0].index, columns)],
        key="scenario2",
    )


def _age_rating() -> list[Column]:
    return [
        Column(
            "cheapest",
            "Lowest standard premium",
            unit="per 1 assured",
            formula="[standard.lowest_premium:first]",
            method="From the Standard sheet: the least that a standard life of any age pays.",
            group="3. The age rating that it amounts to",
            width=10,
        ),
        Column(
            "age_below",
            "Standard age just below",
            symbol="z",
            unit="years",
            formula="LOOKUP(MAX([premium],[cheapest]),[standard.lowest_premium:all],[standard.age:all])",
            notation="the oldest age with P(z) ≤ P′ₓ",
            method="The oldest age at which a standard life pays no more than this impaired life. "
            "If every standard life pays more, it is the age with the lowest premium.",
            style="whole",
            width=10,
        ),
        Column(
            "premium_below",
            "Standard premium at that age",
            symbol="P(z)",
            unit="per 1 assured",
            formula=lookups.at_age("standard.premium", "[age_below]"),
            method="Looked up on the Standard sheet at age z.",
        ),
        Column(
            "premium_above",
            "Standard premium a year older",
            symbol="P(z + 1)",
            unit="per 1 assured",
            formula=lookups.at_age("standard.premium", "[age_below]+1"),
            method="Looked up on the Standard sheet at age z + 1.",
        ),
        Column(
            "part_year",
            "Part of the next year",
            symbol="f",
            unit="years",
            formula="IF([premium_above]>[premium_below],"
            "([premium]-[premium_below])/([premium_above]-[premium_below]),0)",
            notation="(P′ₓ − P(z)) / (P(z + 1) − P(z))",
            method="How far the impaired premium lies between those two, on a straight line. It is "
            "0 at the last age with lives.",
            style="ratio",
            width=9,
        ),
        Column(
            "age_rating",
            "Age rating",
            symbol="Δx",
            unit="years",
            formula='IF([premium]<[cheapest],"not available",[age_below]+[part_year]-[age])',
            notation="z + f − x",
            method="The years to add to the age for a standard life to pay the impaired premium. "
            "It is “not available” if no standard life pays so little.",
            style="years result",
            width=12,
        ),
    ]
