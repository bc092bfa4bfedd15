"""The model's route, as in a textbook: values sum forward, and reserves recurse backward."""

from dataclasses import replace

from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.routes.flows import Flow, in_row
from ca2_workbook.topics.contract.routes.quantities import style_of
from ca2_workbook.topics.contract.routes.route import Random, Route
from ca2_workbook.topics.shared.algebra import added, product, subtracted


class ForwardRoute(Route):
    is_model = True

    def valued(
        self, key: str, label: str, symbol: str, flow: Flow, *, is_benefit: bool = False
    ) -> Flow:
        if key == "cover":
            return self._itemised(self.tidied(key, label, symbol, flow))
        in_force = "[survival:closed],[discount:closed]"
        if flow.mean == "1" and self.policy.ending is Ending.DEATH:
            return flow._replace(total=f"SUMPRODUCT({in_force})")
        is_geometric = self.policy.ending is Ending.GEOMETRIC
        if is_geometric:  # the closing row needs both that year's figure and the sum of the rest
            flow = self.tidied(f"{key}_one", label, symbol, flow)
        at_end, own = self.beyond_the_end(flow, flow.mean, is_benefit), flow.mean[1:-1]
        if self.is_column(own) and not at_end:
            self.quantities[own].declared = replace(self.quantities[own].declared, closing=0)
        else:
            own = f"{key}_in_year"
            self.add(
                own,
                f"{label} in the year",
                flow.mean,
                symbol,
                "Their expected value at the start of the year, for a life then alive. The "
                "closing row holds whatever falls due then or later.",
                style=style_of(symbol),
                where="years",
                closing=at_end,
            )
        if flow.dies == flow.lives == flow.mean and not is_geometric:
            flow = flow._replace(dies=f"[{own}]", lives=f"[{own}]", so_far=f"[{own}]")
        flow = flow._replace(mean=f"[{own}]", at_end=f"[{own}]" * bool(at_end))
        total = f"SUMPRODUCT({in_force},[{own}:closed])"
        return self.tidied(key, label, symbol, flow)._replace(total=total)

    def _itemised(self, flow: Flow) -> Flow:
        at_end = self.beyond_the_end(flow, flow.mean, grows=True)
        self.add(
            "value",
            "EPV of the year's benefits",
            product("[survival]", "[discount]", flow.mean),
            "",
            "The expected present value, at the outset, of this year's benefits. The closing row "
            "holds whatever falls due then or later.",
            style="money",
            closing=product("[survival]", "[discount]", at_end),
            conditions=self.for_means,
        )
        return flow._replace(at_end=at_end, total="SUM([value:closed])")

    def reserve(self, key: str, label: str, symbol: str, method: str, flow: Flow) -> str:
        formula = added(flow.mean, f"[v]*(1-[q])*[{key}:next]")
        return self.by_duration(key, label, formula, symbol, method, flow.at_end)

    def _gap(self, key: str, label: str, symbol: str, flow: Flow) -> str:
        return subtracted(self.outcomes(key, label, symbol, flow), flow.total)

    def covariance(self, key: str, label: str, one: Random, other: Random, spread: str) -> str:
        between = product(one.gap, other.gap)
        later = self._later(key, label, one, other, spread)
        self.add(
            f"{key}_share",
            f"Contribution to {label}",
            product("[survival]", "[q]", added(between, _twice_discounted(spread))),
            "",
            "The chance of dying in the year, times the square or product of the distances from "
            "the mean. It includes any spread from the moment of death within the year.",
            style="squared",
            closing=product("[survival]", added(between, _twice_discounted(later))),
            conditions=self.for_variances,
        )
        return f"SUM([{key}_share:closed])"

    def _later(self, key: str, label: str, one: Random, other: Random, spread: str) -> str:
        """The covariance for a life who outlives the table, where that has a closed form."""
        if self.policy.ending is not Ending.GEOMETRIC:
            return ""
        within = added(product("1-[q]", self._at_risk(one), self._at_risk(other)), spread)
        return self.add(
            f"{key}_later",
            f"For a life then alive, {label}",
            in_row(product("[q]", within, "[rest_squared]"), "closing"),
            "",
            "By Hattendorff's theorem, summed over all the years from the closing row on.",
            notation="q (p × at risk × at risk + spread) / (1 − v² p)",
            style="squared",
        )

    def _at_risk(self, random: Random) -> str:
        flow = random.flow
        if_alive = added(flow.lives, f"[v]*[{random.key}_later_value]")
        self.add(
            f"{random.key}_later_value",
            f"{random.label}: still to come a year later",
            in_row(product(self.growth, flow.at_end), "closing"),
            "",
            "The value of the remaining cash flows, a year after the closing row.",
            notation="",
            style="money",
        )
        return self.add(
            f"{random.key}_at_risk",
            f"{random.label}: at risk in the closing year",
            in_row(subtracted(flow.dies, if_alive), "closing"),
            "",
            "The value on death in that year, less the value on surviving it.",
            notation="",
            style="money",
        )


def _twice_discounted(spread: str) -> str:
    return product("[discount]", "[discount]", spread)
