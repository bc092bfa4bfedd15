"""Filling in `templates/summary.md`."""

import re
from collections.abc import Callable, Sequence
from math import floor, isnan, log10
from typing import Any

import jinja2
from markupsafe import Markup

from ca2_workbook.errors import InputError
from ca2_workbook.resources import template
from ca2_workbook.summary.curves import Curve

Format = Callable[[float], str]

_MOST_DECIMALS = 6
_TABLE_WIDTH = 76  # characters that fit beside a table's labels


def figure(value: float) -> str:
    """Two decimals, or more where a small figure would otherwise keep under three digits."""
    digits = 2 - floor(log10(abs(value))) if abs(value) >= 10**-_MOST_DECIMALS else 2
    return _minus(f"{value:z,.{min(max(2, digits), _MOST_DECIMALS)}f}")


def round_figure(value: float) -> str:
    return _minus(f"{value:,.0f}") if abs(value) >= 100 else figure(value)


def percent(share: float) -> str:
    """Whole percentages, but never rounded to a false 0% or 100%."""
    size = abs(share) * 100
    if 1e-7 < size < 0.005:
        return "under 0.01%"
    if 99.95 <= size < 100 - 1e-7:
        return "over 99.9%"
    decimals = 2 if 1e-7 < size < 0.995 else 1 if 1e-7 < size < 9.95 or 99.5 <= size < 99.95 else 0
    return _minus(f"{share * 100:z,.{decimals}f}%")


def exact(value: float) -> str:
    return _minus(f"{value:z,.12g}")


def _minus(text: str) -> str:
    return text.replace("-", "−")


def _formats(currency: str) -> dict[str, Format]:
    sign = currency + "\u00a0" * currency[-1].isalpha()

    def money(value: float, digits: Format = figure) -> str:
        text = digits(value)
        return f"−{sign}{text[1:]}" if text[0] == "−" else sign + text

    return {
        "figure": figure,
        "money": money,
        "round_money": lambda value: money(value, round_figure),
        "round_figure": round_figure,
        "amount": lambda v: money(v, "{:,.0f}".format if v == int(v) else figure),
        "percent": percent,
        "exact": exact,
        "exact_percent": lambda share: exact(share * 100) + "%",
        "whole": lambda value: _minus(f"{value:z.0f}"),
        "tenths": lambda value: "none" if isnan(value) else _minus(f"{value:z,.1f}"),
        "multiple": lambda value: f"{value:,.{1 if value >= 2 else 2}f}",
        "years": lambda count: f"{count} year{'s' * (count != 1)}",
    }


def _fifth_ages(rows: Sequence[tuple[str, Curve, Format]]) -> list[list[int]]:
    """Every fifth age and the last, in as many even batches as it takes to fit the page."""
    every = rows[0][1].ages
    ages = sorted({*every[::5], every[-1]})
    widest = max(len(show(curve.at(age))) for _, curve, show in rows for age in ages)
    batches = -(-len(ages) // max(1, _TABLE_WIDTH // (widest + 2)))
    size = -(-len(ages) // batches)
    return [ages[start : start + size] for start in range(0, len(ages), size)]


def _as_text(value: object) -> Markup:
    """A printed value is never Markdown, whatever it holds. A macro's output already is."""
    if isinstance(value, Markup):
        return value
    return Markup(re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", str(value)))


def prose(facts: dict[str, Any]) -> str:
    """The summary as Markdown."""
    formats = _formats(facts["currency"])
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        autoescape=True,  # so that macros return Markup; `finalize` does the escaping
        finalize=_as_text,
    )
    environment.filters.update(formats)
    environment.globals.update(formats, fifth_ages=_fifth_ages)
    try:
        return environment.from_string(template("summary.md")).render(facts)
    except jinja2.TemplateError as error:
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        raise InputError(f"templates/summary.md{line}: {error.message}: correct it.") from None
