"""What a heading says that its column holds, by its symbols or its words."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from ca2_workbook.tables.reading.words import phrases, plain, says, words

# A capital Lx is person-years to a demographer and lx to many a student. Sx is the survival
# function, or a commutation column.
ClaimedKind = Literal["lx", "Lx", "Sx", "qx", "px", "mx", "mu", "other", "not_mortality", "unknown"]
NEVER_QX: tuple[ClaimedKind, ...] = ("not_mortality", "mx", "mu")

_LONGEST_NAME = 50  # any longer may be a title, which speaks of other columns too
_LETTERS: dict[str, ClaimedKind] = {
    "l": "lx",
    "i": "lx",  # a capital I, as l is often misread
    "s": "Sx",
    "q": "qx",
    "p": "px",
    "m": "mx",
    "mu": "mu",
    "μ": "mu",
    "h": "mu",
}
_AGE = re.compile(
    r"x ?\+ ?[tkn]|\W*[xy]\W*(?:years?\W*)?|"
    rf"(?:{phrases('age_kind')}\W+)?{phrases('age')}"
    rf"(?:\W*[xy]|\W+(?:{phrases('age_detail')}|\().*)?\W*"
)
_SYMBOL = re.compile(
    r"(?<![a-z])n?(?P<letter>[lqp](?= ?[({]? ?[\[xy])|(?:[ishmμ]|mu)(?= ?[({]? ?[\[x]))"
    r" ?[({]? ?(?:(?P<selected>\[ ?x ?(?P<back>- ?\d+)? ?\])|[xy]|\[x ?- ?t\])"
    r"(?: ?[)}]? ?\+ ?(?P<later>\d+))?(?![a-z])"
    # Any other function, but not the "à x" or "ex-" of a sentence.
    r"|(?<![a-z])(?:n?[acdefnrtv](?: ?[({\[] ?)?x|[det]y|\A[acdefnrtv] x)(?!-?[a-z])"
)
_MID_YEAR = re.compile(r"x ?\+ ?(?:1[/⁄]2|0?[.,]5)")  # the force there is the year's central rate
_DEFERRED = re.compile(r"(?<!\w)[tkn\d] ?\| ?1? ?q|p ?x ?[*×·]? ?q ?x")  # t|qx, or tpx × qx
_FROM_BIRTH = re.compile(r"s ?0 ?\(")
_CAPITAL_L = re.compile(r"(?<![A-Za-z])n?L[ _({]*(?:[xх]|X ?,)")
_DURATION = re.compile(
    rf"(?P<letter>[lq])?x? ?(?:{phrases('duration')}\.? ?){{1,2}}(?P<years>\d{{1,2}}) ?"
    rf"(?P<onwards>{phrases('onwards')})?"
)
_BARE_LETTER = re.compile(r"\A(?:[lp]\Z|\W*[\d ]*q\b)")
_ULTIMATE = re.compile(rf"(?:[lq] )?{phrases('ultimate')}\.?(?! ?{phrases('age')})")
_TEN = r"(?<![\d.,])(?:1(?:[ ,.']?0){2,6}|10 ?(?:\^|\*\*) ?[2-6])(?!\d| ?%)"
_POWER_OF_TEN = re.compile(
    rf"(?:{phrases('per')}|[/*×·x(]) ?(?P<after>{_TEN})"
    rf"|(?<![a-z])(?P<before>{_TEN}) ?[*×·x]? ?(?=[qpmμ] ?\(?[ux]|[qμ])"
)
_UNITS = (
    (phrases("per_100000"), 100_000),
    (f"‰|{phrases('per_1000')}", 1000),
    (rf"(?<!\d)(?<!\d )(?:%|{phrases('per_100')})", 100),  # "80% of AM92" is no unit
)


class Meaning(NamedTuple):
    kind: ClaimedKind
    duration: int | None = None  # years since selection, for a select column
    ultimate: bool = False
    ages_later: int | None = None  # from the row's age to the attained age, where it is said
    loosely: bool = False  # in words that are used of other things too


UNKNOWN = Meaning("unknown")


@lru_cache(maxsize=4096)
def is_age_heading(text: str) -> bool:
    return len(text) < 60 and not text[:1].isdigit() and _AGE.fullmatch(plain(text)) is not None


@lru_cache(maxsize=4096)
def meaning(lines: tuple[str, ...]) -> Meaning:
    """The meaning of a heading's lines, nearest the figures first. A symbol outranks words."""
    if lines and (rate := other_rate(lines[0])):
        return Meaning(rate)
    found = (read(line) for read in (_in_symbols, _in_words) for line in lines)
    return next(filter(None, found), UNKNOWN)


