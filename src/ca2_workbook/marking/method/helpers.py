"""Columns that right work often holds beside the steps, and that must not be taken for them."""

from collections.abc import Iterator

import numpy as np

from ca2_workbook.marking.method.chain import LIVES, Working, older, ratio
from ca2_workbook.reference.life import Vector


def at_any_radix(w: Working) -> Iterator[Vector]:
    for life in LIVES:
        yield from (w[f"{life}.lives"] * w[f"{life}.qx"], w.v(life) ** w.ages)
        for name in ("lives", "D", "N", "M"):
            yield from (w.at_end(section, f"{life}.{name}") for section in ("term", "option"))


def per_unit(w: Working) -> Iterator[Vector]:
    for life in LIVES:
        q = w[f"{life}.qx"]
        yield from (1 - q, w.v(life) * q, -np.log(1 - q), older(q, w.years("term") // 2))
        for name in ("qx", "assurance", "annuity", "premium"):
            yield from (w.at_end(section, f"{life}.{name}") for section in ("term", "option"))
    whole_life, term, impaired, option = (
        w[f"{section}.premium"] for section in ("standard", "term", "impaired", "option")
    )
    yield from (impaired - whole_life, whole_life - term)
    yield w.at_end("option", "impaired.premium") - w["option.new_premium"]
    for premium in (term, impaired, option):
        yield from (ratio(premium, whole_life), ratio(premium, whole_life) - 1)
