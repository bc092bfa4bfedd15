"""Small contracts that between them use every kind, feature and ending, and two short tables."""

from tests.topics.support import as_toml

MAKEHAM = {"law": "makeham", "A": 0.001, "B": 0.002, "c": 1.9}
HEAVY = {"law": "constant_force", "mu": 2}
EXPENSES = {
    "initial_expense": 30,
    "initial_premium_share": 0.2,
    "renewal_expense": {2: 5, 3: 4},
    "renewal_premium_share": {1: 0.05, 3: 0.02},
}
CLAIM_EXPENSES = {"claim_expense": 10, "claim_premium_share": 0.01}

CASES = {
    "plain whole life": {"kind": "whole_life", "age": 103, "amount": 1000},
    "every analysis": {
        **{"kind": "whole_life", "age": 106, "amount": {1: 500, 3: 250}, "age_rating": 1},
        **{"premium": 260, "premium_pattern": {1: 2, 3: 1}, "policies": 50, "confidence": 0.6},
        **{"show": ["fpt_reserve", "death_strain"], **EXPENSES, **CLAIM_EXPENSES},
    },
    "select term, paid at once": {
        **{"kind": "term", "age": 50, "term": 4, "select": True, "table": "cmi.csv"},
        **{"paid": "immediately", "amount": 1000, "increase_amount": -100, "premium_term": 3},
        **{"mortality_multiple": {1: 0.8, 2: 1.5}, "extra_force": {2: 0.01}},
    },
    "pure endowment with a refund": {
        **{"kind": "pure_endowment", "age": 0, "term": 3, "table": MAKEHAM, "amount": 1000},
        **{"refund": True, "refund_rate": 0.02, "policies": 10, **CLAIM_EXPENSES},
    },
    "endowment by Woolhouse": {
        **{"kind": "endowment", "age": 102, "term": 4, "amount": 800, "maturity_amount": 300},
        **{"approximation": "simple", "premium_frequency": 4, "paid": "immediately"},
        "interest_rate": {"nominal": 0.06, "frequency": 12},
    },
    "quarterly claims, continuous premiums": {
        **{"kind": "endowment", "age": 101, "term": 3, "amount": 700, "increase_rate": 0.03},
        **{"paid": "end_of_period", "frequency": 4, "premium_frequency": "continuously"},
        "policies": 20,
    },
    "guaranteed pension": {
        **{"kind": "annuity", "age": 104, "deferred": 2, "guaranteed": 3, "frequency": 4},
        **{"amount": 900, "refund": True, "show": ["death_strain"]},
        "interest_rate": {1: 0.03, 3: {"force": 0.05}},
    },
    "annuity in arrears": {
        **{"kind": "annuity", "age": 0, "term": 4, "guaranteed": 2, "paid": "in_arrears"},
        **{"table": {"law": "de_moivre", "omega": 6}, "premium_term": 4, "show": ["fpt_reserve"]},
    },
    "constant force within each year": {
        **{"kind": "whole_life", "age": 109, "amount": 100, "approximation": "constant_force"},
        **{"paid": "immediately", "premium_frequency": 2, "policies": 30},
    },
    "for ever, summed": {
        **{"kind": "annuity", "age": 146, "paid": "continuously", "increase_rate": 0.02},
        **{"table": HEAVY, "approximation": "constant_force", "renewal_expense": 0.01},
    },
    "for ever, bounded": {
        **{"kind": "whole_life", "age": 40, "amount": 100, "increase_amount": 10},
        **{"table": HEAVY, "extra_force": 1},
    },
    "with profits, amount unknown": {
        **{"kind": "endowment", "age": 101, "term": 3, "amount": "?", "premium": 400},
        **{"bonus": {"simple": 0.03, "on_bonuses": {1: 0.05, 3: 0.04}}, "terminal_bonus": 0.1},
        **{"premium_frequency": 2, "first_instalment_share": 0.5, "claim_amount_share": 0.02},
        **{"renewal_premium_share": 0.03, "renewal_from": "second_instalment"},
        "show": ["retrospective_reserve", "natural_premium"],
    },
    "three-term Woolhouse": {
        **{"kind": "annuity", "age": 51, "term": 3, "select": True, "table": "cmi.csv"},
        **{"frequency": 4, "paid": "complete", "approximation": "woolhouse3", "force_multiple": 2},
    },
    "riders, between anniversaries": {
        **{"kind": "annuity", "age": 1, "deferred": 2, "term": 2, "amount": 100, "premium": 90},
        **{"table": {"law": "de_moivre", "omega": 6, "alpha": 0.5}, "premium_frequency": 2},
        **{"reserve_at": 1.25, "experience": {"year": 2, "in_force": 100, "deaths": 9}},
        "riders": [{"kind": "endowment", "term": 2, "amount": 50, "paid": "immediately"}],
    },
    "rising continuously": {
        **{"kind": "endowment", "age": 1, "term": 3, "amount": 100, "paid": "immediately"},
        **{"increase_amount": 10, "increase_rate": 0.05, "increase_frequency": "continuously"},
        "table": {"law": "weibull", "u": 0.01, "n": 3},
    },
    "the reserve paid on death": {
        **{"kind": "term", "age": 100, "term": 3, "amount": 100, "plus_reserve": True},
        **{"mortality_multiple": {1: 0.2, 2: 1}, "reserve_at": 1.5},
    },
}


CHANGES = {
    "inputs changed": {
        "interest_rate": 0.0,
        "contract2.given_amount2": 100,
        "contract2.given_age_rating": -3,
        "contract2.given_confidence": 0.9,
        "contract3.given_mortality_multiple2": 20,
        "contract3.given_interest_rate": -0.02,
        "contract4.given_refund_rate": 0.05,
        "contract6.given_increase_rate": -0.05,
        "contract7.given_interest_rate2": 0.0,
        "contract11.given_extra_force": 0,
        "contract12.given_premium": 900,
        "contract13.given_force_multiple": 0.5,
        "contract14.given_reserve_at": 2.5,
        "contract14.given_experience_year": 4,
        "contract14.given_riders1_amount": 0,
        "contract16.given_reserve_at": 3,
    },
    "faults": {
        "contract1.q": 0.3,
        "contract2.given_initial_premium_share": 50,
        "contract3.given_increase_amount": -1000,
        "contract4.epv": 5,
        "contract5.reserve": 7,
        "contract6.node_benefit": 9,
        "contract7.benefit": "text",
        "overview.contract8_net_premium": 1,
        "table1.annuity": 9,
        "select2.year0": -1,
        "timing.halfyearly_share": 0.4,
    },
}


def as_text(folder):
    write_tables(folder)
    named = ({"name": name} | contract for name, contract in CASES.items())
    return as_toml(*named, table="old.csv", interest_rate=0.04)


def write_tables(folder):
    """The default table is old.csv."""
    lives = "".join(f"{100 + n},{2 ** (12 - n) - 1}.000\n" for n in range(13))
    rates = "".join(f"{50 + n},0.0{n + 1},0.0{n + 2},0.1{n}\n" for n in range(7))
    (folder / "old.csv").write_text(f"x,lx\n{lives}")
    (folder / "cmi.csv").write_text(f"x,q[x],q[x-1]+1,qx\n{rates}")
