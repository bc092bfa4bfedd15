"""The misreadings of Scenario 3, and how each changes a step."""

from collections.abc import Iterator

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import (
    Nature,
    Slip,
    Working,
    additional_cover,
    impaired_loss,
    lost_premiums,
    ratio,
)
from ca2_workbook.marking.method.slips import annuity_certain, instead
from ca2_workbook.marking.method.wording import Rules, worded
from ca2_workbook.reference.life import Vector


def misreadings(basis: Basis) -> Iterator[Slip]:
    return worded(_CATALOGUE, basis)


def premium_shortfall(w: Working) -> Vector:
    return additional_cover(w) * (w.at_end("option", "impaired.premium") - w["option.new_premium"])


def _loss_at_entry(w: Working) -> Vector:
    return w["impaired.assurance"] - w["standard.premium"] * w["impaired.annuity"]


def _impaired_endowment(w: Working) -> Vector:
    return ratio(w.at_end("option", "impaired.D"), w["impaired.D"])


_PARTS: dict[str, Rules] = {
    "basic_policy_left_out": {"option.loss": instead("option.new_loss")},
    "new_policy_left_out": {"option.loss": instead("option.basic_loss")},
}
_COMPARISONS: dict[str, Rules] = {
    "new_policy_at_entry_age": {"option.new_premium": instead("standard.premium")},
    "new_premiums_left_out": {"option.new_premium": lambda w, right: w.given(0)},
    "basic_policy_repriced": {
        "option.basic_loss": lambda w, _: impaired_loss(w, "option.new_premium")
    },
    "reserve_ignored": {"option.basic_loss": lambda w, _: impaired_loss(w, "standard.premium")},
    "basic_claims_only": {"option.basic_loss": lambda w, right: right - lost_premiums(w)},
    "new_premiums_on_standard_annuity": {
        "option.new_loss": lambda w, _: (
            additional_cover(w) * impaired_loss(w, "option.new_premium", "option.standard_annuity")
        )
    },
    "shortfall_on_standard_annuity": {
        "option.new_loss": lambda w, _: premium_shortfall(w) * w["option.standard_annuity"]
    },
    "shortfall_charged": {
        "option.premium": lambda w, _: w["option.take_up"] * premium_shortfall(w)
    },
    "both_sums_added": {
        "option.new_loss": lambda w, right: right + ratio(right, w.given(additional_cover(w)))
    },
    "valued_at_entry_age": {
        "option.new_loss": lambda w, _: additional_cover(w) * _loss_at_entry(w),
        "option.loss": lambda w, _: (1 + additional_cover(w)) * _loss_at_entry(w),
    },
    "impaired_from_entry if opting": {
        "option.cost": lambda w, _: (
            w["option.take_up"]
            * (_loss_at_entry(w) + _impaired_endowment(w) * w["option.new_loss"])
        )
    },
    "everyone_impaired": {"option.basic_loss": lambda w, right: ratio(right, w["option.take_up"])},
    "option_paid_for_life": {"option.annuity": instead("standard.annuity")},
    "option_annuity_certain": {"option.annuity": lambda w, _: annuity_certain(w, "option")},
    "option_divided_by_years": {"option.annuity": instead("option.years")},
    "sign_reversed": {"option.premium": lambda w, right: -right},
}
_BLUNDERS: dict[str, Rules] = {
    "rate_unit_left_in": {
        "option.new_premium": lambda w, right: w.basis.rate_unit * right,
        "option.basic_loss": lambda w, right: right + (w.basis.rate_unit - 1) * lost_premiums(w),
    },
    "impaired_from_entry": {
        "option.endowment": lambda w, _: _impaired_endowment(w),
        "option.annuity": lambda w, _: (
            w["impaired.annuity"] - _impaired_endowment(w) * w.at_end("option", "impaired.annuity")
        ),
        "option.cost": lambda w, cost: cost * ratio(_impaired_endowment(w), w["option.endowment"]),
    },
}
_HALFWAY: dict[str, Rules] = {
    "basic_premium_included": {"option.premium": lambda w, right: right + w["standard.premium"]}
}
_CATALOGUE = {
    Nature.PART: _PARTS,
    Nature.COMPARISON: _COMPARISONS,
    Nature.BLUNDER: _BLUNDERS,
    Nature.HALFWAY: _HALFWAY,
}
