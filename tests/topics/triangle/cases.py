"""Small triangles with every feature between them."""

from tests.topics.support import as_toml

LONG = "A name of twenty-three letters"
ROWS = [[1000, 1800, 2100, 2150], [1200, 2000, 2500], [900, 1750], [1300]]
CASES = [
    {"name": f"{LONG} 1", "holds": "cumulative", "rows": ROWS, "origins": 2021},
    {
        "name": f"{LONG} 2",
        "holds": "cumulative",
        "rows": [[50, 90, 100, 104], [60, 95]],
        "frequency": 2,
        "tail": 1.05,
        "past_inflation": ["3%", "6%"],
        "future_inflation": {1: "4%", 2: "-1%"},
        "interest_rate": {1: "5%", 2: "0%"},
        "paid_at": "25%",
    },
    {
        "name": f"{LONG} 3",
        "holds": "incremental",
        "rows": [[70, 30, -5], [80, 0, 10], [90, 45], [85]],
        "factors": ["?", 1.04],
        "premiums": [130, 135, 150, 160],
        "loss_ratio": ["80%", "80%", "85%", "85%"],
        "paid_to_date": 300,
    },
    {
        "name": f"{LONG} 4",
        "holds": "incremental",
        "rows": [[70, 30], [80, 41], [90]],
        "premiums": [130, 135, 150],
        "loss_ratio": "80%",
        "interest_rate": {"nominal": "6%", "frequency": 12},
    },
]
CHANGES = {
    "inputs changed": {
        "triangle1.given_claims2": 1900,
        "triangle1.given_claims4": 2050,
        "triangle2.given_claims1": 55,
        "triangle2.given_tail": 1.1,
        "triangle2.given_past_inflation2": 0.1,
        "triangle2.given_paid_at": 0.5,
        "triangle3.given_selected2": 1.2,
        "triangle3.given_premiums": 140,
        "triangle4.given_claims1": 0,  # which leaves Mack's errors undefined
        "triangle4.given_interest_rate": -0.01,
    },
    "faults": {
        "triangle1.error": 7,
        "triangle2.discounted_reserve": 7,
        "triangle3.given_premiums": -1,
        "triangle4.factor1": 1.3,
    },
}


def as_text(folder):
    return as_toml(*CASES, block="triangle")
