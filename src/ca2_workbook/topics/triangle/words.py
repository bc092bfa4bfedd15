"""The words by which users label the parts of a triangle."""

import re
from functools import partial

_words = partial(re.compile, flags=re.IGNORECASE)

ORIGIN = _words(
    r"origin|acc(ident|\b|_)|underwr|occurr|incident|cohort|(loss|policy|report\w*).?(year|period)"
    r"|\b(ay|uy|uwy?|yoa)(\b|_)|anfall|schadenjahr|survenance"
)
DEVELOPMENT = _words(
    r"dev|dév|lag(\b|_|\d)|\bage|delay|duration|\bdy(\b|_|\d)|abwick|calendar|valuation"
    r"|(payment|paid|transaction).?(year|period|date)"
)
TOTAL = _words(r"total|totaal|\bsum(s|me|ma|a)?\b|gesamt|somme|^all\b")
# What else is kept beside a triangle.
ASIDE = _words(
    rf"{TOTAL.pattern}|prem|expos|ultim|\bult\b|reserve|ibnr|latest|to date|factor|ratio\b|ldf|cdf"
    r"|average|source|note|[£$€'(]000"
)
YEAR = re.compile(r"(?<!\d)(19|20)\d\d")
