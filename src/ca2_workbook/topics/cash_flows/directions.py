"""Which way each flow in a user's file goes: by its column, by a word beside it, or by its sign."""

import re
from collections.abc import Mapping, Sequence

from ca2_workbook.errors import InputError
from ca2_workbook.tables.reading.grid import Grid, is_missing, quoted, text_of
from ca2_workbook.topics.shared.user_files import UserFile, column_choices, is_amount, named_column

_DERIVED = re.compile(r"cumul|running|balance|discount|present|\bn?pv\b|factor|saldo|solde", re.I)
_INWARD = re.compile(
    r"\b(in|inflows?|income|receipts?|received|cr[eé]dits?|cr|revenues?|deposits?|haben)\b", re.I
)
_OUTWARD = re.compile(
    r"\b(out|outflows?|outgo|(paid|payments?)(?! in| received)|d[eé]bits?|dr|costs?|expenses?"
    r"|outlays?|withdrawals?|soll)\b",
    re.I,
)
_SIGNS = {"amounts_in": 1, "amounts_out": -1}  # of the column that each key names
# Words for money out and for money in. They go in pairs, since "S" may be either.
_MARKERS = (
    *(("dr", "cr"), ("d", "c"), ("db", "cr"), ("debit", "credit"), ("débit", "crédit")),
    *(("s", "h"), ("soll", "haben"), ("af", "bij"), ("out", "in"), ("outflow", "inflow")),
    *(("buy", "sell"), ("b", "s"), ("purchase", "sale"), ("withdrawal", "deposit")),
    *(("payment", "receipt"), ("expense", "income"), ("outgo", "income"), ("paid", "received")),
)


def columns_of_amounts(
    file: UserFile, headings: Mapping[int, str], settings: Mapping[str, str]
) -> dict[int, int]:
    """Each with 1, or with -1 if it holds money out."""
    keys = [key for key in _SIGNS if key in settings]
    named = {
        named_column(file, headings, list(headings), settings[key], key): _SIGNS[key]
        for key in keys
    }
    if len(named) < len(keys):
        raise InputError("amounts_in and amounts_out name the same column: keep one.")
    if named:
        return named
    found = [c for c in headings if not _DERIVED.search(headings[c])]
    inward, outward = (
        [c for c in found if words.search(headings[c])] for words in (_INWARD, _OUTWARD)
    )
    if len(found) == 2 and len(inward) == len(outward) == 1 and inward != outward:
        return {inward[0]: 1, outward[0]: -1}
    found = [c for c in found if re.search(r"\bnet\b", headings[c], re.I)] or found
    if len(found) != 1:
        raise InputError(
            f"{file.grid.file}: it is not clear which column holds the flows: write "
            f"{column_choices(file.grid, headings, list(headings), 'amounts_in')}."
            + " If money out has a column of its own, name that in amounts_out."
            * bool(found)
        )
    return {found[0]: 1}


def net_amounts(file: UserFile, rows: Sequence[int], signs: Mapping[int, int]) -> dict[int, float]:
    """By row."""
    grid = file.grid
    places = [(row, c) for row in rows for c in signs if not is_missing(grid.rows[row].get(c))]
    figures = dict(zip(places, file.amounts(places), strict=True))
    net = dict.fromkeys(rows, 0.0)
    for column, sign in signs.items():
        own = {row: figure for (row, c), figure in figures.items() if c == column and figure}
        is_positive = {figure > 0 for figure in own.values()}
        if sign < 0 and len(is_positive) > 1:  # it may be written with either sign, but not both
            fault = "this column of money out has both signs: add a column of net amounts."
            raise grid.refusal(rows[0], column, fault)
        for row, figure in own.items():
            net[row] += -abs(figure) if sign < 0 else figure
    return _as_marked(grid, net) if list(signs.values()) == [1] else net


def _as_marked(grid: Grid, amounts: dict[int, float]) -> dict[int, float]:
    """With the signs that a column of words such as DR and CR gives them, if there is one."""
    for column, cells in grid.columns.items():
        words = {row: text_of(cells.get(row, "")).lower().rstrip(".") for row in amounts}
        used = {word for row, word in words.items() if amounts[row] and word}
        for outward, _ in (pair for pair in _MARKERS if set(pair) == used):
            is_signed = all(amounts[row] <= 0 for row in amounts if words[row] == outward)
            for row, amount in amounts.items():
                if amount and not words[row] and not is_signed:
                    fault = "this row is not marked as money in or out, as the others are: mark it."
                    raise grid.refusal(row, column, fault)
                if amount < 0 and words[row] and not (is_signed and words[row] == outward):
                    fault = "stands beside a negative amount, so it could go either way"
                    remedy = "give every amount its own sign, and delete this column"
                    raise grid.refusal(row, column, f"{quoted(cells[row])} {fault}: {remedy}.")
            return {row: -abs(a) if words[row] == outward else a for row, a in amounts.items()}
    return amounts


def doubts(
    grid: Grid, amounts: Mapping[int, float], when: int, headings: Mapping[int, str], read: set[int]
) -> list[str]:
    """Signs that money out has been taken for money in, or has been passed over."""
    found = []
    others = [c for c in headings if c not in (when, *read) and not _DERIVED.search(headings[c])]
    for row in (row for row in amounts if all(is_missing(grid.rows[row].get(c)) for c in read)):
        if held := [c for c in others if is_amount(grid.rows[row].get(c))]:
            found.append(
                f"{grid.file}, {grid.place(row, held[0])} is not read, and its row has no other "
                "amount. If that column is money out, name it in amounts_out."
            )
            break
    has_words = any(
        cells.keys() & amounts.keys()
        for column, cells in grid.columns.items()
        if column not in headings
    )
    if has_words and len(read) == 1 and min(amounts.values()) >= 0:
        found.append(
            f"no amount in {grid.file} is negative, so all are taken as money in. If some are "
            "money out, give those a minus sign."
        )
    return found
