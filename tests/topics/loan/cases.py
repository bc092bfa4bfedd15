"""Short loans that have every feature between them."""

from tests.topics.support import as_toml

LOAN = {"amount": 9000, "term": 2, "frequency": 2, "interest_rate": "6%"}
CASES = (
    LOAN | {"round_to": 0.01, "residual": 2000, "paid": "in_advance", "increase_rate": "3%"},
    LOAN | {"interest_rate": "?", "payment": 2500, "increase_amount": 40, "fee": 90},
    LOAN | {"term": "?", "payment": 2500, "interest_rate": {"discount": "5%", "frequency": 4}},
    LOAN | {"amount": "?", "payment": 900, "interest_rate": {1: "4%", 2: {"force": 0.05}}},
    LOAN | {"sinking_fund_rate": {"nominal": "4%", "frequency": 2}},
    LOAN
    | {"changes": [{"after": 1, "lump_sum": 500, "term": 2}, {"after": 3, "interest_rate": "8%"}]},
    LOAN | {"interest_rate": "150%", "term": 9, "frequency": 1},
)


def as_text(folder):
    named = (case | {"name": f"A name of 23 letters, {n}"} for n, case in enumerate(CASES))
    return as_toml(*named, block="loan")
