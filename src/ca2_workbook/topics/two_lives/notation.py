"""A policy on two lives in words, and in actuarial notation."""

from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing, frequency_words
from ca2_workbook.topics.two_lives.policy import PolicyOnTwo

# Every value is made of these three: one on each life alone, and one on the joint status.
WHOSE = {"x": "first life", "y": "second life", "xy": "joint life"}
SUBSCRIPTS = {
    "x": "ₓ",
    "y": "ᵧ",
    "xy": "ₓᵧ",
    "first": "ₓ",
    "second": "ᵧ",
    "joint": "ₓᵧ",
    "last_survivor": "(x̄ȳ)",
    "reversionary": "ₓ|ᵧ",
    "dies_first": "ₓ¹ᵧ",
    "dies_second": "ₓ²ᵧ",
}
WHILE = {
    "joint": "While both are alive",
    "last_survivor": "While either is alive",
    "first": "While the first life is alive",
    "second": "While the second life is alive",
}
ALIVE = {"both": "both alive", "first": "first life only", "second": "second life only"}
APPROXIMATIONS = {
    "udd": "Each life's deaths are uniform over each year",
    "constant_force": "Each life's force of mortality is constant over each year",
    "simple": "Claims acceleration and two-term Woolhouse",
}
_STATUSES = {
    "joint": "Joint life {}",
    "last_survivor": "Last survivor {}",
    "reversionary": "Reversionary {} to the second life",
    "dies_first": "Contingent {}, if the first life dies first",
    "dies_second": "Contingent {}, if the first life dies second",
}
_KINDS = {
    "whole_life": "assurance",
    "term": "term assurance",
    "pure_endowment": "pure endowment",
    "endowment": "endowment assurance",
    "annuity": "annuity",
}


def description(policy: PolicyOnTwo) -> str:
    first, second = (life.age for life in policy.lives)
    words = f"{_STATUSES[policy.status].format(_KINDS[policy.kind])}, ages {first} and {second}"
    terms = {"for": policy.term, "deferred": policy.deferred, "guaranteed": policy.guaranteed}
    return words + "".join(f", {how} {n} year{'s' * (n > 1)}" for how, n in terms.items() if n)


def timing_words(policy: PolicyOnTwo) -> str:
    often = frequency_words(policy.frequency)
    if policy.kind == "pure_endowment":
        return "At the end of the term"
    return {
        "end_of_year": "At the end of the year of death",
        "end_of_period": f"At the end of the period of death, {often}",
        "immediately": "At the moment of death",
        "in_advance": f"{often.capitalize()}, in advance",
        "in_arrears": f"{often.capitalize()}, in arrears",
        "continuously": "Continuously",
    }[policy.paid]


def premium_words(policy: PolicyOnTwo) -> str:
    if policy.is_single_premium:
        return "One, at the outset"
    return f"{WHILE[policy.premium_status]}, {frequency_words(policy.premium_frequency)}"


def _annuity(timing: Timing) -> str:
    letter = "ā" if timing.frequency == CONTINUOUS else "ä" if timing.in_advance else "a"
    return letter + "⁽ᵐ⁾" * (timing.frequency > 1)


def benefit_symbol(policy: PolicyOnTwo) -> str:
    """For a level benefit of 1, with {} where the status goes."""
    if policy.kind == "pure_endowment":
        return "ₙE{}"
    letter = _annuity(policy.benefit_timing)
    if not policy.is_annuity:
        letter = "Ā" if policy.paid == "immediately" else "A"
        letter += "¹" * (policy.kind == "term" and not policy.is_contingent)
        letter += "⁽ᵐ⁾" * (policy.frequency > 1)
    return "ᵤ|" * bool(policy.deferred) + letter + "{}" + ":ₙ⌉" * bool(policy.term)


def premium_symbol(policy: PolicyOnTwo) -> str:
    if policy.has("premium_pattern"):
        return "Π{}"
    is_limited = policy.premium_term or (policy.term and policy.deferred)
    term = ":ₕ⌉" if is_limited else ":ₙ⌉" * bool(policy.term)
    return _annuity(policy.premium_timing) + "{}" + term
