"""Bonuses, reserves, riders and the rest, through the written workbook.

Each answer is a worked question's, a closed form, or a sum written out here.
"""

import re
from math import exp, log
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from ca2_workbook.errors import InputError
from ca2_workbook.tables.built_in import BUILT_IN, sult
from ca2_workbook.tables.sources import load_table
from tests.topics.support import as_toml, loaded

BASIS, V = {"table": "SULT", "interest_rate": 0.05}, 1 / 1.05
LIFE = {"kind": "whole_life", "age": 45, "amount": 100000}
TERM = {"kind": "term", "age": 45, "term": 10, "amount": 100000}
ENDOWMENT = TERM | {"kind": "endowment"}
PENSION = {"kind": "annuity", "age": 60, "frequency": 12}
YEAR_6 = {"year": 6, "in_force": 1000, "deaths": 2}
MU, DELTA = 0.04, 0.06
CONSTANT = {
    "table": {"law": "constant_force", "mu": MU},
    "approximation": "constant_force",
    "interest_rate": {"force": DELTA},
}


def alive(t, age=45):
    """With deaths uniform."""
    whole, part = divmod(age + t, 1)
    lives = sult().lives
    return ((1 - part) * lives(int(whole)) + part * lives(int(whole) + 1)) / lives(age)


def dies(t):
    return alive(t) - alive(t + 1)


def test_worked_answers(price):
    result = price(
        PENSION | {"age": 65, "approximation": "woolhouse3"},
        {"kind": "whole_life", "age": 60, "force_multiple": 2},
        LIFE | {"reserve_at": 5.25, "experience": YEAR_6, "show": ["retrospective_reserve"]},
        # The UK exam CM1, April 2022, question 12.
        ENDOWMENT
        | {"table": "AM92", "interest_rate": 0.06, "age": 55, "amount": 50000}
        | {"bonus": {"simple": "2.1%"}},
        {"kind": "whole_life", "age": 40, "table": {"law": "weibull", "u": 2e-10, "n": 4}},
        PENSION | {"paid": "apportionable"},
        TERM | {"plus_reserve": True},
        **BASIS,
    )
    assert price.warnings == ""
    assert result(1, "epv") == approx(13.08695, abs=5e-6)
    assert [result(n, "epv") for n in (2, 5)] == approx([0.36906272, 0.18763616], abs=5e-9)
    found = [
        *(result(3, "interim_reserve"), result(3, "mortality_profit")),
        *(result(3, "retrospective_reserve")[5], result(4, "net_premium")),
        *(result(6, "epv"), result(7, "net_premium")),
    ]
    printed = [5332.001641, -74837.687468, 4443.582063, 4487.361050, 14.428091, 110.576165]
    assert found == approx(printed, abs=5e-7)


def test_death_in_year_n_has_one_bonus_fewer_than_maturity(price):
    bonuses = {
        lambda n: 1.03**n: {"compound": 0.03},
        lambda n: 1 + 0.02 * (1.04**n - 1) / 0.04: {"simple": 0.02, "on_bonuses": 0.04},
        lambda n: 1.04 ** min(n, 5) * 1.01 ** max(0, n - 5): {"compound": {1: 0.04, 6: 0.01}},
    }
    early = {"bonus": {"simple": 0.02, "added": "start_of_year"}}
    contracts = (ENDOWMENT | {"bonus": one, "terminal_bonus": 0.2} for one in bonuses.values())
    result = price(*contracts, ENDOWMENT | early, **BASIS)

    def value(after, maturity):
        deaths = sum(V ** (t + 1) * dies(t) * after(t) for t in range(10))
        return approx(100000 * (deaths + V**10 * alive(10) * maturity))

    for number, after in enumerate(bonuses, start=1):
        assert result(number, "epv") == value(after, 1.2 * after(10))
        assert result(number, "maturity_value") == approx(120000 * after(10))
    assert result(4, "epv") == value(lambda t: 1.02 + 0.02 * t, 1.2)


def test_an_increase_that_may_be_meant_as_a_bonus_is_warned_of(price):
    price(ENDOWMENT | {"increase_rate": 0.02}, **BASIS)
    assert "For a with-profits policy, use bonus" in price.warnings


def test_the_amount_bought_has_that_premium(price):
    contract = ENDOWMENT | {"bonus": {"compound": 0.02}, "initial_expense": 300}
    contract |= {"claim_expense": 50, "claim_amount_share": 0.01, "renewal_premium_share": 0.03}
    premium = price(contract, **BASIS)(1, "gross_premium")
    result = price(contract | {"amount": "?", "premium": premium}, **BASIS)
    assert result(1, "amount") == approx(100000, rel=1e-11)


