"""What the terminal says of a contracts workbook, to a person and to a script."""

from collections.abc import Iterator

from ca2_workbook.layout.checks import unmet
from ca2_workbook.layout.plan import Plan
from ca2_workbook.solving.questions_file import Portfolio
from ca2_workbook.spreadsheets.engine import Calculation
from ca2_workbook.spreadsheets.values import Value
from ca2_workbook.topics.contract.check import key_of
from ca2_workbook.topics.contract.features.mortality import CLOSING
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.sheet import rounding_warning, years_name

_MOST_LISTED = 20
_DURATIONS = (0, 1, 2, 5, 10, 20)
_COLUMNS = {
    "epv": "EPV",
    "deviation": "Std deviation",
    "net_premium": "Net premium",
    "gross_premium": "Gross premium",
}


def _results(plan: Plan, policy: Policy) -> dict[str, str]:
    """The label of each result that the features gave this contract, by its key."""
    front, years = (
        next(layout for layout in plan.pages if layout.sheet.name == name)
        for name in (policy.sheet_name, years_name(policy))
    )
    labels = {run.key: run.meaning for run in front.runs if "result" in run.style}
    columns = (column for column in years.sheet.columns if "result" in column.style)
    return labels | {years.sheet.qualified(c.key): str(c.heading) for c in columns}


def headlines(portfolio: Portfolio, plan: Plan, results: Calculation) -> str:
    lines = [f"{'Contract':<36}" + "".join(f"{heading:>15}" for heading in _COLUMNS.values())]
    for policy in portfolio.policies[:_MOST_LISTED]:
        figures = (
            f" {_spelt(policy, results.value(f'{policy.key}.{key}')):>14}" for key in _COLUMNS
        )
        lines.append(f"{policy.number:>3} {policy.contract.name[:32]:<32}" + "".join(figures))
        lines += _asked_for(policy, plan, results)
    if more := len(portfolio.policies[_MOST_LISTED:]):
        lines.append(f"    and {more} more")
    return "\n".join(lines)


def _asked_for(policy: Policy, plan: Plan, results: Calculation) -> Iterator[str]:
    unasked = {*_COLUMNS, "variance", "reserve"}
    if not policy.contract.has("premium"):
        unasked |= {"gross_reserve", "expense_reserve"}
    for key, label in _results(plan, policy).items():
        name, cells = key.partition(".")[2], results.read(plan.places[key].named_area)
        if name in unasked:
            continue
        if plan.places[key].first_index is None:
            yield f"      {label:<30} {_spelt(policy, cells[0], name.startswith('chance')):>14}"
        else:
            some = (f"{t}: {_spelt(policy, cells[t])}" for t in _DURATIONS if t < len(cells))
            yield f"      {label} at duration {';  '.join(some)}"


def _spelt(policy: Policy, value: Value, is_chance: bool = False) -> str:
    decimals = 5 if is_chance or policy.contract.has_small_amounts else 2
    return f"{value:z,.{decimals}f}" if isinstance(value, float) else str(value)


def named_results(portfolio: Portfolio, plan: Plan, results: Calculation) -> dict[str, object]:
    """Each result by its defined name: a figure, words, or a list from duration 0."""
    shared = ["interest_rate", "checks_failed", "checks_to_review"]
    own = (key for policy in portfolio.policies for key in _results(plan, policy))
    named: dict[str, object] = {}
    for place in (plan.places[key] for key in (*shared, *own)):
        cells = results.read(place.named_area)
        named[place.name] = cells[0] if place.first_index is None else cells
    return named


def warnings(portfolio: Portfolio, results: Calculation) -> list[str]:
    return [
        f'Contract {policy.number} ("{policy.contract.name[:60]}"){words}'
        for policy in portfolio.policies
        for words in _warnings(policy, results)
    ]


def _warnings(policy: Policy, results: Calculation) -> Iterator[str]:
    table = policy.mortality.table
    if rounded := rounding_warning(policy):
        yield f": in the table {table.name}, {rounded}"
    for what in unmet(results, "REVIEW", key_of(policy)):
        if what == CLOSING:
            yield (
                f" runs on to age {table.ages[-1]}, where the table {table.name} is closed: "
                "everyone alive then is taken to die within the year, which moves its results."
            )
        else:
            yield f' has a result with no value, as this condition on its sheet fails: "{what}".'
