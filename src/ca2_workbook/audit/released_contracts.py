"""The contracts workbooks of layouts 1 and 2, whose recipes are put into today's form."""

from collections.abc import Mapping
from typing import Any

from ca2_workbook.layout.inputs import present_value
from ca2_workbook.reference.life import Expected
from ca2_workbook.solving.expected import expected_results, questions_now
from ca2_workbook.spreadsheets.engine import Calculated
from ca2_workbook.tables.laws import Law
from ca2_workbook.topics.contract.policy import Ending, Policy
from ca2_workbook.topics.contract.reference import weighted_columns
from ca2_workbook.topics.contract.terms import LIVE


def expected_now(built: Mapping[str, Any], cells: Calculated) -> dict[str, Expected]:
    is_layout_1 = "contract" in built["policies"][0]
    recipe = {
        "tables": [
            _closed(f"table{n}", table, cells) if is_layout_1 else table
            for n, table in enumerate(built["tables"], start=1)
        ],
        "questions": [
            ("contract", _policy(f"contract{n}", policy, cells))
            for n, policy in enumerate(built["policies"], start=1)
        ],
    }
    interest_rate, tables, policies = questions_now(recipe, cells)
    expected = expected_results(interest_rate, tables, policies)
    for policy in policies if is_layout_1 else ():
        assert isinstance(policy, Policy)
        # Its reserves at a law's last ages are rounding noise, so are weighted by survival.
        del expected[f"{policy.key}.reserve"]
        expected |= {f"{policy.key}.{k}": e for k, e in weighted_columns(policy).items()}
    return expected


def _closed(key: str, table: Mapping[str, Any], cells: Calculated) -> Mapping[str, Any]:
    """In layout 1 a law was only a way of filling a table, which was then closed."""
    if not table["law"]:
        return table
    rates = map(Law(**table["law"]).qx, range(cells.areas[f"{key}.age"].rows - 1))
    return {**table, "law": None, "values": (*rates, 1.0)}


def _policy(prefix: str, built: Mapping[str, Any], cells: Calculated) -> dict[str, Any]:
    inputs: dict[str, Any]
    if terms := built.get("contract"):
        inputs = _layout_1_inputs(prefix, [year for year, _ in terms["amount"]], cells)
        ending = Ending.DEATH if terms["term"] is None else Ending.TERM
    else:
        terms, ending = built["terms"], built["ending"]
        given = {key: (f"{prefix}.given_{key}", f"{prefix}.given_{key}1") for key in LIVE}
        inputs = {key: None for key in LIVE if any(cell in cells.areas for cell in given[key])}
    return {
        "contract": {**terms, "inputs": inputs},
        "mortality": built["table"],
        "ratings": {"lowest": built["ratings"][0], "highest": built["ratings"][1], "whole": True},
        "years": cells.areas[f"{prefix}.t"].rows,
        "ending": ending,
    }


def _layout_1_inputs(prefix: str, amount_years: list[int], cells: Calculated) -> dict[str, Any]:
    steps = {key: {1: key} for key in LIVE} | {
        "interest_rate": {1: "interest"},
        "amount": {year: f"amount{n}" for n, year in enumerate(amount_years, start=1)},
    }
    return {
        key: [[y, present_value(cells, f"{prefix}.{c}", LIVE[key].limits)] for y, c in each.items()]
        for key, each in steps.items()
        if f"{prefix}.{each[1]}" in cells.areas
    }
