"""The build record, and the limits on what is built and audited."""

import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ca2_workbook.audit import opening
from ca2_workbook.audit.inspection import audit
from ca2_workbook.layout import record
from ca2_workbook.layout.packing import Packer, Unpacker
from ca2_workbook.spreadsheets.formulas import CopiedDown
from tests.audit.support import Built, kinds
from tests.support import as_file, cells_on, rewritten

words = st.text("a%d01", max_size=12)
values = st.none() | st.integers(-3, 40) | st.text(max_size=2)


def length(properties):
    return sum(map(len, [*properties, *properties.values()]))


def packed(steps):
    packer = Packer()
    for group, text, value in steps:
        packer.enter(group)
        packer.put(("value", packer.put_words(("words",), text)), value)
    return json.dumps(packer.packed())


def assert_unpacks(steps):
    unpacker = Unpacker(json.loads(packed(steps)))
    for group, text, value in steps:
        unpacker.enter(group)
        found, wording = unpacker.get_words(("words",))
        assert (found, unpacker.get(("value", wording))) == (text, value)


@given(st.lists(st.tuples(st.sampled_from(["", "1"]), words, values), max_size=80))
def test_packing_loses_nothing(steps):
    assert_unpacks(steps)


def test_a_value_that_earlier_words_predict_is_not_stored_again():
    draws = random.Random(0)
    features = [draws.choice(["with", "without"]) for _ in range(300)]
    steps = [
        step
        for n, feature in enumerate(features)
        for step in ((str(n), feature, n), (str(n), "check", f"{feature} it"))
    ]
    assert_unpacks(steps)
    *_, orders = json.loads(packed(steps))["value"]
    assert len(orders) < len(features) + 10  # a character for each n, and none for a check


def test_the_record_gives_back_every_formula_value_name_and_key(exam):
    plan, read = exam.plan, record.from_properties(record.as_properties(exam.plan))
    assert (read.areas, read.names) == (plan.areas, plan.names)
    for page in plan.pages:
        sheet, cells = read.sheets[page.sheet.name], cells_on(page)
        runs = [(run, CopiedDown.of(run.formula, run.rows)) for run in sheet.formulas]
        found = {
            (row, run.column): content
            for run, contents in [*runs, *((run, run.values) for run in sheet.typed)]
            for row, content in enumerate(contents, start=run.row)
            if content is not None
        }
        labels = {at: text for at, text in cells.items() if at not in found and text != ""}
        assert found.items() <= cells.items()
        assert sheet.labels == {at: record.checksum(text) for at, text in labels.items()}
        assert len(sheet.charts) == len(page.charts)


def test_rare_labels_and_then_table_values_give_way_when_the_record_is_full(
    exam, monkeypatch, tmp_path, edit
):
    for _ in range(2):
        monkeypatch.setattr(record, "LONGEST_RECORD", length(record.as_properties(exam.plan)))
    path = tmp_path / "full.xlsx"
    path.write_bytes(as_file(exam.plan, exam.calculation))
    edits = [("insert", "Audit trail", "row", 9, 2), ("insert", "Data", "row", 1, 1)]
    report = audit(edit(path, edits))
    assert (report.findings, report.changed_inputs) == ([], [])
    assert [item.address for item in report.additions] == ["2:2", "10:11"]

    changed = Built.at(path).patched("data.lx", 0, lambda x: x.replace("10000", "10001"), tmp_path)
    (item,) = audit(changed).changed_inputs
    assert (item.sheet, item.cells) == ("Data", 104) and "somewhere in this column" in item.message


@pytest.mark.parametrize("limit", ["RECORD_LIMIT", "MOST_BUILT_CELLS"])
def test_what_could_not_be_audited_is_not_written(run, monkeypatch, tmp_path, limit):
    monkeypatch.setattr(record, limit, 1000)
    run("init", "--contracts")
    status, _, err = run("contracts", "contracts.toml")
    assert status == 2 and "the limit is 1,000" in err and "split the file" in err
    assert not list(tmp_path.rglob("*.xlsx"))


def test_a_workbook_earns_the_limits_that_it_needs(run, monkeypatch, tmp_path, exam_file):
    """So, however large one is built, the fixed limits never refuse it."""
    run("init", "--contracts")
    run("contracts", "contracts.toml")
    monkeypatch.setattr(opening, "MOST_CELLS", 0)
    monkeypatch.setattr(opening, "LARGEST_UNPACKED", 0)
    for path in (exam_file, tmp_path / "output" / "contracts.xlsx"):
        assert kinds(audit(path).findings) == []


def test_a_workbook_swollen_far_past_what_was_built_is_refused(run, built, tmp_path):
    swollen = rewritten(
        built.path.read_bytes(),
        built.part("About"),
        lambda xml: xml.replace("</row>", "<c></c>" * 2_100_000 + "</row>", 1),
    )
    (tmp_path / "swollen.xlsx").write_bytes(swollen)
    status, _, err = run("audit", "swollen.xlsx")
    assert status == 2 and "cells, the limit" in err
