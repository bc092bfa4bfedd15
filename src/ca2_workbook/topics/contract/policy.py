"""A contract with its mortality and the length of its year table."""

from dataclasses import dataclass

from ca2_workbook.settings.limits import Limits
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.mortality import Ending, Mortality


@dataclass(frozen=True)
class Policy:
    """A contract with its place in the workbook."""

    number: int
    contract: Contract
    mortality: Mortality
    ratings: Limits
    years: int
    ending: Ending
    has_own_interest: bool = True
    place: str = ""  # where the file gives it, for messages

    @property
    def key(self) -> str:
        return f"contract{self.number}"

    @property
    def sheet_name(self) -> str:
        return f"Contract {self.number}"  # its own name may be too long, illegal or used twice

    def limits(self, key: str, step: int = 0) -> Limits:
        return self.ratings if key == "age_rating" else self.contract.limits(key, step)
