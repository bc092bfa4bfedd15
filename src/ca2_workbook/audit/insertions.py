"""Whether an inserted row or column, or a block that was cut and pasted, does any harm.

Formulas follow their cells, so a new line can reach the model only by lying inside a range, and a
block only by leaving one. The workbook is calculated with and without these edits, and each figure
that differs is traced back to the ranges where the difference begins.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ca2_workbook.audit.cells import Comparison
from ca2_workbook.audit.model import BuiltModel, Paste
from ca2_workbook.audit.report import Item, counted, shown
from ca2_workbook.audit.structure import LineRange, moves
from ca2_workbook.audit.values import UnexpectedValue
from ca2_workbook.spreadsheets.addresses import Reference
from ca2_workbook.spreadsheets.formulas import shifted, words_in

_Block = LineRange | Paste


class _Disturbed:
    """The cells whose values were moved, to be found by where they were built."""

    def __init__(self, unexpected_values: Iterable[UnexpectedValue]) -> None:
        self.cells = [cell for cell in unexpected_values if cell.is_disturbed]
        self._columns: dict[tuple[str, int], list[UnexpectedValue]] = {}
        for cell in sorted(self.cells, key=_built_row):
            sheet, (_, column) = cell.built
            self._columns.setdefault((sheet.upper(), column), []).append(cell)

    def among(self, references: Iterable[Reference]) -> list[UnexpectedValue]:
        found = []
        for sheet, top, left, bottom, right in references:
            for column in range(left, right + 1):
                held = self._columns.get((sheet, column), [])
                first, end = (bisect_left(held, row, key=_built_row) for row in (top, bottom + 1))
                found += held[first:end]
        return found


class Insertions:
    def __init__(self, model: BuiltModel, comparison: Comparison) -> None:
        self._model, self._comparison = model, comparison
        self._blocks = {key: b for key, sheet in model.sheets.items() if (b := moves(sheet))}

    def stretched(self) -> list[Reference]:
        """The model's ranges that now take in a new line or lack a block, as they are today."""
        ranges = {
            cells
            for sheet in (self._model if self._blocks else ())
            for run in sheet.record.formulas
            for formula in {run.formula, shifted(run.formula, run.rows - 1)}
            for cells in self._model.read_by(formula, sheet.built_name)
        }
        return [self._model.follow(cells)[1] for cells in ranges if self._inside(cells)]

    def items(self, unexpected_values: Sequence[UnexpectedValue]) -> Iterator[Item]:
        """A finding for each block that breaks the model, and an addition for each of the rest."""
        disturbed = _Disturbed(unexpected_values)
        figures = _Disturbed(cell for cell in disturbed.cells if cell.is_figure)
        verdicts = _Disturbed(cell for cell in disturbed.cells if cell.is_verdict)
        harm = self._blamed(figures, disturbed, _Disturbed(()))
        alarms = self._blamed(verdicts, disturbed, figures)
        for block in (block for blocks in self._blocks.values() for block in blocks):
            if block in harm:
                yield _harm(block, harm[block])
            else:
                yield block.item("insertion", _false_alarm(alarms.get(block, [])))

    def _blamed(
        self, effects: _Disturbed, disturbed: _Disturbed, explained: _Disturbed
    ) -> dict[_Block, list[UnexpectedValue]]:
        """Each insertion that causes some of these effects, with the first cells it affects."""
        blamed: dict[_Block, list[UnexpectedValue]] = {}
        for cell in effects.cells:
            for block in self._causes(cell, disturbed, (effects, explained)):
                blamed.setdefault(block, []).append(cell)
        return blamed

    def _causes(
        self, cell: UnexpectedValue, disturbed: _Disturbed, ends: Sequence[_Disturbed]
    ) -> set[_Block]:
        """The blocks inside the ranges that it reads, itself or through a row number or count."""
        blocks: set[_Block] = set()
        waiting, seen = [cell], {cell}
        while waiting:
            read = self._read_by(step := waiting.pop())
            if any(end.among(read) for end in ends) or self._has_other_cause(step, read):
                return set()
            blocks.update(block for cells in read for block in self._inside(cells))
            earlier = set(disturbed.among(read)) - seen
            waiting += earlier
            seen |= earlier
        return blocks

    def _has_other_cause(self, cell: UnexpectedValue, read: Sequence[Reference]) -> bool:
        def was_cut(cells: Reference) -> bool:
            sheet = self._model.sheets[cells.sheet]
            return (
                not sheet.present
                or cells.sheet in self._comparison.left_behind
                or any(g[0] <= cells.bottom and cells.top <= g[-1] for g in sheet.rows.deleted)
                or any(g[0] <= cells.right and cells.left <= g[-1] for g in sheet.columns.deleted)
            )

        names = words_in(self._formula(cell))
        return any(map(was_cut, read)) or bool(names & self._comparison.changed_names)

    def _inside(self, built: Reference) -> list[_Block]:
        if built.is_one_cell or built.sheet not in self._blocks:
            return []
        _, cells = self._model.follow(built)
        return [
            block
            for block in self._blocks[built.sheet]
            if (block.has_left(built) if isinstance(block, Paste) else block.lies_inside(cells))
        ]

    def _formula(self, cell: UnexpectedValue) -> str:
        sheet, at = cell.built
        return str(self._model[sheet].built[at].content)

    def _read_by(self, cell: UnexpectedValue) -> list[Reference]:
        return self._model.read_by(self._formula(cell), cell.built[0])


def _built_row(cell: UnexpectedValue) -> int:
    return cell.built[1][0]


def _harm(block: _Block, cells: Sequence[UnexpectedValue]) -> Item:
    first = cells[0]
    where = ", out of" if isinstance(block, Paste) else " inside"
    consequence = (
        f"{where} a range that the model reads, which spoils {counted(len(cells), 'cell')} and all "
        f"that follow from them. The first is {first.label} ({first.meaning})"
    )
    return replace(
        block.item("structure", consequence),
        cells=len(cells),
        found=shown(first.calculated),
        expected=shown(first.unmoved),
    )


def _false_alarm(checks: Sequence[UnexpectedValue]) -> str:
    if not checks:
        return ""
    first = checks[0].meaning.removeprefix("Check: ").removesuffix(" (status)")
    others = f" and {counted(len(checks) - 1, 'other check')}" if checks[1:] else ""
    alarm = f"a false alarm in “{first}”{others}"
    return f". It changes no result, but is the cause of {alarm}"
