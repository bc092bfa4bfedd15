"""What a record of layout 1 leaves out: its charts, and which results are money."""

import re

from ca2_workbook.audit.model import BuiltModel
from ca2_workbook.layout.record import ChartRecord
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.spreadsheets.values import Cells, Expression

_MONEY = re.compile(
    r"(scenario\d|results)\.(whole_life|term|impaired|benefits|premiums|\w+_premium|\w+_cost)"
    r"|(contract\d+\.|overview\.contract\d+_)(epv|deviation|\w+_premium|benefits|recursive)"
)
_EXAM_CHARTS = (
    ("rates_title", "age", "whole_life", "term"),
    ("impaired_title", "age", "whole_life", "impaired"),
    ("ratio_title", "age", "ratio"),
    ("option_title", "option_age", "option_premium", "new_policy_cost", "basic_policy_cost"),
)
_WORTH_CHARTING = 0.001  # a contract's charts stop when fewer than this share are alive


def complete(model: BuiltModel) -> None:
    model.record.money = set(filter(_MONEY.fullmatch, model.record.areas))
    (_add_exam_charts if model.record.kind == "exam" else _add_contract_charts)(model)


def _add_exam_charts(model: BuiltModel) -> None:
    for title, *keys in _EXAM_CHARTS:
        across, *series = (model.record.areas[f"results.{key}"] for key in keys)
        lines = [(across, values) for values in series]
        model[across.sheet].record.charts.append(ChartRecord(title, lines))


def _add_contract_charts(model: BuiltModel) -> None:
    areas, as_built = model.record.areas, _survival_as_built(model)
    for number in range(1, len(model.record.recipe["policies"]) + 1):
        alive = areas[f"contract{number}.survival"]
        chances = as_built.read(alive._replace(rows=alive.rows + 1))
        points = max(2, sum(isinstance(p, float) and p > _WORTH_CHARTING for p in chances))
        for title, rows, *keys in (
            ("reserve_title", points, "t", "reserve"),
            ("premiums_title", min(points, alive.rows), "t", "natural", "level"),
        ):
            across, *series = (areas[f"contract{number}.{key}"]._replace(rows=rows) for key in keys)
            lines = [(across, values) for values in series]
            model[alive.sheet].record.charts.append(ChartRecord(title, lines))


def _survival_as_built(model: BuiltModel) -> Calculation:
    """Without the formulas to the right of the chance of survival, which it does not need."""
    areas = model.record.areas
    edges = {area.sheet: area.column for key, area in areas.items() if key.endswith(".survival")}
    also = {area[:3] for key, area in areas.items() if key.endswith(".select_row")}
    cells: Cells = {
        sheet.built_name: {
            at: content
            for at, (content, _, _) in sheet.built.items()
            if content is not None
            if at[1] <= edges.get(sheet.built_name, at[1])
            or not isinstance(content, Expression)
            or (sheet.built_name, *at) in also
        }
        for sheet in model
    }
    return Calculation(cells, model.record.names, areas)
