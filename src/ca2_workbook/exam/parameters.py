"""The eight inputs, and what follows directly from them."""

from ca2_workbook.basis import INPUT_LIMITS, Basis
from ca2_workbook.common.parameters import money_words, parameters_sheet, percentage_words, row
from ca2_workbook.exam.charts import CHART_WORDING
from ca2_workbook.layout.blocks import Formula, Sheet, Text, live
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.layout.inputs import Input, inputs_at_fault

MONEY = live("in [currency]")
MONEY_A_YEAR = live("[currency] a year")
PER_UNIT = live("per [unit_words]")

_INPUTS: tuple[tuple[str, str, str, Text, str], ...] = (
    ("interest_rate", "Rate of interest", "i", "a year", "percent"),
    ("term_years", "Term of the term assurance", "n", "years", "whole"),
    ("mortality_multiple", "Mortality multiple for impaired lives", "k", "times qx", "general"),
    ("option_years", "Time to the option date", "m", "years", "whole"),
    ("option_take_up", "Share who take up the option", "w", "of survivors", "percent"),
    ("basic_sum_assured", "Basic sum assured", "S₁", MONEY, "money"),
    ("additional_sum_assured", "Additional sum assured", "S₂", MONEY, "money"),
    ("rate_unit", "Sum assured that rates are quoted for", "U", MONEY, "money"),
)


def inputs(basis: Basis) -> list[Input]:
    return [
        Input(key, label, getattr(basis, key), INPUT_LIMITS[key], style, unit, symbol, name=key)
        for key, label, symbol, unit, style in _INPUTS
    ]


def checks(basis: Basis) -> list[Check]:
    return [
        count_check(f"Parameters: {item.key} is {item.limits}", inputs_at_fault([item]), item.key)
        for item in inputs(basis)
    ]


def sheet(basis: Basis) -> Sheet:
    v, d = "discount_factor", "discount_rate"
    cover = Formula("[basic_sum_assured]+[additional_sum_assured]")
    noise = "An option premium below this share of the total sum assured is charted as 0."
    return parameters_sheet(
        "Each input is typed once, here. Change any yellow cell, and every result, chart and "
        "heading follows.",
        inputs(basis),
        derived=[
            row(
                "Discount factor",
                Formula("1/(1+[interest_rate])"),
                "factor",
                v,
                "v = 1 / (1 + i)",
                v,
            ),
            row("Rate of discount", Formula("1-[discount_factor]"), "factor", d, "d = 1 − v", d),
            row(
                "Total sum assured",
                cover,
                "money",
                "cover",
                "Both sums, for a life who opts",
                "total_sum_assured",
            ),
        ],
        settings=[row("Rounding noise", 1e-12, "difference", "noise", noise, "rounding_noise")],
        currency=basis.currency,
        wording=[
            percentage_words("Interest", "interest_rate", "interest_words"),
            percentage_words("Take-up", "option_take_up", "take_up_words"),
            money_words("Basic sum", "basic_sum_assured", "basic_words"),
            money_words("Additional sum", "additional_sum_assured", "additional_words"),
            money_words("Rate unit", "rate_unit", "unit_words"),
        ],
        chart_titles=CHART_WORDING,
    )