@lru_cache(maxsize=4096)
def other_rate(text: str) -> ClaimedKind | None:
    """What a heading or title announces, if that would pass for qx by its shape."""
    rate = next((kind for kind in NEVER_QX if says(kind, text) or says(f"just_{kind}", text)), None)
    return "mx" if rate == "mu" and _MID_YEAR.search(plain(text)) else rate


def is_symbol(text: str) -> bool:
    """Whether this is a function's symbol and little else, as "lx" and "q(x)" are."""
    return len(text) < 8 and symbol_in(text) is not None


@lru_cache(maxsize=4096)
def symbol_in(text: str) -> Meaning | None:
    symbol = _SYMBOL.search(_FROM_BIRTH.sub("s(", plain(text)))
    if not symbol:
        return None
    kind, later = _LETTERS.get(symbol["letter"], "other"), int((symbol["later"] or "0")[:3])
    if kind == "mu" and _MID_YEAR.search(plain(text)):
        return Meaning("mx")
    if symbol["selected"] and kind in ("lx", "qx"):
        return Meaning(kind, later, ages_later=0 if symbol["back"] else later)
    if kind == "lx" and not later and _CAPITAL_L.search(unicodedata.normalize("NFKC", text)):
        kind = "Lx"
    return Meaning(kind, ultimate=later > 0, ages_later=later)


def _in_symbols(line: str) -> Meaning | None:
    text = plain(line)
    if re.match(r"1 ?- ?q", text):
        return Meaning("px")
    if re.match(r"1 ?- ?p", text):
        return Meaning("qx")
    if re.match(r"x ?\+|(?:[2-9]|10) ?[qp](?![a-w])", text):  # a later age, or several years
        return Meaning("other")
    if _DEFERRED.search(text):
        return Meaning("other")
    if duration := _DURATION.fullmatch(text):
        kind = _LETTERS.get(duration["letter"], "unknown")
        if duration["onwards"]:
            return Meaning(kind, ultimate=True, ages_later=0)
        return Meaning(kind, int(duration["years"]))
    if re.fullmatch(r"(?:[lq]x? )?select", text):
        return Meaning(_LETTERS.get(text[0], "unknown") if " " in text else "unknown", 0)
    return symbol_in(line)


def _in_words(line: str) -> Meaning | None:
    text = plain(line)
    if rate := other_rate(line):
        return Meaning(rate)
    if says("other", line) or says("just_other", line) or is_age_heading(line):
        return Meaning("other", loosely=len(line) > _LONGEST_NAME)
    if says("just_a_count", line) or says("just_a_label", line):
        return Meaning("other", loosely=True)  # T is also the total, and nő a Hungarian woman
    if letter := _BARE_LETTER.match(text):
        return Meaning(_LETTERS[letter[0][-1]], ultimate=bool(_ULTIMATE.match(text)))
    named: dict[str, Meaning] = {
        "loosely_px": Meaning("px", loosely=True),
        "lx": Meaning("lx"),
        "Sx": Meaning("Sx"),
        "qx": Meaning("qx"),
        "loosely_lx": Meaning("lx", loosely=True),
        "loosely_qx": Meaning("qx", loosely=True),
    }
    ultimate = Meaning("unknown", ultimate=True) if _ULTIMATE.match(text) else None
    return next((claim for topic, claim in named.items() if says(topic, line)), ultimate)


def unit(lines: Sequence[str]) -> int:
    """What rates under these headings are divided by: 100 for %, 1000 for per thousand."""
    return next((divisor for divisor in map(_unit, lines) if divisor > 1), 1)


@lru_cache(maxsize=4096)
def _unit(line: str) -> int:
    if power := _POWER_OF_TEN.search(plain(line)):
        ten = power["after"] or power["before"]
        return int(10 ** (ten.count("0") if ten.endswith("0") else int(ten[-1])))
    return next((divisor for pattern, divisor in _UNITS if re.search(pattern, plain(line))), 1)


def qualifiers(lines: Sequence[str]) -> frozenset[str]:
    """The words that tell one table's lx and qx from another's, such as "male"."""
    text = _SYMBOL.sub(" ", plain(" ".join(lines)))
    for pattern in (_POWER_OF_TEN.pattern, *(pattern for pattern, _ in _UNITS)):
        text = re.sub(pattern, " ", text)
    return words(text) - {"x", "in", "age", "ages", "of", "at", "to"}
