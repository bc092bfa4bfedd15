"""The eight inputs, and what follows directly from them."""

from ca2_workbook.basis import INPUT_LIMITS, Basis
from ca2_workbook.exam.results import chart_wording
from ca2_workbook.layout.blocks import Cell, Formula, Heading, Listing, Sheet, Text, live
from ca2_workbook.layout.checks import Check, count_check, tolerance_rows
from ca2_workbook.layout.inputs import Input, input_listing, inputs_at_fault

MONEY = live("in {currency}")
MONEY_A_YEAR = live("{currency} a year")
PER_UNIT = live("per {unit_words}")

_INPUTS: tuple[tuple[str, str, str, Text, str], ...] = (
    ("interest_rate", "Rate of interest", "i", "a year", "percent"),
    ("term_years", "Term of the term assurance", "n", "years", "whole"),
    ("mortality_multiple", "Mortality multiple for impaired lives", "k", "times qx", "general"),
    ("option_years", "Time to the option date", "m", "years", "whole"),
    ("option_take_up", "Share who take up the option", "t", "of survivors", "percent"),
    ("basic_sum_assured", "Basic sum assured", "S", MONEY, "money"),
    ("additional_sum_assured", "Additional sum assured", "T", MONEY, "money"),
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
    derived = [
        _row(
            "Discount factor", "1/(1+{interest_rate})", "discount_factor", "v = 1 / (1 + i)", True
        ),
        _row("Rate of discount", "1-{discount_factor}", "discount_rate", "d = 1 − v", True),
        _row(
            "Total sum assured",
            "{basic_sum_assured}+{additional_sum_assured}",
            "cover",
            "S + T, for a life who opts",
            style="money",
        ),
    ]
    noise = [
        Cell("Rounding noise", "label"),
        Cell(1e-12, "difference", "noise", meaning="Rounding noise"),
        Cell("A shortfall in Scenario 3 below this share of the sum assured is nil.", "note"),
    ]
    return Sheet(
        "Parameters",
        "Parameters",
        "Each input is typed once, here. Change any yellow cell, and every result, chart and "
        "heading follows.",
        [
            Heading("Inputs"),
            input_listing(inputs(basis)),
            Heading("Derived from the inputs"),
            Listing(derived, spans=(1, 1, 6)),
            Heading("Settings for the checks"),
            Listing([*tolerance_rows(), noise], spans=(1, 1, 6)),
            Heading("Wording for the headings"),
            Listing(_wording(basis), spans=(1, 1, 6)),
            Heading("Wording for the charts"),
            chart_wording(),
        ],
        tab="input",
        widths=(34, 13, 13, 9, 9, 8, 9, 22),
    )


def _row(
    label: str, formula: str, key: str, note: str, named: bool = False, style: str = "factor"
) -> list[Cell]:
    value = Cell(Formula(formula), style, key, key if named else "", label)
    return [Cell(label, "label"), value, Cell(note, "note")]


def _wording(basis: Basis) -> list[list[Cell]]:
    """The inputs as text. TEXT() is avoided because its format codes change with the locale."""
    percentages = (
        ("Interest", "interest_rate", "interest_words"),
        ("Take-up", "option_take_up", "take_up_words"),
    )
    amounts = (
        ("Basic sum", "basic_sum_assured", "basic_words"),
        ("Additional sum", "additional_sum_assured", "additional_words"),
        ("Rate unit", "rate_unit", "unit_words"),
    )
    formulas = [
        *((label, f'ROUND({{{x}}}/1%,{{decimals}})&"%"', key) for label, x, key in percentages),
        *(
            (label, f"{{currency}}&IF({{{x}}}=INT({{{x}}}),FIXED({{{x}}},0),{{{x}}})", key)
            for label, x, key in amounts
        ),
    ]
    return [
        [
            Cell("Currency", "label"),
            Cell(basis.currency, "right", "currency", meaning="Currency", role="input"),
            Cell("A label only: nothing is converted.", "note"),
        ],
        [
            Cell("Most decimals in a percentage", "label"),
            Cell(6, "whole", "decimals", meaning="Decimals in a percentage"),
            Cell(),
        ],
        *(_row(label, formula, key, "", style="right") for label, formula, key in formulas),
    ]
