"""What a student's labels say: which result a series is, its unit, or that it is no answer."""

import re

from ca2_workbook.marking.reading.series import Series


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_PRODUCTS = {
    "option": _words(
        r"\bopt|\bico\b|increased? cover|\b(extra|additional) (annual )?prem"
        r"|\b(s|sc|scen\w*) ?3\b"
    ),
    "impaired": _words(
        r"\bimp|\brated\b|doubl|\b2 ?[x×*]? ?q|\bx ?2\b|200 ?%|sub.?standard|\b[aäpq]x?[′']"
        r"|\b(s|sc|scen\w*) ?2\b"
    ),
    "term": _words(r"\bterm|\bta\b|\btemp|\b10.?y"),
    "whole_life": _words(r"whole|\bw/?l|\bwol\b|\bstandard|\bstd\b|\b(s|sc|scen\w*) ?1\b"),
}
_PREMIUM = _words(r"prem|\brates?\b|\bprice|\bp[′']?x?\b|\bper\b|\bp\.?a\b|annual|answer")
_WORKING = _words(
    r"\be?pv\b|present value|single|factor|annuity|\bpart\b|component|of which|\bloss|reserve"
    r"|(new|basic|base|original|second|existing) pol|\bratio|\bdiff|share|% of|\bas (a )?%|loading"
    r"|\bq ?\(?x|\b(n|\d*)ex\b|endow|surviv|mortality rate|death rate|x ?\+ ?\w"
)
_ASIDE = _words(
    r"\bch(ec)?k(?!s?:? *(ok|pass))|\btests?\b|verif|reconcil|sens|stress|shock|what.?if|scratch"
    r"|\brough|\bold\b|ignore|draft|\balt\b|alternat|approx|estimate|unused|not used|superse"
    r"|\bwrong|first (try|go|attempt)|monthly|office|gross|\bif\b|for (comparison|info|interest)"
    r"|naive|crude|previous|\bbound"
)
_RESULTS = _words(r"result|summary|output|answer|final|report|rate ?(card|table)|hand.?in")
_ENTRY_AGE = _words(r"(?!.*(max|min|last|oldest|limit|first|final|\bend))(.*\bage\b.*|x\W*)")
_MONEY = _words(r"[£$€]|\bgbp\b|pounds|per policy")
_PENCE = _words(r"pence|\bp per\b")
_PER = _words(
    r"(?:\bper|/) ?[£$€]?'?(?:000|mille|thousand"
    r"|(?P<digits>\d{1,3}(?:[,.' ]\d{3})+|\d+00|\d+(?=k)|1)(?P<k>k)?)(?!\w|[,.]\d|[ -]?y)|‰"
)
_NUMBER = re.compile(r"(\d+(?:\.\d+)?) ?(%?)")


def _spaced(text: str) -> str:
    return text.replace("_", " ")


def product_named(series: Series, by_heading: bool = False) -> str | None:
    """The result that its heading says it is, with its table's title or sheet to say which."""
    heading = _spaced(series.heading)
    if _WORKING.search(heading):
        return None
    surroundings = [_spaced(series.title), _spaced(series.axis.sheet)]
    is_premium = is_called_a_premium(series)
    if not is_premium and not any(_PREMIUM.search(t) or _RESULTS.search(t) for t in surroundings):
        return None
    for text in [heading, *(surroundings if is_premium and not by_heading else [])]:
        for result, words in _PRODUCTS.items():
            if words.search(text):
                return result
    return None


def is_called_a_premium(series: Series) -> bool:
    return bool(_PREMIUM.search(_spaced(series.heading)))


def is_called_a_working(series: Series) -> bool:
    return bool(_WORKING.search(_spaced(series.heading)))


def is_entry_age(label: str) -> bool:
    return bool(_ENTRY_AGE.fullmatch(_spaced(label)))


def is_in_money(series: Series) -> bool:
    return bool(_MONEY.search(series.heading))


def units_in(text: str) -> list[float]:
    """The sums assured that a label quotes premiums for, as in "per £1,000"."""
    pence = 100.0 if _PENCE.search(text) else 1.0
    return [
        pence * int(re.sub(r"\D", "", found["digits"] or "1000")) * (1000 if found["k"] else 1)
        for found in _PER.finditer(_spaced(text))
    ]


def how_far_aside(series: Series) -> int:
    """2 if it is headed as a check, a sensitivity or scrap; 1 if only its table or sheet is."""
    if _ASIDE.search(_spaced(series.heading)):
        return 2
    around = (_spaced(series.title), _spaced(series.axis.sheet))
    return int(series.sheet.hidden or any(_ASIDE.search(text) for text in around))


def is_among_results(series: Series) -> bool:
    return bool(_RESULTS.search(f"{series.axis.sheet} {series.title}"))


def percentages_in(text: str) -> list[float]:
    return [float(n) / 100 for n, sign in _NUMBER.findall(text) if sign] if "%" in text else []
