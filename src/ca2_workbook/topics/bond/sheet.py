"""A bond's results and its equation of value, and its payments coupon by coupon."""

from collections.abc import Iterator
from dataclasses import replace

from ca2_workbook.layout.blocks import Chart, Column, Formula, Link, Table
from ca2_workbook.topics.bond.question import NOMINAL, TIE, Bond
from ca2_workbook.topics.shared import discounting, yields_sheet
from ca2_workbook.topics.shared.columns import counter, worked
from ca2_workbook.topics.shared.discounting import Discounting
from ca2_workbook.topics.shared.first_sheet import first_sheet
from ca2_workbook.topics.shared.interest_cells import InterestCells
from ca2_workbook.topics.shared.payments import nominal_frequency
from ca2_workbook.topics.shared.timing import frequency_words
from ca2_workbook.topics.shared.typed_cells import TypedCells, fixed, typed
from ca2_workbook.topics.shared.working_sheet import working_sheet
from ca2_workbook.topics.topic import Model

CHART_TITLES = (
    ("bond_title", "Bond chart", "Present value of the payments so far"),
    ("bond_axis", "Its value axis", "Per 100 nominal"),
)
_PER = "per 100"
_INPUTS = {
    "price": ("Price paid", "lives", "P", _PER),
    "coupon": ("Coupon", "percent", "D", "a year"),
    "redemption": ("Redemption money", "lives", "R", _PER),
    "income_tax": ("Income tax", "percent", "t₁", ""),
    "gains_tax": ("Gains tax", "percent", "t₂", ""),
    "elapsed": ("Time since the last coupon", "annuity", "", "years"),
}
_OF_THE_INDEX = {
    "inflation": ("Inflation", "percent", "e", "a year"),
    "base_index": ("Base index", "general", "Q₀", ""),
    "latest_index": ("Latest index", "general", "Q", ""),
    "index_age": ("Time since the latest index", "annuity", "", "years"),
    "lag": ("Lag", "annuity", "", "years"),
}


def model(bond: Bond) -> Model:
    rates = Discounting(bond, bond.interest) if bond.interest else None
    yields = None
    words: dict[str, str | Link] = {"Coupon by coupon": Link(bond.tab("rows"))}
    if bond.search:
        valuation = [
            yields_sheet.money("in", "SUMPRODUCT([net:all]*[trial_v]^[t:all])"),
            yields_sheet.money("out", "[price]"),
        ]
        yields = yields_sheet.YieldTables(bond, bond.search, valuation, is_listed=False)
        words["How the yield is found"] = Link(bond.tab("yield"))
    description = "Line chart of the present value of the payments so far, which ends at the price."
    so_far = Chart(
        "bond_title",
        "bond_axis",
        "t",
        "Years from purchase",
        ["value_so_far"],
        description,
        across_format="General",
    )
    first = first_sheet(
        _typed_cells(bond),
        f"{_description(bond)}. Each sum Σ is over the rows of the sheet {bond.tab('rows')}.",
        _results(bond, yields),
        working={
            "Equation of value": _working(bond),
            "Interest wanted": rates.figures if rates else [],
            "The yield, quoted in other ways": discounting.equivalents(bond, "[yield]"),
        },
        words=words,
        charts=[*([yields.chart] if yields else []), so_far],
    )
    tables = [_table(bond, rates), *(rates.tables if rates else ())]
    rows = working_sheet(bond, "rows", "payments", "Per 100 nominal.", [[t] for t in tables])
    return Model(
        _description(bond),
        [first, rows, *([yields.sheet] if yields else [])],
        warnings=list(_warnings(bond)),
    )


def _warnings(bond: Bond) -> Iterator[str]:
    if 0 < bond.redemption < NOMINAL / 10 or bond.redemption > 5 * NOMINAL:
        yield f"redemption = {bond.redemption:g} is read as per 100 nominal, where par is 100."
    if bond.price and bond.price > 5 * max(bond.redemption, NOMINAL) and not bond.indexation:
        yield f"price = {bond.price:g} is read as per 100 nominal, where par is 100."
    yield from bond.interest.quoted.warnings(bond.latest / bond.frequency) if bond.interest else ()


