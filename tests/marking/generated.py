"""Seeded attempts in real formulas, whose layout and mistakes vary independently.

A formula names a column of any table: {q} at its own age, {q+1} a year on, {q+1:} summed from
there, {q@10} looked up by age ten years on, and {q~} looked up in a range that slides.
"""

import random
import re
from dataclasses import dataclass, field

import xlsxwriter

from ca2_workbook.spreadsheets.addresses import address, column_letters
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.spreadsheets.values import ErrorValue, Expression
from ca2_workbook.tables.built_in import am92

RESULTS = ("whole_life", "term", "impaired", "option")
ALL = frozenset(RESULTS)
INPUTS = {"i": 0.0425, "k": 2, "t": 0.3, "S": 10000, "other": 0.05}

RECURSION = {
    "q": "IF({l}>0,1-{l+1}/{l},1)",
    "A": "({q}+(1-{q})*{A+1})/(1+{i})",
    "a": "1+(1-{q})*{a+1}/(1+{i})",
}
COMMUTATION = {
    "q": "IF({l}>0,1-{l+1}/{l},1)",
    "D": "{l}/(1+{i})^{x}",
    "N": "{D:}",
    "C": "{l}*{q}/(1+{i})^({x}+1)",
    "M": "{C:}",
    "A": "{M}/{D}",
    "a": "{N}/{D}",
}
IMPAIRED = {
    "q2": "MIN(1,{k}*{q})",
    "A2": "({q2}+(1-{q2})*{A2+1})/(1+{i})",
    "a2": "1+(1-{q2})*{a2+1}/(1+{i})",
}
PREMIUMS = {
    "Ax": "{A@0}",
    "ax": "{a@0}",
    "whole_life": "{Ax}/{ax}",
    "E": "{l@10}/{l@0}/(1+{i})^10",
    "TA": "{A@0}-{E}*{A@10}",
    "ta": "{a@0}-{E}*{a@10}",
    "term": "{TA}/{ta}",
    "impaired": "{A2@0}/{a2@0}",
}
OPTION = {
    "Eo": "{l@10}/{l@0}/(1+{i})^10",
    "tao": "{a@0}-{Eo}*{a@10}",
    "Px": "{A@0}/{a@0}",
    "Py": "{A@10}/{a@10}",
    "new": "{S}*({A2@10}-{Py}*{a2@10})",
    "basic": "{S}*({A2@10}-{A@10}+{Px}*({a@10}-{a2@10}))",
    "cost": "{t}*{Eo}*({new}+{basic})",
    "option": "{cost}/{tao}",
}
HEADINGS = {
    "x": "Age",
    "l": "lx",
    "whole_life": "Whole life premium",
    "term": "Term premium",
    "impaired": "Impaired premium",
    "option": "Option premium",
    "cost": "EPV of cost",
    "part": "of which new policy",
    "check": "Check",
    "at5": "Whole life at 5%",
    "twice": "2 x standard",
}


@dataclass(frozen=True)
class Blunder:
    """Edits to the formulas or inputs, the results that they spoil, and the kind to be named."""

    kind: str
    spoils: frozenset
    edits: dict = field(default_factory=dict)  # a column's formula, or (old, new) within it
    inputs: dict = field(default_factory=dict)
    overtype: tuple = ()  # a column, an age and a factor
    method: str = ""  # the only method in which it can be made


def only(*results):
    return frozenset(results)


