"""A fixed-interest or index-linked bond: its price for a yield, or its yield for a price."""

from ca2_workbook.topics.bond import check, question, reading, reference, sheet
from ca2_workbook.topics.shared import yields_sheet
from ca2_workbook.topics.topic import Topic

_ASSUMPTIONS = (
    "Amounts are per 100 nominal. Coupons are paid in arrears, and the buyer holds the bond "
    "until it is redeemed.",
    "Tax is paid at once. Gains tax is on the redemption money less the price, with no relief "
    "for a loss.",
    "Where the borrower chooses the date, it is the coupon date that is worst for the buyer.",
    "The price includes accrued interest. Time is in years, with no day counts.",
    "Duration and convexity are of the payments after tax, at the yield. The par yield ignores "
    "tax.",
    "An index grows at the rate of inflation, both after and before its latest value.",
)

TOPIC = Topic(
    title="Bonds",
    assumptions=_ASSUMPTIONS,
    keys=reading.KEYS,
    required={"coupon": '"5%"', "term": "10"},
    amounts=["price", "redemption"],
    question=question.Bond,
    read=reading.read,
    model=sheet.model,
    second_route=check.second_route,
    reference=reference.expected,
    headlines={
        "price": "Price",
        "yield": "Net yield",
        "duration": "Duration",
        "convexity": "Convexity",
    },
    settings=yields_sheet.SETTINGS,
    chart_titles=(*sheet.CHART_TITLES, *yields_sheet.CHART_TITLES),
)
