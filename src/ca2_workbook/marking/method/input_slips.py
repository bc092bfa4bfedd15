"""The right method on another input: an interest rate, a multiple, a take-up or a term."""

from collections.abc import Collection, Iterator
from math import expm1

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import LIVES, Nature, Slip, older, together
from ca2_workbook.marking.method.wording import Rule, percent, words

_MOST_STATED = 6
_LIKELY_RATES, _LIKELY_SHARES = (0.002, 0.15), (0.1, 1)  # among an attempt's own numbers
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
        yield _multiple(basis, multiple)
    # Any factor at all could be put down to the take-up, so only a stated one is blamed.
    shares = sorted(
        n for n in stated if _LIKELY_SHARES[0] <= n < _LIKELY_SHARES[1] and round(n, 2) == n
    )[:_MOST_STATED]
    for share in _others(basis.option_take_up, [1.0, round(1 - basis.option_take_up, 9), *shares]):
        yield _take_up(basis, share)
    yield _take_up(basis, round(basis.option_take_up**2, 9), ", by applying it twice")
    for section, years in (("term", basis.term_years), ("option", basis.option_years)):
        for other in (years - 1, years + 1):
            yield _years(basis, section, other, years)


def unlikely_inputs(basis: Basis) -> Iterator[Slip]:
    """The many inputs that are tried only as the one new mistake."""
    right = basis.interest_rate
    for rate in _others(
        right, [*(np.arange(1, 201) / 2000), *(right * 10.0**n for n in (-2, -1, 1, 2))]
    ):
        yield from _interest(basis, rate)[:1]
    for multiple in _others(basis.mortality_multiple, list(np.arange(5, 101) / 20)):
        yield _multiple(basis, multiple)
    for section, years in (("term", basis.term_years), ("option", basis.option_years)):
        for other in sorted({5, 10, 15, 20} - {years}):
            yield _years(basis, section, other, years)
    for age in (basis.ages[1], 99, 100, 101, 105, 110):
        yield from _table_cut_off(basis, age)
    for years in range(2, 11):
        yield _age_rating(basis, years)


def _others(right: float, values: list[float]) -> list[float]:
    return [value for value in dict.fromkeys(map(float, values)) if abs(value - right) > 1e-9]


def _rates_among(stated: Collection[float], right: float) -> list[float]:
    """The stated numbers that could be i, 1 + i, v or a percentage, nearest the right one."""
    readings = (
        rate for n in stated if n > 0 for rate in (n, n - 1, 1 / n - 1, n / 100 * (n % 1 > 0))
    )
    rates = {round(rate, 9) for rate in readings if _LIKELY_RATES[0] < rate < _LIKELY_RATES[1]}
    return sorted(_others(right, list(rates)), key=lambda r: abs(r - right))[:_MOST_STATED]


def _set(step: str, value: float, kind: str, wording: tuple[str, str]) -> Slip:
    return Slip(kind, step, lambda w, right: w.given(value), *wording, Nature.COMPARISON, value)


def _interest(basis: Basis, rate: float, how: str = "", in_one_factor: bool = False) -> list[Slip]:
    kind = f"interest_{percent(rate)}"
    did, correction = words("interest", basis, value=percent(rate), how=how)
    slips = [_set(f"{life}.rate", rate, kind, (did, correction)) for life in LIVES]

    def reworked(key: str) -> Rule:
        return lambda w, right: w.chain.figures(together(w.slips, slips), key)

    return slips + [
        Slip(kind, key, reworked(key), f"{did} in one factor", correction, used=rate)
        for key in _FACTORS
        if in_one_factor
    ]


def _multiple(basis: Basis, multiple: float) -> Slip:
    wording = words("multiple", basis, value=f"{multiple:g}")
    return _set("impaired.multiple", multiple, f"multiple_{multiple:g}", wording)


def _take_up(basis: Basis, share: float, how: str = "") -> Slip:
    wording = words("no_take_up" if share == 1 else "take_up", basis, value=percent(share), how=how)
    return _set("option.take_up", share, f"take_up_{percent(share)}", wording)


def _years(basis: Basis, section: str, years: int, right: int) -> Slip:
    how = ", which is out by one" if abs(years - right) == 1 else ""
    wording = words(section, basis, value=years, years=right, how=how)
    return _set(f"{section}.years", years, f"{section}_of_{years}_years", wording)


def _table_cut_off(basis: Basis, age: int) -> Iterator[Slip]:
    kind, wording = f"cut_off_at_{age}", words("cut_off", basis, value=age)
    for life in LIVES:
        yield Slip(kind, f"{life}.last_age", lambda w, right: w.given(age), *wording)
        yield Slip(
            kind, f"{life}.qx", lambda w, right: np.where(w.ages < age, right, 1.0), *wording
        )


def _age_rating(basis: Basis, years: int) -> Slip:
    return Slip(
        f"rated_up_{years}_years",
        "impaired.qx",
        lambda w, right: 1 - older(1 - w["standard.qx"], years),
        *words("rated_up", basis, value=years),
        Nature.HALFWAY if years == basis.option_years else Nature.COMPARISON,
    )
