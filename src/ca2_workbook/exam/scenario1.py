"""Scenario 1: whole life and term assurance rates for standard lives."""

from ca2_workbook.basis import Basis
from ca2_workbook.exam import lookups
from ca2_workbook.exam.parameters import PER_UNIT
from ca2_workbook.layout.blocks import Column, Sheet, Table, live

_FACTORS = ("lx", "assurance", "annuity")


def sheet(basis: Basis) -> Sheet:
    columns = [
        lookups.entry_age(basis.entry_ages, name="scenario1_age"),
        *lookups.at_entry_and_later("term_years", "n", "ₙ", "At the end of the term", *_FACTORS),
        *lookups.temporary_factors("term_years", "ₙ", group="3. Factors for the term"),
        Column(
            "whole_life",
            "Whole life rate",
            symbol="U Pₓ",
            unit=PER_UNIT,
            formula="[rate_unit]*[assurance]/[annuity]",
            notation="U Aₓ / äₓ",
            method="The annual premium, paid in advance for life, for a sum assured of U.",
            style="money result",
            name="scenario1_whole_life",
            group="4. Annual premiums",
        ),
        Column(
            "term",
            live("[term_years]-year term rate"),
            symbol="U P¹ₓ:ₙ⌉",
            unit=PER_UNIT,
            formula="[rate_unit]*[term_assurance]/[temporary_annuity]",
            notation="U A¹ₓ:ₙ⌉ / äₓ:ₙ⌉",
            method="The annual premium, paid in advance during the term only, for the same sum.",
            style="money result",
            name="scenario1_term",
        ),
    ]
    return Sheet(
        "Scenario 1",
        "Scenario 1: whole life and term assurance",
        live("Annual premiums for standard lives at [interest_words], by the equation of value."),
        [Table(basis.entry_ages, columns)],
        key="scenario1",
    )
