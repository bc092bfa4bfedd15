"""The words that `wording.toml` has for each step and each mistake."""

import tomllib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from ca2_workbook.basis import Basis
from ca2_workbook.marking.method.chain import Nature, Slip, Step, Working
from ca2_workbook.reference.life import Vector

Rule = Callable[[Working, Vector], Vector]  # given the figures that the step would have had
Rules = dict[str, Rule]  # for each step at which a mistake can be made

_WORDING = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
_GROUPS = _WORDING["group"]
_WORDS = {name: (did, group["correction"]) for group in _GROUPS for name, did in group.items()}


def percent(share: float) -> str:
    return f"{round(share * 100, 4):g}%"


def title(step: Step) -> str:
    return _described(step)[0]


def relation(step: Step) -> str:
    """What the step should be, for a mistake that has no name."""
    return _described(step)[1]


def _described(step: Step) -> list[str]:
    adjective, prime = ("impaired ", "′") if step.section == "impaired" else ("", "")
    texts = _WORDING["steps"].get(step.key) or _WORDING["steps"][step.name]
    return [text.format(impaired=adjective, p=prime) for text in texts]


def words(name: str, basis: Basis, **details: object) -> tuple[str, str]:
    """What the student did, and the correction."""
    is_doubled = basis.mortality_multiple == 2
    facts = vars(basis) | details
    facts |= {
        "interest_rate": percent(basis.interest_rate),
        "accumulation": 1 + basis.interest_rate,
        "option_take_up": percent(basis.option_take_up),
        "multiple": basis.mortality_multiple,
        "multiplied": "doubled" if is_doubled else "multiplied",
        "multiplying": "doubling" if is_doubled else "multiplying",
    }
    did, correction = _WORDS[name]
    return did.format_map(facts), correction.format_map(facts)


def worded(catalogue: Mapping[Nature, Mapping[str, Rules]], basis: Basis) -> Iterator[Slip]:
    for nature, mistakes in catalogue.items():
        for name, rules in mistakes.items():
            did, correction = words(name, basis)
            kind = name.partition(" ")[0]  # what follows tells two ways of making it apart
            yield from (Slip(kind, *rule, did, correction, nature) for rule in rules.items())
