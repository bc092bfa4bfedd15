"""A life of any age by a second route, from the typed cells alone.

It works with the chance of surviving each year, and interpolates l, ln l or 1 / l within it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ca2_workbook.layout.blocks import Column, Table
from ca2_workbook.layout.checks import Check, review_check
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.life_cells import TypedLife
from ca2_workbook.topics.shared.table_sheets import LAWS, checked_key

# Survivors at the part s of a year, from 1 at its start to p at its end.
BETWEEN_BIRTHDAYS = {
    "udd": "(1-{s}+{s}*{p})",
    "constant_force": "{p}^{s}",
    "balducci": "{p}/((1-{s})*{p}+{s})",
}
# A law's force of mortality, summed from birth to age y.
_GOMPERTZ = "[B]*([c]^{y}-1)/LN([c])"
_FROM_BIRTH = {
    "makeham": "[A]*{y}+" + _GOMPERTZ,
    "gompertz": _GOMPERTZ,
    "weibull": "[u]*{y}*{y}^[n]",
    "de_moivre": "IF([omega]-{y}>[rounding],{alpha}LN([omega]/([omega]-{y})),[vast])",
    "constant_force": "[mu]*{y}",
}


factor = partial(worked, style="factor")


def _as_1_less_q(p: str) -> str:
    """A tiny p that comes from q has few digits. This has the same, so that the routes agree."""
    return f"1-(1-{p})"


class LifeCellsAgain(TypedLife):
    """Its `table`, its `figures` and the columns of `alive_at` all go on the check sheet."""

    def rates(self, year: str) -> list[Column]:
        """Its whole age and, last, its chance `p` of surviving the year, by years from 0."""
        formula = f"{year}+{self.rated(self.whole_age)}"
        age = worked(f"{self.prefix}age", "Age", formula, "With any rating.", "whole")
        *earlier, last = self._survival(year)
        last = replace(last, key=f"{self.prefix}p", heading="Survives the year", symbol="p")
        return [replace(age, width=8), *self.stepped_loadings(year), *earlier, last]

    def _survival(self, year: str) -> Iterator[Column]:
        mortality, law = self.life.mortality, self.life.mortality.endless_law
        multiple, power = self.loading("mortality_multiple"), self.loading("force_multiple")
        extra, p = self.loading("extra_force"), self.ref("standard")

        def stage(key: str, heading: str, formula: str) -> Column:
            method = "The chance of surviving the year, with the loadings so far."
            return factor(self.prefix + key, heading, formula, method)

        if law:
            force = self.on_its_law(LAWS[law.name].force_again)
            yield factor(f"{self.prefix}force", "Force over the year", force, "By the law.")
            scaled = self.ref("force") + f"*{power}" * bool(power)
            yield stage("standard", "By the law", _as_1_less_q(f"EXP(-{scaled})"))
        else:
            key = checked_key(mortality)
            ultimate = f"1-LOOKUP({self.ref('age')},[{key}.age:all],[{key}.qx:all])"
            if self.life.select:
                yield from self._select(year)
                is_select = f"{self.ref('since')}<{self.term('period')}"
                ultimate = f"IF({is_select},1-{self.ref('select')},{ultimate})"
            yield stage("standard", "By the table", ultimate)
        if power and not law:
            yield stage("power", "Force scaled", _as_1_less_q(f"{p}^{power}"))
            p = self.ref("power")
        if self.may_become_certain:
            lowest = p
            if multiple:
                yield stage("times", "Multiplied", f"1-{multiple}*(1-{p})")
                lowest, p = f"MIN({p},{self.ref('times')})", self.ref("times")
            yield stage(
                "kept", "At least 0", f"IF(1-{p if law else lowest}>=[near_certainty],0,{p})"
            )
            p = self.ref("kept")
        if extra:
            yield stage("extra", "", _as_1_less_q(f"{p}/EXP({extra})"))

    def _select(self, year: str) -> Iterator[Column]:
        key, select = self.life.mortality.select_key, self.life.mortality.table.select
        assert select
        if self.life.selected_at is not None:
            year += f"+{self.whole_age}-{self.term('selected_at')}"
        yield worked(f"{self.prefix}since", "Since selection", year, "In whole years.", "whole")
        since, rate = self.ref("since"), f"[{key}.year0:first]"
        if len(select.ages) * select.period > 1:
            row = f"{self.ref('age')}-{since}-[{key}.age:first]+1"
            rates = f"[{key}.year0..{key}.year{select.period - 1}]"
            rate = f"IF({since}<{self.term('period')},INDEX({rates},{row},{since}+1),0)"
        yield factor(f"{self.prefix}select", "Select rate", rate, "Within the select period.")

    @property
    def table(self) -> Table:
        years = range(self.life.years + 1)
        year = Column(
            f"{self.prefix}year",
            "Year of age",
            values=years,
            method="From the life's last birthday.",
            style="whole",
            group="The life's years of age",
            width=8,
        )
        formula = f"{self.ref('lives', 'previous')}*{self.ref('p', 'previous')}"
        lives = factor(f"{self.prefix}lives", "Survivors", formula, "Of 1 at the last birthday.")
        return Table(years, [year, *self.rates(self.ref("year")), replace(lives, opening=1)])

    @property
    def figures(self) -> list[Column]:
        """The part of its year of age that has gone, and then `now`, which scales each chance."""
        part = factor(f"{self.prefix}part", "Part of the year", f"{self.age}-{self.whole_age}")
        if self.life.approximation == "exact":
            age = factor(f"{self.prefix}exact", "Exact age", self.rated(self.age))
            hazard = self.from_birth(f"[{age.key}]")
            return [part, age, factor(f"{self.prefix}now", "Force from birth", hazard)]
        lives = self.between(self.life.approximation, self.ref("p", "first"), self.ref("part"))
        return [part, factor(f"{self.prefix}now", "Survivors at the exact age", lives)]

    @staticmethod
    def between(approximation: str, p: str, part: str) -> str:
        return f"IF({part}<[rounding],1,{BETWEEN_BIRTHDAYS[approximation].format(p=p, s=part)})"

    def from_birth(self, age: str) -> str:
        law = self.life.mortality.law
        assert law
        alpha = self.on_its_law("[alpha]*") * ("alpha" in law.parameters)
        return self.on_its_law(_FROM_BIRTH[law.name]).format(y=age, alpha=alpha)

    def alive_at(self, time: str, key: str = "alive") -> list[Column]:
        """Workings and, last, the column `key`: the chance of being alive at each time."""
        now = self.ref("now")
        if self.life.approximation == "exact":
            columns = [
                worked(f"{key}_age", "Age", f"{self.ref('exact')}+{time}", "Exact.", "annuity"),
                worked(
                    f"{key}_hazard",
                    "Force from birth",
                    self.from_birth(f"[{key}_age]"),
                    "The law's force of mortality, summed up to that age.",
                    "general",
                ),
            ]
            chance = self.loaded_chance(f"({now}-[{key}_hazard])", time)
        else:
            columns = self.located(time, f"{key}_")
            within = self.between(self.life.approximation, f"[{key}_p]", f"[{key}_part]")
            chance = f"[{key}_lives]*{within}/{now}"
        return [*columns, factor(key, "Alive", chance, "The chance of being alive then.")]

    def loaded_chance(self, less_hazard: str, time: str) -> str:
        power, extra = self.loading("force_multiple"), self.loading("extra_force")
        return f"EXP({less_hazard}{f'*{power}' * bool(power)}{f'-{time}*{extra}' * bool(extra)})"

    def located(self, time: str, at: str) -> list[Column]:
        """Where each time falls among the years of age. Their keys start with `at`."""
        since, last = f"{self.ref('part')}+{time}", self.ref("year", "last")

        def found(key: str) -> str:
            return f"INDEX({self.ref(key, 'all')},MIN([{at}year],{last})+1)"

        lives = found("lives")
        if self.life.goes_on:
            lives += f"*IF([{at}year]>{last},[{at}p]^([{at}year]-{last}),1)"
        return [
            worked(f"{at}year", "Year of age", f"INT({since}+[rounding])", "Then.", "whole"),
            factor(f"{at}part", "Part of it", f"{since}-[{at}year]", "The time since a birthday."),
            factor(f"{at}p", "Survives it", found("p"), "From the years of age."),
            factor(f"{at}lives", "Alive at its start", lives, "From the years of age."),
        ]

    def closing_checks(self, until: str = "") -> list[Check]:
        """For results that need the life up to the time `until`, or else for the whole of life."""
        if self.life.mortality.law:
            return self.tail_checks(self.ref("lives", "last"))
        last_age = f"MAX([{self.life.mortality.key}.age:all])"
        reach = f"SUMIF({self.ref('age', 'all')},{last_age},{self.ref('lives', 'all')})"
        if until:
            passed = f"{self.ref('age', 'first')}+{self.ref('part')}+{until}-[rounding]"
            reach = f"IF({passed}>{last_age},{reach},0)"
        return self.cut_off_checks(reach)

    def cut_off_checks(self, reach: str) -> list[Check]:
        """`reach` is the chance of being at the age where its table is closed, if that matters."""
        mortality, table = self.life.mortality, self.life.mortality.table
        if mortality.law or not mortality.is_cut_short:
            return []
        what = f"Closing the table {table.name} cuts off little"
        warning = (
            f"it runs on past age {table.ages[-1]}, where the table {table.name} is closed. All "
            "who are alive then are taken to die that year, which moves its results."
        )
        return [replace(review_check(what, reach, tolerance="[most_cut_off]"), warning=warning)]

    def tail_checks(self, left: str) -> list[Check]:
        """`left` is the chance of outliving the rows, after which a rising rate is held level."""
        if not self.life.goes_on or self.life.mortality.is_constant:
            return []
        return [review_check("Next to nobody outlives the rows", left)]
