"""The misreadings of Scenario 3."""

from collections.abc import Iterator

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import Nature, Slip, Working, additional_cover, ratio
from ca2_workbook.marking.method.slips import Rule, annuity_certain, mistake
from ca2_workbook.reference.life import Vector


def _impaired_loss_at_entry(w: Working) -> Vector:
    return w["impaired.assurance"] - w["standard.premium"] * w["impaired.annuity"]


def premium_shortfall(w: Working) -> Vector:
    return additional_cover(w) * (w.at_end("option", "impaired.premium") - w["option.new_premium"])


def misreadings(basis: Basis) -> Iterator[Slip]:
    for group in (_losses(basis.rate_unit), _who_is_impaired(), _paying(basis)):
        for slips in group:
            yield from slips


def _misread(
    kind: str, did: str, correction: str, step: str, rule: Rule, nature: Nature = Nature.COMPARISON
) -> list[Slip]:
    return mistake(kind, did, correction, {f"option.{step}": rule}, nature)


def _losses(unit: float) -> Iterator[list[Slip]]:
    yield _misread(
        "basic_policy_left_out",
        "You priced only the new policy, and left out the loss on the basic policy",
        "A life who opts is impaired on both policies: add the basic policy's extra claims and "
        "lost premiums.",
        "loss",
        lambda w, loss: loss - w["option.basic_loss"],
        Nature.PART,
    )
    yield _misread(
        "new_policy_left_out",
        "You priced only the basic policy's loss: the new policy is left out, or is charged at the "
        "impaired rate",
        "The new policy is sold at the standard rate to impaired lives: add the loss on it.",
        "loss",
        lambda w, loss: loss - w["option.new_loss"],
        Nature.PART,
    )
    yield _misread(
        "new_policy_at_entry_age",
        "You charged for the new policy at the rate for the age at entry",
        "It is sold at the standard rate for the age reached at the option date.",
        "new_premium",
        lambda w, premium: w["standard.premium"],
    )
    yield _misread(
        "new_premiums_left_out",
        "You counted the new policy's claims, but not the premiums paid for it",
        "Those who opt pay the standard rate for it: take off the value of those premiums.",
        "new_premium",
        lambda w, premium: w.given(0),
    )
    yield _misread(
        "basic_policy_repriced",
        "You valued the basic policy's loss as if it were bought again at the option date",
        "The basic policy keeps the premium for the age at entry, P(x).",
        "basic_loss",
        lambda w, loss: (
            w["option.impaired_assurance"] - w["option.new_premium"] * w["option.impaired_annuity"]
        ),
    )
    yield _misread(
        "reserve_ignored",
        "You charged the basic policy's whole impaired reserve to the option",
        "Its premiums have already built up the standard reserve: charge only the increase.",
        "basic_loss",
        lambda w, loss: (
            w["option.impaired_assurance"] - w["standard.premium"] * w["option.impaired_annuity"]
        ),
    )
    yield mistake(
        "rate_unit_left_in",
        f"You used premium rates per {unit:,g} as if they were per 1",
        f"Divide each rate by {unit:,g} before you multiply it by a sum assured.",
        {
            "option.new_premium": lambda w, premium: unit * premium,
            "option.basic_loss": lambda w, loss: (
                loss
                + (unit - 1)
                * w["standard.premium"]
                * (w["option.standard_annuity"] - w["option.impaired_annuity"])
            ),
        },
    )
    lost_premiums = "Impaired lives also pay premiums for less long: value those on ä′(y)."
    yield _misread(
        "basic_claims_only",
        "You counted the basic policy's extra claims, but not the premiums that it loses",
        lost_premiums,
        "basic_loss",
        lambda w, loss: w["option.impaired_assurance"] - w["option.standard_assurance"],
    )
    yield _misread(
        "new_premiums_on_standard_annuity",
        "You used the wrong annuity: the new policy's premiums are valued on standard mortality",
        lost_premiums,
        "new_loss",
        lambda w, loss: (
            additional_cover(w)
            * (
                w["option.impaired_assurance"]
                - w["option.new_premium"] * w["option.standard_annuity"]
            )
        ),
    )
    yield _misread(
        "shortfall_on_standard_annuity",
        "You used the wrong annuity: the shortfall in premium is valued on standard mortality",
        lost_premiums,
        "new_loss",
        lambda w, loss: premium_shortfall(w) * w["option.standard_annuity"],
    )
    yield _misread(
        "shortfall_charged",
        "You charged the take-up times the gap between the impaired and standard premiums",
        "That gap is lost each year after the option date. Value it, bring it back to entry, and "
        "spread it over the years before.",
        "premium",
        lambda w, premium: w["option.take_up"] * premium_shortfall(w),
    )
    yield _misread(
        "both_sums_added",
        "You took the new policy to be for both sums assured together",
        "It is for the additional sum alone.",
        "new_loss",
        lambda w, loss: ratio(loss, w.given(additional_cover(w))) + loss,
    )
    yield mistake(
        "valued_at_entry_age",
        "You valued the loss with the factors for the age at entry",
        "It arises at the option date: use the factors for the age then reached.",
        {
            "option.new_loss": lambda w, loss: additional_cover(w) * _impaired_loss_at_entry(w),
            "option.loss": lambda w, loss: (1 + additional_cover(w)) * _impaired_loss_at_entry(w),
        },
        Nature.COMPARISON,
    )


