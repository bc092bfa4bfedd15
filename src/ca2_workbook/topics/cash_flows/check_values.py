"""The second route's sums of present values, at the rate of interest or at a yield."""

from dataclasses import dataclass

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.cash_flows.parts import FlowPart
from ca2_workbook.topics.cash_flows.question import CashFlows
from ca2_workbook.topics.cash_flows.schedule import INSTANT, SHARE
from ca2_workbook.topics.shared.columns import worked

_WORDS = ("value", "value × t", "value × t (t + 1)")


@dataclass(frozen=True)
class Valuer:
    flows: CashFlows
    parts: list[FlowPart]
    at: str  # the start of its keys
    final_rate: str
    orders: int = 1  # how many of those three sums it gives

    def columns(self, discount: str, yearly_v: str) -> list[Column]:
        """What an amount of 1, and 1 a year until the next row, each add to those sums."""
        at, method = self.at, "For an amount of 1."
        lumps = (discount, f"[t]*[{at}weight0]", f"([t]+1)*[{at}weight1]")
        columns = [
            worked(f"{at}weight{n}", _WORDS[n].capitalize(), lumps[n], method, "any_size")
            for n in range(self.orders)
        ]
        if not self.flows.has_spread:
            return columns
        when = f"([t]+[h]*{INSTANT})"
        columns.append(
            worked(
                f"{at}stretch",
                "Discount to the next row",
                f"({yearly_v})^[h]",
                "From this one.",
                "factor",
            )
        )
        for order, times in enumerate(("", f"*{when}", f"*{when}*({when}+1)")[: self.orders]):
            formula = f"[{at}weight0]*[h]*SUMPRODUCT({SHARE}*[{at}stretch]^{INSTANT}{times})"
            if not order:  # in two halves, since a yield near -100% makes the discount very steep
                root = f"SQRT([{at}stretch])"
                halves = f"(1+{root})/[two]*SUMPRODUCT({SHARE}*{root}^{INSTANT})"
                formula = f"[{at}weight0]*[h]*{halves}"
            columns.append(
                worked(
                    f"{at}spread{order}",
                    f"Continuous {_WORDS[order]}",
                    formula,
                    "For 1 a year.",
                    "any_size",
                )
            )
        return columns

    @property
    def figures(self) -> list[Column]:
        """They include `sum0` and so on for each side, and `size`."""
        at, figures, sizes = self.at, [], []
        kinds = {"lump": "weight"} | ({"rate": "spread"} if self.flows.has_spread else {})
        for side in self.flows.sides:
            tails = [part for part in self.parts if part.is_perpetual and part.side == side]
            figures += [figure for part in tails for figure in self._later_cycles(part)]
            for n in range(self.orders):
                terms = [
                    f"SUMPRODUCT([{side}{kind}:all],[{at}{weight}{n}:all])"
                    for kind, weight in kinds.items()
                ]
                terms += [f"[{at}paid_later{n}_{part.key}:cell]" for part in tails]
                figures.append(
                    worked(
                        f"{at}{side}sum{n}",
                        f"Total {side.replace('_', ' ')}{_WORDS[n]}",
                        "+".join(terms),
                        style="any_size",
                    )
                )
        for kind, weight in kinds.items():
            net = "-".join(f"[{side}{kind}:all]" for side in self.flows.sides)
            formula = f"SUMPRODUCT((({net}>0)-({net}<0))*({net})*[{at}{weight}0:all])"
            if self.flows.is_immunisation:  # whose two sides may cancel
                formula = f"SUMPRODUCT(({net.replace('-', '+')})*[{at}{weight}0:all])"
            sizes.append(
                worked(f"{at}size_{kind}", f"Size of the {kind}s", formula, style="any_size")
            )
        return [
            *figures,
            *sizes,
            worked(
                f"{at}size",
                "Size of the flows",
                "+".join(f"[{one.key}:cell]" for one in sizes),
                style="any_size",
            ),
        ]

    def _later_cycles(self, part: FlowPart) -> list[Column]:
        """They equal the last cycle and themselves, a cycle later: that gives an equation."""
        at, key, years = self.at, part.key, part.cycle
        growth = f"(1+{part.typed('increase_rate')})" if part.rises_by_rate else "1"
        x = f"[{at}ratio{key}:cell]"
        figures = [
            worked(
                f"{at}ratio{key}",
                f"{part.title}: each cycle over the last",
                f"{growth}/(1+{self.final_rate})^{years}",
                style="factor",
            )
        ]
        amounts = {"paid": f"([last{key}:all]>0)*[amount{key}:all]"}
        for name, column in (
            {"unit": f"[last{key}:all]"} | amounts if part.rises_by_amount else amounts
        ).items():
            last, later = (
                [f"[{at}{name}_{when}{n}_{key}:cell]" for n in range(3)]
                for when in ("last", "later")
            )
            shifts = (
                "",
                f"+{years}*({last[0]}+{later[0]})",
                f"+{years}*(({years}+1)*({last[0]}+{later[0]})+[two]*({last[1]}+{later[1]}))",
            )
            for n in range(self.orders):
                formula = (
                    f"SUMPRODUCT({column}*[{at}{'spread' if part.is_spread else 'weight'}{n}:all])"
                )
                if name == "paid" and part.rises_by_amount:  # each later cycle has one more rise
                    of_one = "+".join(f"[{at}unit_{w}{n}_{key}:cell]" for w in ("last", "later"))
                    formula += f"+{part.typed('increase_amount')}*({of_one})"
                words = _WORDS[n] + " of 1" * (name == "unit")
                figures += [
                    worked(
                        f"{at}{name}_last{n}_{key}",
                        f"Its last cycle: {words}",
                        formula,
                        style="any_size",
                    ),
                    worked(
                        f"{at}{name}_later{n}_{key}",
                        f"Its later cycles: {words}",
                        f"({last[n]}{shifts[n]})*{x}/(1-{x})",
                        style="any_size",
                    ),
                ]
        return figures
