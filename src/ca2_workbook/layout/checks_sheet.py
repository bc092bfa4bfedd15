"""The Checks sheet: a line for each kind of check, and then every check."""

from collections.abc import Sequence
from typing import NamedTuple

from ca2_workbook.layout.blocks import Cell, Formula, Link, Listing, Sheet
from ca2_workbook.layout.checks import CHECK_HEADINGS, Check, check_cells
from ca2_workbook.layout.placing import BANNER, wording

_SUMMARY_HEADINGS = ("Kind of check", "Checks", "Failing", "To review", "Status", "What they test")
_LIST_HEADINGS = (*CHECK_HEADINGS, "Workings", "Figures looked at", "Lowest", "Highest")
_WIDTHS = (62, 10, 10, 9, 9, 39, 10, 10)


class KindOfCheck(NamedTuple):
    name: str
    tests: str  # what its checks test, in one line
    checks: Sequence[Check]


def checks_sheet(kinds: Sequence[KindOfCheck], purpose: str) -> Sheet:
    """It holds the two counts, and the status that each sheet repeats."""
    summary, listed, number = [], [], 0
    for position, kind in enumerate((kind for kind in kinds if kind.checks), start=1):
        statuses = f"[check{number + 1}..check{number + len(kind.checks)}]"
        summary.append(_kind_row(kind, f"kind{position}", statuses))
        listed.append([Cell(kind.name, "band label"), *[Cell(None, "band")] * 7])
        for check in kind.checks:
            number += 1
            link = Cell(Link(check.where, "Show") if check.where else None)
            listed.append([*check_cells(check, number), link, *_figures(check, number)])
    blocks = [
        Listing([*summary, _total_row(len(summary))], _SUMMARY_HEADINGS, (1, 1, 1, 1, 1, 3)),
        Listing(listed, _LIST_HEADINGS, holds_headings=True),
    ]
    return Sheet("Checks", "Checks", purpose, blocks, tab="check", widths=_WIDTHS, landscape=True)


def _kind_row(kind: KindOfCheck, key: str, statuses: str) -> list[Cell]:
    # Counted against a typed total, so that a blank fails and an inserted row does not.
    passed = "".join(f'-COUNTIF({statuses},"{word}")' for word in ("OK", "N/A"))
    figures: tuple[tuple[str, int | Formula, str], ...] = (
        ("checks", len(kind.checks), "number of checks"),
        ("failed", Formula(f"[{key}_checks]{passed}-[{key}_review]"), "checks that fail"),
        ("review", Formula(f'COUNTIF({statuses},"REVIEW")'), "checks to review"),
    )
    verdict = f'IF([{key}_failed]=0,CHOOSE(1+([{key}_review]>0),"OK","REVIEW"),"FAIL")'
    return [
        Cell(kind.name, "label", f"{key}_name", meaning="Kind of check"),
        *(
            Cell(content, "whole", f"{key}_{figure}", meaning=f"{kind.name}: {meaning}")
            for figure, content, meaning in figures
        ),
        Cell(Formula(verdict), "status", meaning=f"{kind.name}: status"),
        Cell(kind.tests, "note"),
    ]


def _total_row(kinds: int) -> list[Cell]:
    def total(figure: str, key: str, meaning: str, name: str = "") -> Cell:
        formula = Formula(f"SUM([kind1_{figure}..kind{kinds}_{figure}])")
        return Cell(formula, "whole result", key, name, meaning)

    verdict = 'IF([checks_failed]=0,"OK",[checks_failed]&" FAILED")'
    banner = '"Checks: "&[verdict]&IF([checks_to_review]>0,", "&[checks_to_review]&" to REVIEW","")'
    return [
        Cell("All checks", "label result"),
        total("checks", "checks_made", "Number of checks"),
        total("failed", "checks_failed", "Checks that fail", "checks_failed"),
        total("review", "checks_to_review", "Checks to review", "checks_to_review"),
        Cell(Formula(verdict), "status result", "verdict", meaning="Verdict"),
        Cell(Formula(banner), "text result", BANNER, meaning="Shown at the top of every sheet"),
    ]


def _figures(check: Check, number: int) -> list[Cell]:
    meaning = f"Check: {wording(check.what)} (figures)"
    if check.cells_expected:
        count = Cell(check.cells_expected, "whole", f"check{number}_expected", meaning=meaning)
        return [Cell("Cells that should hold a number", "note"), count, Cell()]
    if not check.looks_at:
        return [Cell()] * 3
    label, column, style = check.looks_at
    return [
        Cell(label, "text", meaning=meaning),
        *(
            Cell(Formula(f"{end}([{column}:all])"), style, meaning=meaning)
            for end in ("MIN", "MAX")
        ),
    ]
