"""All that the documents may say, read from the recalculated workbook."""

from dataclasses import asdict, replace
from math import log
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
    "whole_life_rise": "review.whole_life_rise",
    "term": "scenario1.term",
    "term_rise": "review.term_rise",
    "first_year": "review.first_year",
    "last_year": "review.last_year",
    "term_gap": "review.gap",
    "impaired": "scenario2.whole_life",
}
_RATE_FACTORS = {
    "death_rate": "review.qx",
    "growth": "review.growth",
    "assurance": "scenario1.assurance",
    "annuity": "scenario1.annuity",
    "term_annuity": "scenario1.temporary_annuity",
    "impaired_annuity": "scenario2.annuity",
    "dying_in_term": "review.dying",
    "ratio": "scenario2.ratio",
    "rating": "review.age_rating",
    **{key: f"review.{key}" for key in ("term_share", "sooner", "fewer")},
    **{key: f"review.{key}" for key in ("age_below", "below", "above")},
    **{key: f"review.{key}" for key in ("standard_to_exceed", "impaired_to_exceed")},
}
_OPTION_AMOUNTS = {
    "option": "scenario3.option_premium",
    "basic_premium": "scenario3.basic_premium",
    "new_premium": "scenario3.new_premium",
    "new_part": "scenario3.new_policy_cost",
    "basic_part": "scenario3.basic_policy_cost",
    "loss": "scenario3.loss",
    "undercharge": "review.undercharge",
    "estimate": "review.estimate",
    **{
        f"{group}{side}": f"scenario3.{group}{side}"
        for group in ("", "early_", "decliners_", "opters_")
        for side in ("benefits", "premiums")
    },
}
_OPTION_FACTORS = {
    "living_to_opt": "option.survival",
    "endowment": "option.endowment",
    "option_annuity": "option.temporary_annuity",
    "later_impaired_annuity": "option.impaired_annuity",
    "option_share": "scenario3.share",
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
        "last_living_age": table.living_ages[-1],
        "is_cut_short": results.number("review.cut_off") > results.number("review.most_cut_off"),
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
        "loading": replace(curves["ratio"], values=[r - 1 for r in curves["ratio"].values]),
        "whole_life_rise": curves["whole_life_rise"][1:],
        "term_rise": curves["term_rise"][1:],
    }


def _drivers(basis: Basis, curves: dict[str, Curve], v: float) -> dict[str, Drivers]:
    def product(result: str, constant: float = 1.0, **powers: int) -> Drivers:
        drivers = {name: (curves[name], power) for name, power in powers.items()}
        return Drivers(curves[result], drivers, constant)

    def over(value: float, divisor: float) -> float:
        return value / divisor if divisor else 0

    # The gap is the extra cost of cover after the term, times the weight of those later years.
    # That weight is the chance of reaching them, times what they are then worth.
    weight = curves["term_annuity"].joined(curves["annuity"], lambda term, life: 1 - term / life)
    outliving = replace(weight, values=[1 - dying for dying in curves["dying_in_term"].values])
    curves = curves | {
        "later_weight": weight,
        "later_excess": curves["term_gap"].joined(weight, over),
        "outliving": outliving,
        "worth": weight.joined(outliving, over),
    }
    opting = basis.option_take_up * v**basis.option_years
    return {
        "gap_drivers": product("term_gap", later_excess=1, later_weight=1),
        "weight_drivers": product("later_weight", outliving=1, worth=1),
        "ratio_drivers": product("ratio", sooner=1, fewer=1),
        "option_drivers": product("option", opting, loss=1, living_to_opt=1, option_annuity=-1),
        "share_drivers": product("option_share", option=1, basic_premium=-1),
    }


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
