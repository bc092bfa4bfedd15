"""The flows valued at a trial rate, for finding the yields and for charting the value."""

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.cash_flows import perpetuities
from ca2_workbook.topics.cash_flows.parts import FlowPart, parts_of_flows
from ca2_workbook.topics.cash_flows.question import CashFlows
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.yields_sheet import money, valuing


def valuation(flows: CashFlows) -> list[Column]:
    of_lumps = valuing("t", "lump")
    columns, inward, outward = [], [], []
    if flows.has_spread:
        columns.append(
            worked("trial_force", "Force", "LN(1+[trial_rate])", "Of interest.", "rate", "δ")
        )
        columns.append(
            worked(
                "trial_root",
                "Discount for half a year",
                "SQRT([trial_v])",
                "At the trial rate.",
                "factor",
            )
        )
        columns += [
            *_spread("spread_in", "Continuous money in", "[rate_in:all]"),
            *_spread("spread_out", "Continuous money out", "[rate_out:all]"),
        ]
        inward, outward = ["[spread_in]"], ["[spread_out]"]
    signed = [part for part in parts_of_flows(flows) if part.is_perpetual]
    columns += [column for part in signed for column in _beyond(part)]
    keys = [f"beyond{part.key}" for part in signed]
    if flows.reinvestment_rate is not None:
        formula = f"-[accumulated]*[trial_v]^[t:{flows.value_row}]"
        columns.append(
            worked(
                "taken_out",
                "The accumulation, taken out",
                formula,
                "Its present value.",
                "any_size",
            )
        )
        keys.append("taken_out")
    if not columns:
        return of_lumps
    lumps = [
        worked(f"lumps_{way}", f"Amounts {way}", one.formula, one.method, one.style)
        for way, one in zip(("in", "out"), of_lumps, strict=True)
    ]
    return [
        *lumps,
        *columns,
        money("in", "+".join(["[lumps_in]", *inward, *(f"MAX([{key}],0)" for key in keys)])),
        money("out", "+".join(["[lumps_out]", *outward, *(f"MAX(-[{key}],0)" for key in keys)])),
    ]


def lowest(flows: CashFlows) -> str:
    """A formula for the lowest rate at which every perpetuity has a value."""
    return "[fastest]+[above_growth]" * bool(flows.perpetuities)


def growth(flows: CashFlows) -> list[Column]:
    """The figures that `lowest` reads."""
    parts = [part for part in parts_of_flows(flows) if part.is_perpetual]
    figures = [
        worked(
            f"growth_{p.key}",
            f"{p.title}: yearly growth",
            f"(1+{p.typed('increase_rate')})^(1/{p.cycle})-1" if p.rises_by_rate else "0",
            "Its compound rises, over a year.",
            "rate",
        )
        for p in parts
    ]
    formula = f"MAX({','.join(f'[{one.key}:cell]' for one in figures)})"
    return (
        [
            *figures,
            worked(
                "fastest",
                "Fastest growth",
                formula,
                "At a lower rate, a perpetuity has no value.",
                "rate",
            ),
        ]
        if parts
        else []
    )


def _spread(key: str, heading: str, rates: str) -> list[Column]:
    exact = f"SUMPRODUCT({rates}*([trial_v]^[t:all]-[trial_v]^[until:all]))"
    at_middles = f"SUMPRODUCT({rates}*[h:all]*[trial_root]^([t:all]+[until:all]))"
    return [
        worked(
            f"{key}_by_force",
            f"{heading} × δ",
            exact,
            "Each row's rate of payment, times the fall in the discount.",
            "any_size",
        ),
        worked(
            f"{key}_at_middles",
            f"{heading}, roughly",
            at_middles,
            "With each row's payments at its middle, which is exact at 0%.",
            "any_size",
        ),
        worked(
            key,
            heading,
            f"IF(ABS([trial_force])>[near_nil],[{key}_by_force]/[trial_force],[{key}_at_middles])",
            "Its present value.",
            "any_size",
        ),
    ]


def _beyond(part: FlowPart) -> list[Column]:
    key, x = part.key, f"[ratio{part.key}]"
    columns = [
        worked(
            f"ratio{key}",
            f"{part.title}: each cycle over the last",
            perpetuities.ratio(part, "[trial_v]"),
            "In present value.",
            "factor",
            "x",
        )
    ]
    for name, words in {
        "amount": "last cycle",
        **({"unit": "last cycle of 1"} if part.rises_by_amount else {}),
    }.items():
        amounts, heading = f"[last_{name}{key}:all]", f"{part.title}: {words}"
        lumps = worked(
            f"cycle_{name}{key}",
            heading,
            f"SUMPRODUCT({amounts}*[trial_v]^[t:all])",
            "Its present value.",
            "any_size",
        )
        columns += _spread(lumps.key, heading, amounts) if part.is_spread else [lumps]
    rises = f"+{part.typed('increase_amount')}*[cycle_unit{key}]/(1-{x})" * part.rises_by_amount
    formula = f"{part.sign}([cycle_amount{key}]{rises})*{x}/(1-{x})"
    return [
        *columns,
        worked(
            f"beyond{key}",
            f"{part.title}: later cycles",
            formula,
            "As a geometric series.",
            "any_size",
        ),
    ]
