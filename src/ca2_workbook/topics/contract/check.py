"""A contract's check sheet: the second route, and its comparison with the model."""

from collections.abc import Iterable, Iterator, Mapping

from ca2_workbook.layout.blocks import (
    Beside,
    Block,
    Cell,
    Column,
    Formula,
    Heading,
    Listing,
    Sheet,
    Table,
)
from ca2_workbook.layout.checks import CHECK_HEADINGS, Check, check_cells, count_check, review_check
from ca2_workbook.topics.contract.policy import Policy
from ca2_workbook.topics.contract.routes.flows import REFERENCE
from ca2_workbook.topics.contract.routes.layout import COLUMN_WIDTH, RouteLayout
from ca2_workbook.topics.contract.routes.quantities import Quantity
from ca2_workbook.topics.contract.routes.second import SecondRoute
from ca2_workbook.topics.contract.sheet import check_name

_GUTTER, _LIST_WIDTHS = 2.5, (46, 14, 10, 9)
_HEADING_ROWS = 4  # of the tables, which stay in view
# The least that a difference is measured against.
_LEAST = {
    "price": "[floor]*[least]",
    "money": "[least]",
    "squared": "[least]*[least]",
    "factor": "[floor]",
}


def key_of(policy: Policy) -> str:
    return f"again{policy.number}"


def sheet(second: SecondRoute, years: Sheet) -> Sheet:
    policy = second.policy
    method = "A difference in a smaller sum of money is measured against this."
    second.add("least", "Least that counts", "[floor]*[size]", "", method, style="money")
    second.kept.add("least")
    second.kept.update(
        key
        for check in second.checks
        for key, _ in REFERENCE.findall(check.difference)
        if key in second.quantities
    )
    needed = second.needed()
    layout = RouteLayout(second, needed, _names(policy, needed))
    differences = _differences(second, needed)
    stacks = layout.tables(differences)
    tables = [block for stack in stacks.values() for block in stack if isinstance(block, Table)]
    widths = [w for table in tables for w in (*[COLUMN_WIDTH] * len(table.columns), _GUTTER)]
    year_table = f"[{years.qualified('t')}..{years.qualified(years.tables[0].columns[-1].key)}]"
    checks = [
        *_of_inputs(second, needed),
        count_check("No cell of the year table holds an error", f"1*ISERROR(SUM({year_table}))"),
        *_comparisons(second, needed),
        *_of_the_overview(policy),
        *second.checks,
    ]
    lists = Beside({0: [], 1: _lists(second, layout, checks)}, drop=_HEADING_ROWS)
    return Sheet(
        check_name(policy),
        f"{policy.contract.name}: checks",
        f"{years.name} again, from the typed cells alone. Values recurse backward, reserves "
        "are prospective, and variances follow Hattendorff's theorem. The checks are on the right.",
        [Beside({**stacks, len(widths) - 1: [lists]})],
        key=key_of(policy),
        tab="check",
        widths=(*widths, *_LIST_WIDTHS),
        landscape=True,
        spans_pages=True,
    )


def _names(policy: Policy, needed: Mapping[str, Quantity]) -> dict[str, str]:
    """Names for the single cells that the tables use, which are out of sight from most rows."""
    columns = {key: q for key, q in needed.items() if q.is_column}
    used = {"least"}.union(*(quantity.uses for quantity in columns.values()))
    return {key: f"{key_of(policy)}_{key}" for key in needed if key in used - columns.keys()}


def _lists(second: SecondRoute, layout: RouteLayout, checks: list[Check]) -> list[Block]:
    rows = [check_cells(check, number) for number, check in enumerate(checks, start=1)]
    statuses = f"[check1..check{len(rows)}]"
    # Counted against a typed total, so that a blank fails and an inserted row does not.
    counts: tuple[tuple[str, int | Formula, str], ...] = (
        ("Checks made", len(rows), "made"),
        ("Checks to review", Formula(f'COUNTIF({statuses},"REVIEW")'), "to_review"),
        ("Checks that fail", Formula(f'[made]-COUNTIF({statuses},"OK")-[to_review]'), "failed"),
    )
    lines = layout.lines("results", "conditions", "working", "foot", "moments_foot")
    return [
        Listing(rows, CHECK_HEADINGS),
        Listing(_counts(counts)),
        Heading("By the second route"),
        Listing([line[:2] for line in lines if isinstance(line[1].content, Formula)]),
        Listing(_fixed_terms(second)),
    ]


