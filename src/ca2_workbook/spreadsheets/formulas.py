"""Reading and rewriting formulas, whichever program spelt them, with formualizer's tokenizer."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import formualizer

from ca2_workbook.spreadsheets.addresses import Address, Reference, scope_and_name
from ca2_workbook.spreadsheets.values import Expression

LOST = Reference("", -1, -1, -1, -1)  # #REF!
GAP = "\0"  # stands for a part that is left out of a formula
_LOST_CELLS = re.compile(r"(?:.+!)?[\w$.:]*#REF![\w$.:#!]*")
_OPERATORS = {"+", "-", "*", "/", "^", "&", "=", "<", ">", "<=", ">=", "<>"}

TokenKind = Literal["cells", "lost", "name", "number", "open", "close", "space", "other"]


class Token(NamedTuple):
    kind: TokenKind  # a table's column counts as a name, and a function's name opens its bracket
    text: str
    address: Address | None = None


class Parsed(NamedTuple):
    """Two formulas that parse alike differ only in spaces, case, dollar signs and the like."""

    form: str  # all but the references
    references: tuple[Reference, ...]


@lru_cache(maxsize=4096)  # sheets of one design have many formulas in common
def tokens(formula: str) -> tuple[Token, ...]:
    """Those after any equals sign. What is no formula at all comes back as one token."""
    body = formula.removeprefix("=")
    try:
        texts = [token.value for token in formualizer.tokenize(f"={body}").tokens()]
    except formualizer.TokenizerError:
        return (Token("other", body),)
    return tuple(map(_token, _rejoined(texts) if "#" in body or ":" in texts else texts))


def _rejoined(texts: list[str]) -> list[str]:
    """The tokenizer splits Data!A1:Data!B2, and some programs' spellings of a lost reference."""
    joined: list[str] = []
    for text in texts:
        joined.append(text)
        for count in (3, 2):
            pieces = joined[-count:]
            whole = "".join(pieces)
            is_range = pieces[1:2] == [":"] and Address.parse(whole)
            is_lost = not _OPERATORS & {*pieces} and _token(whole).kind == "lost"
            if len(pieces) == count and (is_range or is_lost):
                joined[-count:] = [whole]
    return joined


@lru_cache(maxsize=10_000)
def _token(text: str) -> Token:
    if text[0] == '"':
        return Token("other", text)
    if text[-1] in "({" or text in ")}":
        return Token("close" if text in ")}" else "open", text)
    if "#REF!" in text and _LOST_CELLS.fullmatch(text):
        return Token("lost", text)
    if address := Address.parse(text):
        return Token("cells", text, address)
    if re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", text):
        return Token("number", text)
    if text[0].isalpha() or text[0] in "_\\'[":
        return Token("name", text)
    return Token("space" if text.isspace() else "other", text)


def respelt(formula: str, spelling: Callable[[Token], str]) -> str:
    return "=" * formula.startswith("=") + "".join(map(spelling, tokens(formula)))


def with_addresses(formula: str, change: Callable[[Address], object]) -> str:
    pieces = [str(change(address)) if address else text for _, text, address in tokens(formula)]
    return "=" * formula.startswith("=") + "".join(pieces)


def with_calls(formula: str, change: Callable[[str, list[str]], str | None]) -> str:
    """The formula with any call replaced, innermost first. `change` gives None to keep one.

    It is given the function's name, which is "" for plain brackets, and the arguments.
    """
    calls = [("", [""])]
    for kind, text, _ in tokens(formula):
        if kind == "open":
            calls.append((text, [""]))
        elif text == ",":
            calls[-1][1].append("")
        else:
            if kind == "close":
                opening, arguments = calls.pop()
                changed = change(function_of(opening), [part.strip() for part in arguments])
                text = opening + ",".join(arguments) + text if changed is None else changed
            calls[-1][1][-1] += text
    return "=" * formula.startswith("=") + ",".join(calls[0][1])


def function_of(opening: str) -> str:
    """SINGLE, for _xlfn.single(."""
    return opening.upper().removesuffix("(").removeprefix("_XLFN.").removeprefix("_XLUDF.")


@lru_cache(maxsize=4096)
def shifted(formula: str, down: int, across: int = 0) -> str:
    """The formula as it would be if copied this many rows down and columns across."""
    if not down and not across:
        return formula
    return with_addresses(formula, lambda address: address.copied(down, across))


