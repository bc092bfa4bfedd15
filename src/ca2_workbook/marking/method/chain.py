"""The steps from lx to the four premiums, worked rightly or with slips.

Every step has a figure for each age of the table, and money is per 1 of sum assured.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.reference.exam import price_option
from ca2_workbook.reference.life import Life, Vector, multiplied, survival
from ca2_workbook.tables.life_table import LifeTable

RESULTS = {
    "whole_life": "standard.premium",
    "term": "term.premium",
    "impaired": "impaired.premium",
    "option": "option.premium",
}
LIVES = ("standard", "impaired")
SHARED_STEPS = ("term.endowment", "term.annuity", "option.endowment", "option.annuity")
_BUILT_ON = {
    "standard": ("standard",),
    "term": ("standard", "term"),
    "impaired": ("standard", "impaired"),
    "option": ("standard", "impaired", "option"),
}


@dataclass(frozen=True, eq=False)
class Step:
    key: str
    rule: Callable[["Working"], Vector]
    section: str  # the key's first part
    name: str  # and its second

    @cached_property
    def is_result(self) -> bool:
        return self.name == "premium"

    @cached_property
    def is_input(self) -> bool:
        """Whether it is one number, and not a column."""
        return self.name in ("rate", "last_age", "years", "multiple", "take_up")

    @cached_property
    def has_radix(self) -> bool:
        """Whether it may be scaled by any factor at all, and not just per 1,000 or the like."""
        return self.name in ("lx", "lives", "D", "N", "C", "M")

    @cached_property
    def is_commutation(self) -> bool:
        """Whether it is N, C or M, which are built on D and share its radix."""
        return self.name in ("N", "C", "M")

    def follows(self, key: str) -> bool:
        """Whether a slip at that step can reach this one."""
        return ORDER[key] <= ORDER[self.key] and STEPS[key].section in _BUILT_ON[self.section]


class Nature(Enum):
    """What a column with this slip suggests, when it is not the only candidate for a result."""

    BLUNDER = auto()  # nobody would show it on purpose
    COMPARISON = auto()  # a right attempt may show it too, as a check or a sensitivity
    PART = auto()  # one of the option's two parts
    HALFWAY = auto()  # a stage on the way to the result
    STRAY = auto()  # a few cells differ from the rest of their column
    UNKNOWN = auto()  # their own figures, which follow from nothing earlier
    ROUTE = auto()  # no mistake: another right method, which differs only after a mistake


@dataclass(frozen=True, eq=False)
class Slip:
    """One way of working a step. Slips with the same `kind` are one mistake, counted once."""

    kind: str
    step: str
    rule: Callable[["Working", Vector], Vector]  # given the figures that the step would have had
    did: str = ""
    correction: str = ""
    nature: Nature = Nature.BLUNDER
    used: float | None = None  # the input that stood in for the question's
    ages: tuple[int, ...] = ()  # where it was made, if not at every age

    @property
    def is_input(self) -> bool:
        return STEPS[self.step].is_input


Slips = tuple[Slip, ...]


def together(*groups: Iterable[Slip]) -> Slips:
    """The slips once each, in the order of their steps."""
    distinct = dict.fromkeys(slip for group in groups for slip in group)
    return tuple(sorted(distinct, key=lambda slip: ORDER[slip.step]))


class Chain:
    """The question on one basis. It remembers every figure that it has worked."""

    def __init__(self, basis: Basis, table: LifeTable) -> None:
        self.basis, self.table = basis, table
        self.ages = np.array(table.ages)
        self._worked: dict[tuple[Slips, str], Vector] = {}

    def figures(self, slips: Slips, key: str) -> Vector:
        while slips and ORDER[slips[-1].step] > ORDER[key]:
            slips = slips[:-1]
        figures = self._worked.get((slips, key))
        if figures is None:
            if slips and slips[-1].step == key:
                figures = slips[-1].rule(Working(self, slips[:-1]), self.figures(slips[:-1], key))
            else:
                figures = STEPS[key].rule(Working(self, slips))
            self._worked[slips, key] = figures
        return figures

    def places(self, ages: Iterable[int]) -> list[int]:
        """Where these ages lie in a step's figures."""
        return [age - self.table.first_age for age in ages]

    def ages_of(self, step: Step) -> range:
        """The ages asked for, or for a working those that the premiums look up."""
        basis = self.basis
        if step.section == "option":
            return basis.option_entry_ages
        if step.section == "term" or step.is_result:
            return basis.entry_ages
        oldest = max(basis.ages[1] + basis.term_years, basis.option_ages[1] + basis.option_years)
        youngest = min(basis.ages[0], basis.option_ages[0])
        return range(youngest, min(oldest + 1, self.table.living_ages.stop))

    @cached_property
    def answers(self) -> dict[str, Vector]:
        """The four results by the NumPy model, which alone decides what is right."""
        basis = self.basis
        standard = Life.on(self.table, basis.interest_rate)
        impaired = Life.on(self.table, basis.interest_rate, basis.mortality_multiple)
        prices: dict[str, Callable[[int], float]] = {
            "standard.premium": standard.premium,
            "term.premium": lambda age: standard.premium(age, basis.term_years),
            "impaired.premium": impaired.premium,
            "option.premium": lambda age: (
                price_option(basis, standard, impaired, age).option_premium
                / basis.basic_sum_assured
            ),
        }
        asked = {key: self.ages_of(STEPS[key]) for key in prices}
        return {
            key: np.array([price(age) if age in asked[key] else np.nan for age in self.table.ages])
            for key, price in prices.items()
        }


