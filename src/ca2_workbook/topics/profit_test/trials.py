"""The premium for a margin, from trials of the whole test and a straight line through the last two.

That is exact as soon as two trials lie on the same straight stretch as the answer. With no
guarantees or zeroising there is only one stretch, and the first two trials are enough.
"""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.profit_test.basis import ExpectedBasis
from ca2_workbook.topics.profit_test.cash_flows import ProfitColumns


def trial_columns(basis: ExpectedBasis) -> list[Column]:
    """To go beside the year table, once that is complete."""
    years, columns = basis.years, list[Column]()
    for n in range(1, basis.test.trials + 1):
        start, tag = len(years.columns), f"trial{n}_"
        flows = ProfitColumns(basis, f"[trial{n}]", tag)
        formula, method = f"({flows.profit})*[in_force]*[discount]", "At this trial's premium."
        years.money(f"{tag}value", "Present value", "", formula, method, opening=flows.opening)
        first, *others = (replace(column, group="", unit="") for column in years.columns[start:])
        columns += [replace(first, group=f"Trial {n} of the premium"), *others]
    return columns


def trial_figures(count: int) -> list[Column]:
    figures = []
    for n in range(1, count + 1):
        if n == 1:
            formula, notation = "0", "0"
        elif n == 2:
            formula, notation = "ABS([gap1:cell])/[annuity_value]", "|G| / ä: a first guess"
        else:
            formula, notation = next_trial(n - 1)
        premium = Column(
            f"trial{n}",
            f"Trial {n}: premium",
            symbol="P",
            formula=formula,
            notation=notation,
            method="The whole test is run at this premium, to the right of the year table.",
            style="money",
        )
        gap = Column(
            f"gap{n}",
            f"Trial {n}: NPV beyond the margin",
            symbol="G",
            formula=f"SUM([trial{n}_value:all])-[given_margin:cell]*[trial{n}:cell]*[annuity_value]",
            notation="NPV − margin × P ä",
            method="It is nil at the premium wanted.",
            style="money",
        )
        figures += [premium, gap]
    return figures


def next_trial(last: int) -> tuple[str, str]:
    """The formula and the notation of where the line through the last two trials crosses nil."""
    premium, gap = f"[trial{last}:cell]", f"[gap{last}:cell]"
    run, rise = f"({premium}-[trial{last - 1}:cell])", f"({gap}-[gap{last - 1}:cell])"
    formula = f"{premium}-{gap}*{run}/{rise}"
    if last > 2:  # the trials may have settled
        formula = f"IF(ABS{rise}>[rounding]*ABS([gap1:cell]),{formula},{premium})"
    return formula, "P − G ΔP / ΔG, from the last two trials"