def test_riders_share_one_premium_and_one_reserve(price):
    pension = PENSION | {"age": 45, "deferred": 20, "amount": 9000}
    cover = {"kind": "endowment", "term": 20, "amount": 50000, "paid": "immediately"}
    result = price(pension | {"riders": [cover]}, pension, cover | {"age": 45}, **BASIS)
    for key in ("epv", "net_premium"):
        assert result(1, key) == approx(result(2, key) + result(3, key))
    for t in (7, 20):
        assert result(1, "reserve")[t] == approx(result(2, "reserve")[t] + result(3, "reserve")[t])
    result = price(
        TERM | {"riders": [{"kind": "pure_endowment", "term": 10, "amount": 100000}]},
        ENDOWMENT,
        **BASIS,
    )
    assert result(1, "variance") == approx(result(2, "variance"))


def test_commission_on_the_first_instalment_and_on_those_after_it(price):
    monthly = TERM | {"premium_frequency": 12, "first_instalment_share": 0.5}
    renewal = {"renewal_premium_share": 0.025, "renewal_from": "second_instalment"}
    result = price(monthly | renewal | {"claim_amount_share": 0.02}, **BASIS)
    instalments = sum(V ** (k / 12) * alive(k / 12) for k in range(120))
    instalment = 1.02 * result(1, "epv") / (instalments - 0.5 - 0.025 * (instalments - 1))
    assert result(1, "gross_instalment") == approx(instalment)
    assert result(1, "net_instalment") == approx(result(1, "epv") / instalments)


@pytest.mark.parametrize("months", [63, 63.5])
def test_an_interim_reserve_is_just_before_any_premium_due(price, months):
    at = months / 12
    contract = TERM | {"premium_frequency": 12, "paid": "end_of_period", "frequency": 12}
    result = price(contract | {"reserve_at": at}, **BASIS)
    premiums = sum(V ** (k / 12 - at) * alive(k / 12) for k in range(120) if k >= months)
    claims = sum(
        V ** (k / 12 - at) * (alive(max(at, (k - 1) / 12)) - alive(k / 12)) for k in range(64, 121)
    )
    reserve = (100000 * claims - result(1, "net_instalment") * premiums) / alive(at)
    assert result(1, "interim_reserve") == approx(reserve)


def test_the_shortcut_is_a_straight_line_from_just_after_the_premium(price):
    result = price(LIFE | {"reserve_at": 5.25}, **BASIS)
    reserves, premium = result(1, "reserve"), result(1, "net_premium")
    assert result(1, "linear_reserve") == approx(0.75 * (reserves[5] + premium) + reserves[6] / 4)


def test_mortality_profit_on_a_premium_given_and_on_an_annuity(price):
    result = price(
        LIFE | {"premium": 1000, "claim_expense": 200, "experience": YEAR_6},
        {"kind": "annuity", "age": 45, "amount": 1000, "paid": "in_arrears", "experience": YEAR_6},
        **BASIS,
    )
    spared = 1000 * dies(5) / alive(5) - 2
    assert result(1, "mortality_profit") == approx(
        spared * (100200 - result(1, "gross_reserve")[6])
    )
    assert result(2, "mortality_profit") == approx(spared * (-1000 - result(2, "reserve")[6]))


def test_the_retrospective_reserve_and_the_natural_premium(price):
    result = price(
        LIFE | {"premium": 1000, "show": ["retrospective_reserve", "natural_premium"]}, **BASIS
    )
    fund = sum(1000 * V**t * alive(t) - 100000 * V ** (t + 1) * dies(t) for t in range(5))
    assert result(1, "retrospective_gross_reserve")[5] == approx(fund / (V**5 * alive(5)))
    past = result(1, "retrospective_reserve")
    assert past[:60] == approx(result(1, "reserve")[:60], abs=1e-6) and past[80] == "not available"
    assert result(1, "natural_premium")[9] == approx(100000 * V * dies(9) / alive(9))