class Working:
    """The chain as it stands after some slips."""

    def __init__(self, chain: Chain, slips: Slips) -> None:
        self.chain, self.slips, self.basis, self.ages = chain, slips, chain.basis, chain.ages

    def __getitem__(self, key: str) -> Vector:
        return self.chain.figures(self.slips, key)

    def given(self, value: float) -> Vector:
        return np.full(len(self.ages), float(value))

    def v(self, life: str = "standard") -> Vector:
        return 1 / (1 + self[f"{life}.rate"])

    def years(self, section: str) -> int:
        return int(self[f"{section}.years"][0])

    def at_end(self, section: str, key: str) -> Vector:
        """A step's figures at the end of the term, or at the option date."""
        return older(self[key], self.years(section))

    def temporary(self, section: str, key: str) -> Vector:
        """A whole life factor, less its part that lies beyond the term or the option date."""
        return self[key] - self[f"{section}.endowment"] * self.at_end(section, key)


def older(figures: Vector, years: int) -> Vector:
    """Each age's figure replaced by that of an older age, or by 0 past the table's end."""
    moved = np.zeros(len(figures))
    if years >= 0:
        moved[: max(len(figures) - years, 0)] = figures[years:]
    else:
        moved[:-years], moved[-years:] = figures[0], figures[:years]
    return moved


def ratio(top: Vector, bottom: Vector, otherwise: Vector | float = 0.0) -> Vector:
    return np.where(bottom != 0, top / bottom, otherwise)


def additional_cover(w: Working) -> float:
    return w.basis.additional_sum_assured / w.basis.basic_sum_assured


def impaired_loss(w: Working, premium: str, annuity: str = "option.impaired_annuity") -> Vector:
    """On 1 of cover for an impaired life, at the option date."""
    return w["option.impaired_assurance"] - w[premium] * w[annuity]


def lost_premiums(w: Working) -> Vector:
    return w["standard.premium"] * (w["option.standard_annuity"] - w["option.impaired_annuity"])


_StepRules = dict[str, Callable[[Working], Vector]]


def _life_steps(life: str) -> _StepRules:
    """From a life's q to its whole life premium."""
    lives, qx, d, n, c, m, assurance, annuity = (
        f"{life}.{name}" for name in ("lives", "qx", "D", "N", "C", "M", "assurance", "annuity")
    )

    def onward(w: Working, key: str) -> Vector:
        return np.cumsum((w[key] * (w.ages <= w[f"{life}.last_age"]))[::-1])[::-1]

    return {
        lives: lambda w: w["standard.lx"][0] * survival(w[qx])[:-1],
        d: lambda w: w.v(life) ** w.ages * w[lives],
        n: lambda w: onward(w, d),
        c: lambda w: w.v(life) ** (w.ages + 1) * w[lives] * w[qx],
        m: lambda w: onward(w, c),
        assurance: lambda w: ratio(w[m], w[d], w.v(life)),
        annuity: lambda w: ratio(w[n], w[d], 1.0),
        f"{life}.premium": lambda w: ratio(w[assurance], w[annuity]),
    }


def _temporary_steps(section: str) -> _StepRules:
    """The factors for a fixed number of years, which the term assurance and the option share."""
    return {
        f"{section}.years": lambda w: w.given(getattr(w.basis, f"{section}_years")),
        f"{section}.endowment": lambda w: ratio(w.at_end(section, "standard.D"), w["standard.D"]),
        f"{section}.annuity": lambda w: w.temporary(section, "standard.annuity"),
    }


_RULES: _StepRules = {
    "standard.rate": lambda w: w.given(w.basis.interest_rate),
    "standard.last_age": lambda w: w.given(w.ages[-1]),
    "standard.lx": lambda w: np.array(w.chain.table.lx),
    "standard.qx": lambda w: 1 - ratio(older(w["standard.lx"], 1), w["standard.lx"]),
    **_life_steps("standard"),
    **_temporary_steps("term"),
    "term.assurance": lambda w: w.temporary("term", "standard.assurance"),
    "term.premium": lambda w: ratio(w["term.assurance"], w["term.annuity"]),
    "impaired.rate": lambda w: w["standard.rate"],
    "impaired.last_age": lambda w: w["standard.last_age"],
    "impaired.multiple": lambda w: w.given(w.basis.mortality_multiple),
    "impaired.qx": lambda w: multiplied(w["standard.qx"], w["impaired.multiple"][0]),
    **_life_steps("impaired"),
    **_temporary_steps("option"),
    "option.take_up": lambda w: w.given(w.basis.option_take_up),
    "option.standard_assurance": lambda w: w.at_end("option", "standard.assurance"),
    "option.standard_annuity": lambda w: w.at_end("option", "standard.annuity"),
    "option.impaired_assurance": lambda w: w.at_end("option", "impaired.assurance"),
    "option.impaired_annuity": lambda w: w.at_end("option", "impaired.annuity"),
    "option.new_premium": lambda w: w.at_end("option", "standard.premium"),
    "option.new_loss": lambda w: additional_cover(w) * impaired_loss(w, "option.new_premium"),
    "option.basic_loss": lambda w: (
        w["option.impaired_assurance"] - w["option.standard_assurance"] + lost_premiums(w)
    ),
    "option.loss": lambda w: w["option.new_loss"] + w["option.basic_loss"],
    "option.cost": lambda w: w["option.take_up"] * w["option.endowment"] * w["option.loss"],
    "option.premium": lambda w: ratio(w["option.cost"], w["option.annuity"]),
}
STEPS = {key: Step(key, rule, *key.split(".")) for key, rule in _RULES.items()}
ORDER = {key: place for place, key in enumerate(STEPS)}
