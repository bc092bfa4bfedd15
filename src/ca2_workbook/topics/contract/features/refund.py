"""The return of premiums on death, with or without interest."""

from ca2_workbook.topics.contract.features.amounts import deferred
from ca2_workbook.topics.contract.routes.feature import Effects, Feature
from ca2_workbook.topics.contract.routes.flows import Flow, in_row
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.algebra import product


def add(route: Route) -> None:
    rate = route.given("refund_rate", "Interest on premiums refunded", "j", "percent", "a year")
    growth, due = f"1+{rate}" if rate else "1", route.figure("due")
    in_force = f"([t]<{deferred(route)})" if route.contract.is_annuity else "1"
    paid = route.add(
        "paid_before",
        "Earlier premiums",
        product(in_force, in_row(f"[paid_before]+{due}", "previous"), growth),
        "s",
        "The premiums of 1 paid before this year, with any interest to its start.",
        style="annuity",
        opening=0,
    )
    refund = route.add(
        "refund",
        "Refund on death",
        product(in_force, f"{paid}+{due}", growth),
        "ρ",
        "What death returns at the end of the year, for a premium of 1. An annuity refunds only "
        "while it is deferred.",
        style="annuity",
    )
    route.give(refunds_paid=Flow(f"[v]*[q]*{refund}", f"[v]*{refund}"))
    route.give(claimed=f"{route.figure('claimed')}+{refund}")


def _effects(contract: Contract, earlier: Effects) -> Effects:
    is_for_life = not contract.is_annuity  # an annuity's refund stops when it vests
    growth = ("refund_rate",) * (is_for_life and contract.has("refund_rate"))
    return Effects(is_level=False, is_geometric=not is_for_life, growth=growth)


FEATURE = Feature(
    add,
    needs=["due", "claimed"],
    gives=["refunds_paid", "claimed"],
    is_used=lambda contract: contract.refund,
    effects=_effects,
)