def test_closed_forms_under_a_constant_force(price):
    at_once = {"kind": "whole_life", "age": 50, "paid": "immediately"}
    annuity = {"kind": "annuity", "age": 50, "paid": "continuously"}
    rising = {"increase_frequency": "continuously"}
    result = price(
        at_once | {"premium_frequency": "continuously", "premium": 0.05, "show": ["loss"]},
        annuity | {"confidence": 0.9},
        at_once | rising | {"increase_rate": 0.02},
        annuity | rising | {"increase_amount": 1},
        annuity | {"paid": "complete", "frequency": 4},
        annuity | {"force_multiple": 0.5},
        **CONSTANT,
    )
    assert price.warnings == ""
    force = MU + DELTA
    assert result(1, "chance_of_loss") == approx(1 - (0.05 / (0.05 + DELTA)) ** (MU / DELTA))
    discount = 0.95 ** (DELTA / MU)
    assert result(1, "loss_percentile") == approx(discount - 0.05 * (1 - discount) / DELTA)
    assert result(2, "loss_percentile") == approx((1 - 0.1 ** (DELTA / MU)) / DELTA - 1 / force)
    assert result(3, "epv") == approx(MU / (force - log(1.02)))
    assert result(4, "epv") == approx(1 / force + 1 / force**2)
    assert result(5, "epv") == approx(DELTA / (4 * (exp(DELTA / 4) - 1)) / force)
    assert result(6, "epv") == approx(1 / (MU / 2 + DELTA))


def test_the_loss_with_monthly_premiums_is_that_of_each_month_of_death(price):
    contract = LIFE | {"premium_frequency": 12, "paid": "end_of_period", "frequency": 12}
    result = price(contract | {"confidence": 0.9}, **BASIS)
    paid, outcomes = 0, []
    for k in range(12 * 80):
        paid += result(1, "net_instalment") * V ** (k / 12)
        outcomes.append((100000 * V ** ((k + 1) / 12) - paid, k / 12))
    last_loss = max(t for loss, t in outcomes if loss > 0)
    assert result(1, "chance_of_loss") == approx(1 - alive(last_loss + 1 / 12))
    assert result(1, "loss_percentile") == approx(min(x for x, t in outcomes if alive(t) >= 0.9))


@pytest.mark.parametrize("confidence", [0.2, 0.32, 0.9])
def test_survivors_share_the_worst_loss_with_the_last_deaths(price, confidence):
    contract = {"kind": "annuity", "age": 50, "term": 10, "paid": "continuously"}
    result = price(contract | {"confidence": confidence}, **CONSTANT)
    years = min(10, -log(1 - confidence) / MU)
    paid = (1 - exp(-DELTA * years)) / DELTA
    assert result(1, "loss_percentile") == approx(paid - result(1, "epv"))


def test_a_loss_that_passes_its_percentile_many_times_has_none(price):
    contract = LIFE | {"paid": "immediately", "increase_rate": 0.05, "premium_term": "single"}
    assert price(contract | {"show": ["loss"]}, **BASIS)(1, "loss_percentile") == "not available"
    assert "passes its percentile once" in price.warnings


def test_three_terms_of_woolhouse_on_a_law_and_de_moivres_alpha(price):
    makeham = {"law": "makeham", "A": 0.00022, "B": 0.0000027, "c": 1.124}
    result = price(
        PENSION | {"term": 10, "table": makeham, "approximation": "woolhouse3"},
        {"kind": "pure_endowment", "age": 60, "term": 30}
        | {"table": {"law": "de_moivre", "omega": 100, "alpha": 0.5}},
        **BASIS,
    )
    end = V**10 * alive(10, 60)
    first, last = (0.00022 + 0.0000027 * 1.124**age - log(V) for age in (60, 70))
    yearly = sum(V**t * alive(t, 60) for t in range(10))
    assert result(1, "epv") == approx(
        yearly - 11 / 24 * (1 - end) - 143 / 1728 * (first - end * last), rel=1e-11
    )
    assert result(2, "epv") == approx(V**30 / 2)


def test_the_illustrative_life_table_gives_its_printed_values(price):
    """At 6%, as the R package lifecontingencies quotes them in its tests."""
    printed = {20: (9617802, 16.5133), 40: (9313166, 14.8166), 65: (7533964, 9.8969)}
    result = price(
        *({"kind": "annuity", "age": age} for age in printed), table="ILT", interest_rate=0.06
    )
    for number, (age, (lives, annuity)) in enumerate(printed.items(), start=1):
        assert BUILT_IN["ILT"].load().lives(age) == approx(lives, abs=1)
        assert result(number, "epv") == approx(annuity, abs=5e-5)


@pytest.mark.parametrize(("name", "number"), [("ELT15M", 1705), ("ELT15F", 1704)])
def test_the_english_life_tables_are_the_soas_copies(name, number):
    pytest.importorskip("pymort")
    assert load_table(name).qx == load_table(f"soa:{number}").qx


