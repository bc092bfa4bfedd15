"""Seeded random contracts with every feature, as the settings that a file would give."""

import random
from itertools import islice

from ca2_workbook.errors import InputError
from ca2_workbook.topics.contract.terms import (
    ANNUITY_TIMINGS,
    APPROXIMATIONS,
    ASSURANCE_TIMINGS,
    KINDS,
)
from tests.topics.support import loaded

TABLES = (
    "AM92",
    "AM92",
    "SULT",
    {"law": "gompertz", "B": 0.0003, "c": 1.1},
    {"law": "gompertz", "B": 0.004, "c": 1.02},
    {"law": "makeham", "A": 0.00022, "B": 0.0000027, "c": 1.124},
    {"law": "de_moivre", "omega": 105},
    {"law": "de_moivre", "omega": 110, "alpha": 0.5},
    {"law": "weibull", "u": 2e-10, "n": 4},
    "ILT",
    "ELT15F",
    {"law": "constant_force", "mu": 0.04},
    {"law": "constant_force", "mu": 0.3},
)
# The only reasons for which a contract drawn here may be refused.
REFUSALS = (
    *("is infinite", "no premium is", "no gross premium is enough", "too many for payments"),
    *("has no answer", "is too late", "no policies in force"),
)


def priceable(seed, count, folder):
    """So many contracts that are not refused."""
    draws = random.Random(seed)

    def accepted():
        while True:
            contract = drawn(draws)
            try:
                loaded(folder, contract)
            except InputError as refusal:
                assert any(reason in str(refusal) for reason in REFUSALS), (contract, refusal)
            else:
                yield contract

    return list(islice(accepted(), count))


