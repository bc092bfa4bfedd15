"""Changes to make inside the exam workbook, for each engine to recalculate."""

from dataclasses import replace

from ca2_workbook.basis import INPUT_LIMITS
from ca2_workbook.exam.about import HEADLINES
from ca2_workbook.layout.checks import unmet
from ca2_workbook.reference.exam import expected_results
from ca2_workbook.spreadsheets.values import Expression
from ca2_workbook.tables.built_in import sult
from tests.support import disagreements

BASES = {
    "the exam": {},
    "no interest, half mortality, no take-up": {
        "interest_rate": 0.0,
        "mortality_multiple": 0.5,
        "option_take_up": 0.0,
        "rate_unit": 1.0,
    },
    "negative interest, tenfold mortality, full take-up, unequal terms": {
        "interest_rate": -0.05,
        "mortality_multiple": 10.0,
        "option_take_up": 1.0,
        "term_years": 25,
        "option_years": 7,
        "basic_sum_assured": 250_000.0,
        "additional_sum_assured": 40_000.0,
    },
    "standard mortality, terms past the table's end": {
        "mortality_multiple": 1.0,
        "term_years": 100,
        "option_years": 45,
    },
    "other lx pasted in": {"interest_rate": 0.25, "mortality_multiple": 0.8},
}
FAULTS = ("inputs out of range", "inputs not numbers", "bad data", "wrong numbers", "error values")
CASES = (*BASES, *FAULTS)

WRONG_NUMBERS = {
    "standard.age": 9.5,
    "standard.lx": 1.0,
    "standard.dx": 900.0,
    "standard.qx": 1.5,
    "standard.px": 0.5,
    "impaired.px": 0.5,
    "standard.annuity": 3.0,
    "impaired.age": 99.5,
    "impaired.qx": -0.5,
    "impaired.lx": 1.0,
    "impaired.assurance": 0.9,
    "scenario1.whole_life": 500.0,
    "scenario1.term": 600.0,
    "scenario2.whole_life": 9000.0,
    "scenario3.age": 51.0,
    "scenario3.basic_premium": 1.0,
    "scenario3.benefits": 1.0,
    "scenario3.option_premium": -50.0,
    "scenario3.new_policy_cost": 1.0,
    "scenario3.basic_policy_cost": 1.0,
    "scenario2.ratio": 9.0,
    "scenario1.annuity": 3.0,
    "scenario3.share": 9.0,
    "scenario3.loss": 1.0,
}


def table_of(exam, case):
    if case != "other lx pasted in":
        return exam.table
    return replace(exam.table, values=sult().lx[: len(exam.table.ages)])


def changes(exam, case):
    areas = exam.plan.areas
    if case in BASES:
        return exam.typed(**BASES[case]) | {areas["data.lx"]: table_of(exam, case).lx}
    fund_ages = ("funds.entry_age", "funds.option_entry_age")
    if case == "inputs out of range":
        values = (0.26, 2.5, 0.0, 101, 1.01, 0.0, -1.0, -1.0, 49, 81)
        return exam.typed(**dict(zip((*INPUT_LIMITS, *fund_ages), values, strict=True)))
    if case == "inputs not numbers":
        values = (None, "ten", "two", None, None, "lots", None, "all", None, "old")
        return exam.typed(**dict(zip((*INPUT_LIMITS, *fund_ages), values, strict=True)))
    if case == "bad data":
        lives, ages = areas["data.lx"], areas["data.age"]
        bad = {ages.cell(3): 21, lives.cell(90 - 17): -5.0}
        return {area: [value] for area, value in bad.items()}
    if case == "wrong numbers":
        copies = [key for key in areas if key.startswith("results.")]
        wrong = WRONG_NUMBERS | dict.fromkeys(copies, 12345.0)
        wrong |= {f"about.{key}_last": 1.0 for key in HEADLINES}
        first = {areas[key].cell(0): [value] for key, value in wrong.items()}
        first[areas["scenario3.option_premium"].cell(5)] = [5000.0]
        return first | {areas["standard.dx"].cell(40): [900.0], areas["data.lx"].cell(103): [30.0]}
    sheets = ("standard", "impaired", "scenario1", "scenario2", "option", "scenario3")
    errors = {areas[f"{sheet}.age"].cell(2): ["#N/A"] for sheet in sheets}
    return errors | {areas["data.lx"].cell(101): ["none"]}


def assert_right(exam, case, results):
    """On a valid basis the NumPy model agrees; on a faulty one, the same checks fail."""
    if case in BASES:
        expected = expected_results(replace(exam.basis, **BASES[case]), table_of(exam, case))
        assert disagreements(results, expected) == []
        assert (unmet(results, "FAIL"), results.value("checks_failed")) == ([], 0)
    else:
        assert results.value("checks_failed") == len(unmet(results, "FAIL")) > 0
        assert "FAILED" in results.value("status_banner")
    if case == "inputs not numbers":  # beyond the input checks, engines differ on text and blanks
        assert sum(what.startswith("Parameters") for what in unmet(results, "FAIL")) == 8
        assert sum("chosen age" in what for what in unmet(results, "FAIL")) == 2
        return
    with exam.calculation.changed(as_entered(changes(exam, case))):
        for status in ("FAIL", "REVIEW"):
            assert unmet(results, status) == unmet(exam.calculation, status)
        if case in BASES:
            for key in ("status_banner", "rates_title", "rate_axis", "interest_words"):
                assert results.value(key) == exam.calculation.value(key)


def as_entered(changes):

    return {
        area: [Expression("=NA()") if value == "#N/A" else value for value in values]
        for area, values in changes.items()
    }
