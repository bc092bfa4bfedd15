"""Asking which table is meant, or saying why there is none. Every choice offered has been read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from ca2_workbook.errors import InputError
from ca2_workbook.settings.limits import OLDEST_AGE
from ca2_workbook.spreadsheets.values import UNCALCULATED
from ca2_workbook.tables.reading import headings
from ca2_workbook.tables.reading.ages import age_in
from ca2_workbook.tables.reading.blocks import counts_in
from ca2_workbook.tables.reading.choosing import (
    HOLDS_WORDS,
    Request,
    TableChoice,
    choose,
    is_plausible,
)
from ca2_workbook.tables.reading.columns import HEADED, SourceColumn, columns_of
from ca2_workbook.tables.reading.durations import is_by_duration, not_ages
from ca2_workbook.tables.reading.figures import RECALCULATE
from ca2_workbook.tables.reading.grid import Grid, is_number, quoted, text_of
from ca2_workbook.tables.reading.rates import likely_holds
from ca2_workbook.tables.reading.select import by_attained_age
from ca2_workbook.tables.reading.words import plain, words

_MOST_LISTED = 25
_MOST_TRIED = 100
_LONGEST_FLAG = 40
# What a shell or a TOML file would not take as it stands, even in double quotes.
_UNSAFE = re.compile(r"""["“”„$`\\!\ufffd]|%.*%|\A-""")
_RATES = {
    "mx": "holds central rates (mx), which are not qx and are converted only on request",
    "mu": "holds the force of mortality, which is not qx and is converted only on request",
    "not_mortality": "holds improvement rates or the like, and not mortality",
}
_NAME_IT = (
    "If a column does hold mortality, name it with --column, and say what it holds with --holds: "
    f"{HOLDS_WORDS}."
)


def on_sheet(grids: list[Grid], sheet: str | None) -> list[Grid]:
    """The sheet with this name, or with its words, or at this place, as in "#2"."""
    if sheet is None:
        return grids
    by_place = [grid for place, grid in enumerate(grids, 1) if sheet == f"#{place}" and grid.sheet]
    by_name = (
        [grid for grid in grids if same(sheet) and same(grid.sheet) == same(sheet)]
        for same in (str, plain, words)
    )
    return next(filter(None, (next(by_name), by_place, *by_name)), [])


