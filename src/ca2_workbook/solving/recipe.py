"""A question as the build record keeps it, and as an audit rebuilds it from a workbook.

The record has its fixed fields. A field with an input cell is read from that cell, whose key is
`given_` and the field's name: `given_amount`, or `given_flows2_amount` in the second of `flows`.
Steps have a cell each, as `given_amount1` with `given_amount1_from`. Released workbooks hold this
form, so a question may gain fields with defaults, but may not lose or rename any.
"""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import asdict, fields, is_dataclass
from enum import Enum
from functools import cache
from itertools import count, takewhile
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.blocks import Cell, Column, Listing, flatten
from ca2_workbook.layout.inputs import present_column, present_value
from ca2_workbook.settings.limits import YEARS
from ca2_workbook.solving.solution import Solution
from ca2_workbook.spreadsheets.engine import Calculated
from ca2_workbook.topics import topic_of
from ca2_workbook.topics.question import Identity, Question
from ca2_workbook.topics.shared.mortality import Mortality
from ca2_workbook.topics.shared.steps import Steps

_GIVEN = "given_"
_types_of: Callable[[Any], dict[str, Any]] = cache(get_type_hints)


def recipe(tables: Sequence[Mortality], solutions: Sequence[Solution]) -> dict[str, object]:
    return {
        "tables": [
            {"first_age": m.table.first_age, "kind": m.table.kind, "law": m.law and asdict(m.law)}
            for m in tables
        ],
        "questions": [[s.question.identity.block, _fixed_fields(s)] for s in solutions],
    }


def _fixed_fields(solution: Solution) -> object:
    """Raises CheckError if an input cell belongs to no field, since an audit would ignore it."""
    sheets = solution.model.sheets
    listings = (b for sheet in sheets for b in flatten(sheet.blocks) if isinstance(b, Listing))
    declared: list[Cell | Column] = [c for b in listings for row in b.rows for c in row]
    declared += [column for sheet in sheets for column in sheet.columns]
    inputs = {one.key for one in declared if one.role in ("input", "data")}
    steps = {one.key.removesuffix("_from") for one in declared if one.key.endswith("_from")}

    def stored(value: Any, key: str, prefix: str) -> object:
        if cells := _step_keys(key, steps) or {key} & inputs:
            inputs.difference_update(cells)
            return None
        if isinstance(value, Mortality):
            return value.number
        if is_dataclass(value):
            usual = {f.name: f.default for f in fields(value) if f.name != "identity"}
            kept = {n: stored(getattr(value, n), prefix + n, prefix) for n in usual}
            return {name: one for name, one in kept.items() if getattr(value, name) != usual[name]}
        if isinstance(value, Mapping):
            return {name: stored(one, prefix + name, prefix) for name, one in value.items()}
        if isinstance(value, tuple):
            return [stored(one, f"{key}{n}", f"{key}{n}_") for n, one in enumerate(value, start=1)]
        return value

    fixed = stored(solution.question, "", _GIVEN)
    if inputs:
        label, key = solution.question.label, min(inputs)
        raise CheckError(f"{label}: the input {key} is no field of it, so nothing was written.")
    return fixed


def _step_keys(key: str, steps: Container[str]) -> list[str]:
    return list(takewhile(steps.__contains__, (f"{key}{n}" for n in count(1))))


class _Rebuilder:
    def __init__(self, tables: Sequence[Mortality], cells: Calculated) -> None:
        self._tables, self._cells = tables, cells
        self.read: list[tuple[str, str, int]] = []  # each cell's key, with its field and its step

    def fields_of(self, kind: Any, stored: Mapping[str, Any], prefix: str) -> dict[str, Any]:
        return {
            f.name: self._value(_types_of(kind)[f.name], stored.get(f.name), f.name, prefix)
            for f in fields(kind)
            if f.name in stored or prefix + f.name in self._cells.areas
        }

    def _value(self, kind: Any, stored: Any, name: str, prefix: str, number: str = "") -> Any:
        key, kind = prefix + name + number, _one_of(kind, stored)
        inner, parts = f"{key}_" if number else prefix, get_args(kind)
        if stored is None:
            return self._typed(kind, key, name)
        if kind is Mortality:
            return self._tables[stored - 1]
        if isinstance(kind, type) and is_dataclass(kind):
            return kind(**self.fields_of(kind, stored, inner))
        if isinstance(stored, dict):
            return {part: self._value(parts[1], one, part, inner) for part, one in stored.items()}
        if isinstance(stored, list):
            kinds = parts[:1] * len(stored) if parts[-1] is ... else parts
            numbered = enumerate(zip(kinds, stored, strict=True), start=1)
            return tuple(
                self._value(k, one, name, prefix, f"{number}{n}") for n, (k, one) in numbered
            )
        return kind(stored) if isinstance(kind, type) and issubclass(kind, Enum) else stored

    def _typed(self, kind: Any, key: str, name: str) -> Any:
        cells = self._cells
        if kind == Steps and key not in cells.areas:
            steps = _step_keys(key, cells.areas)
            self.read += [(step, name, n) for n, step in enumerate(steps)]
            years = (int(present_value(cells, f"{step}_from", YEARS)) for step in steps)
            return tuple(zip(years, map(cells.number, steps), strict=True))
        if key not in cells.areas:
            return None
        self.read.append((key, name, 0))
        if get_origin(kind) is tuple:
            return ((1, cells.number(key)),) if kind == Steps else tuple(cells.numbers(key))
        return int(value) if (value := cells.number(key)).is_integer() and kind is int else value


def _one_of(kind: Any, stored: object) -> Any:
    """Of a choice of types, the first that could have been stored so."""
    if not isinstance(kind, UnionType):
        return kind
    kinds = [one for one in get_args(kind) if one is not NoneType]
    if isinstance(stored, dict):
        return next(k for k in kinds if is_dataclass(k) and stored.keys() <= _types_of(k).keys())
    return next(
        (k for k in kinds if (get_origin(k) is tuple) == isinstance(stored, list)), kinds[0]
    )


def rebuilt(
    identity: Identity, stored: Mapping[str, Any], tables: Sequence[Mortality], cells: Calculated
) -> Question:
    """The question on the inputs that its cells hold now. Raises InputError if any is not valid."""
    kind, rebuilder = topic_of(identity.block).question, _Rebuilder(tables, cells)
    prefix = f"{identity.block}{identity.number}.{_GIVEN}"
    question: Question = kind(identity, **rebuilder.fields_of(kind, stored, prefix))
    for key, name, step in rebuilder.read:
        present_column(cells, key, question.limits(name, step))
    return question
