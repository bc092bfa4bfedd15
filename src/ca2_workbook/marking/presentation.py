"""How a student has laid a series out: as an answer, as a working, or to one side."""

from collections import Counter, defaultdict

from ca2_workbook.marking.method.chain import RESULTS, STEPS, Nature
from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.reading.attempt import Attempt
from ca2_workbook.marking.reading.series import SeriesPlace
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.spreadsheets.formulas import parse

_WIDEST_TABLE = 40  # a wider one is a projection, among whose lines some look like anything
_MOST_VERSIONS = 2  # a table with a result on more inputs than this is a sensitivity test
_NOT_ITS_OWN = ("option.endowment", "option.annuity")  # the term assurance has the same columns


class Presentation:
    def __init__(self, attempt: Attempt, trace: Trace) -> None:
        self._trace = trace
        self._plotted = [
            cells
            for chart in attempt.charts or ()
            for line in chart.lines
            for cells in parse(line.values, "").references
        ]
        self._width = Counter(series.table for series in trace.series)
        self._results: defaultdict[SeriesPlace, list[str]] = defaultdict(list)  # by table
        self._workings: defaultdict[str, set[SeriesPlace]] = defaultdict(set)  # tables, by section
        self._inputs: defaultdict[tuple[SeriesPlace, str], set[tuple[str, ...]]] = defaultdict(set)
        for key, step in STEPS.items():
            for seen in trace.shown(key):
                if step.is_result and not seen.has(Nature.HALFWAY):
                    self._results[seen.series.table].append(key)
                    inputs = tuple(slip.kind for slip in seen.slips if slip.is_input)
                    self._inputs[seen.series.table, key].add(inputs)
                elif (
                    not step.is_result and not seen.has(Nature.UNKNOWN) and key not in _NOT_ITS_OWN
                ):
                    self._workings[step.section].add(seen.series.table)

    def is_named(self, seen: Interpretation, by_heading: bool = False) -> bool:
        """Whether its labels say that it is the result that it has been taken for."""
        return RESULTS.get(labels.product_named(seen.series, by_heading) or "") == seen.step.key

    def how_far_aside(self, seen: Interpretation) -> int:
        """2 if headed as a check or the like; 1 if its table or sheet is, or varies an input."""
        is_in_grid = len(self._inputs[seen.series.table, seen.step.key]) > _MOST_VERSIONS
        return max(labels.how_far_aside(seen.series), is_in_grid)

    def prominence(self, seen: Interpretation) -> int:
        """2 in a table that is called the results; 1 on a chart, or beside the other results."""
        if labels.is_among_results(seen.series):
            return 2
        return int(self._is_charted(seen) or self.is_gathered(seen))

    def is_put_forward(self, seen: Interpretation) -> bool:
        """Whether a label or a chart, and not just its place, offers it as an answer."""
        return self.is_named(seen) or labels.is_among_results(seen.series) or self._is_charted(seen)

    def is_gathered(self, seen: Interpretation) -> bool:
        """Whether its table is mostly results, and holds at least two of the others."""
        others = set(self._results[seen.series.table]) - {seen.step.key}
        return len(others) >= 2 and self._width[seen.series.table] <= 2 * (len(others) + 1)

    def is_bare(self, seen: Interpretation) -> bool:
        """Whether the rest of its table is results and nothing else."""
        is_counted = not seen.likeness and not seen.has(Nature.HALFWAY)
        table = seen.series.table
        return len(self._results[table]) + (not is_counted) >= self._width[table]

    def is_beside_another_result(self, seen: Interpretation) -> bool:
        return any(key != seen.step.key for key in self._results[seen.series.table])

    def has_workings(self, seen: Interpretation) -> bool:
        """Whether its scenario was begun at all."""
        return bool(self._workings[seen.step.section])

    def is_amid_the_work(self, seen: Interpretation) -> bool:
        """Whether its table holds its own scenario's workings, or another result for its ages."""
        table = seen.series.table
        runs_on = seen.step.section == "option" and max(seen.series.rows) > seen.ages[-1]
        is_there = (self._results[table] and not runs_on) or table in self._workings[
            seen.step.section
        ]
        return bool(is_there) and self._width[table] <= _WIDEST_TABLE

    def serves_the_option(self, seen: Interpretation) -> bool:
        """Whether it is a Scenario 1 or 2 premium, fetched into the option's workings."""
        if seen.step.section == "option" or self._trace.is_whole(seen) or self.prominence(seen):
            return False
        table = seen.series.table
        return table in self._workings["option"] or RESULTS["option"] in self._results[table]

    def _is_charted(self, seen: Interpretation) -> bool:
        sheet = seen.series.axis.sheet.upper()
        return any(area.sheet == sheet and seen.series.meets(area) for area in self._plotted)
