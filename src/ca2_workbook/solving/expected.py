"""What a workbook of questions should give, by NumPy: as built, and on the inputs it holds now."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count, takewhile
from typing import Any

from ca2_workbook.errors import InputError
from ca2_workbook.layout.inputs import present_column, present_value
from ca2_workbook.reference.life import Expected
from ca2_workbook.reference.tables import expected_at_any_age, expected_table
from ca2_workbook.settings.limits import AMOUNT, INTEREST, SHARE
from ca2_workbook.solving.recipe import rebuilt
from ca2_workbook.spreadsheets.engine import Calculated
from ca2_workbook.tables.laws import Law
from ca2_workbook.tables.life_table import LifeTable, SelectRates
from ca2_workbook.topics import topic_of
from ca2_workbook.topics.question import Identity, Question
from ca2_workbook.topics.shared.mortality import Mortality, law_table


def expected_results(
    interest_rate: float, tables: Iterable[Mortality], questions: Iterable[Question]
) -> dict[str, Expected]:
    results: dict[str, Expected] = {}
    for mortality in tables:
        if mortality.law and mortality.is_constant:
            columns = expected_at_any_age(mortality.law.parameters["mu"], interest_rate)
        else:
            columns = expected_table(mortality.table, interest_rate)
        results |= {f"{mortality.key}.{key}": column for key, column in columns.items()}
    for question in questions:
        its = topic_of(question.identity.block)
        for key, expected in its.reference(question).items():
            results[f"{question.key}.{key}"] = expected
            if key in its.headlines:
                results[f"overview.{question.key}_{key}"] = expected
    return results


def expected_now(recipe: Mapping[str, Any], cells: Calculated) -> dict[str, Expected]:
    return expected_results(*questions_now(recipe, cells))


def questions_now(
    recipe: Mapping[str, Any], cells: Calculated
) -> tuple[float, list[Mortality], list[Question]]:
    """The rate for the life tables' factors, those tables, and the questions."""
    tables = [_mortality(n, table, cells) for n, table in enumerate(recipe["tables"], start=1)]
    questions, numbers = [], Counter[str]()
    for position, (block, stored) in enumerate(recipe["questions"], start=1):
        numbers[block] += 1
        questions.append(rebuilt(Identity(block, numbers[block], position), stored, tables, cells))
    return present_value(cells, "interest_rate", INTEREST) if tables else 0.0, tables, questions


def _mortality(number: int, built: Mapping[str, Any], cells: Calculated) -> Mortality:
    kind, key = built["kind"], f"table{number}"
    if built["law"]:
        law = Law(**built["law"])
        return Mortality(number, law_table(law), law)
    limits = AMOUNT if kind == "lx" else SHARE
    values = built.get("values") or present_column(cells, f"{key}.{kind}", limits)
    table = LifeTable(key, built["first_age"], kind, values)
    if not all(map(SHARE.allow, table.qx)) or not table.lx[0] or len(table.ages) != len(values):
        raise InputError(f"Table {number} is no longer a life table that ends at its last age.")
    years = takewhile(cells.areas.__contains__, (f"select{number}.year{t}" for t in count()))
    if columns := [present_column(cells, year, SHARE) for year in years]:
        first_age = int(present_value(cells, f"select{number}.age", AMOUNT))
        table = replace(table, select=SelectRates(first_age, tuple(zip(*columns, strict=True))))
    return Mortality(number, table)
