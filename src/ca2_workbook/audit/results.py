"""The recalculated results against the NumPy model's, on the workbook's present inputs."""

from collections.abc import Collection
from math import isfinite

import numpy as np

from ca2_workbook.audit import released_contracts
from ca2_workbook.audit.ages import Ages
from ca2_workbook.audit.model import BuiltModel, CellPlace
from ca2_workbook.audit.recalculation import Present, places_of, today
from ca2_workbook.audit.report import Recalculation, WrongResult, counted, ranges, shown
from ca2_workbook.errors import InputError
from ca2_workbook.exam import expected as exam
from ca2_workbook.layout.checks import TOLERANCE, every_failure
from ca2_workbook.layout.record import Record
from ca2_workbook.layout.verification import relative_differences
from ca2_workbook.reference.life import Expected
from ca2_workbook.solving import expected as questions
from ca2_workbook.spreadsheets.addresses import Area

_MODELS = {
    "exam": exam.expected_now,
    "questions": questions.expected_now,
    "contracts": released_contracts.expected_now,
}


def against_numpy(model: BuiltModel, now: Present, changed: Collection[CellPlace]) -> Recalculation:
    record, ages = model.record, Ages(model.record, now)
    failed, to_review = (
        None if None in places_of(now.areas[key]) else now.value(key)
        for key in ("checks_failed", "checks_to_review")
    )
    outcome = Recalculation(failed, to_review, every_failure(now))
    try:
        expected = _MODELS[record.kind](record.recipe, now)
        if changed and record.kind == "exam":
            expected |= _at_present_ages(record, now, ages, expected)
    except InputError as error:
        outcome.detail = f"Not compared with the NumPy model: {error}"
        return outcome
    worst, differing, caveat = 0.0, {}, ""
    # A question's sheets were sized for the age that it was built with.
    for key, cell in record.areas.items() if record.kind != "exam" else ():
        is_fixed_age = key.endswith("_age") and ".given_" not in key
        if is_fixed_age and cell.rows == 1 and (cell.sheet, cell[1:3]) in changed:
            question = key.partition(".")[0]
            its = (f"{question}.", f"overview.{question}_")
            expected = {k: figures for k, figures in expected.items() if not k.startswith(its)}
            caveat += f" That leaves out {now.areas[key].sheet}, whose age was changed."
    for key, (values, scale) in expected.items():
        if key in now.areas:  # an earlier layout may lack a column that today's model gives
            sizes = relative_differences(now.column(key), values, scale)
            sizes[[at is None for at in places_of(now.areas[key])]] = 0  # a finding already
            worst = max(worst, float(sizes.max()))
            if rows := np.flatnonzero(sizes > TOLERANCE).tolist():
                differing[key] = (rows, np.atleast_1d(values)[: len(sizes)])
    outcome.agrees = None if caveat and not differing else not differing
    outcome.worst_difference = worst if isfinite(worst) else None
    if not differing:
        outcome.detail = (
            "The results agree with the NumPy model on the present inputs. "
            f"Worst relative difference: {worst:.1e}.{caveat}"
        )
        return outcome
    # First what a reader would quote: amounts of money, and cells with a defined name.
    named = {area[:3] for target in record.names.values() if (area := Area.parse(target))}
    keys = sorted(
        differing, key=lambda k: (k not in record.money, record.areas[k][:3] not in named)
    )
    outcome.differences = [_difference(model, now, ages, key, *differing[key]) for key in keys]
    size = f" by up to {worst:.2g} (relative)" if isfinite(worst) else ""
    outcome.detail = (
        f"The results differ from the NumPy model{size}, in "
        f"{counted(len(keys), 'cell or column', 'cells and columns')}. {outcome.differences[0]}."
    ) + caveat
    return outcome


def _at_present_ages(
    record: Record, now: Present, ages: Ages, as_built: dict[str, Expected]
) -> dict[str, Expected]:
    """The exam's figures for the age that each row now holds, where the table has lives of it."""
    first, typed = record.recipe["first_age"], now.numbers("data.age")
    count = int(np.count_nonzero(as_built["standard.lx"].values))
    ends = (first, first + count - 1)
    by_age = exam.expected_now(record.recipe | {"ages": ends, "option_ages": ends}, now)
    youngest = typed[0] if all(np.diff(typed) == 1) else first  # the table may have been relabelled
    expected = {}
    for key in as_built.keys() & now.areas.keys():
        built, whole = (np.vstack(np.broadcast_arrays(*e[key])) for e in (as_built, by_age))
        for row, age in enumerate(ages.held(key) if whole.shape[1] >= count else ()):
            if age - youngest in range(count):
                built[:, row] = whole[:, int(age - youngest)]
        expected[key] = Expected(*built)
    return expected | exam.headlines(expected)


def _difference(
    model: BuiltModel, now: Present, ages: Ages, key: str, rows: list[int], expected: np.ndarray
) -> WrongResult:
    built = model.record.areas[key]
    sheet, found, places = model[built.sheet], now.column(key), places_of(now.areas[key])
    gaps = np.subtract(now.numbers(key), expected)
    row = max(rows, key=lambda row: abs(gaps[row]) if isfinite(gaps[row]) else -1)
    gap = float(gaps[row]) if isfinite(gaps[row]) else None
    where = ages.of(key, rows)
    if gap is None:
        message = f"no number{where}"
    else:
        amount = _amount(model, now, key, abs(gap)) + (" too high" if gap > 0 else " too low")
        message = f"differs{where}, and is at worst {amount}" if rows[1:] else amount
        message += ages.of(key, [row])
    return WrongResult(
        message,
        sheet.name,
        ranges(at for row in rows if (at := places[row])),
        len(rows),
        sheet.built[built.positions[row]].meaning,
        shown(found[row]),
        shown(float(expected[row])),
        gap,
        key in model.record.money,
    )


def _amount(model: BuiltModel, now: Present, key: str, size: float) -> str:
    if key not in model.record.money:
        return f"{size:.4g}"
    built, currency = model.record.areas[key], str(now.value("currency") or "")
    figure = f"{size:,.2f}" if size >= 0.1 else f"{size:.2g}"
    above = now.read(today(model[built.sheet], built.cell(-1)))[0] if built.rows > 1 else ""
    unit = str(above or "").partition(";")[0].removeprefix("in ").removeprefix(currency).strip()
    return f"{currency}{figure} {unit}".strip()
