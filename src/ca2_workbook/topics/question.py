"""What every topic's question has."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from ca2_workbook.settings.limits import Limits

UNKNOWN = "?"  # typed in place of the figure that is wanted


class Identity(NamedTuple):
    block: str
    number: int  # among the blocks of its kind
    position: int  # among all of the file's questions
    name: str = ""
    tab: str = ""  # its name, made fit for a sheet


def label_of(block: str, number: int) -> str:
    return f"{block.replace('_', ' ').capitalize()} {number}"


@dataclass(frozen=True)
class Question:
    """A topic adds its own fields: numbers, text, steps, a `Mortality`, or tuples and dataclasses
    of those. The input cell for a field has the key `given_` and then the field's name.
    """

    LIMITS: ClassVar[Mapping[str, Limits]] = {}  # of each field that has an input cell

    identity: Identity

    @property
    def key(self) -> str:
        """The key of its sheets, and the start of its defined names: loan2."""
        return f"{self.identity.block}{self.identity.number}"

    @property
    def check_key(self) -> str:
        """The key of the sheet that works it out again."""
        return f"again{self.identity.position}"

    @property
    def label(self) -> str:
        return label_of(self.identity.block, self.identity.number)

    @property
    def name(self) -> str:
        return self.identity.name

    def tab(self, part: str = "") -> str:
        """The name of its first sheet, or of another whose part has up to five letters."""
        return f"{self.identity.tab} ({part})" if part else self.identity.tab

    def limits(self, key: str, step: int = 0) -> Limits:
        return self.LIMITS[key]
