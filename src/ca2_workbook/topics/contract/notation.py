"""A contract in words, and in actuarial notation."""

from ca2_workbook.topics.contract.terms import APPORTIONED, BONUSES, Contract
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing, frequency_words

_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPT = str.maketrans("0123456789()m", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵐ")
_LETTERS = {
    "end_of_year": "A",
    "end_of_period": "A",
    "immediately": "Ā",
    "in_advance": "ä",
    "in_arrears": "a",
    "continuously": "ā",
    "apportionable": "ä",
    "complete": "å",
}
_KINDS = {
    "whole_life": "whole life assurance",
    "term": "term assurance",
    "pure_endowment": "pure endowment",
    "endowment": "endowment assurance",
    "annuity": "life annuity",
}
_PERIODS = {1: "year", 2: "half-year", 4: "quarter", 12: "month", 52: "week", 365: "day"}
APPROXIMATIONS = {
    "udd": "Deaths are uniform over each year",
    "simple": "Claims acceleration and two-term Woolhouse",
    "woolhouse3": "Claims acceleration and three-term Woolhouse",
    "constant_force": "The force of mortality is constant over each year",
}


def symbol(contract: Contract, in_figures: bool = False) -> str:
    """The symbol for a level benefit of 1, in letters such as x and n, or in its own figures."""

    def low(number: int, letters: str) -> str:
        return str(number).translate(_SUBSCRIPT) if in_figures else letters

    deferred, guaranteed, term = contract.deferred, contract.guaranteed, contract.term
    life = _life(contract, low(contract.rated_age, _age(contract)))
    if contract.kind == "pure_endowment":
        return f"{low(term or 0, 'ₙ')}E{life}"
    letter = _LETTERS[contract.paid] + "¹" * (contract.kind == "term")
    times = str(contract.frequency if in_figures else "m")
    if contract.paid == "apportionable":
        letter += f"{{{times}}}".translate(_SUPERSCRIPT)
    elif contract.frequency > 1:
        letter += f"({times})".translate(_SUPERSCRIPT)
    waits = "₊".join(["ᵤ"] * bool(deferred) + ["ₖ"] * bool(guaranteed))
    after = f"{low(deferred + guaranteed, waits)}|" if waits else ""
    left = "" if term is None else f":{low(term - guaranteed, 'ₙ₋ₖ' if guaranteed else 'ₙ')}⌉"
    contingent = f"{after}{letter}{life}{left}"
    if not guaranteed:
        return contingent
    reached = f"{low(deferred, 'ᵤ')}E{life} " if deferred else ""
    certain = f"{reached}{letter}{low(guaranteed, 'ₖ')}⌉"
    if guaranteed == term:
        return certain
    return f"{certain} + {contingent}" if in_figures else f"({certain} + {contingent})"


def _age(contract: Contract) -> str:
    return "ₓ₊ᵣ" if contract.has("age_rating") else "ₓ"


def _life(contract: Contract, age: str) -> str:
    return f"[{age}]" if contract.select else age


def expected_value(contract: Contract, is_level: bool) -> str:
    if contract.riders or contract.rises_continuously or contract.plus_reserve:
        return "Σ vᵗ ₜpₓ × the value of the benefits of policy year t + 1"
    per_1 = "S " * contract.solves_amount  # the table's benefits are then for an amount of 1
    if contract.kind == "pure_endowment":
        return f"S {symbol(contract)} = S vⁿ ₙpₓ" if is_level else f"{per_1}bₙ vⁿ ₙpₓ"
    if contract.is_annuity:
        yearly = {"in_advance": "vᵗ ₜpₓ bₜ", "in_arrears": "vᵗ⁺¹ ₜ₊₁pₓ bₜ"}.get(contract.paid)
        is_plain = contract.frequency == 1 and not contract.guaranteed
        terms = yearly if yearly and is_plain else "vᵗ ₜpₓ × the year's payments"
    else:
        terms = "vᵗ⁺¹ ₜpₓ qₓ₊ₜ bₜ" if contract.benefit_timing.is_yearly else "vᵗ ₜpₓ qₓ₊ₜ v̄ bₜ"
        terms += " + vⁿ ₙpₓ bₙ" * contract.pays_at_maturity
    return f"S {symbol(contract)} = " * is_level + (f"S (Σ {terms})" if per_1 else f"Σ {terms}")


def premium_annuity(contract: Contract) -> str:
    times = contract.premium_frequency
    letter = "ā" if times == CONTINUOUS else "ä" + "⁽ᵐ⁾" * (times > 1)
    if contract.has("premium_pattern"):
        return f"{letter}(w)"
    years = contract.premium_term or contract.end
    period = "" if years is None else ":ₙ⌉" if years == contract.term == contract.end else ":ₕ⌉"
    return f"{letter}{_life(contract, _age(contract))}{period}"


def net_premium(contract: Contract, is_level: bool) -> str:
    cost = f"S {symbol(contract)}" if is_level else "EPV"
    return cost if contract.is_single_premium else f"{cost} / {premium_annuity(contract)}"


def premium_period(contract: Contract) -> str:
    return "paid once" if contract.is_single_premium else "a year"


def kind_words(contract: Contract) -> str:
    kind = "temporary annuity" if contract.is_annuity and contract.term else _KINDS[contract.kind]
    return f"{contract.term}-year {kind}" if contract.term else kind.capitalize()


def _timing_words(timing: Timing) -> str:
    when = " in advance" if timing.in_advance else " in arrears" * bool(timing.frequency)
    return frequency_words(timing.frequency).capitalize() + when


def benefit_words(contract: Contract) -> str:
    if contract.paid in APPORTIONED:
        instalments = Timing(contract.frequency, contract.paid == "apportionable")
        return f"{_timing_words(instalments)}, squared up at death"
    if contract.is_annuity:
        return _timing_words(contract.benefit_timing)
    if not contract.pays_on_death:
        return "On survival to the end of the term"
    period = _PERIODS.get(contract.frequency, f"1/{contract.frequency} of a year")
    when = f"At the end of the {period} of death"
    if contract.paid == "immediately":
        when = "Immediately on death"
    return (
        when
        + ", with the reserve" * contract.plus_reserve
        + ", or at maturity" * contract.pays_at_maturity
    )


def premium_words(contract: Contract) -> str:
    refunded = ", refunded on death" * contract.refund
    if contract.is_single_premium:
        return f"Single{refunded}"
    years = contract.premium_term or contract.end
    period = f"{years} year{'s' * (years != 1)}" if years else "life"
    return f"{_timing_words(contract.premium_timing)}, for {period}{refunded}"


def description(contract: Contract) -> str:
    """What is fixed when the workbook is built."""
    features = (
        f"{kind_words(contract)} at {'select ' * contract.select}age {contract.age}",
        f"deferred {contract.deferred}" if contract.deferred else "",
        f"guaranteed {contract.guaranteed}" if contract.guaranteed else "",
        "stepped" if contract.is_stepped("amount") else "",
        "rising continuously" if contract.rises_continuously else "",
        "with profits" if contract.has(*BONUSES, "terminal_bonus") else "",
        *(f"and a {kind_words(rider).lower()}" for rider in contract.riders),
    )
    return ", ".join(filter(None, features))
