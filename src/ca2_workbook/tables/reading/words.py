"""Looking text up in `words.toml`, the one place that holds the words of any language."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

_LANGUAGES = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
_LETTER = "[a-zа-яα-ω]"  # of the scripts that separate their words with spaces
_LOOK_ALIKES = str.maketrans("_−хχ", " -xx")
_SUPERSCRIPTS = re.compile("(?<=10)([²³⁴⁵⁶])")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case with no accents or subscripts, and with `maleLx` and `l_x` parted by spaces."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _SUPERSCRIPTS.sub(r"^\1", text[:300]))
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join("".join(letters).casefold().translate(_LOOK_ALIKES).split())


@lru_cache(maxsize=4096)
def words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]+", plain(text)))


def says(topic: str, text: str) -> bool:
    """Whether the text has one of the topic's phrases, in any language."""
    pattern = _compiled(topic)
    return bool((pattern.fullmatch if topic.startswith("just") else pattern.search)(plain(text)))


def phrases(topic: str) -> str:
    """A regular expression for any of the topic's phrases, in plain text."""
    known = (plain(phrase) for topics in _LANGUAGES.values() for phrase in topics.get(topic, ()))
    return f"(?:{'|'.join(map(_expression, sorted(known, key=len, reverse=True))) or '(?!)'})"


@cache
def _compiled(topic: str) -> re.Pattern[str]:
    return re.compile(phrases(topic))


def _expression(phrase: str) -> str:
    start = f"(?<!{_LETTER})" if re.match(_LETTER, phrase) else ""
    end = f"(?!{_LETTER})" if re.match(_LETTER, phrase[-1]) else ""
    return start + r"[\w.]*".join(map(re.escape, phrase.lstrip("*").split("*"))) + end