def test_the_terminal_shows_instalments_and_the_durations_asked_for(run):
    contract = TERM | {"premium_frequency": 12, "durations": [9, 3], "show": ["death_strain"]}
    Path("a.toml").write_text(as_toml(contract, **BASIS))
    status, out, _ = run("solve", "a.toml")
    assert status == 0 and "Net premium, monthly" in out
    assert re.search(r"Net premium reserve at duration 3: [\d.]+;  9: [\d.]+ \*\n", out)
    assert re.search(r"Death strain at duration 3 \(policy year 4\).* 9 \(policy year 10\)", out)
    years = openpyxl.load_workbook("output/a.xlsx", data_only=True)["Contract 1 (years)"]
    assert (9, 10) in [row[:2] for row in years.values]


RIDER = {"kind": "term", "term": 5, "amount": 10}
RISING = {"increase_rate": 0.02, "increase_frequency": "continuously"}


@pytest.mark.parametrize(
    ("contract", "message"),
    [
        (LIFE | {"bonus": 0.02}, "is not a bonus: write"),
        (LIFE | {"bonus": {"simple": 0.02, "compound": 0.02}}, "super-compound"),
        (LIFE | {"bonus": {"simple": 2}}, "did you mean 2%"),
        (LIFE | {"bonus": {"simple": 0.02}, "increase_rate": 0.01}, "what earns the bonus"),
        (LIFE | {"terminal_bonus": 0.1}, "only an endowment has"),
        (LIFE | {"amount": "?"}, "add premium"),
        (LIFE | {"amount": "?", "premium": 1, "initial_expense": 999}, "has no answer"),
        (
            ENDOWMENT | {"amount": "?", "premium": 9, "maturity_amount": 5},
            "put that part in riders",
        ),
        (LIFE | {"paid": "complete"}, "an assurance is paid"),
        (TERM | {"reserve_at": 10.5}, "make it 10 or less, as the contract ends"),
        (LIFE | {"reserve_at": 90}, "nobody lives to a later anniversary"),
        (PENSION | {"reserve_at": 1.5, "approximation": "simple"}, 'use "udd"'),
        (TERM | {"durations": [11]}, "keep to 10 or less"),
        (TERM | {"durations": [5.25]}, "use reserve_at"),
        (TERM | {"experience": {"year": 6}}, "must have three parts"),
        (TERM | {"experience": YEAR_6 | {"year": 11}}, "make it year 10 or less"),
        (TERM | {"experience": YEAR_6 | {"deaths": 1001}}, "more deaths than policies"),
        (LIFE | RISING, "needs a benefit that is paid"),
        (LIFE | {"increase_frequency": "continuously"}, "nothing rises"),
        (LIFE | RISING | {"increase_frequency": 12}, "is not offered"),
        (LIFE | {"plus_reserve": True}, 'needs kind = "term"'),
        (TERM | {"plus_reserve": True, "paid": "immediately"}, "claims at the end of the year"),
        (TERM | {"plus_reserve": True, "show": ["fpt_reserve"]}, "would change the reserve"),
        (TERM | {"renewal_from": "second_instalment"}, "renewal_premium_share starts"),
        (
            TERM | {"premium_frequency": "continuously", "first_instalment_share": 0.5},
            "no instalments",
        ),
        (TERM | {"claim_expense": "2%"}, "or claim_amount_share"),
        (TERM | {"riders": [{"kind": "term"}]}, "needs a kind and an amount"),
        (TERM | {"riders": [RIDER | {"age": 50}]}, "which a rider cannot have"),
        (TERM | {"riders": [RIDER, RIDER | {"term": 11}]}, "number 2: it outlasts the contract"),
        (TERM | {"riders": [{"kind": "term", "amount": 5}]}, "number 1: term is missing"),
        (TERM | {"riders": [RIDER | {"paid": "in_arrears"}]}, "an assurance is paid"),
        (TERM | {"riders": [RIDER | {"increase_amount": -5}]}, "below 0 in policy year 4"),
        (TERM | {"riders": [RIDER] * 6}, "has more than 5"),
        (LIFE | {"table": {"law": "de_moivre", "omega": 99, "a": 1}}, "nothing else but alpha"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_remedy(tmp_path, contract, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loaded(tmp_path, contract)


def test_an_amount_whose_sum_converges_too_slowly_is_withheld(run):
    contract = LIFE | {"amount": "?", "premium": 0.2, "bonus": {"simple": 0.16}}
    law = {"law": "constant_force", "mu": MU}
    Path("a.toml").write_text(as_toml(contract, table=law, interest_rate=-0.0351))
    status, out, err = run("solve", "a.toml", "--json")
    assert status == 0 and '"contract1_amount": "not available"' in out and "warning" in err
