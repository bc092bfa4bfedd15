"""Claims, the cover that pays them, and the loadings on its premium."""

from dataclasses import dataclass
from math import exp, log, log1p, sqrt
from typing import ClassVar

from ca2_workbook.settings.limits import AMOUNT, POSITIVE_AMOUNT, SHARE, Limits
from ca2_workbook.topics.question import Question

LOADINGS = ("risk_loading", "claim_expense", "fixed_expense", "expense_share", "profit_share")
CHART_POINTS = range(21)
TIE = 1e-12  # a claim that is within this share of the deductible does not exceed it
_OF_A_PREMIUM = Limits(0, 0.9, percent=True)


@dataclass(frozen=True)
class ClaimsCover(Question):
    LIMITS: ClassVar = {
        "claims_a_year": POSITIVE_AMOUNT,
        "mean": POSITIVE_AMOUNT,
        "size_deviation": POSITIVE_AMOUNT,
        "alpha": Limits(0.1, 100),
        "scale": POSITIVE_AMOUNT,
        "mu": Limits(-10, 30),
        "sigma": Limits(0.01, 5),
        "sizes": AMOUNT,
        "deductible": AMOUNT,
        "limit": POSITIVE_AMOUNT,
        "inflation": Limits(-0.5, 1, percent=True),
        "years": Limits(0, 50),
        "quota_share": SHARE,
        "risk_loading": Limits(0, 3, percent=True),
        "claim_expense": AMOUNT,
        "fixed_expense": AMOUNT,
        "expense_share": _OF_A_PREMIUM,
        "profit_share": _OF_A_PREMIUM,
        "chart_to": POSITIVE_AMOUNT,
    }

    claims_a_year: float
    deductible: float
    law: str = ""  # or "" for a list of real claims
    mean: float | None = None
    size_deviation: float | None = None  # with the mean, another way to give a lognormal law
    alpha: float | None = None
    scale: float | None = None
    mu: float | None = None
    sigma: float | None = None
    sizes: tuple[float, ...] = ()
    source: str = ""  # the file that they came from
    limit: float | None = None
    inflation: float | None = None
    years: float | None = None
    quota_share: float | None = None
    risk_loading: float | None = None
    claim_expense: float | None = None
    fixed_expense: float | None = None
    expense_share: float | None = None
    profit_share: float | None = None
    chart_to: float | None = None  # the chart's largest deductible; None if premiums are infinite

    def has(self, field: str) -> bool:
        return getattr(self, field) is not None

    def value(self, field: str) -> float:
        """An input, or 0 if it is not given."""
        return float(getattr(self, field) or 0)

    @property
    def is_loaded(self) -> bool:
        return any(map(self.has, LOADINGS))

    @property
    def may_be_infinite(self) -> bool:
        return self.law == "pareto" and not self.has("limit")

    @property
    def growth(self) -> float:
        return float((1 + self.value("inflation")) ** self.value("years"))

    @property
    def log_moments(self) -> tuple[float, float]:
        """μ and σ of a lognormal law, before inflation."""
        if not self.has("size_deviation"):
            return self.value("mu"), self.value("sigma")
        variance = log1p((self.value("size_deviation") / self.value("mean")) ** 2)
        return log(self.value("mean")) - variance / 2, sqrt(variance)

    @property
    def typical_size(self) -> float:
        """After inflation."""
        if self.sizes:
            return self.growth * max(self.sizes)
        size = exp(self.log_moments[0]) if self.law == "lognormal" else self.mean or self.scale
        return self.growth * (size or 0)
