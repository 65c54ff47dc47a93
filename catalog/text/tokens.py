"""Text to tokens. Records and queries both pass through here, and the engines only split.

Text is cut into chunks at white space and plain punctuation, by fast byte operations. Each
distinct chunk is then analysed once and remembered, because a catalogue repeats its words.
"""

import re
from collections.abc import Callable
from typing import Generic, TypeVar

from catalog.text.folding import fold_marked

# Stands between two headings or fields, so that no phrase runs across them.
BOUNDARY = "|"
MAX_WORD = 64

_KEPT = b"abcdefghijklmnopqrstuvwxyz0123456789-.'`+#&\x1e"
_CUT = bytes(
    byte if byte > 127 or byte in _KEPT else byte + 32 if 65 <= byte <= 90 else 32
    for byte in range(256)
).replace(b"\x1e", BOUNDARY.encode())

# C++, C# and A+ keep their signs. Elsewhere + and # separate words.
_WORD = re.compile(r"(?<![^\s\-&+#])[a-z]{1,3}(?:\+\+|[+#](?![a-z]))|&|[^\s\-&+#]+")
_ELISION = re.compile(r"\b(l|d|qu|dell|dall|nell|sull|all)'(?=[aeiouyh])")
_ORDINAL = re.compile(r"\b(\d{1,3})-?(?:st|nd|rd|th|o|a|er|re|eme|ro|ra|do|da)\b")

_Value = TypeVar("_Value")


class Memo(dict[bytes, _Value], Generic[_Value]):
    """Results by chunk. Emptied when full, which costs less than tracking what is recent."""

    def __init__(self, analyse: Callable[[str], _Value], size: int = 200_000) -> None:
        self._analyse = analyse
        self._size = size

    def __missing__(self, chunk: bytes) -> _Value:
        if len(self) >= self._size:
            self.clear()
        value = self[chunk] = self._analyse(chunk.decode())
        return value


def chunks(text: str) -> list[bytes]:
    """Cut the text. A field terminator with spaces around it becomes a BOUNDARY."""
    return text.encode(errors="replace").translate(_CUT).replace(b". ", b" ").split()


def chunk_words(chunk: str) -> list[str]:
    """The words of one chunk, in order."""
    if chunk.isascii() and chunk.isalpha():
        return [chunk[:MAX_WORD].lower()]
    marked = fold_marked(chunk)
    if "'" in marked:
        marked = _ELISION.sub(r"\1 ", marked).replace("'", "")
    marked = _ORDINAL.sub(r"\1", marked.replace("`", ""))
    return [word[:MAX_WORD] for word in _WORD.findall(marked)]


def is_ordinal(chunk: str) -> bool:
    return _ORDINAL.fullmatch(fold_marked(chunk).strip(" -")) is not None


_SPACED = Memo(lambda chunk: BOUNDARY if chunk == BOUNDARY else " ".join(chunk_words(chunk)))


def spaced(cut: list[bytes]) -> str:
    """The chunks' words with one space between them, as the engines receive them."""
    return " ".join(filter(None, map(_SPACED.__getitem__, cut)))


def fold(text: str) -> str:
    """The text's words, without case, accents or punctuation: "São Paulo." is "sao paulo"."""
    return spaced(chunks(text.replace("\x1e", " ")))


def words(text: str) -> list[str]:
    return fold(text).split()
