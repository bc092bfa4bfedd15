"""Every factor again, by commutation columns that start from the typed table and inputs."""

from dataclasses import replace

from ca2_workbook.exam.factors import AGE
from ca2_workbook.layout.blocks import Column, Formula, Sheet, Table
from ca2_workbook.layout.checks import Check, copied, difference_column, worst_of
from ca2_workbook.tables.life_table import LifeTable

_CLOSING_NOTE = "The closing row is one year past the table's last age, where the sums start."
_RADIX = "{data.lx:first}"


def standard_sheet(table: LifeTable) -> Sheet:
    lives = Column(
        "lx", "Survivors", "lₓ", "lives", "{data.lx}", closing=0, method="As typed.", style="lives"
    )
    if table.kind == "qx":
        lives = replace(
            lives,
            formula="{lx:previous}*(1-{data.qx:previous})",
            opening=Formula("{data.radix}"),
            method="Rebuilt from the typed rates.",
        )
    columns = [
        replace(AGE, group="From the typed table"),
        lives,
        Column(
            "qx",
            "Death rate",
            "qₓ",
            "a year",
            "IF({lx}>0,1-{lx:next}/{lx},1)",
            notation="1 − lₓ₊₁ / lₓ",
            method="From the survivors alone.",
        ),
        *_commutation("lx", "l", ""),
        Column(
            "assurance",
            "Assurance",
            "Aₓ",
            "per 1",
            "IF({D}>0,{M}/{D},1/(1+{interest_rate}))",
            notation="Mₓ / Dₓ",
            method="Where nobody is left, death within the year is certain and the factor is v.",
            group="Factors again",
        ),
        Column(
            "annuity",
            "Annuity-due",
            "äₓ",
            "per 1",
            "IF({D}>0,{N}/{D},1)",
            notation="Nₓ / Dₓ",
            method="Where nobody is left, only the first payment is made and the factor is 1.",
            style="annuity",
        ),
        Column(
            "premium",
            "Premium",
            "Pₓ",
            "per 1",
            "{assurance}/{annuity}",
            notation="Aₓ / äₓ",
            method="From the two factors here.",
        ),
        *_differences("standard", "{premium}"),
    ]
    return Sheet(
        "Check standard",
        "Check workings: standard factors",
        "The standard factors by commutation columns, from the typed table and inputs alone.",
        [Table(table.ages, columns, _CLOSING_NOTE)],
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
            "q′ₓ",
            "a year",
            "MAX(MIN(1,{mortality_multiple}*{check_standard.qx}),INT({check_standard.qx}))",
            notation="min(1, k qₓ), and 1 where qₓ = 1",
            method="From the rate on the Check standard sheet.",
        ),
        Column(
            "cohort",
            "Survivors, restarted",
            "sₓ",
            "lives",
            f"IF({{qx:previous}}<1,{{cohort:previous}}*(1-{{qx:previous}}),{_RADIX})",
            opening=Formula(_RADIX),
            notation="sₓ₋₁ (1 − q′ₓ₋₁)",
            method="Once q′ reaches 1 nobody is left, and ordinary commutation columns give 0/0. "
            "A fresh cohort starts at the next age, so that every age is still checked.",
            style="lives",
        ),
        *_commutation("cohort", "s", "({qx}<1)*"),
        Column(
            "assurance",
            "Assurance",
            "A′ₓ",
            "per 1",
            "{M}/{D}",
            notation="Mₓ / Dₓ",
            method="From the commutation columns.",
            group="Factors again",
        ),
        Column(
            "annuity",
            "Annuity-due",
            "ä′ₓ",
            "per 1",
            "{N}/{D}",
            notation="Nₓ / Dₓ",
            method="From the commutation columns.",
            style="annuity",
        ),
        *_differences("impaired", "{M}/{N}"),
    ]
    return Sheet(
        "Check impaired",
        "Check workings: impaired factors",
        "The impaired factors by commutation columns, from the typed table and inputs alone.",
        [Table(table.ages, columns, _CLOSING_NOTE)],
        key="check_impaired",
        tab="check",
        landscape=True,
    )


