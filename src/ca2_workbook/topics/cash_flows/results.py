"""The results of a question on cash flows, and the sums that they are made from."""

from collections.abc import Sequence
from dataclasses import replace

from ca2_workbook.layout.blocks import Column
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.cash_flows.account import PAYBACK
from ca2_workbook.topics.cash_flows.parts import FlowPart
from ca2_workbook.topics.cash_flows.question import ASSETS, LIABILITIES, CashFlows
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.typed_cells import typed

_WHOSE = {"": "", ASSETS: "Assets: ", LIABILITIES: "Liabilities: "}


def _heading(side: str, words: str) -> str:
    return _WHOSE[side] + words if side else words.capitalize()


def _sum(figures: Sequence[Column]) -> str:
    if not figures[1:]:
        return f"[{figures[0].key}:cell]" if figures else "0"
    return f"SUM([{figures[0].key}..{figures[-1].key}])"


def of_value(flows: CashFlows, known: Sequence[Column], per_one: Sequence[Column]) -> list[Column]:
    """`known` and `per_one` are the terms of the equation of value, each listed together."""
    results, money = [], "money result"
    if per_one:
        formula, notation = (
            f"-{_sum(known)}/{_sum(per_one)}",
            "−(the known values) / (the value of 1)",
        )
        results.append(
            worked("unknown", "The unknown", formula, "It makes the value 0.", money, "X", notation)
        )
        if flows.unknown_frequency != 1:
            (stream,) = (n for n, s in enumerate(flows.streams, 1) if s.payment is None)
            results.append(
                worked(
                    "unknown_a_year",
                    "The unknown, a year",
                    f"[unknown]*[fixed_frequency{stream}]",
                    "Before any rise.",
                    money,
                )
            )
    if flows.has_value:
        heading = (
            "Surplus"
            if flows.is_immunisation
            else "Expected present value"
            if flows.life
            else "Present value"
        )
        formula = _sum(known) + f"+[unknown]*{_sum(per_one)}" * bool(per_one)
        results.append(
            worked(
                "value",
                heading + ", in real terms" * bool(flows.index),
                formula,
                "The sum of the terms of the equation of value.",
                money,
            )
        )
    if (row := flows.value_row) is not None:
        formula, method = (
            f"[value]/[{'endowment' if flows.life else 'discount'}:{row}]",
            "The value, with interest to that time.",
        )
        if flows.borrowing_rate is not None:
            formula, method = f"[balance:{row}]", "The account's balance then."
        elif flows.reinvestment_rate is not None:
            formula, method = (
                "SUM([grown:all])",
                "The deposits, and their interest as it is reinvested.",
            )
        when = (
            "to the row chosen"
            if flows.amounts and row < len(flows.amounts) - 1
            else "to the last flow"
            if flows.amounts
            else f"to time {flows.value_at:.6g}"
        )
        results.append(
            worked(
                "accumulated",
                f"Accumulated {when}" + ", per survivor" * bool(flows.life),
                formula,
                method,
                money,
            )
        )
    return results


def of_yields(flows: CashFlows, found: Sequence[Column]) -> list[Column]:
    """`found` are the search's own figures."""
    if flows.index or flows.is_fund:
        found = [
            replace(
                one,
                heading=f"{one.heading}, {'in real terms' if flows.index else 'money-weighted'}",
            )
            for one in found
        ]
    results, rate = list(found), "rate result"
    for one in found if flows.inflation is not None else ():
        real = f"(1+[{one.key}])/(1+{typed(flows, 'inflation')})-1"
        formula = f'IF(ISNUMBER([{one.key}]),{real},"{NOT_AVAILABLE}")'
        results.append(
            worked(
                f"real_{one.key}",
                f"{one.heading}, in real terms",
                formula,
                "The yield, less inflation.",
                rate,
                "i′",
                "(1 + i) / (1 + e) − 1",
            )
        )
    if flows.is_fund:
        formula = "-SUM([lump:all])/(SUM([lump:all])*MAX([t:all])-SUMPRODUCT([lump:all]*[t:all]))"
        results.append(
            worked(
                "simple_return",
                "Money-weighted, by simple interest",
                formula,
                "The interest earned, over the money invested for each year.",
                rate,
                notation="interest / Σ c (T − t)",
            )
        )
    if flows.fund:
        formula = "PRODUCT([fund_growth:all])^(1/(MAX([t:all])-MIN([t:all])))-1"
        results.append(
            worked(
                "time_weighted_return",
                "Time-weighted return",
                formula,
                "The growth between the flows, linked, for a year.",
                rate,
            )
        )
    return results


