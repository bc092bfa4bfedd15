"""Seeded sequences of edits, with their own account of where every cell ends up."""

import random

from pytest import approx

from ca2_workbook.audit.inspection import audit
from ca2_workbook.audit.opening import open_workbook
from ca2_workbook.spreadsheets.addresses import address, column_letters, position
from ca2_workbook.spreadsheets.formulas import parse

LINES = ("row", "column")
FAULTS = (
    "overwritten",
    "altered",
    "cleared",
    "constant",
    "deleted row",
    "deleted column",
    "name",
    "deleted chart",
    "replotted chart",
)
HARMLESS, INSIDE, CUT = "harmless", "row inside a range", "cut and pasted"
_ROOM = 3000  # lines followed on each sheet


class Original:
    def __init__(self, path):
        self.path = path
        _, sheets, _, self.record = open_workbook(path)
        self.sheets = {sheet.name: sheet for sheet in sheets}
        formulas = [
            (run.formula, name)
            for name, sheet in self.record.sheets.items()
            for run in sheet.formulas
            if not run.meaning.startswith("Check")
        ]
        formulas += [(str(area), "") for area in self.record.areas.values()]
        # A line outside all of these tables and ranges cannot harm the model.
        self.ranges = {cells for formula in formulas for cells in parse(*formula).references}
        self.charted = [name for name in self.sheets if self.sheets[name].drawing]


