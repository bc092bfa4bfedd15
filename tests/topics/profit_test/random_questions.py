"""Valid profit tests, drawn at random from every feature."""

from tests.topics.decrements.random_questions import (
    INTEREST,
    cause,
    life,
    premiums_and_expenses,
    some,
    stepped,
    valid_ones,
)


def drawn(seed, count, folder):
    return valid_ones(question, "profit_test", seed, count, folder)


def question(draws):
    term, size = draws.choice((1, 2, 3, 5, 5, 12, 40)), draws.choice((1, 5000, 10**6))
    test = {"age": draws.choice((20, 45, 70, 88, 112)), "term": term, **life(draws, term)}
    test |= some(draws, 0.6, interest_rate=draws.choice(INTEREST))
    test |= some(
        draws, 0.9, risk_discount_rate=draws.choice((0, -0.02, 0.1, 0.15, {1: 0.1, 3: 0.2}))
    )
    test |= some(draws, 0.5, surrender_rate=stepped(draws, term, 0, 0.2, 0, 1))
    test |= some(draws, 0.2, pre_contract_expense=size / 100)
    kind = draws.choice((_given_profits, *[_conventional, _unit_linked] * 3))
    if draws.random() < 0.25:
        paid = size * (kind != _given_profits)
        test["causes"] = [cause(draws, term, paid) for _ in range(draws.choice((1, 1, 2, 4)))]
        test |= some(draws, 0.4, approximation="udd")
    listed = [round(draws.uniform(0, size / 10), 4) for _ in range(term - 1)]
    test |= some(draws, 0.6, reserves=draws.choice(("zeroise", "zeroise", listed)))
    return test | kind(draws, term, size, "surrender_rate" in test)


def _given_profits(draws, term, size, _):
    profits = [round(draws.uniform(-size, size), 4) for _ in range(term)]
    return {"profits": profits} | some(draws, 0.5, premium=size)


def _sold(draws, term, size, surrenders):
    test = premiums_and_expenses(draws, term, size) | {
        "premium": round(draws.uniform(0.3, 1.5) * size / term, 4)
    }
    if draws.random() < 0.5:
        test |= {"premium": "?"} | some(draws, 0.7, margin=draws.choice((0.02, 0.1, -0.05)))
    test |= some(draws, 0.8, amount=stepped(draws, term, size / 2, size, 0))
    test |= some(draws, 0.4, maturity_amount=size) | some(
        draws, 0.2, pre_contract_premium_share=0.1
    )
    if "renewal_expense" in test:
        test |= some(draws, 0.5, expense_inflation=0.03) | some(draws, 0.2, inflation_from=2)
    return test | some(draws, 0.3 * surrenders, surrender_expense=size / 1000)


def _conventional(draws, term, size, surrenders):
    test, rate = _sold(draws, term, size, surrenders), stepped(draws, term, 0, 0.04)
    bonus = draws.choice(
        ({"simple": rate}, {"compound": rate}, {"simple": rate, "on_bonuses": 0.05})
    )
    test |= some(draws, 0.4, bonus=bonus | some(draws, 0.3, added="start_of_year"))
    test |= some(draws, 0.4 * ("maturity_amount" in test), terminal_bonus=0.2)
    test |= some(draws, 0.6 * surrenders, surrender_value=stepped(draws, term, 0, size / 5))
    if draws.random() < 0.25:
        test["annuity"] = stepped(draws, term, 0, size / 10, 0)
        test |= some(draws, 0.5, annuity_increase=0.03, annuity_paid="in_advance")
    net = {"interest_rate": draws.choice((0, -0.01, 0.04, {1: 0.05, 2: 0.03}))}
    net |= draws.choice(({}, {}, {"mortality_multiple": 1.1}, life(draws, term)))
    return test | some(draws, 0.5, reserves=net | some(draws, 0.3, future_bonuses=False))


def _unit_linked(draws, term, size, surrenders):
    test = _sold(draws, term, size, surrenders)
    test.pop("claim_amount_share", None)
    test["allocation"] = stepped(draws, term, 0.5, 1.05, 0)
    test["growth_rate"] = stepped(draws, term, -0.05, 0.12, 0)
    if draws.random() < 0.8:
        test["management_charge"] = stepped(draws, term, 0, 0.03)
        test |= some(draws, 0.3, charge_at="start_of_year")
    fee, multiple = stepped(draws, term, 0, size / 200), stepped(draws, term, 1, 1.5)
    test |= some(draws, 0.4, bid_offer_spread=0.05, policy_fee=fee, fund_multiple=multiple)
    penalty, share = stepped(draws, term, 0, size / 5), stepped(draws, term, 0, 0.3)
    return test | some(
        draws, 0.4 * surrenders, surrender_penalty=penalty, surrender_penalty_share=share
    )
