"""The mistakes in Scenarios 1 and 2 that can be named, and how each changes a step."""

from collections.abc import Callable, Iterator

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import LIVES, Nature, Slip, Working, older, ratio, together
from ca2_workbook.marking.method.wording import Rule, Rules, worded
from ca2_workbook.reference.life import Vector

_LOOKED_UP = (
    *(f"{life}.{name}" for life in LIVES for name in ("qx", "assurance", "annuity", "premium")),
    *(f"option.{life}_{name}" for life in LIVES for name in ("assurance", "annuity")),
    *("standard.lx", "term.premium", "option.new_premium", "option.premium"),
)


def slips_of_method(basis: Basis) -> Iterator[Slip]:
    return worded(_CATALOGUE, basis)


def annuity_certain(w: Working, section: str) -> Vector:
    return w.given(np.sum(w.v()[0] ** np.arange(w.years(section))))


def instead(key: str) -> Rule:
    """Another step's figures in place of the right ones."""
    return lambda w, right: w[key]


def _both_lives(names: str, rule: Callable[[Working, Vector, str], Vector]) -> Rules:
    def on(life: str) -> Rule:
        return lambda w, right: rule(w, right, life)

    return {f"{life}.{name}": on(life) for name in names.split() for life in LIVES}


def _claims_early_by(years: float) -> Rules:
    return _both_lives("C M assurance", lambda w, right, life: right / w.v(life) ** years)


def _deaths_older_by(years: int) -> Rules:
    def claims(w: Working, right: Vector, life: str) -> Vector:
        return older(right, years) / w.v(life) ** years

    return _both_lives("C M", claims) | _both_lives(
        "assurance", lambda w, _, life: ratio(claims(w, w[f"{life}.M"], life), w[f"{life}.D"])
    )


def _slid(w: Working, right: Vector) -> Vector:
    rows = np.arange(len(right)) + np.maximum(w.ages - w.basis.ages[0], 0)
    return np.where(rows < len(right), right.take(rows, mode="clip"), 0.0)


def _deferred_by(factor: Callable[[Working, str], Vector]) -> Rules:
    """Another factor in place of the pure endowment."""

    def temporary(key: str) -> Rule:
        return lambda w, right: w[key] - factor(w, "term") * w.at_end("term", key)

    return {
        "term.endowment": lambda w, right: factor(w, "term"),
        "term.annuity": temporary("standard.annuity"),
        "term.assurance": temporary("standard.assurance"),
        "option.endowment": lambda w, right: factor(w, "option"),
        "option.cost": lambda w, right: right * ratio(factor(w, "option"), w["option.endowment"]),
    }


def _one_factor_longer_by(years: int) -> Rules:
    def reworked(key: str) -> Rule:
        longer = Slip("", f"{key.partition('.')[0]}.years", lambda w, right: right + years)
        return lambda w, right: w.chain.figures(together(w.slips, [longer]), key)

    return {key: reworked(key) for key in ("term.annuity", "term.assurance", "option.annuity")}


def _deaths_multiplied(w: Working, start_age: int) -> Vector:
    lx = w["standard.lx"]
    start = lx[max(start_age - w.ages[0], 0)]
    lives = np.maximum(start - w.basis.mortality_multiple * (start - lx), 0)
    return 1 - ratio(older(lives, 1), lives)


