"""Where things are in the workbook, and what it says of them, for a template to cite by key."""

from itertools import count, takewhile

from markupsafe import Markup

from ca2_workbook.errors import InputError
from ca2_workbook.layout.blocks import Column, Sheet
from ca2_workbook.layout.plan import Plan
from ca2_workbook.layout.references import Place, Resolver
from ca2_workbook.spreadsheets.addresses import address, column_letters
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.spreadsheets.values import Value


class Places:
    def __init__(self, plan: Plan, results: Calculation) -> None:
        self._plan, self._results = plan, results
        self._columns: dict[str, tuple[Sheet, Column]] = {
            sheet.qualified(column.key): (sheet, column)
            for sheet in plan.book.sheets
            for column in sheet.columns
        }

    def _place(self, key: str) -> Place:
        if key not in self._plan.places:
            raise InputError(f"A template cites {key}, which the workbook lacks: correct the key.")
        return self._plan.places[key]

    def sheet(self, key: str) -> str:
        return self._place(key).area.sheet

    def column(self, key: str, last: str = "") -> str:
        """ "column D", or "columns D to F"."""
        first, end = (self._place(k).area.column for k in (key, last or key))
        if first == end:
            return f"column\u00a0{column_letters(first)}"
        joint = "and" if end == first + 1 else "to"
        return f"columns\u00a0{column_letters(first)} {joint} {column_letters(end)}"

    def cell(self, key: str, age: int | None = None) -> str:
        """A single cell's address, or that of a column's cell for an age."""
        place = self._place(key)
        offset = 0 if age is None else age - (place.first_index or 0)
        return address(place.area.row + offset, place.area.column)

    def cells(self, key: str) -> str:
        area = self._place(key).area
        return f"{self.cell(key)}:{address(area.row + area.rows - 1, area.column)}"

    def first_row(self, key: str) -> int:
        return self._place(key).rows("first")[0]

    def closing_row(self, key: str) -> int:
        return self._place(key).rows("closing")[0]

    def free_cell(self, key: str) -> str:
        """The first cell to the right of the table that holds this column."""
        sheet, area = self._columns[key][0], self._place(key).area
        return address(area.row, len(sheet.columns))

    def notation(self, key: str) -> str:
        column = self._columns[key][1]
        return " = ".join(filter(None, (column.symbol, column.notation))).replace(" ", "\u00a0")

    def formula(self, key: str, age: int, template: str = "") -> Markup:
        """A column's formula at an age, or another formula as it would be typed in that row."""
        sheet, column = self._columns[key]
        resolver = Resolver(self._plan.places, sheet)
        (formula,) = resolver.formulas(template or column.formula, range(age, age + 1))
        return Markup(f"`{formula}`")

    def value(self, key: str) -> Value:
        self._place(key)
        return self._results.value(key)

    def worst(self, *keys: str) -> float:
        return max(value for key in keys for value in self._results.numbers(key))

    def holds(self, words: str) -> bool:
        """Whether the check whose description has these words shows OK."""
        for check in takewhile(self._plan.places.__contains__, (f"check{n}" for n in count(1))):
            if words in str(self._results.value(f"{check}_what")):
                return self._results.value(check) == "OK"
        raise InputError(f'A template cites the check "{words}", but there is none: correct it.')

    def kinds_of_check(self) -> list[tuple[Value, ...]]:
        """The name of each kind, and its number of checks."""
        kinds = takewhile(
            lambda kind: f"{kind}_checks" in self._plan.places, (f"kind{n}" for n in count(1))
        )
        return [(self.value(f"{kind}_name"), self.value(f"{kind}_checks")) for kind in kinds]
