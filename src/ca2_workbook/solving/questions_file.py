"""A file of questions, read and validated. All of its problems are reported together."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

from ca2_workbook.basis import LABEL_READERS, currency_named, load_basis
from ca2_workbook.errors import InputError
from ca2_workbook.settings import values
from ca2_workbook.settings.toml_file import Reader, read_settings, read_toml
from ca2_workbook.solving.tabs import Tabs
from ca2_workbook.tables.sources import flags_as_keys
from ca2_workbook.topics import BLOCKS, topic_of
from ca2_workbook.topics.given import Given, SharedBasis
from ca2_workbook.topics.question import Identity, Question, label_of
from ca2_workbook.topics.shared.interest import Interest
from ca2_workbook.topics.shared.mortality import Mortality

MOST_QUESTIONS = 500
_NAME: dict[str, Reader] = {"name": partial(values.text, longest=1000)}

Typed = dict[str, Any]  # the keys of a block, or of the top of the file, as they are written


@dataclass(frozen=True)
class QuestionsFile:
    title: str
    currency: str
    questions: list[Question]
    interest: Interest | None  # the workbook's, if any question has a use for it
    tables: list[Mortality]
    inputs: list[Path]
    warnings: list[str]

    @property
    def effective_rate(self) -> float:
        """At which the life tables show their factors."""
        return self.interest.effective.steps[0][1] if self.interest else 0.0

    @property
    def blocks(self) -> list[str]:
        return list(dict.fromkeys(question.identity.block for question in self.questions))


def load_questions(path: Path) -> QuestionsFile:
    top, problems = read_toml(path)
    blocks = _take_blocks(top, path.name, problems)
    labels = {key: top.pop(key) for key in LABEL_READERS if key in top}
    labels = read_settings(labels, LABEL_READERS, path.name, problems)
    defaults = _defaults(top, blocks, path.name, problems)
    shared, tabs = SharedBasis(load_basis(), path.parent, files=[path]), Tabs()
    questions: list[Question] = []
    every_given = []
    for block, listed in blocks.items():
        for number, typed in enumerate(listed, start=1):
            label = label_of(block, number)
            place = f"{path.name}, {label.lower()}"
            place += f" ({values.shown(typed['name'])})" if "name" in typed else ""
            faults: list[str] = []
            own = read_settings(typed, {**_NAME, **topic_of(block).keys}, place, faults)
            name = (defaults[block] | own).get("name", label)
            identity = Identity(
                block, number, len(questions) + 1, name, tabs.new(name, label, number)
            )
            every_given.append(given := Given(identity, typed, own, defaults[block], shared))
            try:
                _require_keys(given, top, has_faults=bool(faults))
                questions.append(topic_of(block).read(given))
            except InputError as error:
                problems += [*faults, *(f"{place}: {problem}" for problem in error.problems)]
    amounts = dict(_amounts(top, blocks))
    currency = currency_named(amounts, labels.get("currency"), problems) or shared.exam.currency
    if problems:
        raise InputError(*problems)
    tables = [mortality for mortality in shared.tables.values() if mortality]
    warnings = [f"{m.table.name}: {flags_as_keys(w)}" for m in tables for w in m.table.warnings]
    warnings += _unused_defaults(top, every_given)
    if lacking := [given.identity for given in every_given if given.assumes_interest]:
        rate = shared.exam.interest_rate
        whose = f" for {_some(lacking)}" * (len(lacking) < len(questions))
        warnings.append(f"No interest_rate is given{whose}, so the exam's {rate:.2%} is used.")
    title = topic_of(*blocks).title if len(blocks) == 1 else "Actuarial questions"
    # A life table shows its factors at some rate, even where no question needs one.
    usual = Interest(((1, shared.exam.interest_rate),))
    for_tables = (shared.first_interest or usual) if tables else None
    return QuestionsFile(
        labels.get("title", title),
        currency,
        questions,
        shared.interest or for_tables,
        tables,
        shared.files,
        warnings,
    )


def _take_blocks(top: Typed, file: str, problems: list[str]) -> dict[str, list[Typed]]:
    """The questions by block, in the order of each kind's first. They are removed from `top`."""
    tables = {key: [given] if isinstance(given, dict) else given for key, given in top.items()}
    listed = {
        key: each
        for key, each in tables.items()
        if isinstance(each, list) and each and all(isinstance(one, dict) for one in each)
    }
    blocks = {key: each for key, each in listed.items() if key in BLOCKS}
    # A default may be written in braces too, as a law of mortality is.
    keys = {key for block in blocks for key in topic_of(block).keys}
    unknown = [
        key
        for key in listed
        if key not in (*blocks, *keys)
        if isinstance(top[key], list) or get_close_matches(key.lower(), BLOCKS)
    ]
    for key in unknown:
        remedy = values.nearest(key, BLOCKS, spelt="[[{}]]")
        problems.append(f"{file}: [[{key[:70]}]] is not a known kind of question: {remedy}")
    if not blocks and not unknown:
        problems.append(
            f"{file} has no questions: start each with a line such as [[contract]]. "
            "ca2-workbook init --example contract writes an example."
        )
    if (count := sum(map(len, blocks.values()))) > MOST_QUESTIONS:
        raise InputError(
            f"{file} has {count} questions, and the limit is {MOST_QUESTIONS}: split it."
        )
    if not blocks:
        raise InputError(*problems)
    for key in (*blocks, *unknown):
        del top[key]
    return blocks


