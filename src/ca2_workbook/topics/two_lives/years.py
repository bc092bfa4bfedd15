"""The model's year table, and the way that it values any payments on a status.

A status is the textbook's sum of three parts: a value on x alone, on y alone, and on xy jointly.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ca2_workbook.layout.blocks import Column, Formula
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.life_cells import LifeCells
from ca2_workbook.topics.shared.typed_cells import in_year
from ca2_workbook.topics.two_lives.notation import SUBSCRIPTS, WHOSE
from ca2_workbook.topics.two_lives.policy import INPUTS, PolicyOnTwo

Q = {"x": "[lives1_q]", "y": "[lives2_q]", "xy": "(1-[p_xy])"}
P = {"x": "(1-[lives1_q])", "y": "(1-[lives2_q])", "xy": "[p_xy]"}

Signs = Mapping[str, tuple[str, str]]  # by part: what goes before it in a formula, and in notation
PLUS, MINUS = ("+", " + "), ("-", " − ")
PARTS: dict[str, Signs] = {
    "joint": {"xy": PLUS},
    "last_survivor": {"x": PLUS, "y": PLUS, "xy": MINUS},
    "reversionary": {"y": PLUS, "xy": MINUS},
    "dies_first": {"xy": PLUS},
    "dies_second": {"x": PLUS, "xy": MINUS},
    "first": {"x": PLUS},
    "second": {"y": PLUS},
}


@dataclass(frozen=True)
class OnAStatus:
    """Payments with a column of values for each part, such as `benefit_x`."""

    key: str
    heading: str
    symbol: str  # with {} where the status goes
    status: str
    signs: Signs
    style: str = "money"

    def part_symbol(self, part: str) -> str:
        is_ordered = part == "xy" and self.status.startswith("dies")
        return self.symbol.format(SUBSCRIPTS["dies_first" if is_ordered else part])

    @property
    def own_symbol(self) -> str:
        return self.symbol.format(SUBSCRIPTS[self.status])

    @property
    def relation(self) -> str:
        terms = (sign + self.part_symbol(part) for part, (_, sign) in self.signs.items())
        return "".join(terms).removeprefix(" + ")

    def combined(self, ending: str = "") -> str:
        terms = (f"{sign}[{self.key}_{part}{ending}]" for part, (sign, _) in self.signs.items())
        return "".join(terms).removeprefix("+")

    def given(self, state: str) -> str:
        """Its value in the row's year, by who is alive. It is "" if nothing is then paid."""
        if state == "both":
            return f"[{self.key}_both]" if len(self.signs) > 1 else self.combined()
        part = "x" if state == "first" else "y"
        return f"{self.signs[part][0][1:]}[{self.key}_{part}]" if part in self.signs else ""

    @property
    def at_outset(self) -> list[Column]:
        """A figure for each part and, last, the figure `key` for the status."""
        method = "From the first row of the year table."
        parts = [
            Column(
                f"{self.key}_{part}_now",
                f"{self.heading}, {WHOSE[part]}",
                symbol=self.part_symbol(part),
                formula=f"[{self.key}_{part}:first]",
                method=method,
                style=self.style,
            )
            for part in self.signs
        ]
        if not parts[1:]:
            return [replace(parts[0], key=self.key, heading=self.heading)]
        whole = Column(
            self.key,
            self.heading,
            symbol=self.own_symbol,
            formula=self.combined("_now:cell"),
            notation=self.relation,
            method="The status, from the values on each life and on the two jointly.",
            style=self.style,
        )
        return [*parts, whole]