def drawn(draws):
    pick = draws.choice

    def sometimes(chance):
        return draws.random() < chance

    def between(lowest, highest, *edges):
        is_edge = sometimes(0.25)
        return (
            pick((lowest, highest, *edges)) if is_edge else round(draws.uniform(lowest, highest), 4)
        )

    def stepped(value, chance=0.3):
        years = draws.sample(range(2, longest + 1), min(longest - 1, draws.randint(1, 3)))
        return {year: value() for year in (1, *years)} if years and sometimes(chance) else value()

    def interest():
        rate = between(-0.05, 0.22, 0.0, 1e-7, 0.04) if sometimes(0.5) else between(0.01, 0.08)
        return pick((rate, rate, rate, {"force": rate}, {"nominal": rate, "frequency": 12}))

    kind, table, size = pick(KINDS), pick(TABLES), pick((1, 12_345.67, 1e9))
    contract = {"kind": kind, "table": table, "age": draws.randint(25, 85), "amount": size}
    if kind != "whole_life" and (kind != "annuity" or sometimes(0.5)):
        contract["term"] = pick((1, 2, draws.randint(3, 30), draws.randint(3, 70)))
    longest = contract.get("term", 40)
    often = (2, 4, 12, 12, 12, 13, 52)
    options = {
        "interest_rate": (0.8, lambda: stepped(interest)),
        "approximation": (0.7, lambda: pick(APPROXIMATIONS)),
        "select": (0.4 * (table == "AM92"), lambda: True),
        "age_rating": (0.2, lambda: draws.randint(-5, 5)),
        "mortality_multiple": (0.3, lambda: stepped(lambda: between(0.1, pick((2, 20)), 1))),
        "force_multiple": (0.2, lambda: stepped(lambda: between(0.1, pick((2, 20)), 1))),
        "extra_force": (0.2, lambda: stepped(lambda: between(0, pick((0.05, 1))))),
        "premium_term": (0.4, lambda: draws.randint(1, longest)),
        "premium": (0.3, lambda: round(size * between(0, 0.2), 4)),
        "initial_expense": (0.3, lambda: pick((0, 100, size / 50))),
        "initial_premium_share": (0.3, lambda: between(0, 0.9)),
        "renewal_expense": (0.3, lambda: stepped(lambda: pick((0, 7, size / 500)))),
        "renewal_premium_share": (0.3, lambda: stepped(lambda: between(0, 0.3))),
        "policies": (0.15, lambda: pick((1, 600, 10**6))),
        "confidence": (0.15, lambda: between(0.05, 0.999, 0.5)),
    }
    if kind != "pure_endowment":
        options |= {
            "amount": (0.3, lambda: stepped(lambda: size * draws.randint(0, 3), 1) or size),
            "deferred": (0.3, lambda: draws.randint(0, 30)),
            "increase_rate": (0.3, lambda: between(-0.25, pick((0.05, 0.25)), 0)),
            "increase_amount": (0.2, lambda: pick((0, 3, size / 10))),
            "paid": (
                0.7,
                lambda: pick(ANNUITY_TIMINGS if kind == "annuity" else ASSURANCE_TIMINGS),
            ),
        }
    if kind == "annuity":
        options["guaranteed"] = (0.4, lambda: draws.randint(0, longest))
    else:
        options["claim_expense"] = (0.3, lambda: pick((0, size / 100)))
        options["claim_amount_share"] = (0.2, lambda: between(0, 0.1))
        options["claim_premium_share"] = (0.2, lambda: between(0, 0.1))
    if "endowment" in kind:
        options["terminal_bonus"] = (0.25, lambda: between(0, 0.5))
    if kind == "endowment":
        options["maturity_amount"] = (0.4, lambda: size * pick((0, 0.3, 2)))
    contract |= {key: value() for key, (chance, value) in options.items() if sometimes(chance)}

    if isinstance(contract["amount"], dict) and not any(contract["amount"].values()):
        contract["amount"] = size
    paid = contract.get("paid", "in_advance" if kind == "annuity" else "end_of_year")
    if paid == "end_of_period" or (kind == "annuity" and paid != "continuously" and sometimes(0.5)):
        contract["frequency"] = pick(often)
    deferred = contract.get("deferred", 0)
    is_single = kind == "annuity" and not deferred and "premium_term" not in contract
    if not is_single and sometimes(0.4):
        contract["premium_frequency"] = pick((*often, "continuously", "continuously"))
    if not is_single and sometimes(0.25):
        contract["premium_pattern"] = stepped(lambda: between(0.1, 3), 0.9)
    can_refund = deferred if kind == "annuity" else paid == "end_of_year"
    if can_refund and "premium_frequency" not in contract and sometimes(0.4):
        contract["refund"] = True
        contract |= {"refund_rate": between(-0.05, 0.1, 0)} if sometimes(0.6) else {}

    def rider():
        end = contract.get("term") and deferred + longest
        its = pick(KINDS[bool(end) :])
        terms = {"kind": its, "amount": size * pick((0.1, 1, 3))}
        if its != "pure_endowment":
            terms["deferred"] = pick((0, draws.randrange(end or 30)))
            terms["paid"] = pick(ANNUITY_TIMINGS[:3] if its == "annuity" else ASSURANCE_TIMINGS)
            if terms["paid"] in ("end_of_period", "in_arrears"):
                terms["frequency"] = pick((2, 12))
            terms |= pick(({}, {}, {"increase_rate": 0.02}, {"increase_amount": size / 10}))
        if its != "whole_life" and (end or its != "annuity" or sometimes(0.5)):
            terms["term"] = draws.randint(1, (end or 40) - terms.get("deferred", 0))
        return terms

    def bonus():
        parts = pick((["simple"], ["compound"], ["simple", "on_bonuses"]))
        rates = {part: stepped(lambda: between(0, pick((0.05, 0.25)))) for part in parts}
        return rates | {"added": pick(("end_of_year", "end_of_year", "start_of_year"))}

    def has(*keys):
        return any(contract.get(key) is not None for key in keys)

    def add(key, chance, value, can=True):
        contract.update({key: value()} if can and sometimes(chance) else {})

    is_exact = contract.get("approximation") not in ("simple", "woolhouse3")
    rises = has("increase_rate", "increase_amount")
    is_instant = paid in ("immediately", "continuously")
    add("increase_frequency", 0.6, lambda: "continuously", rises and is_instant and is_exact)
    add("bonus", 0.35, bonus, not (rises or deferred or has("maturity_amount")))
    add("riders", 0.2, lambda: [rider() for _ in range(pick((1, 1, 2, 5)))])
    is_plain = paid == "end_of_year" and not (deferred or has("refund", "riders"))
    add("plus_reserve", 0.4, lambda: True, kind in ("term", "endowment") and is_plain)
    if contract.get("premium_frequency") != "continuously":
        add("first_instalment_share", 0.2, lambda: between(0, 0.9))
        add("renewal_from", 0.4, lambda: "second_instalment", has("renewal_premium_share"))
    add(
        "amount", 0.4, lambda: "?", has("premium") and not has("increase_amount", "maturity_amount")
    )
    moment = pick((0, 0.25, 0.5, 1 / 12, draws.random()))
    add("reserve_at", 0.3, lambda: min(longest, draws.randint(0, longest) + moment), is_exact)
    year = draws.randint(1, longest)
    add("experience", 0.2, lambda: {"year": year, "in_force": 1000, "deaths": pick((0, 2, 900))})

    usual_years = (deferred or 1) if kind == "annuity" else deferred + longest
    has_renewals = contract.get("premium_term", usual_years) > 1 and not has(
        "refund", "plus_reserve"
    )
    analyses = ["loss", "death_strain", "retrospective_reserve", "natural_premium"]
    analyses += ["fpt_reserve"] * has_renewals
    return contract | {"show": [analysis for analysis in analyses if sometimes(0.35)]}
