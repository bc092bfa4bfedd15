"""Laws of mortality."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import expm1, log

PARAMETERS = {
    "makeham": ("A", "B", "c"),
    "gompertz": ("B", "c"),
    "weibull": ("u", "n"),
    "de_moivre": ("omega",),
    "constant_force": ("mu",),
}
OPTIONAL_PARAMETERS = {"de_moivre": ("alpha",)}
TITLES = {
    "makeham": "Makeham's law",
    "gompertz": "Gompertz's law",
    "weibull": "Weibull's law",
    "de_moivre": "De Moivre's law",
    "constant_force": "Constant force",
}


@dataclass(frozen=True)
class Law:
    name: str
    parameters: Mapping[str, float]

    def force(self, age: float) -> float:
        """At this exact age, which for de Moivre's law must be below omega."""
        given = self.parameters
        if self.name == "constant_force":
            return given["mu"]
        if self.name == "de_moivre":
            return given.get("alpha", 1) / (given["omega"] - age)
        if self.name == "weibull":
            return float(given["u"] * (given["n"] + 1) * age ** given["n"])
        return float(given.get("A", 0.0) + given["B"] * given["c"] ** age)

    def hazard(self, age: int) -> float:
        """The force of mortality summed over the year of age. Not for de Moivre's law."""
        given = self.parameters
        if self.name == "constant_force":
            return given["mu"]
        if self.name == "weibull":
            power = given["n"] + 1
            return float(given["u"] * ((age + 1) ** power - age**power))
        growth: float = given["c"]
        return given.get("A", 0.0) + given["B"] * growth**age * (growth - 1) / log(growth)

    def qx(self, age: int) -> float:
        if self.name == "de_moivre":
            rate, alpha = 1 / max(1, self.parameters["omega"] - age), self.parameters.get("alpha")
            return float(1 - (1 - rate) ** alpha) if alpha else rate
        return -expm1(-self.hazard(age))
