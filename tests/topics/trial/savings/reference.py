import numpy as np

from ca2_workbook.reference.life import Expected
from ca2_workbook.topics.shared.steps import each_year


def expected(savings):
    growth = np.cumprod([1, *(1 + each_year(savings.interest.effective, savings.term))])
    balance = savings.deposit * growth * (np.cumsum(1 / growth) - 1 / growth)
    for one in savings.withdrawals:
        balance[one.at :] -= one.amount * growth[one.at :] / growth[one.at]
    return {"balance": Expected(balance), "accumulated": Expected(balance[-1])}
