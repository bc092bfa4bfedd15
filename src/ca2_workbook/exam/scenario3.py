"""Scenario 3: the premium for the increased cover option, by the equation of value."""

from dataclasses import replace
from functools import partial

from ca2_workbook.exam.lookups import linked
from ca2_workbook.exam.parameters import MONEY, MONEY_A_YEAR
from ca2_workbook.layout.blocks import Column, Sheet, Table, live

_ANNUITIES = ("temporary_annuity", "later_annuity", "impaired_annuity")
_WIDTHS = dict.fromkeys(_ANNUITIES, 7.3) | {"age": 5.5, "endowment": 9.5, "loss": 14, "share": 9}
_present_value = partial(Column, unit=MONEY, style="money")


def sheet(factors: Sheet) -> Sheet:
    columns = [
        linked(factors, "age", name="scenario3_age"),
        linked(factors, "basic_premium", group="Standard premiums"),
        linked(factors, "new_premium"),
        *_before_the_option_date(factors),
        *_those_who_decline(factors),
        *_those_who_opt(factors),
        *_equation_of_value(),
        *_losses(),
        *_parts(),
    ]
    # Narrow, so that the whole equation and its answer are on one screen.
    columns = [replace(column, width=_WIDTHS.get(column.key, 8)) for column in columns]
    return Sheet(
        "Scenario 3",
        "Scenario 3: the option premium",
        live(
            "Cover of [basic_words]. After [option_years] years, [take_up_words] opt for "
            "[additional_words] more."
        ),
        [Table(factors.tables[0].index, columns)],
        key="scenario3",
        landscape=True,
    )


def _before_the_option_date(factors: Sheet) -> list[Column]:
    return [
        linked(factors, "term_assurance", group="1. Everyone, before the option date"),
        replace(linked(factors, "temporary_annuity"), heading="Annuity to that date"),
        _present_value(
            "early_benefits",
            "Value of claims",
            symbol="PVC₁",
            formula="[basic_sum_assured]*[term_assurance]",
            notation="S₁ A¹ₓ:ₘ⌉",
            method="Claims before the option date, when everyone is a standard life.",
        ),
        _present_value(
            "early_premiums",
            "Value of premiums",
            symbol="PVP₁",
            formula="[basic_premium]*[temporary_annuity]",
            notation="S₁ Pₓ äₓ:ₘ⌉",
            method="Basic premiums paid before the option date.",
        ),
    ]


def _those_who_decline(factors: Sheet) -> list[Column]:
    return [
        linked(factors, "endowment", group="2. Those who decline, afterwards"),
        linked(factors, "later_assurance"),
        linked(factors, "later_annuity"),
        _present_value(
            "decliners_benefits",
            "Value of claims",
            symbol="PVC₂",
            formula="[endowment]*(1-[option_take_up])*[basic_sum_assured]*[later_assurance]",
            notation="ₘEₓ (1 − w) S₁ Aₓ₊ₘ",
            method="Later claims from those who decline the option and stay standard.",
        ),
        _present_value(
            "decliners_premiums",
            "Value of premiums",
            symbol="PVP₂",
            formula="[endowment]*(1-[option_take_up])*[basic_premium]*[later_annuity]",
            notation="ₘEₓ (1 − w) S₁ Pₓ äₓ₊ₘ",
            method="Their later basic premiums.",
        ),
    ]


def _those_who_opt(factors: Sheet) -> list[Column]:
    return [
        linked(factors, "impaired_assurance", group="3. Those who opt, afterwards"),
        linked(factors, "impaired_annuity"),
        _present_value(
            "opters_benefits",
            "Value of claims",
            symbol="PVC₃",
            formula="[endowment]*[option_take_up]*[cover]*[impaired_assurance]",
            notation="ₘEₓ w (S₁ + S₂) A′ₓ₊ₘ",
            method="Claims on both policies of those who opt, who are now impaired.",
        ),
        _present_value(
            "opters_premiums",
            "Value of premiums",
            symbol="PVP₃",
            formula="[endowment]*[option_take_up]*([basic_premium]+[new_premium])"
            "*[impaired_annuity]",
            notation="ₘEₓ w (S₁ Pₓ + S₂ Pₓ₊ₘ) ä′ₓ₊ₘ",
            method="Standard premiums on both policies, paid over an impaired lifetime.",
        ),
    ]


