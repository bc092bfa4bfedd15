"""Valid triangles of every shape, with every feature."""

import random
from itertools import accumulate
from math import ceil

from tests.topics.support import as_toml


def drawn(seed, count, folder):
    draws = random.Random(seed)
    return as_toml(*(_triangle(draws) for _ in range(count)), block="triangle")


def increments(draws, ages, zeros=False):
    """Every column of cumulative claims has a positive sum."""
    size, decay = 10 ** draws.uniform(0, 8), draws.uniform(0.3, 0.95)
    low = draws.choice([0.5, 0.5, -0.1])  # some have recoveries

    def paid(origin, k):
        if zeros and origin and draws.random() < 0.15:
            return 0
        return float(f"{size * decay**k * draws.uniform(low if k else 0.5, 1.5):.5e}")

    return [[paid(origin, k) for k in range(age)] for origin, age in enumerate(ages)]


def _triangle(draws):
    origins, gap = draws.randint(2, 9), draws.choice([1, 1, 1, 1, 2, 4])
    youngest = draws.choice([1, 1, 1, gap, 3])
    oldest = youngest + gap * (origins - 1)
    widest = draws.choice([oldest, oldest, draws.randint(youngest + gap, oldest)])
    ages = [min(oldest - gap * n, widest) for n in range(origins)]
    rows = increments(draws, ages, zeros=draws.random() < 0.2)
    question = {"holds": "incremental", "rows": rows, "frequency": gap}
    if draws.random() < 0.5:
        rows = [[float(f"{c:.9e}") for c in accumulate(row)] for row in rows]
        question |= {"holds": "cumulative", "rows": rows}
    # As text, since a number such as 12.500 is asked about.
    question["rows"] = [[f"{claims:.9e}" for claims in row] for row in rows]

    def rate():
        return draws.choice([0, -0.02, round(draws.uniform(0, 0.15), 4)])

    if draws.random() < 0.2:
        question["tail"] = round(draws.uniform(0.98, 1.3), 3)
    if draws.random() < 0.2:
        chosen = range(draws.randint(1, widest - 1))
        question["factors"] = [draws.choice(["?", round(draws.uniform(0.9, 2), 3)]) for _ in chosen]
    if draws.random() < 0.5:
        quotes = [rate(), {"force": rate()}, {1: rate(), 3: rate()}, {"spot": [0.02] * 40}]
        question |= {"interest_rate": draws.choice(quotes), "paid_at": draws.choice([0, 0.5, 1])}
    if draws.random() < 0.25:
        past = draws.choice([rate(), [rate() for _ in range(ceil((oldest - 1) / gap))]])
        future = draws.choice([rate(), [rate(), rate()], {1: rate(), 4: rate()}])
        return question | {"past_inflation": past, "future_inflation": future}
    if draws.random() < 0.4:
        size = round(4 * abs(rows[0][0])) + 1
        ratios = [round(draws.uniform(0.5, 1.1), 2) for _ in rows]
        question["premiums"] = [draws.randint(size, 2 * size) for _ in rows]
        question["loss_ratio"] = draws.choice([ratios, ratios[0]])
    if draws.random() < 0.3:
        question["paid_to_date"] = round(abs(rows[0][0]))
    return question
