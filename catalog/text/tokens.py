"""Text to tokens. Records and queries both pass through here, and the engines only split.

Byte operations cut text into lower-case chunks at white space and plain punctuation. Most chunks
are then words already. Only the rest are analysed in Python, each once, which is what lets a
load keep up.
"""

import re
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from catalog.text.folding import fold_marked

# Stands between two headings or fields, so that no phrase runs across them.
BOUNDARY = "|"


def byte_table(kept: bytes, changed: dict[int, int]) -> bytes:
    """For `bytes.translate`: lower case, and a space for each sign that is not kept or changed."""
    kept += b"abcdefghijklmnopqrstuvwxyz0123456789"
    changed = changed | {byte: byte + 32 for byte in range(65, 91)}
    return bytes(b if b > 127 or b in kept else changed.get(b, 32) for b in range(256))


_CUT = byte_table(b"-.'`+#&", {0x1E: ord(BOUNDARY)})
# For text with nothing to analyse. Signs that need it become bytes that are not ASCII.
_PLAIN = byte_table(b"", {0x1E: ord(BOUNDARY), **dict.fromkeys(b"'`+#&", 255)})

# C++, C# and A+ keep their signs. Elsewhere + and # separate words.
_WORD = re.compile(r"(?<![^\s\-&+#])[a-z]{1,3}(?:\+\+|[+#](?![a-z]))|&|[^\s\-&+#]+")
_ELISION = re.compile(r"\b(l|d|qu|dell|dall|nell|sull|all)'(?=[aeiouyh])")

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value")


class Memo(dict[_Key, _Value], Generic[_Key, _Value]):
    """A function's results. Emptied when full, which costs less than tracking what is recent."""

    def __init__(self, compute: Callable[[_Key], _Value], size: int = 10_000) -> None:
        self._compute = compute
        self._size = size

    def __missing__(self, key: _Key) -> _Value:
        if len(self) >= self._size:
            self.clear()
        value = self[key] = self._compute(key)
        return value


def chunks(text: str) -> list[bytes]:
    """Cut the text. A field terminator with spaces around it becomes a BOUNDARY."""
    return text.encode(errors="replace").translate(_CUT).replace(b". ", b" ").split()


def plain(text: bytes) -> bytes:
    """The text's words, if the result is ASCII. If not, the text needs analysing."""
    return text.translate(_PLAIN)


def chunk_words(chunk: str) -> list[str]:
    """The words of one chunk, in order."""
    marked = fold_marked(chunk)
    if marked.isalpha():
        return [marked]
    if "'" in marked:
        marked = _ELISION.sub(r"\1 ", marked).replace("'", "")
    return _WORD.findall(marked.replace("`", ""))


_SPACED: Memo[bytes, str] = Memo(lambda chunk: " ".join(chunk_words(chunk.decode())))


def fold(text: str) -> str:
    """The text's words, without case, accents or punctuation: "São Paulo." is "sao paulo"."""
    text = text.replace("\x1e", " ")
    if (simple := plain(text.encode(errors="replace"))).isascii():
        return " ".join(simple.decode().split())
    return " ".join(filter(None, map(_SPACED.__getitem__, chunks(text))))


def words(text: str) -> list[str]:
    return fold(text).split()