def _difference(second: SecondRoute, key: str, quantity: Quantity, least: str) -> str:
    """How far apart the routes are. If only one of them has words for a figure, it is an error."""
    model, own = f"[{second.policy.key}.{key}]", f"[{key}{':cell' * (quantity.where != 'years')}]"
    formula = f"ABS({model}-{own})/MAX(ABS({own}),{least})"
    return f"IF({model}={own},0,{formula})" if quantity.conditions else formula


def _differences(second: SecondRoute, needed: Mapping[str, Quantity]) -> list[Column]:
    columns: list[Column] = []
    for key, quantity in needed.items():
        if quantity.where == "years" and quantity.scale:
            # A reserve is a difference, which is only as exact as the benefits are.
            least = "[floor]*[cover_future],[least]" if quantity.scale == "money" else "[floor]"
            formula = _difference(second, key, quantity, least)
            column = Column(
                f"{key}_difference",
                quantity.declared.heading,
                unit="difference",
                formula=formula,
                closing=None if quantity.declared.closing is None else Formula(formula),
                notation="|model − here| / max(|here|, floor)",
                method="The relative difference between the model's figure and the one here.",
                style="difference",
                group="" if columns else "Differences",
            )
            columns.append(column)
    return columns


def _comparisons(second: SecondRoute, needed: Mapping[str, Quantity]) -> Iterator[Check]:
    for key, quantity in needed.items():
        what = f"{quantity.declared.heading}: the routes agree"
        if quantity.scale and quantity.where == "years":
            rows = "all" if quantity.declared.closing is None else "closed"
            yield Check(what, f"MAX([{key}_difference:{rows}])")
        elif quantity.scale:
            yield Check(what, _difference(second, key, quantity, _LEAST[quantity.scale]))


def _on_the_front(policy: Policy, keys: list[str]) -> str:
    """The reference to the range that spans these cells of the contract's first sheet."""
    first, last = (f"{policy.key}.{keys[end]}" for end in (0, -1))
    return f"[{first}..{last}]" if keys[1:] else f"[{first}]"


def _fixed_terms(second: SecondRoute) -> list[list[Cell]]:
    """Both routes follow an age or a term that is typed over, but the tables' rows do not."""
    terms = {key: term.value for key, term in second.typed.terms.items()}
    years = {f"{key}_from": y for key, (_, y) in second.typed.inputs.items() if y}
    ranges = ",".join(_on_the_front(second.policy, [*keys]) for keys in (terms, years) if keys)
    lines: tuple[tuple[str, Formula | int, str], ...] = (
        ("Sum of the fixed terms and steps' years", Formula(f"SUM({ranges})"), "terms"),
        ("That sum, as built", sum((terms | years).values()), "as_built"),
    )
    return _counts(lines)


def _counts(lines: Iterable[tuple[str, Formula | int, str]]) -> list[list[Cell]]:
    return [[Cell(label, "label"), Cell(n, "whole", key, meaning=label)] for label, n, key in lines]


def _of_inputs(second: SecondRoute, needed: Mapping[str, Quantity]) -> Iterator[Check]:
    statuses = _on_the_front(second.policy, [f"{key}_status" for key in second.typed.inputs])
    yield count_check("Every input is in range", f'COUNTIF({statuses},"FAIL")')
    yield count_check("Its fixed terms are as they were built", "ABS([terms]-[as_built])")
    for condition in sorted(set().union(*(quantity.conditions for quantity in needed.values()))):
        what, unmet = needed[condition.key].declared.heading, f"1-[{condition.key}]"
        check = count_check(what, unmet)
        yield check if condition.is_of_inputs else review_check(what, unmet, tolerance="")


def _of_the_overview(policy: Policy) -> Iterator[Check]:
    pairs = {"value": ("epv", "deviation"), "premiums": ("net_premium", "gross_premium")}
    for words, keys in pairs.items():
        faults = (f"1*([overview.{policy.key}_{key}]<>[{policy.key}.{key}])" for key in keys)
        yield count_check(f"The Overview repeats its {words}", "+".join(faults))
