"""From a [[cash_flows]] block to flows that can be valued."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from ca2_workbook.errors import InputError
from ca2_workbook.topics.cash_flows import entries
from ca2_workbook.topics.cash_flows.entries import FlowEntry
from ca2_workbook.topics.cash_flows.question import ASSETS, DAYS_A_YEAR, LIABILITIES, CashFlows
from ca2_workbook.topics.cash_flows.sizing import with_answers, with_life
from ca2_workbook.topics.cash_flows.timeline import tidy
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.question import UNKNOWN
from ca2_workbook.topics.shared import payments
from ca2_workbook.topics.shared.interest import OwnInterest
from ca2_workbook.topics.shared.life_keys import LIFE_KEYS

_KINDS = ("liabilities", "closing_fund", "borrowing_rate", "reinvestment_rate", "age", "index")
_OF_A_FILE = (
    "sheet",
    "decimal_mark",
    "amounts_in",
    "amounts_out",
    "dates_in",
    "times_in",
    "date_order",
)
_MOST_STREAMS, _MOST_PERPETUITIES, _MOST_SINGLES = 12, 4, 200
_FEW_SINGLES = 8  # any more are listed in the schedule, and not on the first sheet


def read(given: Given) -> CashFlows:
    problems = given.pass_over(_inapplicable(given), lambda *_: False)
    settings = {key: value for key, value in given.settings.items() if value != UNKNOWN}
    listed: dict[str, list[FlowEntry]] = {
        key: settings.get(key, []) for key in ("flows", "liabilities")
    }
    problems += [fault for pair in listed.items() for fault in entries.faults(*pair)]
    if "flows" not in settings and "file" not in settings:
        problems.append(
            "flows is missing: add it, as in flows = [{ at = 0, amount = -100 }], or give a file."
        )
    if problems:
        raise InputError(*problems)
    source, doubts = "", list[str]()
    if "file" in settings:
        from ca2_workbook.topics.cash_flows.user_file import flows_in_file  # seldom needed

        found, source, doubts = flows_in_file(given, settings)
        listed["flows"] = [*listed["flows"], *found]
    settings |= {"index": True} if any("index" in entry for entry in listed["flows"]) else {}
    flows = _with_interest(_set_out(given, settings, listed), given, settings)
    flows = replace(flows, source=source, doubts=tuple(doubts))
    if problems := list(_contradictions(flows, settings)):
        raise InputError(*problems)
    with np.errstate(all="ignore"):
        return with_answers(with_life(flows, given) if "age" in settings else flows)


def _inapplicable(given: Given) -> dict[str, str]:
    settings, reasons = given.settings, dict[str, str]()
    if "age" not in settings:
        reasons |= dict.fromkeys(LIFE_KEYS, "that describes a life: add its age, as in age = 60")
    if "file" not in settings:
        reasons |= dict.fromkeys(_OF_A_FILE, "that is for a file of flows: add file")
    if "file" in settings or "age" in settings:
        reasons.pop("sheet", None)  # it may be the sheet of a life table, or of the flows
    return reasons


def _set_out(
    given: Given, settings: dict[str, Any], listed: dict[str, list[FlowEntry]]
) -> CashFlows:
    sides = (
        {"flows": ASSETS, "liabilities": LIABILITIES} if listed["liabilities"] else {"flows": ""}
    )
    sided = [
        (entry, f"{key}, entry {n}", side)
        for key, side in sides.items()
        for n, entry in enumerate(listed[key], 1)
    ]
    singles = [(entry, side) for entry, _, side in sided if "at" in entry]
    streams = tuple(entries.stream(*each) for each in sided if "at" not in each[0])
    if closing := settings.get("closing_fund"):
        singles.append(
            ({"at": closing["at"], "amount": -closing["amount"], "fund": closing["amount"]}, "")
        )
    origin = entries.origin_of([entry["at"] for entry, _ in singles])
    amounts = [entries.single(entry, origin, side) for entry, side in singles]
    ends = [*(one.at for one in amounts), *(s.deferred + (s.term or 0) for s in streams)]
    value_at = (
        entries.years_to(settings["value_at"], origin, "value_at")
        if "value_at" in settings
        else None
    )
    if value_at is None and all(stream.term for stream in streams):
        value_at = float(tidy(max(ends))[0])
    # Those of one kind must be neighbours on the sheet.
    in_groups = tuple(sorted(amounts, key=lambda one: (one.side, one.amount is None, one.at)))
    flows = CashFlows(
        given.identity,
        in_groups,
        streams,
        value_at=value_at,
        is_fund=bool(closing),
        horizon=max(*ends, value_at or 0),
    )
    is_plain = not (streams or flows.has_unknown or flows.is_immunisation)
    is_a_list = bool(
        origin
        or closing
        or "index" in settings
        or "file" in settings
        or len(singles) > _FEW_SINGLES
    )
    if is_plain and is_a_list:
        return _as_a_list(flows, [entry for entry, _ in singles], origin)
    if closing or "index" in settings:
        raise InputError(
            "closing_fund and index need single amounts that are all known: list each one."
        )
    if any("fund" in entry for entry, _ in singles):
        raise InputError(
            "fund needs the fund's last value too: add closing_fund = { at = 1, amount = 1560 }."
        )
    return flows


def _as_a_list(flows: CashFlows, listed: list[FlowEntry], origin: date | None) -> CashFlows:
    payments.require_few_rows(len(listed))
    closing, value_at = listed[-1], flows.value_at or 0
    listed = sorted(listed, key=lambda entry: entry["at"])
    if flows.is_fund and (listed[-1] is not closing or listed[0]["at"] == closing["at"]):
        raise InputError(
            "closing_fund is not after the flows: give the time at which the fund is valued."
        )
    if flows.is_fund:
        listed[0] = {"fund": 0.0} | listed[0]
    for key, ours in (("index", 0), ("fund", 2 * flows.is_fund)):
        having = sum(key in entry for entry in listed)
        if ours < having < len(listed) or (having and key == "fund" and not flows.is_fund):
            remedy = " but the first, and add closing_fund" if key == "fund" else ""
            raise InputError(
                f"only some of what is needed has {key}: give it for every flow{remedy}."
            )
    times = [entries.years_to(entry["at"], origin) for entry in listed]
    if value_at not in times:
        if (
            "index" in listed[0]
            or flows.is_fund
            or (origin and round(value_at * DAYS_A_YEAR, 6) % 1)
        ):
            raise InputError("value_at falls between the flows: give the time or the date of one.")
        at = origin + timedelta(round(value_at * DAYS_A_YEAR)) if origin else value_at
        listed = sorted([*listed, {"at": at, "amount": 0.0}], key=lambda entry: entry["at"])
        times = sorted([*times, value_at])

    def column(key: str) -> tuple[float, ...]:
        return tuple(entry[key] for entry in listed) if all(key in e for e in listed) else ()

    return replace(
        flows,
        singles=(),
        times=() if origin else tuple(times),
        dates=tuple(entries.day_number(entry["at"]) for entry in listed if origin),
        amounts=column("amount"),
        index=column("index"),
        fund=column("fund"),
        value_row=len(times) - 1 - times[::-1].index(value_at),
    )


def _with_interest(flows: CashFlows, given: Given, settings: dict[str, Any]) -> CashFlows:
    flows = replace(flows, inflation=settings.get("inflation"))
    if "interest_rate" not in settings:
        return replace(flows, value_at=None, value_row=None)
    flows = replace(flows, interest=OwnInterest.of(*given.interest()))
    for key in ("borrowing_rate", "reinvestment_rate"):
        if rate := settings.get(key):
            changes: dict[str, Any] = {
                key: rate.steps[0][1],
                "other_compounding": rate.compounding[0],
            }
            flows = replace(flows, **changes)
    return flows


def _contradictions(flows: CashFlows, settings: dict[str, Any]) -> Iterator[str]:
    kinds = [key for key in _KINDS if key in settings]
    if kinds[1:]:
        yield f"{kinds[0]} and {kinds[1]} cannot be used together: ask them as two questions."
    if "index" in settings and "inflation" in settings:
        yield "it has both index and inflation: keep one."
    needing = [
        key
        for key in ("liabilities", "borrowing_rate", "reinvestment_rate", "value_at")
        if key in settings
    ]
    if not flows.interest and (needing or flows.has_unknown):
        what = needing[0] if needing else "an unknown amount"
        yield f'{what} needs a rate: add interest_rate = "5%".'
    if flows.is_stepped and (level := [key for key in needing if key != "value_at"]):
        yield f"interest_rate has steps, which cannot go with {level[0]}: give one rate."
    if flows.interest and not flows.has_value:
        key = kinds[0]
        if flows.has_unknown or flows.perpetuities:
            yield f'{key} needs flows that are known, and that end: remove any "?" or "for ever".'
        elif (flows.value_at or 0) < flows.horizon - 1e-9:
            yield (
                f"value_at is before the last flow ends, which {key} cannot allow for: make "
                "it later."
            )
        is_refused = flows.is_sampled if key == "borrowing_rate" else lambda s: s.is_continuous
        if any(map(is_refused, flows.streams)):
            yield f"{key} cannot go with that continuous stream: pay it monthly or weekly."
    counts = (
        (len(flows.streams), _MOST_STREAMS, "streams"),
        (len(flows.perpetuities), _MOST_PERPETUITIES, "perpetuities"),
        (
            len(flows.singles),
            _MOST_SINGLES,
            "single amounts beside streams, liabilities or an unknown",
        ),
    )
    yield from (
        f"it has {n} {what}, and the limit is {most}: split it."
        for n, most, what in counts
        if n > most
    )
