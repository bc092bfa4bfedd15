"""The whole life factors again, by commutation columns from the typed table and inputs."""

from dataclasses import replace

from ca2_workbook.exam.checking import published
from ca2_workbook.exam.checking.workings import workings_sheet
from ca2_workbook.exam.factors import AGE, CLOSING_NOTE
from ca2_workbook.layout.blocks import Column, Formula, Sheet, Table
from ca2_workbook.layout.checks import Check, difference_column, worst_of
from ca2_workbook.tables.life_table import LifeTable

_RADIX = "[data.lx:first]"
_COMPARED = {
    "qx": "death rate q agrees with the typed table",
    "px": "survival rate p agrees with the typed table",
    "dx": "deaths equal survivors times q",
    "assurance": "assurance A agrees with commutation columns",
    "annuity": "annuity ä agrees with commutation columns",
    "premium": "premium P agrees with commutation columns",
}


def sheet(table: LifeTable) -> Sheet:
    columns = [
        replace(AGE, group="1. The typed table"),
        *_life_table(table),
        *_commutation("", "[lx]", "2. Standard lives"),
        *_standard_factors(),
        *_differences("standard", "", "3. Differences from the Standard sheet"),
        *_impaired_life_table(),
        *_commutation("impaired_", "[cohort]", ""),
        *_impaired_factors(),
        *_differences("impaired", "impaired_", "5. Differences from the Impaired sheet"),
    ]
    return workings_sheet(
        "Commutation",
        "commutation",
        "the whole life factors again",
        "From the typed table and inputs alone. Where the model works backward by recursion, this "
        "divides sums of discounted deaths and survivors.",
        [Table(table.ages, columns, CLOSING_NOTE)],
        published.comparison(table),
        published.WIDTHS,
    )


def _life_table(table: LifeTable) -> list[Column]:
    def faults(key: str, heading: str, formula: str, method: str) -> Column:
        return Column(
            key, heading, unit="faults", formula=formula, method=method, style="whole", width=9
        )

    lives = Column(
        "lx",
        "Survivors",
        symbol="lₓ",
        unit="lives",
        formula="[data.lx]",
        closing=0,
        method="As typed.",
        style="lives",
    )
    if table.kind == "qx":
        rebuilt, method = "[lx:previous]*(1-[data.qx:previous])", "Rebuilt from the typed rates."
        lives = replace(lives, formula=rebuilt, opening=Formula("[data.radix]"), method=method)
    return [
        lives,
        Column(
            "qx",
            "Death rate",
            symbol="qₓ",
            unit="a year",
            formula="IF([lx]>0,1-[lx:next]/[lx],1)",
            closing=1,
            notation="1 − lₓ₊₁ / lₓ",
            method="From the survivors alone.",
        ),
        faults(
            "age_gap",
            "Ages out of step",
            "([age:next]<>[age]+1)+([standard.age]<>[age])+([impaired.age]<>[age])",
            "0 if the next age is a year older, and Standard and Impaired have this age.",
        ),
        faults("rise", "Rise in survivors", "1*([lx:next]>[lx])", "1 if lx rises at the next age."),
    ]


def _impaired_life_table() -> list[Column]:
    survivors = "[cohort:previous]*(1-[impaired_qx:previous])"
    return [
        Column(
            "impaired_qx",
            "Death rate",
            symbol="q′ₓ",
            unit="a year",
            formula="IF([qx]=1,1,MIN(1,[mortality_multiple]*[qx]))",
            closing=1,
            notation="min(1, k qₓ), and 1 where qₓ = 1",
            method="From the standard rate on this sheet.",
            group="4. Impaired lives",
        ),
        Column(
            "cohort",
            "Survivors, restarted",
            symbol="l′ₓ",
            unit="lives",
            formula=f"IF([impaired_qx:previous]<1,{survivors},{_RADIX})",
            opening=Formula(_RADIX),
            notation="l′ₓ₋₁ (1 − q′ₓ₋₁), or the first lₓ if q′ₓ₋₁ = 1",
            method="Once q′ reaches 1 nobody is left, and ordinary commutation columns give 0/0. "
            "A fresh cohort starts at the next age, so that every age is still checked.",
            style="lives",
        ),
    ]