class Sequence:
    def __init__(self, original, seed, kind):
        self.original, self.kind, self.edits = original, kind, []
        self._random = random.Random(f"{seed} {kind}")
        self.names = {name: name for name in original.sheets}
        # Each of today's lines holds its number as built, or None.
        self._lines = {(s, line): list(range(_ROOM)) for s in self.names for line in LINES}
        self._is_named = lambda report: not report.findings
        self._pasted = lambda sheet, at: at
        steps = [self._insert] * self._random.randint(2, 8)
        steps += self._random.sample([self._rename, self._comment, self._new_interest], 2)
        if kind == CUT:  # with no new rate of interest, so that any figure that moves is spoilt
            steps = [self._insert] * self._random.randint(0, 8) + [self._rename]
        elif kind == INSIDE:
            steps = [*[self._insert] * 3, lambda: self._insert(inside=True)]
        elif kind != HARMLESS:
            steps.append(getattr(self, "_" + kind.replace(" ", "_")))
        self._random.shuffle(steps)
        for step in steps:
            step()
        if kind == CUT:
            self._cut()

    def place(self, sheet, at):
        lines = (self._lines[sheet, line].index(n) for line, n in zip(LINES, at, strict=True))
        return self._pasted(sheet, tuple(lines))

    def judge(self, saved):
        """What should have been found, whether the audit found just that, and its report."""
        report = audit(saved)
        if self.kind == INSIDE and self._moves_a_figure(saved):
            return "breaking insertion", self._is_named(report), report
        if self.kind == CUT and self._moves_a_figure(saved):
            return "breaking paste", self._is_named(report), report
        if self.kind in (HARMLESS, INSIDE, CUT):
            return self.kind, not report.findings and report.recalculation.agrees is True, report
        return self.kind, self._is_named(report), report

    def _moves_a_figure(self, saved):
        """By LibreOffice's own calculation. Row numbers and the checks' verdicts may change."""
        now = {sheet.name: sheet.values for sheet in open_workbook(saved).sheets}
        for name, built in self.original.record.sheets.items():
            stored = self.original.sheets[name].values
            for run in (run for run in built.formulas if not run.meaning.startswith("Check")):
                for at in ((row, run.column) for row in range(run.row, run.row + run.rows)):
                    old, new = stored[at], now[self.names[name]].get(self.place(name, at))
                    is_figure = isinstance(old, float) and not old.is_integer()
                    if is_figure and new != approx(old, rel=1e-7, abs=1e-7):
                        return True
        return False

    def _do(self, action, sheet, *arguments):
        self.edits.append((action, self.names[sheet], *arguments))

    def _sheet(self):
        return self._random.choice(list(self.names))

    def _extent(self, sheet, axis):
        return max(at[axis] for at in self.original.sheets[sheet].values) + 1

    def _is_outside_ranges(self, sheet, axis, before):
        spans = (
            cells[1 + axis :: 2] for cells in self.original.ranges if cells.sheet == sheet.upper()
        )
        return not any(first < before <= last for first, last in spans)

    def _insert(self, inside=False):
        draw = self._random
        while True:
            sheet, axis = self._sheet(), 0 if inside else draw.randrange(2)
            line, before = LINES[axis], draw.randrange(self._extent(sheet, axis))
            lines = self._lines[sheet, line]
            if before in lines and self._is_outside_ranges(sheet, axis, before) != inside:
                break
        at, count = lines.index(before), draw.choice([1, 1, 1, 2, 3, 30])
        lines[at:at] = [None] * count
        self._do("insert", sheet, line, at, count)
        filling = draw.choice([None, None, "My note", 12.5, "=1+1", "=$A$1", "copy"])
        if filling == "copy" and axis == 1:
            self._do("copy", sheet, line, at + count, at)
        elif filling:
            across = self._extent(sheet, 1 - axis)
            for other in draw.sample(range(across), min(across, draw.choice([1, 3, 40]))):
                self._do("type", sheet, *((other, at) if axis else (at, other)), filling)
        if inside:
            self._is_named = lambda report: self._names_line(report, sheet, line, before, -1)

    def _cut(self):
        """Some whole columns of a table, or some rows of single cells, go to an empty place."""
        draw = self._random
        sheet, at = self._cell(lambda sheet: sheet.formulas)
        run = next(
            run
            for run in self.original.record.sheets[sheet].formulas
            if run.column == at[1] and run.row <= at[0] < run.row + run.rows
        )
        first = (max(0, run.row - draw.choice([0, 3])), draw.randint(0, run.column))
        last = (run.row + run.rows - draw.choice([0, 1]), run.column + draw.randint(0, 3))
        (top, left), (bottom, right) = self.place(sheet, first), self.place(sheet, last)
        down, across = draw.choice([(0, 300), (7, 300), (1500, 0)])

        def pasted(name, at):
            is_inside = name == sheet and top <= at[0] <= bottom and left <= at[1] <= right
            return (at[0] + down, at[1] + across) if is_inside else at

        name, self._pasted = self.names[sheet], pasted
        self.edits.append(
            ("move", (name, top, left, bottom, right), (name, top + down, left + across))
        )
        self._is_named = lambda report: (
            {(f.sheet, "moved here" in f.message) for f in report.findings} == {(name, True)}
        )

    def _names_line(self, report, sheet, line, built, step):
        """Whether the one finding takes in the line that is this far from a built one."""
        if [(f.kind, f.sheet) for f in report.findings] != [("structure", self.names[sheet])]:
            return False
        lines = self._lines[sheet, line]
        ends = report.findings[0].address.split(":")
        first, last = (int(end) - 1 if line == "row" else position(f"{end}1")[1] for end in ends)
        target = lines.index(built) + step
        # Beside new or blank lines, a deleted one has no single place.
        slack = 0
        while step == 0 and target - slack > 0 and lines[target - slack - 1] is None:
            slack += 1
        return first <= target and target - slack <= last

    def _rename(self):
        sheet = self._sheet()
        name = f"Tom's {sheet}"[:31].strip()  # the longest that a file can hold
        self._do("rename", sheet, name)
        self.names[sheet] = name

    def _comment(self):
        self._do("comment", self._sheet(), 0, 0, "Looked at")

    def _new_interest(self):
        sheet, *at, _ = self.original.record.areas["interest_rate"]
        if all(n in self._lines[sheet, line] for line, n in zip(LINES, at, strict=True)):
            self._do("type", sheet, *self.place(sheet, at), 0.055)

    def _cell(self, runs_of):
        """Any cell of a sheet's runs, each run being as likely as another."""
        sheets = self.original.record.sheets
        sheet, run = self._random.choice([(s, r) for s in sheets for r in runs_of(sheets[s])])
        rows = len(run.values) if hasattr(run, "values") else run.rows
        return sheet, (run.row + self._random.randrange(rows), run.column)

    def _plant(self, action, content, sheet, at):
        self._do(action, sheet, *self.place(sheet, at), content)

        def is_named(report):
            planted = (self.kind, self.names[sheet], address(*self.place(sheet, at)))
            found = [(f.kind, f.sheet, f.address) for f in report.findings if f.kind != "error"]
            return found == [planted]

        self._is_named = is_named

    def _formula(self):
        return self._cell(lambda sheet: [r for r in sheet.formulas if r.role != "input"])

    def _overwritten(self):
        self._plant("type", 0.123, *self._formula())

    def _altered(self):
        self._plant("append", "*1.01", *self._formula())

    def _cleared(self):
        self._plant("type", None, *self._formula())

    def _constant(self):
        fixed = self._cell(lambda sheet: [r for r in sheet.typed if r.role == "fixed"])
        self._plant("type", 77.7, *fixed)

    def _deleted_row(self):
        self._delete(0, *self._cell(lambda sheet: [r for r in sheet.formulas if r.rows > 1]))

    def _deleted_column(self):
        self._delete(1, *self._cell(lambda sheet: [r for r in sheet.formulas if r.rows > 1]))

    def _delete(self, axis, sheet, at):
        line, lines = LINES[axis], self._lines[sheet, LINES[axis]]
        self._do("delete", sheet, line, lines.index(at[axis]), 1)
        lines.remove(at[axis])
        self._is_named = lambda report: self._names_line(report, sheet, line, at[axis] + 1, 0)

    def _name(self):
        name = self._random.choice([name for name in self.original.record.names if "!" not in name])
        quoted = self.names["About"].replace("'", "''")
        self.edits.append(("define", name, f"$'{quoted}'.$Z$99"))
        self._is_named = lambda report: (
            [name in f.message for f in report.findings if f.kind != "error"] == [True]
        )

    def _deleted_chart(self):
        self._chart_fault("chart deleted", "delete_chart")

    def _replotted_chart(self):
        quoted = self.names["Parameters"].replace("'", "''")
        letter = column_letters(self._random.randrange(5))
        self._chart_fault("other cells", "replot", f"$'{quoted}'.${letter}$5:${letter}$15")

    def _chart_fault(self, said, action, *arguments):
        sheet = self._random.choice(self.original.charted)
        self._do(action, sheet, 0, *arguments)
        self._is_named = lambda report: (
            [(f.kind, f.sheet, said in f.message) for f in report.findings]
            == [("chart", self.names[sheet], True)]
        )
