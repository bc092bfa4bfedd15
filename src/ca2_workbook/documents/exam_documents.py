"""The summary and the audit trail of one calculated exam workbook."""

from functools import cached_property
from typing import Any

from ca2_workbook.basis import Basis
from ca2_workbook.documents.facts import gather
from ca2_workbook.documents.places import Places
from ca2_workbook.documents.sheet_map import sheet_map
from ca2_workbook.documents.what_ifs import limiting_case
from ca2_workbook.documents.word.document import word_document
from ca2_workbook.documents.word.drawings import ChartFigure, Figure
from ca2_workbook.documents.wording import money, prose
from ca2_workbook.errors import InputError
from ca2_workbook.exam import charts, parameters
from ca2_workbook.layout.embedded_chart import embedded_chart
from ca2_workbook.layout.plan import Plan
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.tables.life_table import LifeTable

# Each chart with its height in centimetres.
_CHARTS = {
    "death_rates": (charts.DEATH_RATES_CHART, 6.5),
    "rates": (charts.RATES_CHART, 8.5),
    "impaired": (charts.IMPAIRED_CHART, 8.5),
    "ratio": (charts.RATIO_CHART, 8.5),
    "option": (charts.OPTION_CHART, 8.5),
}


class ExamDocuments:
    def __init__(self, basis: Basis, table: LifeTable, plan: Plan, results: Calculation) -> None:
        self._basis, self._table, self._plan, self._results = basis, table, plan, results

    @cached_property
    def _facts(self) -> dict[str, Any]:
        return gather(self._basis, self._table, self._results)

    def summary_prose(self) -> str:
        return prose("summary.md", self._facts)

    def audit_trail_prose(self, workbook: str = "the workbook") -> str:
        cited = {
            "at": Places(self._plan, self._results),
            "workbook": workbook,
            "inputs": parameters.inputs(self._basis),
            "standard_mortality": limiting_case(self._results, "mortality_multiple", 1),
            "no_take_up": limiting_case(self._results, "option_take_up", 0),
        }
        return prose("audit_trail.md", self._facts | cited)

    def summary(self) -> bytes:
        return word_document(self._basis.title, self.summary_prose(), self._figure)

    def audit_trail(self, workbook: str = "the workbook") -> bytes:
        """`workbook` is the name of the file that it describes."""
        title = f"Audit trail for {self._basis.title}"
        return word_document(title, self.audit_trail_prose(workbook), self._figure)

    def _figure(self, name: str) -> Figure:
        if name == "sheets":
            return sheet_map(self._plan)
        if name not in _CHARTS:
            raise InputError(
                f"A template asks for the figure {name}: use sheets, {', '.join(_CHARTS)}."
            )
        chart, height = _CHARTS[name]
        drawn = embedded_chart(chart, self._plan, self._results)
        option = self._facts["option"]
        if name == "option" and option.shape == "peaks" and not self._facts["is_negligible"]:
            words = f"Peak: {money(self._basis.currency, option.highest)} at {option.peak_age}"
            drawn = drawn.labelled(option.ages.index(option.peak_age), words)
        return ChartFigure(drawn, height)
