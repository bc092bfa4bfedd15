"""Scenario 2: whole life rates for impaired lives."""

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
