"""The route that checks the model, from the same typed cells and from nothing that it calculates.

Values recurse backward, reserves are prospective, and variances come from Hattendorff's theorem.
"""

from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.routes.flows import Flow, in_row
from ca2_workbook.topics.contract.routes.quantities import style_of
from ca2_workbook.topics.contract.routes.route import Random, Route
from ca2_workbook.topics.shared.algebra import added, product, subtracted


class BackwardRoute(Route):
    is_model = False

    def valued(
        self, key: str, label: str, symbol: str, flow: Flow, *, is_benefit: bool = False
    ) -> Flow:
        flow = self.tidied(key, label, symbol, flow._replace(mean=""))
        yearly = self.mean(flow)
        future = self.add(
            f"{key}_future",
            f"{label} to come",
            added(yearly, f"[v]*(1-[q])*[{key}_future:next]"),
            f"{symbol}⁺",
            "This year's, on death and on survival, and then those of later years for a survivor.",
            style=style_of(symbol),
            closing=self.beyond_the_end(flow, yearly, is_benefit),
            conditions=self.for_means,
        )
        return flow._replace(at_end=future, future=future, total=in_row(future, "first"))

    def reserve(self, key: str, label: str, symbol: str, method: str, flow: Flow) -> str:
        method = "Prospectively: what is still to be paid, less the premiums still to come."
        return self.by_duration(key, label, flow.future, symbol, method, flow.future)

    def _gap(self, key: str, label: str, symbol: str, flow: Flow) -> str:
        def at_risk(next_year: str) -> str:
            return subtracted(subtracted(flow.dies, flow.lives), product("[v]", next_year))

        return self.add(
            f"{key}_at_risk",
            f"{label} at risk",
            at_risk(in_row(flow.future, "next")),
            f"{symbol}ʳ",
            "The value on death in the year, less the value on surviving it.",
            style=style_of(symbol),
            closing=at_risk(product(self.growth, flow.future)) if self._is_geometric else "",
        )

    def covariance(self, key: str, label: str, one: Random, other: Random, spread: str) -> str:
        yearly = product("[q]", added(product("1-[q]", one.gap, other.gap), spread))
        self.add(
            f"{key}_future",
            f"{label.capitalize()} to come",
            added(yearly, f"[v]*[v]*(1-[q])*[{key}_future:next]"),
            "Var",
            "By Hattendorff's theorem: each year adds p q times the square, or the product, of "
            "what is at risk, and any spread from the moment of death.",
            style="squared",
            closing=product(yearly, "[rest_squared]") if self._is_geometric else "",
            conditions=self.for_variances,
        )
        return f"[{key}_future:first]"

    @property
    def _is_geometric(self) -> bool:
        return self.policy.ending is Ending.GEOMETRIC
