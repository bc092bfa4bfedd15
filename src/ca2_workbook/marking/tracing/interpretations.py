"""Which step each series may be. An interpretation costs more, the more mistakes it supposes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ca2_workbook.marking.method.chain import STEPS, Chain, Nature, Slip, Slips, Step
from ca2_workbook.marking.reading.series import Series, SeriesPlace
from ca2_workbook.marking.tracing.matching import Likeness, Match, SeriesMatcher
from ca2_workbook.reference.life import Vector

_WEIGHTS = {Nature.ROUTE: 0.0, Nature.STRAY: 1.5, Nature.UNKNOWN: 5.0}
_AS_GOOD = 0.05  # costs this close are a tie
_TIMING_GAPS = (0.005, 0.15)  # the least and the most that a slip in timing moves a radix
NEAR_IN_YEARS = 5  # a table of specimen ages may stop this far short of either end


def weight(slips: Slips) -> float:
    """What it costs to suppose these slips: 1 for each named mistake, and more for the others."""
    return sum({slip.kind: _WEIGHTS.get(slip.nature, 1.0) for slip in slips}.values())


@dataclass(frozen=True, eq=False)
class Interpretation:
    """A series, taken as a step that was worked with these slips."""

    series: Series
    step: Step
    slips: Slips
    scale: float
    cost: float  # the weight of the slips, and small amounts that break ties
    ages: list[int]  # those of the step's ages that it shows
    error: float = 0.0  # the worst relative difference, which is their rounding
    likeness: Likeness | None = None  # set if it only looks like the step
    from_rounded_workings: bool = False

    @property
    def mistakes(self) -> list[Slip]:
        return [slip for slip in self.slips if slip.nature is not Nature.ROUTE]

    @property
    def kinds(self) -> set[str]:
        return {slip.kind for slip in self.mistakes}

    def has(self, *natures: Nature) -> bool:
        return any(slip.nature in natures for slip in self.slips)


class Trace:
    def __init__(self, chain: Chain, series: Sequence[Series]) -> None:
        self.chain, self.series = chain, series
        self.best: dict[SeriesPlace, Interpretation] = {}  # the cheapest for each series
        self.helpers: dict[SeriesPlace, float] = {}  # usual columns that are no step, and the cost
        self._by_step: dict[str, dict[SeriesPlace, Interpretation]] = {key: {} for key in STEPS}
        self._shown: dict[str, list[Interpretation]] = {}  # until more is recorded
        self._matchers: dict[range, SeriesMatcher] = {}

    def matcher(self, step: Step) -> SeriesMatcher:
        ages = self.chain.ages_of(step)
        if ages not in self._matchers:
            self._matchers[ages] = SeriesMatcher(self.series, self.chain, ages)
        return self._matchers[ages]

    def expected(self, slips: Slips, step: Step) -> Vector:
        if step.is_result and not slips:
            return self.chain.answers[step.key]
        return self.chain.figures(slips, step.key)

    def record(self, found: Iterable[Interpretation]) -> list[Interpretation]:
        """Keep the cheapest explanation of each series as each step, and return those kept."""
        kept = []
        for seen in sorted(found, key=lambda seen: seen.cost):
            run, others = seen.series.run, self._by_step[seen.step.key]
            if run not in others or seen.cost < others[run].cost:
                others[run] = seen
                kept.append(seen)
                self._shown.clear()
                if not seen.likeness and seen.cost <= self.best.get(run, seen).cost:
                    self.best[run] = seen
        return kept

    def interpretations(self, key: str) -> list[Interpretation]:
        return list(self._by_step[key].values())

    def taken_as(self, key: str, series: Series) -> Interpretation | None:
        return self._by_step[key].get(series.run)

    def shown(self, key: str) -> list[Interpretation]:
        """The series that match a step in value, and that nothing else explains better."""
        if key not in self._shown:
            matched = (seen for seen in self._by_step[key].values() if not seen.likeness)
            self._shown[key] = [seen for seen in matched if not self.is_better_explained(seen)]
        return self._shown[key]

    def record_helper(self, series: Series, cost: float) -> None:
        self.helpers.setdefault(series.run, cost)
        self._shown.clear()

    def radix(self, step: Step, series: Series) -> float | None:
        """For N, C or M, the scale of the D beside it."""
        columns = self.shown(f"{step.section}.D") if step.is_commutation else []
        return next((seen.scale for seen in columns if seen.series.table == series.table), None)

    def keeps_its_radix(self, step: Step, match: Match) -> bool:
        """False for N, C or M a few percent off the scale of the D beside it: that is timing."""
        least, most = _TIMING_GAPS
        radix = self.radix(step, match.series) or match.scale
        return not least < abs(match.scale / radix - 1) < most

    def is_another_step(self, series: Series, step: Step) -> bool:
        """Whether it is some other step done right, and so is not this one gone wrong."""
        best = self.best.get(series.run)
        return best is not None and not best.slips and best.step is not step

    def is_better_explained(self, seen: Interpretation) -> bool:
        run = seen.series.run
        cheapest = min(self.best.get(run, seen).cost, self.helpers.get(run, seen.cost))
        return cheapest < seen.cost - _AS_GOOD

    def is_open(self, series: Series) -> bool:
        return series.run not in self.best and series.run not in self.helpers

    def is_unsettled(self, series: Series) -> bool:
        """Whether it is open, or explained only by way of unknown figures."""
        seen = self.best.get(series.run)
        return series.run not in self.helpers and (seen is None or seen.has(Nature.UNKNOWN))

    def is_sensitivity(self, seen: Interpretation) -> bool:
        """Whether it is a result on another rate or multiple, beside factors on the right one."""
        life = "standard" if seen.step.section in ("standard", "term") else "impaired"
        inputs = {slip.kind for slip in seen.slips if slip.step.endswith((".rate", ".multiple"))}
        factors = (f for name in ("assurance", "annuity") for f in self.shown(f"{life}.{name}"))
        return bool(inputs) and any(inputs - factor.kinds for factor in factors)

    def is_whole(self, seen: Interpretation) -> bool:
        """Whether it spans the ages asked for, as a premium in the option's workings does not."""
        asked = self.chain.ages_of(seen.step)
        return max(seen.ages[0] - asked[0], asked[-1] - seen.ages[-1]) < NEAR_IN_YEARS
