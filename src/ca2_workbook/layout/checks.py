"""Live checks. An error value or text where a number should be never passes.

Columns are compared row by row, in workings. Engines disagree on functions of whole ranges inside
SUMPRODUCT, and two ranges stop lining up when someone inserts a row in one of them.
"""

from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from ca2_workbook.layout.blocks import (
    Cell,
    Column,
    Formula,
    Sheet,
    Text,
)
from ca2_workbook.layout.placing import wording
from ca2_workbook.spreadsheets.engine import Calculated

TOLERANCE = 1e-9
CHECK_HEADINGS = ("What is tested", "Worst difference", "Tolerance", "Status")
FLOOR = 0.01  # a value below this share of its scale is judged as if it were that large


class Figures(NamedTuple):
    """A column whose lowest and highest values are shown beside a check."""

    label: Text
    column: str
    style: str


@dataclass(frozen=True)
class Check:
    what: Text
    difference: str  # a formula for the worst difference, or for a count of faults
    tolerance: str = "[tolerance]"  # a formula, or "" when nothing but 0 will do
    otherwise: str = '"FAIL"'  # a formula for the status when it does not hold
    applies: str = ""  # a formula; when it is false the status is N/A
    where: str = ""  # the key of the workings to link to
    looks_at: Figures | None = None
    cells_expected: int = 0  # typed beside it on the Checks sheet, and `[expected]` in its formula
    warning: str = ""  # for the terminal, if it asks for review


def count_check(what: Text, faults: str, where: str = "") -> Check:
    return Check(what, faults, tolerance="", where=where)


def review_check(
    what: Text,
    excess: str,
    where: str = "",
    tolerance: str = "[tolerance]",
    looks_at: Figures | None = None,
) -> Check:
    return Check(what, excess, tolerance, otherwise='"REVIEW"', where=where, looks_at=looks_at)


def worst_of(what: str, column: str) -> Check:
    return Check(what, f"MAX([{column}:all])", where=column)


def all_numbers(sheet: Sheet) -> Check:
    """No error, text or blank in the sheet's table."""
    keys = [sheet.qualified(c.key) for c in sheet.tables[0].columns]
    cells = f"[{keys[0]}..{keys[-1]}]"
    # An inserted row or column is no fault. Numbers in one could hide a blank, but not an error.
    return Check(
        f"{sheet.name}: no cell holds an error, text or a blank",
        f"MAX([expected]-COUNT({cells}),1*ISERROR(SUM({cells})))",
        tolerance="",
        where=keys[0],
        cells_expected=len(keys) * len(sheet.tables[0].index),
    )


def outside_zero_to_one(cells: str) -> str:
    """A formula counting the values that cannot be probabilities."""
    return f'COUNTIF({cells},"<0")+COUNTIF({cells},">1")'


def difference_column(
    key: str, heading: str, model: str, check: str, scale: str = "", group: str = ""
) -> Column:
    """How far the model's column is from its second calculation, row by row."""
    floor = f"[floor]*{scale}" if scale else "[floor]"
    return Column(
        f"{key}_difference",
        heading,
        unit="difference",
        formula=f"ABS([{model}]-{check})/MAX(ABS({check}),{floor})",
        notation="|model − here| / max(|here|, floor)",
        method="The relative difference between the model's figure and the one here.",
        style="difference",
        group=group,
        width=10,
    )


def check_cells(check: Check, number: int) -> list[Cell]:
    """What the check tests, its worst difference, its tolerance and its status."""
    key, meaning = f"check{number}", f"Check: {wording(check.what)}"
    difference, tolerance = f"[{key}_difference]", f"[{key}_tolerance]"
    verdict = f'CHOOSE(1+({difference}-{tolerance}>0),"OK",{check.otherwise})'
    if check.applies:
        status = f'IF({check.applies},{verdict},"N/A")'
    else:
        status = f'IF(ISNUMBER({difference}),{verdict},"FAIL")'
    figure = "difference" if check.tolerance else "general"
    allowed = Formula(check.tolerance) if check.tolerance else 0
    found = Formula(check.difference.replace("[expected]", f"[{key}_expected]"))
    return [
        Cell(check.what, "label", f"{key}_what", meaning=meaning),
        Cell(found, figure, f"{key}_difference", meaning=meaning),
        Cell(allowed, "difference", f"{key}_tolerance", meaning=f"{meaning} (tolerance)"),
        Cell(Formula(status), "status", key, meaning=f"{meaning} (status)"),
    ]


def unmet(calculation: Calculated, status: str, sheet: str = "") -> list[str]:
    """What the checks on a sheet test, for those whose status is FAIL or is REVIEW."""
    prefix = f"{sheet}." if sheet else ""
    found = []
    for number in count(1):
        key = f"{prefix}check{number}"
        if key not in calculation.areas:
            break
        shown = calculation.value(key)
        if (shown if shown in ("OK", "REVIEW", "N/A") else "FAIL") == status:
            found.append(str(calculation.value(f"{key}_what")))
    return found


def every_failure(calculation: Calculated) -> list[str]:
    """The failing checks on the Checks sheet, then those on any sheet with checks of its own."""
    lists = [key.removesuffix(".check1") for key in calculation.areas if key.endswith(".check1")]
    own = [
        f"{calculation.areas[f'{key}.check1'].sheet}: {what}"
        for key in lists
        for what in unmet(calculation, "FAIL", key)
    ]
    return [*unmet(calculation, "FAIL"), *own]
