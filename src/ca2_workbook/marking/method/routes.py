"""Other right ways of working a step. Each agrees with the chain until a mistake is made."""

from ca2_workbook.marking.method.chain import Nature, Slip, Working, ratio
from ca2_workbook.marking.method.option_slips import premium_shortfall
from ca2_workbook.marking.method.wording import Rule
from ca2_workbook.reference.life import Vector, multiplied


def _own_impaired_rates(w: Working, rates: Vector) -> Vector:
    return multiplied(w.chain.figures((), "standard.qx"), w["impaired.multiple"][0])


def _endowment_from_lx(section: str) -> Rule:
    return lambda w, endowment: (
        w.v() ** w.years(section) * ratio(w.at_end(section, "standard.lx"), w["standard.lx"])
    )


def _whole_equation_of_value(w: Working, cost: Vector) -> Vector:
    return cost + w["standard.assurance"] - w["standard.premium"] * w["standard.annuity"]


_RULES: dict[str, Rule] = {
    "term.endowment": _endowment_from_lx("term"),
    "impaired.rate": lambda w, rate: w.given(w.basis.interest_rate),
    "impaired.qx": _own_impaired_rates,
    "option.endowment": _endowment_from_lx("option"),
    "option.new_loss": lambda w, loss: premium_shortfall(w) * w["option.impaired_annuity"],
    "option.cost": _whole_equation_of_value,
}
ROUTES = [Slip(f"route {key}", key, rule, nature=Nature.ROUTE) for key, rule in _RULES.items()]
