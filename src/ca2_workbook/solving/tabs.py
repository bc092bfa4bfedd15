"""A question's name, made fit for the tab of a sheet."""

import re
import unicodedata

_LONGEST = 23  # of Excel's 31, leaving room for " (check)"
_OURS = re.compile(
    r"about|overview|parameters|timing|checks|audit trail|history|(table|select) \d+"
)
_PUNCTUATION = "-,.&+％£$€’"  # any other is forbidden, or trips some program
_LOOK_ALIKES = str.maketrans("'%", "’％")
_LOOSE_END = re.compile(r"(?: (?:a|an|and|at|by|for|from|in|of|on|the|to|with)|[-,.&+ ])+$")


class Tabs:
    """No two that it gives are alike, even in another case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def new(self, name: str, label: str, number: int) -> str:
        plain = "".join(map(_allowed, unicodedata.normalize("NFC", name).translate(_LOOK_ALIKES)))
        words = " ".join(plain.split()).strip("-,.&+ ") or label
        tab = _shortened(words, _LONGEST)
        while tab.casefold() in self._taken or _OURS.fullmatch(tab.casefold()):
            ending = f" no. {number}"
            tab, number = _shortened(words, _LONGEST - len(ending)) + ending, number + 1
        self._taken.add(tab.casefold())
        return tab


def _allowed(character: str) -> str:
    # Excel counts a character beyond FFFF as two.
    is_a_letter = unicodedata.category(character)[0] in "LMN" and ord(character) <= 0xFFFF
    return character if is_a_letter or character in _PUNCTUATION else " "


def _shortened(words: str, longest: int) -> str:
    """At the end of a word, unless that would leave too little."""
    if len(words) <= longest:
        return words
    whole_words = _LOOSE_END.sub("", words[: longest + 1].rpartition(" ")[0])
    return whole_words if len(whole_words) > longest / 3 else words[:longest].rstrip()
