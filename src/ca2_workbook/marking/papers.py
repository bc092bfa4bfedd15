"""The basis of a practice paper: the exam's own, or another drawn from a seed."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

Alternative = TypeVar("Alternative")

# Not the exam's 4.25%, nor the 4% and 6% at which the factors can be copied from printed tables.
_INTEREST = (2.5, 2.75, 3, 3.25, 3.5, 3.75, 4.5, 4.75, 5, 5.25, 5.5, 5.75)


def drawn_basis(seed: int) -> dict[str, object]:
    """The keys of a basis file. A seed that has been handed out must always give the same."""
    source = Random(str(seed))

    def one_of(options: Sequence[Alternative]) -> Alternative:
        # Python promises the same sequence in every version only for random() itself.
        return options[int(source.random() * len(options))]

    youngest, oldest = one_of((40, 45, 50, 55)), one_of((80, 85, 90))
    option_years, basic_sum = one_of((8, 10, 12, 15)), one_of((10_000, 20_000, 25_000, 50_000))
    return {
        "interest_rate": f"{one_of(_INTEREST)}%",
        "ages": [youngest, oldest],
        "term_years": one_of((5, 8, 10, 12, 15)),
        "mortality_multiple": one_of((1.5, 1.75, 2, 2, 2.25, 2.5)),
        "option_ages": [youngest, oldest - option_years],
        "option_years": option_years,
        "option_take_up": f"{one_of((10, 15, 20, 25, 35, 40))}%",
        "basic_sum_assured": basic_sum,
        "additional_sum_assured": basic_sum // one_of((1, 1, 2)),
    }
