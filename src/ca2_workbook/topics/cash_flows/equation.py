"""The equation of value: each stream's annuity factor, and each part's present value."""

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.cash_flows.parts import FlowPart
from ca2_workbook.topics.cash_flows.perpetuities import weight
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.discounting import annuity_symbol

_LETTERS = {"in_advance": "ä", "in_arrears": "a", "continuously": "ā"}


def symbol(part: FlowPart, is_rising: bool = False) -> str:
    stream = part.stream
    assert stream
    letter = _LETTERS[stream.paid]
    letter = f"({'I' if stream.increase_every else 'Ī'}{letter})" if is_rising else letter
    if not part.flows.life:
        return annuity_symbol(letter, stream.term, stream.frequency, stream.deferred)
    in_years = annuity_symbol(letter, stream.term, stream.frequency, stream.deferred)
    start = annuity_symbol(letter, "", stream.frequency, stream.deferred).removesuffix("∞⌉")
    return f"{start}ₓ" + f":{in_years.removeprefix(start)}" * (not stream.is_for_life)


def factors(part: FlowPart) -> list[Column]:
    if not part.stream:
        return []
    key, stream = part.key, part.stream
    a_year = f"/{part.fixed('frequency')}" * (stream.frequency != 1)

    def factor(
        name: str, heading: str, columns: str, later: str, in_symbols: str, start: str = ""
    ) -> Column:
        total = f"SUMPRODUCT({columns}*{weight(part, 0)})" + f"+[{later}_{key}]" * part.is_perpetual
        formula = start + (f"({total}){a_year}" if a_year else total)
        return worked(
            f"{name}{key}",
            f"{part.title}: {heading}",
            formula,
            "The value of 1 a year, summed over the schedule.",
            "factor",
            in_symbols,
        )

    heading = "annuity, with its rises" if part.rises_by_rate else "annuity"
    level = factor(
        "annuity",
        heading,
        f"[unit{key}:all]",
        "later",
        symbol(part) + ", rising at g" * part.rises_by_rate,
    )
    if not part.rises_by_amount:
        return [level]
    first = f"[annuity{key}:cell]+" * bool(stream.increase_every)
    return [
        level,
        factor(
            "rising",
            "increasing annuity",
            f"[unit{key}:all]*[rises{key}:all]",
            "later_r",
            symbol(part, is_rising=True),
            first,
        ),
    ]


def _times_a_year(part: FlowPart) -> tuple[str, str]:
    """What turns a factor for 1 a year into one for payments of 1, with the side's sign."""
    often = part.stream.frequency if part.stream else 1
    return part.sign + f"{part.fixed('frequency')}*" * (often != 1), "−" * bool(
        part.sign
    ) + f"{often:.4g} " * (often != 1)


def known_value(part: FlowPart) -> list[Column]:
    """Of all that does not depend on the unknown. A liability's is negative."""
    key, (times, in_symbols), method = (
        part.key,
        _times_a_year(part),
        "A term of the equation of value.",
    )
    if not part.stream:
        amounts = (
            "[lump:all]*[discount:all]"
            if part.flows.amounts
            else f"[amount{key}:all]*{weight(part, 0)}"
        )
        figure = worked(
            f"known{key}",
            part.title,
            f"{times}SUMPRODUCT({amounts})",
            method,
            notation=f"{in_symbols}Σ c vᵗ"
            + " ₜpₓ" * bool(part.flows.life and not part.flows.amounts),
        )
        return [] if part.is_unknown else [figure]
    terms = (
        []
        if part.is_unknown
        else [(f"{part.first_payment}*[annuity{key}:cell]", f"P {symbol(part)}")]
    )
    if part.rises_by_amount:
        rises, notation = f"[rising{key}:cell]", symbol(part, is_rising=True)
        if part.stream.increase_every:
            rises, notation = f"({rises}-[annuity{key}:cell])", f"({notation} − {symbol(part)})"
        terms.append((f"{part.typed('increase_amount')}*{rises}", f"D {notation}"))
    if not terms:
        return []
    formula, notation = "+".join(term for term, _ in terms), " + ".join(term for _, term in terms)
    if times and terms[1:]:
        formula, notation = f"({formula})", f"({notation})"
    return [
        worked(
            f"known{key}",
            part.title + ": its rises" * part.is_unknown,
            times + formula,
            method,
            notation=in_symbols + notation,
        )
    ]


def value_of_one(part: FlowPart) -> Column:
    """In place of the unknown."""
    (times, in_symbols), key = _times_a_year(part), part.key
    formula, notation = (
        f"SUMPRODUCT([unit{key}:all]*{weight(part, 0)})",
        "Σ vᵗ" + " ₜpₓ" * bool(part.flows.life),
    )
    if part.stream:
        formula, notation = f"[annuity{key}:cell]", symbol(part)
    return worked(
        f"per_one{key}",
        part.title,
        times + formula,
        "The value of 1 in place of the unknown.",
        "factor",
        notation=in_symbols + notation,
    )
