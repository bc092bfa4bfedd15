"""The schedule: a row for each time at which anything is paid, starts, rises or stops."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.reference.life import Vector
from ca2_workbook.topics.cash_flows import account
from ca2_workbook.topics.cash_flows.parts import FlowPart, parts_of_flows, total
from ca2_workbook.topics.cash_flows.question import ASSETS, LIABILITIES, CashFlows
from ca2_workbook.topics.cash_flows.timeline import Timeline
from ca2_workbook.topics.shared import timing_sheet
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.discounting import Discounting
from ca2_workbook.topics.shared.life_cells import LifeCells
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing
from ca2_workbook.topics.shared.typed_cells import MONEY, fixed

INSTANT, SHARE = timing_sheet.moments(Timing(CONTINUOUS)), timing_sheet.shares(Timing(CONTINUOUS))


def table(flows: CashFlows) -> Table:
    timeline, parts = Timeline(flows), parts_of_flows(flows)
    groups = {"When": _when(flows, timeline)}
    if flows.amounts:
        groups["The flows"] = _listed(flows)
    else:
        groups |= {part.title: _of_part(part, timeline) for part in parts}
    groups["The life"] = LifeCells(flows, flows.life).alive_at("[t]") if flows.life else []
    groups["In all"] = _totals(flows, parts)
    if flows.interest:
        rates = Discounting(flows, flows.interest)
        groups["Present values"] = _values(flows, rates)
        groups["For the duration"] = (
            _continuous_moments() if flows.has_spread and flows.has_duration else []
        )
        groups["The account"] = _account(flows)
    groups["For the yields"] = _for_trials(flows)
    columns = [
        replace(c, group=group * (not n), name=f"{flows.key}_{c.key.removeprefix('given_')}")
        for group, own in groups.items()
        for n, c in enumerate(own)
    ]
    return Table(range(len(timeline.times)), columns)


def _typed(key: str, heading: str, figures: Vector, method: str, style: str = "general") -> Column:
    return Column(key, heading, values=figures.tolist(), method=method, style=style, width=9)


def _given(flows: CashFlows, field: str, heading: str, style: str, method: str) -> Column:
    return Column(
        f"given_{field}",
        heading,
        values=getattr(flows, field),
        method=method,
        style=style,
        role="data",
        limits=flows.limits(field),
        width=13,
    )


def _when(flows: CashFlows, timeline: Timeline) -> list[Column]:
    time = Column(
        "t",
        "Time",
        symbol="t",
        unit="years",
        values=timeline.times.tolist(),
        method="From the outset.",
        style="annuity",
        width=9,
    )
    columns = [time]
    if flows.dates:
        formula = f"([given_dates]-[given_dates:first])/{fixed(flows, 'days')}"
        columns = [
            _given(flows, "dates", "Date", "date", "As given, in order."),
            replace(
                time,
                values=(),
                formula=formula,
                method="Actual days since the first date, over 365.",
            ),
        ]
    elif flows.times:
        columns = [
            replace(_given(flows, "times", "Time given", "general", "In order."), unit="years"),
            replace(time, values=(), formula="[given_times]"),
        ]
    if flows.has_spread or flows.borrowing_rate is not None:
        columns.append(
            worked(
                "h",
                "Years to the next row",
                "MAX(SUM([t:next])-[t],0)",
                "The last row has none.",
                "annuity",
                "h",
            )
        )
    return columns


def _listed(flows: CashFlows) -> list[Column]:
    columns = [
        replace(_given(flows, "amounts", "Amount", "money", "Money out is negative."), unit=MONEY)
    ]
    if flows.index:
        columns.append(_given(flows, "index", "Price index", "general", "At the time of the flow."))
    if flows.fund:
        growth = worked(
            "fund_growth",
            "Growth since the last flow",
            "[given_fund]/([given_fund:previous]+[given_amounts:previous])",
            "The fund now, over the fund just after the last flow.",
            "factor",
        )
        columns += [
            _given(flows, "fund", "Fund just before", "money", "Its value before this flow."),
            replace(growth, opening=1),
        ]
    return columns


def _of_part(part: FlowPart, timeline: Timeline) -> list[Column]:
    key, stream = part.key, part.stream
    amount = Column(
        f"amount{key}",
        "Paid a year" if part.is_spread else "Paid",
        unit=MONEY,
        width=13,
        style="money",
    )
    if not stream:
        if not part.is_unknown:
            return [replace(amount, formula=part.singles_at("[t]"), method="Those at this time.")]
        due = worked(
            f"unit{key}", "Number due", part.singles_at("[t]"), "Those at this time.", "whole"
        )
        return [
            due,
            replace(
                amount, formula=f"[unit{key}]*{part.first_payment}", method="The unknown, for each."
            ),
        ]
    method = "1 if it is paid until the next row." if part.is_spread else "1 if a payment is due."
    if part.flows.is_sampled(stream):
        method = "The years of payment that this instant stands for, by Gauss's rule."
    columns = [
        _typed(
            f"{'due' if part.rises_by_rate else 'unit'}{key}",
            "Due",
            timeline.due(stream),
            method,
            "factor" if part.flows.is_sampled(stream) else "whole",
        )
    ]
    if stream.rises:
        columns.append(
            replace(
                _typed(
                    f"rises{key}",
                    "Rises so far",
                    timeline.rises(stream),
                    "Since its first payment.",
                ),
                symbol="r",
            )
        )
    if part.rises_by_rate:
        formula = f"[due{key}]*(1+{part.typed('increase_rate')})^[rises{key}]"
        columns.append(
            worked(
                f"unit{key}",
                "For a first payment of 1",
                formula,
                "Each rise compounds.",
                "factor",
                notation="(1 + g)ʳ",
            )
        )
    each = (
        f"({part.first_payment}+{part.typed('increase_amount')}*[rises{key}])"
        if part.rises_by_amount
        else part.first_payment
    )
    columns.append(
        replace(amount, formula=f"[unit{key}]*{each}", method="The first payment, with any rises.")
    )
    if part.is_perpetual:
        method = "1 in the last cycle listed, which every later cycle repeats."
        columns += [
            _typed(f"last{key}", "Last cycle", timeline.is_in_last_cycle(stream), method, "whole"),
            worked(
                f"last_unit{key}",
                "Of 1, in that cycle",
                f"[last{key}]*[unit{key}]",
                "For a first payment of 1.",
                "factor",
            ),
            worked(
                f"last_amount{key}",
                "Paid in that cycle",
                f"[last{key}]*[amount{key}]",
                "With its rises.",
            ),
        ]
    return columns


def _totals(flows: CashFlows, parts: list[FlowPart]) -> list[Column]:
    columns = []
    for side in flows.sides:
        whose = side.replace("_", " ")
        amounts = "[given_amounts]" if flows.amounts else total(parts, side, is_spread=False)
        lump = worked(
            f"{side}lump",
            f"{whose or 'net '}amount".capitalize(),
            amounts,
            "Paid at this time.",
            symbol="c",
        )
        if flows.index:
            lump = replace(
                lump,
                heading="Real amount",
                formula=f"{amounts}*[given_index:first]/[given_index]",
                method="In the prices of the first flow.",
            )
        elif flows.life:
            lump = replace(
                lump,
                heading="Expected amount",
                formula=f"({amounts})*[alive]",
                method="It is paid only if the life is alive.",
            )
        columns.append(replace(lump, unit=MONEY, width=13))
        if flows.has_spread:
            rate = worked(
                f"{side}rate",
                f"{whose or 'net '}rate of payment".capitalize(),
                total(parts, side, is_spread=True),
                "A year, paid continuously until the next row.",
                symbol="ρ",
            )
            columns.append(replace(rate, unit=MONEY, width=13))
    if flows.is_immunisation:
        kinds = {"lump": "Net amount"} | (
            {"rate": "Net rate of payment"} if flows.has_spread else {}
        )
        columns += [
            worked(
                key,
                heading,
                f"[{ASSETS}{key}]-[{LIABILITIES}{key}]",
                "The assets less the liabilities.",
            )
            for key, heading in kinds.items()
        ]
    return columns


def _values(flows: CashFlows, rates: Discounting) -> list[Column]:
    columns = rates.columns
    if flows.life:
        columns.append(
            worked(
                "endowment",
                "Discount, with survival",
                "[discount]*[alive]",
                "For the factors.",
                "factor",
                "ₜEₓ",
            )
        )
    if flows.has_spread or flows.borrowing_rate is not None:
        columns.append(
            worked(
                "force_then",
                "Force of interest",
                f"LN(1+{rates.rate})",
                "Until the next row.",
                "rate",
                "δ",
            )
        )
    if flows.has_spread:
        to_next = "EXP(-[force_then]*[h])"
        exact, near_nil = f"(1-{to_next})/[force_then]", f"[h]*SQRT({to_next})"
        formula = f"[discount]*IF(ABS([force_then])>[near_nil],{exact},{near_nil})"
        columns.append(
            worked(
                "spread0",
                "Value of 1 a year",
                formula,
                "Paid continuously until the next row.",
                "factor",
                notation="vᵗ (1 − vʰ) / δ",
            )
        )
    columns.append(
        replace(
            worked(
                "pv",
                "Present value",
                "[lump]*[discount]",
                "Of the amount at this time.",
                notation="c vᵗ",
            ),
            unit=MONEY,
            width=13,
        )
    )
    added, method = "[pv]", "Of all that has been paid by this time."
    if flows.has_spread:
        columns.append(
            worked(
                "spread_pv",
                "Value of the continuous payment",
                "[rate]*[spread0]",
                "Until the next row.",
            )
        )
        added += "+[spread_pv:previous]"
    so_far = worked("so_far", "Present value so far", f"[so_far:previous]+{added}", method)
    return [*columns, replace(so_far, opening=Formula("[pv]"), unit=MONEY, width=13)]


def _continuous_moments() -> list[Column]:
    when, discounted = f"([t]+[h]*{INSTANT})", f"{SHARE}*[yearly_v]^([h]*{INSTANT})"
    method = "For 1 a year until the next row, summed over the moments on the Timing sheet."
    return [
        worked("yearly_v", "Discount factor", "EXP(-[force_then])", "For a year.", "factor", "v"),
        worked(
            "spread1",
            "Value × time",
            f"[discount]*[h]*SUMPRODUCT({when}*{discounted})",
            method,
            "annuity",
            notation="∫ t vᵗ dt",
        ),
        worked(
            "spread2",
            "Value × t (t + 1)",
            f"[discount]*[h]*SUMPRODUCT({when}*(1+{when[1:]}*{discounted})",
            method,
            "annuity",
            notation="∫ t (t + 1) vᵗ dt",
        ),
    ]


def _account(flows: CashFlows) -> list[Column]:
    if flows.reinvestment_rate is not None:
        often, grown = fixed(flows, "often"), "(1+[j])^[periods]"
        formula = f"IF(ABS([j])>[near_nil]/{often},({grown}-1)/[j],[periods]*SQRT({grown}/(1+[j])))"
        return [
            worked(
                "periods",
                "Periods to go",
                f"([t:{flows.value_row}]-[t])*{often}",
                "Until the accumulation is valued.",
                "annuity",
                "n",
            ),
            worked("j", "Reinvested at", "[j_period]", "For a period.", "rate", "j"),
            worked(
                "reinvested",
                "Accumulation of 1 a period",
                formula,
                "At the rate of reinvestment.",
                "annuity",
                "sₙ⌉",
            ),
            worked(
                "grown",
                "Deposit, with its interest",
                "[lump]*(1+[i_period]*[reinvested])",
                "By the time of the accumulation.",
                notation="c (1 + i sₙ⌉)",
            ),
        ]
    columns = account.at_two_rates(flows) if flows.borrowing_rate is not None else []
    if not flows.has_payback:
        return columns
    balance = worked(
        "balance",
        "Balance",
        "[so_far]/[discount]",
        "All that has been paid, with interest to this time.",
        symbol="B",
    )
    return [*(columns or [balance]), *account.paying_back(flows, "1/[discount]")]


def _for_trials(flows: CashFlows) -> list[Column]:
    if not flows.has_spread or not (flows.search or flows.is_immunisation):
        return []
    return [
        worked("until", "Until", "[t]+[h]", "The time of the next row.", "annuity"),
        worked(
            "rate_in",
            "Coming in, a year",
            "MAX([rate],0)",
            "The rate of payment, if it is positive.",
        ),
        worked("rate_out", "Going out, a year", "MAX(-[rate],0)", "And if it is negative."),
    ]
