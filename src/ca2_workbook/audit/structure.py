"""What to say of the rows, columns and sheets that were inserted or deleted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ca2_workbook.audit.ages import Ages
from ca2_workbook.audit.cells import Comparison
from ca2_workbook.audit.model import BuiltCell, BuiltModel, ModelSheet, Paste
from ca2_workbook.audit.report import Item, counted, shown, some_of
from ca2_workbook.spreadsheets.addresses import Position, Reference, column_letters
from ca2_workbook.spreadsheets.values import Expression


class LineRange(NamedTuple):
    """Neighbouring rows or columns, numbered as they are today."""

    sheet: str
    line: str  # "row" or "column"
    lines: range
    filled: frozenset[Position] = frozenset()  # by the user
    paste: Paste | None = None  # for which it made room

    @property
    def address(self) -> str:
        return f"{self._name(self.lines[0])}:{self._name(self.lines[-1])}"

    @property
    def label(self) -> str:
        first, last = self._name(self.lines[0]), self._name(self.lines[-1])
        return f"{self.line} {first}" if first == last else f"{self.line}s {first} to {last}"

    def item(self, kind: str, consequence: str = "") -> Item:
        message = f"{self.label} {'were' if self.lines[1:] else 'was'} inserted{consequence}"
        item = Item(kind, message, self.sheet, self.address)
        if kind != "insertion" or consequence or not (self.filled or self.paste):
            return item
        held = f"{item.line}, with {counted(len(self.filled), 'cell')} filled in"
        is_room = self.paste and not self.filled
        return replace(item, summary=self.paste.item(kind).line if self.paste and is_room else held)

    def lies_inside(self, cells: Reference) -> bool:
        first, last = (cells.top, cells.bottom) if self.line == "row" else (cells.left, cells.right)
        return first < self.lines[0] and self.lines[-1] < last

    def _name(self, line: int) -> str:
        return str(line + 1) if self.line == "row" else column_letters(line)


def inserted(sheet: ModelSheet) -> list[LineRange]:
    return [
        LineRange(
            sheet.name,
            line,
            new,
            frozenset(at for at in sheet.added if at[axis] in new),
            next((paste for at, paste in sheet.arrived.items() if at[axis] in new), None),
        )
        for axis, (line, lines) in enumerate((("row", sheet.rows), ("column", sheet.columns)))
        for new in lines.inserted
    ]


def moves(sheet: ModelSheet) -> list[LineRange | Paste]:
    return [*inserted(sheet), *dict.fromkeys(sheet.pasted.values())]


def deletions_and_broken_links(
    model: BuiltModel, comparison: Comparison, ages: Ages | None
) -> Iterator[Item]:
    """Findings, and additions of the kind "spacing" where only blank lines were deleted."""
    for key, sheet in model.sheets.items():
        items = sorted(_deletions(model, sheet, ages), key=lambda item: item.kind == "spacing")
        if count := comparison.left_behind[key]:
            if not items:
                items = [moves(sheet)[0].item("structure")]
            broken = (
                f". Formulas and names that still point where its cells used to be: {count:,}. "
                "Make such a change in a spreadsheet program, which moves them too"
            )
        elif count := comparison.cut_off[key]:
            broken = f". Formulas and names that have lost a cell of this sheet: {count:,}"
            if others := comparison.repointed[key]:
                broken += f", with other cells read instead in {others:,}"
        if count:
            items[0] = replace(
                items[0], kind="structure", message=items[0].message + broken, summary=""
            )
        yield from items


def _deletions(model: BuiltModel, sheet: ModelSheet, ages: Ages | None) -> Iterator[Item]:
    if not sheet.present:
        message = "this sheet was deleted, or renamed without its formulas"
        yield Item("structure", message, sheet.name)
    for axis, (line, lines) in enumerate((("row", sheet.rows), ("column", sheet.columns))):
        for gone in lines.deleted:
            after = lines.after(gone)
            here = LineRange(sheet.name, line, range(after, after + 1))
            message = (
                f"{counted(len(gone), line)} {'were' if gone[1:] else 'was'} deleted just before "
                f"what is now {here.label}"
            )
            went = sorted(at for at in sheet.in_use if at[axis] in gone)
            cells = [sheet.built[at] for at in went if at in sheet.built]
            values = [cell for cell in cells if not isinstance(cell.content, Expression | None)]
            counts = {
                "formula": sum(isinstance(cell.content, Expression) for cell in cells),
                "value": len(values),
                "label": len(went) - len(cells),
            }
            lost = ", ".join(counted(count, what) for what, count in counts.items() if count)
            if not lost:
                message += ", with nothing lost"
                cut = (p.item("move").line for at, p in sheet.pasted.items() if at[axis] in gone)
                yield Item("spacing", message, sheet.name, here.address, summary=next(cut, ""))
                continue
            where = _ages_in(model, sheet, gone, ages) if ages and line == "row" else ""
            yield Item(
                "structure",
                f"{message}, and with {'them' if gone[1:] else 'it'} {lost}{where}",
                sheet.name,
                here.address,
                sum(counts.values()),
                _meanings(cells),
                expected=some_of([shown(cell.content) for cell in values]),
            )


def _meanings(cells: Sequence[BuiltCell]) -> str:
    """What the cells were, without their headings and closing rows if there is more to say."""
    meanings = list(dict.fromkeys(cell.meaning for cell in cells if cell.meaning))
    chief = [m for m in meanings if not m.startswith("Heading") and not m.endswith("closing row")]
    return some_of(chief or meanings)


def _ages_in(model: BuiltModel, sheet: ModelSheet, gone: range, ages: Ages) -> str:
    for key, area in model.record.areas.items():
        rows = [row - area.row for row in gone if area.row <= row < area.row + area.rows]
        if area.sheet == sheet.built_name and rows and (where := ages.of(key, rows)):
            return where
    return ""
