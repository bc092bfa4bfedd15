"""A bond again: what it has paid is accumulated, where the model discounts it."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula, Table
from ca2_workbook.layout.checks import Check
from ca2_workbook.topics.bond.question import Bond
from ca2_workbook.topics.shared import yields_sheet
from ca2_workbook.topics.shared.columns import counter, worked
from ca2_workbook.topics.shared.discounting import EQUIVALENTS, Discounting, equivalents_again
from ca2_workbook.topics.shared.typed_cells import fixed, typed
from ca2_workbook.topics.topic import SecondRoute

_METHOD = (
    "The price comes from accumulating the coupons to each date. The duration and the convexity "
    "come from a recursion, backward from redemption."
)


def _or_nil(bond: Bond, field: str) -> str:
    return "0" if getattr(bond, field) is None else typed(bond, field)


def second_route(bond: Bond) -> SecondRoute:
    rates = Discounting(bond, bond.interest) if bond.interest else None
    columns = [*_payments(bond), *(_accumulated(bond, rates) if rates else ()), *_backward(bond)]
    tables = [Table(range(1, bond.latest + 1), columns, "The closing row is past the last coupon.")]
    tables += rates.tables_again if rates else []
    checks = [
        Check(
            "At the yield, the payments are worth the price",
            "ABS([worth:first]*[first_v]/[price]-1)",
        ),
        Check("The chart ends at the price", f"ABS([{bond.key}.value_so_far:last]/[price]-1)"),
    ]
    if bond.search:
        checks += yields_sheet.search_checks(bond, bond.search)
    figures = [
        *(rates.figures if rates else ()),
        *_figures(bond),
        *equivalents_again(bond, "[rate]"),
    ]
    least = dict.fromkeys(("yield", "real_yield", "par_yield", *EQUIVALENTS), "1")
    return SecondRoute(
        _METHOD, figures, tables, checks, least, ["yield", "yields"] * bool(bond.search)
    )


def _payments(bond: Bond) -> list[Column]:
    rows, p, index = range(1, bond.latest + 1), fixed(bond, "frequency"), "1"
    if bond.indexation:
        index = f"[ratio]*EXP(LN(1+{typed(bond, 'inflation')})*[t])"
    return [
        counter("k", "Number", rows, "Payments"),
        worked(
            "t",
            "Time",
            f"([k]-{_or_nil(bond, 'elapsed')}*{p})/{p}",
            "In years from purchase.",
        ),
        *[worked("index", "Indexation", index, "From the force of inflation.", "factor")]
        * bool(bond.indexation),
    ]


def _accumulated(bond: Bond, rates: Discounting) -> list[Column]:
    growth, indexed = rates.accumulation, "*[index]" * bool(bond.indexation)
    if bond.is_real:
        growth = replace(growth, formula=f"{growth.formula}*(1+{typed(bond, 'inflation')})^[t]")
    redemption, tax = typed(bond, "redemption"), _or_nil(bond, "gains_tax")
    coupon = f"[coupon]{indexed}"
    fund = worked(
        "fund",
        "Coupons with interest",
        f"[fund:previous]*[growth]/[growth:previous]+{coupon}",
        "After tax.",
    )
    columns = [
        replace(growth, group="Accumulated"),
        replace(fund, opening=Formula(coupon)),
        worked(
            "plain",
            "Price with no gains tax",
            f"([fund]+{redemption}{indexed})/[growth]",
            "If it is redeemed now.",
        ),
        worked(
            "priced",
            "Price",
            f"[plain]-IF([plain]<{redemption},{tax}*({redemption}-[plain])/([growth]-{tax}),0)",
            "Less the value of the tax on any gain.",
        ),
    ]
    if bond.is_callable:
        allowed = f"IF([k]<{fixed(bond, 'earliest')},[least:next],MIN([priced],[least:next]))"
        least = worked("least", "Lowest from here on", allowed, "Of the dates allowed.")
        is_worst = (
            f"AND([k]>={fixed(bond, 'earliest')},[priced]<=[least:first]*(1+[{bond.key}.tie]))"
        )
        choice = worked(
            "choice",
            "Worst coupon from here on",
            f"IF({is_worst},[k],[choice:next])",
            "The earliest.",
            "whole",
        )
        columns += [replace(least, closing=Formula("[priced:last]")), replace(choice, closing=0)]
    return columns


def _backward(bond: Bond) -> list[Column]:
    indexed = "*[index]" * bool(bond.indexation)

    def backward(key: str, heading: str, formula: str) -> Column:
        return replace(
            worked(key, heading, formula, "Of this payment and the later ones, at its date."),
            closing=0,
        )

    return [
        replace(
            worked(
                "net",
                "Payment",
                f"(([k]<=[count])*[coupon]+([k]=[count])*[kept]){indexed}",
                "After tax.",
            ),
            group="Valued backward at the yield",
        ),
        backward("worth", "Value", "[net]+[period_v]*[worth:next]"),
        backward("timed", "Value × time", "[t]*[net]+[period_v]*[timed:next]"),
        backward("twice", "Value × t (t + 1)", "[t]*([t]+1)*[net]+[period_v]*[twice:next]"),
    ]


def _count(bond: Bond) -> str:
    earliest, latest = fixed(bond, "earliest"), fixed(bond, "latest")
    if not bond.is_callable:
        return latest
    if bond.interest:
        return "[choice:first]"
    periods = f"{_or_nil(bond, 'elapsed')}*{fixed(bond, 'frequency')}"
    redemption = typed(bond, "redemption")
    return f"IF([price]/{redemption}<(1+[coupon]/{redemption})^({periods}),{latest},{earliest})"


def _figures(bond: Bond) -> list[Column]:
    p, redemption, inflation = (
        fixed(bond, "frequency"),
        typed(bond, "redemption"),
        typed(bond, "inflation"),
    )
    gross = f"{typed(bond, 'coupon')}*{fixed(bond, 'nominal_amount')}"
    wanted = f"[i]+{inflation}+[i]*{inflation}" if bond.is_real else "[i]"
    figures = [
        worked(
            "coupon", "Each coupon, after tax", f"{gross}*(1-{_or_nil(bond, 'income_tax')})/{p}"
        ),
        worked("count", "Coupons until redemption", _count(bond), style="whole"),
        worked("redeemed", "Date of redemption", f"[count]/{p}"),
        worked(
            "price",
            "Price",
            "SUMIF([k:all],[count],[priced:all])" if bond.interest else typed(bond, "price"),
        ),
        worked(
            "kept",
            "Redemption, after tax",
            f"MIN({redemption},{redemption}-{_or_nil(bond, 'gains_tax')}*({redemption}-[price]))",
        ),
        worked(
            "rate",
            "Yield, to be put back",
            f"[{bond.key}.yield]" if bond.search else wanted,
            style="rate",
        ),
        *[worked("yield", "Yield", "[rate]", style="rate")] * (not bond.search),
        worked("period_v", "Discount for a period", f"EXP(-[force]/{p})", style="factor"),
        worked(
            "first_v", "Discount to the first coupon", "EXP(-[force]*[t:first])", style="factor"
        ),
        worked("duration", "Duration", "[timed:first]/[worth:first]"),
        worked("convexity", "Convexity", "[twice:first]/[worth:first]/(1+[rate])/(1+[rate])"),
    ]
    if bond.indexation:
        delay = f"({typed(bond, 'index_age')}-{typed(bond, 'lag')})"
        ratio = f"{typed(bond, 'latest_index')}*(1+{inflation})^{delay}/{typed(bond, 'base_index')}"
        figures += [
            worked("ratio", "Indexation at purchase", ratio, style="factor"),
            worked(
                "real_yield", "Real yield", f"([rate]-{inflation})/(1+{inflation})", style="rate"
            ),
        ]
    if bond.elapsed is not None:
        accrued = f"{gross}*{typed(bond, 'elapsed')}" + "*[index:first]" * bool(bond.indexation)
        figures += [
            worked("accrued", "Accrued interest", accrued),
            worked("clean_price", "Clean price", "[price]-[accrued]"),
        ]
    if bond.has_par_yield:
        on_the_curve = (
            f"{p}*(1-1/INDEX([growth:all],[count]))/SUMPRODUCT(([k:all]<=[count])/[growth:all])"
        )
        figures.append(
            worked(
                "par_yield",
                "Par yield",
                on_the_curve if bond.is_stepped else f"{p}*(1/[period_v]-1)",
                style="rate",
            )
        )
    return figures
