"""Other ways to write a chunk of text. They are indexed beside its words, never in their place."""

import re

from catalog.text.folding import APOSTROPHE, fold_marked, is_unspaced, romanised
from catalog.text.tokens import chunk_words

AMPERSAND_WORDS = ("and", "e", "y", "et", "und")

_ARABIC_ARTICLE = re.compile("^(?:[وبف]?ال|لل)(?=...)")


def joined(words: list[str]) -> str:
    """A compound, an acronym or a number in thousands, as one word: e-mail, U.S., 1.000."""
    if len(words) < 2:
        return ""
    whole = "".join(words).replace("&", "")
    if whole.isdigit():
        return whole if len(words[0]) <= 3 and len(words[-1]) == 3 and len(whole) < 8 else ""
    return whole if whole.isascii() or not any(map(is_unspaced, whole)) else ""


def apart(chunk: str) -> list[str]:
    """The pieces of a word with an apostrophe, which some write as a space: O'Brien."""
    if not APOSTROPHE.search(chunk):
        return []
    marked = fold_marked(chunk).replace("`", "'")
    return chunk_words(marked.replace("'", " ")) if "'" in marked.strip("' -") else []


def without_article(word: str) -> str:
    """An Arabic word without the article that is written as a part of it."""
    return _ARABIC_ARTICLE.sub("", word)


def spellings(chunk: str, words: list[str]) -> list[str]:
    """`words` are the chunk's own."""
    others = [joined(words), *apart(chunk)]
    for word in words:
        if not word.isascii():
            others += [romanised(word), without_article(word)]
    return [other for other in others if other and other not in words]
