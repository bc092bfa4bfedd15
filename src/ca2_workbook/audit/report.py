"""What an audit found, as text and as JSON."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from itertools import groupby
from typing import TypeVar

from ca2_workbook.spreadsheets.addresses import Position, address

_Number = TypeVar("_Number", int, float)
_MOST_RANGES = 8
_LONGEST_CONTENT = 200
_MOST_DIFFERENCES = 4  # in the text; the JSON has them all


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
    summary: str = ""  # the line of the text that stands for it, and for others of the same edit

    @property
    def line(self) -> str:
        place = "!".join(filter(None, (shown(self.sheet), self.address)))
        subject = f"{place} ({self.meaning})" if self.meaning else place
        return self.summary or ": ".join(filter(None, (subject, self.message)))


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


def rectangle(positions: Iterable[Position]) -> str:
    """The smallest range that holds these cells."""
    rows, columns = zip(*positions, strict=True)
    first, last = address(min(rows), min(columns)), address(max(rows), max(columns))
    return first if first == last else f"{first}:{last}"


def runs_of(numbers: Iterable[_Number]) -> list[list[_Number]]:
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
    count = len({item.summary or item for item in report.findings})
    verdict = counted(count, "finding") if count else "sound"
    lines = [f"{report.workbook} (layout {report.layout_version}): {verdict}"]
    sections = (
        ("Findings", report.findings),
        ("Changed inputs and table values (not faults)", report.changed_inputs),
        ("Added, moved or reworded (not faults; added figures are not checked)", report.additions),
    )
    for heading, items in sections:
        if items:
            said = dict.fromkeys(_described(item, items is report.findings) for item in items)
            lines += ["", heading, *said]
    outcome = report.recalculation
    lines += ["", "Recalculated"]
    if outcome.checks_failed is not None:
        failed, to_review = shown(outcome.checks_failed), shown(outcome.checks_to_review)
        lines.append(f"  The workbook's own checks: {failed} failed, {to_review} to review.")
    lines += [f"    Does not hold: {what}" for what in outcome.failing_checks[:_MOST_RANGES]]
    lines += [f"  {item.line}" for item in outcome.stored_values]
    lines.append(f"  {outcome.detail}")
    lines += [f"    {also}" for also in outcome.differences[1:_MOST_DIFFERENCES]]
    if more := outcome.differences[_MOST_DIFFERENCES:]:
        lines.append(f"    And {len(more):,} more, which --json lists.")
    return "\n".join(lines)


def _described(item: Item, is_finding: bool) -> str:
    if item.summary:
        return f"  {item.summary}"
    if is_finding:
        contents = (("found:   ", item.found), ("expected:", item.expected))
        return f"  {item.line}" + "".join(f"\n      {say} {text}" for say, text in contents if text)
    was = f" (built as {item.expected})" * bool(item.expected)
    return f"  {item.line}" + f": {item.found}{was}" * bool(item.found)
