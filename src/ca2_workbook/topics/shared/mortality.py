"""The table or law that a contract is priced on, and how far its year table must run."""

from dataclasses import dataclass
from enum import StrEnum
from itertools import count
from math import exp, log

from ca2_workbook.errors import InputError
from ca2_workbook.settings.limits import OLDEST_AGE, Limits
from ca2_workbook.tables.laws import TITLES, Law
from ca2_workbook.tables.life_table import LifeTable
from ca2_workbook.topics.contract.terms import Contract

# A rate this high is taken as 1. Much nearer to 1, spreadsheet programs disagree about 1 - q.
NEAR_CERTAINTY = 1 - 1e-10

_OLDEST_AGE_OF_A_LAW = 1000
_SMALLEST_SURVIVAL = 1e-200  # any smaller, and discounting could underflow
_MOST_YEARS, _MOST_YEARS_OF_GROWTH = 2500, 1000  # any more, and a second moment could overflow
_LARGEST_EXPONENT = 600
_NEGLIGIBLE_VALUE, _NEGLIGIBLE_CHANCE = 1e-24, 1e-14  # with room for inputs to change
_SPARE_YEARS = 5  # rows kept so that the age rating can be lowered in the workbook


class Ending(StrEnum):
    """What comes after the last year of a contract's table."""

    TERM = "term"  # the contract ends
    DEATH = "death"  # nobody is left
    GEOMETRIC = "geometric"  # every later year is like the last, so they sum in closed form
    CUT = "cut"  # some lives go on, and a result stands only if they cannot move it


@dataclass(frozen=True)
class Mortality:
    number: int
    table: LifeTable
    law: Law | None = None

    @property
    def key(self) -> str:
        return f"table{self.number}"

    @property
    def select_key(self) -> str:
        return f"select{self.number}"

    @property
    def endless_law(self) -> Law | None:
        """Its law, if that has no last age. Contracts then use the law itself, not a table."""
        return self.law if self.law and self.law.name != "de_moivre" else None

    @property
    def is_constant(self) -> bool:
        return bool(self.law and self.law.name == "constant_force")

    @property
    def is_cut_short(self) -> bool:
        """Whether its last age is where we closed it, and not where it ends of itself."""
        if self.law:
            return self.law.qx(self.table.ages[-1]) < NEAR_CERTAINTY
        return self.table.kind == "lx" or not self.table.closes_itself


def law_table(law: Law) -> LifeTable:
    """The law's rates from birth until death is all but certain, or all but nobody is left."""
    rates, alive = [], 1.0
    for age in range(_OLDEST_AGE_OF_A_LAW):
        if (rate := law.qx(age)) >= NEAR_CERTAINTY or alive < _SMALLEST_SURVIVAL:
            break
        rates.append(rate)
        alive *= 1 - rate
    given = ", ".join(f"{key} = {number:.10g}" for key, number in law.parameters.items())
    source = (("Source", f"{TITLES[law.name]}, with {given}."),)
    return LifeTable(TITLES[law.name], 0, "qx", (*rates, 1.0), source)


def rating_limits(contract: Contract, mortality: Mortality) -> Limits:
    """The age ratings for which there are lives, and for which the year table has rows."""
    table, rating = mortality.table, int(contract.value("age_rating"))
    ages = range(2 * OLDEST_AGE + 1) if mortality.endless_law else table.living_ages
    if contract.select:
        if not table.select:
            raise InputError(
                f"select = true, but the table {table.name} cannot serve: "
                f"{table.why_no_select}. Remove the key, or use a select table."
            )
        youngest = max(table.select.first_age, table.first_age - table.select.period)
        ages = range(youngest, table.select.ages.stop)
    if contract.rated_age not in ages:
        rated = f" with age_rating = {rating}" if rating else ""
        rates = "select rates" if contract.select else "lives"
        raise InputError(
            f"age = {contract.age}{rated}, but the table {table.name} has {rates} only from age "
            f"{ages.start} to {ages.stop - 1}: choose an age within those, or another table."
        )
    if not contract.has("age_rating"):
        return Limits(0, 0, whole=True)
    lowest = ages[0] - contract.age
    if contract.end is None:
        lowest = max(lowest, min(0, rating) - _SPARE_YEARS)
    return Limits(lowest, ages[-1] - contract.age, whole=True)


def horizon(contract: Contract, mortality: Mortality, ratings: Limits) -> tuple[int, Ending]:
    """The years that the contract's table needs, and what follows them."""
    if contract.end is not None:
        return contract.end, Ending.TERM
    table, law = mortality.table, mortality.endless_law
    youngest = contract.age + int(ratings.lowest)
    select_years = table.select.period + 1 if contract.select and table.select else 0
    least = max(select_years, contract.deferred + max(1, contract.guaranteed))
    if not law or not (mortality.is_cut_short or contract.has("mortality_multiple")):
        return max(table.ages.stop - youngest, least), Ending.DEATH

    last_steps = (steps[-1][0] for steps in contract.inputs.values())
    least = max(least, contract.premium_term or 0, *last_steps)
    if not _is_geometric(contract) or (mortality.is_cut_short and not mortality.is_constant):
        return max(least, _years_until_negligible(contract, law, of_value=True)), Ending.CUT
    if "loss" in contract.show and contract.is_yearly:  # its distribution lists each year of death
        least = max(least, _years_until_negligible(contract, law, of_value=False))
    years = table.ages.stop - youngest
    if mortality.is_constant:
        years = min(OLDEST_AGE - contract.age, len(table.ages))
    return max(least, years), Ending.GEOMETRIC


def _is_geometric(contract: Contract) -> bool:
    """Whether, under steady mortality, each late year's cash flows are a multiple of the last's."""
    refunds_for_life = contract.refund and not contract.is_annuity
    mixes_growth = contract.has("increase_rate") and "loss" in contract.show
    return not (contract.has("increase_amount") or refunds_for_life or mixes_growth)


def _years_until_negligible(contract: Contract, law: Law, of_value: bool) -> int:
    """Years until few are alive and, if `of_value`, little of either moment is still to come."""
    can_grow = contract.has("increase_rate", "refund_rate")
    most = _MOST_YEARS_OF_GROWTH if can_grow else _MOST_YEARS
    if "c" in law.parameters:  # nor may cˣ overflow
        most = min(most, int(_LARGEST_EXPONENT / log(law.parameters["c"])) - 2 * OLDEST_AGE)
    growth = 1 + max(0, contract.value("increase_rate"), contract.value("refund_rate"))
    discount = growth / (1 + min(rate for _, rate in contract.effective_interest))
    multiple, extra_force = (
        min(value for _, value in contract.steps(key))
        for key in ("mortality_multiple", "extra_force")
    )
    alive = 1.0
    for year in count(1):
        alive *= (1 - min(1, multiple * law.qx(contract.rated_age + year - 1))) * exp(-extra_force)
        left = alive * max(discount, discount**2) ** year if of_value else 0
        if year == most or (alive < _NEGLIGIBLE_CHANCE and left < _NEGLIGIBLE_VALUE):
            break
    return year
