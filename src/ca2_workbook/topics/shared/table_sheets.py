"""A sheet for each life table, with its commutation columns and factors, and its select rates."""

import re
from dataclasses import replace
from typing import NamedTuple

from ca2_workbook.common import life_columns
from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Column,
    Formula,
    Listing,
    Paragraph,
    Sheet,
    Table,
    live,
)
from ca2_workbook.layout.verification import INFINITE
from ca2_workbook.settings.limits import SHARE
from ca2_workbook.tables.life_table import RADIX
from ca2_workbook.topics.shared.mortality import Mortality


class LawFormulas(NamedTuple):
    """A law's force of mortality summed over a year of age, written two ways."""

    force: str
    force_again: str
    notation: str

    @staticmethod
    def on(mortality: Mortality, formula: str) -> str:
        """The formula with its parameters taken from this table's sheet."""
        return re.sub(r"\[(A|B|c|u|n|mu|omega|alpha)\]", rf"[{mortality.key}.\1]", formula)


_GOMPERTZ = LawFormulas(
    "[B]*[c]^[age]*([c]-1)/LN([c])", "[B]*([c]^([age]+1)-[c]^[age])/LN([c])", "B cˣ (c − 1) / ln c"
)
LAWS = {
    "makeham": LawFormulas(
        f"[A]+{_GOMPERTZ.force}", f"[A]+{_GOMPERTZ.force_again}", f"A + {_GOMPERTZ.notation}"
    ),
    "gompertz": _GOMPERTZ,
    "weibull": LawFormulas(
        "[u]*(([age]+1)^([n]+1)-[age]^([n]+1))",
        "[u]*([age]+1)^([n]+1)*(1-([age]/([age]+1))^([n]+1))",
        "u ((x + 1)ⁿ⁺¹ − xⁿ⁺¹)",
    ),
    "constant_force": LawFormulas("[mu]", "[mu]", "μ"),
}
_LAW_NOTE = (
    "This table is closed at its last age, which lowers its annuities near that age. Questions use "
    "the law itself, and are not affected."
)
_CLOSING_NOTE = (
    "The closing row is one year past the last age. Nobody is alive, and every sum is 0."
)


def force_at(mortality: Mortality, age: str) -> tuple[str, str]:
    """The formula and notation of a law's force at an exact age, which is a reference to a cell."""
    assert mortality.law
    alpha = ("[alpha]", "α") if "alpha" in mortality.law.parameters else ("1", "1")
    formula, notation = {
        "makeham": ("[A]+[B]*[c]^{}", "A + B cˣ"),
        "gompertz": ("[B]*[c]^{}", "B cˣ"),
        "weibull": ("[u]*([n]+1)*{}^[n]", "u (n + 1) xⁿ"),
        "de_moivre": (f"{alpha[0]}/([omega]-{{}})", f"{alpha[1]} / (ω − x)"),
        "constant_force": ("[mu]", "μ"),
    }[mortality.law.name]
    return LawFormulas.on(mortality, formula).format(age), notation


def sheet_name(mortality: Mortality) -> str:
    return f"Table {mortality.number}"


def checked_key(mortality: Mortality) -> str:
    """The key of the sheet that works the table out again."""
    return f"rates{mortality.number}"


def sheet(mortality: Mortality) -> Sheet:
    table, blocks = mortality.table, list[Block]()
    if mortality.law:
        given = mortality.law.parameters
        cells = [Cell(n, "general", key, f"{mortality.key}_{key}", key) for key, n in given.items()]
        blocks.append(Listing([cells], list(given)))
    if mortality.is_constant:
        blocks.append(_at_any_age())
    else:
        age = replace(life_columns.ages(table), group="Life table", name=f"{mortality.key}_age")
        columns = [age, *_life_table(mortality), *_commutation(), *_factors()]
        blocks.append(Table(table.ages, columns, _CLOSING_NOTE))
        if mortality.endless_law:
            blocks.append(Paragraph(_LAW_NOTE, "purpose"))
    return Sheet(
        sheet_name(mortality),
        f"{sheet_name(mortality)}: {table.name}",
        live("Ultimate mortality with no loading, at the workbook's [interest_words] interest."),
        blocks,
        key=mortality.key,
        tab="input",
        widths=(30, 14, 30, 14) if mortality.is_constant else (),
        landscape=True,
    )


def _at_any_age() -> Listing:
    """Under a constant force, age makes no difference."""

    def series(first: str, discount: str) -> str:
        ratio = f"{discount}*(1-[qx:cell])"
        return f'IF({ratio}<1-[slowest_fall],{first}/(1-{ratio}),"{INFINITE}")'

    def row(key: str, label: str, formula: str, in_symbols: str, reciprocal: str) -> list[Cell]:
        """The figure times the reciprocal of its form in μ and i is 1, where it is finite."""
        gap = f"ABS(N([{key}:cell])*{reciprocal}-1*ISNUMBER([{key}:cell]))"
        return [
            Cell(label, "label"),
            Cell(Formula(formula), "factor", key, meaning=label),
            Cell(in_symbols, "notation"),
            Cell(Formula(gap), "difference", f"{key}_difference", meaning=f"{label}: difference"),
        ]

    v, twice, q = "[discount_factor]", "[twice:cell]", "[qx:cell]"
    i, p, dies = "(1+[interest_rate])", "EXP(-[mu])", "(1-EXP(-[mu]))"
    rows = [
        row("qx", "Death rate", f"1-{p}", "q = 1 − exp(−μ)", f"1/{dies}"),
        row("ex", "Expectation of life", f"(1-{q})/{q}", "e = p / q", "(EXP([mu])-1)"),
        row(
            "annuity", "Whole life annuity-due", series("1", v), "ä = 1 / (1 − v p)", f"(1-{p}/{i})"
        ),
        row(
            "assurance",
            "Whole life assurance",
            series(f"{v}*{q}", v),
            "A = v q ä",
            f"({i}-{p})/{dies}",
        ),
        row("twice", "Discount, at twice the force", f"{v}*{v}", "v²", f"{i}*{i}"),
        row(
            "second_moment",
            "Second moment of the assurance",
            series(f"{twice}*{q}", twice),
            "²A = v² q / (1 − v² p)",
            f"({i}*{i}-{p})/{dies}",
        ),
    ]
    return Listing(rows, ("At any age", "Value", "In notation", "Check: difference"))


