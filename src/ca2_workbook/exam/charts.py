"""The charts, which the workbook and both documents draw."""

from functools import partial

from ca2_workbook.layout.blocks import Chart, Text, live

_by_entry_age = partial(
    Chart, across="results.age", across_title="Age at entry (years)", span=1, rows=13
)

DEATH_RATES_CHART = Chart(
    "death_rates_title",
    "death_rate_axis",
    "standard.age",
    "Age (years)",
    ["standard.qx", "impaired.qx"],
    "Line chart of the standard and impaired death rates by age, on a logarithmic scale.",
    logarithmic=True,
    span=2,
    rows=19,
)
RATES_CHART = _by_entry_age(
    "rates_title",
    "rate_axis",
    series=["results.whole_life", "results.term"],
    description="Line chart of the whole life and term assurance premium rates by age at entry.",
)
IMPAIRED_CHART = _by_entry_age(
    "impaired_title",
    "rate_axis",
    series=["results.whole_life", "results.impaired"],
    description="Line chart of the whole life premium rates for standard and impaired lives by "
    "age at entry.",
)
RATIO_CHART = _by_entry_age(
    "ratio_title",
    "ratio_axis",
    series=["results.ratio"],
    description="Line chart of the impaired whole life rate divided by the standard rate, by age "
    "at entry.",
    number_format="0.00",
)
OPTION_CHART = _by_entry_age(
    "option_title",
    "option_axis",
    across="results.option_age",
    series=["results.option_premium", "results.new_policy_cost", "results.basic_policy_cost"],
    description="Line chart of the option premium by age at entry, with its two parts: one for "
    "the loss on the new policy and one for the loss on the basic policy.",
)

# key, label and text of each cell that words a chart
CHART_WORDING: tuple[tuple[str, str, Text], ...] = (
    ("death_rates_title", "Chart of death rates", "Death rates: a smooth line is expected"),
    (
        "rates_title",
        "Chart of Scenario 1",
        live("Scenario 1: whole life and [term_years]-year term"),
    ),
    (
        "impaired_title",
        "Chart of Scenario 2",
        live("Scenario 2: standard and [mortality_multiple] × mortality"),
    ),
    ("ratio_title", "Chart of the ratio", "Scenario 2: impaired over standard"),
    (
        "option_title",
        "Chart of Scenario 3",
        live("Scenario 3: option premium, at [take_up_words] take-up"),
    ),
    ("death_rate_axis", "Axis of death rates", "Death rate (log scale)"),
    ("rate_axis", "Axis of premium rates", live("Annual premium per [unit_words]")),
    ("ratio_axis", "Axis of the ratio", "Ratio (times standard)"),
    ("option_axis", "Axis of the option premium", live("Premium ([currency] a year)")),
)