STANDARD, LOADED = only("whole_life", "term", "option"), only("impaired", "option")
BLUNDERS = {
    "claims at the start": Blunder(
        "claims_early",
        ALL,
        {"A": "{q}+(1-{q})*{A+1}/(1+{i})", "A2": "{q2}+(1-{q2})*{A2+1}/(1+{i})"},
        method="recursion",
    ),
    "C undiscounted": Blunder(
        "claims_early", STANDARD, {"C": ("({x}+1)", "{x}")}, method="commutation"
    ),
    "claims at once": Blunder(
        "claims_immediate", STANDARD, {"C": ("+1)", "+0.5)")}, method="commutation"
    ),
    "N from x+1": Blunder("arrears", STANDARD, {"N": "{D+1:}"}, method="commutation"),
    "arrears": Blunder("arrears", only("whole_life"), {"whole_life": "{Ax}/({ax}-1)"}),
    "a year older": Blunder("a_year_older", only("whole_life"), {"Ax": "{A@1}", "ax": "{a@1}"}),
    "q a year older": Blunder("a_year_older", LOADED, {"q2": "MIN(1,{k}*{q+1})"}),
    "4%": Blunder("interest_4%", ALL, inputs={"i": 0.04}),
    "4.52%": Blunder("interest_4.52%", ALL, inputs={"i": 0.0452}),
    "impaired at 4.5%": Blunder(
        "interest_4.5%", LOADED, dict.fromkeys(("A2", "a2"), ("(1+{i})", "1.045"))
    ),
    "term for life": Blunder("term_whole_life_annuity", only("term"), {"term": "{TA}/{ax}"}),
    "endowment": Blunder("endowment_assurance", only("term"), {"term": "({TA}+{E})/{ta}"}),
    "E undiscounted": Blunder("no_discount", only("term"), {"E": "{l@10}/{l@0}"}),
    "force": Blunder("force_multiplied", LOADED, {"q2": "1-(1-{q})^{k}"}),
    "premium doubled": Blunder(
        "premium_multiplied", only("impaired"), {"impaired": "{k}*{A@0}/{a@0}"}
    ),
    "standard annuity": Blunder("standard_annuity", only("impaired"), {"impaired": "{A2@0}/{a@0}"}),
    "trebled": Blunder("multiple_3", LOADED, inputs={"k": 3}),
    "new policy only": Blunder(
        "basic_policy_left_out", only("option"), {"basic": "0", "cost": "{t}*{Eo}*{new}"}
    ),
    "everyone opts": Blunder("take_up_100%", only("option"), {"cost": ("{t}*", "")}),
    "option for life": Blunder("option_paid_for_life", only("option"), {"option": "{cost}/{a@0}"}),
    "entry age rate": Blunder("new_policy_at_entry_age", only("option"), {"Py": "{Px}"}),
    "no survival": Blunder("no_survival", only("option"), {"cost": ("{Eo}", "(1+{i})^(-10)")}),
    "sliding": Blunder("sliding_range", only("whole_life"), {"Ax": "{A~}"}),
    "overtyped result": Blunder("overtyped", only("term"), overtype=("term", 65, 1.04)),
    "overtyped q": Blunder("overtyped", LOADED, overtype=("q2", 72, 1.5)),
    "overtyped factor": Blunder("overtyped", LOADED, overtype=("a2", 75, 0.9)),
    "odd annuity": Blunder("unknown", LOADED, {"a2": ("1+(1-{q2})", "0.97+(1-{q2})")}),
    "odd term": Blunder("unknown", only("term"), {"TA": ("{E}*", "0.995*{E}*")}),
}


@dataclass(frozen=True)
class Layout:
    method: str = "recursion"
    sheets: str = "many"  # or "stacked" or "side by side", on one
    across: bool = False
    first_age: int = 17
    unit: int = 1000
    pence: bool = False
    step: int = 1
    repeated: bool = False
    headings: str = "plain"  # or "cryptic", "misleading" or "none"
    scratch: bool = False
    finished: int = 4  # how many of the results were reached
    stored: str = "both"  # or only "formulas" or "values"
    chart: bool = False

    @classmethod
    def drawn(cls, rng):
        unit = rng.choice([1, 100, 1000, 1000, 10_000, 100_000])
        return cls(
            rng.choice(["recursion", "commutation"]),
            rng.choice(["many", "stacked", "side by side"]),
            rng.random() < 0.25,
            rng.choice([17, 50]),
            unit,
            unit > 1 and rng.random() < 0.3,
            rng.choice([1, 1, 1, 5]),
            rng.random() < 0.4,
            rng.choice(["plain", "cryptic", "misleading", "none"]),
            rng.random() < 0.5,
            rng.choice([4, 4, 4, 4, 3, 2]),
            rng.choice(["both", "both", "formulas", "values"]),
            rng.random() < 0.5,
        )


