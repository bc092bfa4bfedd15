"""Small policies that between them use every status, timing, feature and ending."""

from tests.topics.support import as_toml
from tests.topics.survival.cases import SELECT

SHORT = {"qx": [0.1, 0, 0.3, 0.5, 1], "from": 0}
SHORTER = {"lx": [100, 80, 30, 0], "from": 0}
HEAVY = {"law": "constant_force", "mu": 5}
EXPENSES = {"initial_expense": 30, "initial_premium_share": 0.2, "renewal_expense": {2: 5, 3: 4}}
CASES = [
    {"name": "A name of quite thirty letters", "status": "last_survivor", "kind": "endowment"}
    | {"term": 3, "amount": {1: 900, 3: 700}, "maturity_amount": 500, "premium": 250, **EXPENSES}
    | {"renewal_premium_share": 0.03, "claim_expense": 10, "claim_premium_share": 0.01},
    {"status": "joint", "kind": "term", "term": 3, "paid": "immediately", "premium_frequency": 4}
    | {"table": "select.csv", "ages": [50, 51], "select": [True, False], "increase_amount": -90}
    | {"mortality_multiple": [{1: 0.8, 2: 1.5}, 1.1], "premium_pattern": {1: 2, 2: 1}},
    {"status": "reversionary", "frequency": 4, "approximation": "simple", "premium_term": 2}
    | {"interest_rate": {1: 0.03, 3: {"force": 0.05}}, "age_rating": [1, 0]},
    {"status": "dies_second", "kind": "whole_life", "approximation": "constant_force"}
    | {"paid": "end_of_period", "frequency": 4, "premium_frequency": "continuously"},
    {"status": "last_survivor", "kind": "annuity", "paid": "in_arrears", "deferred": 1}
    | {"guaranteed": 2, "survivor_share": [0.9, "2/3"], "increase_rate": 0.02},
    {"status": "dies_first", "kind": "whole_life", "table": HEAVY, "extra_force": [1, 0.5]},
]


def as_text(folder):
    (folder / "select.csv").write_text(SELECT, encoding="utf-8")
    defaults = {"tables": [SHORT, SHORTER], "ages": [0, 0], "amount": 1000, "interest_rate": 0.04}
    return as_toml(*CASES, block="two_lives", **defaults)
