"""The columns of the Reasonableness sheet."""

from dataclasses import replace
from functools import partial

from ca2_workbook.exam.lookups import at_age
from ca2_workbook.exam.parameters import MONEY_A_YEAR, PER_UNIT
from ca2_workbook.layout.blocks import Column
from ca2_workbook.layout.verification import NOT_AVAILABLE

_figure = partial(Column, width=9.5)
_rate = partial(_figure, unit=PER_UNIT, style="money")
_share = partial(_figure, unit="%", style="percent")


def of_scenario1() -> list[Column]:
    v, assurance = "[discount_factor]", "scenario1.assurance"
    return [
        _figure(
            "qx",
            "Death rate",
            symbol="qₓ",
            unit="a year",
            formula=at_age("standard.qx"),
            method="Looked up on the Standard sheet.",
            group="1. Mortality and factors",
        ),
        _share(
            "growth",
            "Growth to the next age",
            formula=f"IF([qx]>0,{at_age('standard.qx', '[age]+1')}/[qx]-1,0)",
            notation="qₓ₊₁ / qₓ − 1",
            method="How fast the death rate compounds with age.",
        ),
        _figure(
            "retreat",
            "Factors moved the wrong way by",
            formula=f"MAX(0,ABS({v}-[{assurance}])-ABS({v}-[{assurance}:previous]))",
            opening=0,
            method="With age, the assurance should close on v, and so the annuity on 1. Those are "
            "their values when death within the year is certain.",
            style="annuity",
        ),
        replace(_rise("whole_life", "scenario1.whole_life"), group="2. Rise from the age before"),
        _rise("term", "scenario1.term"),
        _rise("impaired", "scenario2.whole_life"),
        _rate(
            "first_year",
            "Cost of the first year",
            symbol="U v qₓ",
            formula=f"[rate_unit]*{v}*[qx]",
            method="The premium for the first year's cover alone.",
            group="3. Bounds on the term rate",
        ),
        _rate(
            "last_year",
            "Cost of the last year",
            symbol="U v qₓ₊ₙ₋₁",
            formula=f"[rate_unit]*{v}*{at_age('standard.qx', '[scenario1.later_age]-1')}",
            method="The premium for the cover of the term's last year alone.",
        ),
        _rate(
            "outside",
            "Term rate outside them by",
            formula="MAX(0,MIN([first_year],[last_year])-[scenario1.term],[scenario1.term]-MAX([first_year],[last_year]))",
            method="A level premium is an average of the yearly costs, so this should be 0.",
        ),
        _share(
            "dying",
            "Dying within the term",
            symbol="ₙqₓ",
            formula="1-[scenario1.survival]",
            method="The chance that the term policy pays.",
            group="4. Term against whole life",
        ),
        _share(
            "term_share",
            "Term over whole life",
            formula="[scenario1.term]/[scenario1.whole_life]",
            method="The term rate as a share of the whole life rate.",
        ),
        _rate(
            "gap",
            "Whole life less term",
            formula="[scenario1.whole_life]-[scenario1.term]",
            method="The gap in money.",
        ),
    ]


def _rise(key: str, rate: str) -> Column:
    return _rate(
        f"{key}_rise",
        f"{key.replace('_', ' ').capitalize()} rate",
        formula=f"[{rate}]-[{rate}:previous]",
        opening=0,
        method="This age's rate less that of the age before. The first age has none, and holds 0.",
    )


def of_scenario2() -> list[Column]:
    return [
        _figure(
            "sooner",
            "Claim comes sooner",
            symbol="A′ₓ / Aₓ",
            unit="ratio",
            formula="[scenario2.assurance]/[scenario1.assurance]",
            method="How many times as much an impaired life's claim is worth.",
            style="ratio",
            group="5. Impaired against standard",
        ),
        _figure(
            "fewer",
            "Fewer premiums",
            symbol="äₓ / ä′ₓ",
            unit="ratio",
            formula="[scenario1.annuity]/[scenario2.annuity]",
            method="How many times as much each premium must raise. The two ratios multiply to "
            "the impaired rate over the standard rate.",
            style="ratio",
        ),
        _premiums_to_exceed("standard", "scenario1.whole_life"),
        _premiums_to_exceed("impaired", "scenario2.whole_life"),
        *_age_rating(),
    ]


