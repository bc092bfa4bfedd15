"""Causes of decrement in formulas: from what was typed to each one's dependent rate."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ca2_workbook.layout.blocks import Formula, Link
from ca2_workbook.layout.checks import Check, review_check
from ca2_workbook.topics.shared.algebra import product_of_given
from ca2_workbook.topics.shared.causes import CAUSE_INPUTS, Cause
from ca2_workbook.topics.shared.mortality import Mortality
from ca2_workbook.topics.shared.policy_years import PolicyYears, add_inputs, labelled
from ca2_workbook.topics.shared.table_sheets import checked_key, sheet_name
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing
from ca2_workbook.topics.shared.timing_sheet import moments, shares
from ca2_workbook.topics.shared.typed_cells import TypedCells, fixed, in_year, typed

INSTANT, INSTANT_SHARE = moments(Timing(CONTINUOUS)), shares(Timing(CONTINUOUS))
MARKS = " ¹²³⁴⁵⁶⁷"  # a cause's number, as a superscript


class _Stage(NamedTuple):
    """A step towards a cause's own rate. `{q}` and `{mu}` are the step before, in either form."""

    heading: str
    formula: str
    method: str
    is_force: bool = False


class CauseColumns:
    """Adds the columns to a table that has `age`, and keeps the references to them.

    `tag` tells a second set of causes from the first. If they `are_results`, each cause has both of
    its rates in columns, even where those are equal.
    """

    def __init__(
        self,
        years: PolicyYears,
        causes: Sequence[Cause],
        approximation: str,
        *,
        tag: str = "",
        are_results: bool = False,
        needs_forces: bool = False,
    ) -> None:
        self._years, self._tag, self._are_results = years, tag, are_results
        self._style = "factor result" if are_results else "factor"
        self._is_udd = approximation == "udd"
        self.causes = dict(enumerate(causes, start=1))
        self.during = [n for n, cause in self.causes.items() if not cause.at_end]
        self._at_end = [n for n in self.causes if n not in self.during]
        self._given = self._given_dependent()
        self._forces: dict[int, str] = {}
        self.independent = {n: self._independent(n) for n in self.causes}
        self.forces: dict[int, str] = {}
        self.total_force = ""
        if self.during and not self._is_udd and (needs_forces or self.during[1:]):
            self._add_forces()
        years.band = "Dependent rates" if are_results else years.band
        self.dependent = {n: self._dependent(n) for n in self.causes}
        self.staying = product_of_given(*(f"(1-{rate})" for rate in self.independent.values()))

    def uniformly_spared(self, moment: str, but: int = 0) -> str:
        """The chance of lasting to that moment of the year, if each cause is uniform."""
        return product_of_given(
            *(f"(1-{moment}*{self.independent[n]})" for n in self.during if n != but)
        )

    def checks(self, in_force: str, rows: str = "all") -> Iterator[Check]:
        """For a second route. `in_force` is the key of the chance of starting each year."""
        if self._given:
            excess = f"MAX([{self._tag}given_total:all],1)-1"
            yield Check("The dependent rates that are given add up to 1 at most", excess)
        for n, cause in self.causes.items():
            if (table := cause.mortality) and table.is_cut_short and not table.is_constant:
                ages = f"[{self._age_key(n)}:{rows}]=MAX([{table.key}.age:all])"
                reach = f"SUMPRODUCT(({ages})*[{in_force}:{rows}])"
                what = f"{cause.name}: closing its table cuts off little"
                warning = (
                    f"it runs on to age {table.table.ages[-1]}, where the table {table.table.name} "
                    "is closed. All who are left then are taken to leave that year, which moves "
                    "its results."
                )
                check = review_check(what, reach, tolerance="[most_cut_off]")
                yield replace(check, warning=warning)

    def _add(self, n: int, key: str, heading: str, symbol: str, *how: str, **more: Any) -> str:
        heading, mark = labelled(heading, self.causes[n].name), MARKS[n] * (len(self.causes) > 1)
        return self._years.add(f"{self._tag}{key}{n}", heading, symbol + mark, *how, **more)

    def _input(self, n: int, key: str) -> str:
        cause = self.causes[n]
        return self._years.given(cause.inputs, key, cause.within, cause.name)

    def _typed(self, n: int, key: str) -> str:
        """The same as a formula, with no column of its own."""
        years, cause = self._years, self.causes[n]
        return in_year(years.question, cause.within + key, cause.inputs[key], years.year)

    def _given_dependent(self) -> dict[int, str]:
        years, method = self._years, "As typed, before any other cause or multiple."
        counted = [n for n, cause in self.causes.items() if "leavers" in cause.inputs]
        leavers = {
            n: self._add(
                n,
                "left",
                "Leavers given",
                "(ad)",
                self._typed(n, "leavers"),
                method,
                style="money",
                unit="",
            )
            for n in counted
        }
        if leavers:
            years.money(
                "lives_given",
                "Lives given",
                "(al)",
                "[lives_given:previous]" + "".join(f"-[left{n}:previous]" for n in counted),
                "The radix, less the leavers given so far.",
                opening=Formula(typed(years.question, "radix")),
                unit="",
            )
        given = {}
        for n in (n for n, cause in self.causes.items() if cause.is_dependent):
            if n in leavers:
                formula = f"IF([lives_given]>0,{leavers[n]}/[lives_given],0)"
            else:
                formula = self._typed(n, "dependent_rate")
            given[n] = self._add(n, "given", "Dependent rate given", "(aq)", formula, method)
        if given and years.is_check:
            total = "+".join(given.values())
            years.add(f"{self._tag}given_total", "All given", "(aq)", total, "Their sum.")
        return given

    def _independent(self, n: int) -> str:
        """A column for each stage. The last is the cause's own rate, or else its force."""
        stages, rate, force = [*self._source(n), *self._loadings(n)], "", ""
        heading = "Independent rate" if self._are_results or len(self.causes) > 1 else "Rate"
        for place, stage in enumerate(stages, start=1):
            formula, is_last = stage.formula.format(q=rate, mu=force), place == len(stages)
            if is_last and not stage.is_force:
                return self._add(
                    n, "independent", heading, "q", formula, stage.method, style=self._style
                )
            symbol = "μ" if stage.is_force else "q"
            cell = self._add(
                n,
                f"stage{place}_",
                stage.heading,
                symbol,
                formula,
                stage.method,
                style="force" if stage.is_force else "factor",
            )
            rate, force = (f"(1-EXP(-{cell}))", cell) if stage.is_force else (cell, _force_of(cell))
        self._forces[n], method = force, "The rate that its force would give, acting alone."
        formula, notation = f"1-EXP(-{force})", "1 − exp(−μ)"
        return self._add(
            n, "independent", heading, "q", formula, method, notation=notation, style=self._style
        )

    def _source(self, n: int) -> Iterator[_Stage]:
        cause = self.causes[n]
        if cause.mortality and cause.mortality.is_constant:
            yield _Stage("Force", f"[{cause.mortality.key}.mu]", "The law's force.", True)
        elif cause.mortality:
            yield self._from_table(n, cause.mortality)
        elif cause.is_dependent:
            yield from self._converted(n)
        else:
            key = "force" if "force" in cause.inputs else "rate"
            yield _Stage(key.capitalize(), self._typed(n, key), "As typed.", key == "force")

    def _age_key(self, n: int) -> str:
        return f"{self._tag}rated_age{n}" if "age_rating" in self.causes[n].inputs else "age"

    def _from_table(self, n: int, mortality: Mortality) -> _Stage:
        years, age, select = self._years, f"[{self._age_key(n)}]", mortality.table.select
        if rating := self._input(n, "age_rating"):
            method = "The age at which the table is read."
            self._add(n, "rated_age", "Rated age", "y", f"[age]+{rating}", method, style="whole")
        source = checked_key(mortality) if years.is_check else mortality.key
        ultimate = f"LOOKUP({age},[{source}.age:all],[{source}.qx:all])"
        if not self.causes[n].select or not select:
            return _Stage("Table's rate", ultimate, "The table's rate. It is 1 past its end.")
        key, row = mortality.select_key, "1"
        early = f"[{key}.year0:first]"
        if select.ages[1:]:  # not every program can look in a single cell
            found = f"MATCH({age}-{years.elapsed},[{key}.age:all],0)"
            method = "Where the select rates for the age at entry are."
            row = self._add(n, "row", "Row of select rates", "k", found, method, style="whole")
        if len(select.ages) * select.period > 1:
            early = f"INDEX([{key}.year0..{key}.year{select.period - 1}],{row},{years.year})"
        period = fixed(years.question, f"period{mortality.number}")
        method = "The select rate while the select period lasts, and then the ultimate rate."
        return _Stage("Table's rate", f"IF({years.elapsed}<{period},{early},{ultimate})", method)

    def _converted(self, n: int) -> Iterator[_Stage]:
        """The dependent rates that are given make a table of their own, from which this comes."""
        own, during = self._given[n], [self._given[k] for k in self.during if k in self._given]
        tidied = _Stage("Converted", "IF({q}<[near_certainty],MAX(0,{q}),1)", "Rounding removed.")
        if n in self._at_end:
            earlier = [self._given[k] for k in self._at_end if k < n and k in self._given]
            left = "-".join(["1", *during, *earlier])
            method = "The dependent rate, as a share of those who are left at the year's end."
            yield _Stage("Of those left", f"IF({left}>0,{own}/({left}),0)", method)
            yield tidied
        elif not during[1:]:
            yield _Stage("Converted", own, "With no rival, the rate given is independent too.")
        elif self._is_udd:
            (other,) = set(during) - {own}
            method = "Half of the gap between the two dependent rates."
            half = self._add(n, "half", "Half the gap", "h", f"AVERAGE({own},-{other})", method)
            root = f"1+{half}-SQRT({half}*{half}+MAX(0,1-{own}-{other}))"
            yield _Stage("Root", root, "It solves (aq)¹ = q¹ (1 − ½ q²), and the like for (aq)².")
            yield tidied
        else:
            method = "The dependent rates given for causes that act within the year."
            key, formula = f"{self._tag}given_during", "+".join(during)
            total = self._years.add(key, "Given, in all", "(aq)", formula, method)
            formula = f"{own}/MAX({total},[rounding])*{_force_of(total)}"
            method = "Its share of the leavers, times the force of them all: −ln(1 − (aq))."
            yield _Stage("Force implied", formula, method, True)

    def _loadings(self, n: int) -> Iterator[_Stage]:
        if multiple := self._input(n, "force_multiple"):
            yield _Stage(
                "Scaled force", f"{multiple}*{{mu}}", "The force times its multiple.", True
            )
        if multiple := self._input(n, "rate_multiple") or self._input(n, "mortality_multiple"):
            formula, method = f"MIN(1,{multiple}*{{q}})", "The rate times its multiple, up to 1."
            if self.causes[n].mortality:
                formula = f"IF({{q}}<1,{formula},1)"
                method += " A table's rate of 1 stays 1."
            yield _Stage("Scaled rate", formula, method)
        if extra := self._input(n, "extra_force"):
            yield _Stage("With the extra force", f"{extra}+{{mu}}", "The two forces added.", True)

    def _add_forces(self) -> None:
        self._years.band = "Forces" * self._are_results
        method = "The constant force that gives the independent rate. A rate of 1 acts at once."
        for n in self.during:
            formula = _force_of(self.independent[n])
            self.forces[n] = self._forces.get(n) or self._add(
                n, "force", "Force", "μ", formula, method, notation="−ln(1 − q)", style="force"
            )
        total, method = "+".join(self.forces.values()), "Of all the causes within the year."
        key = f"{self._tag}total_force"
        self.total_force = self._years.add(key, "Total force", "(aμ)", total, method, style="force")

    def _dependent(self, n: int) -> str:
        rate, total = self.independent[n], self.total_force
        if n in self._at_end:
            earlier = [*self.during, *(k for k in self._at_end if k < n)]
            formula = product_of_given(rate, *(f"(1-{self.independent[k]})" for k in earlier))
            notation, method = "q Π (1 − q′)", "Its rate, on those left at the year's end."
        elif not self.during[1:]:
            formula, notation, method = rate, "q", "No other cause acts before it."
        elif self._is_udd:
            formula = f"{rate}*SUMPRODUCT({INSTANT_SHARE}*{self.uniformly_spared(INSTANT, n)})"
            notation = "q ∫ Π (1 − s q′) ds"
            method = "Its rate, on those whom the other causes have spared: q¹ (1 − ½ q²) for two."
        else:
            formula = f"IF({total}>0,{self.forces[n]}/{total}*(1-EXP(-{total})),0)"
            notation = "μ / (aμ) × (1 − exp(−(aμ)))"
            method = "All who leave within the year, shared in proportion to the forces."
        if formula == rate and not self._are_results:
            return rate
        return self._add(
            n,
            "rate",
            "Dependent rate",
            "(aq)",
            formula,
            method,
            notation=notation,
            style=self._style,
        )


def _force_of(rate: str) -> str:
    return f"IF({rate}<[near_certainty],-LN(1-{rate}),[vast])"


def add_causes(cells: TypedCells, causes: Sequence[Cause]) -> None:
    """Their inputs, and the select period of each table that they are select on."""
    for cause in causes:
        add_inputs(cells, CAUSE_INPUTS, cause.inputs, cause.within, cause.name)
    for number, period in select_periods(causes).items():
        cells.fix(f"period{number}", f"Select period of table {number}", period)


def select_periods(causes: Sequence[Cause]) -> dict[int, int]:
    tables = (cause.mortality for cause in causes if cause.mortality and cause.select)
    return {m.number: m.table.select.period for m in tables if m.table.select}


def table_links(causes: Sequence[Cause]) -> dict[str, Link]:
    return {
        labelled("Table", cause.name): Link(
            sheet_name(cause.mortality), cause.mortality.table.name[:50] + ", select" * cause.select
        )
        for cause in causes
        if cause.mortality
    }
