"""A life of any age in formulas: its typed cells, its years of age, and its chance of being alive.

A topic calls `add_to`, puts `table` on any sheet with the question's key, and then has the columns
of `alive_at` for any times of 0 or more. It needs `thresholds.OF_A_LIFE` among its settings.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import floor

from ca2_workbook.layout.blocks import Column, Formula, Link, Table
from ca2_workbook.tables.life_table import RADIX
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.life_at_any_age import LifeAtAnyAge
from ca2_workbook.topics.shared.table_sheets import LAWS, LawFormulas, sheet_name
from ca2_workbook.topics.shared.typed_cells import TypedCells, fixed, in_year, typed

_LOADINGS = {
    "force_multiple": ("Force multiple", "λ", "times μ"),
    "mortality_multiple": ("Mortality multiple", "κ", "times q"),
    "extra_force": ("Extra force of mortality", "φ", "a year"),
}
# The chance of living for the part s of a year of age.
_WITHIN_THE_YEAR = {
    "udd": ("(1-{s}*{q})", "(1 − s q)"),
    "constant_force": ("IF({s}<[rounding],1,(1-{q})^{s})", "(1 − q)ˢ"),
    "balducci": ("IF({s}<[rounding],1,(1-{q})/(1-{q}+{s}*{q}))", "(1 − q) / (1 − (1 − s) q)"),
}
# A law's force of mortality, summed over the t years up to age y.
_GOMPERTZ = "[B]*[c]^{y}*(1-[c]^-{t})/LN([c])"
_HAZARDS = {
    "makeham": ("[A]*{t}+" + _GOMPERTZ, "A t + B cˣ (cᵗ − 1) / ln c"),
    "gompertz": (_GOMPERTZ, "B cˣ (cᵗ − 1) / ln c"),
    "weibull": ("[u]*({y}^([n]+1)-({y}-{t})^([n]+1))", "u ((x + t)ⁿ⁺¹ − xⁿ⁺¹)"),
    "de_moivre": (
        "IF({y}<[omega]-[rounding],{alpha}LN(1+{t}/([omega]-{y})),[vast])",
        "α ln((ω − x) / (ω − x − t))",
    ),
    "constant_force": ("[mu]*{t}", "μ t"),
}


class TypedLife:
    """What the two routes have in common. `within` is as for `TypedCells.add`."""

    def __init__(
        self, question: Question, life: LifeAtAnyAge, within: str = "", is_age_live: bool = True
    ) -> None:
        self.question, self.life, self.within = question, life, within
        self.prefix = within or "life_"  # of its columns' keys
        self._is_age_live = is_age_live

    def add_to(self, cells: TypedCells, whose: str = "", symbol: str = "x") -> None:
        """`whose` ends each label, as ", first life" does."""
        life, within = self.life, self.within
        if self._is_age_live:
            cells.add("age", f"Exact age{whose}", life.age, "general", symbol, "years", within)
        else:
            cells.fix(f"{within}age", f"Age{whose}", life.age, symbol)
        for key, steps in life.loadings.items():
            label, letter, unit = _LOADINGS[key]
            cells.add(key, label + whose, steps, "general", letter, unit, within)
        if life.age_rating:
            cells.fix(f"{within}age_rating", f"Age rating{whose}", life.age_rating, "r")
        if life.selected_at is not None:
            cells.fix(f"{within}selected_at", f"Age at selection{whose}", life.selected_at)
        if life.select and life.mortality.table.select:
            cells.fix(
                f"{within}period", f"Select period{whose}", life.mortality.table.select.period
            )

    @property
    def link(self) -> Link:
        """To its life table, for the first sheet's words."""
        name = self.life.mortality.table.name + ", select" * self.life.select
        return Link(sheet_name(self.life.mortality), name)

    @property
    def select_tables(self) -> list[int]:
        """For the topic's `Model`."""
        return [self.life.mortality.number] * self.life.select

    def warnings(self, term: int | None = None) -> list[str]:
        """`term` is given if a result rests on the deaths within it."""
        warning = self.life.mortality.table.rounding_warning(floor(self.life.rated_age), term)
        return [warning] if warning else []

    def term(self, key: str) -> str:
        return fixed(self.question, self.within + key)

    def given(self, key: str) -> str:
        return typed(self.question, self.within + key)

    @property
    def age(self) -> str:
        return self.given("age") if self._is_age_live else self.term("age")

    @property
    def whole_age(self) -> str:
        return f"INT({self.age})" if self._is_age_live else self.age

    def rated(self, age: str) -> str:
        return f"{age}+{self.term('age_rating')}" if self.life.age_rating else age

    def ref(self, key: str, part: str = "") -> str:
        """The reference to one of its columns."""
        return f"[{self.prefix}{key}{':' * bool(part)}{part}]"

    def loading(self, key: str) -> str:
        """The reference to its value in the row's year, or "" if it was not given."""
        steps = self.life.loadings.get(key, ())
        return self.ref(key) if steps[1:] else self.given(key) * len(steps)

    @property
    def may_become_certain(self) -> bool:
        mortality = self.life.mortality
        return self.life.is_multiplied or bool(mortality.endless_law and not mortality.is_constant)

    def stepped_loadings(self, year: str) -> Iterator[Column]:
        for key, steps in self.life.loadings.items():
            if steps[1:]:
                label, letter, unit = _LOADINGS[key]
                yield Column(
                    self.prefix + key,
                    label,
                    symbol=letter,
                    unit=unit,
                    formula=in_year(self.question, self.within + key, steps, f"{year}+1"),
                    method="The step that applies in this year.",
                    style="general",
                )

    def on_its_law(self, formula: str) -> str:
        """With the law's parameters taken from its sheet, and [age] from its own column."""
        return LawFormulas.on(self.life.mortality, formula).replace("[age]", self.ref("age"))