class CopiedDown(Sequence[Expression]):
    """A formula in each of so many rows. Each is spelt out when it is asked for, to save memory.

    The pattern has a GAP for each row number that moves, and `starts` are those of the first row.
    """

    __slots__ = ("_first", "_rows", "_starts", "pattern")

    def __init__(self, pattern: str, starts: list[int], rows: int) -> None:
        self.pattern, self._starts, self._rows = pattern, starts, rows
        self._first = Expression(_with_numbers(pattern) % tuple(starts))

    @classmethod
    def of(cls, formula: str, rows: int) -> "CopiedDown":
        starts = []

        def with_gaps(cells: Address) -> str:
            ends = []
            for corner in cells.corners:
                if corner.row is None or corner.row_dollar:
                    ends.append(str(corner))
                else:
                    starts.append(corner.row + 1)
                    ends.append(f"{corner._replace(row=None)}{GAP}")
            return cells.prefix + ":".join(ends)

        return cls(with_addresses(formula, with_gaps) if rows > 1 else formula, starts, rows)

    def spelt(self, pattern: str) -> Iterator[str]:
        """Each row's text, by a pattern that has the same gaps."""
        numbers = zip(*[range(start, start + self._rows) for start in self._starts], strict=True)
        return map(_with_numbers(pattern).__mod__, numbers if self._starts else [()] * self._rows)

    def __len__(self) -> int:
        return self._rows

    def __iter__(self) -> Iterator[Expression]:
        return map(Expression, self.spelt(self.pattern))

    def __getitem__(self, at: Any) -> Any:
        return self._first if at == 0 else list(self)[at]


def _with_numbers(pattern: str) -> str:
    return pattern.replace("%", "%%").replace(GAP, "%d")


@lru_cache(maxsize=200_000)
def parse(formula: str, sheet: str) -> Parsed:
    found = tokens(_without_single(formula) if "SINGLE(" in formula.upper() else formula)
    form = "".join(map(_plain_spelling, found)).removeprefix("+")
    references = [
        address.read_from(sheet) if address else LOST
        for kind, _, address in found
        if address or kind == "lost"
    ]
    return Parsed(form.replace("TRUE()", "TRUE").replace("FALSE()", "FALSE"), tuple(references))


def _plain_spelling(token: Token) -> str:
    match token.kind:
        case "cells" | "lost":
            return GAP
        case "space":
            return ""
        case "number":
            return repr(float(token.text))
        case "name" | "open":
            return token.text.upper().removeprefix("_XLFN.").removeprefix("[0]!")
    return token.text


def _without_single(formula: str) -> str:
    """Excel 365 stores its @ as SINGLE(...), which changes nothing where there is one value."""

    def outside_brackets(text: str) -> set[str]:
        return {token.text for token in tokens(with_calls(text, lambda *_: "x"))}

    is_one_call = not outside_brackets(formula) & _OPERATORS
    is_wrapped = is_one_call and function_of(tokens(formula)[0].text) == "SINGLE"

    def unwrapped(function: str, arguments: list[str]) -> str | None:
        if function != "SINGLE":
            return None
        return f"({arguments[0]})" if outside_brackets(arguments[0]) & _OPERATORS else arguments[0]

    inner = "".join(token.text for token in tokens(formula)[1:-1]) if is_wrapped else formula
    return with_calls(inner, unwrapped)


def words_in(formula: str) -> set[str]:
    """The defined names that a formula uses, and its functions, in capitals."""
    found = tokens(formula)
    names = {scope_and_name(text)[1].upper() for kind, text, _ in found if kind == "name"}
    return names | {function_of(text) for kind, text, _ in found if kind == "open"} - {"", "{"}


def is_relative(formula: str) -> bool:
    """Whether copying it would change it."""
    return shifted(formula, 1, 1) != with_addresses(formula, str)


def mentioning(sheets: Iterable[str]) -> Callable[[str], object]:
    """A quick test that passes every formula with one of these sheets' names in it."""
    spelt = "|".join(re.escape(sheet.replace("'", "''")) for sheet in sheets)
    search = re.compile(f"(?:{spelt})'?!" if spelt else "(?!)", re.IGNORECASE).search
    return lambda formula: "!" in formula and search(formula)
