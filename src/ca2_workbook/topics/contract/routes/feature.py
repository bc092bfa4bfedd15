"""What a feature declares: what it needs from the others, what it gives and what it changes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ca2_workbook.topics.contract.terms import Contract

if TYPE_CHECKING:
    from ca2_workbook.topics.contract.routes.route import Route


class Effects(NamedTuple):
    """What the notation, and the sums after a table's last year, may take for granted."""

    is_level: bool = True  # the benefits are one amount times the contract's symbol
    is_geometric: bool = True  # on steady mortality, each late year is a multiple of the last
    growth: tuple[str, ...] = ()  # the keys of the rates at which cash flows compound for life

    def with_those_of(self, other: "Effects") -> "Effects":
        return Effects(
            self.is_level and other.is_level,
            self.is_geometric and other.is_geometric,
            self.growth + other.growth,
        )


@dataclass(frozen=True)
class Feature:
    add: Callable[["Route"], None]
    needs: Sequence[str] = ()  # the cash flows and figures that it takes from the route
    gives: Sequence[str] = ()  # and those that it leaves there, or replaces
    is_used: Callable[[Contract], object] = lambda contract: True
    effects: Callable[[Contract, Effects], Effects] = lambda contract, earlier: Effects()


def require_in_order(features: Sequence[Feature]) -> None:
    """Each must follow all that give what it needs, unless they replace what it gives."""
    for place, feature in enumerate(features):
        earlier = {name for other in features[:place] for name in other.gives}
        later = {name for other in features[place + 1 :] for name in other.gives}
        for name in feature.needs:
            if name not in earlier or (name in later and name not in feature.gives):
                raise ValueError(f"{feature.add.__module__} comes before {name} is settled")
