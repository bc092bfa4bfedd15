"""Where the engine falls short on users' formulas, and how each is rewritten for it."""

import re

from ca2_workbook.spreadsheets.addresses import Address
from ca2_workbook.spreadsheets.engine import understands
from ca2_workbook.spreadsheets.formulas import with_calls
from ca2_workbook.spreadsheets.values import Expression

# Plain functions, on which the engine is believed even against a stored value.
TRUSTED = {
    *("ABS", "AND", "AVERAGE", "CHOOSE", "COUNT", "COUNTIF", "EXP", "FALSE", "HLOOKUP", "IF"),
    *("INDEX", "INT", "LN", "MATCH", "MAX", "MIN", "N", "OR", "ROUND", "SIGN", "SQRT", "SUM"),
    *("SUMIF", "TRUE", "VLOOKUP"),
}
_REWRITTEN = re.compile(r"(?:SINGLE|ROW|COLUMN|POWER|EXP)\(", re.IGNORECASE)
_COUNTING = re.compile(r'INDIRECT\("(\d+):(?:(\d+)"|"&(.+))\)', re.IGNORECASE)
_UNREADABLE = "("


def for_the_engine(formula: str) -> Expression | None:
    """The formula without the idioms that the engine gets wrong, or None if it cannot read it."""
    body = formula.removeprefix("=")
    plain = "=" + (with_calls(body, _rewritten) if _REWRITTEN.search(body) else body)
    return Expression(plain) if understands(plain) else None


def _rewritten(function: str, arguments: list[str]) -> str | None:
    """The engine refuses POWER and EXP of a range, and takes ROW of a range for its first row.

    Students use them to sum discounted cash flows in one cell, as in v^(ROW(A1:A10)-1).
    """
    match function, arguments:
        case "SINGLE", [value]:
            return f"@({value})"
        case "POWER", [base, power]:
            return f"(({base})^({power}))"
        case "EXP", [power]:
            return f"(EXP(1)^({power}))"
        case "ROW", [rows] if counting := _COUNTING.fullmatch(rows):
            first, last = counting[1], counting[2] or counting[3]
            return f"SEQUENCE(({last})-{first}+1,1,{first})"
        case "ROW" | "COLUMN", [cells] if cells:
            return _numbering(function, Address.parse(cells))
    return None


def _numbering(function: str, cells: Address | None) -> str | None:
    if not cells:
        return _UNREADABLE
    if not cells.corners[1:]:
        return None
    _, top, left, bottom, right = cells.read_from("")
    if function == "ROW":
        return f"SEQUENCE({bottom - top + 1},1,{top + 1})"
    return f"SEQUENCE(1,{right - left + 1},{left + 1})"


def passing_over_gaps(formula: str) -> Expression:
    """The engine's LOOKUP is misled by a blank or text among the numbers, but its MATCH is not."""

    def by_match(function: str, arguments: list[str]) -> str | None:
        return "INDEX({2},MATCH({0},{1},1))".format(*arguments) if function == "LOOKUP" else None

    return Expression(with_calls(formula, by_match))
