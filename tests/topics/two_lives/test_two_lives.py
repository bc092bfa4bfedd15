from functools import partial
from itertools import product

import numpy as np
import pytest
from pytest import approx

from tests.topics.support import alarms, as_toml
from tests.topics.survival.answers import (
    answered,
    refusal,
    to_its_last_digit,
)
from tests.topics.two_lives.random_questions import drawn

solved = partial(answered, "two_lives")


def constant(mu):
    return {"law": "constant_force", "mu": mu}


def test_the_worked_answers(tmp_path):
    """CM1 September 2020, 4; April 2023, 8; ALTAM Spring 2025, 3; and CM1 September 2020, 3."""
    pensioners = {"tables": ["PMA92C20", "PFA92C20"], "approximation": "simple"}
    joint, reversionary, last, contingent, warnings = solved(
        tmp_path,
        {**pensioners, "ages": [55, 53], "status": "joint", "kind": "term", "term": 20}
        | {"amount": 150000, "premium_frequency": 12},
        {**pensioners, "ages": [60, 62], "status": "reversionary", "kind": "annuity"}
        | {"amount": 15000, "frequency": 12},
        {"table": "SULT", "ages": [60, 70], "interest_rate": "5%", "status": "last_survivor"}
        | {"kind": "endowment", "term": 20, "amount": 10000},
        {"tables": [constant(0.04), constant(0.03)], "ages": [40, 40], "interest_rate": "0%"}
        | {"status": "dies_second", "kind": "term", "term": 6, "approximation": "constant_force"},
        interest_rate="4%",
    )
    assert joint["net_premium"] == to_its_last_digit("1463.6485")
    assert reversionary["epv"] == to_its_last_digit("33432.749511")
    found = [last["epv"], last["net_premium"], last["reserve"][10], last["reserve_first"][10]]
    assert found == approx([3865.960025, 300.117598, 3798.934437, 4061.945183], abs=1e-6)
    assert (contingent["epv"], warnings) == (to_its_last_digit("0.01739889"), [])


EXPENSES = {"initial_expense": 30, "initial_premium_share": 0.2, "renewal_expense": {2: 5, 4: 7}}
CONTRACTS = [
    {"kind": "whole_life", "select": True, "age_rating": -20, "mortality_multiple": {1: 9, 2: 20}},
    {"kind": "endowment", "term": 6, "maturity_amount": 400, "premium": 150, **EXPENSES}
    | {"claim_expense": 8, "claim_premium_share": 0.02, "renewal_premium_share": 0.03}
    | {"claim_amount_share": 0.01},
    {"kind": "term", "term": 5, "deferred": 2, "paid": "immediately", "increase_amount": -50}
    | {"premium_frequency": 12, "premium_term": 4, "premium_pattern": {1: 2, 3: 1}},
    {"kind": "term", "term": 5, "paid": "end_of_period", "frequency": 4, "extra_force": 0.02}
    | {"approximation": "constant_force", "premium_frequency": "continuously"},
    {"kind": "endowment", "term": 5, "paid": "immediately", "approximation": "simple"}
    | {"premium_frequency": 4, "interest_rate": {1: 0.02, 3: 0.06}},
    {"kind": "pure_endowment", "term": 4, "premium_term": "single", "claim_expense": 5},
    {"kind": "annuity", "deferred": 3, "guaranteed": 4, "paid": "in_arrears", **EXPENSES},
    {"kind": "annuity", "guaranteed": 2, "frequency": 12, "increase_rate": 0.03},
]


def test_with_a_partner_who_cannot_die_it_is_a_contract(tmp_path):
    basis = {"amount": 1000, "interest_rate": 0.04}
    *contracts, _ = answered("contract", tmp_path, *CONTRACTS, age=95, **basis)
    neutral = {"select": False, "age_rating": 0, "mortality_multiple": 1, "extra_force": 0}
    pairs = [one | {k: [one[k], neutral[k]] for k in neutral if k in one} for one in CONTRACTS]
    immortal = {"tables": ["AM92", {"qx": [0] * 60, "from": 0}], "ages": [95, 0], **basis}
    *joint, warnings = solved(tmp_path, *pairs, status="joint", **immortal)
    *first, _ = solved(tmp_path, pairs[0], *pairs[2:4], status="dies_first", **immortal)
    for contract, policy in zip(
        [*contracts, contracts[0], *contracts[2:4]], joint + first, strict=True
    ):
        assert {"epv", "net_premium", "gross_premium", "reserve"} <= contract.keys() & policy.keys()
        for key in contract.keys() & policy.keys():
            rows = min(np.size(contract[key]), np.size(policy[key]))
            assert np.ravel(policy[key])[:rows] == approx(np.ravel(contract[key])[:rows], abs=1e-7)
    assert warnings == []


