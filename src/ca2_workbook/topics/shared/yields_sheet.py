"""Yields in live formulas: each is bracketed by trial rates, and then narrowed down.

A topic gives the columns that value its flows at one rate. They may use `[trial_rate]` and
`[trial_v]`, and must include `money_in` and `money_out`, both positive. They are repeated in each
table here. Its `Topic` needs `SETTINGS` and `CHART_TITLES`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ca2_workbook.common.parameters import row
from ca2_workbook.layout.blocks import (
    Block,
    Chart,
    Column,
    Formula,
    Lines,
    Sheet,
    Table,
    live,
)
from ca2_workbook.layout.checks import Check, count_check, review_check
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.columns import counter
from ca2_workbook.topics.shared.typed_cells import MONEY_AXIS
from ca2_workbook.topics.shared.working_sheet import working_sheet
from ca2_workbook.topics.shared.yields import NIL, YieldSearch, searched

SETTINGS = (
    row(
        "Balance that counts as nil",
        NIL,
        "difference",
        "nil_balance",
        "A trial rate is then a yield.",
        "nil_balance",
    ),
    row(
        "Margin of a chart of yields",
        0.1,
        "percent",
        "chart_margin",
        "Its room to either side.",
        "chart_margin",
    ),
)
CHART_TITLES = (
    ("yield_title", "Yield chart", "Present value against the rate of interest"),
    ("yield_axis", "Its value axis", live("Present value ([currency])")),
)
_STEPS, _POINTS = 16, 31
_ORDINALS = ("First", "Second", "Third", "Fourth", "Fifth")


def valuing(times: str, amounts: str) -> list[Column]:
    """Those columns, for the keys of a column of times and a column of amounts."""
    discounted = f"[{amounts}:all]*[trial_v]^[{times}:all]"
    return [
        money("in", f"SUMPRODUCT(([{amounts}:all]>0)*{discounted})"),
        money("out", f"-SUMPRODUCT(([{amounts}:all]<0)*{discounted})"),
    ]


def money(direction: str, formula: str) -> Column:
    method = f"The present value of the money that comes {direction}, at the trial rate."
    return Column(
        f"money_{direction}",
        f"Value of money {direction}",
        symbol=direction.capitalize(),
        formula=formula,
        method=method.replace("comes out", "goes out"),
        style="any_size",
    )


@dataclass(frozen=True)
class YieldTables:
    question: Question
    search: YieldSearch
    valuation: Sequence[Column]
    lowest: str = ""  # a formula for the lowest rate at which the flows have a value
    is_listed: bool = True  # whether the column `yields` is a result
    is_charted: bool = True

    @property
    def figures(self) -> list[Column]:
        """For the first sheet, one under another. Restyle `yield` to make it a result."""
        several = self.search.count > 1
        return [
            Column(
                key,
                (f"{_ORDINALS[n]} yield" if _ORDINALS[n:] else f"Yield {n + 1}")
                if several
                else "Yield",
                formula=f"[root{n + 1}_answer]",
                method="An effective yearly rate at which the flows are worth nothing in all.",
                style="rate proved strong",
            )
            for n, key in enumerate(self.search.keys)
        ]

    @property
    def chart(self) -> Chart:
        return Chart(
            "yield_title",
            "yield_axis",
            "curve_trial_rate",
            "Rate of interest",
            ["curve_value"],
            "Line chart of the present value against the rate of interest, with each yield marked.",
            MONEY_AXIS,
            across_format="0%",
            marks=("marked_rate", "marked_value"),
        )

    @property
    def sheet(self) -> Sheet:
        stacks: list[list[Block]] = [[self._search()]]
        stacks += [self._narrowing(n) for n in range(1, self.search.count + 1)]
        if self.search.count:
            stacks += [[self._found()], self._curve() if self.is_charted else []]
        lowest, highest = searched(self.search.years)
        purpose = (
            f"Rates from {lowest:.1%} to {highest:,.0%} are tried. Where the balance changes sign, "
            "a yield lies between two of them, and the next table narrows it down."
        )
        sheet = working_sheet(self.question, "yield", "finding the yield", purpose, stacks)
        return replace(sheet, holds_first_column=False)

    def _search(self) -> Table:
        rates = self.search.rates
        rows = range(1, len(rates) + 1)
        method = "Round rates, and any near which the value turned back when this was built."
        typed = Column(
            "trial_rate", "Trial rate", symbol="i", values=rates, method=method, style="rate"
        )
        columns = [counter("step", "Trial", rows, "Search"), typed]
        if self.lowest:
            method = "Raised, if need be, to where a perpetuity has a value."
            raised = replace(
                typed, values=(), formula=f"MAX([round_rate],{self.lowest})", method=method
            )
            columns[1:] = [
                replace(typed, key="round_rate", heading="Round rate", symbol=""),
                raised,
            ]
        columns += [
            *_at_a_rate(self.valuation),
            Column(
                "found",
                "Yields so far",
                formula="[found:previous]+([balance:previous]<>0)*(SIGN([balance])<>SIGN([balance:previous]))",
                opening=0,
                method="One more each time that the balance reaches nil or changes sign.",
                style="whole",
            ),
        ]
        if not self.search.may_be_several:
            return Table(rows, _keyed("search_", columns))
        note = "The closing row gives the last trial a slope to its right."
        return Table(rows, _keyed("search_", [*columns, *_DOUBTS]), note)

    def _narrowing(self, number: int) -> list[Block]:
        steps, at = range(_STEPS + 1), "INDEX([search_{}:all],[place:cell]{})".format
        is_same_side = "SIGN([balance])*SIGN([balance:previous])>0"
        columns = [
            counter("step", "Step", steps, f"Narrowing down yield {number}"),
            Column(
                "trial_rate",
                "Trial rate",
                symbol="i",
                formula="[trial_rate:previous]+[move:previous]",
                opening=Formula(at("trial_rate", "")),
                method="The top of the bracket at first, and then the last trial with its move.",
                style="fine_rate",
                width=15,
            ),
            *_at_a_rate(self.valuation),
            Column(
                "other",
                "Other end of the bracket",
                symbol="j",
                formula=f"IF({is_same_side},[other:previous],[trial_rate:previous])",
                opening=Formula(at("trial_rate", "-1")),
                method="The latest trial on the other side of the yield.",
                style="rate",
            ),
            Column(
                "weight",
                "Its balance",
                symbol="b′",
                formula=f"IF({is_same_side},[weight:previous]/(1+[balance]/[balance:previous]),[balance:previous])",
                opening=Formula(at("balance", "-1")),
                method="It shrinks each time that the same end is kept, which speeds the search "
                "(the Pegasus method).",
                style="any_size",
            ),
            Column(
                "move",
                "Move",
                formula="IF(SIGN([balance])*SIGN([weight])<0,([other]-[trial_rate])*[balance]/([balance]-[weight]),0)",
                notation="(j − i) b / (b − b′)",
                method="By linear interpolation between the two ends.",
                style="difference",
            ),
        ]
        figures = [
            Column(
                "which",
                "Which yield, from the lowest",
                values=[number],
                method="Typed.",
                style="whole",
            ),
            Column(
                "place",
                "The trial at the top of its bracket",
                formula="MIN(1+SUMPRODUCT(1*([search_found:all]<[which:cell])),[search_step:last])",
                method="The first at which the search has found that many.",
                style="whole",
            ),
            Column(
                "answer",
                "The yield",
                formula=f'IF([search_found:last]<[which:cell],"{NOT_AVAILABLE}",[trial_rate:last])',
                method="The last trial, if there is still such a yield.",
                style="rate strong",
            ),
        ]
        keyed = _keyed(f"root{number}_", [*columns, *figures])
        return [
            Table(steps, keyed[: len(columns)]),
            Lines(keyed[len(columns) :], (3, 1), has_notes=False),
        ]

    def _found(self) -> Table:
        numbers = range(1, self.search.count + 1)
        keys = self.search.keys
        shown = f"INDEX([{keys[0]}..{keys[-1]}],[yield_number])" if keys[1:] else "[yield]"
        columns = [
            counter("yield_number", "Number", numbers, "Yields"),
            Column(
                "yields",
                "Yield",
                symbol="i",
                formula=shown,
                method="Every yield, from the lowest.",
                style="rate result" if self.is_listed else "rate proved",
                name=f"{self.question.key}_yields" * self.is_listed,
            ),
            Column(
                "marked_rate",
                "Yield",
                unit="as charted",
                formula="IF(ISNUMBER([yields]),[yields],0)",
                method="A chart needs a number, even if a changed input has removed the yield.",
                style="rate",
            ),
            Column(
                "marked_value",
                "Value",
                unit="as charted",
                formula="IF(ISNUMBER([yields]),0,[curve_value:first])",
                method="Nil, at a yield.",
                style="money",
            ),
        ]
        return Table(numbers, columns if self.is_charted else columns[:2])

    def _curve(self) -> list[Block]:
        low, high = "[marked_rate:first]", "[marked_rate:last]"
        lowest = "[search_trial_rate:first]"
        return curve(
            self.valuation,
            f"MAX({low}-[chart_margin]*({low}-{lowest}),{lowest})",
            f"MIN({high}+[chart_margin]*(1+{high}),[search_trial_rate:last])",
        )


def curve(valuation: Sequence[Column], lowest: str, highest: str) -> list[Block]:
    """The table for a chart of the value, between the rates that these formulas give."""
    points = range(_POINTS)
    rate = Column(
        "trial_rate",
        "Rate",
        symbol="i",
        formula="[from]+([to]-[from])*[step]/[step:last]",
        method="Evenly spaced.",
        style="rate",
    )
    value = Column(
        "value",
        "Present value",
        formula="[money_in]-[money_out]",
        notation="In − Out",
        method="For the chart.",
        style="any_size",
    )
    columns = [
        counter("step", "Point", points, "For the chart"),
        rate,
        *_at_a_rate(valuation)[:-1],
        value,
    ]
    figures = [
        Column(key, f"Charted {key}", formula=formula, method="An end of the chart.", style="rate")
        for key, formula in (("from", lowest), ("to", highest))
    ]
    keyed = _keyed("curve_", [*columns, *figures])
    return [Table(points, keyed[:-2]), Lines(keyed[-2:], (2, 1), has_notes=False)]


_DOUBTS = (
    Column(
        "width",
        "Rise in the rate",
        formula="[trial_rate]-[trial_rate:previous]",
        opening=0,
        method="Since the trial before.",
        style="rate",
    ),
    Column(
        "slope",
        "Slope",
        formula="IF([width]>0,([balance]-[balance:previous])/[width],0)",
        opening=0,
        closing=0,
        method="Of the balance, since the trial before.",
        style="any_size",
    ),
    Column(
        "doubt",
        "Could two be missed?",
        formula="([found]=[found:previous])"
        "*(SIGN([balance:previous]+[slope:previous]*[width])=-SIGN([balance]))"
        "*(SIGN([balance]-[slope:next]*[width])=-SIGN([balance]))",
        opening=0,
        method="Yes, if the balance keeps its sign between two trials but heads for nil from both.",
        style="yes",
    ),
)


def _at_a_rate(valuation: Sequence[Column]) -> list[Column]:
    share = "([money_in]-[money_out])/([money_in]+[money_out])"
    return [
        Column(
            "trial_v",
            "Discount factor",
            symbol="v",
            formula="1/(1+[trial_rate])",
            notation="1 / (1 + i)",
            method="At the trial rate.",
        ),
        *valuation,
        Column(
            "balance",
            "Balance",
            symbol="b",
            formula=f"IF(ABS({share})>[nil_balance],{share},0)",
            notation="(In − Out) / (In + Out)",
            method="The net present value, scaled to lie between −1 and 1. It is nil at a yield.",
            style="any_size",
        ),
    ]


def _keyed(prefix: str, columns: Sequence[Column]) -> list[Column]:
    """The same columns under new keys, so that one sheet can hold them more than once."""
    own = re.compile(rf"\[({'|'.join(column.key for column in columns)})(?=[:\]])")

    def renamed(formula: str) -> str:
        return own.sub(rf"[{prefix}\1", formula)

    return [
        replace(
            c,
            key=prefix + c.key,
            formula=renamed(c.formula),
            opening=Formula(renamed(c.opening.template))
            if isinstance(c.opening, Formula)
            else c.opening,
        )
        for c in columns
    ]


def search_checks(question: Question, search: YieldSearch) -> list[Check]:
    """That no yield has come or gone, or been passed over."""
    own, numbers = question.key, range(1, search.count + 1)
    checks = [
        review_check(
            "There are as many yields as when this was built. If not, solve it again",
            f"ABS([{own}.search_found:last]-{f'[{own}.yield_number:last]' if numbers else 0})",
            tolerance="",
        ),
        count_check(
            "The trial rates start above -100%", f"1*([{own}.search_trial_rate:first]<=-1)"
        ),
    ]
    checks += [
        count_check(
            f"Yield {n} is sought in its turn",
            f"ABS([{own}.root{n}_which]-{f'[{own}.root{n - 1}_which]-1' if n > 1 else 1})",
        )
        for n in numbers
    ]
    checks += [
        count_check(f"Yield {n} is listed as found", f"1*([{own}.{key}]<>[{own}.yields:{n}])")
        for n, key in enumerate(search.keys, start=1)
    ]
    if search.may_be_several:
        what = "No two yields seem to lie between neighbouring trials. If they may, solve it again"
        checks.append(review_check(what, f"SUM([{own}.search_doubt:all])", tolerance=""))
        falls = f'COUNTIF([{own}.search_width:all],"<0")'
        checks.append(count_check("The trial rates rise", falls))
    return checks


def substitution(
    question: Question, search: YieldSearch, valuation: Sequence[Column]
) -> tuple[list[Table], list[Check], list[str]]:
    """For a second route, with its own `valuation`: tables, checks and `substituted` keys."""
    own, numbers = question.key, range(1, search.count + 1)
    checks = search_checks(question, search)
    if not numbers:
        return [], checks, []
    columns = [
        counter("step", "Number", numbers, "Each yield, put back"),
        Column(
            "listed", "Yield", formula=f"[{own}.yields]", method="From the model.", style="rate"
        ),
        Column(
            "trial_rate",
            "Trial rate",
            formula=f"IF(ISNUMBER([listed]),[listed],[{own}.search_trial_rate:last])",
            method="Any rate will do for a yield that has vanished.",
            style="rate",
        ),
        *_at_a_rate(valuation),
        Column(
            "left",
            "Left over",
            formula="ISNUMBER([listed])*ABS([balance])",
            method="The size of the balance at each yield.",
            style="difference",
        ),
    ]
    checks.append(Check("At each yield, the flows are worth nothing", "MAX([back_left:all])"))
    return [Table(numbers, _keyed("back_", columns))], checks, ["yields", *search.keys]
