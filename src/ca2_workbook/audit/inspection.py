"""The audit of one workbook, from opening it to the report. It is only ever read."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ca2_workbook.audit import cells, recalculation
from ca2_workbook.audit.renaming import restore_names
from ca2_workbook.audit.report import Item, Recalculation, Report, shown, some_of
from ca2_workbook.audit.structure import structural_change
from ca2_workbook.errors import InputError
from ca2_workbook.files.addresses import Area, column_letters
from ca2_workbook.files.reading import ZIP_SIGNATURE, Archive, read_bytes, refuse_if_encrypted
from ca2_workbook.files.xlsx import WORKBOOK_PART, Worksheet, XlsxFile
from ca2_workbook.layout.engine import CannotCalculateError
from ca2_workbook.layout.record import LAYOUT_VERSION, VERSION_PROPERTY, Record, from_properties

_FEWEST_MOVED_CELLS = 2


def audit(path: Path) -> Report:
    workbook, version, record = _open(path)
    sheets, names = workbook.worksheets(), workbook.names
    renamed = restore_names(record, sheets, names)
    present = {sheet.name: sheet for sheet in sheets}
    built = {name: cells.as_built(record.sheets[name]) for name in record.sheets if name in present}

    structure = [
        Item("structure", "this sheet was deleted, or renamed without its formulas", name)
        for name in record.sheets
        if name not in present
    ]
    changes = {name: cells.changes(present[name], built[name], set()) for name in built}
    for name, changed in changes.items():
        sheet, recorded = present[name], record.sheets[name]
        if len(changed) + len(cells.reworded(sheet, recorded)) >= _FEWEST_MOVED_CELLS:
            structure += filter(None, [structural_change(sheet, recorded, built[name])])
    moved = {item.sheet.upper() for item in structure}
    steady = [name for name in built if name.upper() not in moved]
    if moved:
        changes = {name: cells.changes(present[name], built[name], moved) for name in steady}

    items = [item for name in steady for item in cells.grouped(name, changes[name], built[name])]
    findings = [
        *structure,
        *(item for item in items if item.kind != "input"),
        *_changed_names(record, names, moved),
    ]
    model_has_moved = any(area.sheet.upper() in moved for area in record.areas.values())
    outcome = _recalculated(record, sheets, names, model_has_moved, findings)
    findings += [*_hidden(sheets, record), *_calculation_settings(workbook.calculation_settings)]
    additions = [
        *renamed,
        *(Item("sheet", "sheet added", name) for name in present if name not in record.sheets),
        *(
            i
            for name in steady
            for i in cells.additions(present[name], record.sheets[name], built[name])
        ),
    ]
    inputs = [item for item in items if item.kind == "input"]
    return Report(path.name, version, findings, inputs, additions, outcome)


def _open(path: Path) -> tuple[XlsxFile, int, Record]:
    data, name = read_bytes(path), path.name
    refuse_if_encrypted(data, name)
    archive = Archive(data, name) if data.startswith(ZIP_SIGNATURE) else None
    if not archive or WORKBOOK_PART not in archive:
        raise InputError(f"{name} is not an .xlsx workbook: save it as one, and audit that.")
    workbook = XlsxFile(archive)
    properties = workbook.properties
    version = properties.get(VERSION_PROPERTY, "")
    if not version.isdecimal():
        raise InputError(
            f"{name} was not built by ca2-workbook, or its document properties were removed: "
            "audit a copy that still has them."
        )
    if int(version) > LAYOUT_VERSION:
        raise InputError(
            f"{name} has layout {version}, from a later release: upgrade ca2-workbook."
        )
    try:
        return workbook, int(version), from_properties(properties)
    except ValueError:
        raise InputError(
            f"{name} has a damaged build record in its document properties: audit an earlier copy."
        ) from None


def _recalculated(
    record: Record,
    sheets: Sequence[Worksheet],
    names: dict[str, str],
    has_moved: bool,
    findings: list[Item],
) -> Recalculation:
    """Recalculate, and add to `findings` what nothing already there accounts for."""
    if has_moved:
        return Recalculation(detail="Not recalculated, since cells are no longer where they were.")
    try:
        now = recalculation.recalculate(record, sheets, names)
    except CannotCalculateError as error:
        outcome = Recalculation(detail=f"It could not be recalculated: {shown(error)}")
    else:
        outcome = recalculation.against_numpy(record, now)
        results = list(recalculation.results_of(record, sheets, now))
        findings += recalculation.errors_and_stale_values(results)
    if not findings and outcome.checks_failed not in (0, None):
        findings.append(Item("checks", "Not all of the workbook's own checks hold."))
    elif not findings and not outcome.agrees:
        findings.append(Item("results", outcome.detail))
    return outcome


def _changed_names(record: Record, names: dict[str, str], moved: set[str]) -> Iterator[Item]:
    now = {name.lower(): target for name, target in names.items()}
    for name, target in record.names.items():
        area, found = Area.parse(target), now.get(name)
        if area and area.sheet.upper() not in moved and Area.parse(found or "") != area:
            message = f"The defined name {name} was {'changed' if found else 'deleted'}."
            yield Item("name", message, found=shown(found), expected=target)


def _hidden(sheets: Sequence[Worksheet], record: Record) -> Iterator[Item]:
    for sheet in sheets:
        if sheet.hidden:
            yield Item("hidden", "this sheet is hidden", sheet.name)
        if sheet.name not in record.sheets:
            continue
        filled = {*sheet.values, *sheet.formulas}
        rows = sorted({row for row, _ in filled} & {*sheet.hidden_rows})
        columns = sorted({column for _, column in filled} & {*sheet.hidden_columns})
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
