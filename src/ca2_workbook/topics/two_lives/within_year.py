"""What a year's payments of 1 are worth at its start, on each life and on the two jointly.

Factors in i, d and δ are sums over the Timing sheet's moments, so that they hold at 0% too.
"""

from collections.abc import Iterable

from ca2_workbook.layout.blocks import Column
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing
from ca2_workbook.topics.shared.timing_sheet import moments, shares
from ca2_workbook.topics.two_lives.notation import WHOSE
from ca2_workbook.topics.two_lives.years import P, Q, TwoLivesYears

Factors = dict[str, str]  # a formula for each part
_NOUNS = {"b": "Annuity", "p": "Premiums", "c": "Claims"}  # by the letter that starts their keys


def _working(key: str, words: str, symbol: str, formula: str, notation: str) -> Column:
    return Column(
        key,
        f"{_NOUNS[key[0]]}: {words}",
        symbol=symbol,
        formula=formula,
        notation=notation,
        method="For payments within a year, where s is the moment at which one falls.",
    )


def _columns(
    years: TwoLivesYears, role: str, formulas: dict[str, tuple[str, str]], words: str = "A year's"
) -> Factors:
    return {
        part: years.add(
            Column(
                f"{role}_year_{part}",
                f"{words} {_NOUNS[role[0]].lower()}, {WHOSE[part]}",
                unit="per 1",
                formula=formula,
                notation=notation,
                method="The value of the year's payments of 1, if the status holds at its start.",
            )
        )
        for part, (formula, notation) in formulas.items()
    }


def certain(years: TwoLivesYears, timing: Timing) -> str:
    """1 over the year, whoever is alive."""
    if timing.is_yearly:
        return "1" if timing.in_advance else "[v]"
    formula = f"SUMPRODUCT({shares(timing)}*[v]^{moments(timing)})"
    return years.of_interest(
        _working("b_certain", "1-year annuity-certain", "", formula, "mean of vˢ")
    )


def annuity(years: TwoLivesYears, role: str, timing: Timing, parts: Iterable[str]) -> Factors:
    if timing.is_yearly:
        return {part: "1" if timing.in_advance else f"[v]*{P[part]}" for part in parts}
    approximation, w, s = years.policy.approximation, shares(timing), moments(timing)
    if approximation == "constant_force":
        return _columns(years, role, {part: _at_constant_force(timing, part) for part in parts})
    if approximation == "simple":
        sign = "−" if timing.in_advance else "+"
        textbook = f"(m {sign} 1) / 2m" if timing.frequency else "½"
        delay = _working(f"{role}_delay", "Woolhouse's term", "w", f"SUMPRODUCT({w},{s})", textbook)
        years.figure(delay)
        by_woolhouse = {p: (f"1-[{delay.key}]*(1-[v]*{P[p]})", "1 − w (1 − v p)") for p in parts}
        return _columns(years, role, by_woolhouse)
    # A life survives until s with chance 1 - s q, so the pair's chance is a quadratic in s.
    a0, a1, a2 = (
        years.of_interest(
            _working(f"{role}_{n}", words, f"a{low}", f"SUMPRODUCT({w}{f'*{s}' * n}*[v]^{s})", mean)
        )
        for n, (words, low, mean) in enumerate(
            [
                ("1-year annuity-certain", "₀", "mean of vˢ"),
                ("lost by a death", "₁", "mean of s vˢ"),
                ("counted twice for two", "₂", "mean of s² vˢ"),
            ]
        )
    )
    x, y = Q["x"], Q["y"]
    formulas = {part: (f"{a0}-{a1}*{Q[part]}", "a₀ − a₁ q") for part in "xy"}
    formulas["xy"] = f"{a0}-{a1}*({x}+{y})+{a2}*{x}*{y}", "a₀ − a₁ (qₓ + qᵧ) + a₂ qₓ qᵧ"
    return _columns(years, role, {part: formulas[part] for part in parts})