def _description(bond: Bond) -> str:
    terms = " to ".join(
        dict.fromkeys(f"{n / bond.frequency:g}" for n in (bond.earliest, bond.latest))
    )
    kind = "An index-linked bond" if bond.indexation else "A bond"
    return (
        f"{kind} with coupons paid {frequency_words(bond.frequency)}, and a term of {terms} years"
    )


def _typed_cells(bond: Bond) -> TypedCells:
    cells = TypedCells(bond)
    for owner, inputs in ((bond, _INPUTS), (bond.indexation, _OF_THE_INDEX)):
        for field, (label, style, symbol, unit) in inputs.items():
            if (value := getattr(owner, field, None)) is not None:
                cells.add(field, label, value, style, symbol, unit)
    cells.fix("nominal_amount", "Nominal amount", NOMINAL, "N")
    cells.fix("frequency", "Coupons a year", bond.frequency, "p")
    if bond.is_callable:
        cells.fix("earliest", "Coupons until the earliest date", bond.earliest)
    cells.fix(
        "latest",
        "Coupons until the latest date" if bond.is_callable else "Number of coupons",
        bond.latest,
    )
    if bond.interest:
        InterestCells(bond, bond.interest).add_to(cells)
    discounting.fix_nominal_frequency(cells, nominal_frequency(bond.frequency))
    return cells


def _annuity(bond: Bond) -> str:
    years = "ₙ" if bond.is_callable or bond.elapsed else bond.latest / bond.frequency
    return discounting.annuity_symbol("a", years, bond.frequency)


def _results(bond: Bond, yields: yields_sheet.YieldTables | None) -> list[Column]:
    rate, money, p = "rate result", "lives result", fixed(bond, "frequency")
    price = worked("price", "Price", typed(bond, "price"), "As given.", money)
    if bond.interest:
        coupons = "N D" + " (1 − t₁)" * (bond.income_tax is not None) + f" {_annuity(bond)}"
        notation = f"{coupons} + R vⁿ" + " − t₂ max(R − P, 0) vⁿ" * (bond.gains_tax is not None)
        price = worked(
            "price",
            "Price",
            "INDEX([worth:all],[count])",
            "From the equation of value.",
            money,
            "P",
            notation,
        )
    inflation = typed(bond, "inflation")
    wanted = f"(1+[i])*(1+{inflation})-1" if bond.is_real else "[i]"
    method = "The effective rate at which the net payments are worth the price."
    the_yield = worked("yield", "Net yield, effective", wanted, method, rate)
    if yields:
        the_yield = replace(the_yield, formula=yields.figures[0].formula)
    results = [price, the_yield] if bond.interest else [the_yield, price]
    if bond.indexation:
        results.append(
            worked(
                "real_yield",
                "Real yield",
                f"(1+[yield])/(1+{inflation})-1",
                "The yield, less inflation.",
                rate,
                "i′",
                "(1 + i) / (1 + e) − 1",
            )
        )
    if bond.is_callable:
        results.append(
            worked(
                "redeemed",
                "Worst date, in years",
                f"[count]/{p}",
                "The date of redemption that is worst for the buyer.",
                "general result",
            )
        )
    if bond.elapsed is not None:
        accrued = f"[gross:first]*{typed(bond, 'elapsed')}*{p}"
        results += [
            worked(
                "accrued",
                "Accrued interest",
                accrued,
                "The part of the next coupon that the seller has earned.",
                money,
            ),
            worked(
                "clean_price",
                "Clean price",
                "[price]-[accrued]",
                "The price, less accrued interest.",
                money,
            ),
        ]
    if bond.has_par_yield:
        method = "The coupon that would price it at par, if it were redeemed at par and untaxed."
        results.append(
            worked(
                "par_yield",
                "Par yield" + ", nominal" * (bond.frequency > 1),
                "(1-[end_discount])/[annuity]",
                method,
                rate,
                notation=f"(1 − vⁿ) / {_annuity(bond)}",
            )
        )
    return [
        *results,
        worked(
            "duration",
            "Duration, in years",
            "SUMPRODUCT([t:all]*[value:all])/[price]",
            "Macaulay's, at the yield.",
            "annuity result",
            notation="Σ t c vᵗ / P",
        ),
        worked(
            "convexity",
            "Convexity",
            "SUMPRODUCT([t:all]*([t:all]+1)*[value:all])*[v]*[v]/[price]",
            "At the yield.",
            "annuity result",
            notation="Σ t (t + 1) c vᵗ⁺² / P",
        ),
    ]


