"""The sheets of a question on cash flows: its results and inputs, its schedule and its yields."""

from dataclasses import replace

from ca2_workbook.common.parameters import Row, row
from ca2_workbook.layout.blocks import (
    Block,
    Cell,
    Chart,
    Column,
    Gap,
    Heading,
    Lines,
    Link,
    Listing,
    Sheet,
    live,
)
from ca2_workbook.topics.cash_flows import equation, perpetuities, results, schedule, trials
from ca2_workbook.topics.cash_flows.parts import FlowPart, parts_of_flows
from ca2_workbook.topics.cash_flows.question import (
    DAYS_A_YEAR,
    MATCHED,
    NEGLIGIBLE,
    CashFlows,
    PaymentStream,
)
from ca2_workbook.topics.cash_flows.timeline import Timeline
from ca2_workbook.topics.shared import discounting, yields_sheet
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.life_at_any_age import WITHIN_A_YEAR
from ca2_workbook.topics.shared.life_cells import LifeCells
from ca2_workbook.topics.shared.payments import nominal_frequency
from ca2_workbook.topics.shared.thresholds import OF_A_LIFE
from ca2_workbook.topics.shared.timing import CONTINUOUS, frequency_words
from ca2_workbook.topics.shared.typed_cells import MONEY_AXIS, TypedCells, fixed
from ca2_workbook.topics.shared.working_sheet import working_sheet
from ca2_workbook.topics.shared.yields import ABOVE_GROWTH
from ca2_workbook.topics.topic import Model


def _setting(key: str, label: str, value: float, note: str) -> Row:
    return row(label, value, "general", key, note, key)


SETTINGS = (
    _setting("near_nil", "Force of interest near 0", 1e-5, "Below it, a formula for 0% is used."),
    _setting("same_time", "Times that count as the same", 1e-7, "In years."),
    _setting(
        "negligible", "Balance that has reached 0", NEGLIGIBLE, "As a share of all the flows."
    ),
)
_OF_A_PERPETUITY = _setting(
    "above_growth", "Margin over a perpetuity's growth", ABOVE_GROWTH, "For the lowest rate tried."
)
_OF_IMMUNISATION = (
    _setting(
        "matched",
        "Margin for Redington's conditions",
        MATCHED,
        "Values and durations agree within this share.",
    ),
    _setting(
        "surplus_margin",
        "Margin of a chart of surplus",
        0.03,
        "To either side of the rate of interest.",
    ),
)
CHART_TITLES = (
    ("so_far_title", "Cash flow chart", "Present value of the flows so far"),
    ("surplus_title", "Surplus chart", "Surplus against the rate of interest"),
    ("flows_axis", "Their value axis", live("Amount ([currency])")),
)
_OTHER_RATES = {
    "borrowing_rate": "Rate while overdrawn",
    "reinvestment_rate": "Rate earned on the interest",
}


