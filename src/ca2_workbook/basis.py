"""The exam's assumptions, validated."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.files.templates import template
from ca2_workbook.settings import limits, values
from ca2_workbook.settings.toml_file import Reader, read_settings, read_toml
from ca2_workbook.tables.life_table import LifeTable
from ca2_workbook.tables.sources import load_table

_YEARS = limits.Limits(1, 100, whole=True)
_AMOUNTS = ("basic_sum_assured", "additional_sum_assured", "rate_unit")

INPUT_LIMITS = {
    "interest_rate": limits.INTEREST,
    "term_years": _YEARS,
    "mortality_multiple": limits.MULTIPLE,
    "option_years": _YEARS,
    "option_take_up": limits.SHARE,
    "basic_sum_assured": limits.POSITIVE_AMOUNT,
    "additional_sum_assured": limits.AMOUNT,
    "rate_unit": limits.POSITIVE_AMOUNT,
}

TABLE_READERS: dict[str, Reader] = {
    "table": lambda value: values.text(
        os.fspath(value) if isinstance(value, Path) else value, longest=4096
    ),
    "sheet": values.text,
    "column": values.text,
    "holds": values.text,
}
LABEL_READERS: dict[str, Reader] = {
    "currency": partial(values.text, longest=12),
    "title": values.text,
}
_READERS: dict[str, Reader] = {
    **{
        key: partial(values.amount if key in _AMOUNTS else values.number, limits=allowed)
        for key, allowed in INPUT_LIMITS.items()
    },
    "ages": values.age_range,
    "option_ages": values.age_range,
    **TABLE_READERS,
    **LABEL_READERS,
}


@dataclass(frozen=True)
class Basis:
    interest_rate: float
    term_years: int
    mortality_multiple: float
    option_years: int
    option_take_up: float
    basic_sum_assured: float
    additional_sum_assured: float
    rate_unit: float
    ages: tuple[int, int]
    option_ages: tuple[int, int]
    currency: str
    title: str
    table: str
    sheet: str | None = None
    column: str | None = None
    holds: str | None = None
    folder: Path = Path()  # where the table's path starts from

    @property
    def entry_ages(self) -> range:
        return range(self.ages[0], self.ages[1] + 1)

    @property
    def option_entry_ages(self) -> range:
        return range(self.option_ages[0], self.option_ages[1] + 1)

    @property
    def oldest_priced_age(self) -> int:
        return max(self.ages[1], self.option_ages[1])

    def life_table(self) -> LifeTable:
        return load_table(self.table, self.sheet, self.column, self.folder, self.holds)

    def table_warnings(self, table: LifeTable) -> tuple[str, ...]:
        """The table's own warnings, and those that the ages priced here call for."""
        oldest = self.oldest_priced_age
        term_covers = (table.rounding_warning(age, self.term_years) for age in self.entry_ages)
        rounding = table.rounding_warning(oldest) or next(filter(None, term_covers), "")
        return (*table.warnings, *filter(None, (table.closing_warning(oldest), rounding)))


def load_basis(path: Path | None = None, /, **overrides: object) -> Basis:
    """The default basis, overridden by the file, overridden by the keywords."""
    typed, problems = read_toml(path) if path else ({}, [])
    defaults = tomllib.loads(template("basis.toml"))
    from_file = read_settings(typed, _READERS, path.name if path else "", problems)
    if "table" in overrides and "table" in from_file:
        # The file's sheet, column and holds belong to the file's table.
        from_file = {key: value for key, value in from_file.items() if key not in TABLE_READERS}
    settings: dict[str, Any] = {
        **read_settings(defaults, _READERS, "templates/basis.toml", problems),
        **from_file,
        **read_settings(overrides, _READERS, "--set", problems),
    }
    typed = {**typed, **overrides}
    amounts = {key: typed.get(key) for key in _AMOUNTS}
    settings["currency"] = (
        currency_named(amounts, typed.get("currency"), problems) or settings["currency"]
    )
    if problems:
        raise InputError(*problems)
    return Basis(**settings, folder=path.parent if path and "table" in from_file else Path())


def currency_named(amounts: Mapping[str, object], currency: object, problems: list[str]) -> str:
    """The one currency that the amounts and the `currency` key name between them, if any."""
    same = {"GBP": "£", "USD": "$", "EUR": "€", "JPY": "¥", "INR": "₹"}
    named = str(currency or "")
    for key, amount in amounts.items():
        sign = values.currency_of(amount)
        named = named or sign
        if sign and same.get(sign, sign) not in same.get(named, named):
            problems.append(
                f"{key} = {values.shown(amount)} is in {sign}, but the currency is {named}: "
                "use one currency throughout."
            )
    return named
