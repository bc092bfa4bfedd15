"""A sheet's cells against the record of what was built."""

from collections.abc import Iterator
from math import isclose
from typing import NamedTuple

from ca2_workbook.audit.report import Item, ranges, shown
from ca2_workbook.audit.spelling import canonical, form, sheets_used
from ca2_workbook.files.addresses import Position, address, shifted
from ca2_workbook.files.xlsx import Worksheet
from ca2_workbook.layout.record import SheetRecord, checksum
from ca2_workbook.layout.references import Expression

Content = float | str | None

_MESSAGES = {
    "overwritten": "formula overwritten by a value",
    "altered": "formula altered",
    "cleared": "cleared",
    "constant": "fixed value changed",
    "input": "changed",
}
_MOST_FORMS = 5  # a column altered in more ways than this is reported as a whole
_MOST_NOTES = 50
_COMMON_ROW = 2_000_000  # formulas are alike if they are the same once copied to this row


class Built(NamedTuple):
    content: Content
    role: str
    meaning: str


class Change(NamedTuple):
    at: Position
    kind: str
    found: Content
    built: Built


def as_built(record: SheetRecord) -> dict[Position, Built]:
    """Every formula and typed value."""
    built = {
        (run.row + down, run.column): Built(
            Expression(shifted(run.formula, down)), run.role, run.meaning
        )
        for run in record.formulas
        for down in range(run.rows)
    }
    for typed in record.typed:
        for row, value in enumerate(typed.values, start=typed.row):
            built[row, typed.column] = Built(value, typed.role, typed.meaning)
    return built


def content_at(sheet: Worksheet, at: Position) -> Content:
    return Expression(sheet.formulas[at]) if at in sheet.formulas else sheet.values.get(at)


def changes(sheet: Worksheet, built: dict[Position, Built], moved: set[str]) -> list[Change]:
    """Each cell that differs. Addresses on the `moved` sheets have changed, so are let pass."""
    found_changes = []
    for at, cell in built.items():
        found = content_at(sheet, at)
        if _same(found, cell.content, sheet.name, moved):
            continue
        if cell.role in ("input", "data"):
            kind = "input"
        elif found is None:
            kind = "cleared"
        elif not isinstance(cell.content, Expression):
            kind = "constant"
        else:
            kind = "altered" if isinstance(found, Expression) else "overwritten"
        found_changes.append(Change(at, kind, found, cell))
    return found_changes


def _same(found: Content, built: Content, sheet: str, moved: set[str]) -> bool:
    if isinstance(found, Expression) != isinstance(built, Expression):
        return False
    if found == built:
        return True
    if isinstance(found, Expression) and isinstance(built, Expression):
        if moved and (moved & sheets_used(built) or "#REF!" in found):
            return form(found) == form(built)
        return canonical(found, sheet) == canonical(built, sheet)
    if isinstance(found, float) and isinstance(built, float | int):
        return isclose(found, built, rel_tol=1e-14)  # programs keep 15 digits
    return False


def grouped(sheet: str, found: list[Change], built: dict[Position, Built]) -> Iterator[Item]:
    """One item for all the cells of a column that were changed alike, or of a sheet of values."""
    overwritten = [change.at for change in found if change.kind == "overwritten"]
    formulas = [at for at, cell in built.items() if isinstance(cell.content, Expression)]
    if len({column for _, column in overwritten}) > 2 and len(overwritten) > 0.8 * len(formulas):
        message = f"pasted as values: {len(overwritten)} of its {len(formulas)} formulas are gone"
        yield Item("overwritten", message, sheet, ranges(overwritten), len(overwritten))
        found = [change for change in found if change.kind != "overwritten"]
    columns: dict[tuple[int, str, str], dict[str, list[Change]]] = {}
    for change in sorted(found, key=lambda change: change.at[::-1]):
        row, column = change.at
        alike = ""
        if change.kind == "altered":
            alike = canonical(shifted(str(change.found), _COMMON_ROW - row), sheet)
        meaning = change.built.meaning.removesuffix(", closing row")
        columns.setdefault((column, meaning, change.kind), {}).setdefault(alike, []).append(change)
    for (_, meaning, kind), forms in columns.items():
        groups = list(forms.values())
        if len(groups) > _MOST_FORMS:
            groups = [[change for group in groups for change in group]]
        for first, *rest in groups:
            many = f" in {len(rest) + 1} cells, of which the first is shown" if rest else ""
            yield Item(
                kind,
                _MESSAGES[kind] + many,
                sheet,
                ranges([first.at, *(change.at for change in rest)]),
                len(rest) + 1,
                meaning,
                _as_typed(first.found),
                _as_typed(first.built.content),
            )


def _as_typed(content: Content) -> str:
    return f'"{shown(content)}"' if type(content) is str else shown(content)


def reworded(sheet: Worksheet, record: SheetRecord) -> list[Position]:
    return [
        at
        for at, total in record.labels.items()
        if at in sheet.formulas or checksum(str(sheet.values.get(at, ""))) != total
    ]


def additions(sheet: Worksheet, record: SheetRecord, built: dict[Position, Built]) -> list[Item]:
    """Notes, comments and reworded labels. None of them changes a result."""
    filled = {*sheet.formulas, *(at for at, value in sheet.values.items() if value != "")}
    listed = (
        ("note", "added", sorted(filled - built.keys() - record.labels.keys())),
        ("label", "label changed", reworded(sheet, record)),
        ("comment", "comment", sorted(sheet.comments)),
    )
    items = []
    for kind, message, positions in listed:
        if len(positions) > _MOST_NOTES:
            message = f"{message}: {len(positions)} cells"
            items.append(Item(kind, message, sheet.name, ranges(positions), len(positions)))
            continue
        for at in positions:
            text = sheet.comments[at] if kind == "comment" else content_at(sheet, at)
            items.append(Item(kind, message, sheet.name, address(*at), 1, found=shown(text)))
    return items
