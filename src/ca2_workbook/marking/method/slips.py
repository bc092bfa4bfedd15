"""The mistakes that can be named: how each changes a step, and what a tutor would say."""

from collections.abc import Callable, Iterator

import numpy as np

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import Nature, Slip, Working, older, ratio, together
from ca2_workbook.reference.life import Vector

Rule = Callable[[Working, Vector], Vector]
LIVES = ("standard", "impaired")
_LOOKED_UP = (
    *(f"{life}.{name}" for life in LIVES for name in ("qx", "assurance", "annuity", "premium")),
    *(f"option.{life}_{name}" for life in LIVES for name in ("assurance", "annuity")),
    *("standard.lx", "term.premium", "option.new_premium", "option.premium"),
)


def mistake(
    kind: str,
    did: str,
    correction: str,
    rules: dict[str, Rule],
    nature: Nature = Nature.BLUNDER,
    used: float | None = None,
) -> list[Slip]:
    """One mistake, as a slip at each step where it can be made."""
    return [Slip(kind, step, rule, did, correction, nature, used) for step, rule in rules.items()]


def both_lives(name: str, rule: Callable[[Working, Vector, str], Vector]) -> dict[str, Rule]:
    def on(life: str) -> Rule:
        return lambda w, right: rule(w, right, life)

    return {f"{life}.{name}": on(life) for life in LIVES}


def annuity_certain(w: Working, section: str) -> Vector:
    return w.given(np.sum(w.v()[0] ** np.arange(w.years(section))))


def slips_of_method(basis: Basis) -> Iterator[Slip]:
    for group in (_timing(), _ages(basis), _term(basis), _doubling(basis)):
        for slips in group:
            yield from slips


def _timing() -> Iterator[list[Slip]]:
    year_end = "Claims are paid at the end of the year of death, so discount the first by one year."
    for kind, when, years_early in (
        ("claims_early", "at the start of the year of death", 1.0),
        ("claims_immediate", "at the moment of death, half a year early", 0.5),
        ("claims_late", "a year after the end of the year of death", -1.0),
    ):
        yield _claims_moved(
            kind, f"The timing is wrong: you paid claims {when}", year_end, years_early
        )

    in_advance = "Premiums are paid in advance, so use the annuity-due, whose first payment is 1."
    yield mistake(
        "arrears",
        "The timing is wrong: you used an annuity in arrears, which leaves out the first premium",
        in_advance,
        both_lives("N", lambda w, right, life: older(right, 1))
        | both_lives("annuity", lambda w, right, life: right - 1)
        | dict.fromkeys(("option.standard_annuity", "option.impaired_annuity"), lambda w, a: a - 1)
        | {
            "term.annuity": lambda w, right: right - 1 + w["term.endowment"],
            "option.annuity": lambda w, right: right - 1 + w["option.endowment"],
        },
    )
    yield mistake(
        "first_premium_dropped",
        "The timing is wrong: you took 1 off the temporary annuity, losing the first premium",
        in_advance,
        dict.fromkeys(("term.annuity", "option.annuity"), lambda w, right: right - 1),
    )
    yield mistake(
        "premiums_discounted",
        "The timing is wrong: you discounted every premium by a year too much",
        in_advance,
        both_lives("annuity", lambda w, right, life: right * w.v(life))
        | {"option.annuity": lambda w, right: right * w.v()},
    )
    yield mistake(
        "premiums_continuous",
        "The timing is wrong: you took a half off the annuity, as for premiums paid continuously",
        in_advance,
        both_lives("annuity", lambda w, right, life: right - 0.5),
    )
    yield mistake(
        "extra_premium",
        "The timing is wrong: you added 1 to an annuity that was already in advance",
        "The annuity-due counts the first premium once.",
        both_lives("annuity", lambda w, right, life: right + 1),
    )
    yield mistake(
        "single_premium",
        "You gave the single premium, and did not divide it by an annuity",
        "The question asks for an annual premium: divide by the annuity-due for the premium term.",
        both_lives("premium", lambda w, right, life: w[f"{life}.assurance"])
        | {
            "term.premium": lambda w, right: w["term.assurance"],
            "option.premium": lambda w, right: w["option.cost"],
        },
        Nature.HALFWAY,
    )


def _claims_moved(kind: str, did: str, correction: str, years: float) -> list[Slip]:
    def moved(w: Working, right: Vector, life: str) -> Vector:
        return right / w.v(life) ** years

    rules = both_lives("C", moved) | both_lives("M", moved) | both_lives("assurance", moved)
    return mistake(kind, did, correction, rules)


