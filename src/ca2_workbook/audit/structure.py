"""Noticing that rows or columns were inserted or deleted."""

from collections import Counter
from collections.abc import Hashable, Mapping
from itertools import accumulate
from typing import NamedTuple

from ca2_workbook.audit.cells import Built, Content, content_at
from ca2_workbook.audit.report import Item
from ca2_workbook.audit.spelling import canonical, form
from ca2_workbook.files.addresses import Position, column_letters
from ca2_workbook.files.xlsx import Worksheet
from ca2_workbook.layout.record import SheetRecord, checksum
from ca2_workbook.layout.references import Expression

Marks = Mapping[Position, Hashable]  # what each cell can be recognised by, wherever it now is

_STEPS_TRIED = 4


class Shift(NamedTuple):
    gain: int  # how many more cells are recognised once it is allowed for
    start: int
    step: int


def structural_change(
    sheet: Worksheet, record: SheetRecord, built: dict[Position, Built]
) -> Item | None:
    was = {at: cell.content for at, cell in built.items() if cell.content is not None}
    now = {at: content_at(sheet, at) for at in (*sheet.values, *sheet.formulas)}
    # A formula's form survives any move. Its links to other sheets also tell one row from the next.
    forms = (_marks(was, sheet.name, False) | _labels(record), _marks(now, sheet.name, False))
    links = (_marks(was, sheet.name, True) | _labels(record), _marks(now, sheet.name, True))
    found = {
        "row": _best_shift(forms, links),
        "column": _best_shift(_swapped(forms), _swapped(links)),
    }
    shifts = {line: shift for line, shift in found.items() if shift}
    if not shifts:
        return None
    line = max(shifts, key=lambda name: shifts[name].gain)
    _, start, step = shifts[line]
    name = str(start + 1) if line == "row" else column_letters(start)
    lines = f"1 {line} was" if abs(step) == 1 else f"{abs(step)} {line}s were"
    message = (
        f"{lines} {'inserted' if step > 0 else 'deleted'} at or before {line} {name}. This sheet's "
        "cells were not compared one by one: undo that, or build the workbook again."
    )
    return Item("structure", message, sheet.name)


def _labels(record: SheetRecord) -> dict[Position, Hashable]:
    return {at: ("text", total) for at, total in record.labels.items()}


def _marks(cells: Mapping[Position, Content], sheet: str, links: bool) -> dict[Position, Hashable]:
    def mark(content: Content) -> Hashable:
        if isinstance(content, Expression):
            return canonical(content, sheet, own_cells=False) if links else form(content)
        return ("text", checksum(content)) if isinstance(content, str) else f"{content:.12g}"

    return {at: mark(content) for at, content in cells.items()}


def _swapped(marks: tuple[Marks, Marks]) -> tuple[Marks, Marks]:
    was, now = ({(column, row): mark for (row, column), mark in side.items()} for side in marks)
    return was, now


def _best_shift(forms: tuple[Marks, Marks], links: tuple[Marks, Marks]) -> Shift | None:
    """The move of every row from some row down that best explains where the cells now are."""
    was, now = forms
    known = set(was.values())
    last = max(row for row, _ in was)
    last_now = max((row for (row, _), mark in now.items() if mark in known), default=last)
    shifts = []
    for step in {last_now - last, *_displacements(*links)} - {0}:
        gain, start = _best_start(was, now, step)
        if (gain > 1 or _ends_sooner(was, now, last + step)) and _words_follow(*forms, start, step):
            closer, better_start = _best_start(*links, step)
            shifts.append(Shift(gain, better_start if closer > 0 else start, step))
    return max(shifts, default=None)


def _ends_sooner(was: Marks, now: Marks, last_row: int) -> bool:
    """Deleting from a table whose rows are all alike gains nothing: its last rows just go."""
    gone = [at for at in was if at[0] > last_row]
    return sum(isinstance(was[at], str) for at in gone) > 1 and not any(at in now for at in gone)


def _words_follow(was: Marks, now: Marks, start: int, step: int) -> bool:
    """Pasting other ages over a table moves its values too, but leaves the words beside it."""
    first_moved = start + max(0, -step)
    words = [at for at, mark in was.items() if isinstance(mark, tuple) and at[0] >= first_moved]
    stayed = sum(now.get(at) == was[at] for at in words)
    return stayed <= sum(now.get((row + step, column)) == was[row, column] for row, column in words)


def _displacements(was: Marks, now: Marks) -> list[int]:
    """The commonest moves among cells that are one of a kind."""
    kinds = Counter(was.values())
    origins = {mark: at for at, mark in was.items() if kinds[mark] == 1}
    moves = Counter(
        row - origins[mark][0]
        for (row, column), mark in now.items()
        if mark in origins and origins[mark][1] == column
    )
    return [step for step, _ in moves.most_common(_STEPS_TRIED)]


def _best_start(was: Marks, now: Marks, step: int) -> tuple[int, int]:
    """The gain from the best row to start moving at, and where the change itself then is."""
    height = max(row for row, _ in was) + 1
    staying, moving = [0] * height, [0] * height
    for (row, column), mark in was.items():
        staying[row] += now.get((row, column)) == mark
        moving[row] += now.get((row + step, column)) == mark
    above = [0, *accumulate(staying)]
    moved_above = [0, *accumulate(moving)]
    deleted = max(0, -step)
    scores = [
        (above[start] + moved_above[-1] - moved_above[start + deleted] - above[-1], start)
        for start in range(height - deleted + 1)
    ]
    return max(scores, default=(0, 0))
