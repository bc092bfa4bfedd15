"""One typed value: a rate, an amount, a range of ages or a piece of text.

Each reader raises ValueError with the end of a sentence that begins `key = value`.
"""

import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal
from difflib import get_close_matches
from numbers import Real
from typing import Self

from ca2_workbook.settings.limits import AGE, LARGEST_AMOUNT, Limits
from ca2_workbook.settings.numerals import read_numeral

_CURRENCY = r"[A-Z]{0,2}[$£€¥₹₩₦₪₱฿]|[A-Z]{3}|R|kr\.?|zł"
_AMOUNT = re.compile(rf"(?:({_CURRENCY})\s*)?(.*?)(?:\s*({_CURRENCY}))?", re.DOTALL)
_AGE_RANGE = re.compile(r"\[?\s*(\d{1,4})\s*(?:(?:[-–—,;:]|\.\.|to)\s*(\d{1,4})\s*)?\]?")
_SYNONYMS = {"sum_assured": "amount", "benefit": "amount", "type": "kind", "i": "interest_rate"}
_LONGEST_NUMBER = 60
_LARGEST_FACTOR = 1.1  # below this, 1.03 may be a factor that stands for 3%


class TypedFloat(float):
    """A TOML float that remembers its spelling, since 10.000 may have meant ten thousand."""

    spelling: str

    def __new__(cls, spelling: str) -> Self:
        number = super().__new__(cls, spelling)
        number.spelling = spelling
        return number


def shown(value: object) -> str:
    """A value as its owner typed it, short enough for a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        text = f"[{', '.join(map(shown, value[:40]))}]"
    elif isinstance(value, dict):
        text = "{ " + ", ".join(f"{key} = {shown(one)}" for key, one in value.items()) + " }"
    else:
        text = f'"{value}"' if isinstance(value, str) else getattr(value, "spelling", str(value))
    text = re.sub(r"[\x00-\x1f]", lambda match: repr(match[0])[1:-1], text)
    return text if len(text) <= 70 else text[:67] + "..."


def nearest(word: str, known: Collection[str], spelt: str = "{}") -> str:
    """The remedy for a word that is not one of the known ones."""
    spelling = re.sub(r"[\s-]+", "_", word.strip().lower())[:100]
    if _SYNONYMS.get(spelling) in known:
        return f"did you mean {_SYNONYMS[spelling]}?"
    close = get_close_matches(spelling, known, n=1) or [key for key in known if spelling in key]
    if close:
        return f"did you mean {spelt.format(close[0])}?"
    return f"choose from {', '.join(map(spelt.format, known))}."


def number(value: object, limits: Limits) -> float:
    """A rate, a multiple or a count: 0.0425, "4.25%", "4,25 %" or "10 years"."""
    text = _spelling(value, limits).removesuffix("years").strip()
    in_percent = text.endswith("%")
    digits = text.removesuffix("%").strip()
    figure = read_numeral(digits, "," if "." not in digits else ".")
    if figure is None or (in_percent and limits.whole):
        raise ValueError(f"is not {limits}.")
    if limits.percent and not in_percent:
        _require_a_clear_rate(figure, digits, limits)
    return _within(figure / 100 if in_percent else figure, limits)


def small_share(value: object, limits: Limits) -> float:
    """A share that is seldom the whole, so that a bare 1 may mean 1%."""
    share = number(value, limits)
    if share == 1 and not str(value).rstrip().endswith("%"):
        raise ValueError('could be read two ways: write "1%" or "100%".')
    return share


def _require_a_clear_rate(figure: Decimal, digits: str, limits: Limits) -> None:
    """Written without its sign, a rate of 1 or more is seldom meant as 100% or more."""
    is_of_growth = limits.lowest < 0  # as interest and inflation are, and a share is not
    meant = [f"{digits}%"] * limits.allow(float(figure / 100))
    if is_of_growth and 1 < figure < _LARGEST_FACTOR:
        meant.append(f"{float(figure - 1) * 100:.10g}%")
    if not limits.allow(float(figure)):
        hint = f": did you mean {' or '.join(meant)}?" if meant else "."
        raise ValueError(f"is not {limits}{hint}")
    if is_of_growth and figure >= 1:
        ways = " or ".join(f'"{way}"' for way in (*meant, f"{float(figure) * 100:.10g}%"))
        raise ValueError(f"could be read in several ways: write {ways}.")


def amount(value: object, limits: Limits) -> float:
    """A sum of money: 10000, "£10,000" or "10 000,50 €"."""
    digits = _amount_parts(_spelling(value, limits))[1]
    if re.fullmatch(r"[1-9]\d{0,2}\.\d00", digits) or (
        isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits)
    ):
        thousands, small = digits.replace(".", ""), f"{digits}0"
        raise ValueError(f"could be read two ways: write {thousands} or {small}.")
    figure = read_numeral(digits, ".")
    if figure is None:
        figure = read_numeral(digits, ",")
    if figure is None:
        raise ValueError('is not an amount: write it like 10000 or "£10,000".')
    if abs(figure) > LARGEST_AMOUNT or 0 < abs(figure) < 1 / LARGEST_AMOUNT:
        raise ValueError("is beyond the 15 digits that a spreadsheet keeps: use other units.")
    return _within(figure, limits)


def currency_of(value: object) -> str:
    """The currency sign typed with an amount, if any."""
    return _amount_parts(value.strip())[0] if isinstance(value, str) else ""


def age_range(value: object) -> tuple[int, int]:
    """The first and last of a run of ages: [50, 90], "50-90", or a single age."""
    typed = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    match = _AGE_RANGE.fullmatch(typed.strip())
    if not match:
        raise ValueError("is not a range of whole ages: write [50, 90] or 50-90.")
    first, last = int(match[1]), int(match[2] or match[1])
    if not (AGE.allow(first) and AGE.allow(last)):
        raise ValueError(f"is out of range: each age must be {AGE}.")
    if first > last:
        raise ValueError(f"runs backwards: did you mean [{last}, {first}]?")
    return first, last


def text(value: object, longest: int = 200) -> str:
    """Text, kept exactly. A bare number serves too, as in `sheet = 2020`."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("is not text: put it in quotes.")
    words = getattr(value, "spelling", str(value))
    if any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in words):
        raise ValueError(
            "holds a line break or a control character: keep it to one line, and put text "
            "that has a backslash in single quotes."
        )
    if not words.strip():
        raise ValueError("is empty: give some text, or leave the key out.")
    if len(words) > longest:
        raise ValueError(f"is too long: keep it to {longest} characters.")
    return words


def choice(value: object, options: Collection[str]) -> str:
    spelling = re.sub(r"[\s-]+", "_", str(value).strip().lower())
    if spelling not in options:
        raise ValueError(f"is not known: {nearest(spelling, options)}")
    return spelling


def yes_or_no(value: object) -> bool:
    return choice(value, ("true", "false", "yes", "no")) in ("true", "yes")


def _spelling(value: object, limits: Limits) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise ValueError(f"is not {limits}.")
    return getattr(value, "spelling", str(value)).replace("_", "").strip()


def _amount_parts(spelling: str) -> tuple[str, str]:
    match = _AMOUNT.fullmatch(spelling) if len(spelling) <= _LONGEST_NUMBER else None
    return (match[1] or match[3] or "", match[2]) if match else ("", "")


def _within(figure: Decimal, limits: Limits) -> float:
    if not limits.allow(float(figure)):
        raise ValueError(f"is not {limits}.")
    return int(figure) if limits.whole else float(figure)
