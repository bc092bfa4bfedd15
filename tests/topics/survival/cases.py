"""Small questions that between them use every approximation, loading and ending."""

from tests.topics.support import as_toml

STEEP = {"law": "makeham", "A": 0.001, "B": 0.1, "c": 1.9}
SHORT = {"qx": [0.1, 0, 0.3, 0.5, 0.7, 1], "from": 0}
CASES = [
    {"name": "A name of quite thirty letters", "table": SHORT, "age": 0.6, "term": 2.2}
    | {"deferred": 0.7, "age_rating": 1, "mortality_multiple": {1: 0.8, 2: 1.5}},
    {"table": "select.csv", "age": 51.25, "selected_at": 50, "approximation": "balducci"}
    | {"force_multiple": 1.3, "extra_force": {2: 0.05}},
    {"table": {"law": "constant_force", "mu": 4}, "age": 3.5, "term": 0.25}
    | {"approximation": "constant_force"},
    {"table": STEEP, "age": 0.4, "approximation": "exact", "extra_force": 0.02},
]
SELECT = "age,q[x],q[x-1]+1,qx\n" + "".join(
    f"{50 + n},{q * 0.5:.3f},{q * 0.8:.3f},{q}\n"
    for n, q in enumerate([0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1])
)


def as_text(folder):
    (folder / "select.csv").write_text(SELECT, encoding="utf-8")
    return as_toml(*CASES, block="survival")
