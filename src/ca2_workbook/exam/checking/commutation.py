"""Every factor again, by commutation columns that start from the typed table and inputs."""

from dataclasses import replace

from ca2_workbook.common import life_columns
from ca2_workbook.exam.factors import AGE, CLOSING_NOTE
from ca2_workbook.layout.blocks import Column, Formula, Sheet, Table
from ca2_workbook.layout.checks import Check, count_check, difference_column, worst_of
from ca2_workbook.tables.life_table import LifeTable

_RADIX = "[data.lx:first]"


def standard_sheet(table: LifeTable) -> Sheet:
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
        lives = replace(
            lives,
            formula="[lx:previous]*(1-[data.qx:previous])",
            opening=Formula("[data.radix]"),
            method="Rebuilt from the typed rates.",
        )
    columns = [
        replace(AGE, group="From the typed table"),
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
        _count(
            "age_gap",
            "Gap in the ages",
            "1*([age:next]<>[age]+1)",
            "1 if the next age is not a year older.",
        ),
        _count(
            "rise", "Rise in survivors", "1*([lx:next]>[lx])", "1 if lx is higher at the next age."
        ),
        *_commutation("lx", "l", restarts=False),
        Column(
            "assurance",
            "Assurance",
            symbol="Aₓ",
            unit="per 1",
            formula="IF([lx]>0,[M]/[D],1/(1+[interest_rate]))",
            notation="Mₓ / Dₓ",
            method="Where nobody is left, death within the year is certain and the factor is v.",
            group="Factors again",
        ),
        Column(
            "annuity",
            "Annuity-due",
            symbol="äₓ",
            unit="per 1",
            formula="IF([lx]>0,[N]/[D],1)",
            notation="Nₓ / Dₓ",
            method="Where nobody is left, only the first payment is made and the factor is 1.",
            style="annuity",
        ),
        Column(
            "premium",
            "Premium",
            symbol="Pₓ",
            unit="per 1",
            formula="[assurance]/[annuity]",
            closing=0,
            notation="Aₓ / äₓ",
            method="From the two factors here.",
        ),
        *_differences("standard", "[premium]"),
        _count(
            "links",
            "Links that differ from Data",
            "([standard.age]<>[age])+([standard.lx]<>[data.lx])",
            "How many of the model's two links at this age differ from the Data sheet.",
        ),
    ]
    return Sheet(
        "Check standard",
        "Check workings: standard factors",
        "The standard factors by commutation columns, from the typed table and inputs alone.",
        [Table(table.ages, columns, CLOSING_NOTE)],
        key="check_standard",
        tab="check",
        landscape=True,
    )


def impaired_sheet(table: LifeTable) -> Sheet:
    columns = [
        replace(AGE, group="From the typed table"),
        Column(
            "qx",
            "Death rate",
            symbol="q′ₓ",
            unit="a year",
            formula="IF([check_standard.qx]=1,1,MIN(1,[mortality_multiple]*[check_standard.qx]))",
            closing=1,
            notation="min(1, k qₓ), and 1 where qₓ = 1",
            method="From the rate on the Check standard sheet.",
        ),
        Column(
            "cohort",
            "Survivors, restarted",
            symbol="sₓ",
            unit="lives",
            formula=f"IF([qx:previous]<1,[cohort:previous]*(1-[qx:previous]),{_RADIX})",
            opening=Formula(_RADIX),
            notation="sₓ₋₁ (1 − q′ₓ₋₁), or the first lₓ if q′ₓ₋₁ = 1",
            method="Once q′ reaches 1 nobody is left, and ordinary commutation columns give 0/0. "
            "A fresh cohort starts at the next age, so that every age is still checked.",
            style="lives",
        ),
        *_commutation("cohort", "s", restarts=True),
        Column(
            "assurance",
            "Assurance",
            symbol="A′ₓ",
            unit="per 1",
            formula="[M]/[D]",
            closing=0,
            notation="M′ₓ / D′ₓ",
            method="From the commutation columns.",
            group="Factors again",
        ),
        Column(
            "annuity",
            "Annuity-due",
            symbol="ä′ₓ",
            unit="per 1",
            formula="[N]/[D]",
            closing=0,
            notation="N′ₓ / D′ₓ",
            method="From the commutation columns.",
            style="annuity",
        ),
        *_differences("impaired", "[M]/[N]"),
        _count(
            "links",
            "Age differs from Data",
            "1*([impaired.age]<>[age])",
            "1 if the model's age differs from the Data sheet.",
        ),
    ]
    return Sheet(
        "Check impaired",
        "Check workings: impaired factors",
        "The impaired factors by commutation columns, from the typed table and inputs alone. After "
        "each age at which death is certain a fresh cohort starts, so that every age is checked.",
        [Table(table.ages, columns, CLOSING_NOTE)],
        key="check_impaired",
        tab="check",
        landscape=True,
    )


