"""Text as the engines receive it: strings of tokens with spaces between them."""

from functools import cache
from typing import NamedTuple

from catalog.text.spellings import joined, spellings
from catalog.text.stems import stems
from catalog.text.tokens import BOUNDARY, Memo, chunk_words, chunks, odd_chunks, plain_words


class Analysed(NamedTuple):
    words: str  # In order, for phrases.
    spellings: str


def _analyse_chunk(chunk: bytes) -> tuple[bytes, str]:
    if chunk == BOUNDARY.encode():
        return chunk, ""
    if (plain := plain_words(chunk)) is not None:  # Such as a report number: most of the misses.
        spaced = b" ".join(plain)
        return spaced, joined(spaced.decode().split())
    text = chunk.decode()
    words = chunk_words(text)
    return " ".join(words).encode(), " ".join(spellings(text, words))


_CHUNKS = Memo(_analyse_chunk, size=150_000)


def analyse(text: str) -> Analysed:
    cut = chunks(text)
    replaced, others = {}, []
    for chunk in odd_chunks(cut):
        replaced[chunk], spelt = _CHUNKS[chunk]
        if spelt:
            others.append(spelt)
    return Analysed(b" ".join(map(replaced.get, cut, cut)).decode(), " ".join(others))


@cache
def _stems(languages: tuple[str, ...]) -> Memo[str, str]:
    return Memo(lambda word: " ".join(stems(word, languages)))


def stem_tokens(words: str, languages: tuple[str, ...]) -> str:
    """The stems of tokens in these languages."""
    return " ".join(filter(None, map(_stems(languages).__getitem__, set(words.split()))))
