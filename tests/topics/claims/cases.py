"""Every law, with and without a limit, and every loading."""

from tests.topics.support import as_toml

LOADED = {
    "inflation": "5%",
    "years": 2.5,
    "quota_share": "30%",
    "risk_loading": "10%",
    "claim_expense": 40,
    "fixed_expense": 15,
    "expense_share": "12%",
    "profit_share": "5%",
}
COVERS = [
    {"size": {"law": "exponential", "mean": 1000}, "limit": 2000},
    {"size": {"law": "pareto", "alpha": 1.5, "scale": 2000}, **LOADED},
    {"size": {"law": "pareto", "alpha": 2, "scale": 2000}, "limit": 5000},
    {"size": {"law": "lognormal", "mu": 6, "sigma": 1.2}, "limit": 3000, **LOADED},
    {"size": {"law": "lognormal", "mean": 900, "deviation": 1500}, "deductible": 0},
    {"size": [420, 1250, 0, 5600, 250], "limit": 3000, **LOADED},
]


def as_text(folder):
    named = ({"name": f"{n} name of twenty-three letters"} | one for n, one in enumerate(COVERS))
    return as_toml(*named, block="claims", claims_a_year=12, deductible=250)
