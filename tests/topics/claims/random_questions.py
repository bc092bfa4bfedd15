"""Valid covers, with every law and every loading."""

import random
from math import log

from tests.topics.support import as_toml


def drawn(seed, count, folder):
    draws = random.Random(seed)
    return as_toml(*(_cover(draws) for _ in range(count)), block="claims")


def _cover(draws):
    size = round(10 ** draws.uniform(1, 7))

    def amount(lowest, highest):
        return max(1, round(size * 10 ** draws.uniform(lowest, highest)))

    def share(most):
        return draws.choice([0, round(draws.uniform(0, most), 3)])

    alpha = draws.choice([0.5, 1, 2, 3, round(draws.uniform(0.3, 12), 2)])
    sigma = round(draws.uniform(0.6, 3), 2)
    sizes = [
        {"law": "exponential", "mean": size},
        {"law": "pareto", "alpha": alpha, "scale": size},
        {"law": "lognormal", "mu": round(log(size), 3), "sigma": sigma},
        {"law": "lognormal", "mean": size, "deviation": amount(0, 1)},
        [amount(-2, 1) for _ in range(draws.randint(1, 25))],
    ]
    optional = {
        "deductible": amount(-3, 1.2),
        "limit": amount(-2, 3),
        "quota_share": share(1),
        "risk_loading": share(0.5),
        "claim_expense": amount(-3, -1),
        "fixed_expense": amount(-3, 0),
        "expense_share": share(0.4),
        "profit_share": share(0.2),
    }
    cover = {"claims_a_year": round(10 ** draws.uniform(-2, 4), 4), "size": draws.choice(sizes)}
    if draws.random() < 0.4:
        cover |= {"inflation": draws.choice([0, -0.03, 0.08]), "years": draws.choice([0, 1, 2.5])}
    return cover | {key: one for key, one in optional.items() if draws.random() < 0.55}
