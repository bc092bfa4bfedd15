"""A question's typed cells, which are all that its two routes have in common."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Cell, Formula, Listing, Text, live
from ca2_workbook.layout.inputs import Input, input_listing
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.steps import Steps

MONEY = live("in [currency]")
MONEY_AXIS = "[>=100]#,##0;[<=-100]-#,##0;General"  # for a chart of amounts, large or small


def typed(question: Question, field: str) -> str:
    """The reference to a field's input cell, from any sheet: "amount", or "flows2_amount"."""
    return f"[{question.key}.given_{field}]"


def fixed(question: Question, key: str) -> str:
    """The reference to a fixed term, from any sheet."""
    return f"[{question.key}.fixed_{key}]"


def in_year(question: Question, field: str, steps: Steps, year: str) -> str:
    """A formula for a stepped input's value in a year, which counts from 1."""
    if len(steps) == 1:
        return typed(question, field)
    cell = f"{question.key}.given_{field}"
    return f"LOOKUP({year},{step_years(question, field, steps)},[{cell}1..{cell}{len(steps)}])"


def step_years(question: Question, field: str, steps: Steps) -> str:
    cell = f"{question.key}.given_{field}"
    return f"[{cell}1_from..{cell}{len(steps)}_from]"


class TypedCells:
    """Collects a question's inputs and fixed terms, for its first sheet."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self._inputs: list[tuple[Input, int | None]] = []  # each with its first year, if stepped
        self.terms: list[list[Cell]] = []

    def add(
        self,
        field: str,
        label: str,
        value: float | Formula | Steps,
        style: str,
        symbol: str = "",
        unit: Text = "",
        within: str = "",
    ) -> None:
        """`within` is the place of a field in a list of parts, such as "flows2_"."""
        steps = value if isinstance(value, tuple) else ((1, value),)
        for step, (year, figure) in enumerate(steps):
            key = within + field + str(step + 1) * (len(steps) > 1)
            # Steps' names are workings, and several may have to fit in one formula.
            name = (
                f"{self.question.key}_{key.replace('interest_rate', 'int') if steps[1:] else key}"
            )
            limits = self.question.limits(field, step)
            its_unit = unit or (MONEY if "money" in style else "")
            item = Input(f"given_{key}", label, figure, limits, style, its_unit, symbol, name)
            self._inputs.append((item, year if steps[1:] else None))

    def relabel(self, key: str, label: str, symbol: str) -> None:
        """For a step that is quoted otherwise than the first."""
        self._inputs = [
            (
                replace(item, label=label, symbol=symbol) if item.key == f"given_{key}" else item,
                year,
            )
            for item, year in self._inputs
        ]

    def fix(self, key: str, label: str, value: float, symbol: str = "", name: str = "") -> None:
        """A number that sets the rows of a table, and so cannot be changed in the workbook."""
        name = f"{self.question.key}_{name or key}"
        cell = Cell(value, "general", f"fixed_{key}", name, label, "term")
        self.terms.append([Cell(label, "label"), cell, Cell(symbol or None, "notation")])

    @property
    def inputs(self) -> Listing | None:
        return stepped_inputs(self._inputs) if self._inputs else None


def stepped_inputs(inputs: list[tuple[Input, int | None]]) -> Listing:
    """Eight columns wide. Each step of an input has its first year beside it."""
    listing = input_listing([replace(item, symbol="") for item, _ in inputs])
    symbols = (Cell(item.symbol or None, "notation") for item, _ in inputs)
    rows = [[*row, symbol] for row, symbol in zip(listing.rows, symbols, strict=True)]
    headings = (*listing.headings, "Symbol")
    if not any(year for _, year in inputs):
        return Listing(rows, headings, spans=(1, 1, 1, 1, 1, 1, 2))
    for row, (item, year) in zip(rows, inputs, strict=True):
        key, meaning = f"{item.key}_from" if year else "", f"{item.label}: first year"
        row.append(Cell(year, "whole", key, meaning=meaning, role="term" if year else "fixed"))
    return Listing(rows, (*headings, "From year"))
