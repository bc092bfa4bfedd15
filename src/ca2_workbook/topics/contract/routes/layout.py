"""A route's quantities as the tables and lists of a sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ca2_workbook.layout.blocks import Column, Table
from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.routes.quantities import SMALL_TABLES, Quantity, Where
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.routes.typed import money_style

_COLUMN_WIDTH = 11.0

_CLOSING_NOTES = {
    Ending.TERM: "is the end of the contract. It holds any maturity benefit.",
    Ending.DEATH: "is a year past the last age. Nobody is alive.",
    Ending.GEOMETRIC: "stands for that year and all later ones, each a fixed multiple of the last.",
    Ending.CUT: "is where the table stops. A reserve that later years could move is withheld.",
}


@dataclass(frozen=True)
class RouteLayout:
    route: Route
    quantities: Mapping[str, Quantity]
    names: Mapping[str, str]

    def tables(self) -> list[Table]:
        """The year table, and any small tables."""
        policy = self.route.policy
        note = f"The closing row {_CLOSING_NOTES[policy.ending]}"
        tables = [Table(range(policy.years), self._columns("years"), note)]
        for where, heading in SMALL_TABLES.items():
            if columns := self._columns(where):
                first = replace(columns[0], group=heading)
                others = [replace(column, group="") for column in columns[1:]]
                tables.append(Table(range(1, len(first.values) + 1), [first, *others]))
        return tables

    def figures(self, *wheres: Where) -> list[Column]:
        return [self._shown(key, q) for key, q in self.quantities.items() if q.where in wheres]

    def _columns(self, where: Where) -> list[Column]:
        columns, section = [], ""
        for key, quantity in self.quantities.items():
            if quantity.where == where:
                columns.append(self._shown(key, quantity, quantity.section != section))
                section = quantity.section
        return columns

    def _shown(self, key: str, quantity: Quantity, starts_group: bool = False) -> Column:
        style = money_style(self.route.contract, quantity.declared.style)
        if self.route.is_model and (quantity.is_result or quantity.scale):
            style += " result" if quantity.is_result else " proved"
        return replace(
            quantity.declared,
            style=style,
            name=self.names.get(key, ""),
            names_closing=quantity.declared.closing is not None,
            group=quantity.section if starts_group else "",
            role="residual" if quantity.is_residual else "fixed",
            width=_COLUMN_WIDTH,
        )
