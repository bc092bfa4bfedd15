"""The cells of a contract that are typed, which are all that the two routes have in common."""

from ca2_workbook.layout.blocks import Formula, Text
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.typed_cells import TypedCells, fixed


def money_style(contract: Contract, style: str) -> str:
    is_small = style in ("money", "squared") and contract.has_small_amounts
    return f"{style} small_money" if is_small else style


class Typed:
    """Any feature may ask for an input or a term. The first to do so gives it its cell."""

    def __init__(self, policy: Policy, symbols: dict[str, str]) -> None:
        self._policy, self._symbols = policy, symbols
        self.listed = TypedCells(policy)

    def steps(self, key: str, label: str, symbol: str, style: str, unit: Text) -> list[str]:
        """The keys of the cells of a live input."""
        policy, steps = self._policy, self._policy.contract.steps(key)
        numbers = range(1, len(steps) + 1) if steps[1:] else [""]
        cells = [f"{policy.key}.given_{key}{number}" for number in numbers]
        if cells[0] not in self._symbols:
            follows_the_workbook = key == "interest_rate" and not policy.has_own_interest
            value = Formula(f"[{key}]") if follows_the_workbook else steps
            self.listed.add(key, label, value, money_style(policy.contract, style), symbol, unit)
            self._symbols |= dict.fromkeys(cells, symbol)
        return cells

    def relabel(self, cell: str, label: str, symbol: str) -> None:
        self.listed.relabel(cell.partition(".given_")[2], label, symbol)
        self._symbols[cell] = symbol

    def term(self, key: str, label: str, value: int, symbol: str) -> str:
        """The reference to a whole number that is fixed when the workbook is built."""
        reference = fixed(self._policy, key)
        if reference[1:-1] not in self._symbols:
            self.listed.fix(key, label, value, symbol)
            self._symbols[reference[1:-1]] = symbol
        return reference

    def cells(self, key: str, suffix: str = "") -> str:
        """The reference to an input's cell, or to those of its steps. Empty if it has none."""
        contract, cell = self._policy.contract, f"{self._policy.key}.given_{key}"
        if contract.is_stepped(key):
            return f"[{cell}1{suffix}..{cell}{len(contract.steps(key))}{suffix}]"
        return f"[{cell}]" * contract.has(key)

    def step_years(self, key: str) -> str:
        return self.cells(key, "_from")
