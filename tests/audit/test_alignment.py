"""Matching lines, apart from any workbook."""

from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from ca2_workbook.audit.alignment import LineMap, align


def clues(words):
    return {line: Counter({(1000, word): 1}) for line, word in enumerate(words) if word}


@given(st.lists(st.tuples(st.integers(0, 99), st.sampled_from(["", "new", None])), max_size=12))
def test_each_line_that_is_left_is_found(edits):
    built = [f"line {number}" for number in range(20)]
    present = list(built)
    for at, word in edits:
        if word is None:
            del present[at % len(present)]
        else:
            present.insert(at % len(present), word)
    lines, recognised = align(clues(built), clues(present), clues(present))
    left = {built.index(word): line for line, word in enumerate(present) if word in built}
    assert {line: lines.place(line) for line in recognised} == left


def test_a_new_line_among_blank_ones_is_the_one_with_something_in_it():
    present = clues(["top", "", "new", "", "foot"])
    lines, _ = align(clues(["top", "", "", "foot"]), present, present)
    assert (lines.inserted, lines.deleted) == ([range(2, 3)], [])


def test_ranges_grow_and_shrink_as_in_a_spreadsheet():
    lines = LineMap({0: 0, 1: 3, 4: 4}, 5)
    assert (lines.inserted, lines.deleted) == ([range(1, 3)], [range(2, 4)])
    spans = [lines.span(*ends) for ends in ((0, 1), (1, 3), (2, 4), (2, 3), (4, 9))]
    assert spans == [(0, 3), (3, 3), (4, 4), None, (4, 9)]
