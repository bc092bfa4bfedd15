"""Every premium again, from the commutation columns."""

from dataclasses import replace

from ca2_workbook.exam.checking.workings import workings_sheet
from ca2_workbook.exam.lookups import age_after, at_age, later_age, linked
from ca2_workbook.exam.parameters import MONEY, MONEY_A_YEAR, PER_UNIT
from ca2_workbook.exam.results import SOURCES
from ca2_workbook.layout.blocks import Column, Sheet, Table
from ca2_workbook.layout.checks import Check, count_check, difference_column, worst_of

_UNIT, _COVER, _KEY = "[rate_unit]", "[cover]", "second"
_COMPARED = {
    "whole_life": "Scenario 1: whole life rate agrees with commutation columns",
    "term": "Scenario 1: term rate agrees with commutation columns",
    "identity": "Scenario 1: A = 1 − dä at every priced age",
    "impaired": "Scenario 2: impaired rate agrees with commutation columns",
    "ratio": "Scenario 2: ratio to standard agrees with commutation columns",
    "premium": "Scenario 3: basic premium agrees with commutation columns",
    "benefits": "Scenario 3: present value of claims agrees with commutation columns",
    "new": "Scenario 3: part for the new policy agrees with commutation columns",
    "basic": "Scenario 3: part for the basic policy agrees with commutation columns",
    "total": "Scenario 3: option premium by the equation of value is the sum of those parts",
    "share": "Scenario 3: share of the basic premium agrees with commutation columns",
}


def sheet(scenario1: Sheet, factors: Sheet) -> Sheet:
    rates = [
        linked(scenario1, "age", group="1. Commutation values for Scenarios 1 and 2"),
        *_for_the_rates(),
        replace(_rate("whole_life", "Whole life", "[M]/[N]", "Mₓ / Nₓ"), group="2. Rates again"),
        _rate("term", "Term", "([M]-[later_M])/([N]-[later_N])", "(Mₓ − Mₓ₊ₙ) / (Nₓ − Nₓ₊ₙ)"),
        _rate("impaired", "Impaired", "[impaired_M]/[impaired_N]", "M′ₓ / N′ₓ"),
        *_rate_differences(),
    ]
    age = linked(factors, "age", group="4. Commutation values for Scenario 3")
    option = [
        replace(age, key="option_age"),
        *_for_the_option(),
        *_option_values(),
        *_option_differences(),
    ]
    return workings_sheet(
        "Second route",
        _KEY,
        "every premium again",
        "Each premium from the Commutation sheet, with no use of the model's factors. "
        "Scenario 3 is on the right.",
        [Table(scenario1.tables[0].index, rates), Table(factors.tables[0].index, option)],
    )


def _fetched(key: str, symbol: str, column: str, age: str) -> Column:
    life, _, letter = column.rpartition("_")
    when = "at entry" if age.endswith(("[age]", "[option_age]")) else "then"
    return Column(
        key,
        f"{life.title() or 'Standard'} {letter} {when}",
        symbol=symbol,
        formula=at_age(f"commutation.{column}", age),
        method="Looked up on the Commutation sheet.",
        style="lives" if letter.isupper() else "factor",
        width=10,
    )


def _for_the_rates() -> list[Column]:
    return [
        later_age("term_years", "n", group=""),
        *(_fetched(letter, f"{letter}ₓ", letter, "[age]") for letter in "NM"),
        *(_fetched(f"later_{letter}", f"{letter}ₓ₊ₙ", letter, "[later_age]") for letter in "NM"),
        *(_fetched(f"impaired_{one}", f"{one}′ₓ", f"impaired_{one}", "[age]") for one in "NM"),
    ]


def _for_the_option() -> list[Column]:
    def if_impaired(letter: str, factor: str, symbol: str) -> Column:
        return Column(
            f"takers_{letter}",
            f"{letter} then, if all were impaired",
            symbol=f"{letter}°",
            formula=f"[date_D]*{at_age(f'commutation.impaired_{factor}', '[date_age]')}",
            notation=f"Dₓ₊ₘ {symbol}′ₓ₊ₘ",
            method="The commutation value for the survivors at the option date, as impaired lives.",
            style="lives",
            width=10,
        )

    then = later_age("option_years", "m", group="")
    return [
        replace(then, key="date_age", formula=age_after("[option_years]", "[option_age]")),
        *(_fetched(f"entry_{letter}", f"{letter}ₓ", letter, "[option_age]") for letter in "DNM"),
        *(_fetched(f"date_{letter}", f"{letter}ₓ₊ₘ", letter, "[date_age]") for letter in "DNM"),
        Column(
            "date_premium",
            "Standard premium then",
            symbol="Pₓ₊ₘ",
            formula="IF([date_N]>0,[date_M]/[date_N],0)",
            notation="Mₓ₊ₘ / Nₓ₊ₘ",
            method="It is 0 if nobody lives to the option date.",
            width=10,
        ),
        if_impaired("N", "annuity", "ä"),
        if_impaired("M", "assurance", "A"),
    ]


def _rate(key: str, heading: str, ratio: str, notation: str) -> Column:
    return Column(
        key,
        f"{heading} rate",
        unit=PER_UNIT,
        formula=f"{_UNIT}*{ratio}",
        notation=f"U {notation}",
        method="Discounted deaths over discounted survivors, for the years of cover.",
        style="money",
        width=9.5,
    )


