"""The workbook recalculated as it now is, and as it would be had no line been moved."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count
from math import isnan

from ca2_workbook.audit.cells import Comparison
from ca2_workbook.audit.model import BuiltModel, ModelSheet
from ca2_workbook.audit.own_formulas import BeyondTheEngineError, OwnFormulas
from ca2_workbook.spreadsheets.addresses import Area, Position, Reference, scope_and_name
from ca2_workbook.spreadsheets.engine import Calculation, CannotCalculateError
from ca2_workbook.spreadsheets.formulas import parse
from ca2_workbook.spreadsheets.values import Cells, ErrorValue, Expression, Value
from ca2_workbook.spreadsheets.workarounds import passing_over_gaps


class MovedArea(Area):
    """Cells that were built one under another, wherever each now is."""

    model_sheet: ModelSheet
    built: Area

    @cached_property
    def places(self) -> list[Position | None]:
        return [self.model_sheet.place(at) for at in self.built.positions]

    @cached_property
    def is_in_one_piece(self) -> bool:
        return self.places == self.positions and not self.model_sheet.pasted

    def cell(self, offset: int) -> Area:
        return today(self.model_sheet, self.built.cell(offset))


def today(sheet: ModelSheet, built: Area) -> Area:
    if not sheet.has_moved:
        return built
    row, column = sheet.place((built.row, built.column)) or built[1:3]
    area = MovedArea(sheet.name_at(built[1:3]), row, column, built.rows)
    area.model_sheet, area.built = sheet, built
    return area


def places_of(area: Area) -> Sequence[Position | None]:
    return area.places if isinstance(area, MovedArea) else area.positions


class Present(Calculation):
    """The workbook as it now is. Its keys lead to the cells wherever they have gone."""

    def __init__(self, cells: Cells, names: Mapping[str, str], model: BuiltModel) -> None:
        areas = {key: today(model[area.sheet], area) for key, area in model.record.areas.items()}
        super().__init__(cells, names, areas)
        self.restored: Calculation | None = None  # gives what a deleted cell would have held

    def read(self, area: Area) -> list[Value]:
        if not isinstance(area, MovedArea) or area.is_in_one_piece:
            return super().read(area)
        whole = self.restored.read(area.built) if self.restored and None in area.places else []
        return [
            self.at(area.model_sheet.name_at(was), at) if at else whole[row] if whole else None
            for row, (was, at) in enumerate(zip(area.built.positions, area.places, strict=True))
        ]


def recalculate(
    model: BuiltModel,
    comparison: Comparison,
    names: Mapping[str, str],
    own: OwnFormulas,
    stretched: Sequence[Reference],
) -> Present:
    """Raises CannotCalculateError. `stretched` are the model's ranges that take in new lines."""
    bare = {scope_and_name(name.upper())[1] for name in model.record.names}
    ours = {n: target for n, target in names.items() if scope_and_name(n.upper())[1] in bare}
    redefined = [
        name for name in ours if scope_and_name(name.upper())[1] in comparison.changed_names
    ]
    for name in redefined:
        with suppress(BeyondTheEngineError):
            ours[name] = own.for_engine(ours[name], "", (0, 0)).removeprefix("=")
    own.include(cells for name in redefined for cells in parse(ours[name], "").references)
    own.include([*_changed_cells(model, comparison), *stretched])
    mended = _lookups_mended(comparison) if stretched else {}
    for attempt in count():
        cells: Cells = {sheet.name: {} for sheet in model} | own.cells()
        for name, formulas in mended.items():
            cells[name] |= formulas
        try:
            now = Present(cells, ours, model)
        except CannotCalculateError:
            if own.set_aside_failures(None, attempt):
                continue
            raise
        if not own.set_aside_failures(now, attempt):
            break
    return now


def unmoved(model: BuiltModel, comparison: Comparison, now: Present) -> Calculation:
    """The model with today's inputs and faults, but with no line inserted or deleted."""
    cells: Cells = {sheet.built_name: {} for sheet in model}
    for sheet in model:
        for was, (content, _, _) in sheet.built.items():
            is_unrecorded = isinstance(content, float) and isnan(content)
            if is_unrecorded or (sheet.built_name, was) in comparison.changed:
                value = now.read(today(sheet, Area(sheet.built_name, *was)))[0]
                # An altered formula may have its error from a deleted line.
                content = content if isinstance(value, ErrorValue) and comparison.cut_off else value
            if content is not None:
                cells[sheet.built_name][was] = content
    return Calculation(cells, model.record.names, model.record.areas)


def _lookups_mended(comparison: Comparison) -> dict[str, dict[Position, Expression]]:
    return {
        sheet: {at: passing_over_gaps(f) for at, f in formulas.items() if "LOOKUP(" in f}
        for sheet, formulas in comparison.intact.items()
    }


def _changed_cells(model: BuiltModel, comparison: Comparison) -> Iterator[Reference]:
    for name, was in comparison.changed:
        if at := model[name].place(was):
            yield Reference(model[name].name_at(was).upper(), *at, *at)
