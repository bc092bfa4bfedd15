"""How often in a year something is paid."""

from typing import NamedTuple

from ca2_workbook.settings import values
from ca2_workbook.settings.limits import Limits

FREQUENCY_WORDS = {1: "yearly", 2: "half-yearly", 4: "quarterly", 12: "monthly", 52: "weekly"}
CONTINUOUS = 0  # as a frequency, of payments or of compounding
_TIMES_A_YEAR = Limits(1, 365, whole=True)


class Timing(NamedTuple):
    """When in the year payments can fall."""

    frequency: int = 1
    in_advance: bool = False

    @property
    def is_yearly(self) -> bool:
        return self.frequency == 1


def frequency_words(frequency: int) -> str:
    if frequency == CONTINUOUS:
        return "continuously"
    return FREQUENCY_WORDS.get(frequency, f"{frequency} times a year")


def read_frequency(value: object) -> int:
    named = {word: times for times, word in FREQUENCY_WORDS.items()} | {"annual": 1, "annually": 1}
    if _is_continuous(value):
        raise ValueError('is not a number of times: use paid = "continuously" or "immediately".')
    return int(values.number(named.get(str(value).lower(), value), _TIMES_A_YEAR))


def read_frequency_or_continuous(value: object) -> int:
    return CONTINUOUS if _is_continuous(value) else read_frequency(value)


def _is_continuous(value: object) -> bool:
    return str(value).strip().lower() in ("continuously", "continuous")
