"""A book with every key resolved: the cells that are calculated, written and audited."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from sys import intern

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.blocks import Book, Formula, Link
from ca2_workbook.layout.placing import Page, Run, place
from ca2_workbook.layout.references import Place, Resolver
from ca2_workbook.spreadsheets.addresses import Area, address, column_letters, sheet_prefix
from ca2_workbook.spreadsheets.engine import Calculation, Snapshot
from ca2_workbook.spreadsheets.sheet_xml import Strip


@dataclass(frozen=True)
class Plan:
    book: Book
    pages: list[Page]
    places: dict[str, Place]

    @cached_property
    def areas(self) -> dict[str, Area]:
        return {key: spot.area for key, spot in self.places.items()}

    @cached_property
    def names(self) -> dict[str, str]:
        return {spot.name: str(spot.named_area) for spot in self.places.values() if spot.name}


def lay_out(book: Book) -> Plan:
    """Raises CheckError if two sheets, two keys or two defined names are the same."""
    pages = [place(sheet) for sheet in book.sheets]
    keyed = [pair for page in pages for pair in page.places]
    _require_distinct("sheets have the name", (sheet.name.upper() for sheet in book.sheets))
    _require_distinct("cells or columns have the key", (key for key, _ in keyed))
    _require_distinct("cells have the name", (p.name.lower() for _, p in keyed if p.name))
    places, sheets = dict(keyed), {sheet.name for sheet in book.sheets}
    for page in pages:
        resolver = Resolver(places, page.sheet)
        for run in page.runs:
            _resolve(run, resolver, sheets, mark_links=page.sheet.tab != "result")
    return Plan(book, pages, places)


def calculate(plan: Plan, meanwhile: Callable[[], object] = lambda: None) -> Calculation:
    """Labels are left out, since no formula reads them. A chart reads a column's heading."""

    def strips(page: Page) -> Iterable[Strip]:
        for run in page.runs:
            is_label = type(run.contents[0]) is str and not run.key
            if run.contents[0] is not None and (not is_label or run.style.startswith("heading")):
                yield Strip(run.column, run.row, run.contents)

    return Calculation(
        {p.sheet.name: strips(p) for p in plan.pages}, plan.names, plan.areas, meanwhile
    )


def snapshot(plan: Plan, calculation: Calculation) -> Snapshot:
    return calculation.snapshot({p.sheet.name: (p.height, len(p.widths)) for p in plan.pages})


def _require_distinct(fault: str, words: Iterable[str]) -> None:
    if repeated := [word for word, count in Counter(words).items() if count > 1]:
        raise CheckError(f"Two {fault} {repeated[0]}, so nothing was written.")


def _resolve(run: Run, resolver: Resolver, sheets: set[str], mark_links: bool) -> None:
    """Replace a run's template or link, and add the style that says what kind of cell it is."""
    content, kind = run.contents[0], ""
    if isinstance(content, Formula):
        run.contents = resolver.formulas(content.template, run.indices)
        kind = " input" * (run.role == "input")
        if mark_links and "ruled" in run.style and resolver.is_link(content.template):
            kind += " linked"
    elif isinstance(content, Link):
        if content.target in sheets:
            target, label = Area(content.target, 0, 0), content.target
        else:
            spot = resolver.place(content.target)
            target, label = spot.area, f"Column {column_letters(spot.area.column)}"
            if spot.first_index is None:
                label = address(target.row, target.column)
        run.link = sheet_prefix(target.sheet) + address(target.row, target.column)
        run.contents, kind = [content.label or label], " hyperlink"
    elif run.role != "fixed" or isinstance(content, float | int):
        kind = f" {run.role}"
    run.style = intern(run.style + kind)  # a large workbook has a million runs, but few styles
