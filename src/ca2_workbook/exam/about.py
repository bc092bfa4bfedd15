"""The first sheet: what the workbook is for, its answers, and how to find your way round it."""

from collections.abc import Sequence

from ca2_workbook.basis import Basis
from ca2_workbook.common.about import about_sheet
from ca2_workbook.exam.parameters import MONEY_A_YEAR, PER_UNIT
from ca2_workbook.layout.blocks import Block, Cell, Formula, Heading, Listing, Sheet, Text, live
from ca2_workbook.layout.checks import Check, count_check

OBJECTIVE = (
    "A marketing actuary wants theoretical premium rates for protection products at older ages. "
    "Scenario 1 prices whole life and term assurance for standard lives. Scenario 2 prices whole "
    "life assurance for impaired lives. Scenario 3 finds the extra premium for an option to buy "
    "more cover later, at standard rates and with no evidence of health."
)
CONTENTS = {
    "Parameters": "The eight inputs, each typed once.",
    "Data": "The life table, where it came from, and a chart of its death rates.",
    "Standard": "Life table, assurance and annuity factors for standard lives.",
    "Impaired": "The same for impaired lives.",
    "Scenario 1": "Whole life and term assurance rates.",
    "Scenario 2": "Impaired whole life rates, against standard.",
    "Option factors": "The factors that Scenario 3 needs, at entry and at the option date.",
    "Scenario 3": "The option's equation of value, its premium, and that premium's two parts.",
    "Results": "Four charts, and the figures that they plot.",
    "Checks": "Every check with its status. The next four sheets hold their workings.",
    "Reasonableness": "The figures that show why the results have their size and shape.",
    "Commutation": "Whole life factors by commutation columns, and any published values.",
    "Second route": "Every premium again, from those columns.",
    "Funds": "The premiums at an age that you choose, run off year by year.",
    "Audit trail": "What every column does: first the model, then the check workings.",
}
# Each headline by the column of Results that it quotes, with its label and its unit.
HEADLINES: dict[str, tuple[Text, Text]] = {
    "whole_life": ("Whole life", PER_UNIT),
    "term": (live("[term_years]-year term"), PER_UNIT),
    "impaired": ("Whole life, impaired", PER_UNIT),
    "option_premium": ("Option premium", MONEY_A_YEAR),
}
ROWS_QUOTED = ("first", "middle", "last")


def sheet(basis: Basis, others: Sequence[Sheet]) -> Sheet:
    *rates, option = HEADLINES
    answers: list[Block] = [
        Heading(live("Annual premiums, at [interest_words] interest")),
        _quoted("Scenarios 1 and 2", "age", rates),
        _quoted("Scenario 3", "option_age", [option]),
    ]
    contents = [(other.name, CONTENTS[other.name]) for other in others]
    return about_sheet(basis.title, OBJECTIVE, contents, answers=answers, widths=(12, 12, 12, 34))


def _quoted(heading: str, ages: str, keys: Sequence[str]) -> Listing:
    def line(key: str) -> list[Cell]:
        label, unit = HEADLINES[key]
        figures = (
            Cell(
                Formula(f"[results.{key}:{row}]"),
                "money result",
                f"{key}_{row}",
                meaning="Headline",
            )
            for row in ROWS_QUOTED
        )
        return [
            Cell(label, "label", meaning="Headline"),
            *figures,
            Cell(unit, "note", meaning="Unit"),
        ]

    at_ages = (live(f"Age [results.{ages}:{row}]") for row in ROWS_QUOTED)
    return Listing(list(map(line, keys)), (heading, *at_ages, "Unit"))


def checks() -> list[Check]:
    return [
        count_check(
            f"About: its {key.replace('_', ' ')} figures repeat Results",
            "+".join(f"([about.{key}_{row}]<>[results.{key}:{row}])" for row in ROWS_QUOTED),
            f"about.{key}_first",
        )
        for key in HEADLINES
    ]
