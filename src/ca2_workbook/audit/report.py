"""What an audit found, as text and as JSON."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from itertools import groupby

from ca2_workbook.spreadsheets.addresses import Position, address

_MOST_RANGES = 8
_LONGEST_CONTENT = 200
_MOST_DIFFERENCES = 12  # in the text; the JSON has them all


@dataclass(frozen=True)
class Item:
    kind: str
    message: str
    sheet: str = ""
    address: str = ""
    cells: int = 0
    meaning: str = ""
    found: str = ""
    expected: str = ""


@dataclass(frozen=True)
class WrongResult:
    """A result that is not the NumPy model's. The figures are those of its worst cell."""

    message: str
    sheet: str
    address: str
    cells: int
    meaning: str
    found: str
    expected: str
    difference: float | None  # found less expected; None where it holds no number
    money: bool

    def __str__(self) -> str:
        return f"{shown(self.sheet)}!{self.address} ({self.meaning}): {self.message}"


@dataclass
class Recalculation:
    checks_failed: float | str | None = None
    checks_to_review: float | str | None = None
    failing_checks: list[str] = field(default_factory=list)
    agrees: bool | None = None  # None if it could not be compared with the NumPy model
    worst_difference: float | None = None  # relative; None also where a result is no number
    detail: str = ""
    differences: list[WrongResult] = field(default_factory=list)
    stored_values: list[Item] = field(default_factory=list)  # taken from the file, not calculated


@dataclass(frozen=True)
class Report:
    workbook: str
    layout_version: int
    findings: list[Item]
    changed_inputs: list[Item]
    additions: list[Item]
    recalculation: Recalculation


def ranges(positions: Iterable[Position]) -> str:
    """Addresses, with neighbours in a column run together: "B8:B20, B25"."""
    columns: dict[int, list[int]] = {}
    for column, row in sorted(at[::-1] for at in positions):
        columns.setdefault(column, []).append(row)
    return some_of(
        [
            address(run[0], column) + f":{address(run[-1], column)}" * (len(run) > 1)
            for column, rows in columns.items()
            for run in runs_of(rows)
        ]
    )


def runs_of(numbers: Iterable[int]) -> list[list[int]]:
    """Rising numbers, in runs of consecutive ones."""
    runs = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in runs]


def some_of(names: Sequence[str]) -> str:
    more = len(names) - _MOST_RANGES
    return ", ".join(names[:_MOST_RANGES]) + (f" and {more} more" if more > 0 else "")


def counted(count: int, one: str, many: str = "") -> str:
    return f"1 {one}" if count == 1 else f"{count:,} {many or one + 's'}"


def shown(content: object, longest: int = _LONGEST_CONTENT) -> str:
    if content is None:
        return "blank"
    text = f"{content:.15g}" if isinstance(content, float | int) else str(content)
    return "".join(c if c.isprintable() else " " for c in text[:longest])


def as_json(report: Report) -> str:
    return json.dumps({"sound": not report.findings, **asdict(report)}, indent=2)


def refusal_as_json(workbook: str, reason: str) -> str:
    return json.dumps({"sound": None, "workbook": workbook, "error": reason}, indent=2)


def as_text(report: Report) -> str:
    verdict = counted(len(report.findings), "finding") if report.findings else "sound"
    lines = [f"{report.workbook} (layout {report.layout_version}): {verdict}"]
    sections = (
        ("Findings", report.findings),
        ("Changed inputs and table values (not faults)", report.changed_inputs),
        ("Added or reworded (not faults)", report.additions),
    )
    for heading, items in sections:
        if items:
            lines += ["", heading, *(line for item in items for line in _item_lines(item))]
    outcome = report.recalculation
    lines += ["", "Recalculated"]
    if outcome.checks_failed is not None:
        failed, to_review = shown(outcome.checks_failed), shown(outcome.checks_to_review)
        lines.append(f"  The workbook's own checks: {failed} failed, {to_review} to review.")
    lines += [f"    Does not hold: {what}" for what in outcome.failing_checks[:_MOST_RANGES]]
    lines += [line for item in outcome.stored_values for line in _item_lines(item)]
    lines.append(f"  {outcome.detail}")
    lines += [f"    {also}" for also in outcome.differences[1:_MOST_DIFFERENCES]]
    if more := outcome.differences[_MOST_DIFFERENCES:]:
        lines.append(f"    And {len(more):,} more, which --json lists.")
    return "\n".join(lines)


def _item_lines(item: Item) -> list[str]:
    place = "!".join(filter(None, (shown(item.sheet), item.address)))
    subject = f"{place} ({item.meaning})" if item.meaning else place
    contents = (("found:   ", item.found), ("expected:", item.expected))
    if item.kind == "input":
        contents = (("now:     ", item.found), ("as built:", item.expected))
    return [
        f"  {subject}: {item.message}" if subject else f"  {item.message}",
        *(f"      {label} {text}" for label, text in contents if text),
    ]
