"""A route's quantities as the tables and lists of a sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ca2_workbook.layout.blocks import Block, Cell, Column, Formula, Listing, Table
from ca2_workbook.topics.contract.routes.quantities import Quantity, Where
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.mortality import Ending

COLUMN_WIDTH = 11.0

_CLOSING_NOTES = {
    Ending.TERM: "is the end of the contract. It holds any maturity benefit.",
    Ending.DEATH: "is a year past the last age. Nobody is alive.",
    Ending.GEOMETRIC: "stands for that year and all later ones, each a fixed multiple of the last.",
    Ending.CUT: "is where the table stops. A reserve that later years could move is withheld.",
}


def money_style(contract: Contract, style: str) -> str:
    is_small = style in ("money", "squared") and contract.has_small_amounts
    return f"{style} small_money" if is_small else style


@dataclass(frozen=True)
class RouteLayout:
    route: Route
    quantities: Mapping[str, Quantity]
    names: Mapping[str, str]

    def tables(self, differences: Sequence[Column] = ()) -> dict[int, list[Block]]:
        """The year table, and any table of moments, each by the column where it starts."""
        policy = self.route.policy
        columns = [*self._columns("years"), *differences]
        note = f"The closing row {_CLOSING_NOTES[policy.ending]}"
        stacks: dict[int, list[Block]] = {0: [Table(range(policy.years), columns, note)]}
        if self.route.is_model and (foot := self.lines("foot")):
            stacks[0].append(Listing(foot, spans=(4, 1, len(columns) - 5)))
        if moments := self._columns("moments"):
            first = replace(moments[0], group="Within the year of death")
            others = [replace(column, group="") for column in moments[1:]]
            stack: list[Block] = [Table(range(1, len(first.values) + 1), [first, *others])]
            if self.route.is_model and (foot := self.lines("moments_foot")):
                stack.append(Listing([line[:2] for line in foot], spans=(len(others), 1)))
            stacks[len(columns) + 1] = stack
        return stacks

    def _columns(self, where: Where) -> list[Column]:
        columns, section = [], ""
        for key, quantity in self.quantities.items():
            if quantity.where == where:
                column = replace(
                    quantity.declared,
                    style=self._style(quantity),
                    name=self.names.get(key, ""),
                    names_closing=quantity.declared.closing is not None,
                    group="" if quantity.section == section else quantity.section,
                    role="residual" if quantity.is_residual else "fixed",
                    width=COLUMN_WIDTH,
                )
                columns.append(column)
                section = quantity.section
        return columns

    def lines(self, *wheres: Where) -> list[list[Cell]]:
        """Single cells, each with its label and its relation in notation, or else its reason."""
        return [self._line(key, q) for key, q in self.quantities.items() if q.where in wheres]

    def _line(self, key: str, quantity: Quantity) -> list[Cell]:
        declared = quantity.declared
        content = declared.values[0] if declared.values else Formula(declared.formula)
        figure = Cell(
            content, self._style(quantity), key, self.names.get(key, ""), str(declared.heading)
        )
        note = (
            Cell(quantity.relation, "notation")
            if quantity.relation
            else Cell(declared.method, "note")
        )
        return [Cell(declared.heading, "label"), figure, note]

    def _style(self, quantity: Quantity) -> str:
        style = money_style(self.route.contract, quantity.declared.style)
        return f"{style} result" if quantity.is_result and self.route.is_model else style