class LifeCells(TypedLife):
    """The model's columns."""

    def rates(self, year: str, x: str = "x") -> list[Column]:
        """Its whole age and, last, its loaded death rate `q`, by a column of years from 0."""
        age = Column(
            f"{self.prefix}age",
            "Rated age" if self.life.age_rating else "Age",
            symbol=f"{x} + t",
            unit="years",
            formula=f"{self.rated(self.whole_age)}+{year}",
            method="The whole age at which the death rate is taken.",
            style="whole",
            width=8,
        )
        *earlier, last = self._loaded(list(self._standard(year)))
        rate = replace(last, key=f"{self.prefix}q", heading="Death rate", symbol="q")
        return [age, *self.stepped_loadings(year), *earlier, rate]

    def _rate(self, key: str, heading: str, formula: str, notation: str, method: str) -> Column:
        return Column(
            self.prefix + key,
            heading,
            unit="a year",
            formula=formula,
            notation=notation,
            method=method,
        )

    def _standard(self, year: str) -> Iterator[Column]:
        life, mortality, age = self.life, self.life.mortality, self.ref("age")
        if mortality.endless_law:
            law = LAWS[mortality.endless_law.name]
            method = "The law's force of mortality, summed over this year of age."
            force = self.on_its_law(law.force)
            yield self._rate("force", "Force over the year", force, law.notation, method)
            power = self.loading("force_multiple")
            rate = f"1-EXP(-{self.ref('force')}{f'*{power}' * bool(power)})"
            notation = f"1 − exp(−{'λ ' * bool(power)}∫μ)"
            yield self._rate("standard", "By the law", rate, notation, "From its force.")
            return
        rate = f"LOOKUP({age},[{mortality.key}.age:all],[{mortality.key}.qx:all])"
        method = "The table's ultimate rate at this age. It is 1 past the table's end."
        if life.select:
            if life.selected_at is not None:
                since = f"{self.whole_age}-{self.term('selected_at')}+{year}"
                words = "Whole years since the life was selected."
                duration = self._rate("since", "Since selection", since, "", words)
                yield replace(duration, unit="years", style="whole")
                year = self.ref("since")
            words = "For its age at selection. Only those within the select period are used."
            yield self._rate("select", "Select rate", self._select_rate(year), "", words)
            rate = f"IF({year}<{self.term('period')},{self.ref('select')},{rate})"
            method = "The select rate while the select period lasts, and then the ultimate rate."
        yield self._rate("standard", "Before loading", rate, "", method)

    def _select_rate(self, since: str) -> str:
        key, select = self.life.mortality.select_key, self.life.mortality.table.select
        assert select
        if len(select.ages) * select.period == 1:  # not every program can look in a single cell
            return f"[{key}.year0:first]"
        row = f"MATCH({self.ref('age')}-{since},[{key}.age:all],0)" if select.ages[1:] else "1"
        rates = f"[{key}.year0..{key}.year{select.period - 1}]"
        return f"INDEX({rates},{row},MIN({since}+1,{self.term('period')}))"

    def _loaded(self, columns: list[Column]) -> list[Column]:
        law, q = self.life.mortality.endless_law, f"[{columns[-1].key}]"
        if (power := self.loading("force_multiple")) and not law:
            formula, method = f"1-(1-{q})^{power}", "The force of mortality is multiplied."
            columns.append(self._rate("power", "Force scaled", formula, "1 − (1 − q)^λ", method))
            q = self.ref("power")
        if self.may_become_certain:
            highest = scaled = q
            notation, method = "", "A rate that is all but 1 is taken as 1."
            if multiple := self.loading("mortality_multiple"):
                scaled, notation = f"{multiple}*{q}", "min(1, κ q)"
                highest = scaled if law else f"{q}*MAX(1,{multiple})"
                method = "The rate times the multiple. A table's certain death stays certain."
            formula = f"IF({highest}<[near_certainty],{scaled},1)"
            columns.append(self._rate("times", "At most 1", formula, notation, method))
            q = self.ref("times")
        if extra := self.loading("extra_force"):
            formula, method = f"1-(1-{q})*EXP(-{extra})", "Survival falls by the extra force."
            columns.append(self._rate("extra", "", formula, "1 − (1 − q) exp(−φ)", method))
        return columns

    @property
    def table(self) -> Table:
        """Its years of age. The last column is `later`, whose first row is l at its exact age."""
        life, key, years = self.life, self.life.mortality.key, range(self.life.years + 1)
        year = Column(
            f"{self.prefix}year",
            "Year",
            symbol="t",
            values=years,
            method="Whole years since the life's last birthday.",
            style="whole",
            width=7,
        )
        age, *workings, rate = self.rates(self.ref("year"))
        printed = Formula(f"LOOKUP({self.ref('age')},[{key}.age:all],[{key}.lx:all])")
        lives = Column(
            f"{self.prefix}lives",
            "Survivors",
            symbol="l",
            formula=f"{self.ref('lives', 'previous')}*(1-{self.ref('q', 'previous')})",
            opening=RADIX if life.select or life.mortality.law else printed,
            notation="l (1 − q) of the year before",
            method="At each whole age. They start from the table's own lx, or from a radix.",
            style="lives",
            width=14,
        )
        age, rate, lives = (
            replace(one, name=f"{self.question.key}_{one.key}") for one in (age, rate, lives)
        )
        columns = [year, age, *workings, rate, lives]
        if life.approximation != "exact":
            part = f"MOD({self.age},1)"
            later = self.interpolated(f"{self.prefix}later", self.prefix, life.approximation, part)
            columns.append(replace(later, heading="Survivors, t years from now", symbol="lₓ₊ₜ"))
        return Table(years, columns)

    def alive_at(self, time: str, key: str = "alive") -> list[Column]:
        """Workings and, last, the column `key`: the chance of being alive at each time."""
        if self.life.approximation == "exact":
            return [self.attained(time, f"{key}_"), *self.by_its_law(time, f"{key}_", key)]
        now = self.interpolated(f"{key}_now", f"{key}_", self.life.approximation, f"[{key}_part]")
        chance = _chance(key, f"[{now.key}]/{self.ref('later', 'first')}", "lₓ₊ₜ / lₓ")
        return [*self.located(time, f"{key}_"), now, chance]

    def attained(self, time: str, at: str) -> Column:
        return Column(
            f"{at}age",
            "Rated age then" if self.life.age_rating else "Age then",
            symbol="x + t",
            unit="years",
            formula=f"{self.rated(self.age)}+{time}",
            method="The exact age at that time.",
            style="annuity",
            width=9,
        )

    def located(self, time: str, at: str) -> list[Column]:
        """Where each time falls among the years of age. Their keys start with `at`."""

        def found(key: str) -> str:
            return f"LOOKUP([{at}whole],{self.ref('age', 'all')},{self.ref(key, 'all')})"

        whole = Column(
            f"{at}whole",
            "Last birthday",
            symbol="y",
            unit="years",
            formula=f"INT([{at}age]+[rounding])",
            method="The whole part of that age.",
            style="whole",
            width=9,
        )
        part = Column(
            f"{at}part",
            "Time since",
            symbol="s",
            unit="of a year",
            formula=f"MAX(0,[{at}age]-[{at}whole])",
            method="The rest of that age.",
            style="annuity",
            width=9,
        )
        rate = Column(
            f"{at}q", "Death rate", symbol="q", formula=found("q"), method="For that year of age."
        )
        lives = Column(
            f"{at}lives",
            "Survivors at that birthday",
            symbol="l",
            formula=found("lives"),
            method="From the years of age.",
            style="lives",
        )
        columns = [self.attained(time, at), whole, part, rate]
        if not self.life.goes_on:
            return [*columns, lives]
        beyond = Column(
            f"{at}beyond",
            "Survival past the rows",
            formula=f"IF([{at}q]<1,(1-[{at}q])^MAX(0,[{at}whole]-MAX({self.ref('age', 'all')})),1)",
            method="After the last of the years of age, its death rate goes on.",
        )
        return [*columns, beyond, replace(lives, formula=f"{lives.formula}*[{at}beyond]")]

    @staticmethod
    def interpolated(key: str, at: str, approximation: str, part: str) -> Column:
        formula, notation = _WITHIN_THE_YEAR[approximation]
        return Column(
            key,
            "Survivors then",
            symbol="lₓ₊ₜ",
            formula=f"[{at}lives]*" + formula.format(s=part, q=f"[{at}q]"),
            notation=f"l {notation}",
            method="Those at the last birthday who live for the part s of that year of age.",
            style="lives",
        )

    def by_its_law(self, time: str, at: str, key: str) -> list[Column]:
        """The chance of being alive, under `exact`. It reads the column from `attained`."""
        law = self.life.mortality.law
        assert law
        formula, notation = _HAZARDS[law.name]
        alpha = self.on_its_law("[alpha]*") * ("alpha" in law.parameters)
        hazard = Column(
            f"{at}hazard",
            "Force until then",
            symbol="∫μ",
            formula=self.on_its_law(formula).format(y=f"[{at}age]", t=time, alpha=alpha),
            notation=notation if alpha else notation.removeprefix("α "),
            method="The law's force of mortality, summed from now until that time.",
            style="general",
        )
        total, in_symbols = f"-[{at}hazard]", "−∫μ"
        if power := self.loading("force_multiple"):
            total, in_symbols = f"{total}*{power}", "−λ ∫μ"
        if extra := self.loading("extra_force"):
            total, in_symbols = f"{total}-{extra}*{time}", f"{in_symbols} − φ t"
        return [hazard, _chance(key, f"EXP({total})", f"exp({in_symbols})")]


def _chance(key: str, formula: str, notation: str) -> Column:
    return Column(
        key,
        "Survival",
        symbol="ₜpₓ",
        unit="chance",
        formula=formula,
        notation=notation,
        method="The chance that the life is alive at that time.",
    )
