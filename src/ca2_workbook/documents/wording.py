"""Filling in the Markdown templates in `templates/`, and the ways that figures are printed."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from math import floor, isnan, log10
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from ca2_workbook.documents.compiled_templates import CompiledTemplates
from ca2_workbook.documents.curves import Curve
from ca2_workbook.errors import InputError
from ca2_workbook.files.templates import template

Format = Callable[[float], str]

_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_MOST_DECIMALS = 6
_TABLE_WIDTH = 104  # characters across the page


def _decimals(size: float) -> int:
    """Two as a rule: more to give a small figure three digits, and none for a very large one."""
    if size >= 100_000:
        return 0
    if size < 10**-_MOST_DECIMALS or size > 0.995:
        return 2
    return min(2 - floor(log10(size)), _MOST_DECIMALS)


def figure(value: float) -> str:
    return _minus(f"{value:z,.{_decimals(abs(value))}f}")


def steady(*curves: Curve) -> Format:
    """One number of decimals for all of a table's figures."""
    largest = max(abs(value) for curve in curves for value in curve.values)
    decimals = _decimals(largest) + (10**-_MOST_DECIMALS < largest < 1)
    return lambda value: _minus(f"{value:z,.{decimals}f}")


def round_figure(value: float) -> str:
    if isnan(value):
        return "–"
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


def agreement(difference: float) -> str:
    """In round terms, since the last bits of a calculation vary from one machine to another."""
    return f"1 part in a {'trillion' if difference <= 1e-12 else 'billion'}"


def exact(value: float) -> str:
    return _minus(f"{value:z,.15g}")


def _minus(text: str) -> str:
    return text.replace("-", "−")


def money(currency: str, value: float, digits: Format = figure) -> str:
    sign, text = currency + "\u00a0" * currency[-1].isalpha(), digits(value)
    return f"−{sign}{text[1:]}" if text[0] == "−" else sign + text


def _formats(currency: str) -> dict[str, Format]:
    return {
        "figure": figure,
        "money": partial(money, currency),
        "round_money": partial(money, currency, digits=round_figure),
        "round_figure": round_figure,
        "amount": partial(money, currency, digits=exact),
        "percent": percent,
        "brief_percent": lambda share: percent(share).replace("under ", "<").replace("over ", ">"),
        "exact": exact,
        "exact_percent": lambda share: exact(round(share * 100, 10)) + "%",
        "hundredths": lambda value: f"{value:,.2f}",
        "thousandths": lambda value: f"{value:,.3f}",
        "five_places": lambda value: f"{value:,.5f}",
        "whole": lambda value: _minus(f"{value:z.0f}"),
        "tenths": lambda value: "none" if isnan(value) else _minus(f"{value:z,.1f}"),
        "years": lambda count: f"{count} year{'s' * (count != 1)}",
        "change": lambda share: "+" * (share >= 0.00005) + percent(share),
        "in_words": lambda count: _WORDS[int(count)] if count < len(_WORDS) else f"{count:,.0f}",
        "agreement": agreement,
    }


def _fifth_ages(rows: Sequence[tuple[str, Curve, Format]]) -> list[list[int]]:
    """Every fifth age and both ends, in as many even batches as it takes to fit the page."""
    every = rows[0][1].ages
    ages = [age for age in every if age % 5 == 0 or age in (every[0], every[-1])]
    widest = max(len(show(curve.at(age))) for _, curve, show in rows for age in ages)
    room = _TABLE_WIDTH - max(20, *(len(label) + 4 for label, _, _ in rows))
    batches = -(-len(ages) // max(1, room // (widest + 2)))
    size = -(-len(ages) // batches)
    return [ages[start : start + size] for start in range(0, len(ages), size)]


def _as_text(value: object) -> Markup:
    """A printed value is never Markdown, whatever it holds. A macro's output already is."""
    if isinstance(value, Markup):
        return value
    return Markup(re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", str(value)))


@cache
def _environment(currency: str) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(template),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        autoescape=True,  # so that macros return Markup; `finalize` does the escaping
        finalize=_as_text,
        optimized=False,  # each template is used once, so this would only slow its compiling
    )
    # A constant is formatted as it is compiled, so the currency and this file matter too.
    made_with = currency.encode() + Path(__file__).read_bytes()
    with suppress(OSError, RuntimeError):  # with no safe folder, they are compiled every time
        environment.bytecode_cache = CompiledTemplates(made_with)
    formats = _formats(currency)
    environment.filters.update(formats)
    environment.globals.update(formats, fifth_ages=_fifth_ages, steady=steady)
    return environment


def prose(name: str, facts: dict[str, Any]) -> str:
    """The template of this name as Markdown. The facts include the currency."""
    try:
        return _environment(facts["currency"]).get_template(name).render(facts)
    except jinja2.TemplateSyntaxError as error:
        place = f"templates/{error.name or name}, line {error.lineno}"
        raise InputError(f"{place}: {error.message}: correct it.") from None
    except jinja2.TemplateError as error:
        raise InputError(f"templates/{name}: {error.message}: correct it.") from None
