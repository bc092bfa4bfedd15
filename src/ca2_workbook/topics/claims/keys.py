"""The keys of a question about claims, and how each one's value is read."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import log
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.claims.question import LOADINGS, ClaimsCover
from ca2_workbook.topics.claims.reading import MOST_CLAIMS, sizes_in
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared.steps import read_part
from ca2_workbook.topics.shared.user_files import FILE_KEYS, user_file

_LAWS: dict[str, list[tuple[str, ...]]] = {
    "exponential": [("mean",)],
    "pareto": [("alpha", "scale")],
    "lognormal": [("mu", "sigma"), ("mean", "deviation")],
}
_OF_A_FILE = {**FILE_KEYS, "column": values.text}
_FIGURES = ("claims_a_year", "deductible", "limit", "inflation", "years", "quota_share", *LOADINGS)
_NUMBERS = ("alpha", "mu", "sigma", "years")
# Rounding spoils the variance of a layer that is a smaller share than this of its claims.
_THINNEST_LAYER = 1e-3
_NEAREST_TO_A_POLE = 2e-5  # likewise, for that share times alpha's distance from 1 or 2
_FURTHEST = 7  # standard deviations into a lognormal tail, beyond which programs disagree


def _figure(field: str) -> Callable[[object], float]:
    limits = ClaimsCover.LIMITS[field]
    is_a_number = limits.percent or field in _NUMBERS
    return partial(values.number if is_a_number else values.amount, limits=limits)


def _claims_a_year(value: object) -> float:
    """As 1200 or "1,200" for a portfolio, or as 0.1 or "10%" for one policy."""
    limits = ClaimsCover.LIMITS["claims_a_year"]
    is_a_count = isinstance(value, str) and not value.strip().endswith("%")
    return (values.amount if is_a_count else values.number)(value, limits)


def _size(value: object) -> dict[str, Any]:
    """The question's fields, or else the keys of a file."""
    if isinstance(value, list) and 0 < len(value) <= MOST_CLAIMS:
        each = enumerate(value, start=1)
        return {"sizes": tuple(read_part(f"claim {n}", one, _figure("sizes")) for n, one in each)}
    if isinstance(value, str) and value.lower() not in _LAWS:
        return {"file": FILE_KEYS["file"](value)}
    if isinstance(value, dict) and "file" in value:
        if unknown := [key for key in value if key not in _OF_A_FILE]:
            raise ValueError(
                f"has an unknown {unknown[0]}: {values.nearest(unknown[0], _OF_A_FILE)}"
            )
        return {key: read_part(key, one, _OF_A_FILE[key]) for key, one in value.items()}
    if isinstance(value, dict) and "law" in value:
        return _law(value)
    raise ValueError(
        f'is not a law such as {{ law = "exponential", mean = 1000 }}, a list of 1 to '
        f"{MOST_CLAIMS:,} claims, or the name of a file."
    )


def _law(typed: dict[str, object]) -> dict[str, Any]:
    law = read_part("law", typed["law"], partial(values.choice, options=_LAWS))
    given = [key for key in typed if key != "law"]
    if set(given) not in map(set, _LAWS[law]):
        wanted = ", or ".join(" and ".join(keys) for keys in _LAWS[law])
        raise ValueError(f"does not give the {law} law's parameters: give {wanted}.")
    fields = {key: key.replace("deviation", "size_deviation") for key in given}
    try:
        return {"law": law} | {f: read_part(k, typed[k], _figure(f)) for k, f in fields.items()}
    except ValueError as error:
        hint = " They are of the claim's logarithm: for the claim itself, give mean and deviation."
        raise ValueError(f"{error}{hint * ('mu' in given)}") from None


READERS: dict[str, Reader] = {
    **{key: _figure(key) for key in _FIGURES},
    "claims_a_year": _claims_a_year,
    "size": _size,
}


def read(given: Given) -> ClaimsCover:
    idle = {} if "inflation" in given.settings else {"years": "there is no inflation: add it"}
    problems = given.pass_over(idle, lambda key, setting: False)
    settings = given.settings
    size = settings["size"]
    if "file" in size:
        size = sizes_in(user_file(given, size, one_column=True), size.get("column"))
    usual = {"deductible": 0.0} | ({} if idle else {"years": 1.0})
    figures: dict[str, Any] = usual | {key: settings[key] for key in _FIGURES if key in settings}
    cover = ClaimsCover(given.identity, **figures, **size)
    if problems := [*problems, *_faults(cover)]:
        raise InputError(*problems)
    if cover.may_be_infinite and cover.value("alpha") <= 1:
        return cover
    widest = max(2 * cover.deductible, cover.typical_size * (1 if cover.sizes else 3)) or 1
    return replace(cover, chart_to=float(f"{widest:.0e}"))


def _faults(cover: ClaimsCover) -> Iterator[str]:
    if cover.value("expense_share") + cover.value("profit_share") > 0.99:
        yield "expense_share and profit_share leave nothing of the premium for claims: lower them."
    reach, pole = cover.deductible + cover.typical_size, 1 if cover.value("alpha") < 1.5 else 2
    width = min(cover.limit / reach, 1) if cover.law and cover.limit else 1
    if width < _THINNEST_LAYER:
        yield (
            "limit is under a thousandth of the deductible and the claims, which is too thin a "
            "layer to price: check that all are in the same units."
        )
    elif cover.limit and 0 < abs(cover.value("alpha") - pole) * width < _NEAREST_TO_A_POLE:
        yield f"size has alpha so near {pole} that rounding would spoil the answer: write {pole}."
    if cover.law == "lognormal":
        (mu, sigma), limits = cover.log_moments, cover.limits("sigma")
        if not limits.allow(sigma):
            yield f"size has a deviation that makes sigma {sigma:.3g}, which is not {limits}."
        elif cover.deductible and log(cover.deductible / cover.growth) > mu + _FURTHEST * sigma:
            yield (
                "deductible is reached by one claim in a million million, or fewer: check that "
                "mu and sigma are those of the claim's logarithm."
            )
