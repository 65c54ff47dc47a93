"""Words as matching compares them: one spelling, numbers as digits, no articles."""

import re
from functools import cache

import mappings
from catalog.text import roman
from catalog.text.ordinals import without_ending
from catalog.text.tokens import Memo, chunk_words, chunks

Terms = tuple[str, ...]

_MAX_CHUNK = 200
_NUMBER_OR_WORD = re.compile(r"[0-9]+|[^0-9]+")
# Typewriters had no 1.
_TYPED_ONE = re.compile(r"(?<=[0-9])l(?=[0-9])|^l(?=[0-9]{2})|(?<=[0-9]{3})l$")
_SILENT = re.compile(r"([a-z])(?=\1)|(?<=[aou])e")  # Half of a double letter; an umlaut's e.


@cache
def _numerals() -> dict[str, str]:
    found = {numeral: str(number) for numeral, number in roman.VALUES.items()}
    del found["v"], found["l"], found["li"]  # More often volume, leaf and a word.
    for number, names in mappings.table("duplicates")["numbers"].items():
        found.update(dict.fromkeys(names.split(), number))
    return found


@cache
def _ignored() -> frozenset[str]:
    return frozenset(mappings.table("duplicates")["words"]["ignored"].split())


@cache
def _not_ignored() -> frozenset[str]:
    return frozenset(mappings.table("duplicates")["words"]["not_ignored"].split())


def _spelling(word: str) -> str:
    """Müller and Mueller meet, as do pharmacia and farmácia."""
    if word.isdigit():
        return word.lstrip("0") or "0"
    if word in _numerals():
        return _numerals()[word]
    if len(word) < limit("respelt_letters"):
        return word
    return _SILENT.sub("", word.replace("ph", "f").replace("y", "i"))


def _chunk_terms(chunk: str) -> str:
    if chunk.isascii() and chunk.isalpha():
        return "" if chunk in _ignored() else _spelling(chunk)
    if chunk.rstrip(".") in _not_ignored():
        return chunk.rstrip(".")
    pieces: list[str] = []
    for word in chunk_words(_TYPED_ONE.sub("1", chunk) if "l" in chunk else chunk):
        pieces += [word] if word.isalpha() else _NUMBER_OR_WORD.findall(without_ending(word))
    return " ".join([_spelling(piece) for piece in pieces if piece not in _ignored()])


_TERMS: Memo[bytes, str] = Memo(lambda chunk: _chunk_terms(chunk.decode()[:_MAX_CHUNK]), 25_000)


def terms(text: str) -> Terms:
    return tuple(" ".join(map(_TERMS.__getitem__, chunks(text))).split())


def numbers(text: str) -> Terms:
    return tuple(filter(str.isdigit, terms(text)))


@cache
def word_list(name: str) -> frozenset[str]:
    """One of the lists under [words] in mappings/duplicates.toml."""
    return frozenset(terms(mappings.table("duplicates")["words"][name]))


@cache
def word_classes(name: str) -> dict[str, str]:
    """Each word of a table of synonyms, to the name of its row."""
    rows: dict[str, str] = mappings.table("duplicates")[name]
    return {term: row for row, synonyms in rows.items() for term in terms(synonyms)}


@cache
def limit(name: str) -> int:
    return int(mappings.table("duplicates")["limits"][name])


@cache
def share(name: str) -> float:
    """One of the proportions under [shares] in mappings/duplicates.toml."""
    return float(mappings.table("duplicates")["shares"][name])


@cache
def pattern(name: str) -> re.Pattern[str]:
    """One of the expressions under [patterns] in mappings/duplicates.toml."""
    return re.compile(mappings.table("duplicates")["patterns"][name], re.IGNORECASE | re.VERBOSE)
