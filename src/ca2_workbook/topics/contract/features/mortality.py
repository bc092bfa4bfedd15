"""Duration, age, the death rate with any loadings, and survival."""

from dataclasses import replace
from typing import NamedTuple

from ca2_workbook.layout.blocks import Column
from ca2_workbook.layout.checks import review_check
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import BONUSES, Contract
from ca2_workbook.topics.shared.algebra import added, product
from ca2_workbook.topics.shared.table_sheets import LAWS, checked_key


class RateYear(NamedTuple):
    """The year whose death rate is wanted: the row's own, or one of its neighbours."""

    key: str = ""
    words: str = ""
    symbol: str = "qₓ₊ₜ"
    t: str = "[t]"
    age: str = "[age]"


def add(route: Route) -> None:
    years = route.policy.years
    duration = Column(
        "t",
        "Duration",
        symbol="t",
        unit="years",
        values=range(years),
        closing=years,
        method="Whole years since the outset. The row is policy year t + 1.",
        style="whole",
    )
    route.typed_column(duration, "years")
    if route.is_model and _counts_policy_years(route.contract):
        method = "The year that starts at this duration."
        route.add(
            "policy_year", "Policy year", "[t]+1", "t + 1", method, notation="", style="whole"
        )
        route.kept.add("policy_year")
    label = "Rated age" if route.contract.has("age_rating") else "Age"
    method = "The age at which the death rate is taken."
    age = f"{_entry_age(route)}+[t]"
    route.add(
        "age",
        label,
        age,
        route.in_notation(age),
        method,
        notation="",
        style="whole",
        unit="years",
        to_the_end=True,
    )
    route.kept |= {"t", "age"} if route.is_model else {"t"}
    death_rate(route, RateYear())
    route.add(
        "survival",
        "Survival",
        "[survival:previous]*(1-[q:previous])",
        "ₜpₓ",
        "The chance of being alive at the start of the year.",
        unit="chance",
        opening=1,
        to_the_end=True,
    )
    _review_the_closing(route)


def _counts_policy_years(contract: Contract) -> bool:
    """Whether an input or a result belongs to a policy year, and not to a duration."""
    by_year = {"death_strain", "natural_premium"}.intersection(contract.show)
    has_steps = any(map(contract.is_stepped, contract.all_inputs))
    return bool(by_year) or has_steps or contract.has("deaths", *BONUSES)


def _entry_age(route: Route) -> str:
    return added(
        route.typed.term("entry_age", "Age at entry", route.contract.age, "x"),
        route.given("age_rating", "Age rating", "r", "whole", "years"),
    )


def force_multiple(route: Route) -> str:
    return route.given("force_multiple", "Multiple of the force", "ψ", "general", "times μ")


def extra_force(route: Route) -> str:
    return route.given("extra_force", "Extra force of mortality", "φ", "general", "a year")


def _table(route: Route, year: RateYear) -> tuple[str, str]:
    mortality = route.policy.mortality
    source = mortality.key if route.is_model else checked_key(mortality)
    ultimate = f"LOOKUP({year.age},[{source}.age:all],[{source}.qx:all])"
    select = mortality.table.select
    if not route.contract.select or not select:
        return ultimate, "The table's ultimate rate at this age. It is 1 past the table's end."
    key, period = (
        mortality.select_key,
        route.typed.term("period", "Select period", select.period, ""),
    )
    early = f"[{key}.year0:first]"
    if len(select.ages) * select.period > 1:  # not every program can look in a single cell
        row = "1"
        if select.ages[1:]:
            found = f"MATCH({_entry_age(route)},[{key}.age:all],0)"
            method = "Where the select rates for this age at entry are."
            row = route.working("row", "Row of select rates", found, method, "whole")
        early = f"INDEX([{key}.year0..{key}.year{select.period - 1}],{row},{year.t}+1)"
    method = "The select rate while the select period lasts, and then the ultimate rate."
    return f"IF({year.t}<{period},{early},{ultimate})", method


def _by_law(route: Route, year: RateYear) -> tuple[str, str]:
    mortality = route.policy.mortality
    assert mortality.law
    law = LAWS[mortality.law.name]
    force = law.on(mortality, law.force if route.is_model else law.force_again)
    if not mortality.is_constant:
        force = route.add(
            f"force{year.key}",
            f"Force over the year{year.words}",
            force.replace("[age]", year.age),
            "∫μ",
            "The law's force of mortality, summed over this year of age.",
            notation=law.notation,
        )
    loaded = product(force_multiple(route) or "1", force)
    return f"1-EXP(-{loaded})", "From the law's force of mortality."


def death_rate(route: Route, year: RateYear) -> str:
    """A column of the rate, with each loading in turn."""
    mortality = route.policy.mortality
    law = mortality.endless_law
    rate, method = _by_law(route, year) if law else _table(route, year)
    of_force = force_multiple(route)
    multiple = route.given(
        "mortality_multiple", "Multiple of the death rate", "κ", "general", "times q"
    )
    extra = extra_force(route)
    notation = f"1 − exp(−{'ψ ' * bool(of_force)}∫μ)" if law else ""

    def column(key: str, label: str, symbol: str) -> str:
        key, label = key + year.key, label + year.words
        return route.add(
            key, label, rate, symbol, method, notation=notation, unit="a year", where="years"
        )

    if of_force and not law:
        standard = column("unloaded_q", "The table's death rate", "q*")
        rate, notation = f"1-(1-{standard})^{of_force}", "1 − (1 − q*ₜ)^ψ"
        method = "The chance of surviving the year is raised to the multiple of the force."
    if multiple:
        standard = column(
            "table_q", "Before the multiple" if of_force else "Standard death rate", "q°"
        )
        rate, notation = product(multiple, standard), "min(1, κ q°ₜ)"
        higher = rate if law else f"MAX({standard},{rate})"
        rate = f"IF({higher}<[near_certainty],{rate},1)"
        method = "The standard rate times the multiple. A table's certain death stays certain."
    elif of_force or (law and not mortality.is_constant):
        rate = f"IF({rate}<[near_certainty],{rate},1)"
        method += " A rate that is all but 1 is taken as 1."
    if extra:
        before = column("base_q", "Before the extra force", "q′")
        rate, notation = f"1-(1-{before})*EXP(-{extra})", "1 − (1 − q′ₜ) exp(−φ)"
        method = "The chance of surviving the year falls by the extra force."
    return column("q", "Death rate", year.symbol)


def _review_the_closing(route: Route) -> None:
    contract, mortality = route.contract, route.policy.mortality
    if mortality.law or not mortality.is_cut_short:
        return
    # Nothing that a yearly annuity-due pays or is paid depends on its last year's death rate.
    is_due = contract.is_yearly and contract.paid == "in_advance" and contract.end is not None
    is_due &= not (contract.riders or contract.has("reserve_at", "deaths"))
    rows = "earlier" if is_due else "all"
    if not is_due or route.policy.years > 1:
        last_age = f"MAX([{mortality.key}.age:all])"
        reach = f"SUMPRODUCT(([age:{rows}]={last_age})*[survival:{rows}])"
        check = review_check("Closing the table cuts off little", reach, tolerance="[most_cut_off]")
        warning = (
            f"it runs on to age {mortality.table.ages[-1]}, where the table {mortality.table.name} "
            "is closed. All who are alive then are taken to die that year, which moves its results."
        )
        route.checks.append(replace(check, warning=warning))


FEATURE = Feature(add)
