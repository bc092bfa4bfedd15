"""The sizes of real claims, in a column of the user's own file."""

import re
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.tables.reading.grid import is_missing, text_of
from ca2_workbook.topics.shared.user_files import UserFile, is_amount, named_column

MOST_CLAIMS = 20_000
_SUMMARY = re.compile(
    r"(grand |sub-?)?(totals?|sum|summe|gesamt|mean|average|count|m(in|ax)(imum)?)\b(?! loss)",
    re.IGNORECASE,
)
_NO_AMOUNT = re.compile(
    r"\b(id|no|number|ref|year|date|index)\b|_(id|no|year|date)\b|#", re.IGNORECASE
)
_SLIP = re.compile(r"\W?\d\S*|#\S+|-?inf(inity)?|\D*(?!19|20|000)\d[\d.,]*\d", re.IGNORECASE)


def sizes_in(file: UserFile, wanted: str | None) -> dict[str, Any]:
    """The question's fields."""
    grid = file.grid
    if len(grid.rows) == 1:  # they run along a line
        file = UserFile(grid := grid.transposed(), file.decimal_mark, file.has_commas)
    rows = [row for row, cells in grid.rows.items() if not any(map(_is_summary, cells.values()))]
    counts = {c: sum(is_amount(cells.get(r)) for r in rows) for c, cells in grid.columns.items()}
    columns = [c for c, count in counts.items() if 4 * count > max(counts.values())]
    if not columns:
        raise InputError(f"{file.name} has no figures: choose the file that lists the claims.")
    heading_row = _heading_row(file, rows, columns)
    headings = {c: text_of(entry) for c, entry in grid.rows.get(heading_row, {}).items()}
    if wanted is None:
        columns = [c for c in columns if not _NO_AMOUNT.search(headings.get(c, ""))] or columns
    column = named_column(file, headings, columns, wanted)
    if (heading := headings.get(column)) and (is_missing(heading) or _SLIP.fullmatch(heading)):
        heading_row -= 1  # it is a claim, and will be refused as one
    places = [(r, column) for r in rows if r > heading_row and _is_a_claim(file, r, column)]
    for at in places:
        if is_missing(grid.cells.get(at)):
            raise grid.refusal(*at, "this claim has no amount: give it, or remove the row.")
    if len(places) > MOST_CLAIMS:
        raise InputError(
            f"{file.name} has {len(places):,} claims, and the limit is {MOST_CLAIMS:,}: "
            "take a sample, or fit a law."
        )
    sizes = file.amounts(places)
    if min(sizes) < 0:
        fault = "a claim cannot be negative: take a recovery off its own claim."
        raise grid.refusal(*places[sizes.index(min(sizes))], fault)
    if len(sizes) > 3 and sizes[-1] > 1 and abs(sum(sizes[:-1]) - sizes[-1]) < 0.01:
        fault = (
            'this is the sum of the claims above: label it "Total", or move it if it is a claim.'
        )
        raise grid.refusal(*places[-1], fault)
    cells = f"{grid.address(*places[0])}:{grid.address(*places[-1])}"
    return {"sizes": tuple(sizes), "source": f"{file.name}, {cells}"}


def _is_summary(entry: object) -> bool:
    return isinstance(entry, str) and bool(_SUMMARY.match(entry))


def _heading_row(file: UserFile, rows: list[int], columns: list[int]) -> int:
    """The first full row of words, since a title may hold a figure; or else the row above them."""
    lines = file.grid.rows
    first = next(row for row in rows if any(is_amount(lines[row].get(c)) for c in columns))
    width = max(map(len, lines.values()))
    worded = [
        r
        for r in lines
        if len(lines[r]) == width > 1 and not any(map(is_amount, lines[r].values()))
    ]
    if worded and worded[0] < rows[len(rows) // 2]:
        return worded[0]
    return max((row for row in lines if row < first), default=-1)


def _is_a_claim(file: UserFile, row: int, column: int) -> bool:
    """Not a note, which has words alone."""
    cells = file.grid.rows[row]
    entry = cells.get(column)
    is_words = isinstance(entry, str) and len(entry.split()) > 2 and entry[0].isalpha()
    return (
        (entry is not None and not is_words)
        or len(cells) > 1
        or any(map(is_amount, cells.values()))
    )
