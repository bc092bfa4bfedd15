"""The audit of one workbook, from opening it to the report. It is only ever read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ca2_workbook.audit import layout1
from ca2_workbook.audit.additions import additions
from ca2_workbook.audit.ages import Ages
from ca2_workbook.audit.alignment import LineMap
from ca2_workbook.audit.cells import Comparison, compare
from ca2_workbook.audit.charts import compare_charts
from ca2_workbook.audit.following import follow
from ca2_workbook.audit.insertions import Insertions
from ca2_workbook.audit.model import BuiltModel, filled
from ca2_workbook.audit.opening import open_workbook
from ca2_workbook.audit.own_formulas import OwnFormulas
from ca2_workbook.audit.pastes import find_pastes
from ca2_workbook.audit.recalculation import recalculate, unmoved
from ca2_workbook.audit.report import Item, Recalculation, Report, shown, some_of
from ca2_workbook.audit.results import against_numpy
from ca2_workbook.audit.structure import deletions_and_broken_links
from ca2_workbook.audit.values import errors_and_stale_values, unexpected_values
from ca2_workbook.files.progress import now_doing
from ca2_workbook.layout.record import Record
from ca2_workbook.spreadsheets.addresses import column_letters
from ca2_workbook.spreadsheets.engine import CannotCalculateError
from ca2_workbook.spreadsheets.worksheet import Worksheet

_ADDITIONS = {"sheet", "insertion", "spacing", "move", "rows", "note", "label", "comment", "plot"}


def audit(path: Path) -> Report:
    workbook, sheets, version, record = open_workbook(path)
    names = workbook.names | workbook.local_names
    now_doing("Comparing formulas")
    model, comparison = _located(record, sheets, names)
    if version == 1:
        layout1.complete(model)

    now_doing("Recalculating")
    own = OwnFormulas(sheets, names, workbook.tables(), comparison.intact)
    outcome, items = _recalculated(model, comparison, names, own)
    items = [
        *_renamed_and_added(model, sheets),
        *items,
        *compare_charts(model, comparison, list(workbook.charts(sheets))),
        *_hidden(model, sheets),
        *_calculation_settings(workbook.calculation_settings),
        *(item for s in model if s.present for item in additions(model, s, s.present)),
    ]
    if outcome.agrees and any(item.kind == "rows" for item in items):
        outcome.detail += " That leaves out the rows added to tables, which were not recalculated."
    findings = list(filter(_is_finding, items))
    inputs = [item for item in items if item.kind == "input"]
    added = [item for item in items if item.kind in _ADDITIONS]
    return Report(path.name, version, findings, inputs, added, outcome)


def _located(
    record: Record, sheets: Sequence[Worksheet], names: Mapping[str, str]
) -> tuple[BuiltModel, Comparison]:
    """Most edits move whole rows and columns. Pastes are looked for if those leave a doubt."""

    def with_pastes(start: BuiltModel) -> BuiltModel:
        pastes = find_pastes(start, sheets, names)
        return follow(record, sheets, names, pastes) if pastes else start

    comparison = compare(model := follow(record, sheets, names, []), names)
    by_lines = model
    if comparison.items or comparison.left_behind or any(s.has_lost_lines for s in model):
        model = with_pastes(by_lines)
        comparison = comparison if model is by_lines else compare(model, names)
    # A copy or a paste can be taken for moved lines, so try again as if none had moved.
    doubtful = [k for k, s in model.sheets.items() if s.pasted or k in comparison.left_behind]
    if doubtful and any(map(_is_finding, comparison.items)):
        still = {k: replace(by_lines[k], rows=LineMap(), columns=LineMap()) for k in doubtful}
        second = with_pastes(BuiltModel(record, {**by_lines.sheets, **still}))
        if len((other := compare(second, names)).changed) < len(comparison.changed):
            return second, other
    return model, comparison


def _is_finding(item: Item) -> bool:
    return item.kind != "input" and item.kind not in _ADDITIONS


def _recalculated(
    model: BuiltModel, comparison: Comparison, names: Mapping[str, str], own: OwnFormulas
) -> tuple[Recalculation, list[Item]]:
    """The outcome, and all that is to be said of the model's lines, cells and values."""
    insertions = Insertions(model, comparison)
    stretched = insertions.stretched()
    is_disturbed = stretched or comparison.left_behind or any(s.has_lost_lines for s in model)
    try:
        now = recalculate(model, comparison, names, own, stretched)
        before = now.restored = unmoved(model, comparison, now) if is_disturbed else None
    except CannotCalculateError as error:
        lost = deletions_and_broken_links(model, comparison, None)
        outcome = Recalculation(detail=f"It could not be recalculated: {shown(error, 400)}")
        return outcome, [*lost, *insertions.items([]), *comparison.items]

    outcome = against_numpy(model, now, comparison.changed)
    outcome.stored_values = list(own.items())
    found = unexpected_values(model, now, before)
    items = [
        *deletions_and_broken_links(model, comparison, Ages(model.record, before or now)),
        *insertions.items(found),
        *comparison.items,
        *errors_and_stale_values(found),
    ]
    if any(map(_is_finding, items)):  # which account for whatever else is wrong
        return outcome, items
    if (before or now).value("checks_failed") != 0:
        items.append(Item("checks", "Not all of the workbook's own checks hold."))
    elif not outcome.agrees:
        items.append(Item("results", outcome.detail))
    elif outcome.checks_failed != 0:
        outcome.detail += " The checks fail only because of what was inserted or moved."
    return outcome, items


def _renamed_and_added(model: BuiltModel, sheets: Sequence[Worksheet]) -> Iterator[Item]:
    for sheet in model:
        if sheet.name != sheet.built_name:
            yield Item("sheet", "sheet renamed", sheet.built_name, found=sheet.name)
    ours = {sheet.name for sheet in model}
    yield from (Item("sheet", "sheet added", s.name) for s in sheets if s.name not in ours)


def _hidden(model: BuiltModel, sheets: Sequence[Worksheet]) -> Iterator[Item]:
    ours = {sheet.name for sheet in model} | {p.host.name for s in model for p in s.pasted.values()}
    for sheet in sheets:
        if sheet.hidden:
            yield Item("hidden", "this sheet is hidden", sheet.name)
        if sheet.name not in ours or not (sheet.hidden_rows or sheet.hidden_columns):
            continue
        used = filled(sheet)
        rows = sorted({row for row, _ in used} & {*sheet.hidden_rows})
        columns = sorted({column for _, column in used} & {*sheet.hidden_columns})
        if rows:
            yield Item("hidden", f"hidden rows: {some_of([str(r + 1) for r in rows])}", sheet.name)
        if columns:
            letters = some_of([column_letters(column) for column in columns])
            yield Item("hidden", f"hidden columns: {letters}", sheet.name)


def _calculation_settings(settings: dict[str, str]) -> Iterator[Item]:
    if settings.get("calcMode") == "manual":
        yield Item("calculation", "Calculation is manual, so results may not follow the inputs.")
    if settings.get("fullPrecision") in ("0", "false"):
        yield Item("calculation", "Precision as displayed is on, which rounds every step.")
