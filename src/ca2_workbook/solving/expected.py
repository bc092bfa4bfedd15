"""What a contracts workbook should give: as built, and on the inputs that it holds now."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields, replace
from itertools import count, takewhile
from math import inf, nan
from typing import Any

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.layout.inputs import present_column, present_value
from ca2_workbook.reference.life import Expected
from ca2_workbook.reference.tables import expected_at_any_age, expected_table
from ca2_workbook.settings.limits import AMOUNT, INTEREST, OLDEST_AGE, SHARE, Limits
from ca2_workbook.solving.overview import OVERVIEW_RESULTS
from ca2_workbook.solving.questions_file import Portfolio
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.tables.laws import Law
from ca2_workbook.tables.life_table import LifeTable, SelectRates
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.reference import expected_contract, weighted_columns
from ca2_workbook.topics.contract.routes.quantities import INFINITE, NOT_AVAILABLE, NOT_OFFERED
from ca2_workbook.topics.contract.terms import LIVE, Contract, Steps
from ca2_workbook.topics.shared.mortality import Ending, Mortality, law_table

_FIXED = {f.name: f.default for f in fields(Contract) if f.name not in ("name", "inputs")}
_POLICY_YEAR = Limits(1, OLDEST_AGE, whole=True)
_ALL_BUT_INFINITE = 1e5  # times its scale


def expected_results(
    interest_rate: float,
    tables: Iterable[Mortality],
    policies: Iterable[Policy],
    shown: Calculation,
) -> dict[str, Expected]:
    """The NumPy model's values, with NaN wherever the workbook rightly has words instead."""
    results: dict[str, Expected] = {}
    for mortality in tables:
        if mortality.law and mortality.is_constant:
            columns = expected_at_any_age(mortality.law.parameters["mu"], interest_rate)
        else:
            columns = expected_table(mortality.table, interest_rate)
        results |= {f"{mortality.key}.{key}": column for key, column in columns.items()}
    for policy in policies:
        values = expected_contract(policy)
        results |= {f"{policy.key}.{key}": value for key, value in values.items()}
        repeated = (key for key in OVERVIEW_RESULTS if key in values)
        results |= {f"overview.{policy.key}_{key}": values[key] for key in repeated}
    return {key: _as_shown(e, shown, key) for key, e in results.items() if key in shown.areas}


def _as_shown(expected: Expected, shown: Calculation, key: str) -> Expected:
    """A figure may be withheld, but may be called infinite only if it is."""
    cells = shown.column(key)
    if not any(isinstance(cell, str) for cell in cells):
        return expected._replace(values=np.nan_to_num(expected.values, nan=inf, posinf=inf))
    is_vast = not np.all(np.abs(expected.values) < _ALL_BUT_INFINITE)
    allowed = (NOT_AVAILABLE, NOT_OFFERED, *[INFINITE] * is_vast)
    return expected._replace(values=np.where([c in allowed for c in cells], nan, expected.values))


def recipe(portfolio: Portfolio) -> dict[str, object]:
    """What `expected_now` needs that no cell gives."""
    return {
        "tables": [
            {"first_age": m.table.first_age, "kind": m.table.kind, "law": m.law and asdict(m.law)}
            for m in portfolio.tables
        ],
        "policies": [
            {
                "terms": {
                    key: value
                    for key, usual in _FIXED.items()
                    if (value := getattr(policy.contract, key)) != usual
                },
                "table": policy.mortality.number,
                "ratings": (policy.ratings.lowest, policy.ratings.highest),
                "ending": policy.ending,
            }
            for policy in portfolio.policies
        ],
    }


