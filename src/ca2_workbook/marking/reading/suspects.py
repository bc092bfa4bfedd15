"""Cells whose formulas look broken, each with the formulas that would mend it."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isclose

from ca2_workbook.marking.reading.attempt import Attempt, SheetCell
from ca2_workbook.spreadsheets.addresses import Address, Position, sheet_named
from ca2_workbook.spreadsheets.formulas import function_of, shifted, tokens, with_addresses
from ca2_workbook.spreadsheets.worksheet import Worksheet

_DIRECTIONS = ((1, 0), (0, 1))
_LONGEST_PATCH = 3  # of typed numbers, one after another
_SHORTEST_FILL = 5
_LOOKUPS = {
    "LOOKUP",
    "VLOOKUP",
    "HLOOKUP",
    "XLOOKUP",
    "INDEX",
    "MATCH",
    "XMATCH",
    "SUMIF",
    "SUMIFS",
}


@dataclass(frozen=True)
class Suspect:
    cell: SheetCell
    repair: dict[SheetCell, str]
    slides: str = ""  # the reference that moves as it is copied; "" for an overtyped formula
    fixed: str = ""


def overtyped(attempt: Attempt) -> list[Suspect]:
    """Numbers that interrupt a formula copied down or across."""
    found: dict[SheetCell, Suspect] = {}
    for name, sheet in attempt.sheets.items():
        for (row, column), formula in sheet.formulas.items():
            for down, across in _DIRECTIONS:
                patch = _typed_after(sheet, (row, column), down, across)
                reach = len(patch) + 1
                if not patch or not _is_copied(sheet, (row, column), down * reach, across * reach):
                    continue
                # Columns of inputs often lie between two columns of like formulas.
                if _is_typed_line(sheet, patch[0], across, down):
                    continue
                for n, at in enumerate(patch, 1):
                    cell = SheetCell(name, at)
                    found.setdefault(
                        cell, Suspect(cell, {cell: shifted(formula, down * n, across * n)})
                    )
    return list(found.values())


def _is_typed(sheet: Worksheet, at: Position) -> bool:
    return at not in sheet.formulas and isinstance(sheet.values.get(at), float)


def _is_typed_line(sheet: Worksheet, at: Position, down: int, across: int) -> bool:
    return any(
        all(_is_typed(sheet, (at[0] + n * down, at[1] + n * across)) for n in steps)
        for steps in ((1, 2), (-1, -2), (-1, 1))
    )


def _typed_after(sheet: Worksheet, at: Position, down: int, across: int) -> list[Position]:
    patch: list[Position] = []
    while len(patch) < _LONGEST_PATCH and _is_typed(sheet, at := (at[0] + down, at[1] + across)):
        patch.append(at)
    return patch


def formula_of_neighbours(attempt: Attempt, cell: SheetCell) -> str | None:
    """What the cell would hold if it followed the formula on either side of it."""
    sheet, (row, column) = attempt.sheets[cell.sheet], cell.at
    for down, across in _DIRECTIONS:
        before = (row - down, column - across)
        if before in sheet.formulas and _is_copied(sheet, before, 2 * down, 2 * across):
            return shifted(sheet.formulas[before], down, across)
    return None


def _is_copied(sheet: Worksheet, at: Position, down: int, across: int) -> bool:
    other = sheet.formulas.get((at[0] + down, at[1] + across))
    formula = sheet.formulas[at]
    if other is None or other == formula or other.count("(") != formula.count("("):
        return False
    return other == shifted(formula, down, across)


def sliding(attempt: Attempt) -> list[Suspect]:
    """Lookup ranges and single inputs that lack their $ signs, in a formula that was copied."""
    found = []
    for name, sheet in attempt.sheets.items():
        for down, across in _DIRECTIONS:
            for start, cells in _fills(sheet, down, across):
                formula = sheet.formulas[start]
                loose = list(_loose(attempt, sheet, formula, (down, across), len(cells)))
                if not loose:
                    continue
                mended = _with_anchors(formula, loose)
                repair = {
                    SheetCell(name, at): shifted(mended, down * n, across * n)
                    for n, at in enumerate(cells)
                    if not n or _is_copied(sheet, start, down * n, across * n)
                }
                first = max(loose, key=lambda address: len(address.corners))
                first = first._replace(prefix="") if first.corners[1:] else first
                found.append(
                    Suspect(SheetCell(name, start), repair, str(first), str(_anchored(first)))
                )
    return found


def _fills(sheet: Worksheet, down: int, across: int) -> Iterator[tuple[Position, list[Position]]]:
    """Each unbroken run of formulas whose last is a copy of its first, with that first cell."""
    for start in sheet.formulas:
        if (start[0] - down, start[1] - across) in sheet.formulas:
            continue
        cells = [start]
        while (at := (cells[-1][0] + down, cells[-1][1] + across)) in sheet.formulas:
            cells.append(at)
        reach = len(cells) - 1
        if len(cells) >= _SHORTEST_FILL and _is_copied(sheet, start, down * reach, across * reach):
            yield start, cells


def _loose(
    attempt: Attempt, sheet: Worksheet, formula: str, direction: Position, copies: int
) -> Iterator[Address]:
    """The addresses that move as the formula is copied, but look as if they should not.

    They are ranges that are looked up or that hold discount factors from now, and single cells
    that start on a lone number and run on into empty ones.
    """
    calls: list[str] = []
    down, across = direction
    for kind, text, address in tokens(formula):
        if kind in ("open", "close"):
            calls = [*calls, function_of(text)] if kind == "open" else calls[:-1]
        if not address or any(end.copied(down, across) == end for end in address.corners):
            continue
        source = attempt.sheets.get(sheet_named(address.prefix) or sheet.name, Worksheet(""))
        _, top, left, bottom, right = address.read_from("")
        if not address.corners[1:]:
            path = [source.values.get((top + n * down, left + n * across)) for n in range(copies)]
            if isinstance(path[0], float) and path.count(None) > (copies - 1) / 2:
                yield address
            continue
        is_along_the_fill = calls and (bottom > top if down else right > left)
        if is_along_the_fill and (
            calls[-1] in _LOOKUPS or _discounts_from_now(source, (top, left), down, across)
        ):
            yield address


def _discounts_from_now(sheet: Worksheet, at: Position, down: int, across: int) -> bool:
    """Whether the cells from here on are 1, v, v² or v, v², v³."""
    match [sheet.values.get((at[0] + n * down, at[1] + n * across)) for n in range(3)]:
        case [float(first), float(second), float(third)] if 0 < third < second < first:
            v = second / first
            return isclose(third, second * v) and (first == 1 or isclose(first, v))
    return False


def _with_anchors(formula: str, loose: list[Address]) -> str:
    return with_addresses(formula, lambda cells: _anchored(cells) if cells in loose else cells)


def _anchored(address: Address) -> Address:
    corners = (end._replace(row_dollar="$", column_dollar="$") for end in address.corners)
    return address._replace(corners=tuple(corners))
