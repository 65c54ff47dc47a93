"""Stems of folded words in Portuguese, English and Spanish.

English has Snowball's. In Portuguese and Spanish, Snowball also joins unrelated words (parto and
partido, medo and medida), so there a stem is only the word without its number and gender.
"""

import re
import threading
from collections.abc import Callable, Iterable
from functools import lru_cache

import Stemmer

from catalog.text.old_spellings import modern_spelling, without_doubled_joint

STEMMED = ("eng", "por", "spa")
# Portuguese once more, with the spellings from before 1943 and the modern ones made alike.
OLD_PORTUGUESE = "old"
EVERY_STEM = (*STEMMED, OLD_PORTUGUESE)

_SHORTEST = 3

_PORTUGUESE_SINGULARS = {
    **{word: word for word in ("pais", "mais", "cais", "seis", "dois", "pois", "depois", "deus")},
    **{"paises": "pais", "maes": "mae", "leis": "lei", "reis": "rei", "deuses": "deus"},
    **{"bois": "boi", "herois": "heroi", "males": "mal", "mes": "mes", "meses": "mes"},
    **{"gas": "gas", "gases": "gas"},
}
# Unstressed -il makes its plural in -eis, which looks like that of -el.
_UNSTRESSED_IL = "foss|[fd][aio]c|dific|ut|text|rept|fert|ester|volat|portat|vers[a]t|miss|frag|ag"
_PORTUGUESE_PLURALS = (
    (re.compile(r"(?:oes|aes|aos)$"), "ao"),
    (re.compile(rf"^((?:in)?(?:{_UNSTRESSED_IL}|projet|hab|deb|duct|cont[r]at))eis$"), r"\1il"),
    (re.compile(r"([aeou])is$"), r"\1l"),
    (re.compile(r"ns$"), "m"),
    (re.compile(r"s$"), ""),
)
_SPANISH_PLURALS = ((re.compile(r"ces$"), "z"), (re.compile(r"s$"), ""))

# What is left of a plural may be the singular with more or fewer letters, so both lose them:
# mulher(es) and arvore(s), civi(l) and civi(s), ingle(s), ingle(ses) and ingle(sa).
_PORTUGUESE_UNSURE_ENDING = re.compile(r"(?<=..[rz])e$|(?<=..[^aeiou]i)l$|(?<=....e)s[eao]$")
_SPANISH_UNSURE_ENDING = re.compile(r"(?<=.[aeiou][dlnrjy])e$")

# A final -a is a feminine after these endings, and in the words below. Elsewhere it makes
# another word: casa is not caso, nor porta porto.
_FEMININE = re.compile(
    r"(?:..(?:eir|ic|iv|os|an|ari|ori|ern|ens|ic[i]|log|graf)|....(?:ad|in|er)|.....[^aeiou]"
    r"|^(?:negr|branc|pret|nov|velh|alun|menin|filh|garot|amig|adult|antig|modern|medi|ric|"
    r"pequen|just|sant|surd|ceg|greg|russ|pres|nuev|viej|hij|nin))a$"
)


def _singular(word: str, rules: tuple[tuple[re.Pattern[str], str], ...]) -> str:
    if word.endswith("s") and len(word) > _SHORTEST:
        for plural, singular in rules:
            if plural.search(word):
                return plural.sub(singular, word)
    return word


def _masculine(word: str) -> str:
    if word.endswith("ora") and len(word) > len("flora"):
        return word[:-1]
    return word[:-1] + "o" if word.endswith("a") and _FEMININE.search(word) else word


def _portuguese(word: str) -> str:
    if word in _PORTUGUESE_SINGULARS:
        return _PORTUGUESE_SINGULARS[word]
    word = _masculine(_singular(without_doubled_joint(word), _PORTUGUESE_PLURALS))
    return _without_ending(word, _PORTUGUESE_UNSURE_ENDING)


def _spanish(word: str) -> str:
    if word in ("pais", "paises"):
        return "pais"
    word = _masculine(_singular(word, _SPANISH_PLURALS))
    if word[_SHORTEST:].endswith("ce"):
        return word[:-2] + "z"
    return _without_ending(word, _SPANISH_UNSURE_ENDING)


def _without_ending(word: str, ending: re.Pattern[str]) -> str:
    """The ending has one or two letters."""
    found = ending.search(word, len(word) - 2)
    return word[: found.start()] if found else word


class _English(threading.local):
    """A stemmer keeps state, so each thread has its own."""

    def __init__(self) -> None:
        self.stemmer = Stemmer.Stemmer("english", 0)


_ENGLISH = _English()
_STEMMERS: dict[str, Callable[[str], str]] = {
    "eng": lambda word: str(_ENGLISH.stemmer.stemWord(word)),
    "por": _portuguese,
    "spa": _spanish,
    OLD_PORTUGUESE: lambda word: _portuguese(modern_spelling(word)),
}


def stem(word: str, language: str) -> str:
    """A word that is short, or not all Latin letters, is its own stem."""
    return _STEMMERS[language](word) if _has_stems(word) else word


def stems(word: str, languages: Iterable[str] = EVERY_STEM) -> list[str]:
    """Each stem is marked with its language, so that it meets no other language's by chance."""
    if not _has_stems(word):
        return []
    return [f"{_STEMMERS[language](word)}~{language[0]}" for language in languages]


@lru_cache(maxsize=50_000)
def remembered_stems(word: str) -> tuple[str, ...]:
    """Every stem of a word, for a server, which meets the same words again and again."""
    return tuple(stems(word))


def _has_stems(word: str) -> bool:
    return len(word) >= _SHORTEST and word.isascii() and word.isalpha()


_NUMBERS = (
    *(("", "s"), ("", "es"), ("ao", "oes"), ("ao", "aes"), ("l", "is"), ("il", "is")),
    *(("m", "ns"), ("z", "ces"), ("y", "ies")),
)


def other_numbers(word: str) -> list[str]:
    """What the word's plural or singular could be."""
    endings = [*_NUMBERS, *((plural, singular) for singular, plural in _NUMBERS)]
    return [word.removesuffix(old) + new for old, new in endings if word.endswith(old)]
