"""Seeded random questions on two lives, with every feature."""

from tests.topics.survival.random_questions import any_loadings, any_table, valid

NO_LOADING = {"age_rating": 0, "mortality_multiple": 1, "force_multiple": 1, "extra_force": 0}
KINDS = ["whole_life", "term", "pure_endowment", "endowment", "annuity", "annuity", "annuity"]
RATES = [0, -0.02, 0.04, 0.04, 0.25, {"force": 0.05}, {1: 0.03, 4: 0}, {"spot": [0.02, 0.03]}]


def _lives(draws):
    tables = [any_table(draws), any_table(draws)]
    first, second = (any_loadings(draws, table) for table, _, _ in tables)
    usual = NO_LOADING | {"select": False}
    return {
        "tables": [table for table, _, _ in tables],
        "ages": [draws.randint(youngest, oldest) for _, youngest, oldest in tables],
    } | {key: [first.get(key, usual[key]), second.get(key, usual[key])] for key in first | second}


def _question(draws):
    def some(chance, **offered):
        return {key: draws.choice(each) for key, each in offered.items() if draws.random() < chance}

    status = draws.choice(
        ["joint", *["last_survivor"] * 2, "reversionary", "dies_first", "dies_second"]
    )
    kind = (
        "annuity"
        if status == "reversionary"
        else draws.choice(KINDS[: 2 if "dies" in status else 7])
    )
    question = _lives(draws) | {
        "status": status,
        "kind": kind,
        "interest_rate": draws.choice(RATES),
    }
    question |= some(
        0.8,
        approximation=["constant_force", "simple", "udd"],
        amount=[5e4, 120, {1: 900, 3: 0, 4: 400}],
    )
    if kind != "whole_life":
        question |= some(0.4 if kind == "annuity" else 1, term=[1, 2, 5, 12, 40])
    if kind == "annuity":
        question |= some(
            0.5, paid=["in_arrears", "in_arrears", "continuously"], frequency=[1, 4, 12]
        )
        question |= some(0.3, guaranteed=[1, 5]) if status != "reversionary" else {}
        question |= (
            some(0.7, survivor_share=["2/3", [1, 0.5], [0, 1.2]])
            if status == "last_survivor"
            else {}
        )
    else:
        question |= some(0.3, claim_expense=[20], claim_premium_share=[0.01])
        question |= some(0.5, maturity_amount=[0, 700]) if kind == "endowment" else {}
    if kind not in ("annuity", "pure_endowment"):
        question |= draws.choice(
            [{}, {"paid": "immediately"}, {"paid": "end_of_period", "frequency": 4}]
        )
    if kind != "pure_endowment":
        question |= some(0.2, deferred=[1, 6], increase_amount=[15, -1], increase_rate=[0.03, -0.1])
    return question | some(
        0.25,
        premium_status=["joint", "last_survivor", "first", "second"],
        premium_term=["single", 1, 2, 5],
        premium_frequency=[2, 12, "continuously"],
        premium_pattern=[2, {1: 2, 3: 1}],
        premium=[0, 80],
        initial_expense=[30],
        initial_premium_share=[0.3],
        renewal_expense=[5, {2: 5, 4: 8}],
        renewal_premium_share=[0.04, {1: 0.1, 3: 0.02}],
    )


def drawn(seed, count, folder):
    return valid(_question, "two_lives", seed, count, folder)
