"""The payment on one claim, in closed form for each law of its size.

Each gives `chance`, that a claim exceeds the deductible; and `paid` and `paid_squared`, the
mean of the payment and of its square when it does.
"""

from collections.abc import Iterator

from ca2_workbook.layout.blocks import Column
from ca2_workbook.layout.verification import INFINITE
from ca2_workbook.topics.claims.question import ClaimsCover

_LINES = {
    "chance": ("Chance of exceeding it", "S(d)", "That a claim is above the deductible.", "factor"),
    "paid": ("Mean of a payment made", "E[Y]", "Given that the claim is paid.", "money"),
    "paid_squared": ("Mean of its square", "E[Y²]", "Given that the claim is paid.", "squared"),
}


def _main(key: str, formula: str, notation: str) -> Column:
    heading, symbol, method, style = _LINES[key]
    return Column(
        key, heading, symbol=symbol, formula=formula, notation=notation, method=method, style=style
    )


def _step(key: str, heading: str, relation: str, formula: str, style: str = "factor") -> Column:
    symbol, _, notation = relation.partition(" = ")
    method = "A step towards the moments of the payment."
    return Column(
        key, heading, symbol=symbol, formula=formula, notation=notation, method=method, style=style
    )


def parameters(cover: ClaimsCover) -> Iterator[Column]:
    """Those of the law, after any inflation."""
    grown, times_k = ("*[growth]", " k") if cover.has("inflation") else ("", "")
    if cover.has("inflation"):
        formula = "(1+[given_inflation])^[given_years]"
        yield _step("growth", "Growth in claims", "k = (1 + j)ⁿ", formula)
    if cover.law == "exponential":
        yield _step("m", "Mean claim", f"m ={times_k} mean", f"[given_mean]{grown}", "money")
    elif cover.law == "pareto":
        yield _step("theta", "Scale", f"θ ={times_k} scale", f"[given_scale]{grown}", "money")
    elif cover.law == "lognormal":
        sigma, mu = ("σ", "[given_sigma]"), ("μ = mu", "[given_mu]")
        if cover.has("size_deviation"):
            spread = "[given_size_deviation]/[given_mean]"
            sigma = "σ = √ ln(1 + deviation² / mean²)", f"SQRT(LN(1+({spread})^[two]))"
            mu = "μ = ln mean − σ² / 2", "LN([given_mean])-[s]^[two]/[two]"
        if cover.has("inflation"):
            mu = f"{mu[0]} + ln k", f"{mu[1]}+LN([growth])"
        yield _step("s", "Deviation of a claim's logarithm", *sigma)
        yield _step("m", "Mean of a claim's logarithm", *mu)


def payment(cover: ClaimsCover) -> list[Column]:
    laws = {"exponential": _exponential, "pareto": _pareto, "lognormal": _lognormal, "": _listed}
    deductible = Column(
        "d",
        "Deductible",
        symbol="d",
        formula="[given_deductible]",
        method="As given.",
        style="money",
    )
    return [deductible, *laws[cover.law](cover.has("limit"))]


def _exponential(is_limited: bool) -> Iterator[Column]:
    """The excess over any deductible has the same law as the claim."""
    yield _main("chance", "EXP(-[d]/[m])", "exp(−d / m)")
    if not is_limited:
        yield _main("paid", "[m]", "m")
        yield _main("paid_squared", "[two]*[m]*[m]", "2 m²")
        return
    yield _step(
        "full", "Share of payments at the limit", "r = exp(−L / m)", "EXP(-[given_limit]/[m])"
    )
    yield _main("paid", "[m]*(1-[full])", "m (1 − r)")
    yield _main("paid_squared", "[two]*[m]*([paid]-[given_limit]*[full])", "2 m (E[Y] − L r)")