def _count(key: str, heading: str, formula: str, method: str) -> Column:
    return Column(
        key, heading, unit="faults", formula=formula, method=method, style="whole", width=9
    )


def _commutation(lives: str, letter: str, restarts: bool) -> list[Column]:
    prime = "′" if restarts else ""

    def total(key: str, of: str) -> Column:
        column = life_columns.commutation_sum(key, of, prime)
        if not restarts:
            return column
        formula = f"[{of}]+IF([qx]<1,[{key}:next],0)"
        return replace(
            column, formula=formula, method="Summed from this age while the cohort lasts."
        )

    return [
        Column(
            "D",
            "Discounted survivors",
            symbol=f"D{prime}ₓ",
            formula=f"[{lives}]/(1+[interest_rate])^[age]",
            closing=0,
            notation=f"vˣ {letter}ₓ",
            method="Discounted to age 0 straight from the rate of interest.",
            style="lives",
            group="Commutation columns",
        ),
        Column(
            "C",
            "Discounted deaths",
            symbol=f"C{prime}ₓ",
            formula="[D]*[qx]/(1+[interest_rate])",
            notation=f"v D{prime}ₓ q{prime}ₓ",
            method="The year's deaths, discounted from the end of the year.",
            style="lives",
        ),
        total("N", "D"),
        total("M", "C"),
    ]


def _differences(sheet: str, premium: str) -> list[Column]:
    lives = f"[{sheet}.lx]"
    identity = f"(1-[discount_rate]*[{sheet}.annuity])"
    return [
        difference_column(
            "qx", "Death rate", f"{sheet}.qx", "[qx]", group=f"Against the {sheet.title()} sheet"
        ),
        difference_column("px", "Survival rate", f"{sheet}.px", "(1-[qx])"),
        difference_column("assurance", "Assurance", f"{sheet}.assurance", "[assurance]"),
        difference_column("annuity", "Annuity-due", f"{sheet}.annuity", "[annuity]"),
        difference_column("premium", "Premium", f"{sheet}.premium", premium),
        replace(
            difference_column("identity", "Premium conversion", f"{sheet}.assurance", identity),
            method="The model's two recursions must satisfy A = 1 − dä.",
        ),
        Column(
            "dx_difference",
            "Deaths",
            unit="difference",
            formula=f"ABS([{sheet}.dx]-{lives}*[qx])/IF({lives}>0,{lives},1)",
            method="The model's deaths against its survivors times the death rate here, as a "
            "share of those survivors.",
            style="difference",
            width=10,
        ),
    ]


def checks() -> list[Check]:
    found = []
    for sheet in ("standard", "impaired"):
        name, workings = sheet.title(), f"check_{sheet}"
        found += [
            count_check(
                f"{name}: its links repeat the Data sheet",
                f"SUM([{workings}.links:all])",
                f"{workings}.links",
            ),
            worst_of(
                f"{name}: death rate q agrees with the typed table", f"{workings}.qx_difference"
            ),
            worst_of(
                f"{name}: survival rate p agrees with the typed table", f"{workings}.px_difference"
            ),
            worst_of(f"{name}: deaths equal survivors times q", f"{workings}.dx_difference"),
            *(
                worst_of(
                    f"{name}: {what} agrees with commutation columns",
                    f"{workings}.{key}_difference",
                )
                for key, what in (
                    ("assurance", "assurance A"),
                    ("annuity", "annuity ä"),
                    ("premium", "premium P"),
                )
            ),
            worst_of(f"{name}: A = 1 − dä at every age", f"{workings}.identity_difference"),
        ]
    first = "ABS([impaired.lx:first]/[data.lx:first]-1)"
    return [*found, Check("Impaired: lx starts from the table's radix", first, where="impaired.lx")]
