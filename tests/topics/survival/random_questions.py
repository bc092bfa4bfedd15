"""Seeded random questions of survival, with every feature."""

from tests.topics.draws import valid


def any_table(draws):
    """A table or a law, with the ages at which it has lives."""
    rates = [draws.choice([0, 0.02, 0.1, 0.4, 0.9]) for _ in range(draws.randint(1, 8))]
    lives = sorted((draws.randint(1, 1000) for _ in range(draws.randint(2, 8))), reverse=True)
    omega = draws.randint(60, 120)
    return draws.choice(
        [
            *[("AM92", 17, 116), ("AM92", 20, 90), ("SULT", 20, 125)],
            *[("PMA92C20", 50, 119), ("PFA92C20", 50, 119)],
            ({"qx": [*rates, 1], "from": 60}, 60, 60 + len(rates)),
            ({"lx": lives, "from": 0}, 0, len(lives) - 1),
            ({"law": "makeham", "A": 0.00022, "B": 2.7e-6, "c": 1.124}, 0, 120),
            ({"law": "gompertz", "B": 0.0003, "c": draws.choice([1.02, 1.07, 1.3])}, 0, 90),
            ({"law": "weibull", "u": 1e-7, "n": draws.choice([2.5, 3])}, 0, 100),
            ({"law": "de_moivre", "omega": omega}, 0, omega - 1),
            ({"law": "de_moivre", "omega": omega, "alpha": draws.choice([0.5, 2])}, 0, omega - 1),
            ({"law": "constant_force", "mu": draws.choice([0.01, 0.06, 1.5])}, 0, 100),
        ]
    )


def any_loadings(draws, table):
    def stepped(*choices):
        first, second = draws.choices(choices, k=2)
        return draws.choice([first, first, {1: first, 3: second}, {2: second}])

    offered = {
        "age_rating": draws.randint(-3, 5),
        "mortality_multiple": stepped(0.5, 0.9, 2, 10),
        "force_multiple": stepped(0.5, 1.2, 3),
        "extra_force": stepped(0, 0.01, 0.3),
    }
    chosen = {key: value for key, value in offered.items() if draws.random() < 0.2}
    return chosen | ({"select": True} if table == "AM92" and draws.random() < 0.5 else {})


def _question(draws):
    def time(most):
        return round(draws.randint(0, most) + draws.choice([0, 0, 0.1, 0.25, 0.5, 0.9]), 2)

    table, youngest, oldest = any_table(draws)
    approximations = ["udd", "constant_force", "balducci", *["exact"] * 3 * ("law" in table)]
    question = {"table": table, "age": round(youngest + time(oldest - youngest), 2)}
    question |= {"approximation": draws.choice(approximations), **any_loadings(draws, table)}
    question |= {
        key: time(draws.choice([0, 3, 40])) for key in ("term", "deferred") if draws.random() < 0.6
    }
    if "select" in question and draws.random() < 0.5:
        question["selected_at"] = int(question["age"]) - draws.randint(0, 3)
    return question


def drawn(seed, count, folder):
    return valid("survival", _question, seed, count, folder)
