"""Columns that the scenarios share: ages, and figures fetched from other sheets."""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Sheet

_FACTORS = {
    "lx": ("survivors", "l", "lives", "lives"),
    "assurance": ("assurance", "A", "per 1 assured", "factor"),
    "annuity": ("annuity-due", "ä", "per 1 a year", "annuity"),
    "premium": ("premium", "P", "per 1 assured", "factor"),
}


def at_age(column: str, age: str = "[age]") -> str:
    """A formula that looks up another sheet's column, closing row included, at an age."""
    sheet = column.split(".")[0]
    return f"INDEX([{column}:closed],MATCH({age},[{sheet}.age:closed],0))"


def age_after(years: str, age: str = "[age]") -> str:
    """A formula for the age some years after entry, which stops at the closing row."""
    return f"MIN({age}+{years},MAX([data.age:all])+1)"


def entry_age(ages: range, name: str = "") -> Column:
    return Column(
        "age",
        "Age at entry",
        symbol="x",
        unit="years",
        values=ages,
        method="The ages to be priced. They are typed, and follow no input.",
        style="whole",
        name=name,
        width=8,
    )


def column_of(sheet: Sheet, key: str) -> Column:
    return next(column for column in sheet.columns if column.key == key)


def linked(sheet: Sheet, key: str, group: str = "", name: str = "") -> Column:
    """Another sheet's column, fetched unchanged from the same row."""
    original = column_of(sheet, key)
    return Column(
        key,
        original.heading,
        symbol=original.symbol,
        unit=original.unit,
        formula=f"[{sheet.qualified(key)}]",
        method=f"From the {sheet.name} sheet.",
        style=original.style.split()[0],
        name=name,
        group=group,
        width=8 if key == "age" else 10.5,
    )


def later_age(years: str, n: str, group: str) -> Column:
    return Column(
        "later_age",
        "Age then",
        symbol=f"x + {n}",
        unit="years",
        formula=age_after(f"[{years}]"),
        method="Past the table's end it stops at the closing row, where nobody is alive and every "
        "factor is 0.",
        style="whole",
        group=group,
        width=7,
    )


def looked_up(key: str, source: str, later: str = "", group: str = "") -> Column:
    """A factor at the entry age or, given the subscript of a term, that many years later."""
    sheet, factor = source.split(".")
    noun, letter, unit, style = _FACTORS[factor]
    prime = "′" if sheet == "impaired" else ""
    age = "later" if later else "entry"
    return Column(
        key,
        f"{sheet.title()} {noun}",
        symbol=f"{letter}{prime}ₓ" + (f"₊{later}" if later else ""),
        unit=unit,
        formula=at_age(source, "[later_age]" if later else "[age]"),
        method=f"Looked up on the {sheet.title()} sheet at the {age} age.",
        style=style,
        group=group,
        width=10.5,
    )


def at_entry_and_later(
    years: str, n: str, subscript: str, when: str, *factors: str
) -> list[Column]:
    """These standard factors at entry, and then the later age and the same factors at that."""
    at_entry = [looked_up(factor, f"standard.{factor}") for factor in factors]
    return [
        replace(at_entry[0], group="1. At entry"),
        *at_entry[1:],
        later_age(years, n, group=f"2. {when}"),
        *(
            looked_up(f"later_{factor}", f"standard.{factor}", later=subscript)
            for factor in factors
        ),
    ]


def temporary_factors(years: str, n: str, group: str) -> list[Column]:
    """Factors for a term whose subscript is `n`, as whole life less its deferred part."""
    return [
        Column(
            "survival",
            "Chance of surviving",
            symbol=f"{n}pₓ",
            unit="to that age",
            formula="[later_lx]/[lx]",
            notation=f"lₓ₊{n} / lₓ",
            method="The share of those who enter that is still alive at the later age.",
            group=group,
            width=10.5,
        ),
        Column(
            "endowment",
            "Pure endowment",
            symbol=f"{n}Eₓ",
            unit="per 1",
            formula=f"[discount_factor]^[{years}]*[survival]",
            notation=f"v{'ⁿ' if n == 'ₙ' else 'ᵐ'} {n}pₓ",
            method="The present value of 1 paid at the later age if the life is then alive.",
        ),
        Column(
            "term_assurance",
            "Term assurance",
            symbol=f"A¹ₓ:{n}⌉",
            unit="per 1 assured",
            formula="[assurance]-[endowment]*[later_assurance]",
            notation=f"Aₓ − {n}Eₓ Aₓ₊{n}",
            method="Cover for the whole of life, less the cover that starts at the later age.",
            width=10.5,
        ),
        Column(
            "temporary_annuity",
            "Temporary annuity-due",
            symbol=f"äₓ:{n}⌉",
            unit="per 1 a year",
            formula="[annuity]-[endowment]*[later_annuity]",
            notation=f"äₓ − {n}Eₓ äₓ₊{n}",
            method="Payments for the whole of life, less those from the later age on.",
            style="annuity",
        ),
    ]
