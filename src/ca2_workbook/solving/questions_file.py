"""A contracts file, read and validated."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from ca2_workbook.basis import LABEL_READERS, TABLE_READERS, currency_named, load_basis
from ca2_workbook.errors import InputError
from ca2_workbook.settings.toml_file import read_settings, read_toml
from ca2_workbook.settings.values import shown
from ca2_workbook.tables.laws import Law
from ca2_workbook.tables.sources import flags_as_keys, load_table, table_file
from ca2_workbook.topics.contract import rules
from ca2_workbook.topics.contract.keys import READERS, Interest
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.terms import LIVE, Contract, effective_rate
from ca2_workbook.topics.shared.mortality import (
    Mortality,
    horizon,
    law_table,
    rating_limits,
)

MOST_CONTRACTS = 500


@dataclass(frozen=True)
class Portfolio:
    title: str
    currency: str
    quoted_interest: float
    compounding: int
    policies: list[Policy]
    tables: list[Mortality]
    inputs: list[Path]
    warnings: list[str]

    @property
    def interest_rate(self) -> float:
        return effective_rate(self.quoted_interest, self.compounding)


class _Entry(NamedTuple):
    number: int
    place: str
    contract: Contract
    source: tuple[Any, ...]  # table, sheet, column, holds
    has_own_interest: bool
    passed_over: set[str]  # defaults that cannot apply to it


def load_portfolio(path: Path) -> Portfolio:
    typed, problems = read_toml(path)
    listed = _listed(typed.pop("contract", None), path.name, problems)
    readers = READERS | LABEL_READERS | {"contract": str}
    defaults = read_settings(typed, readers, path.name, problems)
    exam = load_basis()
    fallback: dict[str, Any] = {
        "table": exam.table,
        "interest_rate": Interest(((1, exam.interest_rate),), (1,)),
    }
    entries = [
        entry
        for number, own in enumerate(listed, start=1)
        if (entry := _entry(number, own, fallback | defaults, path.name, problems))
    ]
    currency = currency_named(dict(_amounts([typed, *listed])), defaults.get("currency"), problems)
    tables = _tables(entries, path, problems)
    policies = [
        policy
        for entry in entries
        if repr(entry.source) in tables
        if (policy := _policy(entry, tables[repr(entry.source)], problems))
    ]
    if problems:
        raise InputError(*problems)

    warnings = [
        f"{m.table.name}: {flags_as_keys(text)}"
        for m in tables.values()
        for text in m.table.warnings
    ]
    warnings += _unused_defaults(typed, entries)
    all_have_own = all(entry.has_own_interest for entry in entries)
    if "interest_rate" not in defaults and not all_have_own:
        warnings.append(
            f"No interest_rate is given, so the exam's {exam.interest_rate:.2%} is used."
        )
    first = entries[0].contract
    rate, compounding = defaults.get("interest_rate", fallback["interest_rate"])
    if all_have_own and "interest_rate" not in defaults:
        rate, compounding = first.effective_interest, (1,)
    files = {table_file(e.source[0], path.parent) for e in entries if isinstance(e.source[0], str)}
    return Portfolio(
        defaults.get("title", "Single-life contracts"),
        currency or exam.currency,
        rate[0][1],
        compounding[0],
        policies,
        list(tables.values()),
        [path, *filter(None, files)],
        warnings,
    )


def _unused_defaults(defaults: dict[str, Any], entries: list[_Entry]) -> Iterator[str]:
    """A default that suits no contract is a mistake, and a timing that misses any may be one."""
    for key, given in defaults.items():
        missed = [str(entry.number) for entry in entries if key in entry.passed_over]
        if len(missed) == len(entries) or (missed and key == "paid"):
            yield (
                f"{key} = {shown(given)} at the top of the file cannot apply to "
                f"contract{'s' * (len(missed) > 1)} {', '.join(missed[:10])}"
                f"{' and others' * (len(missed) > 10)}, so was passed over there."
            )


def _listed(given: object, file: str, problems: list[str]) -> list[dict[str, Any]]:
    listed = [given] if isinstance(given, dict) else given
    if not isinstance(listed, list) or not listed or not all(isinstance(c, dict) for c in listed):
        problems.append(
            f"{file} has no contracts: start each with a line [[contract]]. "
            "ca2-workbook init --contracts writes an example."
        )
        return []
    if len(listed) > MOST_CONTRACTS:
        raise InputError(
            f"{file} has {len(listed)} contracts, and the limit is {MOST_CONTRACTS}: split it."
        )
    return listed


def _amounts(tables: list[dict[str, Any]]) -> Iterator[tuple[str, object]]:
    for number, typed in enumerate(tables):
        for key in (key for key, live in LIVE.items() if live.is_money):
            given = typed.get(key)
            steps = given if isinstance(given, dict) else {"": given}
            place = f"contract {number}: {key}" if number else key
            yield from ((f"{place} {year}".strip(), amount) for year, amount in steps.items())


def _entry(
    number: int, typed: dict[str, Any], defaults: dict[str, Any], file: str, problems: list[str]
) -> _Entry | None:
    place = f"{file}, contract {number}" + (f" ({shown(typed['name'])})" if "name" in typed else "")
    before = len(problems)
    own = read_settings(typed, READERS, place, problems)
    if "table" in own:  # the default sheet and column belong to the default table
        defaults = {key: given for key, given in defaults.items() if key not in TABLE_READERS}
    settings = defaults | own
    problems += [
        f"{place}: {key} is missing: add it, as in {key} = {example}."
        for key, example in (("kind", '"whole_life"'), ("age", "50"))
        if key not in settings and key not in typed
    ]
    if "kind" not in settings or len(problems) > before:
        return None
    inapplicable = rules.inapplicable(settings)
    for key, reason in inapplicable.items():
        settings.pop(key, None)  # a default is simply passed over
        if key in own and not rules.says_nothing(key, own[key]):
            problems.append(f"{place}: {key} = {shown(typed[key])}, but {reason}.")
    contract = rules.contract_from(number, settings)
    if "show" not in own:
        contract = rules.showing_what_it_can(contract)
    problems += [f"{place}: {problem}" for problem in rules.contradictions(contract, settings)]
    if len(problems) > before:
        return None
    source = tuple(settings.get(key) for key in ("table", "sheet", "column", "holds"))
    # The workbook has one rate, so steps at the top of the file become each contract's own.
    own_interest = "interest_rate" in own or contract.is_stepped("interest_rate")
    if not own_interest:  # it follows the workbook's effective rate, however that is quoted
        inputs = {**contract.inputs, "interest_rate": contract.effective_interest}
        contract = replace(contract, inputs=inputs, compounding=(1,))
    return _Entry(number, place, contract, source, own_interest, {*inapplicable} - {*own})


def _tables(entries: list[_Entry], path: Path, problems: list[str]) -> dict[str, Mortality]:
    first_users: dict[str, _Entry] = {}
    for entry in entries:
        first_users.setdefault(repr(entry.source), entry)
    tables = {}
    for number, (key, entry) in enumerate(first_users.items(), start=1):
        source, sheet, column, holds = entry.source
        try:
            if isinstance(source, Law):
                tables[key] = Mortality(number, law_table(source), source)
            else:
                table = load_table(source, sheet, column, path.parent, holds)
                tables[key] = Mortality(number, table)
        except InputError as error:
            problems.append(f"{entry.place}: table: {flags_as_keys(str(error))}")
    return tables


def _policy(entry: _Entry, mortality: Mortality, problems: list[str]) -> Policy | None:
    number, place, contract = entry[:3]
    try:
        ratings = rating_limits(contract, mortality)
    except InputError as error:
        problems.append(f"{place}: {error}")
        return None
    years, ending = horizon(contract, mortality, ratings)
    return Policy(
        number, contract, mortality, ratings, years, ending, entry.has_own_interest, place
    )