def of_timing(flows: CashFlows) -> list[Column]:
    results, years = [], "annuity result"
    if flows.has_payback:
        method = "When the discounted flows so far first come back to 0, if they do."
        results.append(worked("payback", "Discounted payback, in years", PAYBACK, method, years))
    for side in flows.sides if flows.has_duration else ():
        value = f"[{side}value:cell]"

        def over_the_value(top: str, value: str = value) -> str:
            return f'IF(ABS({value})>[near_nil]*[size],{top}/{value},"{NOT_AVAILABLE}")'

        if side:
            results.append(
                worked(
                    f"{side}value",
                    _heading(side, "present value"),
                    f"[{side}sum0]",
                    "At the rate of interest.",
                    "money result",
                )
            )
        results.append(
            worked(
                f"{side}duration",
                _heading(side, "duration, in years"),
                over_the_value(f"[{side}sum1]"),
                "Macaulay's.",
                years,
                notation="Σ t c vᵗ / Σ c vᵗ",
            )
        )
        if not flows.is_stepped:
            results.append(
                worked(
                    f"{side}convexity",
                    _heading(side, "convexity"),
                    over_the_value(f"[{side}sum2]*[v:cell]*[v:cell]"),
                    "At the rate of interest.",
                    years,
                    notation="Σ t (t + 1) c vᵗ⁺² / Σ c vᵗ",
                )
            )
    return [*_REDINGTON, *results] if flows.is_immunisation else results


def _condition(key: str, heading: str, formula: str, method: str) -> Column:
    return worked(key, heading, formula, method, "yes result")


_REDINGTON = (
    _condition(
        "immunised",
        "Immunised?",
        "[values_match]*[durations_match]*[more_convex]",
        "Whether Redington's three conditions all hold.",
    ),
    _condition(
        "values_match",
        "1. Are the values equal?",
        f"1*(ABS([{ASSETS}value]/[{LIABILITIES}value]-1)<=[matched])",
        "Within the margin on the Parameters sheet.",
    ),
    _condition(
        "durations_match",
        "2. Are the durations equal?",
        f"1*(ABS([{ASSETS}duration]/[{LIABILITIES}duration]-1)<=[matched])",
        "Within the same margin.",
    ),
    _condition(
        "more_convex",
        "3. Are the assets more convex?",
        f"1*([{ASSETS}convexity]/[{LIABILITIES}convexity]>1+[negligible])",
        "Than the liabilities.",
    ),
)


def sums(flows: CashFlows, parts: Sequence[FlowPart]) -> list[Column]:
    """For the side of the schedule."""
    moved = ("pv", *["spread_pv"] * flows.has_spread)
    figures = [
        worked(
            f"size_{key}",
            "Size of the continuous payments" if n else "Size of the amounts",
            f'SUMIF([{key}:all],">0")-SUMIF([{key}:all],"<0")',
            "Their values, all taken as positive.",
        )
        for n, key in enumerate(moved)
    ]
    figures.append(
        worked(
            "size", "Size of all the flows", _sum(figures), "Against which a value counts as nil."
        )
    )
    for side in flows.sides if flows.has_duration else ():
        for order, words in list(enumerate(("value", "value × t", "value × t (t + 1)")))[
            not side :
        ]:
            weights = "[discount:all]" + ("", "*[t:all]", "*[t:all]*([t:all]+1)")[order]
            formula = f"SUMPRODUCT([{side}lump:all]*{weights})"
            others = [f"SUMPRODUCT([{side}rate:all]*[spread{order}:all])"] * flows.has_spread
            others += [
                f"[tail{order}_{part.key}:cell]"
                for part in parts
                if part.is_perpetual and part.side == side
            ]
            if others:
                figures.append(
                    worked(
                        f"{side}amounts{order}",
                        _heading(side, f"amounts' {words}"),
                        formula,
                        "Summed over the rows.",
                    )
                )
                formula = "+".join([f"[{side}amounts{order}:cell]", *others])
            figures.append(
                worked(
                    f"{side}sum{order}", _heading(side, f"total {words}"), formula, "Of every flow."
                )
            )
    return figures