def _defaults(
    top: Typed, blocks: Mapping[str, list[Typed]], file: str, problems: list[str]
) -> dict[str, dict[str, Any]]:
    """By block, the keys at the top of the file that its topic has, read in that topic's way."""
    readers = {block: {**_NAME, **topic_of(block).keys} for block in blocks}
    known = LABEL_READERS | {key: read for each in readers.values() for key, read in each.items()}
    faults: list[str] = []
    read_settings({key: top[key] for key in top if key not in known}, known, file, faults)
    defaults = {
        block: read_settings({key: top[key] for key in top if key in keys}, keys, file, faults)
        for block, keys in readers.items()
    }
    problems += dict.fromkeys(faults)
    return defaults


def _require_keys(given: Given, top: Typed, has_faults: bool) -> None:
    """A question is not read further if one of its keys, or of its defaults, could not be."""
    topic = topic_of(given.identity.block)
    missing = [
        f"{key} is missing: add it, as in {key} = {example}."
        for key, example in topic.required.items()
        if key not in given.typed and key not in top
    ]
    unread = (top.keys() & topic.keys.keys()) - given.defaults.keys() - given.own.keys()
    if missing or has_faults or unread:
        raise InputError(*missing)


def _unused_defaults(top: Typed, every_given: list[Given]) -> Iterator[str]:
    """A default that suits no question is a mistake, and a timing that misses any may be one."""
    for key, typed in top.items():
        offered = [given for given in every_given if key in given.defaults]
        missed = [g.identity for g in offered if key in g.passed_over and key not in g.own]
        if len(missed) == len(offered) or (missed and key == "paid"):
            yield (
                f"{key} = {values.shown(typed)} at the top of the file cannot apply to "
                f"{_some(missed)}, so was passed over there."
            )


def _some(questions: list[Identity]) -> str:
    labels = (label_of(one.block, one.number).lower() for one in questions[:10])
    return ", ".join(labels) + " and others" * (len(questions) > 10)


def _amounts(top: Typed, blocks: Mapping[str, list[Typed]]) -> Iterator[tuple[str, object]]:
    """Every sum of money as it is typed, with where it is."""

    def within(
        place: str, typed: object, keys: Collection[str] | None
    ) -> Iterator[tuple[str, object]]:
        if isinstance(typed, dict | list):
            for key, part in typed.items() if isinstance(typed, dict) else enumerate(typed, 1):
                yield from within(f"{place} {key}", part, None if not keys or key in keys else keys)
        elif keys is None:
            yield place.strip(), typed

    for block, listed in blocks.items():
        if keys := topic_of(block).amounts:
            yield from within("", top, keys)
            for number, typed in enumerate(listed, start=1):
                yield from within(f"{label_of(block, number).lower()}:", typed, keys)