def expected_now(built: dict[str, Any], results: Calculation) -> dict[str, Expected]:
    is_layout_1 = "contract" in built["policies"][0]
    tables = [
        _mortality(number, table, results, is_layout_1)
        for number, table in enumerate(built["tables"], start=1)
    ]
    policies = [
        _policy(number, _updated(policy) if is_layout_1 else policy, tables, results)
        for number, policy in enumerate(built["policies"], start=1)
    ]
    interest_rate = present_value(results, "interest_rate", INTEREST)
    expected = expected_results(interest_rate, tables, policies, results)
    for policy in policies if is_layout_1 else ():
        # Its reserves at a law's last ages are rounding noise, so are weighted by survival.
        del expected[f"{policy.key}.reserve"]
        expected |= {f"{policy.key}.{k}": e for k, e in weighted_columns(policy).items()}
    return expected


def _updated(built: Mapping[str, Any]) -> dict[str, Any]:
    """A contract's recipe from layout 1, in which every table was closed and nothing quoted."""
    contract = built["contract"]
    return {
        **built,
        "terms": {key: value for key, value in contract.items() if key in _FIXED},
        "ending": Ending.DEATH if contract["term"] is None else Ending.TERM,
        "amount_years": [year for year, _ in contract["amount"]],
    }


def _policy(
    number: int, built: Mapping[str, Any], tables: list[Mortality], results: Calculation
) -> Policy:
    prefix = f"contract{number}"
    terms: dict[str, Any] = {
        key: tuple(v) if isinstance(v, list) else v for key, v in built["terms"].items()
    }
    cells = {key: _cells(prefix, key, built, results) for key in LIVE}
    outline = {key: tuple((year, 0.0) for year in steps) for key, steps in cells.items() if steps}
    policy = Policy(
        number,
        Contract(prefix, **terms, inputs=outline),
        tables[built["table"] - 1],
        Limits(built["ratings"][0], built["ratings"][1], whole=True),
        results.areas[f"{prefix}.t"].rows,
        Ending(built["ending"]),
    )
    inputs: dict[str, Steps] = {
        key: tuple(
            (year, present_value(results, cell, policy.limits(key, step)))
            for step, (year, cell) in enumerate(cells[key].items())
        )
        for key in outline
    }
    return replace(policy, contract=replace(policy.contract, inputs=inputs))


def _cells(prefix: str, key: str, built: Mapping[str, Any], results: Calculation) -> dict[int, str]:
    """The cell that holds each step of an input, by the policy year in which it starts."""
    cell = f"{prefix}.given_{key}"
    if "amount_years" in built:  # layout 1
        cell = f"{prefix}.{'interest' if key == 'interest_rate' else key}"
        if key == "amount":
            return {year: f"{cell}{n}" for n, year in enumerate(built["amount_years"], start=1)}
    if cell in results.areas:
        return {1: cell}
    steps = takewhile(results.areas.__contains__, (f"{cell}{n}" for n in count(1)))
    return {int(present_value(results, f"{step}_from", _POLICY_YEAR)): step for step in steps}


def _mortality(
    number: int, built: dict[str, Any], results: Calculation, is_layout_1: bool
) -> Mortality:
    kind, key = built["kind"], f"table{number}"
    if built["law"]:
        law = Law(**built["law"])
        if not is_layout_1:
            return Mortality(number, law_table(law), law)
        values = (*map(law.qx, range(results.areas[f"{key}.age"].rows - 1)), 1.0)
    else:
        values = present_column(results, f"{key}.{kind}", AMOUNT if kind == "lx" else SHARE)
    table = LifeTable(key, built["first_age"], kind, values)
    if not all(map(SHARE.allow, table.qx)) or not table.lx[0] or len(table.ages) != len(values):
        raise InputError(f"Table {number} is no longer a life table that ends at its last age.")
    years = takewhile(results.areas.__contains__, (f"select{number}.year{t}" for t in count()))
    if columns := [present_column(results, year, SHARE) for year in years]:
        first_age = int(present_value(results, f"select{number}.age", AMOUNT))
        table = replace(table, select=SelectRates(first_age, tuple(zip(*columns, strict=True))))
    return Mortality(number, table)
