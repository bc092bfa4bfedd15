"""Turning the keys in a formula's template into addresses and defined names.

[key]           a single cell; or a column's cell in the row with this row's index
[key:next]      the row below           [key:previous]  the row above
[key:before]    the row above that
[key:first]     the first row           [key:last]      the last, before any closing row
[key:middle]    the middle row
[key:closing]   the closing row         [key:onward]    from this row to the closing row
[key:all]       every row               [key:closed]    every row and the closing row
[key:earlier]   all but the last row    [key:later]     all but the first row
[key:cell]      a single cell that is close by, as its address even if it has a name
[key:7]         the row with index 7    [key:to7]       from the first row to that one
[one..other]    the rectangle from the top of one to the foot of the other
[one..other:row]  this row, from one column to the other; or [one..other:7]
"""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.blocks import Sheet
from ca2_workbook.spreadsheets.addresses import Area, column_letters, sheet_prefix
from ca2_workbook.spreadsheets.formulas import GAP, CopiedDown
from ca2_workbook.spreadsheets.values import Expression

_KEY = re.compile(r"\[([\w.]+)(?::(\w+))?\]")
_ROW_STEP = {"": 0, "next": 1, "previous": -1, "before": -2}


class Place(NamedTuple):
    area: Area
    name: str = ""
    first_index: int | None = None  # None for a single cell
    heading_row: int = 0
    named_part: str = "all"  # or "closed", where the closing row is calculated too

    @property
    def named_area(self) -> Area:
        return self.area._replace(rows=self.area.rows + (self.named_part == "closed"))

    def rows(self, part: str) -> tuple[int, int]:
        """The first and last of that part. Raises KeyError if the column has no such part."""
        first, last = self.area.row + 1, self.area.row + self.area.rows
        if (index := part.removeprefix("to")).isdigit():
            row = first + int(index) - (self.first_index or 0)
            if not first <= row <= last + 1:
                raise KeyError(part)
            return row if index == part else first, row
        return {
            "first": (first, first),
            "middle": (first + self.area.rows // 2,) * 2,
            "last": (last, last),
            "closing": (last + 1, last + 1),
            "all": (first, last),
            "closed": (first, last + 1),
            "earlier": (first, last - 1),
            "later": (first + 1, last),
        }[part]


class Resolver:
    """Resolves the templates of one sheet, whose own keys need no prefix."""

    def __init__(self, places: Mapping[str, Place], sheet: Sheet) -> None:
        self._places = places
        self._sheet = sheet

    def place(self, key: str) -> Place:
        if found := self._places.get(self._sheet.qualified(key)) or self._places.get(key):
            return found
        own = self._sheet.qualified("")
        close = get_close_matches(key, [known.removeprefix(own) for known in self._places], n=1)
        raise self._fault(f"[{key}], which is no key" + "".join(f" (is it [{c}]?)" for c in close))

    def _rows(self, key: str, part: str) -> tuple[int, int]:
        try:
            return self.place(key).rows(part)
        except KeyError:
            raise self._fault(f"[{key}:{part}], which is no part of that column") from None

    def _fault(self, reference: str) -> CheckError:
        return CheckError(
            f"A formula on the sheet {self._sheet.name} has {reference}, so nothing was written."
        )

    def is_link(self, template: str) -> bool:
        """Whether the formula only fetches a cell from another sheet."""
        match = _KEY.fullmatch(template)
        return bool(match and self.place(match[1]).area.sheet != self._sheet.name)

    def formulas(self, template: str, indices: range) -> Sequence[Expression]:
        """The formula in the row of each index."""
        offsets: list[int] = []  # from an index to the row number of each relative reference
        pieces = _KEY.split(template)
        for at in range(1, len(pieces), 3):
            pieces[at : at + 2] = self._reference(pieces[at], pieces[at + 1] or "", offsets), ""
        pattern = "=" + "".join(pieces)
        if not offsets and len(indices) == 1:
            return (Expression(pattern),)
        return CopiedDown(pattern, [indices.start + offset for offset in offsets], len(indices))

    def _reference(self, key: str, part: str, offsets: list[int]) -> str:
        one, _, other = key.partition("..")
        place = self.place(one)
        area = place.area
        sheet = "" if area.sheet == self._sheet.name else sheet_prefix(area.sheet)
        letters = column_letters(area.column)
        if other:
            end = self.place(other).area
            right = column_letters(end.column)
            if part == "row":
                offsets += [area.row + 1 - (place.first_index or 0)] * 2
                return f"{sheet}${letters}{GAP}:${right}{GAP}"
            top, foot = self._rows(one, part) if part else (area.row + 1, end.row + end.rows)
            return f"{sheet}${letters}${top}:${right}${foot}"
        if part == "cell":
            return f"{sheet}{letters}{area.row + 1}"
        if place.name and (place.first_index is None or part == place.named_part):
            return place.name
        if place.first_index is None:
            return f"{sheet}${letters}${area.row + 1}"
        if part in _ROW_STEP or part == "onward":
            offsets.append(area.row + 1 - place.first_index + _ROW_STEP.get(part, 0))
            end_of_range = f":{letters}${place.rows('closing')[0]}" if part == "onward" else ""
            return f"{sheet}{letters}{GAP}{end_of_range}"
        top, foot = self._rows(one, part)
        # A range stays one even if it has a single row, for IronCalc.
        is_range = part not in ("first", "middle", "last", "closing") and not part.isdigit()
        return f"{sheet}${letters}${top}" + f":${letters}${foot}" * is_range
