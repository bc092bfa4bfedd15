"""A sheet that was only renamed is still the model's."""

from collections.abc import Sequence

from ca2_workbook.audit.report import Item
from ca2_workbook.audit.spelling import sheets_used, with_sheets_renamed
from ca2_workbook.files.xlsx import Worksheet
from ca2_workbook.layout.record import Record, SheetRecord, checksum

_LIKENESS_NEEDED = 0.8


def restore_names(record: Record, sheets: Sequence[Worksheet], names: dict[str, str]) -> list[Item]:
    """Give renamed sheets their built names again, in these copies, and say which they were."""
    missing = record.sheets.keys() - {sheet.name for sheet in sheets}
    added = [sheet for sheet in sheets if sheet.name not in record.sheets]
    if not missing or not added:
        return []
    formulas = [*names.values(), *(text for sheet in sheets for text in sheet.formulas.values())]
    # A library may rename a sheet but leave the formulas, which is then a real break.
    still_named = set().union(*map(sheets_used, formulas))
    renames = {}
    for name in (name for name in record.sheets if name in missing):
        likeness = [_likeness(sheet, record.sheets[name]) for sheet in added]
        if name.upper() not in still_named and max(likeness, default=0) >= _LIKENESS_NEEDED:
            renames[added.pop(likeness.index(max(likeness))).name] = name
    for sheet in sheets if renames else ():
        sheet.name = renames.get(sheet.name, sheet.name)
        sheet.formulas = {at: with_sheets_renamed(f, renames) for at, f in sheet.formulas.items()}
    names.update({name: with_sheets_renamed(target, renames) for name, target in names.items()})
    return [Item("sheet", "sheet renamed", old, found=new) for new, old in renames.items()]


def _likeness(sheet: Worksheet, built: SheetRecord) -> float:
    same = sum(checksum(str(sheet.values.get(at))) == total for at, total in built.labels.items())
    return same / len(built.labels)
