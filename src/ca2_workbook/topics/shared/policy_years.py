"""A table with a row for each policy year, as one route collects its columns."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.algebra import product_of_given
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.policy_inputs import Inputs, PolicyInput
from ca2_workbook.topics.shared.typed_cells import MONEY, TypedCells, fixed, in_year


class PolicyYears:
    """Its column `t` is the duration at the start of a year, unless it is given `rows` from 1.

    Then `t` is the year itself. Row 0 is the outset, and only a column with an opening fills it.
    """

    def __init__(
        self,
        question: Question,
        kinds: Mapping[str, PolicyInput],
        *,
        is_check: bool,
        rows: range | None = None,
    ) -> None:
        self.question, self.is_check, self.rows, self._kinds = question, is_check, rows, kinds
        self.year, self.elapsed = ("[t]", "([t]-1)") if rows else ("[t]+1", "[t]")
        self._is_first = "[t]=1" if rows else "[t]=0"
        self._columns: dict[str, Column] = {}
        self.band = ""  # the heading over the next column, and those after it

    @property
    def columns(self) -> list[Column]:
        return list(self._columns.values())

    def add(
        self, key: str, heading: str, symbol: str, formula: str, method: str, **more: Any
    ) -> str:
        """The reference to this column, which is added unless it is there already."""
        if key not in self._columns:
            style = more.pop("style", "factor")
            usual: dict[str, Any] = {
                "rows": None if "opening" in more else self.rows,
                "unit": MONEY if "money" in style and not self.is_check else "",
            }
            self._columns[key] = Column(
                key,
                heading,
                symbol="" if self.is_check else symbol,
                formula=formula,
                method=method,
                style=style.replace(" result", "") if self.is_check else style,
                group=self.band,
                **usual | more,
            )
            self.band = ""
        return f"[{key}]"

    def money(
        self, key: str, heading: str, symbol: str, formula: str, method: str, **more: Any
    ) -> str:
        return self.add(key, heading, symbol, formula, method, **{"style": "money"} | more)

    def given(self, inputs: Inputs, key: str, within: str = "", owner: str = "") -> str:
        """An input in this row's year: its cell, a column if it has steps, or "" if not given."""
        if key not in inputs:
            return ""
        formula = in_year(self.question, within + key, inputs[key], self.year)
        kind = self._kinds[key]
        if len(inputs[key]) == 1:
            return formula
        heading, method = labelled(kind.label, owner), "The step that applies in this year."
        return self.add(
            f"{within}{key}_now", heading, kind.symbol, formula, method, style=kind.style
        )

    def interest(self, interest: OwnInterest) -> str:
        """The effective rate in this row's year. The route must list `InterestCells.figures`."""
        rate = InterestCells(self.question, interest).in_year(self.year)
        if not interest.is_stepped:
            return rate
        method = "The effective rate that applies in this year."
        return self.add("interest_now", "Rate of interest", "i", rate, method, style="rate")

    def due(self, inputs: Inputs, is_limited: bool) -> str:
        """The year's premium for a premium of 1, or "" if that is always 1."""
        if is_limited:
            is_due = f"({self.year}<={fixed(self.question, 'premium_term')})"
            formula = product_of_given(self.given(inputs, "premium_pattern") or "1", is_due)
        elif pattern := inputs.get("premium_pattern"):
            formula = in_year(self.question, "premium_pattern", pattern, self.year)
        else:
            return ""
        method = "The year's premium, for a premium of 1. It is 0 after the premium term."
        return self.add("due", "Premium due", "π", formula, method, style="general")

    def first_or_later(self, first: str, later: str) -> str:
        """A formula for a figure that differs in the first year, or "" if there is none."""
        return f"IF({self._is_first},{first or 0},{later or 0})" if first or later else ""

    def name(self, *keys: str) -> None:
        """Give defined names to these columns, if they are there, for another sheet to use."""
        for key in self._columns.keys() & keys:
            self._columns[key] = replace(self._columns[key], name=f"{self.question.key}_{key}")


def labelled(label: str, owner: str) -> str:
    return f"{owner}: {label[0].lower()}{label[1:]}" if owner else label


def add_inputs(
    cells: TypedCells,
    kinds: Mapping[str, PolicyInput],
    inputs: Inputs,
    within: str = "",
    owner: str = "",
) -> None:
    for key, steps in inputs.items():
        kind = kinds[key]
        cells.add(key, labelled(kind.label, owner), steps, kind.style, kind.symbol, within=within)
