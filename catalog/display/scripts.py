"""Text in other scripts: which 880 repeats which field, and the way that text runs."""

import re
import unicodedata
from collections import Counter
from functools import lru_cache
from typing import Literal

from catalog.marc.record import Field, Record

Direction = Literal["ltr", "rtl"]

_LINK = re.compile(r"\W*([0-9]{3})\W?([0-9]+)")
# The first word of a letter's Unicode name, and its script in ISO 15924.
_SCRIPTS = {
    "ARABIC": "Arab",
    "ARMENIAN": "Armn",
    "BENGALI": "Beng",
    "CJK": "Hani",
    "CYRILLIC": "Cyrl",
    "DEVANAGARI": "Deva",
    "ETHIOPIC": "Ethi",
    "GEORGIAN": "Geor",
    "GREEK": "Grek",
    "HANGUL": "Kore",
    "HEBREW": "Hebr",
    "HIRAGANA": "Jpan",
    "KATAKANA": "Jpan",
    "LATIN": "Latn",
    "SYRIAC": "Syrc",
    "TAMIL": "Taml",
    "THAI": "Thai",
    "TIBETAN": "Tibt",
}
_MAY_BE_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_SAMPLE = 400


def direction(text: str, linkage: str = "") -> Direction:
    """Right to left where most letters are, or where some are and an 880's $6 says so."""
    if not _MAY_BE_RIGHT_TO_LEFT.search(text):
        return "ltr"
    kinds = [unicodedata.bidirectional(char) for char in text[:_SAMPLE] if char.isalpha()]
    return "rtl" if "/r" in linkage or 2 * kinds.count("L") <= len(kinds) else "ltr"


@lru_cache(maxsize=8192)
def _letter_script(char: str) -> str | None:
    return _SCRIPTS.get(unicodedata.name(char, "").partition(" ")[0])


def script(text: str) -> str | None:
    """The ISO 15924 code of the text's script. The letters tell it better than $6, often empty."""
    counts = Counter(filter(None, map(_letter_script, filter(str.isalpha, text[:_SAMPLE]))))
    # Japanese and Korean mix in Chinese characters, and any script mixes in Latin.
    if mixed := next((code for code in ("Jpan", "Kore") if code in counts), None):
        return mixed
    return max(counts, key=lambda code: (code != "Latn", counts[code]), default=None)


def _occurrence(field: Field) -> str:
    match = _LINK.match(field.first("6"))
    return match[2].lstrip("0") if match else ""


def paired(record: Record) -> list[tuple[Field, list[Field]]]:
    """Each field with the 880s that repeat it. An 880 that has no partner stands alone."""
    if "880" not in record:
        return [(field, []) for field in record.fields]
    pairs: list[tuple[Field, list[Field]]] = [(f, []) for f in record.fields if f.tag != "880"]
    partners = {(f.tag, _occurrence(f)): others for f, others in pairs if "\x1f6" in f.data}
    for field in record.by_tag["880"]:
        key = (field.linked_tag, _occurrence(field))
        if key[1] and key in partners:
            partners[key].append(field)
        else:
            pairs.append((field, []))
    return pairs
