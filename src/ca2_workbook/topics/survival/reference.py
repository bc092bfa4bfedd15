"""Survival in NumPy: sums and integrals of the chance of being alive."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, floor, inf

import numpy as np

from ca2_workbook.reference.life import Expected
from ca2_workbook.topics.shared.life_at_any_age import LifeAtAnyAge
from ca2_workbook.topics.survival.quadrature import tanh_sinh
from ca2_workbook.topics.survival.question import SurvivalQuestion

_ROUNDING = 1e-12


def expected(question: SurvivalQuestion) -> dict[str, Expected]:
    life, start, end = question.life, question.deferred, question.deferred + question.term
    found: dict[str, float] = {}
    with np.errstate(all="ignore"):
        for approximation in question.approximations:
            one = replace(life, approximation=approximation)
            waited, p = one.alive([start, end])
            own = {"p": p, "q": waited - p, "force": _force(one)}
            found |= {f"{approximation}_{key}": value for key, value in own.items()}
            found |= own if approximation == life.approximation else {}
    found |= _for_life(life)
    birthdays = np.arange(floor(start + _ROUNDING), floor(end + _ROUNDING)) + 1
    found["temporary_curtate_expectation"] = life.alive(birthdays).sum()
    found["temporary_complete_expectation"] = _integrals(life, start, end)[0]
    return {key: Expected(value) for key, value in found.items()}


def _force(life: LifeAtAnyAge) -> float:
    if life.mortality.law and life.approximation == "exact":
        power, extra = (life.loading(key, 1)[0] for key in ("force_multiple", "extra_force"))
        return float(power * life.mortality.law.force(life.rated_age) + extra)
    (q,), s = life.rates(1), life.age % 1
    if life.approximation == "udd":
        return float(q / (1 - s * q))
    if q == 1:
        return inf
    return float(q / (1 - (1 - s) * q) if life.approximation == "balducci" else -np.log1p(-q))


def _integrals(life: LifeAtAnyAge, start: float, end: float) -> tuple[float, float]:
    """Of the chance of being alive, and of that times the time, a year of age at a time."""
    birthdays = np.arange(ceil(end) + 2) - life.age % 1
    edges = np.unique(np.clip(birthdays, start, end))
    points, weights = tanh_sinh(12)
    times = edges[:-1, None] + np.outer(np.diff(edges), points)
    lived = np.outer(np.diff(edges), weights) * life.alive(times)
    return float(lived.sum()), float((lived * times).sum())


def _for_life(life: LifeAtAnyAge) -> Iterator[tuple[str, float]]:
    """After its last year, each year's survivors are p times the last's."""
    n = life.years
    p = 1 - life.rates(n + 1)[-1]
    later, mean_wait = p / (1 - p), 1 / (1 - p)
    years = np.arange(1, n + 2)
    alive = life.alive(years)
    mean = alive.sum() + alive[-1] * later
    squares = (2 * years - 1) @ alive + alive[-1] * later * (2 * (n + 1 + mean_wait) - 1)
    yield "curtate_expectation", mean
    yield "curtate_variance", squares - mean**2
    (lived, timed), (last, last_timed) = _integrals(life, 0, n + 1), _integrals(life, n, n + 1)
    mean = lived + last * later
    yield "complete_expectation", mean
    yield "complete_variance", 2 * (timed + later * (last_timed + last * mean_wait)) - mean**2
