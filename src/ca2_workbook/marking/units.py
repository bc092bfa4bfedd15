"""The unit that each result is claimed to be in. Right figures in another unit are wrong."""

from dataclasses import replace
from math import isclose

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import RESULTS, Nature, Slip, Step, together
from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.marking.tracing.walk import CLOSE

WRONG_UNIT = "wrong_unit"
_TELLS_ITS_UNIT = 2.0  # figures further out than this could be in either of two units


def unit_in_words(step: Step, scale: float, basis: Basis) -> str:
    if step.section == "option" and scale == basis.basic_sum_assured:
        return f"{basis.currency} a year on a policy of {scale:,.0f}"
    return f"per {scale:,.0f}"


def is_unit_stated(seen: Interpretation) -> bool:
    """Whether its heading or its table's title gives the unit that it is marked in."""
    stated = labels.units_in(f"{seen.series.heading} {seen.series.title}")
    return seen.scale in stated or (_is_for_a_policy(seen) and not stated)


def in_claimed_unit(seen: Interpretation, trace: Trace, rate_units: list[float]) -> Interpretation:
    """A result in the unit that the attempt claims, with a further mistake if it is not in it."""
    stated = labels.units_in(seen.series.heading)
    allowed = stated or _default_units(seen, trace, rate_units)
    if seen.likeness:
        others = rate_units if seen.likeness.distance > _TELLS_ITS_UNIT else []
        is_near = seen.likeness.distance <= CLOSE and seen.scale in allowed
        return seen if is_near else replace(seen, scale=[*allowed, *others, seen.scale][0])
    if not allowed or any(isclose(seen.scale, unit) for unit in allowed):
        return seen
    factor = seen.scale / allowed[0]
    size = f"{factor:,g} times too large" if factor > 1 else f"{1 / factor:,g} times too small"
    is_headed = bool(stated) or _is_for_a_policy(seen)
    slip = Slip(
        f"{WRONG_UNIT} {size}",
        seen.step.key,
        lambda w, right: factor * right,
        f"Your premium is {size}" + " for the unit in its heading" * is_headed,
        "Check the sum assured, and any factor of 10, or else head it with the unit that you mean.",
        Nature.BLUNDER if is_headed else Nature.COMPARISON,
    )
    return replace(seen, slips=together(seen.slips, [slip]), scale=allowed[0], cost=seen.cost + 1)


def _is_for_a_policy(seen: Interpretation) -> bool:
    return seen.step.section == "option" and labels.is_in_money(seen.series)


def _default_units(seen: Interpretation, trace: Trace, rate_units: list[float]) -> list[float]:
    """The units allowed where a heading gives none, the likeliest first. A rate may be in any."""
    if seen.step.section != "option":
        return []
    allowed = [trace.chain.basis.basic_sum_assured, *labels.units_in(seen.series.title)]
    if _is_for_a_policy(seen) or seen.scale in allowed:
        return allowed
    notes = (text for text in seen.series.sheet.values.values() if isinstance(text, str))
    return [*allowed, 1.0, *labels.units_in(" ".join(notes)), *rate_units]


def units_of_rates(trace: Trace) -> list[float]:
    """Those of the attempt's other premiums, the largest first."""
    rates = (trace.shown(key) for name, key in RESULTS.items() if name != "option")
    units = {seen.scale for found in rates for seen in found if not seen.has(Nature.HALFWAY)}
    return sorted(units, reverse=True)
