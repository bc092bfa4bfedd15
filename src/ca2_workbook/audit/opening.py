"""Opening a workbook that this project built, or saying why it cannot be audited."""

from pathlib import Path
from typing import NamedTuple

from ca2_workbook.errors import InputError
from ca2_workbook.files.reading import (
    LARGEST_UNPACKED,
    MOST_CELLS,
    ZIP_SIGNATURE,
    Archive,
    read_bytes,
    refuse_if_encrypted,
)
from ca2_workbook.layout.record import (
    LAYOUT_VERSION,
    MOST_BUILT_CELLS,
    VERSION_PROPERTY,
    Record,
    from_properties,
)
from ca2_workbook.spreadsheets.worksheet import Worksheet
from ca2_workbook.spreadsheets.xlsx import WORKBOOK_PART, XlsxFile

# The limits grow with the workbook, so that all that can be built can be audited, while a small
# file that unpacks to something enormous is still refused.
LARGEST_WORKBOOK = 50 * MOST_BUILT_CELLS  # bytes
MOST_UNPACKED_PER_BYTE = 40
_CELLS_PER_BUILT_CELL = 2  # blank cells that are only ruled are in the file, but not in the record


class Opened(NamedTuple):
    workbook: XlsxFile
    sheets: list[Worksheet]
    version: int
    record: Record


def open_workbook(path: Path) -> Opened:
    data, name = read_bytes(path, LARGEST_WORKBOOK), path.name
    refuse_if_encrypted(data, name)
    largest = max(LARGEST_UNPACKED, MOST_UNPACKED_PER_BYTE * len(data))
    archive = Archive(data, name, largest) if data.startswith(ZIP_SIGNATURE) else None
    if not archive or WORKBOOK_PART not in archive:
        raise InputError(f"{name} is not an .xlsx workbook: save it as one, and audit that.")
    workbook = XlsxFile(archive)
    version, record = _record(workbook.properties, name)
    built = sum(
        sum(run.rows for run in sheet.formulas)
        + sum(len(run.values) for run in sheet.typed)
        + len(sheet.labels)
        for sheet in record.sheets.values()
    )
    sheets = workbook.worksheets(MOST_CELLS + _CELLS_PER_BUILT_CELL * built)
    return Opened(workbook, sheets, version, record)


def _record(properties: dict[str, str], name: str) -> tuple[int, Record]:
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
        return int(version), from_properties(properties)
    except ValueError:
        raise InputError(
            f"{name} has a damaged build record in its document properties: audit an earlier copy."
        ) from None
