"""A contract's calculation, which the features build up a quantity at a time.

A quantity takes a column if it differs from year to year, and a single cell if it does not. So
when an assumption has steps, whatever follows from it becomes a column automatically. A
quantity that no result depends on is left out.
"""

import re
from dataclasses import replace
from typing import Any

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.blocks import Column, Formula, Text
from ca2_workbook.layout.verification import INFINITE, NOT_AVAILABLE, NOT_OFFERED
from ca2_workbook.topics.contract.policy import Ending, Policy
from ca2_workbook.topics.contract.routes.flows import REFERENCE
from ca2_workbook.topics.contract.routes.quantities import (
    Condition,
    Magnitude,
    Quantity,
    Where,
    in_notation,
    with_all_they_use,
)
from ca2_workbook.topics.contract.routes.typed import Typed
from ca2_workbook.topics.shared.algebra import product
from ca2_workbook.topics.shared.typed_cells import MONEY

_UNITS = {"factor": "per 1", "annuity": "per 1", "squared": "squared", "percent": "a year"}


class Workings:
    def __init__(self, policy: Policy) -> None:
        self.policy, self.contract = policy, policy.contract
        self.symbols: dict[str, str] = {}
        self.typed = Typed(policy, self.symbols)
        self.quantities: dict[str, Quantity] = {}
        self._formulas: dict[str, tuple[str, str]] = {}  # with their labels, as first asked for
        self.kept: set[str] = set()  # needed, though no result uses them
        self.section = ""  # the heading over the columns now being added

    def needed(self) -> dict[str, Quantity]:
        results = (key for key, q in self.quantities.items() if q.is_result or q.scale)
        return with_all_they_use((*results, *self.kept), self.quantities)

    def given(self, key: str, label: str, symbol: str, style: str, unit: Text = "") -> str:
        """A live input, or its value for the year if it has steps. Empty if it was not given."""
        if not self.contract.has(key):
            return ""
        cells = self.typed.steps(key, label, symbol, style, unit)
        return self.by_step(key, cells, label, symbol, style)

    def by_step(self, key: str, cells: list[str], label: str, symbol: str, style: str) -> str:
        """Whichever of these neighbouring cells belongs to the year's step of an input."""
        if not cells[1:]:
            return f"[{cells[0]}]"
        return self.add(
            f"{key}_in_year",
            label,
            f"LOOKUP([t]+1,{self.typed.step_years(key)},[{cells[0]}..{cells[-1]}])",
            symbol,
            "The value from the latest step to have started by this policy year.",
            notation="its step for year t + 1",
            style=style,
        )

    def add(
        self,
        key: str,
        label: str,
        formula: str,
        symbol: str,
        method: str,
        *,
        notation: str | None = None,
        style: str = "factor",
        unit: str = "",
        where: Where | None = None,
        opening: float | None = None,
        closing: str | float | None = None,
        to_the_end: bool = False,
        conditions: tuple[Condition, ...] = (),
        scale: Magnitude | None = None,
    ) -> str:
        """Declare a quantity, and give the reference to it. Its notation follows its formula.

        A column's formula is copied into the closing row if `to_the_end`, or if life goes on.
        """
        if self._formulas.get(key) == (label, formula):  # another feature has asked for it too
            return f"[{key}]"
        self._formulas[key] = (label, formula)
        references = REFERENCE.findall(formula)
        where = where or self._place_for(key, references)
        if where == "years":
            symbol += "ₜ" * (bool(symbol) and not re.search("[ₜᵗt]", symbol))
            if closing is None and (to_the_end or self.goes_on):
                closing = formula
        else:
            closing = None
        self.symbols[key] = symbol
        if isinstance(closing, str):
            references += REFERENCE.findall(closing)
        uses = {used for reference, _ in references for used in reference.split("..")}
        uses &= self.quantities.keys()
        declared = Column(
            key,
            label,
            symbol=symbol,
            unit=MONEY if style == "money" else unit or _UNITS.get(style, ""),
            formula=formula or "0",
            opening=opening,
            closing=(Formula(closing) if closing else 0) if isinstance(closing, str) else closing,
            notation=self.in_notation(formula) if notation is None else notation,
            method=method,
            style=style,
        )
        inherited = frozenset(conditions).union(*(self.quantities[k].conditions for k in uses))
        self._declare(Quantity(declared, where, uses, inherited, self.section, scale))
        return f"[{key}]"

    def working(
        self, key: str, label: str, formula: str, method: str, style: str = "factor", **more: Any
    ) -> str:
        """As `add`, for a step that has no symbol, and that words explain better than notation."""
        return self.add(key, label, formula, "", method, notation="", style=style, **more)

    def typed_column(self, column: Column, where: Where) -> None:
        self.symbols[column.key] = column.symbol
        self._declare(Quantity(column, where, set(), section=self.section))

    def at_duration(
        self,
        key: str,
        label: str,
        column: str,
        duration: str,
        symbol: str = "",
        where: Where = "foot",
    ) -> str:
        """A column's figure in the row of a live duration. A single cell is returned as it is."""
        if not self.is_column(of := column.removeprefix("N(").strip("[])")):
            return column
        declared = self.quantities[of].declared
        formula = f"INDEX([{of}:{'all' if declared.closing is None else 'closed'}],{duration}+1)"
        if declared.closing is None and self.policy.years == 1:  # not every program can look there
            formula = f"[{of}:first]"
        return self.add(
            key,
            label,
            f"N({formula})" if column.startswith("N(") else formula,
            symbol,
            "From that row of the year table.",
            notation="",
            style=declared.style,
            where=where,
        )

    def settled_at(self, key: str, duration: str) -> tuple[Condition, ...]:
        """What a reserve at this duration rests on, if the table is cut short."""
        if self.policy.ending is not Ending.CUT:
            return ()
        holds = self.at_duration(f"{key}_row", "That reserve is exact", "[is_settled]", duration)
        label, if_not = "The table is long enough for that year", "If not, choose an earlier one."
        return (self.condition(key, label, f"{holds}>0", if_not),)

    def _declare(self, quantity: Quantity) -> None:
        if self.quantities.setdefault(key := quantity.declared.key, quantity) is not quantity:
            raise CheckError(f"Two cells or columns have the key {key}, so nothing was written.")

    def _place_for(self, key: str, references: list[tuple[str, str]]) -> Where:
        found = {
            (self.quantities[used].where if used != key else "years", part)
            for used, part in references
            if used in self.quantities or used == key
        }
        if found & {("years", ""), ("years", "next"), ("years", "previous")}:
            return "years"
        if ("years", "closing") in found:
            return "foot"
        return "moments_foot" if ("moments", "all") in found else "working"

    @property
    def goes_on(self) -> bool:
        """Whether there are lives, and cover, beyond the last year of the table."""
        return self.policy.ending in (Ending.GEOMETRIC, Ending.CUT)

    @property
    def benefit_style(self) -> str:
        """While the amount is unknown, the benefits are per 1 of it."""
        return "factor" if self.contract.solves_amount else "money"

    def is_column(self, key: str) -> bool:
        return key in self.quantities and self.quantities[key].where == "years"

    def in_notation(self, formula: str) -> str:
        return in_notation(formula, self.symbols)

    def condition(
        self,
        key: str,
        label: str,
        test: str,
        if_not: str,
        *,
        is_of_inputs: bool = False,
        otherwise: str = NOT_AVAILABLE,
    ) -> Condition:
        self.add(
            key, label, f"1*({test})", "", if_not, notation="", style="yes", where="conditions"
        )
        self.quantities[key].conditions = frozenset()
        return Condition(key, is_of_inputs, otherwise)

    def result(
        self,
        key: str,
        label: str,
        formula: str,
        symbol: str,
        method: str,
        *,
        notation: str | None = None,
        style: str = "money",
        scale: Magnitude = "money",
        conditions: tuple[Condition, ...] = (),
        where: Where = "results",
        can_be_infinite: bool = False,
    ) -> str:
        """A figure that both routes must agree on. It shows words where a condition fails."""
        self.add(
            key,
            label,
            formula,
            symbol,
            method,
            notation=notation,
            style=style,
            where=where,
            conditions=conditions,
            scale=scale,
        )
        quantity = self.quantities[key]
        quantity.is_result = where == "results"
        is_infinite = {condition.otherwise for condition in quantity.conditions} == {INFINITE}
        return self._guarded(key, INFINITE if can_be_infinite and is_infinite else NOT_AVAILABLE)

    def not_offered(self, key: str, label: str, reason: str) -> None:
        declared = Column(key, label, values=[NOT_OFFERED], method=reason, style="right")
        self._declare(Quantity(declared, "results", set(), is_result=True))

    def by_duration(
        self,
        key: str,
        label: str,
        formula: str,
        symbol: str,
        method: str,
        closing: str | None,
        *,
        notation: str = "",
        only_if: str = "1",
    ) -> str:
        """A result for a life alive at each duration. Its formula may use its own next row.

        It is withheld in any row where the column `only_if` is 0.
        """
        self.symbols[key] = symbol
        notation = notation or self.in_notation(formula)
        can_be_words = self.goes_on or only_if != "1"
        if can_be_words:  # so the sums have a column of their own
            run, words = f"{key}_run", "The next column, before its conditions are applied."
            formula = formula.replace(f"[{key}:", f"[{run}:")
            self.add(
                run,
                f"{label}, working",
                formula,
                "",
                words,
                notation="",
                style="money",
                closing=closing or "",
            )
            formula = last = f"([survival]>0)*[{run}]"
        else:
            formula, last = (
                f"IF([survival]>0,{formula},0)",
                product("([survival]>0)", closing or ""),
            )
        method += " It is 0 once nobody is alive."
        self.add(
            key,
            label,
            formula,
            symbol,
            method,
            notation=notation,
            style="money",
            closing=last,
            scale="money",
        )
        quantity = self.quantities[key]
        quantity.is_result = True
        if closing is None:
            quantity.declared = replace(quantity.declared, closing=None)
        if not can_be_words:  # only inputs at fault can then stop it, and leave no number anyway
            return f"[{key}]"
        row = "[is_settled:next]" if closing is None else "[is_settled]"
        is_settled = row if self.policy.ending is Ending.CUT else "1"
        return self._guarded(key, NOT_AVAILABLE, product(is_settled, only_if))

    def _guarded(self, key: str, otherwise: str, only_if: str = "1") -> str:
        """Makes a result show words unless its conditions hold, and gives the reference to it."""
        quantity = self.quantities[key]
        test = product(self._all_of(quantity.conditions), only_if)
        if test == "1":
            return f"[{key}]"
        declared, guard = quantity.declared, f'IF({test}>0,{{}},"{otherwise}")'
        if isinstance(declared.closing, Formula):
            declared = replace(declared, closing=Formula(guard.format(declared.closing.template)))
        quantity.declared = replace(declared, formula=guard.format(declared.formula))
        quantity.uses |= {used for used, _ in REFERENCE.findall(test)}
        # Words count as 0 in later workings, unless inputs are at fault: an error is then right.
        is_of_inputs = only_if == "1" and all(c.is_of_inputs for c in quantity.conditions)
        return f"[{key}]" if is_of_inputs else f"N([{key}])"

    def _all_of(self, conditions: frozenset[Condition]) -> str:
        formula = product(*sorted(f"[{condition.key}]" for condition in conditions))
        if len(conditions) < 2:
            return formula
        for key, quantity in self.quantities.items():
            if quantity.declared.formula == formula:
                return f"[{key}]"
        number = sum(key.startswith("holds") for key in self.quantities) + 1
        method = "Whether all of the conditions hold on which a result rests."
        label = "All conditions hold"
        return self.add(
            f"holds{number}", label, formula, "", method, notation="", style="yes", where="foot"
        )
