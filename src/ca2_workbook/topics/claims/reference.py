"""The moments of a payment in NumPy: by quadrature, where the sheets use closed forms."""

from collections.abc import Callable
from dataclasses import replace
from math import erfc, inf, sqrt

import numpy as np

from ca2_workbook.reference.life import Expected, Vector
from ca2_workbook.topics.claims.question import CHART_POINTS, TIE, ClaimsCover

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_PIECES = 400


def expected(cover: ClaimsCover) -> dict[str, Expected]:
    chance, paid, square = _payment(cover)
    payments, size = cover.claims_a_year * chance, cover.deductible + cover.typical_size
    premium = payments * paid if paid < inf else inf
    deviation = sqrt(payments * square) if square < inf else inf
    spread = 1 + size * sqrt(payments)
    found = {
        "pure_premium": Expected(premium, 0.01),
        "deviation": Expected(deviation, spread),
        "chance_of_payment": Expected(chance),
        "payments_a_year": Expected(payments),
        "mean_payment": Expected(paid if chance or not cover.sizes else np.nan, size),
    }
    ceded = cover.value("quota_share")
    for side, share in (("ceded", ceded), ("retained", 1 - ceded)) * cover.has("quota_share"):
        found[f"{side}_premium"] = Expected(share * premium, 0.01)
        found[f"{side}_deviation"] = Expected(share * deviation, spread)
    if cover.chart_to:
        trials = np.linspace(0, cover.chart_to, len(CHART_POINTS))
        each = np.array([_payment(replace(cover, deductible=d))[:2] for d in trials])
        found["premiums"] = Expected(
            cover.claims_a_year * each.prod(axis=1), cover.claims_a_year * size
        )
    if cover.is_loaded:
        expenses = payments * cover.value("claim_expense") + cover.value("fixed_expense")
        left = 1 - cover.value("expense_share") - cover.value("profit_share")
        gross = (premium * (1 + cover.value("risk_loading")) + expenses) / left
        found["gross_premium"] = Expected(gross, 0.01)
    return found


def _payment(cover: ClaimsCover) -> tuple[float, float, float]:
    """The chance of one; and its mean and its mean square, if it is made."""
    deductible, limit, size = cover.deductible, cover.limit or inf, cover.typical_size
    if cover.sizes:
        claims = np.multiply(cover.sizes, cover.growth)
        made = np.minimum(claims[claims > deductible * (1 + TIE)] - deductible, limit)
        count = max(len(made), 1)
        return len(made) / len(claims), made.sum() / count, made @ made / count
    if cover.law == "exponential":
        top = min(limit, 60 * size)
        return np.exp(-deductible / size), *_integrals(lambda y: np.exp(-y / size), size, top)
    if cover.law == "pareto":
        alpha, scale = cover.value("alpha"), size + deductible
        chance = (size / scale) ** alpha
        if limit < inf:
            return chance, *_integrals(lambda y: (1 + y / scale) ** -alpha, scale, limit)
        mean = scale / (alpha - 1) if alpha > 1 else inf
        return chance, mean, 2 * scale * mean / (alpha - 2) if alpha > 2 else inf
    return _lognormal(size, cover.log_moments[1], deductible, limit)


def _integrals(exceeds: Callable[[Vector], Vector], size: float, top: float) -> tuple[float, float]:
    """∫ S(y) dy and ∫ 2 y S(y) dy from 0 to the top, in pieces that widen as S flattens."""
    y, weights = _points(size * np.expm1(np.linspace(0, np.log1p(top / size), _PIECES)))
    return float(weights @ exceeds(y)), float(weights @ (2 * y * exceeds(y)))


def _lognormal(
    median: float, sigma: float, deductible: float, limit: float
) -> tuple[float, float, float]:
    """Over the normal density of the claim's logarithm."""
    with np.errstate(divide="ignore"):
        low, high = np.log(np.array([deductible, deductible + limit]) / median) / sigma
    chance, beyond = erfc(low / sqrt(2)) / 2, erfc(high / sqrt(2)) / 2
    first, last = np.clip([low, high], -12, max(low, 2 * sigma) + 12)
    z, weights = _points(np.linspace(first, last, _PIECES))
    payments, density = (
        median * np.exp(sigma * z) - deductible,
        np.exp(-z * z / 2) / sqrt(2 * np.pi),
    )
    capped = limit if beyond else 0
    mean, square = (float(weights @ (payments**n * density)) + capped**n * beyond for n in (1, 2))
    return (chance, mean / chance, square / chance) if chance else (0, 0, 0)


def _points(edges: Vector) -> tuple[Vector, Vector]:
    """Gauss-Legendre points and weights, over each piece between the edges."""
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + _NODES)).ravel(), (halves * _WEIGHTS).ravel()