def _pareto(is_limited: bool) -> Iterator[Column]:
    """The excess is Pareto too, with the deductible added to its scale."""
    alpha = "[given_alpha:cell]"
    yield _step("b", "Scale of the excess", "b = θ + d", "[theta]+[d]", "money")
    yield _main("chance", f"([theta]/[b])^{alpha}", "(θ / b)^α")
    if not is_limited:
        mean, square = f"[b]/({alpha}-1)", f"[two]*[b]*[paid]/({alpha}-[two])"
        yield _main("paid", f'IF({alpha}>1,{mean},"{INFINITE}")', "b / (α − 1), if α > 1")
        notation = "2 b² / ((α − 1)(α − 2)), if α > 2"
        yield _main("paid_squared", f'IF({alpha}>[two],{square},"{INFINITE}")', notation)
        return

    def integral(k: str) -> str:
        return f"IF({alpha}={k},LN([w]),([w]^({k}-{alpha})-1)/({k}-{alpha}))"

    yield _step("w", "Top of the layer, in scales", "w = 1 + L / b", "1+[given_limit]/[b]")
    yield _main("paid", f"[b]*{integral('1')}", "b (w^(1 − α) − 1) / (1 − α); b ln w if α = 1")
    relation = "J = (w^(2 − α) − 1) / (2 − α); ln w if α = 2"
    yield _step("j", "Integral for the square", relation, integral("[two]"))
    yield _main("paid_squared", "[two]*[b]*([b]*[j]-[paid])", "2 b (b J − E[Y])")


def _lognormal(is_limited: bool) -> Iterator[Column]:
    """By the truncated moments, Mₖ = exp(k μ + k² σ² / 2) (Φ(yₖ) − Φ(zₖ))."""
    z = "IF([d]>0,(LN([d])-[m])/[s],-[far_out])"
    yield _step("z0", "The deductible, standardised", "z₀ = (ln d − μ) / σ", z)
    yield _step("z1", "Less σ", "z₁ = z₀ − σ", "[z0]-[s]")
    yield _step("z2", "Less σ again", "z₂ = z₁ − σ", "[z1]-[s]")
    yield _main("chance", "NORMSDIST(-[z0])", "1 − Φ(z₀)")
    first = "[x1:cell]-[d:cell]*[x0:cell]"
    second = "[x2:cell]-[d:cell]*([two]*[x1:cell]-[d:cell]*[x0:cell])"
    if is_limited:
        y = "(LN([d]+[given_limit])-[m])/[s]"
        yield _step("y0", "The top of the layer, standardised", "y₀ = (ln(d + L) − μ) / σ", y)
        yield _step("y1", "Less σ", "y₁ = y₀ − σ", "[y0]-[s]")
        yield _step("y2", "Less σ again", "y₂ = y₁ − σ", "[y1]-[s]")
        first += "+[given_limit]*NORMSDIST(-[y0:cell])"
        second += "+[given_limit:cell]^[two]*NORMSDIST(-[y0:cell])"
    for k, mark, whole, notation, style in (
        (0, "₀", "", "", "factor"),
        (1, "₁", "EXP([m]+[s]^[two]/[two])*", "exp(μ + σ² / 2) ", "money"),
        (2, "₂", "EXP([two]*([m]+[s]^[two]))*", "exp(2μ + 2σ²) ", "squared"),
    ):
        z, y = f"[z{k}:cell]", f"[y{k}:cell]"
        share, top = f"NORMSDIST(-{z})", "1"
        if is_limited:  # taken from the nearer tail, so that no digit is lost
            share = f"IF({z}>0,{share}-NORMSDIST(-{y}),NORMSDIST({y})-NORMSDIST({z}))"
            top = f"Φ(y{mark})"
        relation = f"M{mark} = {notation}({top} − Φ(z{mark}))"
        yield _step(f"x{k}", f"Moment {k} within the cover", relation, whole + share, style)
    notation = "(M₁ − d M₀" + " + L (1 − Φ(y₀))" * is_limited + ") / S(d)"
    yield _main("paid", _given_a_payment(first), notation)
    notation = "(M₂ − 2 d M₁ + d² M₀" + " + L² (1 − Φ(y₀))" * is_limited + ") / S(d)"
    yield _main("paid_squared", _given_a_payment(second), notation)


def _listed(is_limited: bool) -> Iterator[Column]:
    count = "[chance:cell]/[fixed_claims_listed]"
    yield _main("chance", "AVERAGE([is_paid:all])", "the share of the claims that are paid")
    yield _main("paid", _given_a_payment("SUM([payment:all])", count), "the payments' average")
    squares = "SUM([payment_squared:all])"
    yield _main("paid_squared", _given_a_payment(squares, count), "their squares' average")


def _given_a_payment(total: str, paid: str = "[chance:cell]") -> str:
    return f"IF([chance:cell]>0,({total})/{paid},0)"


def unless_infinite(cover: ClaimsCover, moment: str, formula: str) -> str:
    return f'IF({moment}="{INFINITE}","{INFINITE}",{formula})' if cover.may_be_infinite else formula