def _who_is_impaired() -> Iterator[list[Slip]]:
    def impaired_endowment(w: Working) -> Vector:
        return ratio(w.at_end("option", "impaired.D"), w["impaired.D"])

    def impaired_annuity(w: Working, annuity: Vector) -> Vector:
        return w["impaired.annuity"] - impaired_endowment(w) * w.at_end(
            "option", "impaired.annuity"
        )

    def opters_impaired_throughout(w: Working, cost: Vector) -> Vector:
        new_policy = impaired_endowment(w) * w["option.new_loss"]
        return w["option.take_up"] * (_impaired_loss_at_entry(w) + new_policy)

    yield mistake(
        "impaired_from_entry",
        "You used impaired mortality before the option date",
        "Everyone has standard mortality until the option date.",
        {
            "option.endowment": lambda w, endowment: impaired_endowment(w),
            "option.annuity": impaired_annuity,
            "option.cost": lambda w, cost: (
                cost * ratio(impaired_endowment(w), w["option.endowment"])
            ),
        },
    )
    yield _misread(
        "impaired_from_entry",
        "You used impaired mortality before the option date, for those who will opt",
        "Everyone has standard mortality until the option date.",
        "cost",
        opters_impaired_throughout,
    )
    yield _misread(
        "everyone_impaired",
        "You gave impaired mortality to everyone after the option date, not only those who opt",
        "Those who decline stay on standard mortality.",
        "basic_loss",
        lambda w, loss: ratio(loss, w["option.take_up"]),
    )


def _paying(basis: Basis) -> Iterator[list[Slip]]:
    temporary = (
        f"Everyone pays it until the option date or earlier death: divide by the "
        f"{basis.option_years}-year temporary annuity-due on standard mortality."
    )
    spreadings: tuple[tuple[str, str, Rule], ...] = (
        ("option_paid_for_life", "the whole life annuity", lambda w, _: w["standard.annuity"]),
        ("option_annuity_certain", "an annuity-certain", lambda w, _: annuity_certain(w, "option")),
        ("option_divided_by_years", "the plain number of years", lambda w, _: w["option.years"]),
    )
    for kind, divisor, rule in spreadings:
        did = f"You used the wrong annuity: the option's cost is divided by {divisor}"
        yield _misread(kind, did, temporary, "annuity", rule)
    yield _misread(
        "basic_premium_included",
        "You gave the total premium, with the basic premium in it",
        "The question asks for the extra premium alone.",
        "premium",
        lambda w, premium: premium + w["standard.premium"],
        Nature.HALFWAY,
    )
    yield _misread(
        "sign_reversed",
        "Your premium has the wrong sign",
        "The cost is the benefits less the premiums.",
        "premium",
        lambda w, premium: -premium,
    )
