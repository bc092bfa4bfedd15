"""How far a contract's year table must run."""

from itertools import count
from math import exp, expm1, log

from ca2_workbook.errors import InputError
from ca2_workbook.settings.limits import OLDEST_AGE, Limits
from ca2_workbook.tables.laws import Law
from ca2_workbook.topics.contract.features import effects_on
from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.mortality import Mortality

_MOST_YEARS, _MOST_YEARS_OF_GROWTH = 2500, 1000  # any more, and a second moment could overflow
_LARGEST_EXPONENT = 600
_NEGLIGIBLE_VALUE, _NEGLIGIBLE_CHANCE = 1e-24, 1e-14  # with room for inputs to change
_SPARE_YEARS = 5  # rows kept so that the age rating can be lowered in the workbook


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
    least = max([least, *((rider.end or rider.deferred) + 1 for rider in contract.riders)])
    is_slow = mortality.is_cut_short or contract.has("force_multiple")  # to reach certain death
    if not law or not (is_slow or contract.has("mortality_multiple")):
        return max(table.ages.stop - youngest, least), Ending.DEATH

    last_steps = (steps[-1][0] for steps in contract.all_inputs.values())
    asked = (*contract.durations, contract.value("reserve_at"), contract.value("experience_year"))
    least = max(least, contract.premium_term or 0, *last_steps, int(max(asked)) + 1)
    if not effects_on(contract).is_geometric or (is_slow and not mortality.is_constant):
        return max(least, _years_until_negligible(contract, law, of_value=True)), Ending.CUT
    if "loss" in contract.show and contract.has_loss_distribution:
        least += not contract.is_yearly  # so that the last row is like all that follow
        chance = _NEGLIGIBLE_CHANCE  # its distribution lists each year of death
        if not contract.is_yearly and contract.effective_interest[-1][1] > 0:
            # Later losses are bounded, so it is enough to pass the percentile.
            confidence = contract.value("confidence")
            chance = (1 - confidence if contract.is_annuity else confidence) / 2
        least = max(least, _years_until_negligible(contract, law, of_value=False, chance=chance))
    years = table.ages.stop - youngest
    if mortality.is_constant:
        years = min(OLDEST_AGE - contract.age, len(table.ages))
    return max(least, years), Ending.GEOMETRIC


def _years_until_negligible(
    contract: Contract, law: Law, of_value: bool, chance: float = _NEGLIGIBLE_CHANCE
) -> int:
    """Years until few are alive and, if `of_value`, little of either moment is still to come."""
    rates = [contract.value(key) for key in effects_on(contract).growth]
    most = _MOST_YEARS_OF_GROWTH if rates else _MOST_YEARS
    if "c" in law.parameters:  # nor may cˣ overflow
        most = min(most, int(_LARGEST_EXPONENT / log(law.parameters["c"])) - 2 * OLDEST_AGE)
    growth = 1 + max([0, *rates])
    discount = growth / (1 + min(rate for _, rate in contract.effective_interest))
    of_force, multiple, extra_force = (
        min(value for _, value in contract.steps(key))
        for key in ("force_multiple", "mortality_multiple", "extra_force")
    )
    of_force = min(1, of_force)  # so that the loading can be taken off in the workbook
    alive = 1.0
    for year in count(1):
        rate = -expm1(-of_force * law.hazard(contract.rated_age + year - 1))
        alive *= (1 - min(1, multiple * rate)) * exp(-extra_force)
        left = alive * max(discount, discount**2) ** year if of_value else 0
        if year == most or (alive < chance and left < _NEGLIGIBLE_VALUE):
            break
    return year
