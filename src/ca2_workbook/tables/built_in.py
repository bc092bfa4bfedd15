"""The tables that need no file."""

import csv
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import accumulate
from math import exp
from pathlib import Path
from typing import NamedTuple

from ca2_workbook.tables.laws import Law
from ca2_workbook.tables.life_table import RADIX, LifeTable, SelectRates

AM92_CREDIT = (
    "AM92 is the work of the Continuous Mortality Investigation (CMI Report 17, 1999): "
    "UK male assured lives, 1991-94."
)
_SAME_SURVIVAL = 1e-7  # lx printed to four decimals is well within this; rounder copies are not


class Published(NamedTuple):
    factor: str
    age: int
    interest: float
    value: float

    @property
    def decimals(self) -> int:
        return 3 if self.factor == "ä" else 5


# As printed in the UK profession's Formulae and Tables for Examinations.
AM92_PUBLISHED = (
    Published("A", 47, 0.04, 0.29635),
    Published("A", 50, 0.04, 0.32907),
    Published("A", 58, 0.04, 0.42896),
    Published("A", 60, 0.04, 0.45640),
    Published("A", 40, 0.06, 0.12313),
    Published("²A", 50, 0.04, 0.13065),
    Published("²A", 60, 0.04, 0.23723),
    Published("ä", 30, 0.04, 21.834),
    Published("ä", 55, 0.04, 15.873),
    Published("ä", 65, 0.04, 12.276),
)


def _rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="ascii", newline="") as file:
        return list(csv.DictReader(file))


@cache
def am92() -> LifeTable:
    rows = _rows("am92.csv")
    first_age = int(rows[0]["age"])
    select = [(row["q_select_0"], row["q_select_1"]) for row in rows if row["q_select_0"]]
    return LifeTable(
        "AM92",
        first_age,
        "lx",
        tuple(float(row["lx"]) for row in rows),
        source=(("Source", "Built in, as lx to the four decimals printed for the exams."),),
        notes=(
            "AM92 is a select table. These are its ultimate rates.",
            "Rounding makes lx 0 from age 117, and makes the rate derived from it fall from 114 "
            "to 115.",
        ),
        select=SelectRates(first_age, tuple(tuple(map(float, rates)) for rates in select)),
    )


@cache
def sult() -> LifeTable:
    law = Law("makeham", {"A": 0.00022, "B": 0.0000027, "c": 1.124})
    hazards = accumulate(map(law.hazard, range(20, 130)), initial=0.0)
    origin = (
        "Built in, as the Standard Ultimate Life Table of Dickson, Hardy and Waters, from "
        "Makeham's law with A = 0.00022, B = 0.0000027 and c = 1.124."
    )
    lives = tuple(float(f"{RADIX * exp(-hazard):.15g}") for hazard in hazards)
    return LifeTable("SULT", 20, "lx", lives, source=(("Source", origin),))


@cache
def illustrative() -> LifeTable:
    law = Law("makeham", {"A": 0.0007, "B": 0.00005, "c": 10**0.04})
    hazards = list(accumulate(map(law.hazard, range(13, 130)), initial=0.0))
    origin = (
        "Built in. Derived, not copied from the printed table: Makeham's law with A = 0.0007, "
        "B = 0.00005 and c = 10^0.04, which it follows from age 13, and l20 = 9,617,802."
    )
    credit = (
        "The Illustrative Life Table is from Actuarial Mathematics, by Bowers, Gerber, Hickman, "
        "Jones and Nesbitt (Society of Actuaries, 1997)."
    )
    lives = tuple(float(f"{9_617_802 * exp(hazards[20 - 13] - h):.15g}") for h in hazards)
    return LifeTable("ILT", 13, "lx", lives, (("Source", origin), ("Credit", credit)))


def _english(name: str, soa_number: int) -> LifeTable:
    origin = (
        f"Built in, as qx to five decimals, from table {soa_number} of the Society of Actuaries' "
        "collection. Its lx follows from those rates, so may differ a little from the printed lx."
    )
    credit = (
        "English Life Table No. 15 (1990-92) is the work of the Office for National Statistics."
    )
    rates = tuple(float(row[name]) for row in _rows("elt15.csv") if row[name])
    return LifeTable(name, 0, "qx", rates, (("Source", origin), ("Credit", credit)))


def _pensioners(name: str) -> LifeTable:
    rows = _rows("pensioners.csv")
    origin = (
        f"Built in. Derived, not copied from the printed table: the base table {name[:5]} with "
        "the 92 series reduction factors for the year 2020, as qx to six decimals."
    )
    credit = (
        f"{name[:5]} and its reduction factors are the work of the Continuous Mortality "
        "Investigation."
    )
    rates = tuple(float(row[name]) for row in rows)
    source = (("Source", origin), ("Credit", credit))
    return LifeTable(name, int(rows[0]["age"]), "qx", rates, source)


class BuiltIn(NamedTuple):
    load: Callable[[], LifeTable]
    summary: str


BUILT_IN = {
    "AM92": BuiltIn(am92, "UK male assured lives, 1991-94, with select rates (CMI)"),
    "PMA92C20": BuiltIn(
        partial(_pensioners, "PMA92C20"), "UK male pensioners in 2020, derived from the CMI's PMA92"
    ),
    "PFA92C20": BuiltIn(
        partial(_pensioners, "PFA92C20"),
        "UK female pensioners in 2020, derived from the CMI's PFA92",
    ),
    "SULT": BuiltIn(sult, "The Standard Ultimate Life Table (Dickson, Hardy and Waters)"),
    "ILT": BuiltIn(illustrative, "The Illustrative Life Table (Bowers and others), from its law"),
    "ELT15M": BuiltIn(
        partial(_english, "ELT15M", 1705), "English Life Table 15, males, 1990-92 (ONS)"
    ),
    "ELT15F": BuiltIn(
        partial(_english, "ELT15F", 1704), "English Life Table 15, females, 1990-92 (ONS)"
    ),
}


def is_am92(table: LifeTable) -> bool:
    """Whether the table's content is AM92 Ultimate from its first age on, whatever its radix."""
    standard = am92()
    start = max(table.first_age, standard.first_age)
    if not table.lives(start) or not standard.lives(start):
        return False
    return all(
        abs(table.lives(age) / table.lives(start) - standard.lives(age) / standard.lives(start))
        <= _SAME_SURVIVAL
        for age in range(start, max(table.ages.stop, standard.ages.stop))
    )


def provenance(table: LifeTable, warnings: Sequence[str] = ()) -> list[tuple[str, str]]:
    """Where the table came from, what was done to it and what to beware of, as (label, text)."""
    statements = [
        ("Table", table.name),
        *table.source,
        ("Credit", AM92_CREDIT if is_am92(table) else ""),
        ("Treatment", " ".join(table.notes)),
        *(("Warning", warning) for warning in warnings or table.warnings),
    ]
    return [(label, text) for label, text in statements if text]
