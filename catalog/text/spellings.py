"""Other ways to write a chunk of text. They are indexed beside its words, never in their place."""

import re

from catalog.text.folding import fold_marked, is_unspaced, romanised
from catalog.text.tokens import chunk_words, is_ordinal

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


def ordinal_token(chunk: str, words: list[str]) -> str:
    """The token that "3rd", "3º" and "terceira" share, or "". Only figures are indexed by it."""
    if len(words) != 1:
        return ""
    if words[0].isdigit():
        return f"{words[0]}~o" if not chunk.isdigit() and is_ordinal(chunk) else ""
    return f"{_ORDINALS[words[0]]}~o" if words[0] in _ORDINALS else ""


def ordinal_words(token: str) -> tuple[str, ...]:
    """The words for an ordinal token."""
    return tuple(word for word, number in _ORDINALS.items() if f"{number}~o" == token)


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
        elif word.isdigit():
            others.append(ordinal_token(chunk, words))
    return [other for other in others if other and other not in words]
