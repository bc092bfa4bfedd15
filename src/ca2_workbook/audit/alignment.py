"""Matching a sheet's rows, or its columns, with those that it was built with."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

# What a line can be recognised by: (weight, clue), with the number of its cells that give the clue.
Clues = Mapping[int, Counter[tuple[int, Hashable]]]

_FEW = 3
_COST_OF_A_MOVE = 1.5  # more than the weakest clue weighs, so that one such moves no line


@dataclass(frozen=True)
class LineMap:
    """Where the rows or the columns of one sheet now are. With no places, none has moved."""

    places: Mapping[int, int] = field(default_factory=dict)  # of each one that is left, in order
    count: int = 0  # as built, deleted ones included

    def place(self, line: int) -> int | None:
        return self.places.get(line) if line < self.count else line + self._last_step

    def span(self, first: int, last: int) -> tuple[int, int] | None:
        """A range grows with what is inserted inside it, and shrinks with what is deleted."""
        top, foot = self.place(first), self.place(last)
        if top is not None and foot is not None:
            return top, foot
        left = self._kept[bisect_left(self._kept, first) : bisect_right(self._kept, last)]
        return (self.places[left[0]], self.places[left[-1]]) if left else None

    @cached_property
    def inserted(self) -> list[range]:
        """Blocks of today's lines."""
        return _gaps([-1, *self.places.values()])

    @cached_property
    def deleted(self) -> list[range]:
        """Blocks of lines as they were built."""
        return _gaps([-1, *self.places, self.count])

    def after(self, deleted: range) -> int:
        """The line that now stands where these were."""
        return self.places.get(deleted.start - 1, -1) + 1

    def without(self, lines: Collection[int]) -> "LineMap":
        return LineMap(
            {was: now for was, now in self.places.items() if was not in lines}, self.count
        )

    @cached_property
    def _kept(self) -> list[int]:
        return list(self.places)

    @cached_property
    def _last_step(self) -> int:
        return max(self.places.values(), default=-1) + 1 - self.count


def align(built: Clues, present: Clues, filled: Collection[int]) -> tuple[LineMap, set[int]]:
    """Where the built lines are, and which of them were recognised rather than inferred."""
    matches = _best_matches(built, present)
    return between(matches, built, filled), {was for was, _ in matches}


def between(
    matches: Sequence[tuple[int, int]], built: Collection[int], filled: Collection[int]
) -> LineMap:
    """Every line's place, given those of some. `built` and `filled` are the lines in use."""
    count = max(built, default=-1) + 1
    places: dict[int, int] = {}
    for (was, now), (next_was, next_now) in pairwise([(-1, -1), *matches]):
        old, new = range(was + 1, next_was), range(now + 1, next_now)
        places.update(zip(_less(old, len(new), built), _less(new, len(old), filled), strict=True))
        places[next_was] = next_now
    was, now = matches[-1] if matches else (-1, -1)
    places |= {line: line + now - was for line in range(was + 1, count)}
    return LineMap(places, count)


def _likenesses(built: Clues, present: Clues) -> Iterator[np.ndarray]:
    """For each built line in turn, the weight of the clues it shares with each present one."""
    holders: dict[tuple[int, Hashable], list[tuple[int, int]]] = {}
    for number, line in enumerate(sorted(present)):
        for clue, cells in present[line].items():
            holders.setdefault(clue, []).append((number, cells))

    def added(clues: Iterable[tuple[tuple[int, Hashable], int]], start: list[int]) -> list[int]:
        for clue, cells in clues:
            for number, held in holders.get(clue, ()):
                start[number] += clue[0] * min(cells, held)
        return start

    # The rows of a table share most of their clues, so those are weighed only once.
    usual = cache(lambda clues: added(clues, [0] * len(present)))
    common = {clue for clue, lines in holders.items() if len(lines) > _FEW}
    for line in sorted(built):
        shared = frozenset(item for item in built[line].items() if item[0] in common)
        yield np.array(added(built[line].items() - shared, list(usual(shared))))


def _best_matches(built: Clues, present: Clues) -> list[tuple[int, int]]:
    """The pairs of lines, in order, that share the most clues for the fewest moves."""
    olds, news = sorted(built), np.array(sorted(present), dtype=int)
    if not olds or not news.size:
        return []

    # Pairs are numbered row by row. Each best score is kept with the pair that it ends on.
    width, numbers = news.size, np.arange(news.size)
    by_step = np.full(olds[-1] + news[-1] + 1, -np.inf)  # for each distance moved
    by_step[olds[-1]] = 0
    by_step_pair = np.full(by_step.size, -1)
    before, before_pair = np.zeros(width + 1), np.full(width + 1, -1)  # left of each present line
    earlier = []
    for index, (line, likeness) in enumerate(zip(olds, _likenesses(built, present), strict=True)):
        steps, pairs = news - line + olds[-1], index * width + numbers
        moving = before[:-1] - _COST_OF_A_MOVE
        stays = by_step[steps] >= moving
        earlier.append(np.where(stays, by_step_pair[steps], before_pair[:-1]))
        matched = likeness > 0
        score = np.where(matched, likeness + np.maximum(by_step[steps], moving), -np.inf)
        by_step[steps[matched]], by_step_pair[steps[matched]] = score[matched], pairs[matched]
        best = np.maximum.accumulate(score)
        best_pair = np.maximum.accumulate(
            np.where(score > np.append(-np.inf, best[:-1]), pairs, -1)
        )
        better = best > before[1:]
        before[1:][better], before_pair[1:][better] = best[better], best_pair[better]

    matches, pair = [], int(before_pair[-1])
    while pair >= 0:
        index, number = divmod(pair, width)
        matches.append((olds[index], int(news[number])))
        pair = int(earlier[index][number])
    return matches[::-1]


def _less(lines: range, count: int, filled: Collection[int]) -> list[int]:
    """At most `count` of these lines, leaving out the block that has the most in it."""
    excess = len(lines) - count
    if excess <= 0:
        return list(lines)
    used = sorted(line for line in filled if line in lines)
    start = max(
        reversed(lines[: count + 1]),
        key=lambda first: bisect_left(used, first + excess) - bisect_left(used, first),
    )
    return [*range(lines.start, start), *range(start + excess, lines.stop)]


def _gaps(lines: list[int]) -> list[range]:
    return [range(one + 1, other) for one, other in pairwise(lines) if other > one + 1]
