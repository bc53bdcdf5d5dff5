"""The words of resources/synonyms.toml, and how typed text is compared with them."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_INVISIBLE = dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF, *range(9), 11, 12])
_INVISIBLE |= dict.fromkeys(range(14, 32))


def tidy(text: str) -> str:
    """Text as it looks: without invisible characters or stray spaces."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def plain(text: str) -> str:
    """Tidy, in lower case and without accents."""
    text = tidy(text)
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(c for c in letters if not "\u0300" <= c <= "\u036f")
    return text.casefold()


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The plain words of a text, without punctuation."""
    return " ".join(re.findall(r"[^\W_]+", plain(text)))


def squash(text: str) -> str:
    """What all spellings of one header or sheet name share."""
    typed = fold(text).split()
    kept = [word for word in typed if word not in ("de", "do", "da")] or typed
    return "".join(word.removesuffix("s") if len(word) > 3 else word for word in kept)


@cache
def synonyms() -> dict[str, Any]:
    return tomllib.loads(files("resources").joinpath("synonyms.toml").read_text("utf-8"))


@cache
def words(meaning: str) -> frozenset[str]:
    """The folded words with one meaning, such as "yes" or "total"."""
    return frozenset(map(fold, synonyms()["words"][meaning]))


@cache
def calendar_words(what: str) -> dict[str, int]:
    """The names of "days" or "months", counted from 0."""
    lists = synonyms()["calendar"][what]
    return {fold(name): number for number, names in enumerate(lists) for name in names}


def closest(text: str, names: Iterable[str], likeness: float = 0.7) -> str | None:
    """The name that `text` is most likely a slip for, if any."""
    by_plain = {plain(name): name for name in names}
    found = get_close_matches(plain(text), by_plain, n=1, cutoff=likeness)
    return by_plain[found[0]] if found else None
