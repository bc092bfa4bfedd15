"""A profit test in words: what it is, the conventions that it follows, and what to beware of."""

from collections.abc import Iterator

from ca2_workbook.topics.profit_test.terms import ProfitTest
from ca2_workbook.topics.shared.causes import APPROXIMATIONS, cause_warnings


def description(test: ProfitTest) -> str:
    kind = "term assurance" if test.death.pays else "policy"
    if test.has("profits"):
        kind = "profit vector"
    elif test.is_unit_linked:
        kind = "unit-linked policy"
    elif test.has("annuity"):
        kind = "annuity"
    elif test.has("maturity_amount"):
        kind = "endowment" if test.death.pays else "pure endowment"
    return f"{test.term}-year {'with-profits ' * test.has_bonuses}{kind} at age {test.age}"


def conventions(test: ProfitTest) -> dict[str, str]:
    """Those that it uses, since books and countries differ."""
    bonus = (
        "start: death in year n has n"
        if test.is_bonus_at_start
        else "end: death in year n has n − 1"
    )
    charge = "start, after the premium" if test.is_charged_at_start else "end, before any claim"
    every = {
        "Timing": (
            not test.has("profits"),
            "Premiums and expenses at the year's start; all else at its end",
        ),
        "Pre-contract expenses": (
            test.has("pre_contract_expense", "pre_contract_premium_share"),
            "A loss at time 0, which earns no interest",
        ),
        "Surrenders": (
            test.has("surrender_rate"),
            "From the year's survivors; none in the last year",
        ),
        "Other causes": (test.causes, APPROXIMATIONS[test.approximation]),
        "Bonuses": (test.has_bonuses, f"Added at each year's {bonus}"),
        "Annuity": (
            test.has("annuity"),
            "In advance" if test.is_annuity_in_advance else "In arrears",
        ),
        "Management charge": (test.has("management_charge"), f"On the fund at the year's {charge}"),
        "Policy fee": (test.has("policy_fee"), "From the fund, at the year's start"),
        "Reserves": (True, _reserves(test)),
        "Profits are discounted": (
            not test.has("risk_discount_rate"),
            "At the rate earned, as no risk discount rate is given",
        ),
    }
    return {label: words for label, (applies, words) in every.items() if applies}


def _reserves(test: ProfitTest) -> str:
    if test.is_zeroised:
        return "The least that leave no loss after year 1"
    if not test.has_net_reserves:
        return "As typed" if test.has_reserves else "None"
    bonuses = ", and all bonuses" if test.reserves_future_bonuses else ", and only past bonuses"
    return "Net premium, with no surrenders" + bonuses * test.has_bonuses


def warnings(test: ProfitTest) -> Iterator[str]:
    yield from cause_warnings(test.every_cause, test.age, test.term)
    yield from test.interest.quoted.warnings(test.term) if test.interest else ()
    if not test.search.count:
        yield "there is no yield, since no rate of interest makes the net present value 0."
    elif test.search.count > 1:
        yield f"there are {test.search.count} yields, so judge the policy by its net present value."
