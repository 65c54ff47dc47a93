"""Characters as searching compares them: no case, accents, vowel marks or variant forms."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from unidecode import unidecode

# Romanised Arabic, Hebrew and Russian write letters with these. Patrons type ' or nothing.
_MODIFIERS = "ʻʼʾʿʹʺʽ"
_APOSTROPHES = "'’‘´′"
_SAME = {
    **dict.fromkeys(_MODIFIERS, "`"),
    **dict.fromkeys(_APOSTROPHES, "'"),
    **dict.fromkeys("-‐‑–.·", "-"),
    **{mark: mark for mark in "+#&`"},
    **{"♯": "#", "♭": "b", "º": "o", "ª": "a", "°": "o", "ς": "σ", "ー": " ー "},
    # Arabic and Persian letters that writers exchange freely, and the stretching mark.
    **{"ٱ": "ا", "ى": "ي", "ی": "ي", "ک": "ك", "ة": "ه", "ـ": "", "ء": ""},
}
APOSTROPHE = re.compile(f"[`{_MODIFIERS}{_APOSTROPHES}]")


def is_unspaced(char: str) -> bool:
    """Whether the character's script is searched character by character, not by words."""
    code = ord(char)
    return (
        0x3005 <= code <= 0x9FFF
        or 0xAC00 <= code <= 0xD7A3
        or 0x0E00 <= code <= 0x0EFF
        or 0x20000 <= code <= 0x323AF
    )


@cache
def _simplifier() -> Callable[[str], str]:
    from opencc import OpenCC

    from_japanese, from_traditional = OpenCC("jp2t"), OpenCC("t2s")

    def simplify(char: str) -> str:
        return str(from_traditional.convert(from_japanese.convert(char)))

    return simplify


def _fold_character(char: str) -> str:
    if char in _SAME:
        return _SAME[char]
    category = unicodedata.category(char)
    if category == "Cf":
        return ""
    if category[0] == "M":
        # In the scripts of South and South-East Asia a mark is a vowel, not an accent.
        return char if 0x0900 <= ord(char) <= 0x109F else ""
    if category[0] not in "LN":
        plain = unicodedata.normalize("NFKC", char)
        return _SAME.get(plain, " ")
    if category == "Nd":
        return str(unicodedata.digit(char))
    if is_unspaced(char):
        return f" {_simplifier()(char) if ord(char) >= 0x3400 else char} "
    plain = unicodedata.normalize("NFKD", char).casefold()
    if plain != char:
        return plain.translate(_FOLDED)
    if not char.isascii() and unicodedata.name(char, "").startswith("LATIN"):
        return _romanise_character(char) or char
    return char


def _romanise_character(char: str) -> str:
    return "".join(filter(str.isalnum, unidecode(char).lower()))


class _Table(dict[int, str]):
    """For `str.translate`, filled as characters are met."""

    def __init__(self, convert: Callable[[str], str]) -> None:
        self._convert = convert

    def __missing__(self, code: int) -> str:
        converted = self[code] = self._convert(chr(code))
        return converted


_FOLDED = _Table(_fold_character)
_ROMANISED = _Table(_romanise_character)


def fold_marked(text: str) -> str:
    """Folded text that still shows its joints: - for hyphens and stops, ' and ` for apostrophes."""
    if not text.isascii():
        # Half-width kana carry their voicing marks apart, and only NFKC joins them.
        text = unicodedata.normalize("NFKC" if max(text) >= "\uff61" else "NFC", text)
        text = text.replace(".º", "º").replace(".ª", "ª")
    return text.translate(_FOLDED)


def romanised(word: str) -> str:
    """A word of another script in Latin letters, to stand beside it in the index."""
    return word.translate(_ROMANISED)