def _option_values() -> list[Column]:
    def money(key: str, heading: str, formula: str, notation: str, method: str) -> Column:
        return Column(
            key,
            heading,
            unit=MONEY_A_YEAR,
            formula=formula,
            notation=notation,
            method=method,
            style="money",
            width=9,
        )

    benefits = money(
        "benefits",
        "All claims",
        "([basic_sum_assured]*([entry_M]-[option_take_up]*[date_M])"
        "+[option_take_up]*([basic_sum_assured]+[additional_sum_assured])*[takers_M])/[entry_D]",
        "[S₁ (Mₓ − w Mₓ₊ₘ) + w (S₁ + S₂) M°] / Dₓ",
        "Every claim on standard mortality, with the claims of those who opt replaced.",
    )
    return [
        replace(benefits, unit=MONEY, group="5. The option again"),
        money(
            "new",
            "Part for the new policy",
            "[option_take_up]*[additional_sum_assured]*([takers_M]-[date_premium]*[takers_N])"
            "/([entry_N]-[date_N])",
            "w S₂ (M° − Pₓ₊ₘ N°) / (Nₓ − Nₓ₊ₘ)",
            "Claims less premiums on the new policy, spread over the option premiums.",
        ),
        money(
            "basic",
            "Part for the basic policy",
            "[option_take_up]*[basic_sum_assured]"
            "*([takers_M]-[date_M]-[entry_M]/[entry_N]*([takers_N]-[date_N]))/([entry_N]-[date_N])",
            "w S₁ [M° − Mₓ₊ₘ − Pₓ (N° − Nₓ₊ₘ)] / (Nₓ − Nₓ₊ₘ)",
            "The change in claims less premiums on the basic policy, spread in the same way.",
        ),
        money("total", "Option premium", "[new]+[basic]", "O₁ + O₂", "The sum of the two parts."),
    ]


def _rate_differences() -> list[Column]:
    identity = "(1-[discount_rate]*[scenario1.annuity])"
    return [
        difference_column(
            "whole_life",
            "Whole life",
            "scenario1.whole_life",
            "[whole_life]",
            _UNIT,
            "3. Differences from the model",
        ),
        difference_column("term", "Term", "scenario1.term", "[term]", _UNIT),
        difference_column("impaired", "Impaired", "scenario2.whole_life", "[impaired]", _UNIT),
        difference_column("ratio", "Ratio", "scenario2.ratio", "[impaired]/[whole_life]"),
        replace(
            difference_column("identity", "A against 1 − dä", "scenario1.assurance", identity),
            method="The model's assurance and annuity must satisfy A = 1 − dä.",
        ),
        _miscopied("standard", *_unlike("age", "whole_life", "term")),
        _miscopied("impaired", *_unlike("impaired", "ratio")),
    ]


def _option_differences() -> list[Column]:
    def against(key: str, heading: str, model: str, here: str = "", group: str = "") -> Column:
        return difference_column(
            key, heading, f"scenario3.{model}", here or f"[{key}]", _COVER, group
        )

    basic_premium = "[basic_sum_assured]*[entry_M]/[entry_N]"
    return [
        against(
            "premium",
            "Basic premium",
            "basic_premium",
            basic_premium,
            "6. Differences from the model",
        ),
        against("benefits", "All claims", "benefits"),
        against("new", "New policy", "new_policy_cost"),
        against("basic", "Basic policy", "basic_policy_cost"),
        against("total", "Option premium", "option_premium"),
        Column(
            "share_difference",
            "Share of the basic premium",
            unit="difference",
            formula=f"ABS([scenario3.share]*{basic_premium}-[total])/MAX(ABS([total]),[floor]*[cover])",
            method="The model's share of the basic premium here, against the option premium here.",
            style="difference",
        ),
        _miscopied("parts", *_unlike("new_policy_cost", "basic_policy_cost", "share")),
        _miscopied(
            "option",
            *(f"([{copy}]<>[option_age])" for copy in ("scenario3.age", "results.option_age")),
            "(ABS([results.option_premium]-[scenario3.option_premium])>[noise]*[cover])",
        ),
    ]


def _unlike(*keys: str) -> list[str]:
    return [f"([results.{key}]<>[{SOURCES[key]}])" for key in keys]


def _miscopied(key: str, *faults: str) -> Column:
    return Column(
        f"{key}_miscopied",
        f"{key.title()} miscopied",
        unit="cells",
        formula="+".join(faults),
        method="How many of this age's figures on Results differ from the cells that they repeat.",
        style="whole",
        width=9.5,
    )


def checks() -> list[Check]:
    parts = "SUM([scenario3.new_policy_loss..scenario3.basic_policy_loss])"
    return [
        *(worst_of(what, f"{_KEY}.{key}_difference") for key, what in _COMPARED.items()),
        Check(
            "Scenario 3: the losses on the two policies add up to the loss per life who opts",
            f"ABS(SUM([scenario3.loss:all])-{parts})/{_COVER}",
            where="scenario3.loss",
        ),
    ]


def of_the_copies() -> list[Check]:
    def faults(*keys: str) -> str:
        return "+".join(f"SUM([{_KEY}.{key}_miscopied:all])" for key in keys)

    return [
        count_check(
            "Results: it repeats Scenarios 1 and 2",
            faults("standard", "impaired"),
            f"{_KEY}.standard_miscopied",
        ),
        count_check(
            "Results: it repeats Scenario 3", faults("parts", "option"), f"{_KEY}.parts_miscopied"
        ),
    ]