def model(flows: CashFlows) -> Model:
    parts, life = parts_of_flows(flows), LifeCells(flows, flows.life) if flows.life else None
    yields = None
    if flows.search:
        yields = yields_sheet.YieldTables(
            flows, flows.search, trials.valuation(flows), trials.lowest(flows)
        )
    known = [figure for part in parts for figure in equation.known_value(part)] * flows.has_value
    per_one = [equation.value_of_one(part) for part in parts if part.is_unknown]
    streams = [
        [Cell(p.title, "label"), Cell(_in_words(p.stream), "label")] for p in parts if p.stream
    ]
    words: dict[str, str | Link] = {"Read from": flows.source} if flows.source else {}
    words["The flows, which are typed there" if flows.amounts else "Time by time"] = Link(
        flows.tab("rows")
    )
    if life:
        words |= {
            "Mortality": life.link,
            "Within a year of age": WITHIN_A_YEAR[life.life.approximation],
        }
    if yields:
        words["How the yields are found"] = Link(flows.tab("yield"))
    first = first_sheet(
        _typed_cells(flows, parts),
        f"{_description(flows)}. Each sum Σ is over the rows of the sheet {flows.tab('rows')}.",
        [
            *results.of_value(flows, known, per_one),
            *results.of_yields(flows, yields.figures if yields else []),
            *results.of_timing(flows),
        ],
        working={
            "Annuity factors": [f for part in parts for f in equation.factors(part)]
            * flows.has_value,
            "Equation of value" + ": what is known" * bool(per_one): known,
            "The value of 1 in place of the unknown": per_one,
            "Interest": _rates(flows),
        },
        words=words,
        charts=_charts(flows, yields),
        below_results=[Listing(streams, spans=(1, 7))] if streams else (),
        warnings=[*_warnings(flows), *(f"As built, {doubt}" for doubt in flows.doubts)],
    )
    sheets = [first, _schedule_sheet(flows, parts), *([yields.sheet] if yields else [])]
    if flows.is_immunisation:
        stack = yields_sheet.curve(
            trials.valuation(flows), _lowest_charted(flows), "[i]+[i]-[curve_from]"
        )
        sheets.append(
            working_sheet(
                flows, "rates", "surplus", "The surplus at other rates, for the chart.", [stack]
            )
        )
    last = float(Timeline(flows).times[-1])
    return Model(
        _description(flows),
        sheets,
        symbol=equation.symbol(parts[0])
        if len(parts) == 1 and parts[0].stream and not parts[0].stream.rises
        else "",
        frequencies=[CONTINUOUS] * flows.has_spread,
        select_tables=life.select_tables if life else (),
        warnings=[
            *flows.doubts,
            *(text[0].lower() + text[1:] for text in _warnings(flows)),
            *(flows.interest.quoted.warnings(last) if flows.interest else ()),
            *(life.warnings() if life else ()),
        ],
        unlisted=["yields"] * (len(yields.figures) == 1) if yields else (),
        empty=["yields"]
        * (not (flows.search and flows.search.count) and not flows.is_immunisation),
        rows_listed=range(20),
        source=flows.source,
        settings=[
            *[_OF_A_PERPETUITY] * bool(flows.perpetuities),
            *_OF_IMMUNISATION * flows.is_immunisation,
            *OF_A_LIFE * bool(life),
        ],
    )


def _warnings(flows: CashFlows) -> list[str]:
    if not flows.search or flows.search.count == 1:
        return []
    if not flows.search.count:
        return ["As built, these flows have no yield: no rate that is tried makes them worth 0."]
    return [
        f"As built, these flows have {flows.search.count} yields, so no one of them measures the "
        "return."
    ]


def _description(flows: CashFlows) -> str:
    counts = {"single amount": len(flows.singles or flows.amounts), "stream": len(flows.streams)}
    listed = " and ".join(f"{n:,} {kind}{'s' * (n > 1)}" for kind, n in counts.items() if n)
    return (
        listed
        + ", paid while a life survives" * bool(flows.life)
        + ", as assets and liabilities" * flows.is_immunisation
    )


def _in_words(stream: PaymentStream) -> str:
    often = "continuously"
    if not stream.is_continuous:
        every = (
            f"every {1 / stream.frequency:.4g} years"
            if stream.frequency < 1
            else frequency_words(int(stream.frequency))
        )
        often = f"{every} {stream.paid.replace('_', ' ')}"
    term = (
        "for life"
        if stream.is_for_life
        else f"for {stream.term:.6g} year{'s' * (stream.term != 1)}"
        if stream.term
        else "for ever"
    )
    rises = ", changing all the time" if not stream.increase_every else ""
    return (
        f"Paid {often} {term}"
        + f", from time {stream.deferred:.6g}" * bool(stream.deferred)
        + rises
    )


def _typed_cells(flows: CashFlows, parts: list[FlowPart]) -> TypedCells:
    cells = TypedCells(flows)
    if flows.interest:
        InterestCells(flows, flows.interest).add_to(cells)
    for field, label in _OTHER_RATES.items():
        if (rate := getattr(flows, field)) is not None:
            discounting.add_rate(cells, field, label, rate, flows.other_compounding)
    if flows.inflation is not None:
        cells.add("inflation", "Inflation", flows.inflation, "percent", "e", "a year")
    for number, single in enumerate(flows.singles, start=1):
        what = f"{single.side.replace('_', ' ')}amount".capitalize()
        cells.fix(f"at{number}", f"Time of single amount {number}", single.at, "t")
        if single.amount is not None:
            cells.add(
                "amount",
                f"{what} at time {single.at:.6g}",
                single.amount,
                "money",
                "c",
                within=f"singles{number}_",
            )
    for part in parts:
        if part.stream:
            _add_stream(cells, part, part.stream)
    if flows.life:
        LifeCells(flows, flows.life).add_to(cells)
    if flows.dates:
        cells.fix("days", "Days in a year", DAYS_A_YEAR)
    if flows.perpetuities and flows.has_payback:
        cells.fix("horizon", "Years in which a payback is looked for", flows.horizon)
    if flows.reinvestment_rate is not None:
        cells.fix("often", "Interest is paid, times a year", max(flows.frequency, 1))
    if flows.interest and not flows.is_stepped:
        discounting.fix_nominal_frequency(cells, nominal_frequency(flows.frequency))
    return cells