def _working(bond: Bond) -> list[Column]:
    p, latest = fixed(bond, "frequency"), fixed(bond, "latest")
    kept = f"*(1-{typed(bond, 'income_tax')})" * (bond.income_tax is not None)
    each = f"{fixed(bond, 'nominal_amount')}*{typed(bond, 'coupon')}/{p}"
    figures = [
        worked(
            "each", "Each coupon", each, "Before tax and indexation.", "lives", notation="N D / p"
        ),
        worked(
            "each_net", "Each coupon, after tax", f"[each]{kept}", "Less any income tax.", "lives"
        ),
    ]
    count = worked("count", "Coupons until redemption", latest, "All of them.", "whole")
    redemption, earliest = typed(bond, "redemption"), fixed(bond, "earliest")
    if bond.is_callable and bond.interest:
        formula = "MIN([candidate:all])*(1+[tie])"
        figures += [
            Column(
                "tie",
                "Prices count as equal within",
                values=[TIE],
                method="The earliest such date is taken.",
                style="difference",
            ),
            worked(
                "lowest",
                "Lowest price, for any date allowed",
                formula,
                "With that margin.",
                "lives",
            ),
        ]
        count = replace(
            count,
            formula="MATCH(1,[is_worst:all],0)",
            method="The date that gives the lowest price.",
        )
    elif bond.is_callable:
        elapsed = f"*(1+[each_net]/{redemption})^({typed(bond, 'elapsed')}*{p})" * (
            bond.elapsed is not None
        )
        figures.append(
            worked(
                "neutral",
                "Price at which all dates are alike",
                redemption + elapsed,
                "The redemption money, with interest since the last coupon.",
                "lives",
            )
        )
        count = replace(
            count,
            formula=f"IF([price]<[neutral],{latest},{earliest})",
            method="A gain is worst late, and a loss is worst early.",
        )
    discount = "[discount:all]" if bond.interest else "[at_yield:all]"
    indexed = "*[index:all]" * bool(bond.indexation)
    words = ", with indexation" * bool(bond.indexation)
    return [
        *figures,
        count,
        worked(
            "annuity",
            f"Annuity{words}",
            f"SUMPRODUCT(([k:all]<=[count])*{discount}{indexed})/{p}",
            "Of 1 a year, paid with the coupons.",
            "factor",
            _annuity(bond),
            "Σ v(t) / p",
        ),
        worked(
            "end_discount",
            f"Discount to redemption{words}",
            f"SUMPRODUCT(([k:all]=[count])*{discount}{indexed})",
            "Of 1 paid then.",
            "factor",
            "vⁿ",
        ),
    ]


