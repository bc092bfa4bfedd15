"""How a student has laid a series out: as an answer, as a working, or to one side."""

from collections import Counter, defaultdict

from ca2_workbook.marking.method.chain import RESULTS, STEPS, Nature
from ca2_workbook.marking.reading import labels
from ca2_workbook.marking.reading.attempt import Attempt
from ca2_workbook.marking.reading.series import SeriesPlace
from ca2_workbook.marking.reading.stated import Stated, cells_stating
from ca2_workbook.marking.tracing.interpretations import Interpretation, Trace
from ca2_workbook.spreadsheets.formulas import parse

_WIDEST_TABLE = 40
_SHARED = ("option.endowment", "option.annuity")  # the term assurance has the same columns


class Presentation:
    def __init__(self, attempt: Attempt, trace: Trace, stated: Stated) -> None:
        self._trace, self._stated = trace, stated
        self.has_blanks = bool(attempt.uncalculated)  # where the real answer may be
        self._plotted = [
            cells
            for chart in attempt.charts or ()
            for line in chart.lines
            for cells in parse(line.values, "").references
        ]
        self._width = Counter(series.table for series in trace.series)
        self._last_line = {series.table: series.line for series in trace.series}
        self._results: defaultdict[SeriesPlace, list[str]] = defaultdict(list)  # by table
        self._workings: defaultdict[str, set[SeriesPlace]] = defaultdict(set)  # tables, by section
        self._inputs: defaultdict[tuple[SeriesPlace, str], set[tuple[str, ...]]] = defaultdict(set)
        for key, step in STEPS.items():
            for seen in trace.shown(key):
                if step.is_result and not seen.has(Nature.HALFWAY):
                    self._results[seen.series.table].append(key)
                    inputs = tuple(slip.kind for slip in seen.slips if slip.is_input)
                    self._inputs[seen.series.table, key].add(inputs)
                elif not step.is_result and not seen.has(Nature.UNKNOWN) and key not in _SHARED:
                    self._workings[step.section].add(seen.series.table)

    def is_named(self, seen: Interpretation, by_heading: bool = False) -> bool:
        """Whether its labels say that it is the result that it has been taken for."""
        return RESULTS.get(labels.product_named(seen.series, by_heading) or "") == seen.step.key

    def how_far_aside(self, seen: Interpretation) -> int:
        """2 if headed as a check or the like; 1 if its table or sheet is, or varies an input."""
        is_in_grid = len(self._inputs[seen.series.table, seen.step.key]) > 2
        return max(labels.how_far_aside(seen.series), is_in_grid)

    def is_in_a_projection(self, seen: Interpretation) -> bool:
        """Whether its table has a line for every duration, among which some look like anything."""
        return self._width[seen.series.table] > _WIDEST_TABLE

    def prominence(self, seen: Interpretation) -> int:
        """2 in a table that is called the results; 1 on a chart, or beside the other results."""
        if labels.is_among_results(seen.series):
            return 2
        return int(self.is_charted(seen) or self.is_gathered(seen))

    def is_put_forward(self, seen: Interpretation) -> bool:
        """Whether a label or a chart, and not just its place, offers it as an answer."""
        return self.is_named(seen) or labels.is_among_results(seen.series) or self.is_charted(seen)

    def is_beside_another_result(self, seen: Interpretation) -> bool:
        return any(key != seen.step.key for key in self._results[seen.series.table])

    def is_charted(self, seen: Interpretation) -> bool:
        cell = seen.series.cell(seen.ages[len(seen.ages) // 2])
        return any(
            area.sheet == cell.sheet.upper() and area.holds(cell.at) for area in self._plotted
        )

    def is_gathered(self, seen: Interpretation) -> bool:
        """Whether its table is mostly results, and holds at least two of the others."""
        others = set(self._results[seen.series.table]) - {seen.step.key}
        return len(others) >= 2 and self._width[seen.series.table] <= 2 * (len(others) + 1)

    def is_bare(self, seen: Interpretation) -> bool:
        """Whether its table holds results and nothing else."""
        table = seen.series.table
        return len(self._results[table]) + bool(seen.likeness) >= self._width[table]

    def completes_the_results(self, seen: Interpretation) -> bool:
        """Whether it is the one series in a table of other results."""
        others = self._results[seen.series.table]
        is_last_place = len(others) + 1 == self._width[seen.series.table]
        return is_last_place and len(set(others)) >= 2 and seen.step.key not in others

    def ends_its_table(self, seen: Interpretation) -> bool:
        return self._last_line[seen.series.table] == seen.series.line

    def has_workings(self, seen: Interpretation) -> bool:
        """Whether its scenario was begun at all."""
        return bool(self._workings[seen.step.section])

    def is_amid_the_work(self, seen: Interpretation) -> bool:
        """Whether its table holds its own scenario's workings, or another result for its ages."""
        table = seen.series.table
        runs_on = seen.step.section == "option" and max(seen.series.rows) > seen.ages[-1]
        is_beside_result = bool(self._results[table]) and not runs_on
        return is_beside_result or table in self._workings[seen.step.section]

    def serves_the_option(self, seen: Interpretation) -> bool:
        """Whether it is a Scenario 1 or 2 premium, fetched into the option's workings."""
        table = seen.series.table
        is_there = table in self._workings["option"] or RESULTS["option"] in self._results[table]
        is_other = seen.step.section != "option"
        return (
            is_other and is_there and not self._trace.is_whole(seen) and not self.prominence(seen)
        )

    def is_headed_by_its_input(self, seen: Interpretation) -> bool:
        """Whether its own labels give the other input that it rests on, as in "at 5%"."""
        given = labels.numbers_over(seen.series)
        return any(slip.is_input and slip.used in given for slip in seen.slips)

    def states_its_input(self, seen: Interpretation) -> bool:
        """Whether it rests on another input that is there to be seen, as a sensitivity's would be.

        In a table of results it must be seen on the same sheet, or the figures are merely stale.
        """
        return any(
            cell.sheet == seen.series.axis.sheet or not labels.is_among_results(seen.series)
            for slip in seen.slips
            if slip.is_input and slip.used is not None
            for cell in cells_stating(self._stated, slip.used, slip.step.endswith("rate"))
        )