def _add_stream(cells: TypedCells, part: FlowPart, stream: PaymentStream) -> None:
    payment = ("first " * stream.rises) + ("amount a year" if stream.is_continuous else "payment")
    inputs = {
        "payment": (payment, "money", "P"),
        "increase_amount": ("each rise", "money", "D"),
        "increase_rate": ("each rise", "percent", "g"),
    }
    for field, (label, style, symbol) in inputs.items():
        if (value := getattr(stream, field)) is not None:
            cells.add(
                field, f"{part.title}: {label}", value, style, symbol, within=f"streams{part.key}_"
            )
    terms = {
        "start": ("starts at time", stream.deferred),
        "years": (
            "years in the schedule" if part.is_perpetual or stream.is_for_life else "term",
            Timeline(part.flows).years(stream),
        ),
    }
    if not stream.is_continuous:
        terms["frequency"] = ("payments a year", stream.frequency)
    if stream.rises or part.is_perpetual:
        terms["cycle"] = (
            "years to each rise" if stream.rises else "years in a cycle",
            stream.cycle,
        )
    for key, (label, figure) in terms.items():
        name = {"frequency": "p", "cycle": "L"}.get(key, key)
        cells.fix(key + part.key, f"{part.title}: {label}", figure, name=f"{name}_{part.key}")


def _rates(flows: CashFlows) -> list[Column]:
    if not flows.interest:
        return []
    figures = InterestCells(flows, flows.interest).figures
    if flows.reinvestment_rate is not None:
        other = discounting.effective_rate(flows, "reinvestment_rate", flows.other_compounding)
        for key, heading, rate in (
            ("i_period", "Interest for a period", "[i]"),
            ("j_period", "Reinvested at, for a period", other),
        ):
            figures.append(
                worked(
                    key,
                    heading,
                    f"(1+{rate})^(1/{fixed(flows, 'often')})-1",
                    "From one payment of interest to the next.",
                    "rate",
                )
            )
    return figures if flows.is_stepped else [*figures, *discounting.equivalents(flows, "[i]")]


def _schedule_sheet(flows: CashFlows, parts: list[FlowPart]) -> Sheet:
    tables = [schedule.table(flows)]
    sections = {"Perpetuities": trials.growth(flows)}
    if flows.interest:
        rates = discounting.Discounting(flows, flows.interest)
        tables += rates.tables
        final = f"[{rates.figures[-1].key}]"
        sections = {"Sums": results.sums(flows, parts), **sections}
        sections |= {
            f"{p.title}, after the last row": perpetuities.beyond(p, final)
            for p in parts
            if p.is_perpetual
        }
    tables += [LifeCells(flows, flows.life).table] if flows.life else []
    side: list[Block] = [
        block
        for heading, figures in sections.items()
        if figures
        for block in (
            Heading(heading),
            Lines([replace(f, name=f"{flows.key}_{f.key}") for f in figures], has_notes=False),
        )
    ]
    stacks: list[list[Block]] = [[table] for table in tables]
    purpose = "A row for each time at which anything is paid, starts, rises or stops."
    return working_sheet(
        flows,
        "rows",
        "schedule",
        purpose,
        [*stacks, [Gap(), *side] if side else []],
        (42, 16) if side else (),
    )


def _lowest_charted(flows: CashFlows) -> str:
    below = "[i]-[surplus_margin]"
    return f"MAX({below},AVERAGE([i],[fastest]))" if flows.perpetuities else below


def _charts(flows: CashFlows, yields: yields_sheet.YieldTables | None) -> list[Chart]:
    if flows.is_immunisation:
        words = "Line chart of the surplus against the rate of interest."
        return [
            Chart(
                "surplus_title",
                "flows_axis",
                "curve_trial_rate",
                "Rate of interest",
                ["curve_value"],
                words,
                MONEY_AXIS,
                across_format="0.0%",
            )
        ]
    charts = [yields.chart] if yields and yields.figures else []
    if flows.interest:
        words = "Line chart of the present value of the flows so far, at each time."
        charts.append(
            Chart(
                "so_far_title",
                "flows_axis",
                "t",
                "Time (years)",
                ["so_far"],
                words,
                MONEY_AXIS,
                across_format="General",
            )
        )
    return charts
