"""AM92 against the printed tables, for as long as the table is AM92."""

from math import fsum

from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Formula,
    Heading,
    Listing,
)
from ca2_workbook.layout.checks import Check, review_check
from ca2_workbook.tables.built_in import AM92_PUBLISHED, Published, is_am92
from ca2_workbook.tables.life_table import LifeTable

_HEADINGS = (
    "Factor",
    "Age",
    "Interest",
    "Value for all lives",
    "Decimals",
    "For one life",
    "Printed",
    "Difference",
)
WIDTHS = (7, 6, 8, 16, 9, 11, 9, 11)
# What each factor pays for, and the years from the age x until that payment.
_SUMS = {
    "A": ("[lx:all]*[qx:all]", "[age:all]+1-{x}"),
    "²A": ("[lx:all]*[qx:all]", "[age:all]+1-{x}"),
    "ä": ("[lx:all]", "[age:all]-{x}"),
}


def covered(table: LifeTable) -> list[Published]:
    """The printed values that this table should reproduce."""
    return [v for v in AM92_PUBLISHED if v.age >= table.first_age] if is_am92(table) else []


def comparison(table: LifeTable) -> list[Block]:
    """For the margin of the Commutation sheet, whose survivors and death rates it sums."""
    rows = [_row(printed, number) for number, printed in enumerate(covered(table))]
    if not rows:
        return []
    worst = Formula(f"MAX([gap0..gap{len(rows) - 1}])")
    return [
        Heading("Against Formulae and Tables for Examinations"),
        Listing(rows, _HEADINGS),
        _figures(("Worst difference", worst, "difference", "worst")),
        Heading("Is the table still AM92?"),
        _control_total(table),
    ]


def _row(printed: Published, number: int) -> list[Cell]:
    meaning, x = f"Printed {printed.factor} at age {printed.age}", f"[at{number}:cell]"
    paid, years = _SUMS[printed.factor]
    growth = f"(1+[interest{number}:cell])"
    growth = f"({growth}*{growth})" if printed.factor == "²A" else growth
    total = f"SUMPRODUCT(([age:all]>={x})*{paid}/{growth}^({years.format(x=x)}))"
    lives = f"INDEX([lx:all],MATCH({x},[age:all],0))"
    here = f"ROUND([total{number}:cell]/{lives},[decimals{number}:cell])"
    cells: tuple[tuple[float | Formula, str, str], ...] = (
        (printed.age, "whole", "at"),
        (printed.interest, "percent", "interest"),
        (Formula(total), "lives", "total"),
        (printed.decimals, "whole", "decimals"),
        (Formula(here), "printed strong", "here"),
        (printed.value, "printed", "value"),
        (Formula(f"ABS([here{number}:cell]-[value{number}:cell])"), "difference", "gap"),
    )
    return [
        Cell(printed.factor, "label"),
        *(Cell(value, style, f"{key}{number}", meaning=meaning) for value, style, key in cells),
    ]


def _control_total(table: LifeTable) -> Listing:
    built = fsum(age * lives for age, lives in zip(table.ages, table.lx, strict=True)) / table.lx[0]
    now = Formula("SUMPRODUCT([data.age:all],[data.lx:all])/[data.lx:first]")
    return _figures(
        ("Control total of AM92: the sum of age × lx, over the first lx", built, "lives", "built"),
        ("Control total of the table now on the Data sheet", now, "lives", "now"),
        (
            "1 if they agree, 0 if not",
            Formula("1*(ABS([now]/[built]-1)<=[tolerance])"),
            "whole",
            "same",
        ),
    )


def _figures(*figures: tuple[str, float | Formula, str, str]) -> Listing:
    rows = [
        [Cell(label, "label"), Cell(value, style, key, meaning=label)]
        for label, value, style, key in figures
    ]
    return Listing(rows, spans=(7, 1))


CHECKS = (
    review_check(
        Formula(
            'IF([commutation.same]=1,"The table is still AM92",'
            '"Not compared: table is no longer AM92")'
        ),
        "1-[commutation.same]",
        "commutation.same",
        tolerance="",
    ),
    Check(
        "AM92: factors round to the printed values",
        "[commutation.worst]",
        applies="[commutation.same]=1",
        where="commutation.worst",
    ),
)
