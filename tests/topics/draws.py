"""What the random questions on compound interest have in common."""

import random

from ca2_workbook.errors import InputError
from ca2_workbook.solving.questions_file import load_questions
from tests.topics.support import as_toml


def one_rate(draws, lowest=-0.04, highest=0.15):
    rate = draws.choice([0, *(round(draws.uniform(lowest, highest), 4) for _ in range(5))])
    often = draws.choice([2, 4, 12])
    quotes = ({"force": rate}, {"nominal": rate, "frequency": often}, {"discount": rate})
    return draws.choice([rate, rate, *quotes, {"discount": rate, "frequency": often}])


def any_interest(draws):
    steps = {1: one_rate(draws), draws.randint(2, 4): one_rate(draws)}
    spot = {"spot": [round(0.03 + 0.004 * year, 4) for year in range(draws.randint(1, 5))]}
    extreme = round(draws.uniform(-0.5, 2), 3)
    return draws.choice([*[one_rate(draws)] * 5, steps, spot, extreme])


def sometimes(draws, chance, **keys):
    return keys if draws.random() < chance else {}


def valid(block, draw, seed, count, folder):
    """The text of so many of the questions drawn, leaving out those that are refused."""
    draws, path, texts = random.Random(seed), folder / "drawn.toml", []
    while len(texts) < count:
        name = f"A long name, number {len(texts):03}"
        path.write_text(
            text := as_toml({"name": name} | draw(draws), block=block), encoding="utf-8"
        )
        try:
            load_questions(path)
        except InputError:
            continue
        texts.append(text)
    return "".join(texts)