_BLUNDERS: dict[str, Rules] = {
    "claims_early": _claims_early_by(1),
    "claims_immediate": _claims_early_by(0.5),
    "claims_late": _claims_early_by(-1),
    "arrears": {
        **_both_lives("N", lambda w, right, life: older(right, 1)),
        **_both_lives("annuity", lambda w, right, life: right - 1),
        "option.standard_annuity": lambda w, right: right - 1,
        "option.impaired_annuity": lambda w, right: right - 1,
        "term.annuity": lambda w, right: right - 1 + w["term.endowment"],
        "option.annuity": lambda w, right: right - 1 + w["option.endowment"],
    },
    "first_premium_dropped": dict.fromkeys(("term.annuity", "option.annuity"), lambda w, a: a - 1),
    "premiums_discounted": {
        **_both_lives("annuity", lambda w, right, life: right * w.v(life)),
        "option.annuity": lambda w, right: right * w.v(),
    },
    "premiums_continuous": _both_lives("annuity", lambda w, right, life: right - 0.5),
    "extra_premium": _both_lives("annuity", lambda w, right, life: right + 1),
    "deaths_older": _deaths_older_by(1),
    "deaths_younger": _deaths_older_by(-1),
    "first_deaths_dropped": {
        **_both_lives("M", lambda w, right, life: older(right, 1)),
        **_both_lives("assurance", lambda w, right, life: right - w.v(life) * w[f"{life}.qx"]),
    },
    "deaths_over_survivors": {"standard.qx": lambda w, q: np.minimum(1, ratio(q, 1 - q, 1.0))},
    "sliding_range": dict.fromkeys(_LOOKED_UP, _slid),
    "term_whole_life_annuity": {"term.annuity": instead("standard.annuity")},
    "term_annuity_certain": {"term.annuity": lambda w, right: annuity_certain(w, "term")},
    "term_whole_life_assurance": {"term.assurance": instead("standard.assurance")},
    "no_discount": _deferred_by(lambda w, of: w.v() ** -w.years(of) * w[f"{of}.endowment"]),
    "no_survival": _deferred_by(lambda w, of: w.v() ** w.years(of)),
    "discounted_twice": _deferred_by(lambda w, of: w.v() ** w.years(of) * w[f"{of}.endowment"]),
    "no_endowment": _deferred_by(lambda w, of: w.given(1)),
    "factor_+1_year": _one_factor_longer_by(1),
    "factor_-1_year": _one_factor_longer_by(-1),
    "deaths_multiplied": {"impaired.qx": lambda w, right: _deaths_multiplied(w, 0)},
    "deaths_multiplied from entry": {
        "impaired.qx": lambda w, right: _deaths_multiplied(w, w.basis.ages[0])
    },
    "survival_divided": {
        "impaired.qx": lambda w, right: 1 - (1 - w["standard.qx"]) / w.basis.mortality_multiple
    },
    "claims_multiplied": {
        "impaired.assurance": lambda w, right: w.basis.mortality_multiple * w["standard.assurance"]
    },
    "standard_survival": {"impaired.lives": instead("standard.lives")},
    "standard_annuity": {
        "impaired.annuity": instead("standard.annuity"),
        "option.impaired_annuity": instead("option.standard_annuity"),
    },
    "standard_assurance": {
        "impaired.assurance": instead("standard.assurance"),
        "option.impaired_assurance": instead("option.standard_assurance"),
    },
}
_COMPARISONS: dict[str, Rules] = {
    "a_year_older": dict.fromkeys(_LOOKED_UP, lambda w, right: older(right, 1)),
    "a_year_younger": dict.fromkeys(_LOOKED_UP, lambda w, right: older(right, -1)),
    "term_divided_by_years": {"term.annuity": instead("term.years")},
    "endowment_assurance": {"term.assurance": lambda w, right: right + w["term.endowment"]},
    "force_multiplied": {
        "impaired.qx": lambda w, right: 1 - (1 - w["standard.qx"]) ** w.basis.mortality_multiple
    },
    "premium_multiplied": {
        "impaired.premium": lambda w, right: w["impaired.multiple"] * w["standard.premium"]
    },
}
_HALFWAY: dict[str, Rules] = {
    "single_premium": {
        **{f"{of}.premium": instead(f"{of}.assurance") for of in (*LIVES, "term")},
        "option.premium": instead("option.cost"),
    },
    "whole_life_again": {"term.premium": instead("standard.premium")},
    "lx_scaled": {"impaired.qx": instead("standard.qx")},
}
_CATALOGUE = {Nature.BLUNDER: _BLUNDERS, Nature.COMPARISON: _COMPARISONS, Nature.HALFWAY: _HALFWAY}