def _commutation(lives: str, letter: str, same_cohort: str) -> list[Column]:
    until = "while the cohort lasts" if same_cohort else "to the end of the table"

    def total(key: str, of: str) -> Column:
        return Column(
            key,
            f"Sum of {of}",
            f"{key}ₓ",
            formula=f"{{{of}}}+{same_cohort}{{{key}:next}}",
            closing=0,
            notation=f"{of}ₓ + {of}ₓ₊₁ + …",
            method=f"Summed from this age {until}.",
            style="lives",
        )

    return [
        Column(
            "D",
            "Discounted survivors",
            "Dₓ",
            formula=f"{{{lives}}}/(1+{{interest_rate}})^{{age}}",
            notation=f"vˣ {letter}ₓ",
            method="Discounted to age 0 straight from the rate of interest.",
            style="lives",
            group="Commutation columns",
        ),
        Column(
            "C",
            "Discounted deaths",
            "Cₓ",
            formula="{D}*{qx}/(1+{interest_rate})",
            notation="v Dₓ qₓ",
            method="The year's deaths, discounted from the end of the year.",
            style="lives",
        ),
        total("N", "D"),
        total("M", "C"),
    ]


def _differences(sheet: str, premium: str) -> list[Column]:
    identity = f"(1-{{discount_rate}}*{{{sheet}.annuity}})"
    return [
        difference_column(
            "qx", "Death rate", f"{sheet}.qx", "{qx}", group=f"Against the {sheet.title()} sheet"
        ),
        difference_column("assurance", "Assurance", f"{sheet}.assurance", "{assurance}"),
        difference_column("annuity", "Annuity-due", f"{sheet}.annuity", "{annuity}"),
        difference_column("premium", "Premium", f"{sheet}.premium", premium),
        replace(
            difference_column("identity", "A against 1 − dä", f"{sheet}.assurance", identity),
            method="Premium conversion: the model's two recursions must satisfy A = 1 − dä.",
        ),
        replace(
            difference_column("dx", "Deaths", f"{sheet}.dx", f"{{{sheet}.lx}}*{{qx}}", _RADIX),
            method="The model's deaths against its survivors times the death rate here.",
        ),
    ]


def checks() -> list[Check]:
    found = [copied("Standard: lx is the table's", "standard.lx", "data.lx")]
    for sheet in ("standard", "impaired"):
        name, workings = sheet.title(), f"check_{sheet}"
        found += [
            copied(f"{name}: ages are the table's", f"{sheet}.age", "data.age"),
            worst_of(
                f"{name}: death rate q agrees with the typed table", f"{workings}.qx_difference"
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
    first = "ABS({impaired.lx:first}/{data.lx:first}-1)"
    return [*found, Check("Impaired: lx starts from the table's radix", first, where="impaired.lx")]


def at_age(column: str, age: str) -> str:
    """A formula for a column of these sheets at an age. It gives 0 past the table's end."""
    return f"SUMIF({{data.age:all}},{age},{{{column}:all}})"


def fetched(key: str, symbol: str, column: str, age: str = "{age}", group: str = "") -> Column:
    sheet = column.split(".")[0].replace("_", " ").capitalize()
    return Column(
        key,
        "At entry" if age == "{age}" else "At the later age",
        symbol,
        formula=at_age(column, age),
        method=f"From the {sheet} sheet, found by age and not by row.",
        style="lives",
        group=group,
        width=10,
    )


def entry_and_later(years: str, n: str) -> list[Column]:
    """The standard D, N and M at entry, and N and M some years later."""
    later = f"{{age}}+{{{years}}}"
    return [
        fetched("D", "Dₓ", "check_standard.D", group="Commutation values"),
        fetched("N", "Nₓ", "check_standard.N"),
        fetched("M", "Mₓ", "check_standard.M"),
        fetched("later_N", f"Nₓ₊{n}", "check_standard.N", later),
        fetched("later_M", f"Mₓ₊{n}", "check_standard.M", later),
    ]
