"""Three short policies, since each one's search for yields is slow in some engines."""

from tests.topics.contract.cases import write_tables
from tests.topics.decrements.cases import EXPENSES
from tests.topics.support import as_toml

CASES = {
    "With profits and all the expenses": {
        **{"age": 50, "term": 3, "table": "cmi.csv", "select": True, "mortality_multiple": 0.9},
        **{"amount": {1: 1000, 3: 1200}, "maturity_amount": 800, "terminal_bonus": 0.1},
        **{"bonus": {"simple": 0.02, "on_bonuses": 0.04}, "premium": "?", "margin": 0.08},
        **{"premium_pattern": {1: 1, 2: 2}, **EXPENSES, "expense_inflation": 0.03},
        **{"pre_contract_expense": 40, "pre_contract_premium_share": 0.1},
        **{"surrender_rate": {1: 0.1, 2: 0.05}, "surrender_value": {2: 300}},
        **{"annuity": {2: 50}, "annuity_increase": 0.02, "premium_term": 2, "approximation": "udd"},
        "causes": [{"name": "Illness", "force": 0.02, "amount": 100}],
        "reserves": {"interest_rate": 0.03, "force_multiple": 1.1},
    },
    "Unit-linked, zeroised and priced": {
        **{"age": 52, "term": 2, "table": "cmi.csv", "premium": "?"},
        **{"amount": 1500, "maturity_amount": 900, "reserves": "zeroise", "policy_fee": 5},
        **{"allocation": {1: 0.7, 2: 1.0}, "bid_offer_spread": 0.02, "growth_rate": 0.05},
        **{"management_charge": 0.02, "fund_multiple": 1.1, "initial_expense": 150},
        **{"surrender_rate": 0.1, "surrender_penalty": 20, "surrender_penalty_share": 0.05},
        **{"surrender_expense": 3, "claim_expense": 6, "interest_rate": {1: 0.03, 2: 0.05}},
    },
    "Two yields": {"age": 50, "table": "cmi.csv", "profits": [-100, 240, -140], "reserves": [1, 2]},
}

CHANGES = {
    "inputs changed": {
        "interest_rate": 0.0,
        "profit_test1.given_margin": 0.12,
        "profit_test1.given_reserve_interest_rate": -0.01,
        "profit_test2.given_amount": 2500,
        "profit_test2.given_growth_rate": 0.0,
        "profit_test2.given_risk_discount_rate": 0.2,
        "profit_test3.given_reserves1": 3,
        "profit_test3.given_profits2": 260,
    },
    "faults": {
        "profit_test1.premium": 300,
        "profit_test2.fund": 7,
        "profit_test2.given_bid_offer_spread": 5,
        "profit_test3.payback": 9,
        "profit_test3.yield2": 0.3,
    },
}


def as_text(folder):
    write_tables(folder)
    named = ({"name": name} | policy for name, policy in CASES.items())
    return as_toml(*named, block="profit_test", interest_rate=0.04, risk_discount_rate=0.1)
