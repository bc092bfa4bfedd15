"""The chance and the percentile of a loss that depends on the moment of death.

Each year has a lowest and a highest loss. Whole years are counted as if payments were yearly, and
the one year that lies across the level sought is split at the moment when the loss passes it. If
several years lie across it, or the loss both rises and falls in that year, there is no result.
"""

from ca2_workbook.topics.contract.features import loss, moment_of_death
from ca2_workbook.topics.contract.policy import Ending
from ca2_workbook.topics.contract.routes.feature import Feature
from ca2_workbook.topics.contract.routes.flows import Payment, in_row
from ca2_workbook.topics.contract.routes.quantities import Where
from ca2_workbook.topics.contract.routes.route import Route
from ca2_workbook.topics.contract.terms import Contract
from ca2_workbook.topics.shared.algebra import added, product

_HALVINGS = 48


def add(route: Route) -> None:
    payments = _range_of_each_year(route)
    _chance(route, payments)
    _percentile(route, payments)


def _range_of_each_year(route: Route) -> list[Payment]:
    def column(key: str, label: str, formula: str, method: str, closing: str = "") -> str:
        return route.working(key, label, formula, method, "money", where="years", closing=closing)

    within = loss.loss(route).flow.within
    means, firsts, moves = [], [], []
    for payment, amount in within.items():
        key, noun = payment.key, payment.noun
        method = "What each 1 of it adds to the loss, valued at the outset."
        weight = column(f"{key}_weight", f"{noun}: weight", product("[discount]", amount), method)
        first = _paid(
            route, payment, "first", "[v]", "[rounding]" if payment.timing.frequency else "0"
        )
        last = _paid(route, payment, "last", "[v]", "1")
        can_last = "([q]<1)" if route.contract.approximation == "constant_force" else "1"
        move, method = (
            product(can_last, weight, f"{last}-{first}"),
            "From the year's start to its end.",
        )
        moves.append(column(f"{key}_move", f"{noun}: change in the loss", move, method))
        means.append(f"-{weight}*[{key}_on_death]")
        firsts.append(f"{weight}*{first}")
    outcome, method = "[loss_outcome]", "The part that does not depend on the moment of death."
    column("loss_base", "Loss, apart from those", added(outcome, *means), method)
    method = "If death falls at the very start of the year."
    column("loss_first", "Loss at the year's start", added("[loss_base]", *firsts), method)
    is_endless = route.policy.ending is Ending.GEOMETRIC
    for key, bound in (("lowest", "MIN"), ("highest", "MAX")):
        formula = added("[loss_first]", *(f"{bound}(0,{move})" for move in moves))
        closing = f"{bound}([{key}:previous],{_in_the_end(route, key)})" if is_endless else outcome
        method = "On death at any moment of the year. The closing row is for all later deaths."
        column(key, f"Loss, at its {key}", formula, method, closing)
    column("loss_move", "Change in the loss", added(*moves), "From the year's start to its end.")
    turns = f"1*([highest]-[lowest]-ABS([loss_move])>{loss.noise(route)})"
    loss.flag(route, "turns", "May rise and fall", turns, "1 if the payments pull opposite ways.")
    return list(within)


def _in_the_end(route: Route, side: str) -> str:
    """Late losses move steadily towards that on a life who never dies, if interest is above 0."""
    lives = product("[discount]", loss.loss(route).flow.lives)
    label, method = "A late year's cash flows", "On survival, valued at the outset."
    year = route.working(
        "late_year", label, in_row(lives, "closing"), method, "money", where="foot"
    )
    label, method = "Discount for a late year", "1 − v, in the closing row."
    d = route.add("late_d", label, "1-[v:closing]", "d", method, notation="", where="foot")
    formula = f"IF({d}>0,[loss_earlier:closing]+{year}/{d},{'-' * (side == 'lowest')}[vast])"
    label, method = f"Loss if the life never dies, at its {side}", "It bounds those of late deaths."
    return route.working(f"{side}_ever", label, formula, method, "money", where="foot")


def _paid(route: Route, payment: Payment, key: str, v: str, when: str) -> str:
    words = {"first": "the year's start", "last": "the year's end"}.get(key, "that moment")
    formula, _ = moment_of_death.paid_by(payment, v, when)
    label, method = f"{payment.noun} of 1, on death at {words}", "Valued at the start of the year."
    where: Where = "years" if v == "[v]" and route.is_column("v") else "foot"
    return route.working(f"{payment.key}_{key}", label, formula, method, where=where)


