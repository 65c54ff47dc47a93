"""Counts of non-filing characters that would file a title in the wrong place."""

import re
import unicodedata
from collections.abc import Iterator

from catalog.marc.coded import language
from catalog.marc.fixed import fixed_data
from catalog.marc.record import Record
from catalog.marc.titles import ARTICLES, article_length, cuts_a_word, nonfiling_count
from mappings import Message

_TITLES = ("130", "222", "240", "242", "243", "245", "440", "630", "730", "740", "830")
_FULLY_LISTED = frozenset({"eng", "por"})
# Articles that a title may open with, whatever the language of the text.
_OTHER_ARTICLES = frozenset(
    {"de", "het", "een", "den", "det", "en", "ett", "i", "uns", "umas", "ye"}
)
_MARKS = re.compile(r"[\W_ʻʼʾʿ]*")
# What looks like an article and is not: a letter, a preposition, a numeral or part of a name.
_NO_ARTICLE = re.compile(
    r"a (?:to z|is for|[&b-z] |la |priori|posteriori|partir|prop[óo]sito|respeito|favor|caminho"
    r"|quem|bordo|servi[çc]o|cada)|o que |u[mn]a? (?:d[eoa]s?|e|a|por) |lo que "
    r"|el (?:salvador|paso|niño|dorado)|l[oa]s (?:angeles|alamos|vegas|cruces|padres)"
    r"|la (?:paz|plata|crosse|jolla|niña)",
    re.IGNORECASE,
)


def nonfiling_counts(record: Record) -> Iterator[Message]:
    for field in record.get(*_TITLES):
        title = field.first("a")
        count = nonfiling_count(field)
        # Only the title proper is sure to be in the item's language.
        languages = language(record, fixed_data(record))[:1] if field.tag == "245" else []
        expected = _expected(title, count, languages) if title else count
        if expected != count:
            yield Message(
                "quality.nonfiling_count",
                {"tag": field.tag, "title": title[:60], "count": count, "expected": expected},
            )


def _expected(title: str, count: int, languages: list[str]) -> int:
    if not count:
        return 0 if _NO_ARTICLE.match(title) else _article_count(title, languages)
    # MARC counts a diacritic as a character of its own, and not every system does.
    forms = (title, unicodedata.normalize("NFD", title))
    if any(_is_a_start(form, count) for form in forms) and not _skips_a_word(
        title, count, languages
    ):
        return count
    return _article_count(title, languages) or _article_count(title, list(ARTICLES))


def _is_a_start(title: str, count: int) -> bool:
    """Whether a count leaves the title at the start of a word."""
    return not cuts_a_word(title, count) and title[count] not in " -'’"


def _skips_a_word(title: str, count: int, languages: list[str]) -> bool:
    """Whether what is skipped is no article, in a language whose articles are all known."""
    skipped = title[:count].strip(' ."“«[(¿¡').lower()
    if not skipped.isalpha() or not _FULLY_LISTED.intersection(languages):
        return False
    return skipped not in _OTHER_ARTICLES and not _article_count(title, list(ARTICLES))


def _article_count(title: str, languages: list[str]) -> int:
    """The article with the quotation marks or brackets on either side of it."""
    before = _marks_end(title, 0)
    article = max((article_length(title[before:], each) for each in languages), default=0)
    count = _marks_end(title, before + article) if article else 0
    return count if count < min(len(title), 10) else 0


def _marks_end(title: str, start: int) -> int:
    match = _MARKS.match(title, start)
    return match.end() if match else start
