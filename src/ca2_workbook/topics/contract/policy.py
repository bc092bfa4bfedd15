"""A contract with its mortality and the length of its year table: all that its sheets rest on."""

from dataclasses import dataclass
from enum import StrEnum

from ca2_workbook.settings.limits import Limits
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.mortality import Mortality


class Ending(StrEnum):
    """What comes after the last year of a contract's table."""

    TERM = "term"  # the contract ends
    DEATH = "death"  # nobody is left
    GEOMETRIC = "geometric"  # every later year is like the last, so they sum in closed form
    CUT = "cut"  # some lives go on, and a result stands only if they cannot move it


@dataclass(frozen=True)
class Policy(Question):
    contract: Contract
    mortality: Mortality
    ratings: Limits  # the age ratings for which there are lives and rows
    years: int
    ending: Ending
    has_own_interest: bool = True

    def limits(self, key: str, step: int = 0) -> Limits:
        within_the_rows = {
            "age_rating": self.ratings,
            "reserve_at": Limits(0, self.years),
            "experience_year": Limits(1, self.years, whole=True),
        }
        return within_the_rows.get(key) or self.contract.limits(key, step)
