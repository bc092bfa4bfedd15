"""All that the documents may say, read from the recalculated workbook."""

from dataclasses import asdict, replace
from math import log
from operator import add, mul, sub
from typing import Any

from ca2_workbook.basis import Basis
from ca2_workbook.documents.curves import Curve
from ca2_workbook.documents.drivers import Drivers
from ca2_workbook.documents.what_ifs import sensitivities
from ca2_workbook.exam.checking.published import covered
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.tables.built_in import am92, is_am92, sult
from ca2_workbook.tables.life_table import LifeTable

_NEGLIGIBLE_SHARE = 0.00005  # of the basic premium: it would print as 0.00%

# Each curve is a column of the workbook, so whatever is quoted can be found there.
_RATES = {
    "whole_life": "scenario1.whole_life",
    "whole_life_rise": "review1.whole_life_rise",
    "term": "scenario1.term",
    "term_rise": "review1.term_rise",
    "first_year": "review1.first_year",
    "last_year": "review1.last_year",
    "term_gap": "review1.gap",
    "later_excess": "review1.later_excess",
    "impaired": "scenario2.whole_life",
    "extra_premium": "review2.extra",
}
_RATE_FACTORS = {
    "death_rate": "review1.qx",
    "growth": "review1.growth",
    "assurance": "scenario1.assurance",
    "annuity": "scenario1.annuity",
    "term_assurance": "scenario1.term_assurance",
    "term_annuity": "scenario1.temporary_annuity",
    "dying_in_term": "review1.dying",
    "term_share": "review1.term_share",
    "later_weight": "review1.later_weight",
    "ratio": "scenario2.ratio",
    "loading": "review2.loading",
    "sooner": "review2.sooner",
    "fewer": "review2.fewer",
    "rating": "scenario2.age_rating",
    "standard_to_exceed": "review2.standard_to_exceed",
    "impaired_to_exceed": "review2.impaired_to_exceed",
}
_OPTION_AMOUNTS = {
    "option": "scenario3.option_premium",
    "benefits": "scenario3.benefits",
    "premiums": "scenario3.premiums",
    "shortfall": "scenario3.shortfall",
    "basic_premium": "scenario3.basic_premium",
    "new_premium": "scenario3.new_premium",
    "new_part": "parts.new_policy_cost",
    "basic_part": "parts.basic_policy_cost",
    "loss": "parts.loss",
    "expected_loss": "review3.expected_loss",
    "undercharge": "review3.undercharge",
    "estimate": "review3.estimate",
}
_OPTION_FACTORS = {
    "living_to_opt": "option.survival",
    "endowment": "option.endowment",
    "option_annuity": "option.temporary_annuity",
    "later_annuity": "option.later_annuity",
    "later_impaired_annuity": "option.impaired_annuity",
    "option_share": "parts.share",
    "basic_part_share": "review3.basic_part_share",
    "group_excess": "review3.group_excess",
}


def gather(basis: Basis, table: LifeTable, results: Calculation) -> dict[str, Any]:
    """The basis keys, with these."""
    curves = _curves(basis, results)
    return {
        **asdict(basis),
        **_table(basis, table, results),
        **curves,
        **_drivers(basis, curves, results.number("discount_factor")),
        "is_negligible": abs(curves["option_share"]).highest < _NEGLIGIBLE_SHARE,
        **_rating(basis, curves),
        "loss_follows_premiums": _loss_follows_premiums(curves),
        "checks_to_review": int(results.number("checks_to_review")),
        "sensitivities": sensitivities(basis, results),
    }


def _table(basis: Basis, table: LifeTable, results: Calculation) -> dict[str, object]:
    rates = zip(table.ages, results.numbers("impaired.qx"), strict=True)
    certain = [age for age, rate in rates if rate == 1]
    return {
        "table_name": table.name,
        "table_source": table.source,
        "table_notes": table.notes,
        "is_am92": is_am92(table),
        "is_built_in_am92": table is am92(),
        "is_sult": table.values == sult().values,
        "table_kind": table.kind,
        "table_ages": table.ages[: len(table.values)],
        "closing_age": table.ages.stop,
        "last_living_age": table.living_ages[-1],
        "is_cut_short": results.number("data.cut_off") > results.number("data.most_cut_off"),
        "published_values": covered(table),
        "warnings": basis.table_warnings(table),
        "certain_death_age": certain[0],
        "first_certain_priced_age": next((a for a in certain if a in basis.entry_ages), None),
    }


