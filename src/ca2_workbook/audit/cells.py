"""The model's cells and defined names against the record of what was built."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from math import isclose, isnan
from typing import NamedTuple

from ca2_workbook.audit.model import BuiltCell, BuiltModel, CellPlace, ModelSheet, content_at
from ca2_workbook.audit.report import Item, ranges, rectangle, runs_of, shown
from ca2_workbook.layout.record import column_checksum
from ca2_workbook.spreadsheets.addresses import Position, scope_and_name
from ca2_workbook.spreadsheets.formulas import LOST, Parsed, mentioning, parse, shifted
from ca2_workbook.spreadsheets.values import Expression, Value
from ca2_workbook.spreadsheets.worksheet import Worksheet

_MESSAGES = {
    "overwritten": "formula overwritten by a value",
    "altered": "formula altered",
    "cleared": "cleared",
    "constant": "fixed value changed",
    "input": "changed",
}
_MOST_FORMS = 5  # a column altered in more ways than this is reported as a whole
_MOST_APART = 2  # findings of one kind in neighbouring rows that each keep a line of the text
_COMMON_ROW = 2_000_000  # formulas are alike if they are the same once copied to this row


class Change(NamedTuple):
    sheet: str  # today
    at: Position
    kind: str
    found: Value
    expected: BuiltCell  # with its references where they should now point


class Comparison:
    """What differs, once the rows and columns that have moved are allowed for."""

    def __init__(self, model: BuiltModel, names: Mapping[str, str], by_library: bool) -> None:
        self.items: list[Item] = []
        self.changed: set[CellPlace] = set()  # as built
        self.changed_names: set[str] = set()  # in capitals
        self.intact = defaultdict[str, dict[Position, Expression]](dict)  # unedited formulas, today
        self.left_behind = Counter[str]()  # references that stayed when a sheet's cells moved
        self.cut_off = Counter[str]()  # references to a sheet's deleted cells
        self.repointed = Counter[str]()  # those of them that now lead elsewhere, and not to #REF!
        self.kept_up = 0  # formulas whose references moved as they should
        self._model, self._by_library = model, by_library
        self._mentions_moved = mentioning(sheet.built_name for sheet in model if sheet.has_moved)
        for sheet in model:
            if sheet.present:
                self.items += grouped(sheet, list(self._changes(sheet, sheet.present)))
                self.items += _changed_columns(sheet)
        self.items += self._names(names)

    def _changes(self, sheet: ModelSheet, present: Worksheet) -> Iterator[Change]:
        has_moved = sheet.has_moved
        for was, built in sheet.built.items():
            if not (at := sheet.place(was) if has_moved else was):
                continue
            host = sheet.pasted[was].host if was in sheet.pasted else present
            found, expected = content_at(host, at), built.content
            if isinstance(expected, Expression):
                formula = expected
                if has_moved or self._mentions_moved(formula):
                    expected = self._model.followed(formula, sheet.built_name, host.name)
                if kept := self._accounted_for(
                    found, expected, formula, sheet.built_name, host.name
                ):
                    self.intact[host.name][at] = kept
                    continue
            elif same_value(found, expected):
                continue
            self.changed.add((sheet.built_name, was))
            yield Change(
                host.name, at, _kind(found, built), found, built._replace(content=expected)
            )

    def _accounted_for(
        self, found: Value, expected: Expression, built: Expression, old: str, new: str
    ) -> Expression | None:
        """The formula, in our spelling, if nobody has edited it. `old` and `new` name its sheet."""
        if not isinstance(found, Expression):
            return None
        self.kept_up += found == expected != built
        if found == expected and "#REF!" not in expected:
            return expected
        parsed, wanted = parse(found, new), parse(expected, new)
        if parsed == wanted and LOST not in wanted.references:
            self.kept_up += expected != built
            return expected
        read = parse(built, old).references
        lost = {r.sheet for r in read if self._model.follow(r)[1] == LOST}
        # Whatever became of a reference to a deleted cell is part of that deletion.
        pairs = zip(parsed.references, wanted.references, strict=False)
        is_rest_right = parsed.form == wanted.form and all(w in (have, LOST) for have, w in pairs)
        if parsed == wanted or (is_rest_right and all(self._model.sheets[s].present for s in lost)):
            self.cut_off.update(lost)
            self.repointed.update(lost if parsed != wanted else ())
            return expected if parsed == wanted else found
        if self._by_library and parsed == parse(built, new):
            self.left_behind.update({r.sheet for r in read if self._model.follow(r)[1] != r})
            return built
        return None

    def _names(self, names: Mapping[str, str]) -> Iterator[Item]:
        model = self._model
        present = {scope_and_name(name.upper()): target for name, target in names.items()}
        built = {name: scope_and_name(model.name_now(name).upper()) for name in model.record.names}
        for name, target in model.record.names.items():
            scope, bare = scope_and_name(name)
            if scope and not model[scope].present:
                continue
            found, expected = present.get(built[name]), model.followed(target)
            typed = found and Expression(found)
            if not self._accounted_for(typed, expected, Expression(target), "", ""):
                self.changed_names.add(bare.upper())
                verb = "changed" if found else "deleted"
                message = f"The defined name {model.name_now(name)} was {verb}."
                yield Item("name", message, found=shown(found), expected=expected)
        sheets, ours = {sheet.name.upper(): sheet.name for sheet in model}, {*built.values()}
        for (scope, bare), target in present.items():
            shadows = scope in sheets and ("", bare) in ours and (scope, bare) not in ours
            if shadows and parse(target, "") != parse(present.get(("", bare), ""), ""):
                self.changed_names.add(bare)
                message = f"the defined name {bare.lower()} has another meaning on this sheet"
                yield Item("name", message, sheets[scope], found=shown(target))


def compare(model: BuiltModel, names: Mapping[str, str]) -> Comparison:
    """If most references stayed put when cells moved, a library moved them. If few, a person
    edited those few."""
    comparison = Comparison(model, names, by_library=True)
    if 0 < comparison.left_behind.total() < comparison.kept_up:
        return Comparison(model, names, by_library=False)
    return comparison


def same_value(found: Value, built: Value) -> bool:
    if isinstance(built, float) and isnan(built):  # it is judged with its column
        return not isinstance(found, str)
    if isinstance(found, float) and isinstance(built, float | int):
        return isclose(found, built, rel_tol=1e-14)  # programs keep 15 digits
    return found == built and not isinstance(found, Expression)


def _kind(found: Value, built: BuiltCell) -> str:
    if built.role in ("input", "data"):
        return "input"
    if found is None:
        return "cleared"
    if not isinstance(built.content, Expression):
        return "constant"
    return "altered" if isinstance(found, Expression) else "overwritten"


def _changed_columns(sheet: ModelSheet) -> Iterator[Item]:
    """Columns of table values that the record had room for only as a checksum."""
    for run in (run for run in sheet.record.typed if run.checksum is not None):
        rows = range(run.row, run.row + len(run.values))
        places = [at for row in rows if (at := sheet.place((row, run.column)))]
        host = sheet.host((run.row, run.column))
        if host and places and column_checksum(map(host.values.get, places)) != run.checksum:
            message = "changed somewhere in this column: the record is too full to say where"
            yield Item("input", message, host.name, ranges(places), len(places), run.meaning)


def grouped(sheet: ModelSheet, found: list[Change]) -> Iterator[Item]:
    """One item for all the cells of a column that were changed alike, or of a sheet of values."""
    overwritten = [change.at for change in found if change.kind == "overwritten"]
    formulas = sum(run.rows for run in sheet.record.formulas)
    if len({column for _, column in overwritten}) > 2 and len(overwritten) > 0.8 * formulas:
        message = f"pasted as values: {len(overwritten)} of its {formulas} formulas are gone"
        yield Item("overwritten", message, sheet.name, ranges(overwritten), len(overwritten))
        found = [change for change in found if change.kind != "overwritten"]
    columns: dict[tuple[str, int, str, str], dict[Parsed | None, list[Change]]] = {}
    for change in sorted(found, key=lambda change: change.at[::-1]):
        host, (row, column), kind = change[:3]
        alike = None
        if kind == "altered":
            alike = parse(shifted(str(change.found), _COMMON_ROW - row), host)
        meaning = change.expected.meaning.removesuffix(", closing row")
        columns.setdefault((host, column, meaning, kind), {}).setdefault(alike, []).append(change)
    items: list[tuple[Item, list[Change]]] = []
    for (host, _, meaning, kind), forms in columns.items():
        column_changes = [change for group in forms.values() for change in group]
        for group in [column_changes] if len(forms) > _MOST_FORMS else forms.values():
            first, count = group[0], len(group)
            message = _MESSAGES[kind] + f" in {count} cells, of which the first is shown" * (
                count > 1
            )
            contents = map(_as_typed, (first.found, first.expected.content))
            item = Item(kind, message, host, ranges(c.at for c in group), count, meaning, *contents)
            is_sorted = kind != "input" and _were_sorted(column_changes)
            items.append((replace(item, summary="sorted" * is_sorted), group))
    yield from _summarised(items)


def _were_sorted(changes: list[Change]) -> bool:
    """Whether these cells of a column hold what each other held."""

    def kept_by_sorting(content: Value) -> Hashable:
        if not isinstance(content, Expression):
            return content
        form, references = parse(content, "")
        return form, tuple(cells for cells in references if cells.sheet)

    found = [kept_by_sorting(change.found) for change in changes]
    built = [kept_by_sorting(change.expected.content) for change in changes]
    return found != built and Counter(found) == Counter(built)


def _summarised(items: list[tuple[Item, list[Change]]]) -> Iterator[Item]:
    """A sort is one line of the text, and so is a block of cells that was changed in one way."""
    rows = sorted({change.at[0] for _, changes in items for change in changes})
    bands = {row: run[0] for run in runs_of(rows) for row in run}
    edits = [(i.sheet, i.summary or (i.kind, bands[changes[0].at[0]])) for i, changes in items]
    counts, cells = Counter(edits), defaultdict[Hashable, list[Position]](list)
    for edit, (_, changes) in zip(edits, items, strict=True):
        cells[edit] += [change.at for change in changes]
    for edit, (item, _) in zip(edits, items, strict=True):
        if item.summary or (item.kind != "input" and counts[edit] > _MOST_APART):
            what = "rows put in another order" if item.summary else _MESSAGES[item.kind]
            where = rectangle(cells[edit]) if item.summary else ranges(cells[edit])
            line = Item("", f"{what}, in {len(cells[edit])} cells", item.sheet, where).line
            item = replace(item, summary=line)
        yield item


def _as_typed(content: Value) -> str:
    return f'"{shown(content)}"' if type(content) is str else shown(content)
