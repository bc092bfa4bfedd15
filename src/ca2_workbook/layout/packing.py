"""Storing a long run of values that mostly repeat, such as the sheets of 500 contracts.

Each value is put in a context, and the values of one context make a series. Whoever reads them
back asks in the same contexts, so those are not stored. Most series never vary, and cost next to
nothing. Many more can be split into such parts, by what was met earlier. The rest are coded by
order of appearance, so that two which vary together look alike to a general compressor.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, pairwise, repeat
from typing import Any, NamedTuple

from ca2_workbook.layout.predicting import Predictor

Context = tuple[str, *tuple[Hashable, ...]]  # its first word is the sort of value

_NUMBER = re.compile(r"([1-9][0-9]{0,8})")
_GAP = "\x01"  # where a number stood
_NEW, _RISING, _END = "!", "^", " "
_LEAF = -1
_SHORTEST_SPLIT = 30
_FIRST_CODE, _SURROGATES = 0x60, 0xD800


class _Split(NamedTuple):
    fact: int
    sides: tuple["_Tree", "_Tree"]  # without it, and with it


_Tree = _Split | Iterator[Any]


class Packer:
    def __init__(self) -> None:
        # Each value is followed by its moment, since a pair for each would take far more memory.
        self._series: dict[Context, list[Any]] = defaultdict(list)
        self._moment = 0  # the place of the latest wording
        self._wordings: dict[str, int] = {"": 0}
        self._met, self._group = [0], ""  # the number of the wording at each moment
        self._groups = [self._group]

    def enter(self, group: str) -> None:
        """Start a group, such as one question's sheets. Values are predicted within it only."""
        self._group = group
        self._met.append(0)
        self._groups.append(group)
        self._moment += 1

    def put(self, context: Context, value: Hashable) -> None:
        self._series[context] += (value, self._moment)

    def put_words(self, context: Context, words: str) -> str:
        """Texts that differ only in their numbers share one wording, which is returned."""
        wording, numbers = _without_numbers(words)
        self._series[context] += (wording, self._moment)
        self._moment += 1
        self._met.append(self._wordings.setdefault(wording, len(self._wordings)))
        self._groups.append(self._group)
        for place, number in enumerate(numbers):
            self.put(("number", wording, place), number)
        return wording

    def packed(self) -> dict[str, Any]:
        """For each sort: its values, how its series are split, and what each part holds."""
        predictor = Predictor(self._met, _numbered(self._groups))
        sorts: dict[str, tuple[dict[Any, int], list[int], list[int], list[str]]] = {}
        for (sort, *_), series in self._series.items():
            values, splits, uses, orders = sorts.setdefault(sort, ({}, [], [], []))
            for part in _parts(series, predictor):
                splits.append(part if isinstance(part, int) else _LEAF)
                if isinstance(part, list):
                    distinct, order = _encoded(part)
                    orders.append(order)
                    for value in distinct:
                        uses.append(values.get(value, 0))  # 0 for the next that is new
                        values.setdefault(value, len(values) + 1)
        return {
            sort: [list(values), splits, uses, _END.join(orders)]
            for sort, (values, splits, uses, orders) in sorts.items()
        }


class Unpacker:
    def __init__(self, packed: dict[str, Any]) -> None:
        self._unopened = {
            sort: (iter(splits), _every_series(values, uses, orders))
            for sort, (values, splits, uses, orders) in packed.items()
        }
        self._trees: dict[Context, _Tree] = {}
        self._wordings: dict[str, int] = {"": 0}
        self._met = {0}
        self._groups = {"": self._met}

    def enter(self, group: str) -> None:
        self._met = self._groups.setdefault(group, {0})

    def get(self, context: Context) -> Any:
        if (tree := self._trees.get(context)) is None:
            tree = self._trees[context] = _opened(*self._unopened[context[0]])
        while isinstance(tree, _Split):
            tree = tree.sides[tree.fact in self._met]
        return next(tree)

    def get_words(self, context: Context) -> tuple[str, str]:
        """The text, and its wording."""
        words = wording = self.get(context)
        self._met.add(self._wordings.setdefault(wording, len(self._wordings)))
        for place in range(wording.count(_GAP)):
            words = words.replace(_GAP, str(self.get(("number", wording, place))), 1)
        return words, wording


def _parts(series: list[Any], predictor: Predictor) -> list[int | list[Any]]:
    values, moments = series[::2], series[1::2]
    if len(values) < _SHORTEST_SPLIT or len(set(values)) == 1 or _steady_rises(values):
        return [values]
    return [
        part if isinstance(part, int) else [values[case] for case in part]
        for part in predictor.tree(_numbered(values), moments)
    ]


def _opened(splits: Iterator[int], series: Iterator[Iterator[Any]]) -> _Tree:
    if (fact := next(splits)) == _LEAF:
        return next(series)
    return _Split(fact, (_opened(splits, series), _opened(splits, series)))


def _numbered(values: Iterable[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]


@lru_cache(maxsize=30_000)
def _without_numbers(words: str) -> tuple[str, tuple[int, ...]]:
    parts = _NUMBER.split(words.replace(_GAP, " "))
    return _GAP.join(parts[::2]), tuple(map(int, parts[1::2]))


def _steady_rises(series: list[Any]) -> list[int]:
    """The steps between whole numbers, if they are far less varied than the numbers."""
    distinct = set(series)
    if len(distinct) < 8 or not all(type(value) is int for value in distinct):
        return []
    rises = [later - earlier for earlier, later in pairwise([0, *series])]
    return rises if 2 * len(set(rises)) < len(distinct) else []


def _encoded(series: list[Any]) -> tuple[list[Any], str]:
    """Its distinct values, and a character for each of its places unless they are all alike."""
    if len(set(series)) == 1:
        return series[:1], ""
    rises = _steady_rises(series)
    codes: dict[Any, str] = {}
    order = [_RISING] * bool(rises)
    for value in rises or series:
        order.append(codes.get(value, _NEW))
        if value not in codes:
            codes[value] = _code(len(codes))
    return list(codes), "".join(order)


def _code(number: int) -> str:
    point = _FIRST_CODE + number
    return chr(point if point < _SURROGATES else point + 0x800)


def _every_series(values: list[Any], uses: list[int], orders: str) -> Iterator[Iterator[Any]]:
    new = iter(values)
    used = iter([values[number - 1] if number else next(new) for number in uses])
    for order in orders.split(_END):
        if not order:
            yield repeat(next(used))
            continue
        known: dict[str, Any] = {}
        series = [
            known.setdefault(_code(len(known)), next(used)) if code == _NEW else known[code]
            for code in order.removeprefix(_RISING)
        ]
        yield accumulate(series) if order.startswith(_RISING) else iter(series)
