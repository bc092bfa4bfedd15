"""The part of a perpetuity that lies beyond the schedule. Each later cycle repeats the last."""

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.cash_flows.parts import FlowPart
from ca2_workbook.topics.shared.columns import worked

_SUMS = ("value", "value × t", "value × t (t + 1)")


def weight(part: FlowPart, order: int) -> str:
    """The columns by which its amounts are multiplied, for one of the three sums."""
    if part.is_spread:
        return f"[spread{order}:all]"
    discount = "[endowment:all]" if part.flows.life else "[discount:all]"
    return discount + ("", "*[t:all]", "*[t:all]*([t:all]+1)")[order]


def ratio(part: FlowPart, v: str) -> str:
    """A formula for the value of each cycle over that of the one before, with level rises aside."""
    return f"(1+{part.typed('increase_rate')})*" * part.rises_by_rate + f"{v}^{part.cycle}"


def beyond(part: FlowPart, final_rate: str) -> list[Column]:
    """Its figures, for the side of the schedule. They include `tail0`, `tail1` and `tail2`."""
    key, years = part.key, part.cycle
    orders = range(3 if part.flows.has_duration else 1)

    def figure(name: str, heading: str, formula: str, notation: str = "") -> Column:
        method = "For the payments after the schedule's last row."
        return worked(f"{name}_{key}", heading, formula, method, "any_size", notation=notation)

    def at(name: str) -> str:
        return f"[{name}_{key}:cell]"

    def last_cycle(name: str, column: str, words: str) -> list[Column]:
        return [
            figure(
                f"{name}{n}",
                f"Last cycle{words}: {_SUMS[n]}",
                f"SUMPRODUCT([last_{column}{key}:all]*{weight(part, n)})",
            )
            for n in orders
        ]

    def shifted(name: str, series: int) -> list[str]:
        """Cycle j is j cycles later, so its times are each greater by j times their length."""
        (a0, a1, a2), (s0, s1, s2) = (
            [at(f"{of}{n + first}") for n in range(3)]
            for of, first in ((name, 0), ("series", series))
        )
        return [
            f"{a0}*{s0}",
            f"{a1}*{s0}+{years}*{a0}*{s1}",
            f"{a2}*{s0}+{years}*(({a0}+{a1}+{a1})*{s1}+{years}*{a0}*{s2})",
        ]

    x, s0, s1, s2 = at("ratio"), at("series0"), at("series1"), at("series2")
    series = [
        f"{x}/(1-{x})",
        f"{s0}/(1-{x})",
        f"{s1}*(1+{x})/(1-{x})",
        f"{s2}*(1+{x})/(1-{x})+{s1}*({s1}+{s1})",
    ]
    powers = ("", "j ", "j² ", "j³ ")
    figures = [
        figure("ratio", "Each cycle over the last, x", ratio(part, f"(1/(1+{final_rate}))"), ""),
        *(
            figure(f"series{n}", f"Σ {powers[n]}x^j, over later cycles j", series[n])
            for n in range(len(orders) + part.rises_by_amount)
        ),
        *last_cycle("unit", "unit", ", for a first payment of 1")[
            : len(orders) if part.rises_by_amount else 1
        ],
        *last_cycle("paid", "amount", ""),
    ]
    totals = shifted("paid", 0)
    if part.rises_by_amount:
        figures += [
            figure(f"rise{n}", f"Later rises of 1: {_SUMS[n]}", shifted("unit", 1)[n])
            for n in orders
        ]
        totals = [
            f"{each}+{part.typed('increase_amount')}*{at(f'rise{n}')}"
            for n, each in enumerate(totals)
        ]
        formula = f"SUMPRODUCT([last_unit{key}:all]*[rises{key}:all]*{weight(part, 0)})"
        figures += [
            figure("risen", "Last cycle: value of the rises so far", formula),
            figure(
                "later_r",
                "Later cycles: value of all rises of 1",
                f"{at('risen')}*{s0}+{at('rise0')}",
            ),
        ]
    return [
        *figures,
        figure("later", "Later cycles, for a first payment of 1", f"{at('unit0')}*{s0}"),
        *(figure(f"tail{n}", f"Later cycles: {_SUMS[n]}", totals[n]) for n in orders),
    ]