class TwoLivesYears:
    """Collects the columns, and the figures that are the same in every year."""

    def __init__(self, policy: PolicyOnTwo) -> None:
        self.policy = policy
        self.lives = [
            LifeCells(policy, life, f"lives{n}_", is_age_live=False)
            for n, life in enumerate(policy.lives, start=1)
        ]
        self.interest = InterestCells(policy, policy.interest)
        self.figures = self.interest.figures
        self.columns: list[Column] = []
        self.group = ""  # the band that the next column starts
        self._survival()
        self.group = "Interest" * policy.interest.is_stepped
        rate, method = self.interest.in_year("[t]+1"), "The value of 1 that is due in a year."
        self.of_interest(
            Column(
                "v",
                "Discount factor",
                symbol="v",
                formula=f"1/(1+{rate})",
                notation="1 / (1 + i)",
                method=method,
            )
        )

    def add(self, column: Column, to_the_end: bool = False) -> str:
        """Where the years go on, the closing row is one more of them."""
        if column.closing is None and (to_the_end or self.policy.goes_on):
            column = replace(column, closing=Formula(column.formula))
        self.columns.append(replace(column, group=self.group) if self.group else column)
        self.group = ""
        return f"[{column.key}]"

    def figure(self, figure: Column) -> str:
        self.figures.append(figure)
        return f"[{figure.key}]"

    def of_interest(self, one: Column) -> str:
        """It is a column only if the rate of interest has steps."""
        return self.add(one) if self.policy.interest.is_stepped else self.figure(one)

    def input(self, key: str) -> str:
        """Its value in the row's year, or "" if it was not given."""
        steps, one = self.policy.inputs.get(key, ()), INPUTS[key]
        if not steps[1:]:
            return f"[given_{key}]" * len(steps)
        formula, method = in_year(self.policy, key, steps, "[t]+1"), "The step for this year."
        return self.add(
            Column(
                f"{key}_step",
                one.label,
                symbol=one.symbol,
                formula=formula,
                method=method,
                style=one.style,
            )
        )

    def _survival(self) -> None:
        years, method = (
            self.policy.years,
            "Whole years since the outset, at the start of each year.",
        )
        self.add(
            Column(
                "t",
                "Duration",
                symbol="t",
                unit="years",
                values=range(years),
                closing=years,
                method=method,
                style="whole",
                width=10,
            )
        )
        for life, part in zip(self.lives, "xy", strict=True):
            self.group = WHOSE[part].capitalize()
            for column in life.rates("[t]", part):
                self.add(column)
            formula = f"[alive_{part}:previous]*(1-{life.ref('q', 'previous')})"
            self.add(
                replace(
                    _chance(
                        part,
                        f"{WHOSE[part].capitalize()} is alive",
                        formula,
                        "last year's × (1 − q)",
                    ),
                    opening=1,
                ),
                True,
            )
        self.group = "Together"
        method = "The lives are independent, so their chances multiply."
        self.add(
            Column(
                "p_xy",
                "Both survive the year",
                symbol="pₓᵧ",
                formula=f"{P['x']}*{P['y']}",
                notation="pₓ pᵧ",
                method=method,
            )
        )
        self.add(_chance("xy", "Both are alive", "[alive_x]*[alive_y]", "ₜpₓ ₜpᵧ"), True)
        headings = {"last_survivor": "Either is alive", "reversionary": "Only the second is alive"}
        if heading := headings.get(status := self.policy.status):
            alive = OnAStatus("alive", heading, "ₜp{}", status, PARTS[status])
            self.add(_chance(status, heading, alive.combined(), alive.relation), True)

    def value(
        self,
        payments: OnAStatus,
        in_year: Callable[[str], str],
        at_end: str = "",
        growth: str = "1",
        discount: str = "[v]",
    ) -> OnAStatus:
        """Work back from the end. `in_year` gives a part's value for the year's own payments."""
        for part in payments.signs:
            key, onward = f"{payments.key}_{part}", f"{discount}*{P[part]}"
            closing: Formula | float = Formula(at_end) if at_end else 0
            if self.policy.goes_on:
                closing = Formula(f"({in_year(part)})/(1-{product(growth, onward)})")
            self.add(
                Column(
                    key,
                    f"{payments.heading}, {WHOSE[part]}",
                    symbol=payments.part_symbol(part),
                    formula=added(in_year(part), f"{onward}*[{key}:next]"),
                    closing=closing,
                    notation=f"the year's own + v{'²' * (discount != '[v]')} p × next year's",
                    method="The value of this year's payments and all later ones, if it holds now.",
                    style=payments.style,
                )
            )
        return payments

    def combine(self, payments: OnAStatus) -> OnAStatus:
        if len(payments.signs) > 1:
            both = replace(
                payments.at_outset[-1], key=f"{payments.key}_both", formula=payments.combined()
            )
            self.add(replace(both, heading=f"{payments.heading}, both alive"), to_the_end=True)
        return payments


def _chance(status: str, heading: str, formula: str, notation: str) -> Column:
    return Column(
        f"alive_{status}",
        heading,
        symbol=f"ₜp{SUBSCRIPTS[status]}",
        unit="chance",
        formula=formula,
        notation=notation,
        method="The chance of that at the start of the year.",
    )
