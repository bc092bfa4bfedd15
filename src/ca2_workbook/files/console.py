"""Keeping text readable where it is redirected to a code page, as it is on Windows."""

import codecs
import io
import sys
import unicodedata

_PLAINER = str.maketrans("−–—‑’‘“”′⁄⌉", "----''\"\"'/|") | str.maketrans({"≤": "<=", "≥": ">="})


def keep_readable() -> None:
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainer")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """The nearest that the encoding has to one character: - for −, x for ₓ and mu for μ."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    bare = unicodedata.normalize("NFKD", character).translate(_PLAINER)
    plain = "".join(part for part in bare if not unicodedata.combining(part))
    if len(plain) == 1 and (name := unicodedata.name(plain, "")).startswith("GREEK"):
        plain = name.split()[-1].lower()
    # A name in another script keeps its escape, from which it can at least be recovered.
    escape = character.encode("ascii", "backslashreplace").decode()
    return plain if plain.isascii() else escape, error.start + 1
