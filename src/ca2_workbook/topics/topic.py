"""What a topic gives. Everything else about its workbook follows from this, in `solving`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ca2_workbook.common.parameters import Row
from ca2_workbook.layout.blocks import Column, Sheet, Table, Text
from ca2_workbook.layout.checks import Check
from ca2_workbook.reference.life import Expected
from ca2_workbook.settings.toml_file import Reader
from ca2_workbook.topics.given import Given
from ca2_workbook.topics.question import Question

AnyQuestion = TypeVar("AnyQuestion", bound=Question)


@dataclass(frozen=True)
class Model:
    """A question's own sheets. A figure or a column is a result if its style says "result"."""

    description: str
    sheets: Sequence[Sheet]  # the first has the answer
    symbol: str = ""
    frequencies: Collection[int] = ()  # for which it reads the Timing sheet
    select_tables: Collection[int] = ()  # whose select rates it reads, by number
    warnings: Sequence[str] = ()
    unlisted: Collection[str] = ()  # results that the terminal leaves out
    settings: Sequence[Row] = ()  # for the Parameters sheet, besides those of its topic
    empty: Collection[str] = ()  # columns of results that have no rows, such as no yields
    # Of each column of results, on the terminal. -1 is the last in use. By default, a short column
    # is listed whole.
    rows_listed: Sequence[int] = ()
    source: str = ""  # what was read from a user's file, for the terminal


@dataclass(frozen=True)
class SecondRoute:
    """The results again, from the typed cells alone. Each is compared with the one of its key."""

    method: str
    figures: Sequence[Column] = ()
    tables: Sequence[Table] = ()
    checks: Sequence[Check] = ()  # besides those comparisons
    # By key: a formula for the least that a difference is measured against, if not `[floor]`.
    least: Mapping[str, str] = field(default_factory=dict)
    # Roots, which one of `checks` proves by putting them back into this route's own equation.
    substituted: Collection[str] = ()


@dataclass(frozen=True, kw_only=True)
class Topic(Generic[AnyQuestion]):
    title: str
    assumptions: Sequence[str]  # for the audit trail
    keys: Mapping[str, Reader]
    required: Mapping[str, str]  # those that have no default, each with an example
    amounts: Collection[str]  # those that hold money, which may name the currency
    question: type[AnyQuestion]
    read: Callable[[Given], AnyQuestion]  # raises InputError
    model: Callable[[AnyQuestion], Model]
    second_route: Callable[[AnyQuestion], SecondRoute]
    reference: Callable[[AnyQuestion], Mapping[str, Expected]]
    headlines: Mapping[str, str]  # the results on the Overview and the terminal, with headings
    settings: Sequence[Row] = ()  # for the Parameters sheet
    chart_titles: Sequence[tuple[str, str, Text]] = ()  # likewise: (key, label, text)