RATES = ([0.1, 0.3, 0.2, 0.6, 1], [0.25, 0, 1])  # the tables end at different ages
V = 1 / 1.06


def _annuity(share, guaranteed=0, deferred=0, lag=0):
    """`share` is of whether each is alive. The lives die in the years j and k, from 0."""

    def value(j, k, _):
        started = share(j >= deferred, k >= deferred)
        return sum(
            V ** (t + lag)
            * (started if t < deferred + guaranteed else share(j >= t + lag, k >= t + lag))
            for t in range(deferred, 9)
        )

    return value


def _reducing(first, second):
    return 1 if first and second else 0.5 * first + 0.75 * second


ANNUITY = {"kind": "annuity", "status": "last_survivor", "survivor_share": [0.5, 0.75]}
BY_DEFINITION = [
    ({"status": "joint"}, lambda j, k, _: V ** (min(j, k) + 1)),
    ({"status": "last_survivor"}, lambda j, k, _: V ** (max(j, k) + 1)),
    ({"status": "dies_first"}, lambda j, k, tie: V ** (j + 1) * (j < k + tie)),
    ({"status": "dies_second"}, lambda j, k, tie: V ** (j + 1) * (j >= k + tie)),
    ({"status": "reversionary"}, _annuity(lambda first, second: second and not first)),
    (ANNUITY, _annuity(_reducing)),
    (ANNUITY | {"guaranteed": 2}, _annuity(_reducing, 2)),
    (
        ANNUITY | {"guaranteed": 2, "deferred": 1, "paid": "in_arrears"},
        _annuity(_reducing, 2, 1, 1),
    ),
]


def test_means_and_variances_are_those_of_every_pair_of_years_of_death(tmp_path):
    tables = [{"qx": rates, "from": 0} for rates in RATES]
    *results, _ = solved(
        tmp_path,
        *(question for question, _ in BY_DEFINITION),
        **{"tables": tables, "ages": [0, 0], "kind": "whole_life", "interest_rate": 0.06},
    )
    first, second = (np.cumprod([1, *1 - np.array(q[:-1])]) * q for q in RATES)
    outcomes = list(product(range(5), range(3), (0, 1)))
    chances = np.array([first[j] * second[k] / 2 for j, k, _ in outcomes])
    for found, (_, value) in zip(results, BY_DEFINITION, strict=True):
        values = np.array([value(*outcome) for outcome in outcomes])
        mean = chances @ values
        assert (found["epv"], found["variance"]) == approx((mean, chances @ (values - mean) ** 2))


def test_constant_forces_for_life_give_the_textbooks_closed_forms(tmp_path):
    x, y, delta = 0.02, 0.03, 0.05
    assurance = {"kind": "whole_life", "paid": "immediately", "premium_frequency": "continuously"}
    last, first, second, reversionary, _ = solved(
        tmp_path,
        *({"status": one, **assurance} for one in ("last_survivor", "dies_first", "dies_second")),
        {"status": "reversionary", "paid": "continuously", "premium_status": "joint"}
        | {"premium_frequency": "continuously"},
        **{"tables": [constant(x), constant(y)], "ages": [40, 50]},
        **{"interest_rate": {"force": delta}, "approximation": "constant_force"},
    )
    joint = 1 / (x + y + delta)
    assert last["epv"] == approx(x / (x + delta) + y / (y + delta) - (x + y) * joint)
    assert (first["epv"], first["net_premium"]) == approx((x * joint, x))
    assert second["net_premium"] == approx(x - x * joint * (x + delta))
    assert second["reserve_first"][7] == approx(x * joint) and not any(second["reserve_second"])
    assert reversionary["net_premium"] == approx((1 / (y + delta) - joint) / joint)
    assert reversionary["reserve_second"][-1] == approx(1 / (y + delta))


