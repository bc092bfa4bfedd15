"""What a column's heading says that it holds."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

_AGE_WORDS = "ages?|alter|eta|edad|idade|leeftijd|alder|wiek|vek|ika|vollendetes alter"
_AGE = re.compile(
    r"x ?\+ ?[tkn]|\W*[xy]\W*(?:years?\W*)?|"
    r"(?:(?:exact|attained|issue|entry|select\w*|year|start)\W+)?"
    rf"(?:{_AGE_WORDS})(?:\W*[xy]|\W+(?:in|at|last|next|nearest|years?|exact\w*|group|band|"
    r"interval|ans|anni|anos|jahren?|revolus?|of|duration|\(.*)\b.*)?\W*"
)
_SYMBOL = re.compile(
    r"(?<![a-z])n?(?P<letter>[a-zμ]|mu) ?[({]?(?:(?P<selected>\[ ?x ?(?P<back>- ?\d+)? ?\])|[xy])"
    r"(?: ?[)}]? ?\+ ?(?P<later>\d+))?(?![a-z])"
)
_DURATION = re.compile(
    r"(?:select )?(?:durations?|dur\.?|(?:policy )?years?) ?(\d{1,2}) ?(\+|and over)?"
)
_ULTIMATE = re.compile(r"ult(?:imate)?\b\.?(?! ?age)")
_SURVIVORS = re.compile(
    r"\Al\Z|survivors|surviving|\blives\b|\bliving\b|\balive\b|uberlebende|survivants|sopravviventi"
    r"|supervivientes"
)
_DEATH_RATES = re.compile(
    r"\A\W*[\d ]*q\b|mortality|death (?:rate|prob)|prob\w*\.? of d(?:ying|eath)|sterbewahrsch"
    r"|quotient"
)
_NOT_MORTALITY = re.compile(
    r"improvement|projection scale|\bscale (?:aa|bb|mp|[a-h]\d?)\b|reduction factor|lapse"
    r"|withdrawal|persistency|remarriage|incidence|factoring|(?:adjustment|selection) factors"
    r"|central (?:death |mortality )?rate|force of mortality|death rates \((?:period|cohort)"
)
_SOMETHING_ELSE = re.compile(
    r"central|force of|expect|person.years|years lived|\bdeaths\b|number dying|exposure|\A1 ?- ?q"
    r"|premium|annuity|assurance|survival (?:rate|prob)|prob\w*\.? of surv|\bratio\b"
    r"|\A(?:[dep]|year|population|sex|gender|duration|term|t|no\.?|row|index|id|#)\Z"
)
_UNITS = (
    (r"‰|per ?mil|promille|pour mille|per thousand", 1000),
    (r"per hundred thousand", 100_000),
    (r"(?<!\d)(?<!\d )(?:%|per ?cent|prozent)|per hundred", 100),  # "80% of AM92" is no unit
)
_TEN = r"(?<![\d.,])(?:1(?:[ ,.']?0){2,6}|10 ?(?:\^|\*\*) ?[2-6])(?!\d| ?%)"
_POWER_OF_TEN = re.compile(
    rf"(?:\b(?:per|pro|pour|por|par|je|in)|[/*×·x(]) ?(?P<after>{_TEN})"
    rf"|(?<![a-z])(?P<before>{_TEN}) ?[*×·x]? ?(?=q)"
)
_SUPERSCRIPTS = re.compile("(?<=10)([²³⁴⁵⁶])")


class Meaning(NamedTuple):
    kind: Literal["lx", "qx", "other", "unknown"]
    duration: int | None = None  # years since selection, for a select column
    ultimate: bool = False
    ages_later: int | None = None  # from the row's age to the attained age, where it is said


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case with no accents or subscripts, and with `maleLx` and `l_x` parted by spaces."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _SUPERSCRIPTS.sub(r"^\1", text[:300]))
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join("".join(letters).casefold().replace("_", " ").replace("−", "-").split())


def words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]+", plain(text)))


@lru_cache(maxsize=4096)
def is_age_heading(text: str) -> bool:
    return len(text) < 60 and not text[:1].isdigit() and _AGE.fullmatch(plain(text)) is not None


def is_something_else(text: str) -> bool:
    """Whether a title announces rates that are not rates of mortality."""
    return _NOT_MORTALITY.search(plain(text)) is not None


@lru_cache(maxsize=4096)
def meaning(parts: tuple[str, ...]) -> Meaning:
    """The meaning of a heading's lines, nearest the figures first. A symbol outranks words."""
    texts = [plain(part) for part in parts]
    if texts and (
        is_something_else(texts[0]) or re.match(r"1 ?- ?q|x ?\+|(?:[2-9]|10) ?q", texts[0])
    ):
        return Meaning("other")
    for text in texts:
        if duration := _DURATION.fullmatch(text):
            if duration[2]:
                return Meaning("unknown", ultimate=True, ages_later=0)
            return Meaning("unknown", int(duration[1]))
        if text == "select":
            return Meaning("unknown", 0)
        if found := _symbol(text):
            return found
    for text in texts:
        if _SOMETHING_ELSE.search(text) or is_age_heading(text):
            return Meaning("other")
        if _SURVIVORS.search(text):
            return Meaning("lx")
        if _DEATH_RATES.search(text):
            return Meaning("qx")
        if _ULTIMATE.match(text):
            return Meaning("unknown", ultimate=True)
    return Meaning("unknown")


def measure(keys: Sequence[str]) -> Meaning | None:
    """What a long file's row labels say, as when a column holds "qx" or "mx" in every row."""
    return next((found for key in keys if len(key) < 8 if (found := _symbol(plain(key)))), None)


def _symbol(text: str) -> Meaning | None:
    symbols = [s for s in _SYMBOL.finditer(text) if s[0] not in ("by", "my")]
    if not symbols:
        return None
    symbol = symbols[0]
    if symbol["letter"] not in ("l", "q"):
        return Meaning("other")
    kind: Literal["lx", "qx"] = "lx" if symbol["letter"] == "l" else "qx"
    later = int((symbol["later"] or "0")[:3])
    if symbol["selected"]:
        return Meaning(kind, later, ages_later=0 if symbol["back"] else later)
    return Meaning(kind, ultimate=later > 0, ages_later=later)


def unit(parts: Sequence[str]) -> int:
    """What rates under these headings are divided by: 100 for %, 1000 for per thousand."""
    for text in map(plain, parts):
        if power := _POWER_OF_TEN.search(text):
            ten = power["after"] or power["before"]
            return int(10 ** (ten.count("0") if ten.endswith("0") else int(ten[-1])))
        for pattern, divisor in _UNITS:
            if re.search(pattern, text):
                return divisor
    return 1


def qualifiers(parts: Sequence[str]) -> frozenset[str]:
    """The words that tell one table's lx and qx from another's, such as "male"."""
    text = re.sub(_TEN, " ", _SYMBOL.sub(" ", plain(" ".join(parts))))
    return words(text) - {"per", "cent", "percent", "mille", "thousand", "x", "in"}


def letters_only(text: str) -> str:
    """The heading with its case kept, so that l(x) gives lx and L_x gives Lx."""
    return re.sub(r"[_()\[\]{}]", "", unicodedata.normalize("NFKC", text))
