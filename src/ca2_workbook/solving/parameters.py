"""The Parameters sheet."""

from ca2_workbook.common.parameters import parameters_sheet, percentage_words, row
from ca2_workbook.layout.blocks import Formula, Sheet
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.layout.inputs import Input, inputs_at_fault
from ca2_workbook.solving.questions_file import Portfolio
from ca2_workbook.tables.life_table import MOST_CUT_OFF
from ca2_workbook.topics.contract import charts
from ca2_workbook.topics.contract.features.interest import conversion, quotation
from ca2_workbook.topics.contract.terms import quoted_limits
from ca2_workbook.topics.shared.mortality import NEAR_CERTAINTY

_RATE = "interest_rate"
_THRESHOLDS = (
    ("near_certainty", "Near certainty", NEAR_CERTAINTY, "A law's or loaded q this high is 1."),
    ("rounding", "Rounding", 1e-12, "A difference, or a remainder, this small counts as none."),
    ("slowest_fall", "Slowest fall", 1e-6, "A series whose terms fall more slowly has no sum."),
    ("vast", "Vast", 1e30, "Stands for such a sum, in a bound."),
)


def interest_input(portfolio: Portfolio) -> Input:
    key = _RATE if portfolio.compounding == 1 else "quoted_rate"
    label, symbol = quotation(portfolio.compounding)
    limits = quoted_limits(portfolio.compounding)
    return Input(key, label, portfolio.quoted_interest, limits, "percent", "a year", symbol, key)


def sheet(portfolio: Portfolio) -> Sheet:
    derived, times = [], portfolio.compounding
    if times > 1:
        derived.append(row("Convertible, times a year", times, "whole", "convertible", "m"))
    if times != 1:
        formula, in_symbols = conversion("[quoted_rate]", "[convertible]" if times else "")
        label = "Effective rate of interest"
        derived.append(row(label, Formula(formula), "rate", _RATE, f"i = {in_symbols}", _RATE))
    discount, key = Formula(f"1/(1+[{_RATE}])"), "discount_factor"
    derived.append(row("Discount factor", discount, "factor", key, "v = 1 / (1 + i)", key))
    cut_off = "A larger share of lives reaching a closed table's last age asks for review."
    return parameters_sheet(
        "What the whole workbook shares. Each contract's own inputs are on its sheet, and it "
        "follows this rate of interest unless it has been given its own, or steps.",
        [interest_input(portfolio)],
        derived=derived,
        settings=[
            row("Most cut off", MOST_CUT_OFF, "percent", "most_cut_off", cut_off),
            *(row(label, n, "general", key, note, key) for key, label, n, note in _THRESHOLDS),
        ],
        currency=portfolio.currency,
        wording=[percentage_words("Interest", _RATE, "interest_words")],
        chart_titles=charts.TITLES,
    )


def checks(portfolio: Portfolio) -> list[Check]:
    interest = interest_input(portfolio)
    what = f"Parameters: {interest.key} is {interest.limits}"
    found = [count_check(what, inputs_at_fault([interest]), interest.key)]
    if portfolio.compounding != 1:
        quoted = f"LN(1+[{_RATE}])"
        if portfolio.compounding:
            quoted = f"[convertible]*((1+[{_RATE}])^(1/[convertible])-1)"
        what = "Parameters: the effective rate converts back to the rate quoted"
        found.append(Check(what, f"ABS({quoted}-[quoted_rate])/[floor]", where=_RATE))
    return found