def _ages(basis: Basis) -> Iterator[list[Slip]]:
    same_age = "Check that each formula or lookup reads the row for its own age."
    yield mistake(
        "a_year_older",
        "Your ages are out by one: each age has the figure for a year older",
        same_age,
        dict.fromkeys(_LOOKED_UP, lambda w, right: older(right, 1)),
        Nature.COMPARISON,
    )
    yield mistake(
        "a_year_younger",
        "Your ages are out by one: each age has the figure for a year younger",
        same_age,
        dict.fromkeys(_LOOKED_UP, lambda w, right: older(right, -1)),
        Nature.COMPARISON,
    )
    for kind, year, step in (("deaths_older", "next", 1), ("deaths_younger", "previous", -1)):
        yield _deaths_moved(kind, year, step)
    yield mistake(
        "first_deaths_dropped",
        "Your ages are out by one: the sum of claims starts at x+1, and misses the first year",
        "Start the sum at age x.",
        both_lives("M", lambda w, right, life: older(right, 1))
        | both_lives("assurance", lambda w, a, life: a - w.v(life) * w[f"{life}.qx"]),
    )
    yield mistake(
        "deaths_over_survivors",
        "You divided the year's deaths by those alive at its end, l(x+1)",
        "Divide by those alive at its start: q(x) = d(x) / l(x).",
        {"standard.qx": lambda w, right: np.minimum(1, ratio(right, 1 - right, 1.0))},
    )

    def slid(w: Working, right: Vector) -> Vector:
        rows = np.arange(len(right)) + np.maximum(w.ages - basis.ages[0], 0)
        return np.where(rows < len(right), right.take(rows, mode="clip"), 0.0)

    yield mistake(
        "sliding_range",
        "A lookup range slides as it is copied down, so each row reads an age further out",
        "Fix the range with $ signs, or give it a name.",
        dict.fromkeys(_LOOKED_UP, slid),
    )


def _deaths_moved(kind: str, year: str, step: int) -> list[Slip]:
    def claims(w: Working, right: Vector, life: str) -> Vector:
        return older(right, step) / w.v(life) ** step

    return mistake(
        kind,
        f"Your ages are out by one: each year's claims use the {year} year's deaths",
        "The deaths at age x are l(x) − l(x+1).",
        both_lives("C", claims)
        | both_lives("M", claims)
        | both_lives(
            "assurance", lambda w, _, life: ratio(claims(w, w[f"{life}.M"], life), w[f"{life}.D"])
        ),
    )


def _term(basis: Basis) -> Iterator[list[Slip]]:
    temporary = (
        f"Premiums stop at death or after {basis.term_years} years: use the temporary annuity."
    )
    yield mistake(
        "term_whole_life_annuity",
        "You used the wrong annuity: the term assurance is divided by the whole life annuity",
        temporary,
        {"term.annuity": lambda w, right: w["standard.annuity"]},
    )
    yield mistake(
        "term_annuity_certain",
        "You used the wrong annuity: an annuity-certain, as if nobody died during the term",
        temporary,
        {"term.annuity": lambda w, right: annuity_certain(w, "term")},
    )
    yield mistake(
        "term_divided_by_years",
        "You used no annuity: the single premium is simply divided by the number of years",
        temporary,
        {"term.annuity": lambda w, right: w["term.years"]},
        Nature.COMPARISON,
    )
    yield mistake(
        "term_whole_life_assurance",
        "You valued whole life cover, paid for over the term",
        "Take off the cover after the term: A(x) − v^n × l(x+n) / l(x) × A(x+n).",
        {"term.assurance": lambda w, right: w["standard.assurance"]},
    )
    yield mistake(
        "whole_life_again",
        "You gave the whole life premium again",
        "Link this column to the term premium.",
        {"term.premium": lambda w, right: w["standard.premium"]},
        Nature.HALFWAY,
    )
    yield mistake(
        "endowment_assurance",
        "You priced an endowment assurance, which also pays those who survive the term",
        "A term assurance pays only on death: leave out the pure endowment.",
        {"term.assurance": lambda w, right: right + w["term.endowment"]},
        Nature.COMPARISON,
    )
    deferring = "A value n years on is brought back by the pure endowment, v^n × l(x+n) / l(x)."
    yield _deferred_by(
        "no_discount",
        "You allowed for survival to the end of the period, but did not discount for it",
        deferring,
        lambda w, section: w.v() ** -w.years(section) * w[f"{section}.endowment"],
    )
    yield _deferred_by(
        "no_survival",
        "You discounted from the end of the period, but left out the chance of surviving to it",
        deferring,
        lambda w, section: w.v() ** w.years(section),
    )
    yield _deferred_by(
        "discounted_twice",
        "You discounted from the end of the period twice: the pure endowment already does it",
        deferring,
        lambda w, section: w.v() ** w.years(section) * w[f"{section}.endowment"],
    )
    yield _deferred_by(
        "no_endowment",
        "You used a value at the end of the period with no discount and no chance of survival",
        deferring,
        lambda w, section: w.given(1),
    )
    for more, words in ((1, "a year too many"), (-1, "a year too few")):
        yield _factor_for(more, words)


