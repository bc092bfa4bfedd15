"""The right method on another input: an interest rate, a multiple, a take-up or a term."""

from collections.abc import Collection, Iterator
from math import expm1

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import Nature, Slip, Working, older, together
from ca2_workbook.marking.method.slips import LIVES, Rule, mistake
from ca2_workbook.reference.life import Vector

_MOST_STATED = 6
_FACTORS = (
    *(f"{life}.{name}" for life in LIVES for name in ("assurance", "annuity")),
    *("term.endowment", "option.endowment"),
)


def likely_inputs(basis: Basis, stated: Collection[float]) -> Iterator[Slip]:
    """The inputs worth trying beside a second mistake. `stated` are the attempt's own numbers."""
    right = basis.interest_rate
    for rate in _others(right, [0.0, 0.0425, 0.045, 0.05, 0.06]):
        yield from _interest(basis, rate)
    yield from _interest(basis, right / (1 - right), ", by taking v as 1 − i")
    yield from _interest(basis, expm1(right), ", by taking i as a force of interest")
    for v in _others(1 / (1 + right), [round(1 / (1 + right), places) for places in (2, 3, 4)]):
        yield from _interest(basis, 1 / v - 1, f", by rounding v to {v:g}")
    for rate in _others(right, [0.04, *_rates_among(stated, right)]):
        yield from _interest(basis, rate, in_one_factor=True)
    for multiple in _others(basis.mortality_multiple, [1.5, 2, basis.mortality_multiple + 1]):
        yield from _multiple(basis, multiple)
    # Any factor at all could be put down to the take-up, so only a stated one is blamed.
    shares = sorted(n for n in stated if 0.1 <= n < 1 and round(n, 2) == n)[:_MOST_STATED]
    for share in _others(basis.option_take_up, [1.0, round(1 - basis.option_take_up, 9), *shares]):
        yield from _take_up(basis, share)
    yield from _take_up(basis, round(basis.option_take_up**2, 9), ", by applying it twice")
    for section, years in (("term", basis.term_years), ("option", basis.option_years)):
        for other in (years - 1, years + 1):
            yield from _years(section, other, years)


def unlikely_inputs(basis: Basis) -> Iterator[Slip]:
    """The many inputs that are tried only as the one new mistake."""
    right = basis.interest_rate
    for rate in _others(
        right, [*(np.arange(1, 201) / 2000), *(right * 10.0**n for n in (-2, -1, 1, 2))]
    ):
        yield from _interest(basis, rate)[:1]
    for multiple in _others(basis.mortality_multiple, list(np.arange(5, 101) / 20)):
        yield from _multiple(basis, multiple)
    for section, years in (("term", basis.term_years), ("option", basis.option_years)):
        for other in sorted({5, 10, 15, 20} - {years}):
            yield from _years(section, other, years)
    for age in (basis.ages[1], 99, 100, 101, 105, 110):
        yield from _table_cut_off(age)
    for years in range(2, 11):
        yield from _age_rating(basis, years)


def percent(share: float) -> str:
    return f"{round(share * 100, 4):g}%"


def _others(right: float, values: list[float]) -> list[float]:
    return [value for value in dict.fromkeys(map(float, values)) if abs(value - right) > 1e-9]


def _rates_among(stated: Collection[float], right: float) -> list[float]:
    """The stated numbers that could be i, 1 + i, v or a percentage, nearest the right one."""
    readings = (
        rate for n in stated if n > 0 for rate in (n, n - 1, 1 / n - 1, n / 100 * (n % 1 > 0))
    )
    rates = {round(rate, 9) for rate in readings if 0.002 < rate < 0.15}
    return sorted(_others(right, list(rates)), key=lambda r: abs(r - right))[:_MOST_STATED]


def _set_to(value: float) -> Rule:
    return lambda w, right: w.given(value)


def _interest(basis: Basis, rate: float, how: str = "", in_one_factor: bool = False) -> list[Slip]:
    kind, right = f"interest_{percent(rate)}", percent(basis.interest_rate)
    did = f"You used an interest rate of {percent(rate)}{how}"
    correction = f"The question gives {right}, so v = 1 / {1 + basis.interest_rate:g}."
    rules = {f"{life}.rate": _set_to(rate) for life in LIVES}
    slips = mistake(kind, did, correction, rules, Nature.COMPARISON, rate)

    def reworked(key: str) -> Rule:
        return lambda w, right: w.chain.figures(together(w.slips, slips), key)

    alone = {key: reworked(key) for key in _FACTORS if in_one_factor}
    return slips + mistake(kind, f"{did} in one factor", correction, alone, used=rate)


def _multiple(basis: Basis, multiple: float) -> list[Slip]:
    return mistake(
        f"multiple_{multiple:g}",
        f"You multiplied mortality by {multiple:g}",
        f"Impaired lives have {basis.mortality_multiple:g} times the standard q(x).",
        {"impaired.multiple": _set_to(multiple)},
        Nature.COMPARISON,
        multiple,
    )


def _take_up(basis: Basis, share: float, how: str = "") -> list[Slip]:
    return mistake(
        f"take_up_{percent(share)}",
        "You left out the take-up, as if everyone (100%) opted, or only those who opt paid"
        if share == 1
        else f"You used a take-up of {percent(share)}{how}",
        f"{percent(basis.option_take_up)} of those alive at the option date opt, and all "
        "policyholders share the cost.",
        {"option.take_up": _set_to(share)},
        Nature.COMPARISON,
        share,
    )


def _years(section: str, years: int, right: int) -> list[Slip]:
    period = "the term" if section == "term" else "the wait for the option"
    return mistake(
        f"{section}_of_{years}_years",
        f"You took {period} as {years} years" + ", which is out by one" * (abs(years - right) == 1),
        f"It is {right} years, from age x to age x+{right}.",
        {f"{section}.years": _set_to(years)},
        Nature.COMPARISON,
        years,
    )


def _table_cut_off(age: int) -> list[Slip]:
    def closed(w: Working, right: Vector) -> Vector:
        return np.where(w.ages < age, right, 1.0)

    return mistake(
        f"cut_off_at_{age}",
        f"You cut the life table off at age {age}",
        "Whole life cover runs to the end of the table, so carry every column down to it.",
        {f"{life}.last_age": _set_to(age) for life in LIVES}
        | {f"{life}.qx": closed for life in LIVES},
    )


def _age_rating(basis: Basis, years: int) -> list[Slip]:
    def rated(w: Working, right: Vector) -> Vector:
        return 1 - older(1 - w["standard.qx"], years)

    return mistake(
        f"rated_up_{years}_years",
        f"You increased mortality in the wrong way, by adding {years} years to the age",
        f"Multiply each q(x) by {basis.mortality_multiple:g}, and cap it at 1.",
        {"impaired.qx": rated},
        Nature.HALFWAY if years == basis.option_years else Nature.COMPARISON,
    )
