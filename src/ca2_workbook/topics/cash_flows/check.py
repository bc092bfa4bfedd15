"""Cash flows again: each payment is derived from the stream's terms, and the total accumulated."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.layout.checks import Check, count_check, review_check
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.cash_flows import account
from ca2_workbook.topics.cash_flows.check_values import Valuer
from ca2_workbook.topics.cash_flows.parts import FlowPart, parts_of_flows, total
from ca2_workbook.topics.cash_flows.question import ASSETS, LIABILITIES, CashFlows
from ca2_workbook.topics.cash_flows.timeline import Timeline
from ca2_workbook.topics.shared import yields_sheet
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.discounting import (
    EQUIVALENTS,
    Discounting,
    effective_rate,
    equivalents_again,
)
from ca2_workbook.topics.shared.life_cells_again import LifeCellsAgain
from ca2_workbook.topics.shared.typed_cells import fixed, typed
from ca2_workbook.topics.topic import SecondRoute

_METHOD = (
    "Each stream's payments are counted from its terms, and the flows are accumulated. The unknown "
    "and each yield are put back, and must leave nothing."
)


def second_route(flows: CashFlows) -> SecondRoute:
    timeline, parts = Timeline(flows), parts_of_flows(flows)
    columns, figures, tables = _flows(flows, parts, timeline), list[Column](), list[Table]()
    checks, substituted = _checks(flows, parts), ["unknown"]
    if flows.life:
        life = LifeCellsAgain(flows, flows.life)
        figures, tables = life.figures, [life.table]
        checks += life.closing_checks(
            "" if any(s.is_for_life for s in flows.streams) else "[t:last]"
        )
    if flows.interest:
        rates = Discounting(flows, flows.interest)
        valuer = Valuer(
            flows, parts, "", f"[{rates.figures[-1].key}]", orders=3 if flows.has_duration else 1
        )
        columns += [
            replace(rates.accumulation, group="At interest"),
            worked("force_then", "Force", rates.force, "Until the next row.", "rate"),
        ]
        columns += [*valuer.columns("1/[growth]", "EXP(-[force_then])"), *_account(flows)]
        figures += [*rates.figures, *valuer.figures, *_results(flows)]
        figures += [] if flows.is_stepped else equivalents_again(flows, "[i]")
        tables += rates.tables_again
    if flows.search:
        checks += yields_sheet.search_checks(flows, flows.search)
        substituted += ["yields", *flows.search.keys]
        for number, key in enumerate(flows.search.keys, start=1):
            more_columns, more_figures, check = _put_back(flows, parts, number, key)
            columns, figures, checks = (
                columns + more_columns,
                figures + more_figures,
                [*checks, check],
            )
    figures += _fund_returns(flows)
    of_rates = (
        *EQUIVALENTS,
        "simple_return",
        "time_weighted_return",
        *(f"real_{k}" for k in substituted),
    )
    least = dict.fromkeys(
        (*of_rates, *(s + k for s in flows.sides for k in ("duration", "convexity"))), "1"
    )
    least |= {"value": "[floor]*[size]", "accumulated": "[floor]*[later_size]"}
    return SecondRoute(
        _METHOD,
        figures,
        [Table(range(len(timeline.times)), columns), *tables],
        checks,
        least,
        substituted,
    )


def _flows(flows: CashFlows, parts: list[FlowPart], timeline: Timeline) -> list[Column]:
    own, time = (
        flows.key,
        Column(
            "t",
            "Time",
            values=timeline.times.tolist(),
            method="In years.",
            style="annuity",
            group="The flows",
        ),
    )
    if flows.amounts:
        since = f"([{own}.given_dates]-MIN([{own}.given_dates:all]))/{fixed(flows, 'days')}"
        real = f"/([{own}.given_index]/[{own}.given_index:first])" * bool(flows.index)
        columns = [
            replace(time, values=(), formula=since if flows.dates else f"[{own}.given_times]"),
            worked("amount", "Amount", f"[{own}.given_amounts]{real}", "As typed."),
        ]
    else:
        columns = [time, *(column for part in parts for column in _of_part(part, timeline))]
    gap = worked(
        "gap", "Years since the last row", "[t]-[t:previous]", "None should be negative.", "annuity"
    )
    columns += [
        replace(gap, opening=0),
        worked("h", "Years to the next", "SUM([gap:next])", "None after the last.", "annuity"),
    ]
    if flows.fund:
        formula = f"LN([{own}.given_fund])-LN([{own}.given_fund:previous]+[amount:previous])"
        columns.append(
            replace(
                worked(
                    "log_growth",
                    "Log of the fund's growth",
                    formula,
                    "Since the last flow.",
                    "factor",
                ),
                opening=0,
            )
        )
    columns += LifeCellsAgain(flows, flows.life).alive_at("[t]") if flows.life else []
    for side in flows.sides:
        amounts = total(parts, side, is_spread=False)
        columns.append(
            worked(
                f"{side}lump",
                "Amount in all",
                f"[alive]*({amounts})" if flows.life else amounts,
                "At this time.",
            )
        )
        if flows.has_spread:
            columns.append(
                worked(
                    f"{side}rate",
                    "Rate of payment",
                    total(parts, side, is_spread=True),
                    "A year, until the next row.",
                )
            )
    return columns


def _of_part(part: FlowPart, timeline: Timeline) -> list[Column]:
    key, stream, title = part.key, part.stream, part.title
    if not stream:
        formula = part.singles_at("[t]") + f"*{part.first_payment}" * part.is_unknown
        return [worked(f"amount{key}", title, formula, "Those at this time.")]
    years, elapsed = part.fixed("years"), f"[elapsed{key}]"
    columns = [
        worked(
            f"elapsed{key}",
            f"{title}: years since its start",
            f"[t]-{part.fixed('start')}",
            "Negative before it.",
            "annuity",
        )
    ]
    due = worked(
        f"due{key}",
        "Due",
        f"({elapsed}>-[same_time])*({elapsed}<{years}-[same_time])",
        "For a payment of 1.",
        "general",
    )
    if part.flows.is_sampled(stream):
        due = replace(due, formula="", values=timeline.due(stream).tolist())
    elif not stream.is_continuous:
        often, first = part.fixed("frequency"), "+1" * (stream.paid == "in_advance")
        made = f"MAX(0,MIN(ROUND({years}*{often},0),INT(({elapsed}+[same_time])*{often}){first}))"
        columns.append(worked(f"made{key}", "Payments made", made, "By this time.", "whole"))
        due = replace(
            due, formula=f"[made{key}]-[made{key}:previous]", opening=Formula(f"[made{key}]")
        )
        elapsed = f"([made{key}]-1)/{often}"
    columns.append(due)
    cycles, each = f"{elapsed}/{part.cycle}", part.first_payment
    if stream.rises or part.is_perpetual:
        whole = f"INT({cycles}+[same_time])" if stream.increase_every else cycles
        columns.append(
            worked(
                f"cycles{key}",
                "Cycles gone",
                f"([due{key}]>0)*{whole}",
                "Since its first payment.",
                "general",
            )
        )
    if stream.rises:
        rises = (
            f"+{part.typed('increase_amount')}*"
            if part.rises_by_amount
            else f"*(1+{part.typed('increase_rate')})^"
        )
        each = f"({each}{rises}[cycles{key}])"
    columns.append(worked(f"amount{key}", "Paid", f"[due{key}]*{each}", "With any rises."))
    if part.is_perpetual:
        is_last = f"[due{key}]*([cycles{key}]+1+[same_time]>{years}/{part.cycle})"
        columns.append(
            worked(f"last{key}", "Due in the last cycle", is_last, "For a payment of 1.", "general")
        )
    return columns


def _account(flows: CashFlows) -> list[Column]:
    if flows.reinvestment_rate is not None:
        return _reinvested(flows)
    columns = account.at_two_rates(flows) if flows.borrowing_rate is not None else []
    if not flows.has_payback:
        return columns
    paid = "+[rate:previous]*[spread0:previous]*[growth]" * flows.has_spread
    balance = worked(
        "balance",
        "Balance",
        f"[balance:previous]*[growth]/[growth:previous]{paid}+[lump]",
        "Carried forward with interest.",
    )
    return [
        *(columns or [replace(balance, opening=Formula("[lump]"))]),
        *account.paying_back(flows, "[growth]"),
    ]


def _reinvested(flows: CashFlows) -> list[Column]:
    periods = f"[gap]*{fixed(flows, 'often')}"
    columns = [
        worked("deposits", "Deposits so far", "[deposits:previous]+[lump]", "Without interest."),
        worked(
            "since",
            "Accumulation of 1 a period",
            f"FV([j],{periods},-1)",
            "Since the last row.",
            "annuity",
        ),
        worked(
            "side_fund",
            "Interest, reinvested",
            "[side_fund:previous]*(1+[j]*[since])+[deposits:previous]*[interest]*[since]",
            "In a fund of its own.",
        ),
    ]
    deposits, *others = columns
    return [replace(deposits, opening=Formula("[lump]")), *(replace(c, opening=0) for c in others)]


def _results(flows: CashFlows) -> list[Column]:
    figures = [worked("value", "Value", "-".join(f"[{side}sum0]" for side in flows.sides))]
    if flows.has_unknown and flows.unknown_frequency != 1:
        (part,) = (part for part in parts_of_flows(flows) if part.is_unknown)
        figures.append(
            worked(
                "unknown_a_year",
                "The unknown, a year",
                f"{part.fixed('frequency')}*{part.first_payment}",
            )
        )
    if (row := flows.value_row) is not None:
        growth = f"[growth:{row}]" + f"/[alive:{row}]" * bool(flows.life)
        formula = f"[balance:{row}]" if flows.borrowing_rate is not None else f"[value]*{growth}"
        if flows.reinvestment_rate is not None:
            formula, often = f"[deposits:{row}]+[side_fund:{row}]", fixed(flows, "often")
            other = effective_rate(flows, "reinvestment_rate", flows.other_compounding)
            for key, heading, rate in (
                ("interest", "Interest", "[i]"),
                ("j", "Reinvested at", other),
            ):
                figures.append(
                    worked(
                        key,
                        f"{heading}, for a period",
                        f"EXP(LN(1+{rate})/{often})-1",
                        style="rate",
                    )
                )
        figures += [
            worked("accumulated", "Accumulated", formula),
            worked("later_size", "Size of the flows by then", f"[size]*{growth}"),
        ]
    if flows.has_payback:
        figures.append(worked("payback", "Payback", account.PAYBACK, style="annuity"))
    for side in flows.sides if flows.has_duration else ():
        for key, top in (("duration", f"[{side}sum1]"), ("convexity", f"[{side}sum2]*[v]*[v]"))[
            : 1 if flows.is_stepped else 2
        ]:
            formula = (
                f'IF(ABS([{side}sum0])>[near_nil]*[size],{top}/[{side}sum0],"{NOT_AVAILABLE}")'
            )
            figures.append(
                worked(
                    side + key,
                    (side + key).replace("_", " ").capitalize(),
                    formula,
                    style="annuity",
                )
            )
        figures += (
            [worked(f"{side}value", f"{side[:-1].capitalize()} value", f"[{side}sum0]")]
            if side
            else []
        )
    return [*figures, *_REDINGTON] if flows.is_immunisation else figures


def _matches(key: str) -> str:
    return f"1*(ABS([{ASSETS}{key}]-[{LIABILITIES}{key}])<=[matched]*[{LIABILITIES}{key}])"


_REDINGTON = (
    worked("values_match", "Values match", _matches("value"), style="yes"),
    worked("durations_match", "Durations match", _matches("duration"), style="yes"),
    worked(
        "more_convex",
        "More convex",
        f"1*([{ASSETS}convexity]>[{LIABILITIES}convexity]*(1+[negligible]))",
        style="yes",
    ),
    worked(
        "immunised", "Immunised", "MIN([values_match],[durations_match],[more_convex])", style="yes"
    ),
)


def _put_back(
    flows: CashFlows, parts: list[FlowPart], number: int, key: str
) -> tuple[list[Column], list[Column], Check]:
    own, at = flows.key, f"at{number}_"
    found, valuer = f"[{own}.{key}]", Valuer(flows, parts, at, f"[{at}rate]")
    first, *others = valuer.columns(f"(1+[{at}rate])^-[t]", f"1/(1+[{at}rate])")
    rate = worked(
        f"{at}rate",
        f"Yield {number}, from the model",
        f"IF(ISNUMBER({found}),{found},[{own}.search_trial_rate:last])",
        style="rate",
    )
    figures = [rate, *valuer.figures]
    if flows.inflation is not None:
        inflation = typed(flows, "inflation")
        formula = (
            f'IF(ISNUMBER({found}),([{at}rate]-{inflation})/(1+{inflation}),"{NOT_AVAILABLE}")'
        )
        figures.append(worked(f"real_{key}", "In real terms", formula, style="rate"))
    taken = f"-[accumulated]*[{at}weight0:{flows.value_row}]" * (
        flows.reinvestment_rate is not None
    )
    left = f"IF(ISNUMBER({found}),ABS([{at}sum0]{taken})/[{at}size],0)"
    return (
        [replace(first, group=f"At yield {number}"), *others],
        figures,
        Check(f"At yield {number}, the flows are worth nothing", left),
    )


def _fund_returns(flows: CashFlows) -> list[Column]:
    if not flows.is_fund:
        return []
    years = "([t:last]-[t:first])"
    figures = [
        worked(
            "simple_return",
            "By simple interest",
            "SUM([lump:all])/SUMPRODUCT([lump:all]*([t:all]-[t:last]))",
            style="rate",
        )
    ]
    if flows.fund:
        formula = f"EXP(SUM([log_growth:all])/{years})-1"
        figures.append(worked("time_weighted_return", "Time-weighted", formula, style="rate"))
    return figures


def _checks(flows: CashFlows, parts: list[FlowPart]) -> list[Check]:
    checks = [count_check("The flows are in order of time", 'COUNTIF([gap:all],"<0")')] * bool(
        flows.amounts
    )
    if flows.has_unknown:
        checks.append(
            Check("With the unknown put back, the flows are worth nothing", "ABS([value])/[size]")
        )
    for part in parts:
        if part.is_perpetual and flows.interest:
            what = f"{part.title} grows more slowly than interest, and so has a value"
            checks.append(count_check(what, f"1*([ratio{part.key}]>=1)"))
        elif part.stream and part.stream.is_for_life and flows.interest:
            what = f"{part.title} is negligible by its last row. If not, solve it again"
            checks.append(
                review_check(
                    what, f"ABS([amount{part.key}:last]*[alive:last]*[weight0:last])/[size]"
                )
            )
    return checks
