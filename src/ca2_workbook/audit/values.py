"""Each formula's recalculated value, against the one stored and the one without any moves."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ca2_workbook.audit.model import BuiltModel, CellPlace, ModelSheet
from ca2_workbook.audit.recalculation import Present, places_of, today
from ca2_workbook.audit.report import Item, shown, some_of
from ca2_workbook.layout.checks import TOLERANCE
from ca2_workbook.spreadsheets.addresses import Area, Position, address
from ca2_workbook.spreadsheets.engine import Calculated
from ca2_workbook.spreadsheets.values import Boolean, ErrorValue, Value
from ca2_workbook.spreadsheets.worksheet import Worksheet

_NOISE = 1e-12  # of the largest number on the sheet
_VERDICT = re.compile(r"(.*\.)?(check\d+|(checks_)?(failed|to_review))")
_WORST_DIFFERENCE = re.compile(r"(.*\.)?check\d+_difference")


class UnexpectedValue(NamedTuple):
    """A cell that was built as a formula, and whose value is not all it should be."""

    built: CellPlace
    sheet: str
    at: Position
    meaning: str
    stored: Value
    calculated: Value
    unmoved: Value  # what it would be, had no line been inserted or deleted
    is_stale: bool
    is_disturbed: bool  # by the lines that were inserted or deleted
    is_figure: bool  # and not words, a check's worst difference, a count or a row number
    is_verdict: bool  # a check's status, or a count of them

    @property
    def label(self) -> str:
        return f"{self.sheet}!{address(*self.at)}"


def unexpected_values(
    model: BuiltModel, now: Present, unmoved: Calculated | None
) -> list[UnexpectedValue]:
    keys = {area: key for key, area in model.record.areas.items()}
    return [
        unexpected
        for sheet in model
        if sheet.present
        for unexpected in _unexpected_values(sheet, sheet.present, now, unmoved, keys)
    ]


def errors_and_stale_values(found: Sequence[UnexpectedValue]) -> Iterator[Item]:
    """One finding for each, since a single cause spreads through every later cell."""
    own = [cell for cell in found if not cell.is_disturbed]
    errors = [cell for cell in own if isinstance(cell.calculated, ErrorValue)]
    stale = [cell for cell in own if cell.is_stale]
    if errors:
        yield _spread("error", "an error value", errors, str(errors[0].calculated), "")
    if errors or len(own) < len(found):
        # Programs differ on how an error spreads and is counted, but not on the figures.
        stale = [cell for cell in stale if cell.is_figure and isinstance(cell.stored, float)]
    if stale:
        advice = "a stored value is stale: recalculate and save"
        yield _spread("stale", advice, stale, shown(stale[0].stored), shown(stale[0].calculated))


def _unexpected_values(
    sheet: ModelSheet,
    present: Worksheet,
    now: Present,
    unmoved: Calculated | None,
    keys: Mapping[Area, str],
) -> Iterator[UnexpectedValue]:
    runs = sheet.record.formulas
    built = [Area(sheet.built_name, run.row, run.column, run.rows) for run in runs]
    areas = [today(sheet, area) for area in built]
    columns = [now.read(area) for area in areas]
    baselines = [unmoved.read(area) for area in built] if unmoved else columns
    sizes = [max((abs(v) for v in c if isinstance(v, float)), default=0) for c in baselines]
    noise = max(TOLERANCE, _NOISE * max(sizes, default=0))
    for run, was, area, column, baseline, size in zip(
        runs, built, areas, columns, baselines, sizes, strict=True
    ):
        allowed = max(noise, TOLERANCE * size)
        for row, at, calculated, before in zip(
            range(run.row, run.row + run.rows), places_of(area), column, baseline, strict=True
        ):
            host = (sheet.pasted and sheet.host((row, run.column))) or present
            stored = host.values.get(at) if at and at in host.formulas else None
            is_error = isinstance(calculated, ErrorValue)
            if not at or (calculated == stored == before and not is_error):
                continue
            is_stale = run.role != "residual" and _differ(stored, calculated, allowed)
            is_disturbed = _differ(before, calculated, allowed)
            if is_stale or is_disturbed or is_error:
                key = keys.get(was, "")
                yield UnexpectedValue(
                    built=(sheet.built_name, (row, run.column)),
                    sheet=host.name,
                    at=at,
                    meaning=run.meaning,
                    stored=stored,
                    calculated=calculated,
                    unmoved=before,
                    is_stale=is_stale,
                    is_disturbed=is_disturbed,
                    is_figure=_is_figure(key, before, calculated),
                    is_verdict=bool(_VERDICT.fullmatch(key)),
                )


def _is_figure(key: str, before: Value, calculated: Value) -> bool:
    whole = (isinstance(value, float) and value.is_integer() for value in (before, calculated))
    return isinstance(before, float) and not all(whole) and not _WORST_DIFFERENCE.fullmatch(key)


def _differ(one: Value, other: Value, allowed: float) -> bool:
    if one is None or other is None:
        return False
    if isinstance(one, Boolean):  # the engine gives 1 or 0, and a cell's format may make 0 FALSE
        one = float(one == "TRUE")
    if isinstance(one, float) and isinstance(other, float):
        return not abs(one - other) <= allowed
    if isinstance(one, ErrorValue) and isinstance(other, ErrorValue):
        return False
    # Numbers inside text are punctuated by the locale of whoever saved the file.
    return re.sub(r"[\W_]", "", str(one)) != re.sub(r"[\W_]", "", str(other))


def _spread(
    kind: str, what: str, cells: Sequence[UnexpectedValue], found: str, expected: str
) -> Item:
    first = cells[0]
    sheets = some_of(list(dict.fromkeys(cell.sheet for cell in cells)))
    more = f" (the first of {len(cells)}, on {sheets})" if cells[1:] else ""
    return Item(kind, what + more, first.sheet, address(*first.at), len(cells), "", found, expected)
