"""What a feature asks of a route: the value, the reserve and the variance of its cash flows."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ca2_workbook.errors import CheckError
from ca2_workbook.layout.checks import Check
from ca2_workbook.topics.contract.policy import Ending, Policy
from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.flows import REFERENCE, Flow, in_row
from ca2_workbook.topics.contract.routes.quantities import Condition, style_of
from ca2_workbook.topics.contract.routes.workings import Workings
from ca2_workbook.topics.shared.algebra import added, product

_LONGEST_PART = 30  # characters of a part of a cash flow, before it takes a column of its own
_LONGEST_SUM = 90
_LONGEST_PREFIX, _ADDRESS = len("contract500_"), len("AB123")
_PARTS = {
    "mean": (" in the year", ""),
    "dies": (" in the year, on death", "†"),
    "lives": (" in the year, on survival", "°"),
    "so_far": (" in the first part of the year", "ʳ"),
    "future": (" to come", "⁺"),
}


class Random(NamedTuple):
    """A cash flow's present value, as a random variable."""

    key: str
    label: str
    flow: Flow
    gap: str  # what a route multiplies by another's gap to find their covariance


class Route(Workings, ABC):
    is_model: bool

    def __init__(self, policy: Policy, effects: Effects) -> None:
        super().__init__(policy)
        self.effects = effects
        self._feature: Feature | None = None  # the one that is being added
        self._given: dict[str, Flow | str] = {}
        self.checks: list[Check] = []  # besides the comparison of the routes
        # What every expected value, and every variance, rests on if the table is cut short.
        self.for_means: tuple[Condition, ...] = ()
        self.for_variances: tuple[Condition, ...] = ()
        self._randoms: dict[str, Random] = {}

    def run(self, feature: Feature) -> None:
        self._feature = feature
        feature.add(self)

    def give(self, **found: Flow | str) -> None:
        """Leave cash flows, or references to figures, for later features."""
        self._require_declared(found, self._feature.gives if self._feature else ())
        self._given |= found

    def flow(self, name: str) -> Flow:
        """A cash flow from an earlier feature. It is empty if the contract does not use that."""
        found = self._needed(name) or Flow()
        assert isinstance(found, Flow)
        return found

    def figure(self, name: str) -> str:
        found = self._needed(name) or ""
        assert isinstance(found, str)
        return found

    def _needed(self, name: str) -> Flow | str | None:
        self._require_declared([name], self._feature.needs if self._feature else ())
        return self._given.get(name)

    @staticmethod
    def _require_declared(names: Iterable[str], declared: Sequence[str]) -> None:
        if undeclared := set(names).difference(declared):
            raise CheckError(f"A feature uses {min(undeclared)}, but has not declared it.")

    def tidied(self, key: str, label: str, symbol: str, flow: Flow) -> Flow:
        """The flow, with a column for each part that is too long to write inside a formula."""
        columns: dict[str, str] = {}

        def short(formula: str, part: str, words: str, mark: str, longest: int) -> str:
            if formula not in columns and self._length(formula) > longest:
                columns[formula] = self.add(
                    f"{key}_{part}",
                    f"{label}{words}",
                    formula,
                    symbol + mark,
                    "Valued at the start of the year, for a life then alive.",
                    style=style_of(symbol),
                    where="years",
                    to_the_end=part == "future",
                )
            return columns.get(formula, formula)

        parts: dict[str, Any] = {
            part: short(getattr(flow, part), part, *_PARTS[part], _LONGEST_PART)
            for part in _PARTS
            if part != "so_far" or self.contract.has("reserve_at")
        }
        within = {
            one: short(amount, one.key, f": rate of {one.noun.lower()}", f"ʷ{one.mark}", _ADDRESS)
            for one, amount in flow.within.items()
        }
        return flow._replace(**parts, within=within)

    def added_up(self, key: str, label: str, terms: Iterable[str], style: str) -> str:
        """Their sum, with columns for subtotals if it is too long for one formula."""
        total = ""
        for number, term in enumerate(filter(None, terms)):
            if total and self._length(added(total, term)) > _LONGEST_SUM:
                words, method = f"{label}: subtotal {number}", "Part of a long sum."
                total = self.add(
                    f"{key}{number}", words, total, "", method, notation="", style=style
                )
            total = added(total, term)
        return total

    def mean(self, flow: Flow) -> str:
        """The expected value of the year's cash flows, at its start."""
        if self.is_model or flow.dies == flow.lives:
            return flow.mean if self.is_model else flow.dies
        return added(product("[q]", flow.dies), product("1-[q]", flow.lives))

    def _length(self, formula: str) -> int:
        def spelt(match: re.Match[str]) -> str:
            name = match[1].rpartition(".")[2].removeprefix("given_").removeprefix("fixed_")
            return "x" * (_ADDRESS if self.is_column(match[1]) else _LONGEST_PREFIX + len(name))

        return len(REFERENCE.sub(spelt, formula))

    def beyond_the_end(self, flow: Flow, yearly: str, grows: bool) -> str:
        """A flow's value in the closing row, given the formula for one year of it."""
        if self.policy.ending is not Ending.GEOMETRIC:
            return flow.at_end
        grows &= bool(self.effects.growth)
        return product(yearly, "[rest_growing]" if grows else "[rest_level]")

    @property
    def growth(self) -> str:
        """What each late year's benefit is multiplied by, to give the next."""
        return product(*(f"1+{self.typed.cells(rate)}" for rate in self.effects.growth))

    @abstractmethod
    def valued(
        self, key: str, label: str, symbol: str, flow: Flow, *, is_benefit: bool = False
    ) -> Flow:
        """The flow with its `total`, a formula for its expected present value."""

    @abstractmethod
    def reserve(self, key: str, label: str, symbol: str, method: str, flow: Flow) -> str:
        """A result: the value of a valued flow's remaining payments, at each duration."""

    def random(self, key: str, label: str, symbol: str, flow: Flow) -> Random:
        if key not in self._randoms:
            flow = self.tidied(key, label, symbol, flow)
            self._randoms[key] = Random(key, label, flow, self._gap(key, label, symbol, flow))
        return self._randoms[key]

    @abstractmethod
    def _gap(self, key: str, label: str, symbol: str, flow: Flow) -> str: ...

    @abstractmethod
    def covariance(self, key: str, label: str, one: Random, other: Random, spread: str) -> str:
        """A formula for it. `spread` is the covariance within a year, given death in that year."""

    def outcomes(self, key: str, label: str, symbol: str, flow: Flow) -> str:
        """A column of the flow's present value at the outset, by year of death."""
        earlier = ""
        if flow.lives:
            earlier = self.add(
                f"{key}_earlier",
                f"{label} of earlier years",
                f"[{key}_earlier:previous]+"
                + in_row(product("[discount]", flow.lives), "previous"),
                f"{symbol}⁻",
                "The present value of what has passed before this year, for a life who reaches it.",
                style=style_of(symbol),
                opening=0,
                to_the_end=True,
            )
        return self.add(
            f"{key}_outcome",
            f"{label}, if death is in the year",
            added(earlier, product("[discount]", flow.dies)),
            symbol,
            "The present value at the outset, averaged over the year of death. The closing row is "
            "for those who outlive the table.",
            style=style_of(symbol),
            where="years",
            closing=added(earlier, product("[discount]", flow.at_end)),
        )