def _life_table(mortality: Mortality) -> list[Column]:
    table = mortality.table
    if table.kind == "lx":
        lives, rates = life_columns.typed_survivors(table), life_columns.DEATH_RATE
    else:
        lives, rates = life_columns.survivors_from_rates(RADIX), life_columns.typed_rates(table.qx)
    if mortality.law:
        formula, notation = "1/([omega]-[age])", "1 / (ω − x)"
        if "alpha" in mortality.law.parameters:
            formula, notation = f"1-(1-{formula})^[alpha]", f"1 − (1 − {notation})^α"
        if law := LAWS.get(mortality.law.name):
            formula, notation = f"1-EXP(-({law.force}))", f"1 − exp(−({law.notation}))"
        rates = Column(
            "qx",
            "Death rate",
            symbol="qₓ",
            unit="a year",
            formula=f"IF([age]<MAX([age:all]),{formula},1)",
            notation=notation,
            method="From the law's parameters above the table. It is 1 at the last age.",
            width=10,
        )
    expectation = Column(
        "ex",
        "Expectation of life",
        symbol="eₓ",
        unit="whole years",
        formula="(1-[qx])*(1+[ex:next])",
        closing=0,
        notation="(1 − qₓ) (1 + eₓ₊₁)",
        method="The curtate expectation: complete years still to be lived.",
        style="ratio",
    )
    return [lives, life_columns.deaths(), replace(rates, name=f"{mortality.key}_qx"), expectation]


def _commutation() -> list[Column]:
    def discounted(key: str, heading: str, formula: str, notation: str, group: str = "") -> Column:
        return Column(
            key,
            f"Discounted {heading}",
            symbol=f"{key}ₓ",
            formula=formula,
            notation=notation,
            method=f"The {heading}, discounted to age 0.",
            style="lives",
            group=group,
        )

    total = life_columns.commutation_sum
    return [
        discounted(
            "D", "survivors", "[lx]*[discount_factor]^[age]", "vˣ lₓ", group="Commutation columns"
        ),
        total("N", "D"),
        total("S", "N"),
        discounted("C", "deaths", "[dx]*[discount_factor]^([age]+1)", "vˣ⁺¹ dₓ"),
        total("M", "C"),
        total("R", "M"),
    ]


def _factors() -> list[Column]:
    return [
        Column(
            "assurance",
            "Whole life assurance",
            symbol="Aₓ",
            unit="per 1",
            formula="[discount_factor]*([qx]+(1-[qx])*[assurance:next])",
            closing=0,
            notation="v (qₓ + (1 − qₓ) Aₓ₊₁)",
            method="Pays 1 at the end of the year of death.",
            group="Factors",
            width=10,
        ),
        Column(
            "second_moment",
            "Its second moment",
            symbol="²Aₓ",
            unit="per 1",
            formula="[discount_factor]*[discount_factor]*([qx]+(1-[qx])*[second_moment:next])",
            closing=0,
            notation="v² (qₓ + (1 − qₓ) ²Aₓ₊₁)",
            method="The same assurance at twice the force of interest.",
            width=10,
        ),
        Column(
            "annuity",
            "Whole life annuity-due",
            symbol="äₓ",
            unit="per 1 a year",
            formula="1+[discount_factor]*(1-[qx])*[annuity:next]",
            closing=0,
            notation="1 + v (1 − qₓ) äₓ₊₁",
            method="Pays 1 at the start of each year of life.",
            style="annuity",
        ),
    ]


def select_sheet(mortality: Mortality) -> Sheet:
    select = mortality.table.select
    assert select
    age = Column(
        "age",
        "Age at selection",
        symbol="[x]",
        unit="years",
        values=select.ages,
        method="Each age at which a life can be selected.",
        style="whole",
    )
    years = [
        Column(
            f"year{duration}",
            f"Policy year {duration + 1}",
            symbol=f"q[x]{f'+{duration}' if duration else ''}",
            unit="a year",
            values=rates,
            method="The select death rate, as supplied and set out by age at selection.",
            role="data",
            limits=SHARE,
        )
        for duration, rates in enumerate(zip(*select.rates, strict=True))
    ]
    return Sheet(
        f"Select {mortality.number}",
        f"Select rates of table {mortality.number}",
        "A row follows one life from selection. After it, the ultimate rates apply.",
        [Table(select.ages, [age, *years])],
        key=mortality.select_key,
        tab="input",
        landscape=select.period > 8,
    )
