"""Laws of mortality."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import expm1, log

PARAMETERS = {
    "makeham": ("A", "B", "c"),
    "gompertz": ("B", "c"),
    "de_moivre": ("omega",),
    "constant_force": ("mu",),
}
TITLES = {
    "makeham": "Makeham's law",
    "gompertz": "Gompertz's law",
    "de_moivre": "De Moivre's law",
    "constant_force": "Constant force",
}


@dataclass(frozen=True)
class Law:
    name: str
    parameters: Mapping[str, float]

    def hazard(self, age: int) -> float:
        """The force of mortality summed over the year of age. Not for de Moivre's law."""
        given = self.parameters
        if self.name == "constant_force":
            return given["mu"]
        growth: float = given["c"]
        return given.get("A", 0.0) + given["B"] * growth**age * (growth - 1) / log(growth)

    def qx(self, age: int) -> float:
        if self.name == "de_moivre":
            return 1 / max(1, self.parameters["omega"] - age)
        return -expm1(-self.hazard(age))
