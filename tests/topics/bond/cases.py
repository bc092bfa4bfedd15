"""Short bonds that have every feature between them."""

from tests.topics.support import as_toml

TAXED = {"coupon": "5%", "redemption": 108, "income_tax": "20%", "gains_tax": "30%"}
INDEX = {"inflation": "3%", "base_index": 110, "latest_index": 120, "index_age": 0.1, "lag": 0.5}
CASES = (
    TAXED | {"term": [2, 4], "interest_rate": {"spot": ["4%", "5%", "5.5%", "6%"]}},
    TAXED | {"term": [2, 3], "frequency": 2, "price": 93, "elapsed": 0.2},
    INDEX | {"coupon": "2%", "term": 3, "interest_rate": "1.5%", "interest_is_real": True},
)


def as_text(folder):
    named = (case | {"name": f"A name of 23 letters, {n}"} for n, case in enumerate(CASES))
    return as_toml(*named, block="bond")
