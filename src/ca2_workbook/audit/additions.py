"""What was added to the model's sheets: notes, comments, new words and rows of tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ca2_workbook.audit.cells import Change, grouped
from ca2_workbook.audit.model import BuiltCell, BuiltModel, ModelSheet, content_at
from ca2_workbook.audit.report import Item, counted, ranges, rectangle, shown
from ca2_workbook.audit.structure import inserted
from ca2_workbook.spreadsheets.addresses import Position, address
from ca2_workbook.spreadsheets.formulas import parse, shifted
from ca2_workbook.spreadsheets.values import Expression
from ca2_workbook.spreadsheets.worksheet import Worksheet

_MESSAGES = {"note": "added", "label": "label changed", "comment": "comment"}
_MOST_IN_TEXT, _MOST_IN_JSON = 3, 50  # cells of one sheet that are listed one by one


def additions(model: BuiltModel, sheet: ModelSheet, present: Worksheet) -> Iterator[Item]:
    """None is part of the model, but a slip in a row that extends a table is a finding."""
    notes = set(sheet.added)
    for cells, slips in _new_rows(model, sheet, present) if notes else ():
        yield from grouped(sheet, slips)
        how = "The formulas were compared with the table's, but the figures were not checked"
        if not cells & present.formulas.keys():
            how = "Nothing there was checked"
        message = f"{counted(len({row for row, _ in cells}), 'row')} added to the table. {how}"
        yield (rows := Item("rows", message, sheet.name, rectangle(cells), len(cells)))
        yield from _listed("note", present, cells, rows.line)
        notes -= cells
    for block in inserted(sheet) if notes else ():
        yield from _listed("note", present, block.filled & notes, block.item("insertion").line)
        notes -= block.filled
    yield from _listed("note", present, notes)
    for host in {host.name: host for host in map(sheet.host, sheet.record.labels) if host}.values():
        reworded = (
            at
            for was in sheet.record.labels
            if sheet.host(was) is host and (at := sheet.place(was))
            if at in host.formulas or not sheet.record.has_label(was, host.values.get(at))
        )
        yield from _listed("label", host, reworded)
    yield from _listed("comment", present, present.comments)


def _listed(kind: str, sheet: Worksheet, cells: Iterable[Position], line: str = "") -> list[Item]:
    places, message = sorted(cells), _MESSAGES[kind]
    whole = Item(kind, f"{message}: {len(places)} cells", sheet.name, ranges(places), len(places))
    if len(places) > _MOST_IN_JSON:
        return [replace(whole, summary=line)]
    line = line or whole.line * (len(places) > _MOST_IN_TEXT)
    texts = (sheet.comments[at] if kind == "comment" else content_at(sheet, at) for at in places)
    return [
        Item(kind, message, sheet.name, address(*at), 1, found=shown(text), summary=line)
        for at, text in zip(places, texts, strict=True)
    ]


def _new_rows(
    model: BuiltModel, sheet: ModelSheet, present: Worksheet
) -> Iterator[tuple[set[Position], list[Change]]]:
    """Each set of rows that adjoins a row of a table, with the cells that depart from its formulas.

    A row belongs to the table if most of its cells copy those formulas, or it starts with an age.
    """
    seen: set[Position] = set()
    for row, step, pattern in _table_edges(sheet, present):
        cells, slips, distance = set[Position](), [], step
        while new := ({(row + distance, column) for column in pattern} & sheet.added) - seen:
            changes, copies = [], 0
            for at in sorted(new):
                was, found = pattern[at[1]], content_at(present, at)
                formula, role, meaning = sheet.built[was]
                if isinstance(formula, Expression):
                    wanted = Expression(
                        shifted(model.followed(formula, sheet.built_name), distance)
                    )
                    kind = "altered" if at in present.formulas else "overwritten"
                    if parse(str(found), sheet.name) == parse(wanted, sheet.name):
                        copies += 1
                    elif at[1] != min(pattern):  # an age may be typed
                        expected = BuiltCell(wanted, role, f"{meaning}, in an added row")
                        changes.append(Change(sheet.name, at, kind, found, expected))
            if copies > len(changes):
                slips += changes
            elif not isinstance(present.values.get((row + distance, min(pattern))), float):
                break
            cells, distance = cells | new, distance + step
        if cells:
            seen |= cells
            yield cells, slips


def _table_edges(
    sheet: ModelSheet, present: Worksheet
) -> Iterator[tuple[int, int, dict[int, Position]]]:
    """Rows of tables with something new below (1) or above (-1), and their built cell by column."""
    runs = [(run.row, run.rows, run.column) for run in sheet.record.formulas]
    runs += [(run.row, len(run.values), run.column) for run in sheet.record.typed]
    rows: dict[tuple[int, int, int], dict[int, Position]] = defaultdict(dict)
    for top, count, column in runs:
        for was in ((row, column) for row in range(top, top + count) if count > 1):
            if sheet.host(was) is present and (at := sheet.place(was)):
                rows[at[0], top, count][at[1]] = was
    for step in (1, -1):
        yield from ((row, step, pattern) for (row, _, _), pattern in rows.items())
