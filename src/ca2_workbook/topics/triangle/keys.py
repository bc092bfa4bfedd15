"""The keys of a triangle, and the question that they give."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from math import ceil
from typing import Any, TypeVar

from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.tables.reading.grid import is_missing
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.shared.interest import ANY_INTEREST, OwnInterest, read_interest
from ca2_workbook.topics.shared.steps import Steps, by_year, read_part
from ca2_workbook.topics.shared.timing import read_frequency
from ca2_workbook.topics.shared.user_files import FILE_KEYS, user_file
from ca2_workbook.topics.triangle.question import RunOff
from ca2_workbook.topics.triangle.reading import claims_in
from ca2_workbook.topics.triangle.shape import ClaimRows, as_triangle, off_the_diagonal

Listed = TypeVar("Listed")
_PAID_AT = {"start": 0.0, "middle": 0.5, "end": 1.0}
_WITHIN_A_YEAR = re.compile(
    r"Q\d|\dQ|H[12]|\d{4}[-/M]?(0[1-9]|1[0-2])\b|jan|feb|jun", re.IGNORECASE
)
_LEAST_TAIL = 0.5
_OF_A_FILE = ("sheet", "column", "decimal_mark", "origins_run")


def _number(field: str) -> Callable[[object], float]:
    return partial(values.number, limits=RunOff.LIMITS[field])


def _amount(field: str) -> Callable[[object], float]:
    return partial(values.amount, limits=RunOff.LIMITS[field])


def _list(value: object, read: Callable[[object], Listed], example: str) -> tuple[Listed, ...]:
    if not isinstance(value, list) or not value:
        raise ValueError(f"is not a list: write it like {example}.")
    return tuple(read_part(f"entry {n}", one, read) for n, one in enumerate(value, start=1))


def _rows(value: object) -> list[list[float | None]]:
    def figure(typed: object) -> float | None:
        spelling = getattr(typed, "spelling", str(typed)).strip()
        return None if is_missing(spelling or None) else _amount("claims")(typed)

    if not isinstance(value, list) or not value or not all(isinstance(r, list) for r in value):
        raise ValueError("is not a list for each origin: write it like [[100, 150], [110]].")
    return [
        [read_part(f"row {i}, entry {k}", one, figure) for k, one in enumerate(row, start=1)]
        for i, row in enumerate(value, start=1)
    ]


def _labels(value: object) -> int | tuple[str, ...]:
    if isinstance(value, int) and not isinstance(value, bool):
        return value
    return _list(value, partial(values.text, longest=40), '["2023 Q4", "2024 Q1"], or as 2015')


def _selected(value: object) -> tuple[float | None, ...]:
    factors = _list(value, lambda f: None if f == "?" else _number("selected")(f), '[1.9, "?"]')
    return factors if any(factors) else ()


def _inflation(value: object) -> Steps | list[float]:
    read = _number("past_inflation")
    if isinstance(value, list):
        return list(_list(value, read, '["3%", "4%"]'))
    if 1 not in (steps := by_year(value, read)):
        raise ValueError('must start at year 1: add a step such as 1 = "4%".')
    return tuple(steps.items())


def _loss_ratio(value: object) -> float | tuple[float, ...]:
    read = _number("loss_ratio")
    return _list(value, read, '["80%", "85%"]') if isinstance(value, list) else read(value)


def _tail(value: object) -> float:
    factor = _number("tail")(value)
    if factor < _LEAST_TAIL:
        raise ValueError(f"would take away most of the claims: did you mean {1 + factor:.10g}?")
    return factor


def _paid_at(value: object) -> float:
    if str(value)[:1].isalpha():
        return _PAID_AT[values.choice(value, _PAID_AT)]
    return _number("paid_at")(value)


READERS: dict[str, Reader] = {
    "rows": _rows,
    "holds": partial(values.choice, options=("cumulative", "incremental")),
    **FILE_KEYS,
    "column": values.text,
    "origins_run": partial(values.choice, options=("down", "across")),
    "below_diagonal": partial(values.choice, options=("ignore", "data")),
    "origins": _labels,
    "developments": _labels,
    "frequency": read_frequency,
    "factors": _selected,
    "tail": _tail,
    "past_inflation": _inflation,
    "future_inflation": _inflation,
    "interest_rate": partial(read_interest, limits=ANY_INTEREST),
    "paid_at": _paid_at,
    "premiums": partial(_list, read=_amount("premiums"), example="[5000, 5200]"),
    "loss_ratio": _loss_ratio,
    "paid_to_date": _amount("paid_to_date"),
}


def read(given: Given) -> RunOff:
    problems = given.pass_over(_idle_keys(given), lambda key, setting: False)
    settings = given.settings
    claims = as_triangle(_claims(given), settings.get("below_diagonal"))
    columns, ratio = claims.columns, settings.get("loss_ratio")
    has_interest, uneven = "interest_rate" in settings, off_the_diagonal(claims)
    triangle = RunOff(
        given.identity,
        columns,
        settings["holds"] == "cumulative",
        _labelled(settings.get("origins", tuple(claims.origins) or 1), len(claims.rows)),
        _labelled(
            settings.get("developments", tuple(claims.developments[: len(columns)]) or 1),
            len(columns),
        ),
        claims.source,
        settings.get("frequency", 1),
        settings.get("factors", ()),
        settings.get("tail"),
        _as_steps(settings.get("past_inflation", ())),
        _as_steps(settings.get("future_inflation", ())),
        OwnInterest.of(*given.interest()) if has_interest else None,
        settings.get("paid_at", _PAID_AT["middle"]) if has_interest else None,
        settings.get("premiums", ()),
        None if isinstance(ratio, tuple) else ratio,
        ratio if isinstance(ratio, tuple) else (),
        settings.get("paid_to_date"),
        (*claims.doubts, *filter(None, [uneven])),
    )
    problems += _miscounts(triangle, settings, claims)
    if not problems:
        problems += [*_conflicts(triangle, settings), *_empty_columns(triangle, claims)]
    if problems or (uneven and triangle.has_inflation):
        raise InputError(*problems or [uneven])
    return triangle if triangle.future else replace(triangle, interest=None, paid_at=None)


def _idle_keys(given: Given) -> dict[str, str]:
    """Those that cannot apply, each with the reason."""
    idle = {}
    if "rows" in given.own or "file" not in given.settings:
        idle = dict.fromkeys(("file", *_OF_A_FILE), "the triangle is typed in rows: keep one")
    elif "file" in given.own:
        idle = {"rows": ""}
    if "interest_rate" not in given.settings:
        idle["paid_at"] = "nothing is discounted: add interest_rate"
    return idle


def _claims(given: Given) -> ClaimRows:
    settings = given.settings
    if "rows" in settings:
        return ClaimRows(settings["rows"], lambda i, k: f"rows, row {i + 1}, entry {k + 1}")
    if "file" not in settings:
        raise InputError('rows is missing: add rows = [[100, 150], [110]], or file = "paid.csv".')
    return claims_in(user_file(given, settings, ragged=True), settings)


def _labelled(labels: int | tuple[str, ...], count: int) -> tuple[str, ...]:
    return tuple(map(str, range(labels, labels + count))) if isinstance(labels, int) else labels


def _as_steps(rates: Steps | list[float]) -> Steps:
    return tuple(enumerate(rates, start=1)) if isinstance(rates, list) else rates


def _miscounts(triangle: RunOff, settings: Mapping[str, Any], claims: ClaimRows) -> Iterator[str]:
    origins, ages = len(claims.rows), triangle.last_age
    counts = dict.fromkeys(("origins", "premiums", "loss_ratio"), (origins, "origin"))
    for key, (count, noun) in (counts | {"developments": (ages, "development")}).items():
        if isinstance(listed := settings.get(key), tuple) and len(listed) != count:
            yield f"{key} has {len(listed)} entries: give {count}, one for each {noun}."
    if len(triangle.selected) >= ages:
        yield f"factors has too many entries: give at most {ages - 1}, and any more as tail."


def _conflicts(triangle: RunOff, settings: Mapping[str, Any]) -> Iterator[str]:
    for one, other in (("past_inflation", "future_inflation"), ("premiums", "loss_ratio")):
        if (one in settings) != (other in settings):
            yield f"{one} and {other} go together: give both."
    for key in ("premiums", "paid_to_date"):
        if key in settings and triangle.has_inflation:
            yield f"{key} cannot be set against claims at latest prices: ask two questions."
    years = ceil((len(triangle.past) - 1) / triangle.frequency)
    if isinstance(rates := settings.get("past_inflation"), list) and len(rates) != years:
        yield (
            f"past_inflation has {len(rates)} rates: give {years}, one for each year from the "
            "triangle's first calendar period to its latest."
        )
    if (triangle.interest or triangle.has_inflation) and "frequency" not in settings:
        labels = triangle.origins[:2]
        in_months = triangle.developments[:2] in (("3", "6"), ("6", "12"))
        if in_months or triangle.starts[1:2] > [1] or all(map(_WITHIN_A_YEAR.search, labels)):
            yield "frequency is missing: say how many periods of development make a year."


def _empty_columns(triangle: RunOff, claims: ClaimRows) -> Iterator[str]:
    rows = triangle.cumulative_rows
    for link in (link for link in triangle.links if not triangle.is_selected(link)):
        both = rows[: len(triangle.seen(link + 1))]
        for age in (link, link + 1):
            column = [row[age - 1] for row in both]
            if abs(sum(column)) <= 1e-9 * sum(map(abs, column)):
                yield (
                    f"{claims.place(0, age - 1)}: the cumulative claims in this column sum to 0 "
                    f"over the origins that give factor {link}: correct them, or select that "
                    f'factor as entry {link} of factors, with "?" for any before it.'
                )
                return
