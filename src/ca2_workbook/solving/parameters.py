"""The Parameters sheet: what the questions have in common."""

from collections.abc import Iterator, Sequence

from ca2_workbook.common.parameters import Row, parameters_sheet, percentage_words, row
from ca2_workbook.layout.blocks import Formula, Sheet
from ca2_workbook.layout.checks import Check, count_check
from ca2_workbook.layout.inputs import Input, inputs_at_fault
from ca2_workbook.solving.questions_file import QuestionsFile
from ca2_workbook.solving.solution import Solution
from ca2_workbook.topics import topic_of
from ca2_workbook.topics.shared.interest import (
    Interest,
    conversion,
    quotation,
    quoted_limits,
    times_a_year,
)
from ca2_workbook.topics.shared.thresholds import OF_A_SERIES

_RATE = "interest_rate"


def sheet(file: QuestionsFile, solutions: Sequence[Solution]) -> Sheet:
    topics, interest = list(map(topic_of, file.blocks)), file.interest
    settings = [
        *(row for one in topics for row in one.settings),
        *(row for solution in solutions for row in solution.model.settings),
        *[OF_A_SERIES] * bool(file.tables),
    ]
    return parameters_sheet(
        "What the whole workbook shares. Each question's own inputs are on its sheet."
        + " It follows this rate of interest, unless it has its own." * bool(interest),
        [_input(interest)] if interest else [],
        derived=list(_derived(*interest.compounding)) if interest else [],
        settings=list(map(list, dict.fromkeys(map(tuple, settings)))),
        currency=file.currency,
        wording=[percentage_words("Interest", _RATE, "interest_words")] if interest else [],
        chart_titles=list(dict.fromkeys(title for one in topics for title in one.chart_titles)),
    )


def checks(interest: Interest) -> Iterator[Check]:
    typed, (times,) = _input(interest), interest.compounding
    what = f"Parameters: {typed.key} is {typed.limits}"
    yield count_check(what, inputs_at_fault([typed]), typed.key)
    if times != 1:
        signed = {0: "", -1: "-1"}.get(times, "[convertible]" if times > 0 else "-[convertible]")
        quoted = f"{signed}*((1+[{_RATE}])^(1/{signed})-1)" if times else f"LN(1+[{_RATE}])"
        what = "Parameters: the effective rate converts back to the rate quoted"
        yield Check(what, f"ABS({quoted}-[quoted_rate])/[floor]", where=_RATE)


def _input(interest: Interest) -> Input:
    ((_, rate),), (times,) = interest
    key, (label, symbol) = _RATE if times == 1 else "quoted_rate", quotation(times)
    return Input(key, label, rate, quoted_limits(times), "percent", "a year", symbol, key)


def _derived(times: int) -> Iterator[Row]:
    if often := times_a_year(times):
        yield row("Convertible, times a year", often, "whole", "convertible", "m")
    if times != 1:
        formula, notation = conversion(times, "[quoted_rate]", "[convertible]")
        label = "Effective rate of interest"
        yield row(label, Formula(formula), "rate", _RATE, f"i = {notation}", _RATE)
    discount, key = Formula(f"1/(1+[{_RATE}])"), "discount_factor"
    yield row("Discount factor", discount, "factor", key, "v = 1 / (1 + i)", key)
