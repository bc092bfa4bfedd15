"""The keys that describe a life of any age, and their reading."""

from dataclasses import replace
from functools import partial
from math import ceil, floor

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.reference.life import survival
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, OLDEST_AGE, Limits
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared.life_at_any_age import LOADINGS, WITHIN_A_YEAR, LifeAtAnyAge
from ca2_workbook.topics.shared.mortality import TABLE_KEYS
from ca2_workbook.topics.shared.steps import Steps, by_year

_FOR_CONTRACTS = ("simple", "woolhouse3")  # a file's default may be one of these
_SPARE_YEARS = 5  # rows kept so that the age can be lowered in the workbook
_MOST_YEARS = 700  # any more, and cˣ could overflow
_NEGLIGIBLE = 1e-20  # a chance, with room for the loadings to change
_LEAST_SURVIVAL = 1e-5  # of a first year on a law: any less, and 1 - q has too few digits


def _loading(key: str, value: object) -> Steps:
    limits, neutral = LOADINGS[key]
    return tuple(({1: neutral} | by_year(value, partial(values.number, limits=limits))).items())


def _approximation(value: object) -> str:
    return str(value) if value in _FOR_CONTRACTS else values.choice(value, WITHIN_A_YEAR)


MORTALITY_KEYS: dict[str, Reader] = {
    **TABLE_KEYS,
    "select": values.yes_or_no,
    "selected_at": partial(values.number, limits=AGE),
    "age_rating": partial(values.number, limits=Limits(-OLDEST_AGE, OLDEST_AGE, whole=True)),
    **{key: partial(_loading, key) for key in LOADINGS},
}
LIFE_KEYS: dict[str, Reader] = {
    "age": partial(values.number, limits=Limits(0, OLDEST_AGE)),
    "approximation": _approximation,
    **MORTALITY_KEYS,
}


def read_life(given: Given, at_least: float = 0, is_age_live: bool = True) -> LifeAtAnyAge:
    """Raises InputError. A life that `goes_on` gets rows for `at_least` so many years."""
    if given.settings.get("approximation") in _FOR_CONTRACTS:
        reason = "that values payments, and gives no chance of survival: choose from "
        reasons = {"approximation": reason + ", ".join(WITHIN_A_YEAR)}
        if problems := given.pass_over(reasons, lambda *_: False):
            raise InputError(*problems)
    settings = given.settings
    life = LifeAtAnyAge(
        settings["age"],
        given.life_table(),
        {key: settings[key] for key in LOADINGS if key in settings},
        AGE,
        _MOST_YEARS,
        settings.get("approximation", "udd"),
        settings.get("age_rating", 0),
        settings.get("select", "selected_at" in settings),
        settings.get("selected_at"),
    )
    if life.approximation == "exact" and life.exact_obstacle:
        raise InputError(f'approximation = "exact", but {life.exact_obstacle}.')
    ages = _ages(life)
    _require_survivors(life)
    youngest = max(ages[0], floor(life.age) - _SPARE_YEARS * is_age_live)
    years = _years(replace(life, age=youngest), ceil(at_least))
    return replace(life, ages=Limits(youngest, max(life.age, ages[-1])), years=years)


def _ages(life: LifeAtAnyAge) -> range:
    """The ages last birthday, before any rating, that its table can serve."""
    table, rating, selected = life.mortality.table, life.age_rating, life.selected_at
    ages = range(2 * OLDEST_AGE) if life.mortality.is_constant else table.living_ages
    rated = f" with age_rating = {rating}" if rating else ""

    def require(key: str, age: float, ages: range, what: str) -> None:
        if floor(age) + rating not in ages:
            raise InputError(
                f"{key} = {age:g}{rated}, but the table {table.name} has {what} only from age "
                f"{ages.start} to {ages.stop - 1}: choose an age within those, or another table."
            )

    if selected is not None and not life.select:
        raise InputError(f"selected_at = {selected}, but select = false: remove one of the two.")
    if life.select:
        if not table.select:
            raise InputError(
                f"select rates are asked for, but the table {table.name} cannot serve: "
                f"{table.why_no_select}. Remove select and selected_at, or use a select table."
            )
        youngest = max(table.select.first_age, table.first_age - table.select.period)
        at_selection = range(youngest, table.select.ages.stop)
        if selected is None:
            require("age", life.age, ages := at_selection, "select rates")
        elif selected > life.age:
            raise InputError(f"selected_at = {selected} is after the age, {life.age:g}: lower it.")
        else:
            require("selected_at", selected, at_selection, "select rates")
            ages = range(selected + rating, ages.stop)
    require("age", life.age, ages, "lives")
    return range(max(0, ages.start - rating), min(OLDEST_AGE + 1, ages.stop - rating))


def _require_survivors(life: LifeAtAnyAge) -> None:
    (rate,) = life.rates(1)
    if life.mortality.endless_law and 1 - rate < _LEAST_SURVIVAL:
        raise InputError(
            f"age = {life.age:g}, at which next to nobody survives a year on this law: check its "
            "parameters and any loading, or lower the age."
        )
    if life.approximation != "exact" and not life.survivors(life.age % 1):
        raise InputError(
            f"age = {life.age:g}, but the death rate at {floor(life.age)} is 1, so under "
            f"{life.approximation} nobody lives past that birthday: choose udd, or a lower age."
        )


def _years(life: LifeAtAnyAge, at_least: int) -> int:
    table, mortality = life.mortality.table, life.mortality
    to_the_end = table.ages.stop - floor(life.rated_age)
    if not life.goes_on:
        return max(to_the_end, table.select.period + 1 if life.select and table.select else 1)
    few = np.flatnonzero(survival(life.rates(_MOST_YEARS)) < _NEGLIGIBLE)
    years = int(few[0]) if few.size else _MOST_YEARS
    if mortality.is_constant:
        years = min(years, OLDEST_AGE)
    elif not few.size:
        raise InputError(
            f"table: on this law some would live for more than {_MOST_YEARS} years: check its "
            "parameters and any multiple, or use a constant force."
        )
    elif not mortality.is_cut_short:
        years = max(years, to_the_end)
    return max(years, at_least, *(steps[-1][0] for steps in life.loadings.values()))
