"""A life table or a law of mortality, and the keys that choose it."""

from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from ca2_workbook.basis import TABLE_READERS
from ca2_workbook.settings import values
from ca2_workbook.settings.limits import AGE, AMOUNT, OLDEST_AGE, SHARE, YEARS, Limits
from ca2_workbook.tables.laws import OPTIONAL_PARAMETERS, PARAMETERS, TITLES, Law
from ca2_workbook.tables.life_table import Kind, LifeTable
from ca2_workbook.topics.shared.steps import read_part

# A rate this high is taken as 1. Much nearer to 1, spreadsheet programs disagree about 1 - q.
NEAR_CERTAINTY = 1 - 1e-10

_OLDEST_AGE_OF_A_LAW = 1000
_SMALLEST_SURVIVAL = 1e-200  # any smaller, and discounting could underflow
_LAW_LIMITS = {
    "A": Limits(0, 1),
    "B": Limits(0, 1, above_lowest=True),
    "c": Limits(1.001, 2),
    "u": Limits(0, 1, above_lowest=True),
    "n": Limits(0, 20, above_lowest=True),
    "omega": YEARS,
    "alpha": Limits(0, 20, above_lowest=True),
    "mu": Limits(0, 5, above_lowest=True),
}
_TYPED_FIGURES = {
    "qx": partial(values.number, limits=SHARE),
    "lx": partial(values.amount, limits=AMOUNT),
}


@dataclass(frozen=True)
class Mortality:
    number: int
    table: LifeTable
    law: Law | None = None

    @property
    def key(self) -> str:
        return f"table{self.number}"

    @property
    def select_key(self) -> str:
        return f"select{self.number}"

    @property
    def endless_law(self) -> Law | None:
        """Its law, if that has no last age. Questions then use the law itself, not a table."""
        return self.law if self.law and self.law.name != "de_moivre" else None

    @property
    def is_constant(self) -> bool:
        return bool(self.law and self.law.name == "constant_force")

    @property
    def is_cut_short(self) -> bool:
        """Whether its last age is where we closed it, and not where it ends of itself."""
        if self.law:
            return self.law.qx(self.table.ages[-1]) < NEAR_CERTAINTY
        return self.table.kind == "lx" or not self.table.closes_itself


def law_table(law: Law) -> LifeTable:
    """The law's rates from birth until death is all but certain, or all but nobody is left."""
    rates, alive = [], 1.0
    for age in range(_OLDEST_AGE_OF_A_LAW):
        if (rate := law.qx(age)) >= NEAR_CERTAINTY or alive < _SMALLEST_SURVIVAL:
            break
        rates.append(rate)
        alive *= 1 - rate
    given = ", ".join(f"{key} = {number:.10g}" for key, number in law.parameters.items())
    source = (("Source", f"{TITLES[law.name]}, with {given}."),)
    return LifeTable(TITLES[law.name], 0, "qx", (*rates, 1.0), source)


def _typed_table(value: dict[str, object]) -> LifeTable:
    kind: Kind = "qx" if "qx" in value else "lx"
    typed = value.get(kind)
    if set(value) != {kind, "from"} or not isinstance(typed, list) or not typed:
        raise ValueError("is not a typed table: write { qx = [0.1, 0.2], from = 60 }, or with lx.")
    first_age = int(read_part("from", value["from"], partial(values.number, limits=AGE)))
    read = _TYPED_FIGURES[kind]
    figures = [read_part(f"{kind} at {age}", n, read) for age, n in enumerate(typed, first_age)]
    if first_age + len(figures) - 1 > OLDEST_AGE:
        raise ValueError(f"runs past age {OLDEST_AGE}: shorten it, or lower its first age.")
    if kind == "lx" and not figures[0]:
        raise ValueError(f"has no lives at age {first_age}: start it from a radix such as 1000.")
    for age, (now, later) in enumerate(pairwise(figures), first_age + 1):
        if kind == "lx" and later > now:
            raise ValueError(f"has lx rising at age {age}: survivors can only fall.")
    source = (("Source", "Typed in the file of questions."),)
    return LifeTable(f"Typed {kind} from age {first_age}", first_age, kind, tuple(figures), source)


def _read_table(value: object) -> object:
    if not isinstance(value, dict):
        return TABLE_READERS["table"](value)
    if "law" not in value and {"qx", "lx", "from"} & set(value):
        return _typed_table(value)
    name = read_part("law", value.get("law", ""), partial(values.choice, options=PARAMETERS))
    optional = OPTIONAL_PARAMETERS.get(name, ())
    keys = [*PARAMETERS[name], *(key for key in optional if key in value)]
    if set(value) != {"law", *keys}:
        others = f"nothing else{' but ' * bool(optional)}{', '.join(optional)}"
        raise ValueError(f"must give {', '.join(PARAMETERS[name])} for {name}, and {others}.")
    readers = {key: partial(values.number, limits=_LAW_LIMITS[key]) for key in keys}
    return Law(name, {key: read_part(key, value[key], read) for key, read in readers.items()})


TABLE_KEYS = TABLE_READERS | {"table": _read_table}
