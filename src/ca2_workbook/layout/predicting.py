"""Predicting a value from the wordings before it, so that it takes little room to store.

A contract with a guarantee has the guarantee's input, then its column, then its check. Once a
series is split by whether that input has been seen, each part of it is constant.
"""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

_FEWEST = 8  # cases from which anything is learnt
_MOST_OUTCOMES = 24  # any rarer are counted as one
_BITS_FOR_A_SPLIT, _BITS_FOR_AN_OUTCOME = 40, 12  # roughly what each takes to store


class Predictor:
    def __init__(self, facts: Sequence[int], groups: Sequence[int]) -> None:
        """A fact is the number of a wording. They are listed as met, each with its group."""
        self._groups, never = np.array(groups), len(facts)
        first_met = np.full((max(facts) + 1, max(groups) + 1), never, dtype=np.int32)
        np.minimum.at(first_met, (facts, groups), np.arange(never, dtype=np.int32))
        # Where several facts always occur together, only the first is worth testing.
        distinct: dict[bytes, int] = {}
        for fact, is_met in enumerate(first_met < never):
            if is_met.sum() >= _FEWEST:
                distinct.setdefault(is_met.tobytes(), fact)
        self._facts = np.array(list(distinct.values()), dtype=int)
        self._first_met = first_met[self._facts].T.copy()

    def tree(self, outcomes: Sequence[int], moments: Sequence[int]) -> Iterator[int | list[int]]:
        """A decision tree, flattened: a fact and then its two branches, or else a leaf of cases."""
        commonest = np.argsort(-np.bincount(outcomes), kind="stable").argsort()
        ranks = np.minimum(commonest[list(outcomes)], _MOST_OUTCOMES)
        cases = ranks.argsort(kind="stable")
        when = np.array(moments, dtype=np.int32)[cases]
        known = self._first_met[self._groups[when]] <= when[:, None]
        return _grown(cases, ranks[cases], known, self._facts)


def _grown(
    cases: np.ndarray, outcomes: np.ndarray, known: np.ndarray, facts: np.ndarray
) -> Iterator[int | list[int]]:
    """The cases are in order of outcome, and `known` has a row of facts for each."""
    if cases.size >= 2 * _FEWEST and outcomes[0] != outcomes[-1]:
        parts = np.split(known, np.flatnonzero(np.diff(outcomes)) + 1)
        totals = np.array([[len(part)] for part in parts])
        with_fact = np.array([part.sum(axis=0, dtype=np.int32) for part in parts])
        bits = _bits(with_fact) + _bits(totals - with_fact) + _BITS_FOR_A_SPLIT
        if facts.size and bits[best := int(bits.argmin())] < _bits(totals):
            yield int(facts[best])
            for side in (~known[:, best], known[:, best]):
                yield from _grown(cases[side], outcomes[side], known[side], facts)
            return
    yield sorted(cases.tolist())


def _bits(counts: np.ndarray) -> np.ndarray:
    """To store each column's counts of outcomes. They are whole, so that all machines agree."""
    total = counts.sum(axis=0)
    weights = _n_log_n(1 << int(total.max(initial=0)).bit_length())
    listing = _BITS_FOR_AN_OUTCOME * np.count_nonzero(counts, axis=0)
    return np.asarray(weights[total] - weights[counts].sum(axis=0) + listing)


@cache
def _n_log_n(size: int) -> np.ndarray:
    numbers = np.arange(size)
    return np.array((numbers * np.log2(np.maximum(numbers, 1))).round(), dtype=np.int32)
