"""One question, set out by its topic."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ca2_workbook.layout.blocks import Column, is_result, needs_proof
from ca2_workbook.topics import topic_of
from ca2_workbook.topics.question import Question
from ca2_workbook.topics.topic import Model, SecondRoute, Topic


@dataclass(frozen=True)
class Solution:
    topic: Topic[Any]
    question: Question
    model: Model
    second_route: SecondRoute

    @classmethod
    def of(cls, question: Question) -> "Solution":
        its = topic_of(question.identity.block)
        return cls(its, question, its.model(question), its.second_route(question))

    @cached_property
    def proved(self) -> dict[str, Column]:
        """The figures and columns that both the second route and NumPy must give too, by key."""
        declared = (one for sheet in self.model.sheets for one in (*sheet.figures, *sheet.columns))
        return {one.key: one for one in declared if needs_proof(one.style)}

    @property
    def results(self) -> dict[str, Column]:
        return {key: one for key, one in self.proved.items() if is_result(one.style)}

    @property
    def headlines(self) -> dict[str, Column]:
        return {key: self.proved[key] for key in self.topic.headlines if key in self.proved}
