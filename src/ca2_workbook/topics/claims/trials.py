"""A route's working for one deductible, repeated as columns for each on the chart."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ca2_workbook.layout.blocks import Column

_KEY = re.compile(r"\[(\w+)(?::cell)?\]")


def at_each_trial(lines: Sequence[Column], wanted: Sequence[str]) -> list[Column]:
    """The lines that lead from `[d]` to the wanted ones. Their keys gain `trial_`, as d's must."""
    uses = {line.key: set(_KEY.findall(line.formula)) for line in lines}
    varying, needed = {"d"}, set(wanted)
    for key in uses:
        if uses[key] & varying or key in wanted:
            varying.add(key)
    for key in reversed(uses):
        if key in needed:
            needed |= uses[key]

    def in_this_row(found: re.Match[str]) -> str:
        return f"[trial_{found[1]}]" if found[1] in varying else f"[{found[1]}]"

    return [
        replace(line, key=f"trial_{line.key}", formula=_KEY.sub(in_this_row, line.formula))
        for line in lines
        if line.key in (varying & needed) - {"d"}
    ]
