"""The causes by which a life can leave, and how a file gives them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import MULTIPLE, OLDEST_AGE, SHARE, YEARS, Limits
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared.mortality import TABLE_KEYS, Mortality
from ca2_workbook.topics.shared.policy_inputs import (
    Inputs,
    PolicyInput,
    given_among,
    late_steps,
    readers,
    yearly,
)
from ca2_workbook.topics.shared.steps import read_part

APPROXIMATIONS = {
    "constant_force": "Each cause has a constant force within a year",
    "udd": "Each cause is uniform over a year, in its own table",
    "udd_multiple": "Each cause is uniform over a year, in the multiple decrement table",
}
_OF_OTHER_TOPICS = ("simple", "woolhouse3", "balducci", "exact")  # which a default may hold
# More would not fit in a formula that can be read.
MOST_CAUSES, _MOST_UNIFORM_CAUSES = 6, 4

LOADINGS = {
    "age_rating": PolicyInput(
        "Age rating", "r", Limits(-OLDEST_AGE, OLDEST_AGE, whole=True), "whole"
    ),
    "mortality_multiple": PolicyInput("Mortality multiple", "κ", MULTIPLE, "general", True, 1.0),
    "force_multiple": PolicyInput("Multiple of the force", "λ", MULTIPLE, "general", True, 1.0),
    "extra_force": PolicyInput("Extra force", "φ", Limits(0, 1), "general", True),
}
CAUSE_INPUTS = {
    "rate": PolicyInput("Independent rate", "q", SHARE, "rate", True),
    "force": PolicyInput("Force", "μ", Limits(0, 5), "general", True),
    "dependent_rate": PolicyInput("Dependent rate", "(aq)", SHARE, "rate", True),
    "leavers": PolicyInput("Leavers", "(ad)", style="general", can_step=True),
    "rate_multiple": PolicyInput("Multiple of the rate", "κ", Limits(0, 20), "general", True, 1.0),
    **LOADINGS,
    "amount": PolicyInput("Amount paid", "S", can_step=True),
}
LIFE_KEYS: dict[str, Reader] = {**TABLE_KEYS, "select": values.yes_or_no, **readers(LOADINGS)}
CAUSE_KEYS: dict[str, Reader] = {
    "name": partial(values.text, longest=40),
    **LIFE_KEYS,
    **readers({key: kind for key, kind in CAUSE_INPUTS.items() if key != "leavers"}),
    "at": partial(values.choice, options=("during_the_year", "end_of_year")),
}
_SOURCES = ("table", "rate", "force", "dependent_rate", "leavers")
_OF_A_TABLE = ("sheet", "column", "holds", "select", "age_rating", "mortality_multiple")


@dataclass(frozen=True)
class Cause:
    name: str
    within: str  # the start of its input cells' keys, such as "causes2_"
    inputs: Inputs
    mortality: Mortality | None = None
    select: bool = False
    at_end: bool = False  # it takes its rate from those left at the year's end

    @property
    def is_dependent(self) -> bool:
        return "dependent_rate" in self.inputs or "leavers" in self.inputs

    @property
    def pays(self) -> bool:
        return "amount" in self.inputs

    def rated(self, age: int) -> int:
        return age + int(yearly(self.inputs, "age_rating", 1)[0])


read_approximation = partial(values.choice, options=(*APPROXIMATIONS, *_OF_OTHER_TOPICS))


def unsuited_approximation(settings: Mapping[str, Any]) -> dict[str, str]:
    """For `Given.pass_over`."""
    reason = f"decrements are spread by {' or '.join(APPROXIMATIONS)}"
    return {"approximation": reason} if settings.get("approximation") in _OF_OTHER_TOPICS else {}


def read_keys(value: object, keys: Mapping[str, Reader]) -> dict[str, Any]:
    """The keys within a pair of braces."""
    if not isinstance(value, dict):
        raise ValueError('is not in braces: write it like { name = "Death", table = "AM92" }.')
    for key in value.keys() - keys.keys():
        raise ValueError(f"has {values.shown(key)}, not a known key: {values.nearest(key, keys)}")
    return {key: read_part(key, typed, keys[key]) for key, typed in value.items()}


def read_causes(value: object, keys: Mapping[str, Reader] = CAUSE_KEYS) -> list[dict[str, Any]]:
    listed = value if isinstance(value, list) else [value]
    if not 0 < len(listed) <= MOST_CAUSES:
        raise ValueError(f"has {len(listed)} causes: give from 1 to {MOST_CAUSES}.")
    causes = []
    for number, typed in enumerate(listed, start=1):
        try:
            causes.append({"name": f"Cause {number}"} | _one_source(read_keys(typed, keys), keys))
        except ValueError as error:
            raise ValueError(f"has a cause, number {number}, that {error}") from None
    return causes


def _one_source(cause: dict[str, Any], keys: Mapping[str, Reader]) -> dict[str, Any]:
    if len(sources := [key for key in _SOURCES if key in cause]) != 1:
        choices = ", ".join(key for key in _SOURCES if key in keys)
        raise ValueError(f"has {' and '.join(sources) or 'no rate'}: give one of {choices}.")
    for key in _OF_A_TABLE:
        if key in cause and "table" not in cause:
            remedy = "use rate_multiple" if key == "mortality_multiple" else "remove it"
            raise ValueError(f"has {key}, which needs a table: {remedy}.")
    if {"mortality_multiple", "rate_multiple"} <= cause.keys():
        raise ValueError("has mortality_multiple and rate_multiple, which are the same: keep one.")
    return cause


def listed_causes(given: Given, listed: Sequence[Mapping[str, Any]]) -> tuple[Cause, ...]:
    return tuple(
        cause_from(given, one, f"causes{n}_", one["name"], has_table="table" in one)
        for n, one in enumerate(listed, start=1)
    )


def cause_from(
    given: Given, settings: Mapping[str, Any], within: str, name: str, has_table: bool = True
) -> Cause:
    own_table = replace(given, own=settings, defaults={}, passed_over=set())
    cause = Cause(
        name,
        within,
        given_among(CAUSE_INPUTS, settings),
        own_table.life_table() if has_table else None,
        settings.get("select", False),
        settings.get("at") == "end_of_year",
    )
    require_rates(cause, given.settings["age"])
    return cause


def require_rates(cause: Cause, age: int) -> None:
    """Raises InputError if its table has none for a life of this age."""
    if not cause.mortality or (cause.mortality.is_constant and not cause.select):
        return
    table, ages = cause.mortality.table, cause.mortality.table.living_ages
    if cause.select:
        if not table.select:
            raise InputError(
                f"select = true, but the table {table.name} cannot serve: "
                f"{table.why_no_select}. Remove the key, or use a select table."
            )
        youngest = max(table.select.first_age, table.first_age - table.select.period)
        ages = range(youngest, table.select.ages.stop)
    if cause.rated(age) not in ages:
        rated = f" with age_rating = {cause.rated(age) - age}" * (cause.rated(age) != age)
        raise InputError(
            f"age = {age}{rated}, but the table {table.name} has "
            f"{'select rates' if cause.select else 'lives'} only from age {ages.start} to "
            f"{ages.stop - 1}: choose an age within those, or another table."
        )


def years_for_life(causes: Sequence[Cause], age: int) -> int:
    """Until the first of their tables ends. Raises InputError if none does."""
    ends = [
        cause.mortality.table.living_ages.stop - age
        for cause in causes
        if cause.mortality and not cause.mortality.is_constant and "age_rating" not in cause.inputs
    ]
    if not ends or not YEARS.allow(min(ends)):
        raise InputError(
            "term is missing, and can be left out only on a table that ends and with no "
            "age_rating: add it, as in term = 10."
        )
    return min(ends)


def cause_faults(causes: Sequence[Cause], term: int, approximation: str) -> Iterator[str]:
    for cause in causes:
        late = late_steps(given_among((*_SOURCES, "amount"), cause.inputs), term)
        yield from (f"{cause.name}: " * bool(cause.within) + fault for fault in late)
    totals = np.sum([yearly(cause.inputs, "dependent_rate", term) for cause in causes], axis=0)
    for year, total in enumerate(totals, start=1):
        if total > 1 + 1e-12:
            yield (
                f"the causes' dependent rates add up to {total:.6g} in policy year {year}, so more "
                "would leave than there are: lower them, or use rate if they are independent."
            )
            break
    during = [cause for cause in causes if not cause.at_end]
    if approximation == "udd" and len(during) > _MOST_UNIFORM_CAUSES:
        yield (
            f'approximation = "udd" is offered for up to {_MOST_UNIFORM_CAUSES} causes within a '
            'year: combine some, or use "udd_multiple" or "constant_force".'
        )
    elif approximation == "udd" and sum(cause.is_dependent for cause in during) > 2:
        yield (
            'under approximation = "udd", no formula turns more than two dependent rates into '
            'independent ones: use "udd_multiple" or "constant_force".'
        )


def cause_warnings(causes: Sequence[Cause], age: int, term: int) -> Iterator[str]:
    in_turn = sorted(causes, key=lambda cause: cause.at_end)
    for place, cause in enumerate(in_turn):
        rivals = in_turn[:place] if cause.at_end else [c for c in causes if not c.at_end]
        added = [rival.name for rival in rivals if not rival.is_dependent]
        if added and "dependent_rate" in cause.inputs:
            yield (
                f"the dependent_rate of {cause.name} is taken to come from a table without "
                f"{' or '.join(added)}, so it is lower here than as typed."
            )
        table = cause.mortality.table if cause.mortality else None
        if table and (rounding := table.rounding_warning(cause.rated(age), term)):
            yield f"in the table {table.name}, {rounding}"
