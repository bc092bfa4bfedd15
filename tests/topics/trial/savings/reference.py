import numpy as np

from ca2_workbook.reference.life import Expected


def expected(savings):
    growth, years = 1 + savings.interest_rate, np.arange(savings.term + 1)
    balance = savings.deposit * (np.cumsum(growth**years) - 1)
    for withdrawal in savings.withdrawals:
        balance -= withdrawal.amount * growth ** (years - withdrawal.at) * (years >= withdrawal.at)
    return {"balance": Expected(balance), "accumulated": Expected(balance[-1])}