class _SplitYear:
    """The last year that a column marks, and its figures. Their keys start with `key`."""

    def __init__(self, route: Route, key: str, words: str, marks: str) -> None:
        self._route, self._key, self._words = route, key, words
        formula, method = f"[t]*{marks}", "The duration of each such year, and otherwise 0."
        route.working(f"{key}_t", f"Year of {words}", formula, method, "whole", to_the_end=True)
        self.row = self.add("row", "duration", f"MAX([{key}_t:closed])", "The last such.", "whole")
        method = "The closing row has no moments of death, so the last year's stand in."
        self._year = self.add("year", "year used", f"MIN({self.row},MAX([t:all]))", method, "whole")
        self.q, self.v = self.of("q"), self.of("v")
        formula, method = f"1*({self.of('loss_move')}<0)", "1 if a later death brings a lower loss."
        self.falls = self.add("falls", "the loss falls", formula, method, "whole")

    def add(self, key: str, label: str, formula: str, method: str, style: str = "factor") -> str:
        key, label = f"{self._key}_{key}", f"Year of {self._words}: {label}"
        return self._route.working(key, label, formula, method, style, where="foot")

    def of(self, column: str, has_closing: bool = False) -> str:
        heading = str(self._route.quantities[column].declared.heading).lower()
        key = f"{self._key}_{column.removeprefix('loss_').removesuffix('_weight')}"
        label, row = f"Year of {self._words}: {heading}", self.row if has_closing else self._year
        return self._route.at_duration(key, label, f"[{column}]", row)

    def loss(self, paid: dict[Payment, str]) -> str:
        parts = (f"{self.of(f'{payment.key}_weight')}*{value}" for payment, value in paid.items())
        return added(self.of("loss_base"), *parts)


def _chance(route: Route, payments: list[Payment]) -> None:
    noise, whole_years = loss.noise(route), loss.whole_years(route, "lowest")
    formula = f"(1-[is_loss])*([highest]>{noise})*([chance]>[rounding])"
    loss.flag(
        route, "is_split", "Loss passes 0", formula, "1 if that turns on the moment of death."
    )
    year = _SplitYear(route, "zero", "break-even", "[is_split]")
    moment = before = _break_even(route, year, payments)
    if route.contract.approximation == "constant_force":
        formula = f"IF({year.q}>0,(1-(1-{year.q})^{moment})/{year.q},0)"
        before = year.add("before", "share of deaths before that", formula, "At a constant force.")
    formula = f"MAX([is_split:closed])*IF({year.falls}=1,{before},1-{before})"
    share = year.add("share", "share of deaths with a loss", formula, "0 if there is no such year.")
    formula = f"{whole_years}+{year.of('chance')}*{share}"
    total = year.add("total", "chance, with the whole years", formula, "Their sum.")
    is_once = route.condition(
        "passes_once",
        "The loss passes 0 just once",
        "SUMPRODUCT([is_split:closed]*(1+[turns:closed]))<=1",
        "If not, its chance is not worked out.",
    )
    loss.chance_of_loss(route, total, "the chance of dying at a moment that brings a loss", is_once)


def _break_even(route: Route, year: _SplitYear, payments: list[Payment]) -> str:
    """The moment in the year, by halving the stretch that holds it again and again."""

    def column(key: str, label: str, formula: str, method: str, opening: int | None = None) -> str:
        return route.working(
            f"search_{key}", label, formula, method, where="search", opening=opening
        )

    rows = range(1, _HALVINGS + 1)
    moment_of_death.typed_columns(route, "search", [("search", "Step", "", rows, "Counts them.")])
    for key, side, opening in (("from", 1, 0), ("to", 0, 1)):
        formula = (
            f"IF([search_early:previous]={side},[search_moment:previous],[search_{key}:previous])"
        )
        column(key, key.capitalize(), formula, "The moment lies in this stretch.", opening)
    column("moment", "Moment", "AVERAGE([search_from],[search_to])", "The middle of the stretch.")
    paid = {
        one: moment_of_death.paid_column(route, one, year.v, "search", "search") for one in payments
    }
    then = column("loss", "Loss", year.loss(paid), "On death at that moment.")
    is_early = f"1*(1*({then}>{loss.noise(route)})={year.falls})"
    column("early", "Too early", is_early, "1 if the loss has not yet passed 0.")
    route.quantities["search_from"].uses |= {"search", "search_early"}
    for quantity in route.quantities.values():
        quantity.is_residual |= quantity.where == "search" and not quantity.declared.values
    return year.add(
        "moment", "moment at which the loss is 0", "MAX([search_from:all])", "As found."
    )