def _deferred_by(
    kind: str, did: str, correction: str, factor: Callable[[Working, str], Vector]
) -> list[Slip]:
    def temporary(key: str) -> Rule:
        return lambda w, right: w[key] - factor(w, "term") * w.at_end("term", key)

    rules: dict[str, Rule] = {
        "term.endowment": lambda w, right: factor(w, "term"),
        "term.annuity": temporary("standard.annuity"),
        "term.assurance": temporary("standard.assurance"),
        "option.endowment": lambda w, right: factor(w, "option"),
        "option.cost": lambda w, right: right * ratio(factor(w, "option"), w["option.endowment"]),
    }
    return mistake(kind, did, correction, rules)


def _factor_for(more: int, words: str) -> list[Slip]:
    def reworked(key: str) -> Rule:
        years = Slip("", f"{key.partition('.')[0]}.years", lambda w, right: right + more)
        return lambda w, right: w.chain.figures(together(w.slips, [years]), key)

    return mistake(
        f"factor_{more:+}_year",
        f"Your term is out by one: the factor covers {words}",
        "A term of n years covers ages x to x+n−1, so take off what starts at age x+n.",
        {key: reworked(key) for key in ("term.annuity", "term.assurance", "option.annuity")},
    )


def _doubling(basis: Basis) -> Iterator[list[Slip]]:
    multiple = basis.mortality_multiple
    verb, doing = ("doubled", "doubling") if multiple == 2 else ("multiplied", "multiplying")
    opening = f"You {verb} mortality in the wrong way"
    correction = (
        f"Multiply each q(x) by {multiple:g}, cap it at 1, and rework both factors from it."
    )

    def wrong_way(kind: str, how: str, step: str, rule: Rule, nature: Nature) -> list[Slip]:
        return mistake(kind, f"{opening}, {how}", correction, {f"impaired.{step}": rule}, nature)

    def extra_deaths(start_age: int) -> Rule:
        def rates(w: Working, right: Vector) -> Vector:
            lx = w["standard.lx"]
            start = lx[max(start_age - w.ages[0], 0)]
            lives = np.maximum(start - multiple * (start - lx), 0)
            return 1 - ratio(older(lives, 1), lives)

        return rates

    yield wrong_way(
        "force_multiplied",
        f"{doing} the force of mortality, so that p(x) is raised to the power {multiple:g}",
        "qx",
        lambda w, right: 1 - (1 - w["standard.qx"]) ** multiple,
        Nature.COMPARISON,
    )
    for start_age in (0, basis.ages[0]):
        yield wrong_way(
            "deaths_multiplied",
            f"{doing} the table's deaths d(x), so that the lives run out early",
            "qx",
            extra_deaths(start_age),
            Nature.BLUNDER,
        )
    yield wrong_way(
        "survival_divided",
        f"dividing the chance of survival p(x) by {multiple:g}",
        "qx",
        lambda w, right: 1 - (1 - w["standard.qx"]) / multiple,
        Nature.BLUNDER,
    )
    yield wrong_way(
        "lx_scaled",
        "or not at all: scaling or halving lx leaves q(x), and so the rates, as standard",
        "qx",
        lambda w, right: w["standard.qx"],
        Nature.HALFWAY,
    )
    yield wrong_way(
        "claims_multiplied",
        f"{doing} the claims but keeping standard survival",
        "assurance",
        lambda w, right: multiple * w["standard.assurance"],
        Nature.BLUNDER,
    )
    yield wrong_way(
        "standard_survival",
        "using the impaired q(x) for claims but standard rates for survival",
        "lives",
        lambda w, right: w["standard.lives"],
        Nature.BLUNDER,
    )
    yield wrong_way(
        "premium_multiplied",
        f"simply {doing} the standard premium",
        "premium",
        lambda w, right: w["impaired.multiple"] * w["standard.premium"],
        Nature.COMPARISON,
    )
    both = "Impaired lives claim sooner and stop paying sooner: use impaired rates in both factors."
    yield mistake(
        "standard_annuity",
        "You used the wrong annuity: the standard one, for impaired lives",
        both,
        {
            "impaired.annuity": lambda w, right: w["standard.annuity"],
            "option.impaired_annuity": lambda w, right: w["option.standard_annuity"],
        },
    )
    yield mistake(
        "standard_assurance",
        "You used the standard assurance factor for impaired lives",
        both,
        {
            "impaired.assurance": lambda w, right: w["standard.assurance"],
            "option.impaired_assurance": lambda w, right: w["option.standard_assurance"],
        },
    )
