"""The return of premiums on death, with or without interest."""

from ca2_workbook.topics.contract.features.benefits import deferred
from ca2_workbook.topics.contract.routes.flows import Flow, in_row, product
from ca2_workbook.topics.contract.routes.route import Route


def add(route: Route) -> None:
    if not route.contract.refund:
        return
    rate = route.given("refund_rate", "Interest on premiums refunded", "j", "percent", "a year")
    growth, due = f"1+{rate}" if rate else "1", route.figures["due"]
    paid = route.add(
        "paid_before",
        "Earlier premiums",
        product(in_row(f"[paid_before]+{due}", "previous"), growth),
        "s",
        "The premiums of 1 paid before this year, with any interest to its start.",
        style="annuity",
        opening=0,
    )
    in_force = f"([t]<{deferred(route)})" if route.contract.is_annuity else "1"
    refund = route.add(
        "refund",
        "Refund on death",
        product(in_force, f"{paid}+{due}", growth),
        "ρ",
        "What death returns at the end of the year, for a premium of 1. An annuity refunds only "
        "while it is deferred.",
        style="annuity",
    )
    route.payments["refunds"] = Flow(f"[v]*[q]*{refund}", f"[v]*{refund}")
