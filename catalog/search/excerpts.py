"""A passage of a record that shows why it was found, when its title and authors do not."""

import re
import unicodedata

from catalog.display.field_text import field_text
from catalog.marc.record import FIELD_END, Field, Record
from catalog.search.highlights import Highlighter
from catalog.text.tokens import fold
from mappings import Lang

_LENGTH = 160
_MOST_READ = 5000  # Characters of one field.
_WORD_START = 4  # The letters that most forms of a word share.
_LATIN_LETTER = re.compile("[\u00c0-\u024f]")


def excerpt(record: Record, highlighter: Highlighter, missing: set[str], lang: Lang) -> str | None:
    """From the first subject, note or other field with one of the missing words."""
    start = max(sorted(missing), key=len)[:_WORD_START]
    for line in sorted(_lines_with(start, record.pack()), key=lambda line: line[0] != "6"):
        text = field_text(Field(line[:3], line[3:]), lang)[:_MOST_READ]
        spans = highlighter.spans(text, found := set[str]())
        if not missing.isdisjoint(found):
            return _around(text, spans[0][0])
    return None


def _lines_with(start: str, packed: str) -> list[str]:
    """The tag and data of each field from 200 to 899 that has these folded letters."""
    if packed.isascii() and start not in packed.lower():
        return []
    return [
        line
        for line in packed.split(FIELD_END)[1:]
        if "2" <= line < "9"
        and (start in line.lower() or (not line.isascii() and _has(line, start)))
    ]


def _has(text: str, start: str) -> bool:
    """Taking the accents off is far quicker than folding, and enough but for ø, ł and the like."""
    if start.isascii():
        apart = unicodedata.normalize("NFKD", text)
        if not _LATIN_LETTER.search(apart):
            return start in apart.encode("ascii", "ignore").decode().lower()
    return start in fold(text)


def _around(text: str, place: int) -> str:
    if len(text) <= _LENGTH:
        return text
    start = text.rfind(" ", 0, max(place - _LENGTH // 3, 0)) + 1
    start = start if place - start < _LENGTH // 2 else place
    end = start + _LENGTH
    passage = text[start:end].rsplit(" ", 1)[0] + "…" if end < len(text) else text[start:]
    return "…" + passage if start else passage
