"""The terms of a benefit, which mean the same on one life as on two."""

from collections.abc import Iterator, Mapping
from typing import Any

from ca2_workbook.topics.shared.steps import Steps
from ca2_workbook.topics.shared.timing import CONTINUOUS, Timing


class BenefitTerms:
    """For a dataclass that has these fields."""

    kind: str
    paid: str
    term: int | None
    deferred: int
    guaranteed: int
    premium_term: int | None
    premium_frequency: int

    @property
    def is_annuity(self) -> bool:
        return self.kind == "annuity"

    @property
    def pays_on_death(self) -> bool:
        return self.kind in ("whole_life", "term", "endowment")

    @property
    def pays_at_maturity(self) -> bool:
        return self.kind in ("pure_endowment", "endowment")

    @property
    def end(self) -> int | None:
        """Years from the outset to the end of the term."""
        return None if self.term is None else self.deferred + self.term

    @property
    def premium_timing(self) -> Timing:
        return Timing(self.premium_frequency, self.premium_frequency != CONTINUOUS)

    def faults_of_terms(self, amounts: Steps, settings: Mapping[str, Any]) -> Iterator[str]:
        end, last_step = self.end, amounts[-1][0]
        if end is None and self.kind not in ("whole_life", "annuity"):
            yield f"term is missing: give the years for which this {self.kind} runs."
        if self.paid == "end_of_period" and "frequency" not in settings:
            yield 'paid = "end_of_period" needs the periods in a year: add frequency = 12, say.'
        if self.term is not None and self.guaranteed > self.term:
            yield f"guaranteed = {self.guaranteed} outlasts the term of {self.term}: lower it."
        if end is not None and (self.premium_term or 0) > end:
            yield f"premium_term = {self.premium_term} outlasts the cover: make it {end} or less."
        if self.kind == "pure_endowment" and last_step > 1:
            yield "amount has steps, but a pure endowment pays once: give one number."
        elif end is not None and last_step > end:
            yield (
                f"amount has a step in policy year {last_step}, after the last ({end}): remove it."
            )
