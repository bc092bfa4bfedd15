"""Short questions on cash flows that have every feature between them."""

from tests.topics.support import as_toml


def at(time, amount, **keys):
    return {"at": time, "amount": amount, **keys}


def stream(payment, term, paid="in_arrears", **keys):
    return {"payment": payment, "term": term, "paid": paid, **keys}


INCOME = stream(450, 3, "continuously", increase_rate="2%", deferred=0.5)
DATED = [at("2024-01-01", -50), at("2025-01-01", 230), at("2026-03-01", -200)]
CASES = (
    {"flows": [at(0, -900), INCOME], "interest_rate": "5%", "borrowing_rate": "8%"},
    {"flows": DATED, "inflation": "2%"},
    {
        "flows": [
            stream(20, "for ever", increase_amount=2, frequency=0.5),
            stream(5, "for ever", "continuously"),
        ],
        "interest_rate": {1: "9%", 2: "12%"},
    },
    {
        "flows": [at(1, "?"), stream(30, "for ever", increase_rate="1%")],
        "liabilities": [at(2, 400), at(6, 900)],
        "interest_rate": "7%",
    },
    {
        "flows": [stream(60, 2, "in_advance", frequency=2)],
        "interest_rate": "12%",
        "reinvestment_rate": {"discount": "8%", "frequency": 4},
    },
    {"flows": [at(0, 1000), at(0.5, -200, fund=1100)], "closing_fund": at(1, 990)},
    {
        "flows": [stream(10, 1, "continuously", increase_amount=3, increase_every="continuously")],
        "interest_rate": "4%",
        "age": 60.5,
        "table": {"qx": [0.1, 0.2, 0.3], "from": 60},
    },
)


def as_text(folder):
    named = (case | {"name": f"A name of 23 letters, {n}"} for n, case in enumerate(CASES))
    return as_toml(*named, block="cash_flows")
