"""The keys of a [[survival]] block, and the question that they give."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import floor

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import OLDEST_AGE, Limits
from ca2_workbook.tables.life_table import MOST_CUT_OFF
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.shared.life_at_any_age import WITHIN_A_YEAR, LifeAtAnyAge
from ca2_workbook.topics.shared.life_keys import LIFE_KEYS, read_life

_TIME = Limits(0, OLDEST_AGE)
KEYS = LIFE_KEYS | dict.fromkeys(("deferred", "term"), partial(values.number, limits=_TIME))


@dataclass(frozen=True)
class SurvivalQuestion(Question):
    life: LifeAtAnyAge
    deferred: float
    term: float
    has_term: bool = True  # if not, it is a year, and there are no temporary expectations
    is_for_life: bool = True  # not on an extract of a table, which cannot give an expectation

    def limits(self, key: str, step: int = 0) -> Limits:
        return _TIME if key in ("deferred", "term") else self.life.limits(key)

    @cached_property
    def approximations(self) -> list[str]:
        """Those that are shown side by side."""
        return [one for one in WITHIN_A_YEAR if one != "exact" or not self.life.exact_obstacle]


def read(given: Given) -> SurvivalQuestion:
    settings = given.settings
    deferred, term = settings.get("deferred", 0), settings.get("term", 1)
    life = read_life(given, at_least=2 * (deferred + term) + 1)  # with room to lengthen them
    is_for_life = "term" not in settings or not _is_an_extract(life)
    return SurvivalQuestion(given.identity, life, deferred, term, "term" in settings, is_for_life)


def _is_an_extract(life: LifeAtAnyAge) -> bool:
    table = life.mortality.table
    if life.mortality.law or table.closes_itself:
        return False
    to_last_age = max(0, table.ages[-1] - floor(life.rated_age))
    return bool(replace(life, approximation="udd").survivors(to_last_age) > MOST_CUT_OFF)