def _curves(basis: Basis, results: Calculation) -> dict[str, Curve]:
    kinds = (
        (_RATES, basis.entry_ages, basis.rate_unit),
        (_RATE_FACTORS, basis.entry_ages, 1.0),
        (_OPTION_AMOUNTS, basis.option_entry_ages, results.number("cover")),
        (_OPTION_FACTORS, basis.option_entry_ages, 1.0),
    )
    curves = {
        name: Curve(ages, results.numbers(key), scale)
        for columns, ages, scale in kinds
        for name, key in columns.items()
    }
    # At older entry ages nobody may live to the option date, and then no life makes a loss.
    opting = sum(chance > 0 for chance in curves["living_to_opt"].values)
    return curves | {
        "loss": curves["loss"][:opting],
        "whole_life_rise": curves["whole_life_rise"][1:],
        "term_rise": curves["term_rise"][1:],
    }


def _drivers(basis: Basis, curves: dict[str, Curve], v: float) -> dict[str, Drivers]:
    def product(result: str, constant: float = 1.0, **powers: int) -> Drivers:
        drivers = {name: (curves[name], power) for name, power in powers.items()}
        return Drivers(curves[result], drivers, constant)

    # The later years' weight is the chance of reaching them, times what they are then worth.
    dying = curves["dying_in_term"]
    outliving = replace(dying, values=[1 - chance for chance in dying.values])
    worth = curves["later_weight"].joined(outliving, lambda a, b: a / b if b else 0)
    curves = curves | {"outliving": outliving, "worth": worth}
    opting = basis.option_take_up * v**basis.option_years
    return {
        "whole_life_drivers": product("whole_life", basis.rate_unit, assurance=1, annuity=-1),
        "term_drivers": product("term", basis.rate_unit, term_assurance=1, term_annuity=-1),
        "gap_drivers": product("term_gap", later_excess=1, later_weight=1),
        "weight_drivers": product("later_weight", outliving=1, worth=1),
        "ratio_drivers": product("ratio", sooner=1, fewer=1),
        "option_drivers": product("option", opting, loss=1, living_to_opt=1, option_annuity=-1),
        "share_drivers": product("option_share", option=1, basic_premium=-1),
    }


def _loss_follows_premiums(curves: dict[str, Curve]) -> bool:
    """Whether the loss rises mainly through lost premiums, and those mainly through their size."""
    loss = curves["loss"]
    if loss.shape != "rises":
        return False
    size = curves["basic_premium"].joined(curves["new_premium"], add)
    number = curves["later_annuity"].joined(curves["later_impaired_annuity"], sub)
    lost = size.joined(number, mul)[: len(loss.ages)]
    main = Drivers(lost, {"size": (size, 1), "number": (number, 1)}).main()
    return main == "size" and lost.last - lost.first > (loss.last - loss.first) / 2


def _rating(basis: Basis, curves: dict[str, Curve]) -> dict[str, object]:
    """The years that the death rate takes to grow k-fold, and whether they explain the rating."""
    rating, growth, multiple = curves["rating"], curves["growth"], basis.mortality_multiple
    far_from_the_cap = multiple * curves["death_rate"].last < 0.5
    if not (rating.is_complete and growth.lowest > 0 and multiple > 1 and far_from_the_cap):
        return {"rating_follows_growth": False}
    first, last = (log(multiple) / log(1 + g) for g in (growth.first, growth.last))
    rise = rating.last - rating.first
    follows = (
        rise > 1 and rise / 2 < last - first < 2 * rise and abs(first / rating.first - 1) < 0.25
    )
    return {"rating_follows_growth": follows, "years_to_multiply": first}