def _at_constant_force(timing: Timing, part: str) -> tuple[str, str]:
    ahead = f"[v]*{P[part]}"
    if timing.frequency == CONTINUOUS:
        formula = f"IF({P[part]}*({ahead}-1)=0,SIGN({P[part]}),({ahead}-1)/LN({ahead}))"
        return formula, "(1 − v p) / (μ + δ)"
    formula = f"SUMPRODUCT({shares(timing)}*({ahead})^{moments(timing)})"
    if timing.in_advance:  # certain death falls just after the first payment
        formula = f"IF({P[part]}>0,{formula},MAX({shares(timing)}))"
    return formula, "mean of (v p)ˢ over the moments of payment s"


def claim(years: TwoLivesYears, parts: Iterable[str]) -> Factors:
    """For a contingent assurance, the joint part pays only if the first life dies first."""
    policy, timing = years.policy, years.policy.benefit_timing
    if policy.approximation == "constant_force":
        factors = _claim_at_constant_force(years, timing, parts)
        if policy.is_contingent:
            factors["xy"] += f"*{_first_lifes_share(years)}"
        return factors
    sooner, w, s = "[v]", shares(timing), moments(timing)
    is_uniform = policy.approximation == "udd" and not timing.is_yearly
    if not timing.is_yearly:
        formula, notation = f"[v]^SUMPRODUCT({w},{s})", "v to the mean time of payment"
        if is_uniform:
            formula = f"SUMPRODUCT({w}*[v]^{s})"
            notation = "v i / i⁽ᵐ⁾" if timing.frequency else "v i / δ"
        sooner = years.of_interest(_working("c_0", "mean discount", "c₀", formula, notation))
    factors = {part: f"{sooner}*{Q[part]}" for part in parts}
    if not is_uniform and not policy.is_contingent:
        return factors
    formula, notation = f"{sooner}*AVERAGE(0,1)", "½ v" if timing.is_yearly else "½ c₀"
    if is_uniform:
        start = moments(Timing(timing.frequency, in_advance=bool(timing.frequency)))
        formula = f"SUMPRODUCT({w}*({start}+{s})*[v]^{s})/[two]"
        notation = "mean of the discount × the time of death"
    c1 = years.of_interest(_working("c_1", "lost if the other dies", "c₁", formula, notation))
    x, y, c0 = Q["x"], Q["y"], "v" if timing.is_yearly else "c₀"
    joint = f"{x}*({sooner}-{c1}*{y})", f"qₓ ({c0} − c₁ qᵧ)"
    if not policy.is_contingent:
        joint = f"{sooner}*({x}+{y})-[two]*{c1}*{x}*{y}", "c₀ (qₓ + qᵧ) − 2 c₁ qₓ qᵧ"
    return factors | _columns(years, "c", {"xy": joint})


def _claim_at_constant_force(years: TwoLivesYears, timing: Timing, parts: Iterable[str]) -> Factors:
    if timing.is_yearly:
        return {part: f"[v]*{Q[part]}" for part in parts}
    formula, symbol = "-LN([v])", "δ"
    if timing.frequency:
        formula, symbol = "[fixed_frequency]*(1-[v]^(1/[fixed_frequency]))", "d⁽ᵐ⁾"
    rate = years.of_interest(_working("c_rate", "rate of discount", symbol, formula, ""))
    due = Timing(timing.frequency, in_advance=bool(timing.frequency))
    annuities = {part: _at_constant_force(due, part) for part in parts}
    by_conversion = {
        part: (f"1-[v]*{P[part]}-{rate}*{value}", f"1 − v p − {symbol} × that annuity")
        for part, value in _columns(years, "c_annuity", annuities, "Annuity for").items()
    }
    return _columns(years, "c", by_conversion)


def _first_lifes_share(years: TwoLivesYears) -> str:
    x, y = (
        years.add(
            Column(
                f"force_{part}",
                f"Force, {WHOSE[part]}",
                symbol=symbol,
                formula=f"IF({Q[part]}<1,-LN(1-{Q[part]}),[vast])",
                notation="−ln p",
                method="It is constant through the year. A vast one stands for certain death.",
                style="general",
            )
        )
        for part, symbol in (("x", "μₓ"), ("y", "μᵧ"))
    )
    return years.add(
        Column(
            "order",
            "First life dies first",
            unit="of first deaths",
            formula=f"IF({x}+{y}>0,{x}/({x}+{y}),0)",
            notation="μₓ / (μₓ + μᵧ)",
            method="The share of the year's first deaths that are the first life's.",
        )
    )