def test_uniform_deaths_apply_to_each_life_and_certain_deaths_tie(tmp_path):
    first, annuity, tie, _ = solved(
        tmp_path,
        {"status": "dies_first", "kind": "term", "term": 10, "paid": "immediately"},
        {"status": "joint", "kind": "annuity", "paid": "continuously"},
        {"status": "dies_first", "kind": "whole_life", "ages": [99, 99]}
        | {"approximation": "constant_force"},
        **{"table": {"law": "de_moivre", "omega": 100}, "ages": [80, 60], "interest_rate": 0},
    )
    assert first["epv"] == approx((10 - 100 / 80) / 20)
    assert annuity["epv"] == approx(20 / 2 - 400 / (6 * 40))
    assert tie["epv"] == 0.5


def test_it_warns_of_a_tables_closing_and_of_premiums_for_nothing(tmp_path):
    *_, warnings = solved(
        tmp_path,
        {"kind": "term", "term": 2},
        {"kind": "annuity", "term": 3},
        {"kind": "term", "term": 3},
        {"kind": "term", "term": 2, "premium_status": "last_survivor"},
        **{"tables": ["AM92", {"qx": [0.1, 0.2], "from": 60}], "ages": [60, 60]},
        **{"status": "joint", "interest_rate": 0.04},
    )
    closing, premiums = warnings
    assert closing.startswith("Two lives 3: it runs on past age 62")
    assert premiums.startswith("Two lives 4:") and "no benefit is left" in premiums


def test_only_its_own_premium_status_gives_an_annuity_regular_premiums(tmp_path):
    basis = {"status": "reversionary", "ages": [90, 90], "interest_rate": 0.04}
    single, regular, _ = solved(
        tmp_path, {}, {"premium_status": "joint"}, premium_status="joint", **basis
    )
    assert single["net_premium"] == single["epv"] > 2 * regular["net_premium"]


def test_a_variance_that_is_infinite_is_left_out(tmp_path):
    question = {"status": "joint", "kind": "annuity", "ages": [0, 0], "table": constant(0.02)}
    found, _ = solved(tmp_path, question, interest_rate=-0.03)
    assert found["epv"] == approx(1 / (1 - np.exp(-0.04) / 0.97)) and "variance" not in found


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"ages": 60}, "ages = 60 is not a pair"),
        ({"ages": [60, 61, 62]}, "is not a pair"),
        ({"ages": [60, 58.5]}, "has the second = 58.5 that is not a whole number"),
        ({"ages": [60, 120]}, "for the second life, age = 120, but the table AM92 has lives only"),
        ({"age": 60}, "did you mean ages?"),
        ({"table": "AM92", "tables": ["AM92", "SULT"]}, "table and tables are both given"),
        ({"tables": ["AM92", "SULT"], "select": True}, "for the second life, select rates are"),
        ({"kind": None}, "kind is missing"),
        ({"kind": "term"}, "term is missing"),
        ({"status": "reversionary"}, "a reversionary benefit is an annuity"),
        ({"status": "reversionary", "kind": None, "guaranteed": 5}, "no fixed start"),
        ({"status": "dies_first", "kind": "endowment", "term": 5}, "pays only on a death"),
        ({"survivor_share": 0.5}, 'it needs kind = "annuity" and status = "last_survivor"'),
        ({"survivor_share": 50}, "did you mean 50%?"),
        ({"premium_term": "single", "premium_status": "joint"}, "the premium is single"),
        ({"kind": "term", "term": 5, "premium_term": 6}, "outlasts the cover"),
        ({"paid": "in_arrears"}, "an assurance is paid end_of_year or"),
        ({"amount": 100, "increase_amount": -10}, "below 0 in policy year 12"),
        ({"table": constant(0.01), "increase_rate": 0.1}, "the expected present value is infinite"),
        ({"table": constant(0.01), "increase_amount": 1}, "give a term"),
        ({"kind": "term", "term": 1, "initial_premium_share": "100%"}, "take the whole"),
        ({"ages": [116, 60], "premium_pattern": {1: 0, 2: 1}}, "no premium is due"),
    ],
)
def test_refusals(tmp_path, question, message):
    usual = {"ages": [60, 58], "status": "joint", "kind": "whole_life", "interest_rate": 0.04}
    typed = {key: value for key, value in (usual | question).items() if value is not None}
    assert message in refusal(tmp_path, as_toml(typed, block="two_lives"))


def test_random_questions_raise_no_alarm(tmp_path):
    assert alarms(tmp_path, drawn(0, 15, tmp_path)) == []