def _percentile(route: Route, payments: list[Payment]) -> None:
    noise, label = loss.noise(route), "Percentile of the years' highest losses"
    formula, method = loss.least_enough(route, "highest"), "The percentile lies in that year."
    top = route.working("top", label, formula, method, "money", where="foot")
    # Survivors often share that loss with the last year's late deaths. They are passed first.
    formula = f"(ABS([highest]-{top})<={noise})*([chance]>0)"
    loss.flag(route, "is_top", "Reaches that loss", formula, "1 if it is this year's highest.")
    formula = f"[is_top]*([highest]-[lowest]<={noise})"
    loss.flag(route, "is_flat", "And has no other", formula, "1 if it is also this year's lowest.")
    formula, method = "SUMPRODUCT([chance:closed],[is_flat:closed])", "Their sum."
    flat = route.working("flat", "Chance of the years with no other", formula, method, where="foot")
    formula, method = (
        "1*(SUM([is_top:closed])>SUM([is_flat:closed]))",
        "If so, it is the one split.",
    )
    varies = route.working(
        "varies", "Another year reaches it", formula, method, "whole", where="foot"
    )
    year = _SplitYear(route, "tail", "the percentile", f"([is_top]-[is_flat]*{varies})")
    chance, reached = year.of("chance", True), year.of("at_most", True)
    formula = f"MAX(0,{reached}-{flat}-{loss.confidence(route)}+[rounding])"
    spare = year.add("spare", "chance to spare", formula, "Beyond the confidence given.")
    formula = f"MIN(1,{spare}/MAX({chance},[rounding]))"
    worse = year.add("worse", "share of deaths that may be worse", formula, "What is to spare.")
    formula = f"IF({year.falls}=1,{worse},1-{worse})"
    moment = year.add(
        "before", "share of deaths before it", formula, "Early or late ones are worse."
    )
    if route.contract.approximation == "constant_force":
        formula = f"IF({year.q}<1,-LN(1-{year.q}),0)"
        force = year.add("force", "force of mortality", formula, "0 if death falls at once.")
        formula = f"IF({force}>0,-LN(1-{moment}*{year.q})/{force},0)"
        moment = year.add("moment", "moment of death", formula, "At a constant force.")
    paid = {one: _paid(route, one, "tail", year.v, moment) for one in payments}
    base = year.of("loss_base")
    terms = [
        year.add(
            f"{one.key}_part",
            f"{one.noun.lower()} then",
            f"{year.of(f'{one.key}_weight')}*{value}",
            "Weighted.",
            "money",
        )
        for one, value in paid.items()
    ]
    then = year.add("loss", "loss at that moment", added(base, *terms), "Their sum.", "money")
    formula = f"MAX({year.of('lowest', True)},MIN({top},{then}))"
    level = year.add("level", "the percentile", formula, "Kept within that year's range.", "money")
    formula = f"([highest]>{level}+{noise})*([highest]<={top}+{noise})*(1-[is_flat])"
    counted = loss.flag(route, "counted", "Counted, but may be worse", formula, "1 if so.")
    formula = f"([highest]>{level}+{noise})*([lowest]<{level}-{noise})"
    across = loss.flag(route, "across", "Lies across the percentile", formula, "1 if so.")
    formula = f"IF([t]={year.row},[turns],MAX({counted},{across}))"
    loss.flag(route, "in_doubt", "In doubt", formula, "1 if this year could move the percentile.")
    is_once = route.condition(
        "tail_once",
        "The loss passes its percentile once",
        "SUMPRODUCT([chance:closed],[in_doubt:closed])<[rounding]",
        "If not, the percentile is not worked out.",
    )
    loss.percentile(route, level, is_once)


def _is_used(contract: Contract) -> bool:
    return "loss" in contract.show and contract.has_loss_distribution and not contract.is_yearly


FEATURE = Feature(add, needs=["loss"], is_used=_is_used)
