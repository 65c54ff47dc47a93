"""Stems of folded words in Portuguese, English and Spanish."""

import re
import threading
from collections.abc import Iterable

import Stemmer

from catalog.text.folding import fold_marked

STEMMED = ("eng", "por", "spa")

# Snowball knows its suffixes by their accents, which folding removed and patrons leave out.
# Plurals that Snowball misses are made singular on the way.
_ENDINGS = {
    "por": {
        **{"cao": "ção", "coes": "ção", "ao": "ão", "oes": "ão", "aes": "ão", "aos": "ão"},
        **{"encia": "ência", "encias": "ência", "ancia": "ância", "ancias": "ância"},
        **{"avel": "ável", "aveis": "ável", "ivel": "ível", "iveis": "ível"},
        **{"ais": "al", "eis": "el", "ois": "ol", "ns": "m"},
    },
    "spa": {"cion": "ción", "ciones": "ción", "logia": "logía", "logias": "logía", "ces": "z"},
}
_ENDING = {
    language: re.compile(f"(?<=[a-z])(?:{'|'.join(endings)})$")
    for language, endings in _ENDINGS.items()
}
_NOT_PLURALS = frozenset({"pais", "mais", "cais", "seis", "dois", "pois", "depois", "maes"})
_SINGULARS = {"leis": "lei", "reis": "rei"}


class _Stemmers(threading.local):
    """A stemmer keeps state, so each thread has its own."""

    def __init__(self) -> None:
        self.by_language = {language: Stemmer.Stemmer(language, 0) for language in STEMMED}


_STEMMERS = _Stemmers()


def stems(word: str, languages: Iterable[str] = STEMMED) -> list[str]:
    """Each stem is marked with its language, so that it meets no other language's by chance."""
    if len(word) < 3 or not (word.isascii() and word.isalpha()):
        return []
    return [f"{_stem(word, language)}~{language[0]}" for language in languages]


def _stem(word: str, language: str) -> str:
    if language == "por" and word in _SINGULARS:
        word = _SINGULARS[word]
    elif language in _ENDING and word not in _NOT_PLURALS:
        ending = _ENDING[language].search(word)
        if ending:
            word = word[: ending.start()] + _ENDINGS[language][ending[0]]
    stem: str = _STEMMERS.by_language[language].stemWord(word)
    return stem if stem.isascii() else fold_marked(stem)


_NUMBERS = (
    *(("", "s"), ("", "es"), ("ao", "oes"), ("ao", "aes"), ("l", "is"), ("il", "is")),
    *(("m", "ns"), ("z", "ces"), ("y", "ies")),
)


def other_numbers(word: str) -> list[str]:
    """What the word's plural or singular could be. Stems are coarser: casa is caso to them."""
    endings = [*_NUMBERS, *((plural, singular) for singular, plural in _NUMBERS)]
    return [word.removesuffix(old) + new for old, new in endings if word.endswith(old)]
