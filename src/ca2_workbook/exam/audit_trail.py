"""The audit trail, from which a fellow student could rebuild the model."""

from collections.abc import Sequence

from ca2_workbook.basis import Basis
from ca2_workbook.exam import about, parameters
from ca2_workbook.layout import guide
from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Heading,
    Link,
    Listing,
    Paragraph,
    Sheet,
)
from ca2_workbook.tables.built_in import provenance
from ca2_workbook.tables.life_table import LifeTable

_DATA_CHECKS = (
    "The Checks sheet tests that every value is a number, that ages are consecutive, that lx is "
    "never negative and never rises, that there are lives at every priced age, and that standard "
    "and impaired death rates lie between 0 and 1."
)
_GIVEN = (
    "Mortality follows the table's ultimate rates at every age, and interest is constant.",
    "Premiums are level and paid annually in advance. Claims are paid at the end of the year of "
    "death.",
    "There are no expenses, commission, profit, lapses, tax or reserves.",
    "An impaired life's death rate is the multiple times the standard rate.",
    "Everyone is a standard life until the option date. From then on those who opt are impaired, "
    "and those who decline stay standard.",
    "The new policy is charged the standard rate for the age reached at the option date.",
    "All policyholders pay the option premium until the option date or earlier death.",
)
_MADE = (
    "Lives enter at exact ages.",
    "Those who opt buy the whole of the additional sum assured.",
    "A life who opts is impaired on both policies, so the option premium also pays for the loss "
    "on the basic policy.",
    "An impaired death rate is capped at 1.",
    "Everyone alive at the table's last age dies within that year. A term or an option date past "
    "that age finds nobody alive.",
)
_CHECKS = (
    "Inputs and data are tested against their ranges. Accuracy checks hold on every valid basis: "
    "each factor and premium is worked out again by a second route that starts from the typed "
    "cells, and the largest relative difference must be within the tolerance on the Parameters "
    "sheet. Published values are compared while the table is AM92. Reasonableness checks test "
    "the shape of the results; they may properly not hold on an unusual basis, so they ask for "
    "review and do not fail. The workings follow."
)


def sheet(basis: Basis, table: LifeTable, model: Sequence[Sheet], checks: Sequence[Sheet]) -> Sheet:
    origin = provenance(table, basis.oldest_priced_age)
    blocks: list[Block] = [
        Heading("Objective"),
        Paragraph(about.OBJECTIVE),
        Heading("Data and its checks"),
        *(Paragraph(f"{label}: {text}") for label, text in origin),
        Paragraph(_DATA_CHECKS),
        Heading("Assumptions given"),
        *(Paragraph(f"•  {assumption}") for assumption in _GIVEN),
        Heading("Assumptions made"),
        *(Paragraph(f"•  {assumption}") for assumption in _MADE),
        Heading(Link("Parameters")),
        Paragraph("The symbols used below. A prime (′) marks an impaired life."),
        _symbols(basis),
        *(block for other in model for block in guide.trail_of(other, about.CONTENTS[other.name])),
        Heading(Link("Checks")),
        Paragraph(_CHECKS),
        *(block for workings in checks for block in guide.trail_of(workings)),
    ]
    return guide.trail_sheet(blocks)


def _symbols(basis: Basis) -> Listing:
    rows = [
        (item.key, item.label, item.symbol, f"An input, named {item.name}: {item.limits}.")
        for item in parameters.inputs(basis)
    ]
    rows += [
        ("discount_factor", "Discount factor", "v = 1 / (1 + i)", "The value of 1 due in a year."),
        ("discount_rate", "Rate of discount", "d = 1 − v", "Used only in the check A = 1 − dä."),
    ]
    cells = [
        [Cell(Link(key)), Cell(label), Cell(symbol, "notation"), Cell(words)]
        for key, label, symbol, words in rows
    ]
    return Listing(cells, guide.TRAIL_HEADINGS)
