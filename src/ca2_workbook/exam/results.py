"""The results side by side, with their charts."""

from collections.abc import Sequence
from dataclasses import replace

from ca2_workbook.exam import charts
from ca2_workbook.exam.lookups import linked
from ca2_workbook.layout.blocks import (
    Beside,
    Column,
    Gap,
    Sheet,
    Table,
    Text,
    live,
)

# key here, the column that it repeats, and its heading here
_Copies = tuple[tuple[str, str, Text], ...]
_RATES: _Copies = (
    ("age", "scenario1.age", "Age at entry"),
    ("whole_life", "scenario1.whole_life", "Whole life, standard"),
    ("term", "scenario1.term", live("[term_years]-year term, standard")),
    ("impaired", "scenario2.whole_life", "Whole life, impaired"),
    ("ratio", "scenario2.ratio", "Impaired over standard"),
)
_OPTION: _Copies = (
    ("option_age", "scenario3.age", "Age at entry"),
    ("new_policy_cost", "scenario3.new_policy_cost", "Part for the new policy"),
    ("basic_policy_cost", "scenario3.basic_policy_cost", "Part for the basic policy"),
    ("option_premium", "scenario3.option_premium", "Option premium"),
    ("share", "scenario3.share", "Share of the basic premium"),
)
SOURCES = {key: source for key, source, _ in (*_RATES, *_OPTION)}
_ANSWERS = ("whole_life", "term", "impaired", "option_premium")
_WITHOUT_NOISE = "IF(ABS([scenario3.option_premium])>[noise]*[cover],[scenario3.option_premium],0)"
_WHY_WITHOUT_NOISE = (
    "From the Scenario 3 sheet. Rounding noise is shown as 0, so that a free option charts as free."
)
_AGE_WIDTH, _WIDTH, _GUTTER, _CHART_WIDTH = 6.5, 9.5, 1.5, 56


def sheet(scenarios: Sequence[Sheet]) -> Sheet:
    by_key = {scenario.key: scenario for scenario in scenarios}

    def table(group: str, copies: _Copies) -> Table:
        columns: list[Column] = []
        for key, source, heading in copies:
            sheet_key, column = source.split(".")
            copy = linked(by_key[sheet_key], column, group=group * (not columns))
            width = _WIDTH if columns else _AGE_WIDTH
            style = copy.style + " result" * (key in _ANSWERS)
            if key == "option_premium":
                copy = replace(copy, formula=_WITHOUT_NOISE, method=_WHY_WITHOUT_NOISE)
            columns.append(replace(copy, key=key, heading=heading, width=width, style=style))
        return Table(by_key[sheet_key].tables[0].index, columns)

    rates, option = (
        table("Scenarios 1 and 2: premium rates", _RATES),
        table("Scenario 3: the option", _OPTION),
    )
    drawn = Beside(
        {
            0: [charts.RATES_CHART, charts.OPTION_CHART],
            1: [charts.IMPAIRED_CHART, charts.RATIO_CHART],
        }
    )
    widths = [_GUTTER, *(column.width for column in rates.columns)]
    # The charts start below the tables' frozen headings, so that none is cut in two.
    return Sheet(
        "Results",
        "Results",
        live(
            "Annual premiums in advance, at [interest_words] interest, with no expenses or profit."
        ),
        [Beside({0: [Gap(), drawn], 3: [rates], 3 + len(widths): [option]})],
        key="results",
        tab="result",
        widths=(_CHART_WIDTH, _CHART_WIDTH, *widths, *widths),
        landscape=True,
        holds_first_column=False,
    )
