"""The first sheet: what the workbook is for and how to find your way round it."""

from collections.abc import Sequence

from ca2_workbook.basis import Basis
from ca2_workbook.common.about import about_sheet, statements
from ca2_workbook.layout.blocks import Sheet
from ca2_workbook.tables.built_in import provenance
from ca2_workbook.tables.life_table import LifeTable

OBJECTIVE = (
    "A marketing actuary wants theoretical premium rates for protection products at older ages. "
    "Scenario 1 prices whole life and term assurance for standard lives. Scenario 2 prices whole "
    "life assurance for impaired lives. Scenario 3 finds the extra premium for an option to buy "
    "more cover later, at standard rates and with no evidence of health."
)
CONTENTS = {
    "Parameters": "The eight inputs, each typed once.",
    "Data": "The life table as supplied, where it came from, and a chart of its death rates.",
    "Standard": "Life table, assurance and annuity factors for standard lives.",
    "Impaired": "The same for impaired lives.",
    "Scenario 1": "Whole life and term assurance rates.",
    "Scenario 2": "Impaired whole life rates, against standard, and as an age rating.",
    "Scenario 3 factors": "The factors at entry and at the option date.",
    "Scenario 3": "The option's equation of value, and its premium.",
    "Scenario 3 parts": "That premium in two parts: the losses on the new and the basic policy.",
    "Results": "The results side by side, with four charts.",
    "Checks": "A line for each kind of check, and then every check with its status.",
    "Review 1": "Workings: the figures that show Scenario 1 to be reasonable, and explain it.",
    "Review 2": "Workings: the same for Scenario 2.",
    "Review 3": "Workings: the same for Scenario 3.",
    "Check standard": "Workings: standard factors by commutation columns.",
    "Check impaired": "Workings: impaired factors by commutation columns.",
    "Check rates": "Workings: the rates of Scenarios 1 and 2 by a second route.",
    "Check option": "Workings: the option premium by a second route.",
    "Check fund": "Workings: a Scenario 1 fund, year by year, at an age you choose.",
    "Check option fund": "Workings: the same for Scenario 3.",
    "Check published": "Workings: AM92 factors against the printed tables.",
    "Audit trail": "What every column does: first the model, then the check workings.",
}


def sheet(basis: Basis, table: LifeTable, others: Sequence[Sheet]) -> Sheet:
    origin = provenance(table, basis.table_warnings(table))
    contents = [(other.name, CONTENTS[other.name]) for other in others]
    sources = statements("The life table it was built with", origin)
    return about_sheet(basis.title, OBJECTIVE, contents, sources)