def seeded(seed):
    """A layout, and up to two mistakes that do not edit the same column or input."""
    rng = random.Random(seed)
    layout = Layout.drawn(rng)
    possible = [name for name, b in BLUNDERS.items() if b.method in ("", layout.method)]
    while True:
        names = rng.sample(possible, rng.choice([0, 1, 1, 1, 2, 2]))
        chosen = [BLUNDERS[name] for name in names]
        touched = [
            key for b in chosen for key in {*b.edits, *b.inputs, *b.overtype[:1], b.kind[:8]}
        ]
        if len(touched) == len(set(touched)):
            return layout, names


class Attempt:
    """The workbook, with `key`: each result's verdict, and the kinds of mistake behind it."""

    def __init__(self, layout=None, mistakes=(), extra=None):
        """`extra` adds tables, as {sheet: {heading: formula}}."""
        self.layout = layout = layout or Layout()
        blunders = [BLUNDERS[name] for name in mistakes]
        self.cells, self.places, self._foot = {}, {}, {}
        inputs = INPUTS | {key: value for b in blunders for key, value in b.inputs.items()}
        tables = self._tables(blunders, extra or {})
        self._place(inputs, tables)
        for name, (ages, columns) in tables.items():
            for key, formula in columns.items():
                self._fill(name, ages, key, formula)
        self._calculate()
        for key, age, factor in (b.overtype for b in blunders if b.overtype):
            if key in self.places:
                self.overtype(key, age, factor)
        self.key = {
            result: ("missing", [])
            if result not in self.places
            else (
                "wrong" if (kinds := [b.kind for b in blunders if result in b.spoils]) else "right",
                kinds,
            )
            for result in RESULTS
        }

    def _tables(self, blunders, extra):
        layout = self.layout
        factors = RECURSION if layout.method == "recursion" else COMMUTATION
        formulas = factors | IMPAIRED | PREMIUMS | OPTION
        for key, edit in (item for b in blunders for item in b.edits.items()):
            formulas[key] = edit if isinstance(edit, str) else formulas[key].replace(*edit)
        for result in RESULTS:
            scaled = formulas[result] if result == "option" else f"{layout.unit}*{formulas[result]}"
            formulas[result] = f"ROUND({scaled},2)" if layout.pence else scaled

        def table(ages, keys):
            return ages, {key: formulas[key] for key in keys}

        life, priced = range(layout.first_age, 121), range(50, 91, layout.step)
        tables = {
            "Life": table(life, factors),
            "Impaired": table(life, IMPAIRED),
            "Premiums": table(priced, PREMIUMS),
            "Option": table(range(50, 81, layout.step), OPTION),
        }
        tables["Life"] = life, {"l": None} | tables["Life"][1]
        if layout.finished < 4:
            tables["Option"] = table(tables["Option"][0], list(OPTION)[:4])
        if layout.finished < 3:
            del tables["Impaired"], tables["Premiums"][1]["impaired"]
        if layout.scratch:
            tables["Premiums"][1]["check"] = "{A@0}+{a@0}*{i}/(1+{i})"
            tables["Other"] = (
                life,
                {
                    "A5": "({q}+(1-{q})*{A5+1})/(1+{other})",
                    "a5": "1+(1-{q})*{a5+1}/(1+{other})",
                    "at5": "1000*{A5}/{a5}",
                    "mu": "1000*{q}",
                },
            )
            if layout.finished == 4:
                tables["Option"][1]["part"] = "{t}*{Eo}*{new}/{tao}"
        if layout.repeated:
            copies = {f"copy_{r}": f"{{{r}}}" for r in RESULTS[: min(layout.finished, 3)]}
            tables["Results"] = priced, copies
        return tables | {name: (priced, columns) for name, columns in extra.items()}

    def _place(self, inputs, tables):
        layout, many = self.layout, self.layout.sheets == "many"
        named = layout.headings == "plain"
        sheet = "Inputs" if many and named else "Sheet1"
        for row, (key, value) in enumerate(inputs.items()):
            self._put(sheet, row, 1, float(value))
            self._put(sheet, row, 0, key)
            self.places[key] = sheet, row, 1, None
        top, left = 8, 0
        for number, (name, (ages, columns)) in enumerate(tables.items(), 2):
            if (
                many
                or name == "Results"
                or name not in ("Life", "Impaired", "Premiums", "Option", "Other")
            ):
                sheet, top, left = name if named else f"Sheet{number}", 3, 0
            for line, key in enumerate([f"x{name}", *columns], left):
                self.places[key] = sheet, top, line, ages
                self._put(sheet, top - 1, line, self._heading("x" if line == left else key, line))
            for row, age in enumerate(ages, top):
                self._put(sheet, row, left, float(age))
            if layout.sheets == "stacked":
                top += len(ages) + 5
            else:
                left += len(columns) + 2

    def _heading(self, key, line):
        plain = HEADINGS.get(key.removeprefix("copy_"), key)
        swapped = {"Term premium": "Impaired premium", "Impaired premium": "Term premium"}
        styles = {"plain": plain, "cryptic": f"c{line}", "misleading": swapped.get(plain, plain)}
        return styles.get(self.layout.headings)

    def _at(self, row, line):
        return (line, row) if self.layout.across else (row, line)

    def _put(self, sheet, row, line, content):
        if content is not None:
            self.cells.setdefault(sheet, {})[self._at(row, line)] = content

    def _address(self, row, line, fixed=False):
        row, column = self._at(row, line)
        return f"${column_letters(column)}${row + 1}" if fixed else address(row, column)

    def cell(self, key, age):
        sheet, top, line, ages = self.places[key]
        return sheet, self._at(top + ages.index(age), line)

    def _fill(self, table, ages, key, formula):
        sheet, top, line, _ = self.places[key]
        for row, age in enumerate(ages, top):
            if formula is None:
                self._put(sheet, row, line, am92().lives(age))
                continue

            def reference(match, age=age):
                return self._reference(table, age, *match.groups())

            text = re.sub(r"\{(\w+)(?:([+@~])(\d*))?(:)?\}", reference, formula)
            self._put(sheet, row, line, Expression("=" + text.replace(f"'{sheet}'!", "")))

    def _reference(self, table, age, key, how, years, onward):
        sheet, top, line, ages = self.places[f"x{table}" if key == "x" else key]
        if ages is None:
            return f"'{sheet}'!{self._address(top, line, fixed=True)}"
        if how in ("@", "~"):
            slide = self.places[f"x{table}"][3].index(age) if how == "~" else 0
            ends = (self._address(top + n + slide, line, how == "@") for n in (0, len(ages) - 1))
            place = f"{self._reference(table, age, 'x', None, '', None)}+{years or 0}-{ages[0] - 1}"
            return f"INDEX('{sheet}'!{':'.join(ends)},{place})"
        cell = f"'{sheet}'!{self._address(top + ages.index(age) + int(years or 0), line)}"
        return f"SUM({cell}:{self._address(top + len(ages), line, True)})" if onward else cell

    def _calculate(self):
        calculation = Calculation(self.cells, {}, {})
        self.values = {
            sheet: {at: calculation.at(sheet, at) for at in cells}
            for sheet, cells in self.cells.items()
        }

    def overtype(self, key, age, factor):
        sheet, at = self.cell(key, age)
        self.cells[sheet][at] = float(f"{self.values[sheet][at] * factor:.4g}")
        self._calculate()

    def save(self, path):
        with xlsxwriter.Workbook(path) as workbook:
            for name, cells in self.cells.items():
                sheet = workbook.add_worksheet(name)
                for at, content in cells.items():
                    value = self.values[name][at]
                    is_live = self.layout.stored != "values" or isinstance(value, ErrorValue)
                    if isinstance(content, Expression) and is_live:
                        stored = 0 if self.layout.stored == "formulas" else value or 0
                        sheet.write_formula(*at, content, None, stored)
                    else:
                        sheet.write(*at, value)
            if self.layout.chart:
                chart = workbook.add_chart({"type": "line"})
                (name, first), (_, last) = self.cell("whole_life", 50), self.cell("whole_life", 90)
                chart.add_series({"values": [name, *first, *last]})
                sheet.insert_chart("Z1", chart)
        return path
