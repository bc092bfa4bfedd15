"""The flows in groups that each have one column of amounts, as both routes refer to them."""

from itertools import groupby
from typing import NamedTuple

from ca2_workbook.topics.cash_flows.question import LIABILITIES, CashFlows, PaymentStream
from ca2_workbook.topics.shared.typed_cells import fixed, typed


class FlowPart(NamedTuple):
    flows: CashFlows
    key: str  # the end of its columns' keys
    title: str
    side: str
    is_unknown: bool
    stream: PaymentStream | None = None
    singles: range = range(0)  # their numbers

    @property
    def sign(self) -> str:
        return "-" if self.side == LIABILITIES else ""

    @property
    def is_spread(self) -> bool:
        return bool(self.stream and self.flows.is_spread(self.stream))

    @property
    def is_perpetual(self) -> bool:
        return bool(self.stream and self.stream.term is None)

    @property
    def rises_by_amount(self) -> bool:
        return bool(self.stream and self.stream.increase_amount is not None)

    @property
    def rises_by_rate(self) -> bool:
        return bool(self.stream and self.stream.increase_rate is not None)

    @property
    def first_payment(self) -> str:
        return f"[{self.flows.key}.unknown]" if self.is_unknown else self.typed("payment")

    def typed(self, field: str) -> str:
        return typed(self.flows, f"streams{self.key}_{field}")

    def fixed(self, term: str) -> str:
        return fixed(self.flows, f"{term}{self.key}")

    @property
    def cycle(self) -> str:
        """The years from one rise to the next."""
        return self.fixed("cycle")

    def singles_at(self, time: str) -> str:
        """A formula for the single amounts at a time; or for their number, if they are unknown."""
        own, first, last = self.flows.key, self.singles[0], self.singles[-1]
        times = f"[{own}.fixed_at{first}..{own}.fixed_at{last}]"
        amounts = f"[{own}.given_singles{first}_amount..{own}.given_singles{last}_amount]"
        if first == last:
            return f"({fixed(self.flows, f'at{first}')}={time})*" + (
                "1" if self.is_unknown else typed(self.flows, f"singles{first}_amount")
            )
        return f"SUMPRODUCT(({times}={time})*{1 if self.is_unknown else amounts})"


def parts_of_flows(flows: CashFlows) -> list[FlowPart]:
    if flows.amounts:
        return [FlowPart(flows, "", "The flows", "", is_unknown=False)]
    parts = []
    kinds = groupby(
        enumerate(flows.singles, 1), lambda pair: (pair[1].side, pair[1].amount is None)
    )
    for letter, ((side, is_unknown), group) in zip("abcd", kinds, strict=False):
        numbers = [number for number, _ in group]
        title = (
            f"{'unknown' if is_unknown else 'single'} {side.replace('_', ' ')}amounts".capitalize()
        )
        parts.append(
            FlowPart(
                flows,
                f"_{letter}",
                title,
                side,
                is_unknown,
                singles=range(numbers[0], numbers[-1] + 1),
            )
        )
    for number, stream in enumerate(flows.streams, start=1):
        title = f"{stream.side.replace('_', ' ')}stream {number}".capitalize()
        parts.append(
            FlowPart(flows, str(number), title, stream.side, stream.payment is None, stream)
        )
    return parts


def total(parts: list[FlowPart], side: str, is_spread: bool) -> str:
    """A formula for a side's amounts in a row, or for its rates of payment."""
    return (
        "+".join(f"[amount{p.key}]" for p in parts if p.side == side and p.is_spread == is_spread)
        or "0"
    )