def _equation_of_value() -> list[Column]:
    return [
        _present_value(
            "benefits",
            "All claims",
            symbol="PVC",
            formula="[early_benefits]+[decliners_benefits]+[opters_benefits]",
            notation="PVC₁ + PVC₂ + PVC₃",
            method="The present value at entry of every claim.",
            style="money strong",
            group="4. Equation of value",
        ),
        _present_value(
            "premiums",
            "All standard premiums",
            symbol="PVP",
            formula="[early_premiums]+[decliners_premiums]+[opters_premiums]",
            notation="PVP₁ + PVP₂ + PVP₃",
            method="The present value at entry of all income but the option premium.",
            style="money strong",
        ),
        Column(
            "option_premium",
            "Option premium",
            symbol="O",
            unit=MONEY_A_YEAR,
            formula="([benefits]-[premiums])/[temporary_annuity]",
            notation="(PVC − PVP) / äₓ:ₘ⌉",
            method="The shortfall spread over premiums that every policyholder pays in advance, "
            "until the option date or earlier death.",
            style="money result",
            name="scenario3_option_premium",
        ),
    ]


def _losses() -> list[Column]:
    sooner, fewer = (
        "([impaired_assurance]-[later_assurance])",
        "([later_annuity]-[impaired_annuity])",
    )
    return [
        _present_value(
            "new_policy_loss",
            "On the new policy",
            symbol="L₂",
            formula=f"[additional_sum_assured]*{sooner}+[new_premium]*{fewer}",
            notation="S₂ (A′ₓ₊ₘ − Aₓ₊ₘ) + S₂ Pₓ₊ₘ (äₓ₊ₘ − ä′ₓ₊ₘ)",
            method="The claim comes sooner than it was priced for, and fewer premiums are paid.",
            group="5. Loss per life who opts, at that date",
        ),
        _present_value(
            "basic_policy_loss",
            "On the basic policy",
            symbol="L₁",
            formula=f"[basic_sum_assured]*{sooner}+[basic_premium]*{fewer}",
            notation="S₁ (A′ₓ₊ₘ − Aₓ₊ₘ) + S₁ Pₓ (äₓ₊ₘ − ä′ₓ₊ₘ)",
            method="That life's basic policy also claims sooner, after fewer premiums.",
        ),
        _present_value(
            "loss",
            "On both",
            symbol="L",
            formula="[new_policy_loss]+[basic_policy_loss]",
            notation="L₁ + L₂",
            method="What one life who opts costs, valued at the option date.",
            style="money strong",
        ),
    ]


def _parts() -> list[Column]:
    def part(policy: str, subscript: str) -> Column:
        return Column(
            f"{policy}_policy_cost",
            f"Part for the {policy} policy",
            symbol=f"O{subscript}",
            unit=MONEY_A_YEAR,
            formula=f"[endowment]*[option_take_up]*[{policy}_policy_loss]/[temporary_annuity]",
            notation=f"ₘEₓ w L{subscript} / äₓ:ₘ⌉",
            method=f"The loss on the {policy} policy, for those who live to opt. It is discounted "
            "to entry and spread over the option premiums.",
            style="money result",
        )

    return [
        replace(part("new", "₂"), group="6. The premium's two parts"),
        replace(part("basic", "₁"), name="scenario3_basic_policy_cost"),
        Column(
            "share",
            "Premium over basic premium",
            symbol="O / S₁Pₓ",
            unit="%",
            formula="[option_premium]/[basic_premium]",
            method="The size of the option premium beside the basic premium.",
            style="percent result",
        ),
    ]
