"""Short questions that between them use every source of rates, approximation and timing."""

from tests.topics.contract.cases import write_tables
from tests.topics.support import as_toml

EXPENSES = {
    "initial_expense": 30,
    "initial_premium_share": 0.2,
    "renewal_expense": {2: 5, 3: 4},
    "renewal_premium_share": {1: 0.05, 3: 0.02},
    "claim_expense": 10,
    "claim_premium_share": 0.01,
    "claim_amount_share": 0.005,
}
LOADINGS = {"rate_multiple": {1: 0.8, 2: 1.5}, "force_multiple": 1.2, "extra_force": {2: 0.01}}
SELECT = {"name": "Death", "table": "cmi.csv", "select": True, "age_rating": 1, "amount": 1000}

CASES = {
    "Constant forces and all the expenses": {
        **{"age": 50, "term": 3, "paid": "immediately", "premium_frequency": 2, **EXPENSES},
        **{"premium": 90, "premium_term": 2, "premium_pattern": {1: 2, 2: 1}},
        **{"maturity_amount": 200, "interest_rate": {1: 0.03, 3: {"force": 0.05}}},
        "causes": [
            SELECT | LOADINGS,
            {"name": "=Illness", "force": {1: 0.02, 3: 0.03}, "amount": {2: 500}},
            {"name": "Lapse", "rate": 0.1, "at": "end_of_year", "amount": 20},
        ],
    },
    "Uniform in their own tables": {
        **{"age": 40, "term": 2, "approximation": "udd", "paid": "immediately"},
        "premium_frequency": "continuously",
        "causes": [
            {"dependent_rate": 0.1, "amount": 100},
            {"dependent_rate": {1: 0.2, 2: 0}},
            {"table": {"law": "constant_force", "mu": 0.05}, "amount": 300},
        ],
    },
    "A printed table": {
        **{"age": 63, "lives": [1000, 700], "approximation": "udd_multiple"},
        **{"paid": "immediately", "premium_frequency": 2},
        "causes": [
            {"name": "Death", "leavers": [20, 30], "amount": 500},
            {"name": "Ill health", "leavers": [80, 70], "force_multiple": 1.5},
            {"name": "Retirement", "leavers": [200, 600], "at": "end_of_year", "amount": 90},
        ],
    },
    "All retire at once": {
        **{"age": 64, "term": 3, "paid": "immediately", "premium_frequency": 2},
        "causes": [{"force": 0.02, "amount": 70}, {"rate": {2: 1}, "amount": 100}],
    },
    "A table alone": {
        **{"age": 30, "term": 1, "radix": 500},
        "causes": [{"dependent_rate": 0.25, "rate_multiple": 0.7}, {"dependent_rate": 0.35}],
    },
}

CHANGES = {
    "inputs changed": {
        "interest_rate": 0.0,
        "decrements1.given_causes1_age_rating": 0,
        "decrements1.given_causes2_force2": 0,
        "decrements1.given_interest_rate1": -0.02,
        "decrements2.given_causes2_dependent_rate2": 0.9,
        "decrements3.given_causes3_leavers2": 100,
        "decrements4.given_causes1_force": 0,
        "decrements5.given_causes2_dependent_rate": 0.75,
    },
    "faults": {
        "decrements1.independent1": 0.3,
        "decrements1.given_initial_premium_share": 50,
        "decrements2.reserve": 7,
        "decrements3.leavers2": "text",
        "decrements4.epv": 5,
        "decrements5.given_causes1_dependent_rate": 0.9,
    },
}


def as_text(folder):
    write_tables(folder)
    named = ({"name": name} | question for name, question in CASES.items())
    return as_toml(*named, block="decrements", interest_rate=0.04)
