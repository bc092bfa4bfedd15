"""A book with every key resolved: the cells that are calculated, written and audited."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from ca2_workbook.layout.blocks import Book, Formula, Link
from ca2_workbook.layout.placing import Page, Run, place
from ca2_workbook.layout.references import Place, Resolver
from ca2_workbook.spreadsheets.addresses import (
    Area,
    Position,
    address,
    column_letters,
    sheet_prefix,
)
from ca2_workbook.spreadsheets.engine import Calculation

Cells = dict[str, dict[Position, str | float]]  # by sheet; an Expression is a formula


@dataclass(frozen=True)
class Plan:
    book: Book
    pages: list[Page]
    places: dict[str, Place]

    @property
    def areas(self) -> dict[str, Area]:
        return {key: spot.area for key, spot in self.places.items()}

    @property
    def names(self) -> dict[str, str]:
        return {spot.name: str(spot.named_area) for spot in self.places.values() if spot.name}

    @property
    def cells(self) -> Mapping[str, Mapping[Position, str | float]]:
        return _CellsBySheet(self.pages)

    @staticmethod
    def cells_on(page: Page) -> dict[Position, str | float]:
        return {
            (row, run.column): content
            for run in page.runs
            for row, content in enumerate(run.contents, start=run.row)
            if isinstance(content, (str, float, int))
        }


class _CellsBySheet(Mapping[str, Mapping[Position, str | float]]):
    """Only the sheets most lately asked for are held, since a workbook may have 1,500."""

    def __init__(self, pages: list[Page]) -> None:
        self._pages = by_name = {page.sheet.name: page for page in pages}
        self._cells_on = lru_cache(maxsize=20)(lambda name: Plan.cells_on(by_name[name]))

    def __getitem__(self, sheet: str) -> Mapping[Position, str | float]:
        return self._cells_on(sheet)

    def __iter__(self) -> Iterator[str]:
        return iter(self._pages)

    def __len__(self) -> int:
        return len(self._pages)


def lay_out(book: Book) -> Plan:
    pages = [place(sheet) for sheet in book.sheets]
    places = {key: spot for page in pages for key, spot in page.places.items()}
    sheets = {sheet.name for sheet in book.sheets}
    for page in pages:
        resolver = Resolver(places, page.sheet)
        for run in page.runs:
            _resolve(run, resolver, sheets, mark_links=page.sheet.tab != "result")
    return Plan(book, pages, places)


def calculate(plan: Plan) -> Calculation:
    return Calculation(plan.cells, plan.names, plan.areas)


def _resolve(run: Run, resolver: Resolver, sheets: set[str], mark_links: bool) -> None:
    """Replace a run's template or link, and add the style that says what kind of cell it is."""
    content = run.contents[0]
    if isinstance(content, Formula):
        run.contents = resolver.formulas(content.template, run.indices)
        if run.role == "input":
            run.style += " input"
        if "ruled" in run.style and resolver.is_link(content.template) and mark_links:
            run.style += " linked"
    elif isinstance(content, Link):
        if content.target in sheets:
            target, label = Area(content.target, 0, 0), content.target
        else:
            target = resolver.place(content.target).area
            one_cell = resolver.place(content.target).first_index is None
            label = address(target.row, target.column)
            label = label if one_cell else f"Column {column_letters(target.column)}"
        run.link = sheet_prefix(target.sheet) + address(target.row, target.column)
        run.contents = [content.label or label]
        run.style += " hyperlink"
    elif run.role != "fixed" or any(isinstance(value, float | int) for value in run.contents):
        run.style += f" {run.role}"