def _premiums_to_exceed(lives: str, rate: str) -> Column:
    return _figure(
        f"{lives}_to_exceed",
        f"{lives.title()} premiums to pass the sum",
        unit="number",
        formula=f"INT([rate_unit]/[{rate}])+1",
        method=f"How many {lives} whole life premiums it takes to exceed the sum assured.",
        style="whole",
    )


def _age_rating() -> list[Column]:
    def premium(key: str, heading: str, age: str, symbol: str) -> Column:
        formula, method = at_age("standard.premium", age), "Looked up on the Standard sheet."
        return _figure(key, heading, symbol=symbol, unit="per 1", formula=formula, method=method)

    cheaper = "SUMPRODUCT(1*([standard.premium:all]*(1+[tolerance])<[scenario2.premium]))"
    is_between = "AND([part_year]>=-[tolerance],[part_year]<=1+[tolerance])"
    return [
        _figure(
            "age_below",
            "Oldest age that pays less",
            symbol="z",
            unit="years",
            formula=f"[data.age:first]+MAX(0,{cheaper}-1)",
            method="Found by counting the ages at which a standard life pays less than this one.",
            style="whole",
            group="6. The standard age that pays the impaired premium",
        ),
        premium("below", "Standard premium at that age", "[age_below]", "P(z)"),
        premium("above", "And a year older", "[age_below]+1", "P(z + 1)"),
        _figure(
            "part_year",
            "Part of that year",
            symbol="f",
            unit="years",
            formula="IF([above]>[below],([scenario2.premium]-[below])/([above]-[below]),-1)",
            notation="(P′ₓ − P(z)) / (P(z + 1) − P(z))",
            method="How far the impaired premium lies between the standard ones at two "
            "neighbouring "
            "ages. It is −1 if they fall.",
            style="ratio",
        ),
        _figure(
            "age_rating",
            "Age rating",
            unit="years",
            formula=f'IF({is_between},[age_below]+[part_year]-[age],"{NOT_AVAILABLE}")',
            notation="z + f − x",
            method="The years to add to the age for a standard life to pay the impaired premium. "
            "It is given only if that premium does lie between the two.",
            style="years strong",
            width=12,
        ),
    ]


def of_scenario3() -> list[Column]:
    impaired_premium = at_age("impaired.premium", "[option.later_age]")
    return [
        _figure(
            "undercharge",
            "Premium forgone",
            unit=MONEY_A_YEAR,
            formula=f"[cover]*({impaired_premium}-[option.later_premium])",
            notation="(S₁ + S₂) (P′ₓ₊ₘ − Pₓ₊ₘ)",
            method="The extra that an impaired life would pay for the whole cover, bought new.",
            style="money",
        ),
        _figure(
            "estimate",
            "Rough estimate",
            unit=MONEY_A_YEAR,
            formula="[option_take_up]*[undercharge]*[option.impaired_annuity]*[option.endowment]/[option.temporary_annuity]",
            notation="w × premium forgone × ä′ₓ₊ₘ ₘEₓ / äₓ:ₘ⌉",
            method="It treats both policies as new. That overstates the cost, because the basic "
            "policy's reserve already covers part of its claim.",
            style="money strong",
        ),
        _figure(
            "above_estimate",
            "Premium above the estimate",
            unit=MONEY_A_YEAR,
            formula="MAX(0,ABS([scenario3.option_premium])-ABS([estimate]))",
            method="It should be 0.",
            style="money",
        ),
    ]
