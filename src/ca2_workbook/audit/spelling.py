"""Formulas with the differences between programs' spellings taken out."""

import re
from collections.abc import Mapping
from functools import lru_cache

from ca2_workbook.files.addresses import sheet_prefix

_SHEET = r"(?:'(?:[^']|'')+'|[^\W\d][\w.]*|#REF)!"
_CELL = r"\$?[A-Z]{1,3}\$?\d+(?![\w(])"
_TOKEN = re.compile(
    r'(?P<text>"(?:[^"]|"")*")'
    rf"|(?P<sheet>{_SHEET})?(?P<cells>{_CELL}(?::(?:{_SHEET})?{_CELL})?|(?:#REF!|\$?#REF!\$?\d*)+)"
    r"|(?P<word>[^\W\d][\w.]*)"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)"
    r"|\s+",
    re.IGNORECASE,
)


def canonical(formula: str, sheet: str, *, own_cells: bool = True, other_cells: bool = True) -> str:
    """The formula without spaces, case, dollar signs or needless sheet names.

    References to its own sheet, or to others, can be masked to leave only its form.
    """

    def respelt(token: re.Match[str]) -> str:
        if token["text"]:
            return token["text"]
        if token["cells"]:
            target = _sheet_name(token["sheet"] or "") or sheet.upper()
            if not (own_cells if target == sheet.upper() else other_cells):
                return "@"
            corners = re.sub(rf"{_SHEET}(?=.)|\$", "", token["cells"]).upper().split(":")
            return f"[{target}]{':'.join(dict.fromkeys(corners))}"
        if token["number"]:
            return repr(float(token["number"]))
        return (token["word"] or "").upper().removeprefix("_XLFN.")

    return _TOKEN.sub(respelt, formula).removeprefix("=").removeprefix("+")


def form(formula: str) -> str:
    return canonical(formula, "", own_cells=False, other_cells=False)


def sheets_used(formula: str) -> set[str]:
    return {_sheet_name(token["sheet"]) for token in _TOKEN.finditer(formula) if token["sheet"]}


def with_sheets_renamed(formula: str, renames: Mapping[str, str]) -> str:
    prefixes = {old.upper(): sheet_prefix(new) for old, new in renames.items()}

    def renamed(token: re.Match[str]) -> str:
        prefix = prefixes.get(_sheet_name(token["sheet"] or ""))
        return prefix + token["cells"] if prefix else token[0]

    return _TOKEN.sub(renamed, formula)


@lru_cache(maxsize=1024)
def _sheet_name(prefix: str) -> str:
    return prefix.removesuffix("!").strip("'").replace("''", "'").upper()