def _commutation(life: str, lives: str, group: str) -> list[Column]:
    """`life` starts each key, and is empty for standard lives."""
    prime = "′" * bool(life)

    def column(letter: str, heading: str, formula: str, notation: str, method: str) -> Column:
        symbol = f"{letter}{prime}ₓ"
        return Column(
            life + letter,
            heading,
            symbol=symbol,
            formula=formula,
            closing=0,
            notation=notation,
            method=method,
            style="lives",
        )

    def total(letter: str, of: str) -> Column:
        later = f"IF([{life}qx]<1,[{life}{letter}:next],0)" if life else f"[{letter}:next]"
        notation = f"{of}{prime}ₓ + {of}{prime}ₓ₊₁ + …"
        method = "Summed from this age until nobody is left."
        return column(letter, f"Sum of {of}", f"[{life}{of}]+{later}", notation, method)

    survivors = column(
        "D",
        "Discounted survivors",
        f"{lives}/(1+[interest_rate])^[age]",
        f"vˣ l{prime}ₓ",
        "The survivors, discounted from age x to age 0.",
    )
    deaths = column(
        "C",
        "Discounted deaths",
        f"[{life}D]*[{life}qx]/(1+[interest_rate])",
        f"v D{prime}ₓ q{prime}ₓ",
        "The year's deaths, discounted from its end, at age x + 1, to age 0.",
    )
    return [replace(survivors, group=group), deaths, total("N", "D"), total("M", "C")]


def _factor(key: str, symbol: str, formula: str, notation: str, method: str) -> Column:
    is_annuity = key.endswith("annuity")
    return Column(
        key,
        "Annuity-due" if is_annuity else "Assurance",
        symbol=symbol,
        unit="per 1",
        formula=formula,
        closing=0,
        notation=notation,
        method=method,
        style="annuity" if is_annuity else "factor",
    )


def _standard_factors() -> list[Column]:
    method = "Where nobody is left, death within the year is certain and the factor is {}."
    return [
        _factor(
            "assurance",
            "Aₓ",
            "IF([lx]>0,[M]/[D],1/(1+[interest_rate]))",
            "Mₓ / Dₓ",
            method.format("v"),
        ),
        _factor("annuity", "äₓ", "IF([lx]>0,[N]/[D],1)", "Nₓ / Dₓ", method.format(1)),
    ]


def _impaired_factors() -> list[Column]:
    method = "From the commutation columns."
    return [
        _factor("impaired_assurance", "A′ₓ", "[impaired_M]/[impaired_D]", "M′ₓ / D′ₓ", method),
        _factor("impaired_annuity", "ä′ₓ", "[impaired_N]/[impaired_D]", "N′ₓ / D′ₓ", method),
    ]


def _differences(sheet: str, life: str, group: str) -> list[Column]:
    def against(key: str, heading: str, here: str, group: str = "") -> Column:
        return difference_column(f"{sheet}_{key}", heading, f"{sheet}.{key}", here, group=group)

    lives = f"[{sheet}.lx]"
    return [
        against("qx", "Death rate", f"[{life}qx]", group),
        against("px", "Survival rate", f"(1-[{life}qx])"),
        Column(
            f"{sheet}_dx_difference",
            "Deaths",
            unit="difference",
            formula=f"ABS([{sheet}.dx]-{lives}*[{life}qx])/IF({lives}>0,{lives},1)",
            method="The model's deaths against its survivors times the death rate here, as a "
            "share of those survivors.",
            style="difference",
            width=10,
        ),
        against("assurance", "Assurance", f"[{life}assurance]"),
        against("annuity", "Annuity-due", f"[{life}annuity]"),
        against("premium", "Premium", f"[{life}assurance]/[{life}annuity]"),
    ]


def checks() -> list[Check]:
    found = [
        worst_of(f"{sheet.title()}: {what}", f"commutation.{sheet}_{key}_difference")
        for sheet in ("standard", "impaired")
        for key, what in _COMPARED.items()
    ]
    first = "ABS([impaired.lx:first]/[data.lx:first]-1)"
    return [*found, Check("Impaired: lx starts from the table's radix", first, where="impaired.lx")]
