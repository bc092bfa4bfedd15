"""The chain ladder in NumPy, on a matrix of origins by ages."""

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.shared.steps import Steps
from ca2_workbook.topics.triangle.question import RunOff


@np.errstate(divide="ignore", invalid="ignore")  # what is undefined is left as NaN
def expected(triangle: RunOff) -> dict[str, Expected]:
    ages, known = np.array(triangle.ages), _known_claims(triangle)
    is_paired = ~np.isnan(known[:, 1:])
    volumes = np.sum(known[:, :-1], axis=0, where=is_paired)
    factors = np.sum(known[:, 1:], axis=0, where=is_paired) / volumes
    for k, selected in enumerate(triangle.selected):
        factors[k] = selected or factors[k]
    steps = np.append(factors, triangle.tail or [])
    full = np.full((len(ages), triangle.final_age), np.nan)
    full[:, : triangle.last_age] = known
    for k, step in enumerate(steps):
        full[:, k + 1] = np.where(ages > k + 1, full[:, k + 1], full[:, k] * step)
    ahead = np.maximum(np.arange(2, triangle.final_age + 1) - ages[:, None], 0)  # 0 if known
    prices = _index(triangle, triangle.future_inflation, len(triangle.future))
    due = np.diff(full) * prices[ahead] * (ahead > 0)
    latest, reserves = full[np.arange(len(ages)), ages - 1], due.sum(axis=1)
    payments = np.bincount(ahead.ravel(), due.ravel())[1:]
    found = {"reserves": reserves, "reserve": reserves.sum()}
    if triangle.future:
        found["payments"] = payments
    if triangle.interest:
        growth = _index(triangle, triangle.interest.effective, len(payments))
        when = triangle.paid_at or 0.0
        found["discounted_reserve"] = payments @ (growth[:-1] ** (when - 1) * growth[1:] ** -when)
    ultimates = {} if triangle.has_inflation else {"": latest + reserves}
    if triangle.premiums:
        to_ultimate = np.array([steps[age - 1 :].prod() for age in ages])
        prior = np.multiply(triangle.premiums, triangle.loss_ratios or triangle.loss_ratio or 0.0)
        to_come = prior * (1 - 1 / to_ultimate)
        found |= {"bf_reserves": to_come, "bf_reserve": to_come.sum()}
        ultimates["bf_"] = latest + to_come
    for method, each in ultimates.items():
        found |= {f"{method}ultimates": each, f"{method}ultimate": each.sum()}
        if triangle.paid_to_date is not None:
            found[f"{method}outstanding"] = each.sum() - triangle.paid_to_date
    if triangle.has_errors:
        found |= _mack(known, full, factors, volumes)
    size = float(np.nanmax(np.abs(known)))
    return {key: Expected(v, size) for key, v in found.items()} | {"factors": Expected(factors)}


def _index(triangle: RunOff, rates: Steps, periods: int) -> Vector:
    """What 1 grows to over 0, 1, 2 ... periods."""
    years = np.arange(periods) // triangle.frequency + 1
    yearly = np.zeros(periods)
    for year, rate in rates:
        yearly[years >= year] = rate
    return np.append(1.0, np.cumprod((1 + yearly) ** (1 / triangle.frequency)))


def _known_claims(triangle: RunOff) -> Vector:
    """Cumulative, at latest prices, and NaN where they are still to come."""
    typed = np.full((len(triangle.origins), triangle.last_age), np.nan)
    for k, column in enumerate(triangle.claims):
        typed[: len(column), k] = column
    if not triangle.has_inflation:
        return typed if triangle.is_cumulative else typed.cumsum(axis=1)
    paid = np.diff(typed, prepend=0) if triangle.is_cumulative else typed
    prices = _index(triangle, triangle.past_inflation, len(triangle.past) - 1)
    calendar = np.add.outer(triangle.starts, np.arange(triangle.last_age))
    return np.cumsum(paid * prices[-1] / prices.take(calendar, mode="clip"), axis=1)


def _mack(known: Vector, full: Vector, factors: Vector, volumes: Vector) -> dict[str, Vector]:
    is_future = np.isnan(known[:, 1:])
    variances = np.zeros(len(factors))
    for k, factor in enumerate(factors):
        before, after = known[~is_future[:, k], k : k + 2].T
        if before.min() <= 0 or factor <= 0:
            variances[k] = np.nan
        elif len(before) > 1:
            variances[k] = before @ (after / before - factor) ** 2 / (len(before) - 1)
        else:
            earlier, last = variances[k - 2 : k]
            variances[k] = np.min([last**2 / (earlier or 1), earlier, last])
    ultimates, weights = full[:, -1], np.where(is_future, variances / factors**2, 0)
    to_ultimate = np.cumprod(factors[::-1])[::-1]
    process = ultimates * (weights @ to_ultimate)
    # Two origins share the error in each factor that both have still to meet.
    covariances = np.outer(ultimates, ultimates) * ((weights / volumes) @ is_future.T)
    errors = np.sqrt(np.where(ultimates < 0, np.nan, process + covariances.diagonal()))
    total = np.nan if np.isnan(errors).any() else np.sqrt(process.sum() + covariances.sum())
    return {"errors": errors, "error": np.asarray(total)}
