"""Other ways to write a chunk of text. They are indexed beside its words, never in their place."""

import re
from collections.abc import Iterable
from functools import cache

from catalog.text.folding import fold_marked, is_unspaced, romanised
from catalog.text.stems import stems
from catalog.text.tokens import MAX_WORD, Memo, chunk_words, is_ordinal

AMPERSAND_WORDS = ("and", "e", "y", "et", "und")

_ORDINAL_WORDS = (
    "first primeiro primer primero, second segundo, third terceiro tercer tercero, "
    "fourth quarto cuarto, fifth quinto, sixth sexto, seventh setimo septimo, "
    "eighth oitavo octavo, ninth nono noveno, tenth decimo, eleventh, twelfth, thirteenth, "
    "fourteenth, fifteenth, sixteenth, seventeenth, eighteenth, nineteenth, twentieth vigesimo"
)
_ORDINALS = {
    form: str(number)
    for number, group in enumerate(_ORDINAL_WORDS.split(", "), start=1)
    for word in group.split()
    for form in (word, re.sub("o$", "a", word))
}
_ARABIC_ARTICLE = re.compile("^(?:[وبف]?ال|لل)(?=...)")


def ordinal(chunk: str, words: list[str]) -> str:
    """The token that "3rd", "3º" and "terceira" share, or ""."""
    if len(words) != 1:
        return ""
    if words[0].isdigit():
        return f"{words[0]}~o" if not chunk.isdigit() and is_ordinal(chunk) else ""
    return f"{_ORDINALS[words[0]]}~o" if words[0] in _ORDINALS else ""


def joined(words: list[str]) -> str:
    """A compound or an acronym written as one word: e-mail, U.S., l'homme."""
    if len(words) < 2 or any(is_unspaced(word[0]) for word in words):
        return ""
    return "".join(word for word in words if word != "&")[:MAX_WORD]


def apart(chunk: str) -> list[str]:
    """The pieces of a word with an apostrophe, which some write as a space: O'Brien."""
    marked = fold_marked(chunk).replace("`", "'")
    return chunk_words(marked.replace("'", " ")) if "'" in marked.strip("' -") else []


def without_article(word: str) -> str:
    """An Arabic word without the article that is written as a part of it."""
    return _ARABIC_ARTICLE.sub("", word)


def spellings(chunk: str) -> list[str]:
    words = chunk_words(chunk)
    others = [ordinal(chunk, words)]
    if not (chunk.isascii() and chunk.isalpha()):
        others += [joined(words), *apart(chunk)]
        for word in words:
            if not word.isascii():
                others += [romanised(word), without_article(word)]
    return [other for other in dict.fromkeys(others) if other and other not in words]


@cache
def _loosened(languages: tuple[str, ...]) -> Memo[str]:
    def loosen(chunk: str) -> str:
        words = chunk_words(chunk)
        stemmed = [stem for word in (*words, joined(words)) for stem in stems(word, languages)]
        return " ".join(spellings(chunk) + stemmed)

    return Memo(loosen, size=100_000)


def loose_tokens(cut: Iterable[bytes], languages: tuple[str, ...] = ()) -> str:
    """The chunks' other spellings, and their stems in these languages, with spaces between."""
    return " ".join(filter(None, map(_loosened(languages).__getitem__, set(cut))))
