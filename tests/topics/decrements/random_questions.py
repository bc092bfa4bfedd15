"""Valid questions on several decrements, drawn at random from every feature."""

import random

from ca2_workbook.errors import InputError
from ca2_workbook.solving.questions_file import load_questions
from tests.topics.support import as_toml

LONG_NAME = "Wwwwwwwwwwwwwwwwwwwwwww and more"
INTEREST = (
    0,
    -0.02,
    0.04,
    0.2,
    {"force": -0.02},
    {1: 0.05, 2: 0},
    {"nominal": 0.06, "frequency": 4},
)
LAWS = ({"law": "constant_force", "mu": 0.02}, {"law": "gompertz", "B": 0.0003, "c": 1.07})


def drawn(seed, count, folder):
    return valid_ones(_question, "decrements", seed, count, folder)


def valid_ones(question, block, seed, count, folder):
    """The text of so many of those drawn as are not refused."""
    draws, kept, path = random.Random(seed), [], folder / "one.toml"
    while len(kept) < count:
        one = question(draws) | some(draws, 0.5, name=LONG_NAME)
        path.write_text(as_toml(one, block=block), encoding="utf-8")
        try:
            load_questions(path)
        except InputError:
            continue
        kept.append(one)
    return as_toml(*kept, block=block, interest_rate=0.03)


def some(draws, chance, **settings):
    return {key: value for key, value in settings.items() if draws.random() < chance}


def stepped(draws, term, low, high, *edges):
    def figure():
        is_edge = edges and draws.random() < 0.1
        return draws.choice(edges) if is_edge else round(draws.uniform(low, high), 4)

    years = {1, draws.randint(1, term), draws.randint(1, term)}
    return {year: figure() for year in years} if draws.random() < 0.4 else figure()


def life(draws, term):
    table = draws.choice(("AM92", "AM92", "SULT", *LAWS))
    return (
        {"table": table}
        | some(draws, 0.4 * (table == "AM92"), select=True)
        | some(
            draws,
            0.15,
            age_rating=draws.randint(-3, 5),
            mortality_multiple=stepped(draws, term, 0.5, 3),
            force_multiple=stepped(draws, term, 0.5, 3),
            extra_force=stepped(draws, term, 0, 0.02),
        )
    )


def cause(draws, term, size, source=None):
    source = source or draws.choice(("table", "rate", "force", "dependent_rate"))
    rates = {source: stepped(draws, term, 0, 0.15, 0, 1)}
    multiples = {"rate_multiple": stepped(draws, term, 0.5, 3, 0), "force_multiple": 1.5}
    return (
        (life(draws, term) if source == "table" else rates | some(draws, 0.15, **multiples))
        | some(draws, 0.2, at="end_of_year")
        | some(draws, 0.6 * bool(size), amount=stepped(draws, term, 0, size, 0))
    )


def premiums_and_expenses(draws, term, size):
    return some(
        draws,
        0.3,
        premium_term=draws.randint(1, term),
        premium_pattern=stepped(draws, term, 0.5, 2, 0),
        initial_expense=round(size / 50, 4),
        initial_premium_share=0.3,
        renewal_expense=stepped(draws, term, 0, size / 500),
        renewal_premium_share=stepped(draws, term, 0, 0.1),
        claim_expense=round(size / 200, 4),
        claim_premium_share=0.02,
        claim_amount_share=0.01,
    )


def _question(draws):
    term, size = draws.choice((1, 2, 3, 5, 12, 40)), draws.choice((0, 1, 5000, 10**6))
    question = {"age": draws.choice((20, 45, 70, 88, 112)), "term": term}
    causes = [cause(draws, term, size) for _ in range(draws.choice((1, 2, 2, 3, 3, 4, 6)))]
    if draws.random() < 0.2:
        question["lives"] = 1000
        for one in (one for one in causes if one.pop("dependent_rate", None) is not None):
            one["leavers"] = [draws.randint(0, 300 // term) for _ in range(term)]
    question |= some(draws, 0.6, approximation=draws.choice(("udd", "udd_multiple")))
    if size:
        question |= premiums_and_expenses(draws, term, size) | some(
            draws,
            0.45,
            interest_rate=draws.choice(INTEREST),
            paid="immediately",
            premium_frequency=draws.choice((2, 12, "continuously")),
            maturity_amount=size,
            premium=size / 10,
        )
    return question | {"causes": causes}
