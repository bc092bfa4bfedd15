"""An account that takes every flow: its balance under two rates, and when it leaves overdraft.

Each route has these columns, on its own `t`, `h`, `lump`, `rate`, `force_then` and `size`.
"""

from dataclasses import replace

from ca2_workbook.layout.blocks import Column, Formula
from ca2_workbook.layout.verification import NOT_AVAILABLE
from ca2_workbook.topics.cash_flows.question import CashFlows
from ca2_workbook.topics.shared.columns import worked
from ca2_workbook.topics.shared.discounting import effective_rate
from ca2_workbook.topics.shared.typed_cells import fixed


def at_two_rates(flows: CashFlows) -> list[Column]:
    debit = f"LN(1+{effective_rate(flows, 'borrowing_rate', flows.other_compounding)})"
    balance = worked(
        "balance",
        "Balance",
        "[carried:previous]+[lump]",
        "Just after any amount at this time.",
        symbol="B",
    )
    is_overdrawn = (
        "OR([balance]<0,AND([balance]=0,[rate]<0))" if flows.has_spread else "[balance]<0"
    )
    columns = [
        replace(balance, opening=Formula("[lump]"), group="The account"),
        worked("debit", "Force while overdrawn", debit, "From the rate for borrowing.", "rate"),
        worked(
            "applying",
            "Force now",
            f"IF({is_overdrawn},[debit],[force_then])",
            "As the account stands.",
            "rate",
            "δ",
        ),
    ]
    method = "The balance just before the next row."
    if not flows.has_spread:
        return [
            *columns,
            worked("carried", "Carried forward", "[balance]*EXP([applying]*[h])", method),
        ]
    grown = "EXP([ending]*[span])"
    return [
        *columns,
        *_crossing("[applying]"),
        worked(
            "ending",
            "Force at the end",
            "IF([crosses]=1,[debit]+[force_then]-[applying],[applying])",
            "The other one, if the balance passes nil.",
            "rate",
        ),
        worked(
            "span", "Years at that force", "[h]-[crosses]*[wait]", "Until the next row.", "annuity"
        ),
        worked(
            "built_up",
            "Accumulation of 1 a year",
            f"IF(ABS([ending])>[near_nil],({grown}-1)/[ending],[span]*SQRT({grown}))",
            "Over those years.",
            "annuity",
            "s̄",
        ),
        worked(
            "carried",
            "Carried forward",
            f"(1-[crosses])*[balance]*{grown}+[rate]*[built_up]",
            method,
        ),
    ]


def _crossing(force: str) -> list[Column]:
    left = f"MAX(1-[flat]*{force},[same_time])"
    return [
        worked(
            "flat",
            "Years to nil, without interest",
            "IF(SIGN([balance])*SIGN([rate])<0,-[balance]/[rate],0)",
            "At this row's rate of payment.",
            "annuity",
            "u",
        ),
        worked(
            "wait",
            "Years to nil",
            f"IF(ABS({force})>[near_nil],-LN({left})/{force},[flat]/SQRT({left}))",
            "With interest. It is far off if the payments never catch up.",
            "annuity",
            notation="−ln(1 − u δ) / δ",
        ),
        worked(
            "crosses",
            "Nil before the next row?",
            "([flat]>0)*([wait]<[h])",
            "Whether those years fit.",
            "yes",
        ),
    ]


def paying_back(flows: CashFlows, growth: str) -> list[Column]:
    """`growth` is a formula for what 1 has grown to. They follow a column `balance`."""
    behind = worked(
        "behind",
        "Negative so far?",
        "MAX([behind:previous],1*(MIN([balance],[balance]-[lump])<-[slack]))",
        "Whether the balance has yet been negative.",
        "yes",
    )
    tests, when = ["[behind]=1", "[balance]>=-[slack]"], "[t]"
    if flows.has_spread:
        tests[1], when = f"OR({tests[1]},[crosses]*[rate]>0)", "[t]+([balance]<-[slack])*[wait]"
    tests += [f"[t]<={fixed(flows, 'horizon')}"] * bool(flows.perpetuities)
    return [
        *(_crossing("[force_then]") if flows.has_spread and flows.borrowing_rate is None else ()),
        worked(
            "slack",
            "Rounding allowed",
            f"[negligible]*[size]*{growth}",
            "A balance this near 0 has reached it.",
            "difference",
        ),
        replace(behind, opening=Formula("1*([balance]<-[slack])")),
        worked(
            "paid_back",
            "Paid back at",
            f'IF(AND({",".join(tests)}),{when},"no")',
            "A time at which the balance is no longer negative.",
            "annuity",
        ),
    ]


PAYBACK = f'IF(COUNT([paid_back:all])>0,MIN([paid_back:all]),"{NOT_AVAILABLE}")'
