"""The cells of a contract that are typed, which are all that the two routes have in common."""

from typing import NamedTuple

from ca2_workbook.layout.blocks import Formula, Text, live
from ca2_workbook.layout.inputs import Input
from ca2_workbook.topics.contract.policy import Policy

MONEY = live("in [currency]")


class TypedInput(NamedTuple):
    input: Input
    from_year: int | None  # None if the input has no steps


class Term(NamedTuple):
    label: str
    value: int
    symbol: str


class Typed:
    def __init__(self, policy: Policy, symbols: dict[str, str]) -> None:
        self._policy, self._symbols = policy, symbols
        self.inputs: dict[str, TypedInput] = {}
        self.terms: dict[str, Term] = {}

    def step(self, key: str, step: int, label: str, symbol: str, style: str, unit: Text) -> str:
        """Gives one step of a live input its cell, and returns the cell's key."""
        policy, is_stepped = self._policy, self._policy.contract.is_stepped(key)
        year, value = policy.contract.steps(key)[step]
        follows_the_workbook = key == "interest_rate" and not policy.has_own_interest
        item = Input(
            f"given_{key}{step + 1}" if is_stepped else f"given_{key}",
            label,
            Formula(f"[{key}]") if follows_the_workbook else value,
            policy.limits(key, step),
            style,
            MONEY if style == "money" else unit,
            symbol,
            name="" if is_stepped else f"{policy.key}_{key}",
        )
        self.inputs[item.key] = TypedInput(item, year if is_stepped else None)
        return self._qualified(item.key, symbol)

    def term(self, key: str, label: str, value: int, symbol: str) -> str:
        """The reference to a whole number that is fixed when the workbook is built."""
        self.terms[key] = Term(label, value, symbol)
        return f"[{self._qualified(key, symbol)}]"

    def cells(self, key: str, suffix: str = "") -> str:
        """The reference to an input's cell, or to those of its steps. Empty if it has none."""
        contract, cell = self._policy.contract, f"{self._policy.key}.given_{key}"
        if contract.is_stepped(key):
            return f"[{cell}1{suffix}..{cell}{len(contract.steps(key))}{suffix}]"
        return f"[{cell}]" * contract.has(key)

    def step_years(self, key: str) -> str:
        return self.cells(key, "_from")

    def _qualified(self, cell: str, symbol: str) -> str:
        key = f"{self._policy.key}.{cell}"
        self._symbols[key] = symbol
        return key
