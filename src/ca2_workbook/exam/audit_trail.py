"""The audit trail, from which a fellow student could rebuild the model."""

from collections.abc import Sequence

from ca2_workbook.basis import Basis
from ca2_workbook.common.audit_trail import TRAIL_HEADINGS, trail_of, trail_sheet
from ca2_workbook.exam import about, parameters
from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Heading,
    Link,
    Listing,
    Paragraph,
    Sheet,
    Text,
    live,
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
    "Premiums are paid annually in advance, and claims at the end of the year of death.",
    "There are no expenses, commission, profit, lapses, tax or reserves.",
    "An impaired life's death rate is the multiple times the standard rate.",
    "Everyone is a standard life until the option date. From then on those who opt are impaired, "
    "on both policies, and those who decline stay standard.",
    "The new policy is charged the standard rate for the age reached at the option date.",
    "All policyholders pay the option premium until the option date or earlier death.",
)
_MADE = (
    "The table is correct and suits this market: both sexes, smokers and non-smokers alike.",
    "Mortality is no lighter just after underwriting, and does not improve over time.",
    "Lives enter at exact ages, and everyone alive at the table's last age dies within that year.",
    "The multiple applies to the death rate for life, and the result is capped at 1.",
    "Premiums and sums assured stay level, and the rate of interest is earned on all money held.",
    "The take-up is a share of those alive at the option date. It is the same at every age, and "
    "always for the whole of the additional sum assured.",
    "Today's standard rates will still be on sale at the option date.",
)
_METHODS = {
    "Standard": "The table gives the chance of dying at each age. The factors are then worked "
    "backwards from a closing row, one year past the table's last age, where they are 0.",
    "Impaired": "The same recursions, on death rates that are k times standard.",
    "Scenario 1": "By the equation of value, premium × annuity = sum assured × assurance. For the "
    "term policy, both factors are cut off at the end of the term.",
    "Scenario 2": "The whole life equation of value on impaired factors, against Scenario 1.",
    "Scenario 3": "The equation of value at entry is: claims = standard premiums + option "
    "premium × temporary annuity. Each side is valued for three groups of lives. The premium "
    "is then split by the loss on each of the two policies of a life who opts.",
}
_CHECKS = (
    "Reasonableness checks test what is expected but not certain, so they ask for review and do "
    "not fail. The Reasonableness sheet holds the figures that they look at.",
    "Inputs and data are tested against their ranges, and each calculation sheet for errors, text "
    "and blanks. The Results sheet is compared with the cells that it repeats.",
    "Accuracy checks hold on every valid basis. Each whole life factor, and every premium, is "
    "worked out again by a "
    "second route that starts from the typed cells, and the worst relative difference must be "
    "within the tolerance. A figure near zero is judged against the floor times its sum assured. "
    "Other workings are tested only through the premiums that they lead to.",
    "Each fund takes the model's premiums for one chosen entry age. What is left after the last "
    "claim is discounted to entry and divided by the most cover that the entrants could hold. That "
    "too must be within the tolerance.",
    "Published values are to the right of the Commutation sheet's table. Each sums the discounted "
    "deaths or survivors from its age on, and divides by lx. They are compared for as long as a "
    "control total of lx, below them, shows that the table is still AM92.",
    "To the right of the Reasonableness sheet's table is the share of the oldest priced lives who "
    "reach the life table's last age.",
)
_PARTS = {"model_part": "Part 1. The model", "checks_part": "Part 2. The check workings"}
_QUOTED = {
    "interest_rate": "interest_words",
    "option_take_up": "take_up_words",
    "basic_sum_assured": "basic_words",
    "additional_sum_assured": "additional_words",
    "rate_unit": "unit_words",
}


def sheet(basis: Basis, table: LifeTable, model: Sequence[Sheet], checks: Sequence[Sheet]) -> Sheet:
    origin = provenance(table, basis.table_warnings(table))
    blocks: list[Block] = [
        Listing([[Cell(Link(key, title))] for key, title in _PARTS.items()], spans=(4,)),
        Heading("Objective"),
        Paragraph(about.OBJECTIVE),
        Heading("Data and its checks"),
        *(Paragraph(f"{label}: {text}") for label, text in origin),
        Paragraph(_DATA_CHECKS),
        Heading("Assumptions given"),
        *(Paragraph(f"•  {assumption}") for assumption in _GIVEN),
        Heading("Assumptions made"),
        *(Paragraph(f"•  {assumption}") for assumption in _MADE),
        _part("model_part"),
        Heading(Link("Parameters")),
        Paragraph(
            "The basis as it now stands, and its symbols. A prime (′) marks an impaired life."
        ),
        _symbols(basis),
        *(
            block
            for other in model
            for block in trail_of(other, _METHODS.get(other.name, about.CONTENTS[other.name]))
        ),
        _part("checks_part"),
        Heading(Link("Checks")),
        *(Paragraph(f"•  {check}") for check in _CHECKS),
        *(block for workings in checks for block in trail_of(workings)),
    ]
    return trail_sheet(blocks)


def _part(key: str) -> Listing:
    return Listing([[Cell(_PARTS[key], "section group", key)]], spans=(4,))


def _symbols(basis: Basis) -> Listing:
    rows: list[tuple[str, str, Text, str]] = [
        (
            item.key,
            item.label,
            live(f"{item.symbol} = [{_QUOTED.get(item.key, item.key)}]"),
            f"An input, named {item.name}: {item.limits}.",
        )
        for item in parameters.inputs(basis)
    ]
    fixed = "Typed, and following no input."
    rows += [
        ("scenario1.age", "Entry ages, Scenarios 1 and 2", _ages("scenario1"), fixed),
        ("option.age", "Entry ages, Scenario 3", _ages("option"), fixed),
        ("discount_factor", "Discount factor", "v = 1 / (1 + i)", "The value of 1 due in a year."),
        ("discount_rate", "Rate of discount", "d = 1 − v", "Used only in the check A = 1 − dä."),
        ("cover", "Total sum assured", "S₁ + S₂", "The cover of a life who opts."),
        ("tolerance", "Tolerance", "", "The relative difference within which two values agree."),
        ("floor", "Floor", "", "Stops a figure near zero making a tiny difference look large."),
        ("noise", "Rounding noise", "", "An option premium below this share of cover charts as 0."),
    ]
    cells = [
        [Cell(Link(key)), Cell(label), Cell(symbol, "notation", meaning=label), Cell(words)]
        for key, label, symbol, words in rows
    ]
    return Listing(cells, TRAIL_HEADINGS)


def _ages(sheet: str) -> Text:
    return live(f"x = [{sheet}.age:first] to [{sheet}.age:last]")