@dataclass
class Questions:
    file: str
    grids: list[Grid]
    columns: list[SourceColumn]
    request: Request

    def refusal(self, choice: TableChoice) -> InputError:
        """Why the request does not lead to exactly one table, and what would."""
        if choice.tables:
            return self._ask("", choice)
        if self.request.column is None or choice.named or not self.columns:
            return self._no_table(choice.named)
        return self._not_there(f'has no column of lx or qx called "{self.request.column}"')

    def no_such_sheet(self) -> InputError:
        sheet = self.request.sheet or ""
        if not any(grid.sheet for grid in self.grids):
            return InputError(f"{self.file} has no sheets: leave out --sheet {_shell(sheet)}.")
        return self._not_there(f'has no sheet called "{sheet}"')

    def _not_there(self, problem: str) -> InputError:
        everything = choose(self.columns, Request(holds=self.request.holds))
        if everything.tables:
            return self._ask(problem, everything)
        return InputError(f"{self.file} {problem}.", *self._no_table(self.columns).problems)

    def _ask(self, problem: str, choice: TableChoice) -> InputError:
        tables = [*choice.tables, *(column for column in choice.passed_over if column.holds)]
        plausible = list(filter(is_plausible, tables))
        lines, faults = self._listing(plausible)
        if not lines:
            return faults[0] if faults else self._implausible(tables[0])
        count = len(plausible) - len(faults)
        problem = problem or f"holds {count} table{'s' * (count > 1)} that could be meant"
        unreadable = [f"Another cannot be read: {f}" for f in dict.fromkeys(map(str, faults))]
        return InputError(
            "\n".join([f"{self.file} {problem}. Choose one with:", *lines, *unreadable[:3]])
        )

    def _implausible(self, column: SourceColumn) -> InputError:
        if is_by_duration(column):
            return not_ages(column.block)
        return InputError(
            f"{self.file} holds no life table: no column is like human mortality at the ages "
            f"beside it. {_NAME_IT}"
        )

    def _no_table(self, columns: list[SourceColumn]) -> InputError:
        for grid in on_sheet(self.grids, self.request.sheet):
            for (row, column), entry in grid.cells.items():
                if entry == UNCALCULATED:
                    return grid.refusal(row, column, RECALCULATE)
        if not columns:
            return self._no_ages()
        first = max(columns, key=lambda c: (c.claim.kind in _RATES, bool(c.series.shape), c.length))
        if first.claim.kind in _RATES or first.series.shape:  # an abridged table says so
            first.section.in_age_order(first.section.likeliest_reading())
        lines, _ = self._listing([column for column in columns if _could_serve(column)])
        if first.claim.kind in _RATES or first.role == "mx":
            fault = f"{first.name} {_RATES.get(first.claim.kind, _RATES['mx'])}."
        elif first.is_select and first.series.shape:
            fault = "this is a two-dimensional table with no ultimate rates, or none headed so."
        elif lines or len(columns) == 1 < first.length:
            fault = f"{first.name} is not lx or qx as it stands, by its heading or its figures."
        else:
            return self._implausible(first)
        remedy = "If one of these is right, choose it:" if lines[1:] else "If this is right, give:"
        return first.refusal("\n".join([f"{fault} {remedy if lines else _NAME_IT}", *lines]))

    def _no_ages(self) -> InputError:
        for grid in on_sheet(self.grids, self.request.sheet):
            for column in columns_of(counts_in(grid)):
                if column.series.shape or headings.meaning(column.heading).kind in ("lx", "qx"):
                    return not_ages(column.block)
            for (row, at), entry in grid.cells.items():
                under = grid.cells.get((row + 1, at))
                if under is None or not headings.is_age_heading(text_of(entry)):
                    continue
                beside = headings.meaning(tuple(map(text_of, grid.rows[row].values())))
                if age_in(under) is None and (is_number(under) or beside.kind in HEADED):
                    fault = f"{quoted(under)} is not a whole age from 0 to {OLDEST_AGE}"
                    return grid.refusal(row + 1, at, f"{fault}: correct it.")
        if self.request.sheet is not None:
            return InputError(
                f'{self.file} has no table on the sheet "{self.request.sheet}": leave out --sheet, '
                "to have every sheet searched."
            )
        return InputError(
            f"{self.file} holds no life table: no run of whole ages from 0 to {OLDEST_AGE} has "
            'figures beside it. Give a column headed "age" and one headed "lx" or "qx".'
        )

    def _listing(self, tables: list[SourceColumn]) -> tuple[list[str], list[InputError]]:
        """A line for each table that can be read, and the fault in each that cannot."""
        lines: list[str] = []
        faults: list[InputError] = []
        for tried, table in enumerate(tables):
            if len(lines) == _MOST_LISTED or tried == _MOST_TRIED:
                last, _ = self._listing(tables[-1:])
                more = f"  and {len(tables) - tried} more like these{', down to' * len(last)}"
                return [*lines, more, *last] if lines else [], faults
            try:
                lines.append(self._line(table))
            except InputError as fault:
                faults.append(fault)
        return lines, faults

    def _line(self, table: SourceColumn) -> str:
        grid = table.block.grid
        beside = [column for column in self.columns if column.block.grid.sheet == grid.sheet]
        needs_sheet = self.request.sheet is not None or len(beside) < len(self.columns)
        is_plain = table.holds or (table.series.shape in ("lx", "qx") and table.is_select)
        holds = self.request.holds if table.grounds == "user" else None
        if not is_plain or (table.is_select and table.claim.kind in _RATES):
            holds = likely_holds(table)
        request = Request(self._sheet_name(grid) if needs_sheet else None, None, holds)
        may_be_nameless = bool(needs_sheet or holds) and not self.request.column
        for name in _names(table, may_be_nameless):
            _, chosen, passed_over = choose(beside, replace(request, column=name))
            if [column.section for column in (*chosen, *passed_over)] == [table.section]:
                break
        else:
            raise table.refusal(f"{table.name} cannot be told from another: give it a heading.")
        figures = by_attained_age(chosen[0]).figures
        given = {"sheet": request.sheet, "column": name, "holds": holds}
        flags = " ".join(f"--{flag} {_shell(text)}" for flag, text in given.items() if text)
        last = figures[-1].age + (chosen[0].holds == "mu")
        notes = [
            f"{chosen[0].holds}, ages {figures[0].age} to {last}",
            "" if words(name or "") <= table.words else table.caption,  # an address says little
            grid.description[:110],
            "hidden sheet" * grid.hidden,
        ]
        return f"  {flags:<28} ({'; '.join(filter(None, notes))})"

    def _sheet_name(self, grid: Grid) -> str:
        place = next(n for n, other in enumerate(self.grids, 1) if other.sheet == grid.sheet)
        for name in (grid.sheet, _words_of(grid.sheet)):
            if _is_safe(name) and on_sheet(self.grids, name) == [self.grids[place - 1]]:
                return name
        return f"#{place}"


def _could_serve(column: SourceColumn) -> bool:
    """Whether `--holds` would make a plausible table of it."""
    if column.claim.kind in ("mx", "mu"):
        return not column.series.falls
    is_open = column.claim.kind == "unknown" or column.is_select
    return column.role == "mx" or (is_open and not column.role and column.series.shape is not None)


def _names(table: SourceColumn, may_be_nameless: bool) -> Iterator[str | None]:
    """Values of --column that might pick this table, simplest first."""
    if may_be_nameless:
        yield None
    safe = (label if _is_safe(label) else _words_of(label) for label in table.labels)
    labels = [text for text in safe if _is_safe(text) and len(text) <= _LONGEST_FLAG][:5]
    yield from (" ".join(some) for size in range(1, 6) for some in combinations(labels, size))
    yield table.block.grid.address(table.block.first_row, table.section.column)


def _is_safe(text: str) -> bool:
    return bool(text.strip()) and text.isprintable() and not _UNSAFE.search(text)


def _words_of(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text))


def _shell(text: str) -> str:
    return text if re.fullmatch(r"\w(?:[\w.-]*\w)?", text) else f'"{text}"'