def _table(bond: Bond, rates: Discounting | None) -> Table:
    rows, redemption = range(1, bond.latest + 1), typed(bond, "redemption")
    elapsed = f"-{typed(bond, 'elapsed')}" * (bond.elapsed is not None)
    indexed = "*[index]" * bool(bond.indexation)
    columns = [
        counter("k", "Number", rows, "When"),
        worked(
            "t",
            "Years from purchase",
            f"[k]/{fixed(bond, 'frequency')}{elapsed}",
            "When it is paid.",
            "annuity",
            "t",
        ),
    ]
    if bond.indexation:
        of = {field: typed(bond, field) for field in _OF_THE_INDEX}
        columns += [
            worked(
                "since",
                "Years since the latest index",
                f"[t]+{of['index_age']}-{of['lag']}",
                "At the date whose index sets the payment.",
                "annuity",
                "s",
            ),
            worked(
                "index",
                "Indexation",
                f"{of['latest_index']}/{of['base_index']}*(1+{of['inflation']})^[since]",
                "The index then, over the base index.",
                "factor",
                notation="Q (1 + e)ˢ / Q₀",
            ),
        ]
    taxed = f"-{typed(bond, 'gains_tax')}*MAX({redemption}-[price],0)" * (
        bond.gains_tax is not None
    )
    columns += [
        replace(
            worked("gross", "Coupon", f"([k]<=[count])*[each]{indexed}", "Before tax.", "lives"),
            group="Payments",
        ),
        worked(
            "repaid",
            "Redemption, after tax",
            f"([k]=[count])*({redemption}{taxed}){indexed}",
            "Less any gains tax.",
            "lives",
        ),
        worked(
            "net",
            "In all, after tax",
            f"([k]<=[count])*[each_net]{indexed}+[repaid]",
            "What the buyer keeps.",
            "lives",
            "c",
        ),
        worked(
            "at_yield",
            "Discount at the yield",
            "[v]^[t]",
            "For the duration and the convexity.",
            "factor",
            "vᵗ",
        ),
        worked(
            "value",
            "Present value",
            "[net]*[at_yield]",
            "At the yield. These add up to the price.",
            "lives",
            notation="c vᵗ",
        ),
    ]
    so_far = worked(
        "value_so_far", "So far", "[value_so_far:previous]+[value]", "Their running total.", "lives"
    )
    columns.append(replace(so_far, opening=Formula("[value]")))
    if rates:
        first, *others = _pricing(bond, rates)
        columns += [replace(first, group="The price, if it is redeemed with this coupon"), *others]
    return Table(rows, [replace(column, name=f"{bond.key}_{column.key}") for column in columns])


def _pricing(bond: Bond, rates: Discounting) -> list[Column]:
    *columns, discount = rates.columns
    if bond.is_real:
        discount = replace(
            discount,
            formula=f"{discount.formula}/(1+{typed(bond, 'inflation')})^[t]",
            method="At the real rate, and for inflation.",
        )
    redemption, tax = typed(bond, "redemption"), typed(bond, "gains_tax")
    value = "[discount]" + "*[index]" * bool(bond.indexation)
    so_far = worked(
        "coupons",
        "Value of coupons so far",
        f"[coupons:previous]+[each_net]*{value}",
        "After tax.",
        "lives",
    )
    price = worked(
        "worth",
        "Price",
        f"[coupons]+{redemption}*{value}",
        "The coupons and the redemption money.",
        "lives",
    )
    columns += [discount, replace(so_far, opening=Formula(f"[each_net]*{value}"))]
    if bond.gains_tax is not None:
        columns.append(
            replace(price, key="untaxed", heading="Price, if there is no gain", symbol="P′")
        )
        taxed = f"([untaxed]-{tax}*{redemption}*[discount])/(1-{tax}*[discount])"
        formula = f"IF([untaxed]<{redemption},{taxed},[untaxed])"
        price = replace(
            price,
            formula=formula,
            notation="(P′ − t₂ R v) / (1 − t₂ v)",
            method="Lower, where there is a gain to be taxed.",
        )
    columns.append(price)
    if bond.is_callable:
        earliest = fixed(bond, "earliest")
        columns += [
            worked(
                "candidate",
                "If that is allowed",
                f"INDEX([worth:all],MAX([k],{earliest}))",
                "Before the earliest date, the price for that date.",
                "lives",
            ),
            worked(
                "is_worst",
                "Is it the worst?",
                f"([k]>={earliest})*([worth]<=[lowest])",
                "Whether it gives the lowest price allowed.",
                "yes",
            ),
        ]
    return columns
